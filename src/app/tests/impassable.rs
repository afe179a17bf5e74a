//! Height maps in the window, and the Impassable tool.

use std::fs;

use super::*;

const SCENE: &str = "\u{feff}# A field.\r\n[agent]\r\nradius = 0 # none\r\n\r\n[[piece]] # west\r\n\
    file = 'field.png'\r\nbuilder = 'delaunay'\r\n# ponds\r\nimpassable = [0, # old\r\n1] # wet\r\n";
/// In the first triangle of the square in column 5 of row 5.
const MIDDLE: Vec3 = Vec3::new(5.25, 0.0, 5.75);

impl Window {
    /// From above with the Impassable tool, on a black height map 10 m square or on a scene of it.
    fn on_the_field(scene: Option<&str>) -> Self {
        let folder = TempDir::new().unwrap();
        let mut file = folder.path().join("field.png");
        let encoder = png::Encoder::new(fs::File::create(&file).unwrap(), 11, 11);
        encoder.write_header().unwrap().write_image_data(&[0; 121]).unwrap();
        if let Some(text) = scene {
            file.set_extension("toml");
            fs::write(&file, text).unwrap();
        }
        let mut window = Self::launch(Some(file), folder);
        window.key(Key::T);
        window.key(Key::Slash);
        window
    }

    fn marks(&self) -> Vec<usize> {
        self.app().work.layout.pieces[0].impassable.iter().copied().collect()
    }
}

#[test]
fn a_click_marks_a_triangle_and_a_stroke_paints_or_clears_all_on_its_way() {
    let mut window = Window::on_the_field(Some(SCENE));
    assert_eq!((window.marks(), window.walkable_area().round()), (vec![0, 1], 99.0));
    window.click(MIDDLE);
    assert_eq!((window.marks(), window.fact("Marked")), (vec![0, 1, 110], "3 triangles".into()));
    assert!((window.walkable_area() - 98.5).abs() < 0.01 && window.shows("Legend: Impassable"));
    window.click(MIDDLE);
    assert_eq!(window.marks(), [0, 1]);

    let [west, east] = [2.25, 7.9].map(|x| window.spot(MIDDLE.with_x(x)));
    window.drag(west, east);
    assert_eq!(window.marks()[2..], Vec::from_iter(104..116));
    window.drag(east, west);
    assert_eq!(window.marks(), [0, 1]);
    window.set("Brush radius", "2");
    window.click(MIDDLE);
    assert!((24..31).contains(&window.marks().len()), "{:?}", window.marks());
    window.press("Clear all");
    assert_eq!(window.walkable_area().round(), 100.0);
}

#[test]
fn marks_outlast_settings_and_reloads_and_are_saved_among_the_comments() {
    let mut window = Window::on_the_field(Some(SCENE));
    window.click(MIDDLE);
    window.set("Max slope", "30");
    window.key_with(Modifiers::COMMAND, Key::R);
    assert_eq!((window.marks(), window.is_unsaved()), (vec![0, 1, 110], true));
    window.press("Save the scene");
    let expected = SCENE
        .replace("[0, # old\r\n1]", "[\r\n    # old\r\n    0, 1, 110\r\n]")
        .replace("# none\r\n", "# none\r\nmax_slope = 30\r\n");
    assert_eq!((window.text_of("field.toml"), window.is_unsaved()), (expected, false));
}

#[test]
fn a_bare_height_map_is_scaled_marked_and_saved_as_a_new_scene() {
    let mut window = Window::on_the_field(None);
    window.write("field.toml", "# Taken.");
    window.click(MIDDLE);
    assert!(!window.shows("ignores marks"));
    window.press("Filter section");
    window.press("Layers section");
    window.set("Pixel size", "2");
    assert_eq!((window.marks(), window.fact("Size")), (vec![110], "20.0 × 0.0 × 20.0 m".into()));
    let area = window.walkable_area();
    window.press("Save the scene");
    window.key(Key::Enter);
    assert_eq!(
        [window.document_name(), window.text_of("field.toml")],
        ["field-2.toml", "# Taken."]
    );
    assert!(window.text_of("field-2.toml").contains("file = \"field.png\""));

    window.key_with(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.fact("Size"), "10.0 × 0.0 × 10.0 m");

    let window = window.reopened("field-2.toml");
    assert_eq!((window.marks(), window.walkable_area()), (vec![110], area));
}
