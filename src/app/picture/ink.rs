//! How the shapes of each tag are drawn, and what the legend calls them.

use navscope::crowd::AgentState;
use navscope::draw::{Cause, Meaning, TileSide};

use super::Tag;
use super::palette::*;

/// How the shapes with one tag are drawn.
#[derive(Clone, Copy)]
pub struct Ink {
    /// Its name in the legend; empty to leave it out.
    pub name: &'static str,
    pub colour: Rgb,
    /// Of triangles. At 255 they are lit, and hide what is behind them.
    pub fill_alpha: u8,
    pub line_alpha: u8,
    /// In points.
    pub line_width: f32,
    pub point_width: f32,
    /// Lines and points get a dark casing, and show faintly through walls.
    pub prominent: bool,
    /// The legend's sample, for a tag whose colour varies.
    pub colours: Option<&'static [Rgb]>,
    /// The legend leaves it out sooner than take a second row.
    pub is_minor: bool,
}

impl Ink {
    const fn new(name: &'static str, colour: Rgb) -> Self {
        Self {
            name,
            colour,
            fill_alpha: 150,
            line_alpha: 255,
            line_width: 1.8,
            point_width: 4.5,
            prominent: false,
            colours: None,
            is_minor: false,
        }
    }

    fn category(name: &'static str, index: u32) -> Self {
        let colours = Some(&CATEGORIES[..4]);
        Self { colours, ..Self::new(name, category_colour(index as usize)).fill(205) }
    }

    /// Of a search's many small marks, whose lines are too thin to be known by in the legend.
    const fn node(name: &'static str, colour: &'static [Rgb; 1]) -> Self {
        Self { colours: Some(colour), point_width: 4.0, ..Self::new(name, colour[0]) }
    }

    const fn fill(self, fill_alpha: u8) -> Self {
        Self { fill_alpha, ..self }
    }

    const fn line(self, line_width: f32, line_alpha: u8) -> Self {
        Self { line_width, line_alpha, ..self }
    }

    const fn minor(self) -> Self {
        Self { is_minor: true, ..self }
    }

    const fn prominent(self, point_width: f32) -> Self {
        Self { point_width, prominent: true, ..self }
    }
}

