//! Moving either end of a corridor, and patching its polygons to match.

use glam::{Vec3, Vec3Swizzles};

use super::Corridor;
use super::corners::UNDERFOOT;
use super::step::Step;
use crate::nav::geom::Segment;
use crate::nav::geom::plan::plan;
use crate::nav::query::Gate;
use crate::nav::{Filter, MeshPoint, MoveEnd, NavMesh, PolyId, QueryError, Scratch};

/// Where a move ends if it stays in its polygon, as most do.
#[inline]
fn move_within(
    mesh: &NavMesh,
    from: MeshPoint,
    toward: Vec3,
) -> Result<Option<MeshPoint>, QueryError> {
    let (polygon, point) = (mesh.checked(from.polygon)?, plan(toward));
    Ok((toward.is_finite() && polygon.contains(point))
        .then(|| MeshPoint { position: toward.with_y(polygon.height_at(point)), ..from }))
}

fn line_between(from: MeshPoint, to: MeshPoint) -> Segment {
    Segment { start: plan(from.position), end: plan(to.position) }
}

/// The step between polygons that a move went through in turn.
fn step_between(mesh: &NavMesh, [from, to]: [PolyId; 2], way: Segment) -> Result<Step, QueryError> {
    Step::by_portal(mesh.checked(from)?, mesh.checked(to)?, way).ok_or(QueryError::MeshChanged)
}

impl Corridor {
    /// Moves the agent toward a point, sliding along walls, and gives its new position. The height
    /// of `toward` is ignored. The corridor's start is patched, whichever way the agent went.
    #[inline]
    pub fn move_to(
        &mut self,
        mesh: &NavMesh,
        toward: Vec3,
        filter: &(impl Filter + ?Sized),
        scratch: &mut Scratch,
    ) -> Result<MeshPoint, QueryError> {
        let Some(end) = move_within(mesh, self.position, toward)? else {
            return self.move_across(mesh, toward, filter, scratch);
        };
        let was_at_gate = self.is_at_gate();
        self.position = end;
        if was_at_gate {
            self.unhook(mesh)?;
        }
        Ok(end)
    }

    /// Where [`Self::move_to`] would end.
    #[inline]
    pub fn probe(
        &self,
        mesh: &NavMesh,
        toward: Vec3,
        filter: &(impl Filter + ?Sized),
        scratch: &mut Scratch,
    ) -> Result<MeshPoint, QueryError> {
        match move_within(mesh, self.position, toward)? {
            Some(end) => Ok(end),
            None => Ok(self.slide(mesh, toward, filter, scratch)?.1),
        }
    }

    /// Moves the target toward a point, sliding along walls, and gives its new position. The
    /// corridor's end is patched.
    pub fn move_target(
        &mut self,
        mesh: &NavMesh,
        toward: Vec3,
        filter: &(impl Filter + ?Sized),
        scratch: &mut Scratch,
    ) -> Result<MeshPoint, QueryError> {
        if let Some(end) = move_within(mesh, self.target, toward)? {
            self.target = end;
            return Ok(end);
        }
        let slide = mesh.move_along_surface(self.target, toward, filter, scratch)?;
        let way = line_between(self.target, slide.end.point());
        for &polygon in &slide.polygons[1..] {
            let last_walk = self.steps.iter().rposition(|step| step.gate().is_none());
            let mut places = last_walk.map_or(0, |link| link + 1)..self.steps.len();
            match places.rfind(|&place| self.polygon_after(place) == polygon) {
                Some(place) => self.steps.truncate(place),
                None => {
                    self.steps.push_back(step_between(mesh, [self.target.polygon, polygon], way)?);
                }
            }
            self.target.polygon = polygon;
        }
        self.target = slide.end.point();
        Ok(self.target)
    }

    /// Moves the agent to a point that it has got to by other means. Returns whether a slide leads
    /// to that very point, on its storey.
    pub(crate) fn catch_up(
        &mut self,
        mesh: &NavMesh,
        point: MeshPoint,
        filter: &(impl Filter + ?Sized),
        scratch: &mut Scratch,
    ) -> Result<bool, QueryError> {
        let end = self.move_to(mesh, point.position, filter, scratch)?;
        if end.polygon != point.polygon {
            // A point on a portal is in the polygons on both sides.
            let way = line_between(end, point);
            let across = step_between(mesh, [end.polygon, point.polygon], way);
            if across.is_err() || end.position.xz() != point.position.xz() {
                return Ok(false);
            }
            self.enter(mesh, point.polygon, way)?;
        }
        self.position = point;
        Ok(true)
    }

