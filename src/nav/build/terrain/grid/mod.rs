//! The grid builder: samples the ground at each cell corner, and makes rectangles of clear cells.

mod cells;
mod rectangles;
mod relief;

use glam::{DVec2, IVec2};
use rustc_hash::FxHashMap;

use self::cells::{Cell, Cells, Stroke};
use super::Job;
use super::clip::for_each_part;
use super::faces::{column, plan_index};
use super::outline::{self, Ring};
use super::polygons::add_shapes;
use crate::nav::BuildError;
use crate::nav::build::report::{Stopwatch, timed};
use crate::nav::geom::Segment;
use crate::nav::geom::plan::plan;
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
    job.build_tiles(tiles, stopwatch, |tile, (), stopwatch| {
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
                // A seam can run any way, so the cells that it touches are cut to the ground's edge.
                let shapes = outline::intersection(&cells.at_seams(), &outline, precision);
                add_shapes(job, &shapes, |_, at| job.lattice.is_cell_line(at), &mut assembler)?;
            }
        });
        Ok(assembler.finish())
    })
}

fn tiles_with_ground(job: &Job) -> FxHashMap<IVec2, ()> {
    let (mut tiles, lattice) = (FxHashMap::default(), &job.lattice);
    // Faces that follow each other are mostly in one tile.
    let mut known = [DVec2::MAX, DVec2::MIN];
    for face in job.terrain.ground.faces() {
        let corners @ [a, b, c] = face.in_plan();
        if known[0].cmple(a.min(b).min(c)).all() && a.max(b).max(c).cmple(known[1]).all() {
            continue;
        }
        for_each_part(corners, lattice, |tile, _| {
            tiles.insert(tile, ());
            known = [tile, tile + 1]
                .map(|tile| DVec2::new(lattice.tile_line(0, tile.x), lattice.tile_line(1, tile.y)));
        });
    }
    tiles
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
    let seams =
        job.seams.list.iter().map(|&line| Stroke { line, reach: hair, makes: Cell::AtSeam });
    ledges.chain(divides).chain(seams).collect()
}