impl Tag {
    pub fn ink(self) -> Ink {
        match self {
            Self::Core(meaning) => core_ink(meaning),
            Self::Start => Ink::new("", GREEN).fill(110).prominent(11.0),
            Self::Goal => Ink::new("", VERMILION).fill(110).prominent(11.0),
            Self::Shortfall => Ink::new("Not reached", VERMILION).line(2.4, 255).prominent(8.0),
            Self::OffMesh => Ink::new("", [196, 200, 208]).fill(70).prominent(11.0),
            Self::Ray => Ink::new("Ray", YELLOW).line(3.2, 255).prominent(8.0),
            Self::Move => Ink::new("Move", YELLOW).line(3.2, 255).prominent(8.0),
            Self::Crossed => Ink::new("Crossed", [52, 44, 196]).fill(120).line(1.0, 160),
            Self::Wall => Ink::new("Wall", ORANGE).line(3.2, 255).prominent(8.0),
            Self::Normal => Ink::new("Normal", GREEN).line(2.4, 255).prominent(8.0),
            Self::Reach => Ink::new("Reach", WHITE).line(1.6, 255).prominent(9.0),
            Self::Room => Ink::new("Free room", YELLOW).line(1.6, 255).prominent(8.0),
            Self::Cost(share) => {
                let ink = Ink::new("Dear to cheap", ramp_colour(share)).fill(215).line(1.0, 255);
                Ink { colours: Some(&RAMP), ..ink }
            }
            Self::Parent => Ink::new("To parent", YELLOW).line(1.2, 255).prominent(4.5),
            Self::RandomPoint => Ink::new("Random point", YELLOW).prominent(4.0),
            Self::Kept => Ink::new("Kept", [150, 236, 196]).fill(105).line(1.7, 255),
            Self::Culled => Ink::new("Culled", PURPLE).fill(190).line(1.7, 255),
            Self::Explored => Ink::new("Explored", INDIGO).fill(175),
            Self::OpenNode => Ink::node("Open", &[ORANGE]).line(1.2, 255).prominent(6.5),
            Self::ClosedNode => Ink::node("Closed", &[LAVENDER]).line(1.1, 190),
            Self::CurrentNode => Ink::new("Current", WHITE).line(1.3, 255).prominent(10.0),
            Self::LitNode => Ink::new("", PINK).line(2.2, 255).prominent(10.0),
            Self::Root => Ink::node("Root", &[GREEN]).line(1.1, 150),
            Self::OpenInterval => Ink::node("Open", &[ORANGE]).line(2.2, 255).prominent(0.0),
            Self::ClosedInterval => Ink::node("Closed", &[LAVENDER]).line(1.0, 95),
            Self::OpenCone => Ink::new("", [255, 200, 130]).fill(95),
            Self::BestSoFar => Ink::new("Best so far", YELLOW).line(3.2, 255).prominent(0.0),
            Self::Skeleton => Ink::node("Skeleton", &[LAVENDER]).line(1.2, 220),
            Self::ShortestPath => Ink::new("Shortest", YELLOW).line(5.0, 255).prominent(0.0),
            Self::AStarPath => Ink::new("A*", CRIMSON).line(2.6, 255).prominent(0.0),
            Self::Agent(group) => Ink {
                colours: Some(&GROUPS[..4]),
                ..Ink::new("Agents", GROUPS[group % GROUPS.len()])
            },
            Self::AgentIn(state) => state_ink(state),
            Self::AgentGoal(group) => {
                let colour = group.map_or(WHITE, |group| GROUPS[group % GROUPS.len()]);
                Ink::new("Goal", colour).prominent(5.0)
            }
            Self::StuckMark => Ink::new("Stuck", CRIMSON).line(4.5, 255).prominent(6.0),
            Self::Order => Ink::new("Order", WHITE).line(1.8, 255).prominent(8.0),
            Self::Way => Ink::new("Way", [255, 244, 190]).line(1.4, 210),
            Self::Hovered => Ink::new("", WHITE).fill(60).line(1.6, 230),
            Self::Selected => Ink::new("Selected", YELLOW).fill(170).line(2.2, 255).prominent(7.0),
            Self::Neighbour => Ink::new("Neighbour", PURPLE).fill(150).line(1.4, 255),
            Self::Draft => Ink::new("", WHITE).line(2.2, 255).prominent(9.0),
            Self::Prism => Ink::new("Area bounds", WHITE).line(1.2, 190),
            Self::InnerPortal => Ink::new("Inner edge", WHITE).line(1.1, 210),
            Self::Fault => Ink::new("Fault", CRIMSON).line(2.2, 255).prominent(9.0),
            Self::PolygonNote => Ink::new("", [255, 184, 72]),
            Self::VertexNote => Ink::new("", [208, 164, 255]),
            Self::NeighbourNote => Ink::new("", GREEN),
            Self::TriangleNote => Ink::new("", [214, 219, 228]),
            Self::Impassable => Ink::new("Impassable", [196, 36, 72]).fill(170).line(1.0, 200),
            Self::Obstacle => Ink::new("Obstacle", [232, 112, 92]).fill(255),
            Self::ObstacleCrease => Ink::new("", [96, 34, 30]).line(1.1, 200),
            Self::Rebuilt(strength) => {
                Ink::new("Rebuilt tile", [196, 255, 224]).fill((150.0 * strength) as u8)
            }
            Self::Seam => Ink::new("Seam", WHITE).line(2.6, 255).prominent(0.0),
            Self::NearMiss => Ink::new("Near miss", CRIMSON).line(2.6, 255).prominent(0.0),
            Self::Trouble => Ink::new("Warning", VERMILION).line(2.0, 255).prominent(8.0),
            Self::Corners => Ink::new("Corners", YELLOW).line(2.2, 255).prominent(8.0),
            Self::Sight => Ink::new("Shortcut ray", LAVENDER).line(1.6, 255).prominent(6.0),
            Self::Avoided => Ink::new("Neighbour", PINK).line(1.6, 255).prominent(7.0),
            Self::DesiredVelocity => Ink::new("Desired", WHITE).line(2.2, 255).prominent(0.0),
            Self::ChosenVelocity => Ink::new("Chosen", GREEN).line(3.0, 255).prominent(0.0),
            Self::Trail => Ink::new("Trail", NAVY).line(2.6, 255),
            Self::Component(index) => {
                Ink { point_width: 2.0, ..Ink::category("Components", index as u32).line(1.0, 200) }
            }
            Self::AirEdge(index) => Ink::category("Components", index as u32).line(0.8, 45),
            Self::AirSlice(index) => {
                Ink { point_width: 3.5, ..Ink::category("Components", index as u32).line(1.0, 170) }
            }
            Self::Waiting => Ink { point_width: 1.6, ..Ink::new("Others", GREY).line(1.0, 110) },
            Self::GroupBox(side) => Ink::new("", category_colour(side)).line(1.4, 255),
            Self::Candidate(side) => {
                let ink = Ink::new("Candidates", category_colour(side)).prominent(5.0);
                Ink { colours: Some(&CATEGORIES[..2]), ..ink }
            }
            Self::Centre => Ink::new("Centre", WHITE).line(1.8, 255).prominent(11.0),
            Self::Pair => Ink::new("Pair", LAVENDER).line(1.1, 220),
            Self::Blocked => Ink::new("Blocked", CRIMSON).line(1.4, 255).prominent(0.0),
            Self::Hit => Ink::new("Hit", YELLOW).prominent(7.0),
            Self::TooLong => Ink::new("Too long", PURPLE).line(1.1, 220),
            Self::Stitch => Ink::new("Stitch", GREEN).line(2.2, 255).prominent(0.0),
            Self::OldStitch => Ink::new("Stitch", GREEN).line(1.3, 220),
            Self::Unjoined => Ink::new("Cannot be joined", VERMILION).line(1.6, 255).prominent(0.0),
            Self::Load(share) => {
                let ink = Ink::new("Light to heavy load", blend(&HEAT, share)).prominent(0.0);
                Ink { colours: Some(&HEAT), ..ink.line(1.4 + 5.0 * share, 255) }
            }
            Self::Flight => Ink::new("Flight", YELLOW).line(3.2, 255).prominent(7.0),
            Self::RawFlight => Ink::new("Before straightening", PINK).line(1.4, 255).prominent(4.0),
            Self::OpenAir => Ink::node("Open", &[ORANGE]),
            Self::Culprit => Ink::new("Culprit", CRIMSON).fill(120).line(1.4, 255).prominent(0.0),
            Self::Measure => Ink::new("Measured", YELLOW).line(3.2, 255).prominent(7.0),
            Self::Shut => Ink::new("Way to open", WHITE).line(2.2, 255).prominent(0.0),
            Self::Stalk => Ink::new("", WHITE).line(1.0, 220).prominent(0.0),
            Self::FloorVoxel => Ink::new("Floor voxel", GREEN).line(1.6, 255).prominent(0.0),
            Self::OtherVoxel => Ink::new("Other voxel", LAVENDER).line(1.6, 255).prominent(0.0),
            Self::Passes => Ink::new("Passes", GREEN).fill(110).line(3.0, 255).prominent(10.0),
            Self::Fails => Ink::new("Fails", CRIMSON).fill(110).line(3.0, 255).prominent(10.0),
            Self::DropLine => Ink::new("Drop line", WHITE).line(1.1, 220).prominent(0.0),
        }
    }
}

