use std::f64::consts::PI;

use super::writer::{BOTTOM, MULTI, PcbDoc, Record, TOP, corners, pad, rectangle, track};
use super::{assert_area, read, read_with, try_files, two_layers};
use crate::board::Function::{Copper, Document, Legend, Mask, Paste};
use crate::board::Side::Top;
use crate::board::{Function, Process};
use crate::diagnostics::Severity;
use crate::geometry::{Figure, Region, UM};

fn polygon(more: &str) -> String {
    format!("{more}|LAYER=TOP|POLYGONTYPE=Polygon|NET=1|NAME=80,49{}", corners(&rectangle(0.0, 0.0, 20.0, 20.0)))
}

#[test]
fn arcs_run_counter_clockwise_and_fills_turn_about_their_middle() {
    let arc = |layer, from, to| {
        Record::on(layer, 60)
            .point(13, (10.0, 10.0))
            .lengths(21, &[5.0])
            .angle(25, from)
            .angle(33, to)
            .lengths(41, &[1.0])
    };
    let fill = Record::on(33, 50).point(13, (10.0, 10.0)).point(21, (14.0, 12.0)).angle(29, 90.0);
    let board = two_layers().record("Arcs6", 1, arc(TOP, 270.0, 0.0)).record("Arcs6", 1, arc(BOTTOM, 0.0, 360.0));
    let read = read(&board.record("Fills6", 6, fill));
    assert_eq!(read.drawn_edges(Copper(1)), [9.5, 4.5, 15.5, 10.5]);
    assert_area(&read.drawn(Copper(2)), 10.0 * PI);
    assert_eq!(read.drawn_edges(Legend(Top)), [11.0, 9.0, 13.0, 13.0]);
}

#[test]
fn the_multi_layer_is_on_all_copper_and_a_keep_out_on_none() {
    let line = |layer| track(layer, (1.0, 1.0), (9.0, 1.0), 0.2);
    let read = read(&two_layers().track(line(MULTI)).track(line(TOP).flags(0x200)));
    assert_eq!([1, 2].map(|layer| read.drawn(Copper(layer)).len()), [1, 1]);
    assert_eq!(read.board.keepouts.len(), 1);
}

#[test]
fn a_track_opens_the_mask_only_if_it_asks_to() {
    let line = |y| track(TOP, (1.0, y), (9.0, y), 1.0);
    let opening = "|PRIMITIVEINDEX=1|PRIMITIVEOBJECTID=Track|SOLDERMASKEXPANSIONMODE=Rule|PASTEMASKEXPANSIONMODE=None";
    let board = two_layers().track(line(1.0)).track(line(5.0)).with("ExtendedPrimitiveInformation", opening);
    let read = read(&board.rule("SolderMaskExpansion", 1, "All", "|EXPANSION=0.25mm"));
    assert_eq!(read.drawn_edges(Mask(Top)), [0.25, 4.25, 9.75, 5.75]);
    assert!(read.drawn(Paste(Top)).is_empty());
}

#[test]
fn a_solid_pour_is_a_zone_with_its_stored_fill_and_its_polygons_net() {
    let contours: [&[_]; 2] = [&rectangle(1.0, 1.0, 11.0, 11.0), &rectangle(4.0, 4.0, 6.0, 6.0)];
    let board = two_layers().with("Polygons6", &polygon("")).outlined(
        "Regions6",
        Record::on(TOP, 18).polygon(0),
        "",
        &contours,
    );
    let read = read(&board.outlined("Regions6", Record::on(TOP, 18), "|KIND=1", &contours[1..]));
    let zone = read.board.zones.values().next().unwrap();
    assert_eq!((zone.name.as_str(), read.board.net_name(zone.net)), ("P1", Some("VCC")));
    assert_area([&Figure::Fill(Region::polygon(zone.stored.as_ref().unwrap()[0].ring.clone()))], 96.0);
    assert!(read.drawn(Copper(1)).is_empty());
}

