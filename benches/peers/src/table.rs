//! Tables in Markdown, aligned so that they also read in a terminal.

use std::time::Duration;

/// A row, as pairs of heading and cell.
pub type Cells = Vec<(&'static str, String)>;

pub struct Table {
    title: &'static str,
    /// The heading of the first column.
    subject: &'static str,
    /// The headings come first.
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(title: &'static str) -> Self {
        Self::of("level", title)
    }

    /// A table whose rows are not levels.
    pub fn of(subject: &'static str, title: &'static str) -> Self {
        Self { title, subject, rows: Vec::new() }
    }

    /// Adds a level's row, as pairs of heading and cell. Every row has the same headings.
    pub fn add<H: ToString>(&mut self, level: &str, cells: impl IntoIterator<Item = (H, String)>) {
        let cells = cells.into_iter().map(|(heading, cell)| (heading.to_string(), cell));
        let (headings, row) =
            [(self.subject.into(), level.into())].into_iter().chain(cells).unzip();
        if self.rows.is_empty() {
            self.rows.push(headings);
        }
        self.rows.push(row);
    }

    pub fn print(&self) {
        let width = |column: usize| {
            let cells = self.rows.iter().filter_map(|row| row.get(column));
            cells.map(|cell| cell.chars().count()).fold(3, usize::max)
        };
        let print_row = |row: &[String]| {
            let cells = row.iter().enumerate().map(|(column, cell)| match width(column) {
                width if column == 0 => format!("| {cell:<width$} "),
                width => format!("| {cell:>width$} "),
            });
            println!("{}|", cells.collect::<String>());
        };
        let Some((headings, rows)) = self.rows.split_first() else { return };
        let rule = |column| "-".repeat(width(column) - 1) + if column == 0 { "-" } else { ":" };
        println!("\n{}\n", self.title);
        print_row(headings);
        print_row(&(0..headings.len()).map(rule).collect::<Vec<_>>());
        rows.iter().for_each(|row| print_row(row));
    }
}

pub fn milliseconds(time: Duration) -> String {
    format!("{:.1}", time.as_secs_f64() * 1e3)
}

pub fn microseconds_each(total: Duration, count: usize) -> String {
    format!("{:.1}", total.as_secs_f64() * 1e6 / count as f64)
}
