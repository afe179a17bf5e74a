//! The grid builder: samples the ground at each cell corner, and makes rectangles of clear cells.

mod cells;
mod rectangles;
mod relief;

use std::cell::RefCell;

use glam::{DVec2, IVec2};
use rustc_hash::FxHashMap;

use self::cells::{Cell, Cells, Stroke};
use super::Job;
use super::clip::for_each_part;
use super::faces::{column, plan_index};
use super::outline::{self, Ring};
use super::polygons::add_polygons;
use crate::nav::BuildError;
use crate::nav::build::report::{Stopwatch, timed};
use crate::nav::geom::plan::plan;
use crate::nav::geom::{Bounds, Segment};
use crate::nav::mesh::{TileAssembler, TileShape};

pub(super) fn tiles(job: &Job, stopwatch: &mut Stopwatch) -> Result<Vec<TileShape>, BuildError> {
    let (terrain, precision) = (job.terrain, job.terrain.precision);
    let (tiles, strokes) = timed!(stopwatch, "tiling", (tiles_with_ground(job), strokes(job)));
    let reach = |stroke: &Stroke| column([stroke.line.start, stroke.line.end], stroke.reach);
    let index = plan_index(strokes.iter().map(reach));
    let outline: Vec<Ring> = match job.seams.list[..] {
        [] => Vec::new(),
        _ => outline::tidied(outline::union(&terrain.outline(), precision), precision.hair),
    };
    job.build_tiles(tiles, stopwatch, |tile, (), drape, stopwatch| {
        let mut assembler = TileAssembler::default();
        let Some(mut cells) = timed!(stopwatch, "sample", Cells::sampled(job, tile)) else {
            return Ok(assembler.finish());
        };
        timed!(stopwatch, "erode", {
            index.for_each_meeting(cells.column(), |stroke| cells.draw(&strokes[stroke as usize]));
        });
        timed!(stopwatch, "polygons", {
            rectangles::add(&cells, &terrain.settings, &mut assembler);
            if !outline.is_empty() {
                // A seam can run any way, so the cells along it are cut to the ground's edge.
                let shapes = outline::intersection(&cells.at_seams(), &outline, precision);
                let is_border = |_, at| job.lattice.is_cell_line(at);
                for shape in &shapes {
                    add_polygons(job, shape, is_border, drape, &mut assembler)?;
                }
            }
        });
        Ok(assembler.finish())
    })
}

fn tiles_with_ground(job: &Job) -> FxHashMap<IVec2, ()> {
    let (ground, lattice) = (&job.terrain.ground, &job.lattice);
    let tiles = RefCell::new(FxHashMap::default());
    let reaches_new_tile = |Bounds { min, max }| {
        let (a, b, tiles) = (plan(min), plan(max), tiles.borrow());
        let [columns, rows] =
            [0, 1].map(|axis| lattice.tiles_along(axis, [a.min(b)[axis], a.max(b)[axis]]));
        columns.into_iter().any(|x| rows.clone().any(|y| !tiles.contains_key(&IVec2::new(x, y))))
    };
    ground.for_each_run(reaches_new_tile, |run| {
        for face in run.iter().map(|face| ground.surface().face(face)) {
            for_each_part(face.in_plan(), lattice, |tile, _| {
                _ = tiles.borrow_mut().insert(tile, ())
            });
        }
    });
    tiles.into_inner()
}

fn strokes(job: &Job) -> Vec<Stroke> {
    let (radius, hair) = (job.terrain.radius(), job.terrain.precision.hair);
    // A cell that is exactly the radius away stays.
    let reach = (radius - hair).max(hair);
    let stroke = |[start, end]: [DVec2; 2], reach| Stroke {
        line: Segment { start, end },
        reach,
        makes: Cell::Blocked,
    };
    let ledges = job.ledges.iter().map(|ledge| {
        let [start, end] = ledge.map(plan);
        if radius > hair {
            return stroke([start, end], reach);
        }
        // With no radius, a ledge blocks only the cells that reach over it.
        let ahead = (end - start).normalize_or_zero() * hair;
        stroke([start + ahead - ahead.perp(), end - ahead - ahead.perp()], 0.0)
    });
    let divides = job.terrain.barriers.divides.iter().map(|line| stroke(line.map(plan), reach));
    // Whole cells keep clear of wherever a seam may be welded to, or slivers would lie between.
    let reach = job.seams.tolerance + job.lattice.cell / 4.0;
    let seams = job.seams.list.iter().map(|&line| Stroke { line, reach, makes: Cell::AtSeam });
    ledges.chain(divides).chain(seams).collect()
}
