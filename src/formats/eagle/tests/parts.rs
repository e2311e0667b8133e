//! Elements: where they go, what is bought for them, and their variants.

use super::*;
use crate::board::Side;

const CHIP: &str =
    "<smd name='1' x='1' y='0' dx='1' dy='1' layer='1'/><smd name='2' x='5' y='0' dx='1' dy='1' layer='1'/>";

fn element(more: &str, children: &str) -> String {
    format!("<element name='U1' library='L' package='P' value='1k' x='10' y='20' {more}>{children}</element>")
}

#[test]
fn a_mirrored_part_is_turned_first_and_lies_on_the_bottom() {
    let package =
        "<smd name='1' x='4' y='1' dx='2' dy='1' layer='1'/><wire x1='0' y1='0' x2='3' y2='0' width='0' layer='21'/>";
    let read = File { package, elements: &element("rot='MR90'", ""), ..BARE }.read();
    // (4, 1) turns to (-1, 4), and is mirrored to (1, 4).
    assert_eq!(read.extent("Bottom"), [10.5, 23.0, 11.5, 25.0]);
    assert_eq!(read.extent("bPlace"), [10.0, 20.0, 10.0, 23.0]);
    assert_eq!(read.board.components.values().next().unwrap().side, Side::Bottom);
}

#[test]
fn a_part_is_picked_up_in_the_middle_of_its_smds() {
    let package = &format!("{CHIP}<pad name='3' x='20' y='9' drill='1'/>");
    assert_eq!(File { package, ..BARE }.read().board.packages.values().next().unwrap().pickup, Some(at(3.0, 0.0)));
}

#[test]
fn libraries_of_one_name_are_told_apart_by_their_urn() {
    let more = "<libraries><library name='L' urn='urn:2'><packages><package name='P'>
        <smd name='1' x='0' y='0' dx='7' dy='7' layer='1'/></package></packages></library></libraries>";
    let size = |urn| File { package: CHIP, more, elements: &element(urn, ""), ..BARE }.read().size("Top");
    assert_eq!([size(""), size("library_urn='urn:2'")], [(5.0, 1.0), (7.0, 7.0)]);
    let error = File { more, elements: &element("library_urn='urn:3'", ""), ..BARE }.try_read().err().unwrap();
    assert!(error.to_string().contains("several libraries"), "{error}");
}

#[test]
fn a_curve_is_the_sweep_from_the_first_point_to_the_second() {
    let arc = |more: &str| {
        File { plain: &format!("<wire x1='0' y1='0' x2='2' y2='0' width='0.2' layer='21' {more}/>"), ..BARE }.read()
    };
    assert_eq!(arc("curve='180'").extent("tPlace"), [-0.1, -1.1, 2.1, 0.1]);
    assert_eq!(arc("curve='-180' cap='flat'").extent("tPlace"), [-0.1, 0.0, 2.1, 1.1]);
    // The middle is at (1, -1), and the radius is the root of 2.
    assert_eq!(arc("curve='270'").extent("tPlace")[1], -2.514);
}

#[test]
fn attributes_give_the_part_number_and_height() {
    let attributes = "<attribute name='MPN' value='RC0603'/><attribute name='HEIGHT' value='1.2mm'/><attribute name='LCSC' value='C1'/>";
    let read = File { package: CHIP, elements: &element("", attributes), ..BARE }.read();
    let component = read.board.components.values().next().unwrap();
    assert_eq!((&*component.part.value, &*component.part.mpn, component.height), ("1k", "RC0603", Some(1_200_000)));
    assert_eq!(component.part.fields["LCSC"], "C1");
}

/// A variant's name, and the values of the parts that it changes.
type Changes = (String, Vec<Option<String>>);

/// Whether the part is fitted as saved, and the value that each variant changes it to.
fn variants(definitions: &str, element: &str) -> (bool, Vec<Changes>) {
    let read =
        File { package: CHIP, more: &format!("<variantdefs>{definitions}</variantdefs>"), elements: element, ..BARE }
            .read();
    let changes = |variant: &crate::board::Variant| {
        (
            variant.name.clone(),
            variant.changes.values().map(|part| part.as_ref().map(|own| own.value.clone())).collect(),
        )
    };
    (read.board.components.values().next().unwrap().fitted, read.board.variants.iter().map(changes).collect())
}

