//! The Examples menu: for each tool, a scene in which it has something to show.

pub struct Example {
    /// The name of the tool that it chooses.
    pub tool: &'static str,
    pub title: &'static str,
    /// The text of a scene file, which names only [`crate::builtin::FILES`].
    pub scene: fn() -> String,
    /// The middle of what the camera frames and how far it reaches, if that is not the whole level.
    pub focus: Option<([f32; 3], f32)>,
}

const CITADEL: &str = "[[piece]]\nfile = \"citadel.obj\"\n";
const MARKED_CITADEL: &str = include_str!("../../meshes/citadel.toml");
const DEPOT: &str = include_str!("../../meshes/depot.toml");
const STATION: &str = include_str!("../../meshes/station.toml");
const ROAD_TO_LOOKOUT: &str = "[[-6, 0, 28.5], [19.5, 12.25, -19.5]]";

/// In the order of the rail.
pub const EXAMPLES: &[Example] = &[
    Example {
        tool: "Path",
        title: "From the road to the top of the lookout",
        scene: || CITADEL.to_owned() + &path(ROAD_TO_LOOKOUT),
        focus: None,
    },
    Example {
        tool: "Why",
        title: "A door that is too narrow, and its cure",
        scene: || {
            let ends = path("[[3, 0, 3], [1, 0, -7.5]]");
            DEPOT.to_owned() + &ends + &probe("why", "choices = ['two points']")
        },
        focus: Some(([0.0, 0.0, -2.0], 8.0)),
    },
    Example {
        tool: "Checks",
        title: "Two that pass and one that fails",
        scene: || DEPOT.to_owned(),
        focus: None,
    },
    Example {
        tool: "Search",
        title: "The exact search, up four storeys",
        scene: || CITADEL.to_owned() + &path(ROAD_TO_LOOKOUT),
        focus: None,
    },
    Example {
        tool: "Skeleton",
        title: "Where A* misses the shortest path",
        scene: || {
            let keys = format!("points = {ROAD_TO_LOOKOUT}\nchoices = ['midpoint']");
            CITADEL.to_owned() + &probe("path", &keys)
        },
        focus: None,
    },
    Example {
        tool: "Query",
        title: "All that can be walked to within a circle",
        scene: || {
            let keys = "points = [[-2, 0, 5]]\nchoices = ['circle']\nnumbers = { radius = 9 }";
            CITADEL.to_owned() + &probe("query", keys)
        },
        focus: Some(([-2.0, 0.0, 5.0], 13.0)),
    },
    Example {
        tool: "Neighbourhood",
        title: "Beside a stair, with a storey culled",
        scene: || {
            let keys = "points = [[20.5, 0, 4]]\nnumbers = { radius = 11 }";
            CITADEL.to_owned() + &probe("neighbourhood", keys)
        },
        focus: Some(([20.5, 0.0, 4.0], 12.0)),
    },
    Example {
        tool: "Inspect",
        title: "A muddy polygon and its neighbours",
        scene: || MARKED_CITADEL.to_owned() + &probe("inspect", "points = [[-2.8, 0, 6.8]]"),
        focus: Some(([0.0, 0.0, 6.0], 12.0)),
    },
    Example {
        tool: "Link",
        title: "A path that climbs a ladder",
        scene: || MARKED_CITADEL.to_owned() + &path("[[6, 0, -1], [20, 4.5, 19.8]]"),
        focus: Some(([2.0, 2.0, 14.0], 17.0)),
    },
    Example {
        tool: "Area",
        title: "A path that keeps out of the mud",
        scene: || MARKED_CITADEL.to_owned() + &path("[[-1, 0, 13.5], [5.5, 0, -1]]"),
        focus: Some(([2.0, 0.0, 6.0], 11.0)),
    },
    Example {
        tool: "Toggle",
        title: "The great stair is shut",
        scene: || {
            let stair = "[[-3.4, 1.5, -2], [3.4, 1.5, -2], [3.4, 3, -5], [-3.4, 3, -5]]";
            let ends = path("[[-2, 0, 5], [0, 4.5, -11]]");
            format!("{CITADEL}[[toggle]]\ncorners = {stair}\n{ends}")
        },
        focus: Some(([-9.0, 2.0, -1.0], 16.0)),
    },
    Example {
        tool: "Crowd",
        title: "A garrison, with every kind of order",
        scene: || include_str!("../../meshes/garrison.toml").to_owned(),
        focus: Some(([0.0, 0.0, 11.0], 18.0)),
    },
    Example {
        tool: "Move target",
        title: "Forty-eight agents, one door",
        scene: crowd_with_one_target,
        focus: Some(([18.0, 0.0, -13.0], 22.0)),
    },
    Example {
        tool: "Pieces",
        title: "Twenty pieces, one of them short of its seam",
        scene: || include_str!("../../meshes/terraces.toml").to_owned(),
        focus: None,
    },
    Example {
        tool: "Obstacle",
        title: "Roadworks to drag through a crowd",
        scene: || include_str!("../../meshes/roadworks.toml").to_owned(),
        focus: Some(([-21.5, 0.0, 0.0], 18.0)),
    },
    Example {
        tool: "Stitcher",
        title: "A space station in eight pieces",
        scene: || STATION.to_owned() + &probe("stitcher", "choices = ['flight graph']"),
        focus: None,
    },
    Example {
        tool: "Flight",
        title: "From one end of the station to the other",
        scene: || {
            let keys = "points = [[-40, -1, 33], [36, 4, -33]]\nchoices = ['one flight']";
            STATION.to_owned() + &probe("flight", keys)
        },
        focus: None,
    },
    Example {
        tool: "Mesh",
        title: "Portals where tiles meet, and a clean check",
        scene: || "[build]\ntile_size = 32\n[[piece]]\nfile = \"depot.obj\"\n".to_owned(),
        focus: None,
    },
    Example {
        tool: "Impassable",
        title: "A ravine painted across the uplands",
        scene: uplands_with_a_ravine,
        focus: Some(([72.0, 5.0, 98.0], 26.0)),
    },
];

fn probe(tool: &str, keys: &str) -> String {
    format!("[[probe]]\ntool = '{tool}'\n{keys}\n")
}

fn path(ends: &str) -> String {
    probe("path", &format!("points = {ends}\nchoices = ['shortest', 'visibility']"))
}

fn crowd_with_one_target() -> String {
    const TARGET: &str = "[39, 0, -19]";
    let agent = |index: i32| {
        let (x, z) = (-6 + 2 * (index / 8), -20 + 2 * (index % 8));
        format!("[[crowd.agent]]\nposition = [{x}, 0, {z}]\ngo_to = {TARGET}\n")
    };
    let agents = String::from_iter((0..48).map(agent));
    let target = probe("move target", &format!("points = [{TARGET}]"));
    format!("[[piece]]\nfile = \"concourse.obj\"\n{agents}{target}")
}

fn uplands_with_a_ravine() -> String {
    /// A height map's triangles are numbered row by row, two to a cell.
    const CELLS_IN_A_ROW: usize = 128;
    let cells = (84..112).flat_map(|row| (70..74).map(move |column| row * CELLS_IN_A_ROW + column));
    let triangles = Vec::from_iter(cells.flat_map(|cell| [2 * cell, 2 * cell + 1]));
    // The file ends in its piece's table.
    let uplands = include_str!("../../meshes/uplands.toml");
    format!("{uplands}impassable = {triangles:?}\n{}", path("[[55, 5, 100], [90, 5, 96]]"))
}
