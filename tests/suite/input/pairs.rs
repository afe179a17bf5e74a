//! Pairs files, typed and from spreadsheets.

use navscope::Warning;
use navscope::formats::{self, Pair};
use navscope::glam::vec3;

fn read(text: &str) -> Result<Vec<Pair>, String> {
    let (pairs, warning) = read_with_warning(text)?;
    assert_eq!(warning, None, "{text}");
    Ok(pairs)
}

fn read_with_warning(text: &str) -> Result<(Vec<Pair>, Option<Warning>), String> {
    let folder = super::folder(&[("pairs", text)]);
    formats::read_pairs(&folder.path().join("pairs"), usize::MAX).map_err(|error| error.to_string())
}

#[test]
fn every_ordinary_form_gives_the_same_pairs() {
    let pair = Pair { from: vec3(1.5, 2.0, 3.0), to: vec3(-4.125, 5.0, 6.0) };
    for (head, row) in [
        ("\u{feff}# two\r\nSX sy sz ex ey ez note\n\n", "1.5 2 3\t−4.125 5 6\tthe gate\r"),
        ("", " \"1.5\"  2 3 -4.125 5 6e0 # a, b; c\n"),
        ("", "\"1.5 2 3 -4.125 5 6\"\n"),
        ("", "\t1.5\t\t2\t3\t\t\t-4.125\t5\t6\n"),
        ("", "1.5, 2, 3, -4.125, 5, 6, 42\n"),
        ("", "1,5 2 3 -4,125 5 6\n"),
        ("", "\"1,5\",2,3,\"-4,125\",5,6\n"),
        ("sep=;\nPairs of level 3;;;;;\n;;;;;\n", "1,5;2;3;-4,125;5;6\n;;;;;\n"),
        ("", ",,1.5,2,3,,-4.125,5,6,\n"),
        ("a,b,c,d,e,f\n", "1.5,2,3,-4.125,5,6\n"),
        ("# sx sy sz ex ey ez\n", "1.5 2 3 -4.125 5 6 42\n"),
        (",x1,y1,z1,x2,y2,z2\n", "0,1.5,2,3,-4.125,5,6\n"),
        ("#\tsx\tsy\tsz\tex\tey\tez\n", "1.5\t2\t3\t-4.125\t5\t6\n"),
        ("# from x y z to x y z\n", "1.5 2 3 -4.125 5 6 42\n"),
        ("#;x;y;z;x;y;z\n", "7;1.5;2;3;-4.125;5;6\n"),
        ("name,to_x,to_y,to_z,from_x,from_y,from_z\n", "\"gate, east\",-4.125,5,6,1.5,2,3\n"),
        ("sx sz sy ex ez ey\n- m m m m m\n", "1.5 3 2 -4.125 6 5\n"),
        (
            "Note\tStart X (m)\tStart Y (m)\tStart Z (m)\tEnd X\tEnd Y\tEnd Z\n",
            "\t1,5\t2\t3\t-4,125\t5\t6\n",
        ),
    ] {
        assert_eq!(read(&format!("{head}{row}{row}")), Ok(vec![pair; 2]), "{head}{row}");
    }
    let joined = "sx sy sz ex ey ez\n1.5 2 3 -4.125 5 6\nex ey ez sx sy sz\n-4.125 5 6 1.5 2 3";
    assert_eq!(read(joined), Ok(vec![pair; 2]));
    assert_eq!(read("sx,sy,sz,ex,ey,ez\n"), Ok(Vec::new()));
}

#[test]
fn a_faulty_or_ambiguous_row_gets_the_line_and_the_cause() {
    for (text, cause) in [
        ("1 2 3 4 5 6\n1 2 3 4 5", "only 5"),
        ("#\n1 2\n1 2 3 4 5 6", "only 2"),
        ("#\n#N/A #N/A #N/A #N/A #N/A #N/A\n1 2 3 4 5 6", "`#N/A`"),
        ("1 2 3 4 5 6\n1,2,3,4,5,6", "tabs"),
        ("1 2 3 4 5 6\n1 2 3 4 5 inf", "finite"),
        ("1\t2\t3\t4\t5\t6\t42\n1\t\t3\t4\t5\t6\t42", "sy is empty"),
        ("#\n\t2\t3\t4\t5\t6\t42\n1\t2\t3\t4\t5\t6\t42", "sx is empty"),
        ("sx;sy;sz;ex;ey;ez;length\n1;2;3;;5;6;42", "ex is empty"),
        ("1\t2\t3\t4\t5\t6\n1 250\t2\t3\t4\t5\t6", "`1 250`"),
        ("1 2 3 4 5 6\n1,250 2 3 4 5 6", "thousands"),
        ("1.5;2;3;4;5;6\n1,5;2;3;4;5;6", "unlike other numbers"),
        ("sx,sy,sz,ex,ey,ez\n1,5,2,3,4,25,5,6", "may be decimal"),
        ("#\nid,a,b,c,d,e,f\n0,1.5,2,3,4,5,6", "name them sx"),
        ("#\nsx,sz,ex,ey,ez,length\n1.5,2,3,4,5,6", "name them sx"),
        ("#\nex ey ez sx sy sz\n1.5,2,3,4,5,6", "one separator"),
        ("name,sx,sy,sz,ex,ey,ez\nTotal,1.5,2,3,4,5,6", "a total"),
        ("\n<html>\n</html>", "no row of numbers"),
    ] {
        let message = read(text).expect_err(text);
        assert!(message.contains("line 2: ") && message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn first_columns_that_may_not_be_the_pair_are_read_as_it_with_a_warning() {
    let first = Pair { from: vec3(1.0, 2.5, 3.0), to: vec3(4.0, 5.0, 6.0) };
    for (text, sign) in [
        ("\n1 2.5 3 4 5 6 7\n2 2.5 3 4 5 6 7", "line 2: the first column looks like an id"),
        ("1,2.5,3,4,5,6,7,gate\n40,2,3,4,5,6,7,well", "line 1: the first column looks like an id"),
        ("#\tsx\tsy\tsz\tex\tey\tez\n1\t2.5\t3\t4\t5\t6\t7", "line 1: this looks like a header"),
        ("# Gates\n#id sx sy sz ex ey ez\n1 2.5 3 4 5 6 7", "line 2: this looks like a header"),
        ("# sx sz sy ex ez ey\n1 2.5 3 4 5 6", "line 1: this looks like a header"),
    ] {
        let (pairs, warning) = read_with_warning(text).unwrap();
        assert_eq!(pairs[0], first, "{text}");
        assert!(warning.is_some_and(|it| it.message.starts_with(sign)), "{text}");
    }
    for text in [
        "1 2.5 3 4 5 6 7\n1 2 3 4 5 6 7",
        "1 2.5 3 4 5 6 gate\n2 2 3 4 5 6 well",
        "# sx sy sz ex ey ez, then a length\n1 2.5 3 4 5 6 7",
        "sx sy sz ex ey ez length\n1 2.5 3 4 5 6 7",
    ] {
        assert_eq!(read(text).unwrap()[0], first, "{text}");
    }
}