#[test]
fn a_hatch_is_tracks_of_its_polygons_net_and_a_shelved_polygon_is_nothing() {
    let board = two_layers().with("Polygons6", &polygon("")).with("Polygons6", &polygon("|SHELVED=TRUE"));
    let read = read(&board.track(track(TOP, (1.0, 1.0), (9.0, 9.0), 0.2).polygon(0)));
    let nets: Vec<_> =
        read.board.layers.values().flat_map(|layer| layer.drawings()).map(|own| read.board.net_name(own.net)).collect();
    assert_eq!((nets, read.board.zones.len()), (vec![Some("VCC")], 0));
    assert!(read.said(Severity::Warning, "empty-zone").contains("shelved"));
}

#[test]
fn mechanical_layers_are_plotted_by_their_type_or_the_settings_and_else_listed() {
    let names = "|LAYER58NAME=Logo|LAYERV7_0LAYERID=16908305|LAYERV7_0NAME=Breaks|LAYERV7_0MECHKIND=VCut";
    let line = |layer| track(layer, (20.0, 0.0), (20.0, 30.0), 0.2);
    // Mechanical 17 has the byte of 16.
    let board = PcbDoc::new(&[TOP, BOTTOM], names).track(line(58)).track(line(72).bytes(41, &[17, 0, 2, 1]));
    let plain = read(&board);
    assert_eq!(
        plain.drawn(Function::Process { process: Process::VCut, side: None, name: "Breaks".to_owned() }).len(),
        1
    );
    assert_eq!(plain.drawn(Document).len(), 1);
    assert!(plain.said(Severity::Note, "not-plotted").contains("not plotted: Logo;"));
    assert_eq!(read_with(&board, "layers.Logo = 'legend-top'").drawn(Legend(Top)).len(), 1);
    let error = try_files(&[("b.PcbDoc", &board.bytes())], "layers.Lgoo = 'plot'").err().unwrap();
    assert!(error.to_string().contains("no layer of this design"));
}

#[test]
fn an_old_stack_has_a_dielectric_under_each_copper_layer_but_the_last() {
    let keys = "|LAYER1COPTHICK=1mil|LAYER1DIELHEIGHT=60mil|LAYER1DIELMATERIAL=FR-4|LAYER32COPTHICK=2mil|LAYER32DIELHEIGHT=9mil";
    let stackup = read(&PcbDoc::new(&[TOP, BOTTOM], keys)).board.stackup;
    assert_eq!(stackup.thickness, Some(63 * 254 * UM / 10));
    assert_eq!(
        stackup.strata.iter().map(|own| own.material.as_deref()).collect::<Vec<_>>(),
        [None, Some("FR-4"), None]
    );
}

#[test]
fn a_pour_without_a_net_may_touch_drawn_copper_without_one() {
    let is_stale = |net: &str, add: &dyn Fn(PcbDoc) -> PcbDoc| {
        let square = rectangle(1.0, 1.0, 11.0, 11.0);
        let poured = two_layers()
            .rule("Clearance", 1, "All", "|GAP=0.2mm")
            .with("Polygons6", &format!("|LAYER=TOP|POLYGONTYPE=Polygon{net}{}", corners(&square)))
            .outlined("Regions6", Record::on(TOP, 18).polygon(0), "", &[&square]);
        let super::Read { mut board, mut warnings, .. } = read(&add(poured));
        let mut flat = crate::flat::flatten(&board, &mut warnings);
        crate::copper::fill_zones(&mut board, &mut flat, &Default::default(), true, &mut warnings).unwrap();
        !flat.faults.is_empty()
    };
    let line = || track(TOP, (5.0, 5.0), (15.0, 5.0), 0.2);
    assert!(!is_stale("", &|board| board.track(line())));
    assert!(is_stale("", &|board| board.track(line().net(0))));
    assert!(is_stale("|NET=1", &|board| board.track(line())));
    assert!(is_stale("", &|board| board.pad("1", pad(TOP, (5.0, 5.0), (1.0, 1.0), 1))));
}
