//! Numbers as people read them.

use std::time::Duration;

use glam::Vec3;

/// With commas between thousands.
pub fn count(number: usize) -> String {
    indicatif::HumanCount(number as u64).to_string()
}

/// "1 tile", "12 tiles".
pub fn count_of(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", count(number), if number == 1 { "" } else { "s" })
}

pub fn duration(duration: Duration) -> String {
    match duration.as_secs_f64() {
        seconds @ ..1e-3 => format!("{:.0} µs", seconds * 1e6),
        seconds @ ..0.1 => format!("{:.1} ms", seconds * 1e3),
        seconds @ ..1.0 => format!("{:.0} ms", seconds * 1e3),
        seconds => format!("{seconds:.2} s"),
    }
}

pub fn bytes(count: usize) -> String {
    match count as f64 / f64::from(1 << 20) {
        mebibytes @ ..0.1 => format!("{:.1} KiB", mebibytes * 1024.0),
        mebibytes @ ..10.0 => format!("{mebibytes:.1} MiB"),
        mebibytes => format!("{mebibytes:.0} MiB"),
    }
}

pub fn speed(metres_a_second: f32) -> String {
    format!("{metres_a_second:.2} m/s")
}

pub fn metres(length: f32) -> String {
    format!("{length:.2} m")
}

/// To two decimals at most.
pub fn factor(number: f32) -> String {
    egui::emath::format_with_decimals_in_range(number.into(), 0..=2)
}

pub fn area(square_metres: f64) -> String {
    if square_metres < 100.0 {
        format!("{square_metres:.2} m²")
    } else {
        format!("{} m²", count(square_metres.round() as usize))
    }
}

pub fn position(point: Vec3) -> String {
    // Adding zero turns a negative zero into a plain one.
    let [x, y, z] = point.to_array().map(|value| (f64::from(value) * 100.0).round() / 100.0 + 0.0);
    format!("{x:.2}, {y:.2}, {z:.2}")
}
