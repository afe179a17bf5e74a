//! Finds the barriers that an agent can come up against. In rubble and behind mouldings most are
//! shielded by others, and a Boolean that took their bands would mostly cross them with each other.

use glam::DVec2;

use crate::nav::geom::{Rect, Segment};

/// Rectangles are halved until their corners are within this share of the radius of their middles.
const FINEST: f64 = 0.07;
/// With fewer lines than this, or longer ones in the mean than this many radii, little is shielded.
const FEWEST: usize = 48;
const LONGEST: f64 = 0.6;

/// What of a line a circle can touch from its left.
#[derive(Clone, Copy, Default)]
pub(super) struct Exposure {
    pub is_exposed: bool,
    /// Its start, and its end.
    pub ends: [bool; 2],
}

/// A line, ready for distances.
struct Line {
    start: DVec2,
    direction: DVec2,
    length: f64,
}

struct Subdivision {
    lines: Vec<Line>,
    exposures: Vec<Exposure>,
    /// The lines near each rectangle on the way down, one list after another.
    near: Vec<u32>,
    radius: f64,
    slack: f64,
}

/// For a circle whose middle is in `area`, and whose radius is right to within `slack`. It errs
/// toward exposed. `None` if it is not worth finding out.
pub(super) fn of(lines: &[Segment], area: Rect, radius: f64, slack: f64) -> Option<Vec<Exposure>> {
    if lines.len() < FEWEST {
        return None;
    }
    let line = |line: &Segment| {
        let (direction, length) = (line.end - line.start).normalize_and_length();
        Line { start: line.start, direction, length }
    };
    let lines = Vec::from_iter(lines.iter().map(line));
    let lengths = lines.iter().map(|line| line.length.min(area.size().length()));
    if lengths.sum::<f64>() >= LONGEST * radius * lines.len() as f64 {
        return None;
    }
    let (exposures, near) = (vec![Exposure::default(); lines.len()], (0..).take(lines.len()));
    let mut tree = Subdivision { lines, exposures, near: near.collect(), radius, slack };
    tree.visit(area, 0);
    Some(tree.exposures)
}

impl Subdivision {
    /// The lines near the rectangle's parent are those in `near` from `first` on.
    fn visit(&mut self, area: Rect, first: usize) {
        let (middle, half) = (area.min.midpoint(area.max), area.size().length() / 2.0);
        let reach = (self.radius + self.slack + half).powi(2);
        let cover = (self.radius - self.slack - half).max(0.0).powi(2);
        let (own, mut has_news) = (self.near.len(), false);
        for place in first..own {
            let number = self.near[place];
            let Line { start, direction, length } = self.lines[number as usize];
            let (along, depth) =
                (direction.dot(middle - start), direction.perp_dot(middle - start));
            let distance = (along - along.clamp(0.0, length)).powi(2) + depth * depth;
            if distance < cover {
                return self.near.truncate(own);
            } else if distance <= reach {
                self.near.push(number);
                let ends =
                    [along, along - length].map(|along| along * along + depth * depth <= reach);
                let known = &self.exposures[number as usize];
                let is_news =
                    !known.is_exposed || ends[0] & !known.ends[0] || ends[1] & !known.ends[1];
                has_news |= is_news && depth >= -half;
            }
        }
        if has_news && half > FINEST * self.radius {
            let axis = area.size().max_position();
            area.halves(axis, middle[axis]).into_iter().for_each(|half| self.visit(half, own));
        } else if has_news {
            for &number in &self.near[own..] {
                let Line { start, direction, length } = self.lines[number as usize];
                if direction.perp_dot(middle - start) >= -half {
                    let exposure = &mut self.exposures[number as usize];
                    exposure.is_exposed = true;
                    exposure.ends[0] |= start.distance_squared(middle) <= reach;
                    exposure.ends[1] |=
                        (start + direction * length).distance_squared(middle) <= reach;
                }
            }
        }
        self.near.truncate(own);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_that_a_circle_can_touch_is_exposed_and_many_others_are_not() {
        let (area, radius) = (Rect { min: DVec2::ZERO, max: DVec2::splat(8.0) }, 0.5);
        for seed in 0..8 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut point = |size: f64| DVec2::new(random.f64(), random.f64()) * size;
            let lines = Vec::from_iter((0..300).map(|_| {
                let start = point(4.0) + 2.0;
                Segment { start, end: start + point(0.4) - 0.2 }
            }));
            let exposures = of(&lines, area, radius, 0.01).unwrap();
            for (line, exposure) in lines.iter().zip(&exposures) {
                let touches = (0..=20).any(|step| {
                    let middle = line.at(f64::from(step) / 20.0) + line.direction().perp() * radius;
                    lines.iter().all(|other| other.distance_squared(middle).sqrt() > radius - 1e-9)
                });
                assert!(exposure.is_exposed || !touches, "seed {seed}: {line:?}");
            }
            assert!(exposures.iter().filter(|it| it.is_exposed).count() < 100, "seed {seed}");
        }
    }
}