fn state_ink(state: AgentState) -> Ink {
    match state {
        AgentState::Idle => Ink::new("Idle", [206, 210, 220]),
        AgentState::Planning => Ink::new("Planning", YELLOW),
        AgentState::Walking => Ink::new("Walking", ORANGE),
        AgentState::GivingWay => Ink::new("Giving way", GROUPS[1]),
        AgentState::OnLink => Ink::new("On a link", GROUPS[4]),
        AgentState::Arrived => Ink::new("Arrived", GREEN),
        AgentState::Held => Ink::new("Held", WHITE),
        _ => Ink::new("Off the mesh", CRIMSON),
    }
}

/// Opposite sides share a portal, so they differ most in lightness.
fn portal_ink(side: TileSide) -> Ink {
    match side {
        TileSide::North => Ink::new("Portal north", YELLOW),
        TileSide::South => Ink::new("Portal south", [222, 60, 30]),
        TileSide::East => Ink::new("Portal east", [130, 255, 190]),
        TileSide::West => Ink::new("Portal west", [132, 40, 190]),
        TileSide::Oblique => Ink::new("Oblique portal", PINK),
    }
}

fn core_ink(meaning: Meaning) -> Ink {
    match meaning {
        Meaning::Surface => Ink::new("Navmesh", [14, 150, 236]).fill(145),
        Meaning::Area(area) => {
            // The first category is the ground's own colour.
            let index = usize::from(area.saturating_sub(1)) % (CATEGORY_COUNT - 1) + 1;
            Ink {
                colours: Some(&CATEGORIES[1..4]),
                ..Ink::new("Areas", CATEGORIES[index]).fill(190)
            }
        }
        Meaning::Disabled => Ink::new("Disabled", [74, 78, 92]).fill(225),
        Meaning::Link => Ink::new("Link", GREEN).line(2.2, 255).prominent(7.0),
        Meaning::FailedLink => Ink::new("Failed link", VERMILION).line(2.2, 255).prominent(10.0),
        Meaning::WallEdge => Ink::new("Boundary", NAVY).line(1.5, 255).minor(),
        Meaning::InnerEdge => Ink::new("Polygon edge", NAVY).line(1.0, 95).minor(),
        Meaning::TilePortal => Ink::new("Tile border", WHITE).line(1.0, 130).minor(),
        Meaning::PortalTo(side) => portal_ink(side).line(3.0, 255),
        Meaning::DetailEdge => Ink::new("Detail edge", WHITE).line(0.9, 130),
        Meaning::Corner => Ink::new("Corner", NAVY),
        Meaning::Tile(index) => Ink::category("Tiles", index),
        Meaning::TileOutline => Ink::new("Tile outline", WHITE).line(1.2, 200),
        Meaning::Island(index) => Ink::category("Islands", index),
        Meaning::Polygon(index) => Ink::category("Polygons", index),
        Meaning::Region(index) => Ink::category("Regions", index).line(2.4, 255),
        Meaning::SolidFace => Ink::new("Solid", [150, 152, 160]).fill(255),
        Meaning::WalkableFace => Ink::new("Walkable", SKY).fill(255),
        Meaning::Filler => Ink::new("Filled crack", YELLOW).fill(255),
        Meaning::Barrier(cause) => {
            let (name, colour) = match cause {
                Cause::Wall => ("Wall", VERMILION),
                Cause::Drop => ("Drop", SKY),
                Cause::Slope => ("Steep slope", YELLOW),
                Cause::Headroom => ("Low ceiling", PINK),
                Cause::Ledge => ("Shallow ledge", GREEN),
                _ => ("Impassable", WHITE),
            };
            Ink::new(name, colour).line(2.4, 255)
        }
        Meaning::Unwalkable(reason) => {
            let (name, colour) = super::reasons::describe(reason);
            // Opaque shapes do not show through the foot of a wall.
            Ink::new(name, colour).fill(255)
        }
        Meaning::Gained => Ink::new("Gained", [130, 255, 150]).fill(235),
        Meaning::Lost => Ink::new("Lost", [214, 40, 70]).fill(235),
        Meaning::Corridor => Ink::new("Corridor", [52, 44, 196]).fill(120),
        Meaning::PathLine => Ink::new("Path", YELLOW).line(3.2, 255).prominent(7.0),
        Meaning::PathCorner => Ink::new("Path corner", WHITE).prominent(5.0),
        _ => Ink::new("Other", GREY),
    }
}
