//! Divides a piece's air into cells: the finest beside geometry, and large ones in the open.

use rayon::prelude::*;

use super::Job;
use super::lattice::Cell;
use crate::nav::flight::FlightError;

/// A level of the tree with this many cells shows how the finer ones will grow.
const TELLING_CELLS: usize = 4096;

#[derive(Clone, Copy)]
pub(super) struct Leaf {
    pub cell: Cell,
    /// Whether the flier fits everywhere in it.
    pub is_open: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Content {
    Open,
    Mixed,
    Shut,
}

/// Goes down a level at a time, so that it stops before it holds more than `budget` cells.
pub(super) fn leaves(job: &Job, budget: usize) -> Result<Vec<Leaf>, FlightError> {
    puffin::profile_scope!("flight octree");
    let (mut leaves, mut cells) = (Vec::new(), vec![job.lattice.root]);
    while !cells.is_empty() {
        let contents = job.map(cells.par_iter(), |&cell| content(job, cell))?;
        let mut parts = Vec::new();
        for (cell, content) in cells.into_iter().zip(contents) {
            match content {
                Content::Shut => {}
                Content::Mixed if cell.size().max_element() > 1 => parts.extend(cell.parts()),
                _ => leaves.push(Leaf { cell, is_open: content == Content::Open }),
            }
            if leaves.len() + parts.len() > budget {
                return Err(job.too_many_nodes());
            }
        }
        if parts.len() >= TELLING_CELLS && is_hopeless(job, &parts, budget) {
            return Err(job.too_many_nodes());
        }
        cells = parts;
    }
    Ok(leaves)
}

/// Saves seconds of counting. A surface takes about four leaves for each square of the spacing. Its
/// area overstates that where faces overlap, and the cells' growth does where they are thin, so
/// both must be far over the budget.
fn is_hopeless(job: &Job, cells: &[Cell], budget: usize) -> bool {
    let grown: f64 = cells.iter().map(|cell| f64::from(cell.size().max_element()).powi(2)).sum();
    let squares = || job.body.shape.level.surface_area() / job.lattice.metres(1.0).powi(2);
    grown > 4.0 * budget as f64 && squares() > budget as f64
}

/// Judges by the ball round the cell, which makes sizes grow gradually away from geometry.
fn content(Job { lattice, space, .. }: &Job, cell: Cell) -> Content {
    let centre = lattice.in_world(cell.centre());
    let half_diagonal = lattice.metres(cell.size().as_dvec3().length() / 2.0);
    let needed = lattice.probe_clearance + half_diagonal;
    match space.nearest(centre, needed) {
        Some(contact) if contact.distance + half_diagonal < space.radius => Content::Shut,
        Some(_) => Content::Mixed,
        None if space.is_solid(centre) => Content::Shut,
        None => Content::Open,
    }
}