    /// A move that leaves the agent's polygon or meets a wall.
    fn move_across(
        &mut self,
        mesh: &NavMesh,
        toward: Vec3,
        filter: &(impl Filter + ?Sized),
        scratch: &mut Scratch,
    ) -> Result<MeshPoint, QueryError> {
        let (passed, end) = self.slide(mesh, toward, filter, scratch)?;
        let way = line_between(self.position, end);
        self.position.polygon = self.polygon_after(passed);
        self.steps.drain(..passed);
        for &polygon in &scratch.last_polygons()[1..] {
            self.enter(mesh, polygon, way)?;
        }
        self.position = end;
        self.unhook(mesh)?;
        Ok(end)
    }

    #[inline]
    fn touches(&self, gate: Gate) -> bool {
        gate.in_plan().distance_squared(plan(self.position.position))
            <= f64::from(UNDERFOOT).powi(2)
    }

    #[inline]
    fn is_at_gate(&self) -> bool {
        self.steps.front().and_then(Step::gate).is_some_and(|gate| self.touches(gate))
    }

    /// If the agent is at a portal to a later polygon of the corridor, goes on by that portal.
    ///
    /// One that walks along a portal may be on either side of it. On the far side its corridor
    /// would hook round the vertex behind it, and it would turn back there for ever.
    fn unhook(&mut self, mesh: &NavMesh) -> Result<(), QueryError> {
        let sides = mesh.checked(self.position.polygon)?.side_records().iter();
        let near = sides.filter(|side| side.across.is_some() && self.touches(Gate::through(side)));
        let later = near.filter_map(|side| self.steps_to(mesh.at(side.across?).id())).max();
        if let Some(skipped) = later.filter(|&later| later > 1).map(|later| later - 1) {
            let polygons = [self.position.polygon, self.steps[skipped].polygon];
            let here = line_between(self.position, self.position);
            self.steps[skipped] = step_between(mesh, polygons, here)?;
            self.steps.drain(..skipped);
        }
        Ok(())
    }

    /// How many steps lead to where the slide starts, and where it ends. Its polygons are left in
    /// `scratch`.
    ///
    /// An agent a hair short of a turn is steered to the corner after it, which is into the wall.
    /// So one that is stopped there tries again from the turn itself.
    fn slide(
        &self,
        mesh: &NavMesh,
        toward: Vec3,
        filter: &(impl Filter + ?Sized),
        scratch: &mut Scratch,
    ) -> Result<(usize, MeshPoint), QueryError> {
        let mut slide_from =
            |start| mesh.move_along_surface(start, toward, filter, scratch).map(|slide| slide.end);
        let stop = match slide_from(self.position)? {
            MoveEnd::Reached(end) => return Ok((0, end)),
            MoveEnd::Blocked(stop) => stop,
        };
        let turns = self.bends().take_while(|bend| self.is_underfoot(bend));
        let Some(turn) = self.is_at_gate().then(|| turns.last()).flatten() else {
            return Ok((0, stop));
        };

        let shortfall = |end: MeshPoint| plan(end.position).distance_squared(plan(toward));
        let is_open = |step: &Step| mesh.polygon(step.polygon).is_some_and(|p| filter.passes(p));
        if !self.steps.range(..turn.passed).all(is_open) {
            return Ok((0, stop));
        }
        let round = slide_from(self.point_at(turn))?.point();
        if shortfall(round) < shortfall(stop) {
            Ok((turn.passed, round))
        } else {
            Ok((0, slide_from(self.position)?.point()))
        }
    }

    /// Notes that the agent has crossed into a neighbouring polygon.
    fn enter(&mut self, mesh: &NavMesh, polygon: PolyId, way: Segment) -> Result<(), QueryError> {
        match self.steps_to(polygon) {
            Some(passed) => drop(self.steps.drain(..passed)),
            None => {
                self.steps.push_front(step_between(mesh, [polygon, self.position.polygon], way)?);
            }
        }
        self.position.polygon = polygon;
        Ok(())
    }
}