#[test]
fn a_board_is_built_in_the_variant_that_it_was_saved_in() {
    let own = "<variant name='lite' populate='no'/><variant name='pro' value='2k'/>";
    let (lite, pro) = ("lite".to_owned(), ("pro".to_owned(), vec![Some("2k".to_owned())]));
    assert_eq!(
        variants("<variantdef name='lite'/><variantdef name='pro'/>", &element("", own)),
        (true, vec![(lite.clone(), vec![None]), pro.clone()])
    );
    assert_eq!(
        variants("<variantdef name='lite' current='yes'/><variantdef name='pro'/>", &element("populate='no'", own)),
        (false, vec![(lite, vec![]), pro, ("default".to_owned(), vec![Some("1k".to_owned())])])
    );
}

#[test]
fn a_variant_with_another_value_does_not_buy_the_old_part_number() {
    let elements = &element("", "<attribute name='MPN' value='RC-1K'/><variant name='pro' value='2k'/>");
    let read =
        File { package: CHIP, more: "<variantdefs><variantdef name='pro'/></variantdefs>", elements, ..BARE }.read();
    assert_eq!(read.board.variants[0].changes.values().flatten().next().unwrap().mpn, "");
    assert!(read.says("variant", "U1"));
}

#[test]
fn pads_are_joined_inside_a_part_if_the_file_or_their_names_say_so() {
    let are_joined = |[one, other]: [&str; 2], route: &str| {
        let pad = |(name, x)| format!("<pad name='{name}' x='{x}' y='0' drill='1'/>");
        let package = &[(one, 0), (other, 3), ("X", 6)].map(pad).concat();
        let contacts = [one, other].map(|pad| format!("<contactref element='U1' pad='{pad}' {route}/>")).concat();
        let read = File { package, signals: &format!("<signal name='A'>{contacts}</signal>"), ..BARE }.read();
        let jumpers: Vec<_> = read.board.pads.values().map(|pad| pad.jumper).collect();
        jumpers[0].is_some() && jumpers[0] == jumpers[1] && jumpers[2].is_none()
    };
    assert!(are_joined(["1", "2"], "route='any'") && are_joined(["GND", "GND2"], ""));
    assert!(!are_joined(["1", "12"], "") && !are_joined(["VDD1", "VDD2"], "") && !are_joined(["V@1", "V@2"], ""));
}

#[test]
fn only_the_leads_of_a_jack_are_one_piece_for_being_on_one_net() {
    let signals = "<signal name='A'><contactref element='U1' pad='1'/><contactref element='U1' pad='2'/></signal>";
    let are_joined = |package: &str, name: &str| {
        let file = File {
            package,
            signals: &signals.replace("U1", name),
            elements: &BARE.elements.replace("U1", name),
            ..BARE
        };
        file.read().board.pads.values().all(|pad| pad.jumper.is_some())
    };
    let leads = "<pad name='1' x='0' y='0' drill='1'/><pad name='2' x='5' y='0' drill='1'/>";
    assert!(are_joined(leads, "X1") && !are_joined(leads, "C1") && !are_joined(CHIP, "X1"));
}

#[test]
fn a_wire_closes_a_solder_jumper_but_ties_no_resistor() {
    let wire = "<wire x1='1' y1='0' x2='5' y2='0' width='0.2' layer='1'/>";
    let ties = |name: &str, own: &str, apart: &str| {
        let signals = &format!(
            "<signal name='A'><contactref element='{name}' pad='1'/>{own}</signal>
            <signal name='B'><contactref element='{name}' pad='2'/></signal><signal name='C'>{apart}</signal>"
        );
        File { package: CHIP, signals, elements: &BARE.elements.replace("U1", name), ..BARE }
            .read()
            .board
            .net_ties
            .len()
    };
    assert_eq!([ties("SJ1", wire, ""), ties("SJ1", "", wire), ties("SJ1", "", ""), ties("R1", wire, "")], [1, 1, 0, 0]);
}
