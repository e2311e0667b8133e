use super::*;
use crate::board::{Component, Mount, StratumKind};
use crate::geometry::Angle;

fn pad(number: u8, x: f64, y: f64, net: &str) -> String {
    format!("(pad {number} smd circle (at {x} {y}) (size 0.5 0.5) (layers F.Cu) {net})")
}

fn component(version: u32, items: &str) -> Component {
    read(version, &footprint(items)).board.components.into_values().remove(0)
}

#[test]
fn one_package_puts_pin_1_on_pad_1_on_either_side_at_any_angle() {
    let mut items = String::new();
    for (side, y) in [("F", 1.0), ("B", -1.0)] {
        for degrees in [0, 30, 90, 165] {
            let pads = pad(1, -2.0, y, "").replace("F.Cu", &format!("{side}.Cu"));
            items += &format!("(footprint Lib:P (layer {side}.Cu) (at 7 9 {degrees}) {pads})");
        }
    }
    let board = read(KICAD_9, &items).board;
    assert_eq!(board.packages.len(), 1);
    let pin = board.packages.values().next().unwrap().pins[0].land.bounds().center();
    for ((part, pad), degrees) in
        board.components.values().zip(board.pads.values()).zip([0.0, 30.0, 90.0, 165.0].repeat(2))
    {
        assert!(part.at.apply(pin).distance(pad.at.offset) < 2.0);
        assert_eq!(Component::placement_angle(&part.at), Angle::from_degrees(degrees));
    }
}

#[test]
fn the_body_is_the_fabrication_outline_or_else_the_courtyard() {
    let rectangle =
        |size, layer| format!("(fp_rect (start -{size} -1) (end {size} 1) (width 0.1) (fill no) (layer {layer}))");
    let width = |items: &str| read(KICAD_9, &footprint(items)).board.packages.into_values()[0].bounds().width();
    assert_eq!(width(&(rectangle(2, "F.Fab") + &rectangle(3, "F.CrtYd"))), 4 * MM);
    assert_eq!(width(&rectangle(3, "F.CrtYd")), 6 * MM);
    assert!(read(KICAD_9, &footprint(&rectangle(3, "F.CrtYd"))).covers("F.CrtYd", 0.0, 0.0));
}

#[test]
fn attributes_say_what_is_fitted_bought_and_placed() {
    let flags = |version, words| {
        let part = component(version, &format!("(attr {words})"));
        [part.fitted, part.in_bom, part.in_placement]
    };
    assert_eq!(flags(KICAD_9, "smd dnp"), [false, true, true]);
    assert_eq!(flags(KICAD_9, "exclude_from_bom"), [true, false, true]);
    assert_eq!(flags(KICAD_9, "exclude_from_pos_files"), [true, true, false]);
    assert_eq!(flags(KICAD_5, "virtual"), [true, false, false]);
    assert_eq!(component(KICAD_9, &pad(1, 0.0, 0.0, "")).mount, Mount::Surface);
}

#[test]
fn fields_reach_the_part() {
    let fields = r#"(property "Value" "10kΩ") (property "MPN" "X-${VALUE}") (property "LCSC" "C25804")"#;
    let part = component(KICAD_9, fields).part;
    assert_eq!([&part.value, &part.mpn, &part.fields["LCSC"]], ["10kΩ", "X-10kΩ", "C25804"]);
}

#[test]
fn the_value_text_wins_over_a_symbol_field_of_that_name() {
    let fields = r#"(property "Value" "311-ND") (fp_text value "100n" (at 0 0) (layer F.Fab))"#;
    assert_eq!(component(KICAD_5, fields).part.value, "100n");
}

#[test]
fn footprints_of_one_reference_all_keep_their_pads() {
    let twin = footprint(&format!(r#"(property "Reference" "TP4") {}"#, pad(1, 0.0, 0.0, "")));
    let board = read(KICAD_9, &twin.repeat(3_000)).board;
    assert_eq!((board.components.len(), board.padstacks.len()), (3_000, 1));
    assert!(board.pads.values().map(|pad| pad.component).eq(board.components.ids().map(Some)));
}

#[test]
fn nets_are_named_as_kicad_shows_them_and_stay_distinct() {
    let names = |version, nets: [&str; 2]| {
        let board = read(version, &footprint(&nets.map(|net| pad(1, 0.0, 0.0, net)).concat())).board;
        board.pads.values().map(|pad| board.net_name(pad.net).unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(names(KICAD_9, ["(net 1)", "(net 2)"]), ["A", "B/C"]);
    assert_eq!(names(KICAD_10, [r#"(net "1")"#, r#"(net "a \"b\"")"#]), ["1", "a \"b\""]);
    assert_eq!(names(KICAD_10, [r#"(net "B{slash}C")"#, r#"(net "B/C")"#]), ["B{slash}C", "B/C"]);
}

#[test]
fn net_ties_are_read_from_groups_or_the_old_keyword() {
    let pads = pad(1, 0.0, 0.0, "(net 1)") + &pad(2, 2.0, 0.0, "(net 2)");
    let ties = |version, mark| read(version, &footprint(&format!("{mark} {pads}"))).board.net_ties;
    assert_eq!(ties(KICAD_9, r#"(net_tie_pad_groups "1, 2")"#)[0].at, at(1.0, 0.0));
    assert_eq!(ties(KICAD_5, r#"(tags "net tie")"#)[0].nets.len(), 2);
    assert!(ties(KICAD_9, "").is_empty());
}

#[test]
fn pins_of_one_number_or_jumper_group_are_joined_inside_the_part() {
    let pads = [1, 1, 2, 3].map(|number| pad(number, 0.0, 0.0, "")).concat();
    let pads = read(KICAD_10, &footprint(&format!(r#"(jumper_pad_groups ("2" "3")) {pads}"#))).board.pads.into_values();
    let joins: Vec<_> = pads.iter().map(|pad| (pad.pin.as_str(), pad.jumper)).collect();
    assert_eq!(joins, [("1", None), ("1", None), ("2", Some(0)), ("3", Some(0))]);
}

#[test]
fn variants_change_what_is_fitted() {
    let changes = r#"(property "Value" "1k") (variant (name "lite") (dnp yes))
        (variant (name "pro") (field (name "Value") (value "2k")))"#;
    let board = read(KICAD_10, &format!(r#"(variants (variant (name "pro"))) {}"#, footprint(changes))).board;
    let value = |index: usize| board.variants[index].changes.values().next().unwrap().as_ref().map(|part| &*part.value);
    assert_eq!(
        [(&*board.variants[0].name, value(0)), (&*board.variants[1].name, value(1))],
        [("pro", Some("2k")), ("lite", None)]
    );
}

#[test]
fn the_stack_up_and_the_auxiliary_origin_are_read() {
    let setup = r#"(setup (aux_axis_origin 20 30) (stackup (layer "F.Cu" (type "copper") (thickness 0.035))
        (layer "dielectric 1" (type "core") (thickness 0.5 locked) addsublayer (thickness 0.2)) (copper_finish "ENIG")))"#;
    let board = read(KICAD_9, setup).board;
    let strata: Vec<_> =
        board.stackup.strata.iter().map(|stratum| (stratum.kind, stratum.thickness.unwrap())).collect();
    assert_eq!(
        strata,
        [(StratumKind::Copper, 35_000), (StratumKind::Dielectric, 500_000), (StratumKind::Dielectric, 200_000)]
    );
    assert_eq!((board.stackup.finish.as_deref(), board.datum, board.copper_count()), (Some("ENIG"), at(20.0, 30.0), 4));
}
