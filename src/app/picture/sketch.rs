//! Shapes tagged by meaning, as tools and layers emit them. The palette gives them colours.

use std::f32::consts::TAU;

use glam::Vec3;
use navscope::crowd::AgentState;
use navscope::draw::{self, Meaning, Shapes};
use navscope::{Agent, Bounds, Polygon};

use super::{Figure, box_corners};

/// What a shape stands for: one of the library's meanings, or one of the window's own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tag {
    Core(Meaning),
    Start,
    Goal,
    /// From the end of a partial path to the goal that it misses.
    Shortfall,
    OffMesh,
    Ray,
    Move,
    /// A polygon that a ray or a move goes through.
    Crossed,
    Wall,
    Normal,
    /// The outline of the region that a query looks in.
    Reach,
    /// The circle that touches the nearest wall.
    Room,
    /// A polygon by what it costs to reach: 0 for the dearest and 1 for the start's.
    Cost(f32),
    /// From a polygon to the one that it was entered from.
    Parent,
    RandomPoint,
    Kept,
    Culled,
    /// A polygon that a search has been in.
    Explored,
    OpenNode,
    ClosedNode,
    CurrentNode,
    /// The node under the pointer.
    LitNode,
    /// A corner that the exact search turns at.
    Root,
    OpenInterval,
    ClosedInterval,
    /// From a root to an open interval.
    OpenCone,
    BestSoFar,
    Skeleton,
    ShortestPath,
    AStarPath,
    /// An agent, by its group.
    Agent(usize),
    AgentIn(AgentState),
    /// In its group's colour, if it has one.
    AgentGoal(Option<usize>),
    StuckMark,
    /// The stops of a patrol, or the agent that is followed.
    Order,
    /// From an agent through the corners of its corridor.
    Way,
    Hovered,
    Selected,
    Neighbour,
    /// A link or an outline that is being drawn or changed.
    Draft,
    /// The volume that an area paints.
    Prism,
    /// A portal within a tile, where adjacency is the point of the picture.
    InnerPortal,
    /// What the mesh check found.
    Fault,
    PolygonNote,
    VertexNote,
    NeighbourNote,
    TriangleNote,
    /// A source triangle that is marked so.
    Impassable,
    Obstacle,
    ObstacleCrease,
    /// The ground of a tile that was just rebuilt, fading from 1 to 0.
    Rebuilt(f32),
    Seam,
    /// Borders of two pieces that nearly joined.
    NearMiss,
    /// The place that a warning is about.
    Trouble,
    /// The way through the next corners of the agent that is watched.
    Corners,
    /// Its shortcut ray.
    Sight,
    /// To an agent that it avoids.
    Avoided,
    DesiredVelocity,
    ChosenVelocity,
    Trail,
    /// A component of a flight graph, or an island, by its number.
    Component(usize),
    /// The same, among the few of a slice.
    AirSlice(usize),
    /// The same, among all the edges.
    AirEdge(usize),
    /// A component that takes no part in this round of stitching.
    Waiting,
    /// Of the first or the second group of a round.
    GroupBox(usize),
    Candidate(usize),
    Centre,
    Pair,
    Blocked,
    Hit,
    TooLong,
    Stitch,
    /// A stitch that is not the point of the picture.
    OldStitch,
    Unjoined,
    /// A stitch by its traffic, from 0 to 1.
    Load(f32),
    Flight,
    /// A flight before it is straightened.
    RawFlight,
    OpenAir,
    DropLine,
    /// A triangle of the level that is at fault.
    Culprit,
    Measure,
    /// The way that the least change would open.
    Shut,
    /// From a label down to what it names.
    Stalk,
    FloorVoxel,
    OtherVoxel,
    /// A check.
    Passes,
    Fails,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sketch {
    pub triangles: Vec<([Vec3; 3], Tag)>,
    pub lines: Vec<([Vec3; 2], Tag)>,
    pub points: Vec<(Vec3, Tag)>,
    pub figures: Vec<Figure>,
    /// Text above a point, which only the window shows.
    pub labels: Vec<(Vec3, String, Tag)>,
}

impl Sketch {
    pub fn shapes(&mut self, shapes: &Shapes) {
        self.triangles.extend(shapes.triangles.iter().map(|t| (t.corners, Tag::Core(t.meaning))));
        self.lines.extend(shapes.lines.iter().map(|l| (l.ends, Tag::Core(l.meaning))));
        self.points.extend(shapes.points.iter().map(|p| (p.position, Tag::Core(p.meaning))));
    }

    pub fn append(&mut self, other: Self) {
        let Self { triangles, lines, points, figures, labels } = other;
        self.triangles.extend(triangles);
        self.lines.extend(lines);
        self.points.extend(points);
        self.figures.extend(figures);
        self.labels.extend(labels);
    }

    /// A polygon of the navmesh, filled and outlined.
    pub fn polygon(&mut self, polygon: &Polygon<'_>, tag: Tag) {
        let shapes = draw::polygon(*polygon);
        self.triangles.extend(shapes.triangles.iter().map(|triangle| (triangle.corners, tag)));
        self.lines.extend(shapes.lines.iter().map(|line| (line.ends, tag)));
    }

    /// A labelled pin as tall as the agent, in a ring as wide.
    pub fn pin(&mut self, foot: Vec3, agent: Agent, label: &str, tag: Tag) {
        let head = foot + Vec3::Y * agent.height;
        self.triangles.extend(rim(foot, agent.radius).map(|[a, b]| ([foot, b, a], tag)));
        self.circle(foot, agent.radius, tag);
        self.lines.push(([foot, head], tag));
        self.points.push((foot, tag));
        self.labels.push((head, label.to_owned(), tag));
    }

    /// A level circle.
    pub fn circle(&mut self, centre: Vec3, radius: f32, tag: Tag) {
        self.lines.extend(rim(centre, radius).map(|ends| (ends, tag)));
    }

    /// A line in dashes of about half a metre, or longer where that would make very many.
    pub fn dashed_line(&mut self, from: Vec3, to: Vec3, tag: Tag) {
        let dashes = (from.distance(to) / 1.4).ceil().clamp(1.0, 200.0);
        let at = |dash: f32| from.lerp(to, dash / dashes);
        let starts = (0..dashes as u32).map(|dash| dash as f32);
        self.lines.extend(starts.map(|dash| ([at(dash + 0.3), at(dash + 0.7)], tag)));
    }

    /// The twelve edges of a box.
    pub fn wire_box(&mut self, bounds: Bounds, tag: Tag) {
        let corners = box_corners(bounds);
        for bit in [1, 2, 4] {
            let starts = (0..8).filter(|i| i & bit == 0);
            self.lines.extend(starts.map(|i| ([corners[i], corners[i | bit]], tag)));
        }
    }
}

fn rim(centre: Vec3, radius: f32) -> impl Iterator<Item = [Vec3; 2]> {
    const SIDES: u16 = 96;
    let corner = move |i: u16| {
        let (sin, cos) = (f32::from(i) / f32::from(SIDES) * TAU).sin_cos();
        centre + Vec3::new(cos, 0.0, sin) * radius
    };
    (0..SIDES).map(move |i| [corner(i), corner(i + 1)])
}

impl From<&Shapes> for Sketch {
    fn from(shapes: &Shapes) -> Self {
        let mut sketch = Self::default();
        sketch.shapes(shapes);
        sketch
    }
}
