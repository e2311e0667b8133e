//! Texts in the old font. At size 1 and ratio 10 an `H` is 0.7 wide, and advances by 0.921.

use super::*;

fn old(file: File) -> Read {
    File { version: "7.7.0", ..file }.read()
}

fn text(words: &str, more: &str) -> [f64; 4] {
    old(File { plain: &format!("<text x='0' y='0' size='1' ratio='10' layer='21' {more}>{words}</text>"), ..BARE })
        .extent("tPlace")
}

#[test]
fn a_text_fills_the_box_that_its_size_and_alignment_give() {
    assert_eq!(text("HH", ""), [0.0, 0.0, 1.621, 1.0]);
    assert_eq!(text("HH", "align='top-right'"), [-1.842, -1.0, -0.221, 0.0]);
    assert_eq!(text("H\nH", "distance='100'"), [0.0, 0.0, 0.7, 3.0]);
    assert_eq!(text("HH", "rot='MR0'"), [-1.621, 0.0, 0.0, 1.0]);
}

#[test]
fn a_text_stands_on_its_head_only_if_it_spins() {
    assert_eq!(text("HH", "rot='R180'"), [-1.842, -1.0, -0.221, 0.0]);
    assert_eq!(text("HH", "rot='SR180'"), [-1.621, -1.0, 0.0, 0.0]);
}

#[test]
fn entities_are_one_character_and_a_mark_begins_a_bar() {
    assert_eq!(text("&amp;&#72;", "")[2], 1.621);
    assert_eq!(text("H & H", "")[2], 4.384);
    assert_eq!(text("!H!H", ""), [0.0, 0.0, 1.621, 1.3]);
    assert_eq!(text("H!", "")[3], 1.0);
}

#[test]
fn a_smashed_element_places_its_own_name() {
    let package = "<text x='0' y='0' size='1' ratio='10' layer='25'>&gt;Name</text>";
    let element = |more: &str, attribute: &str| {
        let elements = &format!("<element name='HH' library='L' package='P' x='10' y='0' {more}>{attribute}</element>");
        old(File { package, elements, ..BARE })
    };
    assert_eq!(element("", "").extent("tNames"), [10.0, 0.0, 11.621, 1.0]);
    assert!(element("smashed='yes'", "").figures("tNames").is_empty());
    let name = "<attribute name='NAME' x='30' y='0' size='1' ratio='10' layer='25'/>";
    assert_eq!(element("smashed='yes'", name).extent("tNames"), [30.0, 0.0, 31.621, 1.0]);
    assert!(element("smashed='yes'", &name.replace("/>", " display='off'/>")).figures("tNames").is_empty());
}

#[test]
fn a_placeholder_shows_the_boards_attribute_and_no_clock_is_read() {
    let show = |name: &str| {
        let plain = &format!("<text x='0' y='0' size='1' ratio='10' layer='21'>&gt;{name}</text>");
        old(File { plain, more: "<attributes><attribute name='Rev' value='H'/></attributes>", ..BARE })
    };
    assert_eq!(show("REV").extent("tPlace"), [0.0, 0.0, 0.7, 1.0]);
    let date = show("LAST_DATE_TIME");
    assert!(date.figures("tPlace").is_empty() && date.says("text-variable", ">LAST_DATE_TIME"));
}

#[test]
fn lettering_on_copper_stays_in_its_box_which_pours_avoid_unless_the_font_is_vector() {
    let copper = |more: &str| {
        old(File { plain: &format!("<text x='0' y='0' size='1' ratio='10' layer='1' {more}>Q(W/$</text>"), ..BARE })
    };
    let read = copper("");
    let [left, bottom, right, top] = read.extent("Top");
    assert!(left >= 0.0 && bottom == 0.0 && right <= 4.298 && top == 1.0);
    assert!(read.says("font", "copper-1"));
    assert_eq!([read.board.rules.lettering.len(), copper("font='vector'").board.rules.lettering.len()], [1, 0]);
}
