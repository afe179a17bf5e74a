//! Divides a piece's air into cells: the finest beside geometry, and large ones in the open.

use rayon::prelude::*;

use super::Job;
use super::lattice::Cell;
use crate::nav::flight::FlightError;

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
        let room = budget - leaves.len();
        cells = divide(job, cells, room, &mut leaves)?.ok_or_else(|| job.too_many_nodes())?;
    }
    Ok(leaves)
}

/// About the most cells that [`leaves`] would hold, from at most `sample` cells of each level.
pub(super) fn estimate(job: &Job, sample: usize) -> Result<f64, FlightError> {
    puffin::profile_scope!("estimate flight octree");
    let mut random = fastrand::Rng::with_seed(job.piece as u64);
    let mut cells = vec![job.lattice.root];
    // Each cell of the sample stands for `weight` of its level.
    let (mut weight, mut leaf_count, mut most) = (1.0, 0.0, 0.0_f64);
    while !cells.is_empty() {
        let mut leaves = Vec::new();
        cells = divide(job, cells, usize::MAX, &mut leaves)?.unwrap_or_default();
        leaf_count += weight * leaves.len() as f64;
        most = most.max(leaf_count + weight * cells.len() as f64);
        if cells.len() > sample {
            // One from each stretch of the list, which spreads them evenly through the air.
            let stretch = cells.len() as f64 / sample as f64;
            let pick = |place: usize| ((place as f64 + random.f64()) * stretch) as usize;
            cells = (0..sample).map(pick).filter_map(|place| cells.get(place).copied()).collect();
            weight *= stretch;
        }
    }
    Ok(most)
}

/// Adds the leaves among some cells, and returns the parts of the others; `None` if the two come to
/// more than `room`.
fn divide(
    job: &Job,
    cells: Vec<Cell>,
    room: usize,
    leaves: &mut Vec<Leaf>,
) -> Result<Option<Vec<Cell>>, FlightError> {
    let contents = job.map(cells.par_iter(), |&cell| content(job, cell))?;
    let (mut parts, known) = (Vec::new(), leaves.len());
    for (cell, content) in cells.into_iter().zip(contents) {
        match content {
            Content::Shut => {}
            Content::Mixed if cell.size().max_element() > 1 => parts.extend(cell.parts()),
            _ => leaves.push(Leaf { cell, is_open: content == Content::Open }),
        }
        if leaves.len() - known + parts.len() > room {
            return Ok(None);
        }
    }
    Ok(Some(parts))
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

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use glam::Vec3;

    use super::*;
    use crate::nav::flight::space::Space;
    use crate::nav::flight::{FlightBuilder, FlightSettings};
    use crate::nav::stitch::Piece;
    use crate::nav::{Level, Progress};

    #[test]
    fn a_small_sample_tells_the_count_of_cells_to_within_a_twentieth() {
        let mut random = fastrand::Rng::with_seed(1);
        let corners = (0..30).map(|_| Vec3::from([(); 3].map(|()| random.f32() * 100.0)));
        let triangles = (0..10).map(|number| [0, 1, 2].map(|corner| 3 * number + corner));
        let piece =
            Piece::new(Arc::new(Level::new(corners.collect(), triangles.collect()).unwrap()));
        let settings = FlightSettings { spacing: 0.7, ..FlightSettings::default() };
        let bodies = FlightBuilder::default().bodies(&[piece]).unwrap();
        let (space, progress) = (Space::new(bodies, settings.clearance()), Progress::default());
        let job = Job::new(&space, 0, &settings, &progress).unwrap().unwrap();
        let count = leaves(&job, usize::MAX).unwrap().len() as f64;
        let guess = estimate(&job, 4096).unwrap();
        assert!(count > 50_000.0 && (guess / count - 1.0).abs() < 0.05, "{guess} for {count}");
    }
}
