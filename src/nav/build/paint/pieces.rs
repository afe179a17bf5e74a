//! Fills a cut polygon with convex pieces, each wholly inside the prism or wholly outside.

use super::prism::{AreaPrism, PaintError, Solid};
use super::rims::Rim;
use super::{middle, snap_distance};
use crate::nav::Polygon;
use crate::nav::build::backend::{ConvexPolygon, edges_round, split_by_kind};
use crate::nav::build::margin::detail_over;
use crate::nav::build::reshape::Part;
use crate::nav::geom::Segment;
use crate::nav::geom::plan::in_plan;

/// Each part comes with whether it is inside.
pub(super) fn fill(
    polygon: Polygon,
    rim: &Rim,
    (prism, solid): (&AreaPrism, &Solid),
) -> Result<Vec<(Part, bool)>, PaintError> {
    let outline = rim.corners.iter().map(|corner| corner.position);
    let vertices: Vec<_> = outline.chain(rim.inner_points.iter().copied()).collect();
    let (points, snap) = (in_plan(&vertices), snap_distance(polygon));
    let edges = edges_round(rim.corners.len());
    // A cut goes through each vertex that it passes closely, and so crosses no other.
    let legs = |cut: &Segment| {
        let is_near = |&point: &usize| cut.distance_squared(points[point]) <= snap * snap;
        let along = |point: usize| (points[point] - cut.start).dot(cut.end - cut.start);
        let mut stops = Vec::from_iter((0..points.len()).filter(is_near));
        stops.sort_by(|&a, &b| along(a).total_cmp(&along(b)));
        Vec::from_iter(stops.windows(2).map(|leg| [leg[0], leg[1]]))
    };
    let is_inside =
        |triangle: [usize; 3]| solid.holds(polygon, middle(&triangle.map(|it| vertices[it])));
    let pieces = split_by_kind(&points, &edges, rim.cuts.iter().flat_map(legs), is_inside)
        .ok_or(PaintError::CannotCut(vertices[0]))?;
    let part = |piece: ConvexPolygon| {
        let (is_inside, old) = (piece.kind, polygon.traits());
        let corners = piece.corners_in(&vertices, &rim.corners);
        let traits = if is_inside { prism.over(old) } else { old };
        (Part { detail: detail_over(polygon, &corners), corners, traits }, is_inside)
    };
    Ok(pieces.into_iter().map(part).collect())
}
