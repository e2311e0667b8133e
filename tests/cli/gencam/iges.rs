//! IGES, by the test purposes of the protocol's section 6.2. Lengths are in inches, as they are there.

use super::{as_people_save_it, compare, edited, line_of, row};
use crate::harness::{Sandbox, example};

/// Lays out one entity a line, `name type/form [level=N] [matrix=N]: parameters`, in which `@name` is a pointer and
/// `'text'` a string. Unless another holds them, entities stand in model space.
fn file(entities: &str) -> String {
    let rows: Vec<(&str, &str)> = entities.lines().filter_map(|line| line.trim().split_once(": ")).collect();
    let pointer =
        |name: &str| 2 * rows.iter().position(|(head, _)| head.split(' ').next() == Some(name)).expect(name) + 1;
    let value = |word: &str| match (word.split_once('@'), word.strip_prefix('\'')) {
        (Some((sign, name)), _) => format!("{sign}{}", pointer(name)),
        (_, Some(text)) => format!("{}H{}", text.len() - 1, text.trim_end_matches('\'')),
        _ => word.to_owned(),
    };
    let (mut directory, mut parameters) = (Vec::new(), Vec::new());
    for (head, values) in &rows {
        let words: Vec<&str> = head.split(' ').collect();
        let (kind, form) = words[1].split_once('/').unwrap_or((words[1], "0"));
        let field = |key: &str| words.iter().find_map(|word| word.strip_prefix(key)).map(value).unwrap_or_default();
        let (own, first, count) = (directory.len() + 1, parameters.len() + 1, values.split(',').count() + 1);
        directory.push(format!(
            "{kind:>8}{first:8}{0:16}{1:>8}{0:8}{2:>8}{0:8}00000001",
            "",
            field("level="),
            field("matrix=")
        ));
        directory.push(format!("{kind:>8}{:16}{count:8}{form:>8}", ""));
        // One parameter a line, which the free format allows.
        for (index, word) in [kind].into_iter().chain(values.split(',')).enumerate() {
            parameters.push(format!("{:64}{own:8}", value(word) + if index + 1 == count { ";" } else { "," }));
        }
    }
    let global = vec![",,1Hb,,,,,,,,,,1.,1,2HIN;".to_owned()];
    let sections =
        [('S', vec![String::new()]), ('G', global), ('D', directory), ('P', parameters), ('T', vec![String::new()])];
    let records = sections
        .iter()
        .flat_map(|(letter, lines)| lines.iter().zip(1..).map(move |(line, n)| format!("{line:72}{letter}{n:07}\n")));
    records.collect()
}

/// Four copper levels and an outline of four by four inches.
fn board(entities: &str) -> String {
    file(&format!(
        "a 406/3 level=10: 2,0,'trace_top'
         b 406/3 level=7: 2,0,'TRACE_2'
         c 406/3 level=8: 2,0,'trace_3'
         d 406/3 level=3: 2,0,'trace_bot'
         tag 406/27: 1,'lep_physical_outline'
         outline 106/63: 1,4,0.,-1.,-1.,3.,-1.,3.,3.,-1.,3.,0,1,@tag
         {entities}"
    ))
}

fn built(design: &str, parts: &str) -> Sandbox {
    let sandbox = Sandbox::with("b.igs", design);
    sandbox.run(&format!("build b.igs -o out --no-check --only {parts}")).exits(0);
    sandbox
}

#[test]
fn the_example_builds_and_its_nets_hold() {
    let sandbox = Sandbox::with("lamp.igs", example("lamp.igs"));
    let info = sandbox.run("info lamp.igs --json").exits(0).json();
    assert_eq!([&info["copper_layers"], &info["components"], &info["nets"], &info["holes"]], [2, 5, 3, 7]);
    sandbox.run("build lamp.igs -o out").exits(0);
    let placed =
        |name| row(&sandbox, "out/assembly/placement.csv", ("ref", name), &["x_mm", "y_mm", "rotation_deg", "side"]);
    assert_eq!(placed("D1"), ["20.32", "8.89", "180", "top"]);
    assert_eq!(placed("C1")[3], "bottom");
    // Groups 13 and 14: an assigned test point, and a part that is bought but not placed.
    assert_eq!(row(&sandbox, "out/test/probes.csv", ("probe", "P7"), &["net"]), ["ANODE"]);
    assert_eq!(row(&sandbox, "out/assembly/bom.csv", ("refs", "H1"), &["mpn", "part_number"]), ["SP-5", "300-005"]);
    assert_eq!(sandbox.rows("out/assembly/placement.csv").len(), 4);
}

#[test]
fn groups_1_2_and_10_traces_areas_and_flashes() {
    let filled = |points: &str| {
        format!("edge 106/63: 1,{},0.,{points}\n area 230 level=10: @edge,19", points.split(',').count() / 2)
    };
    let rounded = "l1 110: 0.,-.25,0.,1.,-.25,0.\n a1 100: 0.,1.,0.,1.,-.25,1.,.25\n l2 110: 0.,.25,0.,1.,.25,0.\n\
                   a2 100: 0.,0.,0.,0.,.25,0.,-.25\n edge 102: 4,@l1,@a1,@l2,@a2\n area 230 level=10: @edge,19";
    let pairs = [
        ("w 406/5: 5,1.D-2,0,1,0\n t 110 level=10: 0.,0.,0.,1.,0.,0.,0,1,@w", "f 125/4 level=10: .5,0.,1.01,.01".to_owned()),
        ("w 406/5: 5,.025,1,1,0\n t 110 level=10: 0.,0.,0.,1.,0.,0.,0,1,@w", "f 125/2 level=10: .5,0.,1.025,.025".to_owned()),
        ("w 406/5: 5,.1,1,0,2\n t 110 level=10: 0.,0.,0.,1.,0.,0.,0,1,@w", filled("0.,0.,1.,0.,1.,.1,0.,.1")),
        (rounded, "f 125/4 level=10: .5,0.,1.5,.5".to_owned()),
        ("f 125/2 level=10: 0.,0.,.1414214,.1414214,.7853982", filled(".1,0.,0.,.1,-.1,0.,0.,-.1")),
        (
            "f 125/3 level=10: 0.,0.,.24,.12",
            "o 100: 0.,0.,0.,.12,0.,.12,0.\n i 100: 0.,0.,0.,0.,.06,0.,.06\n area 230 level=10: @o,19,0.,0.,0.,0.,0.,1,@i".to_owned(),
        ),
        (
            "l 406/1: 2,10,3\n f 125/1 level=-@l: 0.,0.,.1\n s 308: 0,'dot',1,@f\n i 408: @s,1.,1.,0.,2.",
            "t 406/27: 1,'trace_bot'\n f 125/1 level=10: 1.,1.,.2\n g 125/1: 1.,1.,.2,0.,0.,0,0,1,@t".to_owned(),
        ),
    ];
    pairs.iter().for_each(|(one, other)| compare(board(one), board(other), 0));
    compare(board(pairs[0].0), board(pairs[1].0), 1);
}

#[test]
fn groups_3_7_and_11_padstacks_buried_vias_and_cut_outs() {
    let sandbox = built(
        &board(
            "outer 406/1: 2,10,3
             inner 406/1: 2,7,8
             large 125/1 level=-@outer: 0.,0.,.06
             small 125/1 level=-@inner: 0.,0.,.048
             plated 406/6: 5,.046,.036,1
             hole 116: 0.,0.,0.,0,0,1,@plated
             stack 308: 0,'through',3,@large,@small,@hole
             pad 408: @stack,1.,1.,0.
             buried 406/6 level=-@inner: 5,.02,.01,1
             via 132: 2.,1.,0.,0,2,1,'V1',0,,0,1,0,0,0,0,1,@buried
             net 402/18: 2,0,1,0,1,0,0,2,1,@via,'reset'
             bare 406/6: 5,.125,.125,0
             tool 116: 2.,2.,0.,0,0,1,@bare
             cut 406/27: 1,'physical_outline'
             round 100: 0.,0.,2.,.173205,2.1,.173205,1.9
             neck 106/11: 1,4,0.,.173205,1.9,.8,1.9,.8,2.1,.173205,2.1
             keyhole 102: 2,@round,@neck,0,1,@cut",
        ),
        "fab",
    );
    let files = sandbox.files("out/fab");
    let having = |passage: &str| {
        files
            .iter()
            .filter(|(_, text)| String::from_utf8_lossy(text).contains(passage))
            .map(|(name, _)| name.as_str())
            .collect::<Vec<_>>()
    };
    assert_eq!(having("C,1.524"), ["b-copper-1.gbr", "b-copper-4.gbr"]);
    assert_eq!(having("C,1.2192"), ["b-copper-2.gbr", "b-copper-3.gbr"]);
    assert!(sandbox.read("out/fab/b-PTH.drl").contains("C0.914"));
    assert!(sandbox.read("out/fab/b-NPTH.drl").contains("C3.175"));
    assert!(having("Plated,2,3,Buried").iter().any(|name| name.ends_with(".drl")));
    assert!(sandbox.read("out/fab/b-profile.gbr").contains("X20320000"));
}

const PART: &str = "land 125/2 level=10: 0.,0.,.06,.06
    stack 308: 0,'smd',1,@land
    one 132: .1,0.,0.,@stack,201,1,'1'
    two 132: -.1,0.,0.,@stack,201,1,'2'
    part 320: 1,'Resistor 36',0,2,,0,2,@one,@two
    number 406/9: 4,,,,'2-60001'
    quarter 124: 0.,-1.,0.,0.,1.,0.,0.,0.,0.,0.,1.,0.";

#[test]
fn groups_5_6_and_12_a_part_is_placed_by_its_x_y_and_turned_by_its_matrix() {
    let parts = "no 406/27: 4,'component_placement_yn',1,3,'n'
        r1 420 matrix=@quarter: @part,1.,2.,0.,,,,2,'R1',0,0,0,1,@number
        r2 420: @part,2.,2.,0.,,,,2,'R2',0,0,0,2,@number,@no";
    let sandbox = built(&board(&format!("{PART}\n{parts}")), "assembly");
    assert_eq!(
        row(&sandbox, "out/assembly/placement.csv", ("ref", "R1"), &["x_mm", "y_mm", "rotation_deg"]),
        ["25.4", "50.8", "90"]
    );
    assert_eq!(sandbox.rows("out/assembly/placement.csv").len(), 1);
    assert_eq!(
        row(&sandbox, "out/assembly/bom.csv", ("part_number", "2-60001"), &["quantity", "value"]),
        ["2", "Resistor 36"]
    );
}

#[test]
fn pins_tell_when_a_matrix_acts_after_the_move() {
    let part = "p1 132: -.5,1.1,0.,0,201,1,'1'\n p2 132: -.5,.9,0.,0,201,1,'2'\n r1 420 matrix=@quarter: @part,1.,.5,0.,,,,2,'R1',0,2,@p1,@p2";
    let sandbox = built(&board(&format!("{PART}\n{part}")), "assembly");
    assert_eq!(row(&sandbox, "out/assembly/placement.csv", ("ref", "R1"), &["x_mm", "y_mm"]), ["-12.7", "25.4"]);
}

#[test]
fn groups_6_and_8_a_bottom_part_takes_its_lands_and_nets_along() {
    let part = "side 406/27: 4,'COMPONENT_INSTANCE_SIDE',1,3,'Bottom'
        p1 132: .9,1.,0.,0,201,1,'1',0,,0,1,0,0,@r1
        r1 420: @part,1.,1.,0.,,,,2,'R1',0,2,@p1,0,0,1,@side
        net 402/18: 2,0,1,0,1,0,0,2,1,@p1,'Xcvr_123'";
    let sandbox = built(&board(&format!("{PART}\n{part}")), "fab");
    assert!(!sandbox.read("out/fab/b-copper-1.gbr").contains("D03"));
    let bottom = sandbox.read("out/fab/b-copper-4.gbr");
    let flash =
        bottom.split("Xcvr_123").nth(1).and_then(|rest| rest.lines().find(|line| line.ends_with("D03*"))).unwrap();
    assert!(flash.contains("X22860000"), "{flash}");
}

#[test]
fn group_15_groups_with_offsets_make_a_panel() {
    let panel = "r1 420: @part,1.,1.,0.,,,,2,'R1',0,0
        here 406/27: 6,'panel_offset',2,2,0.,2,0.
        there 406/27: 6,'panel_offset',2,2,5.,2,0.
        first 402/7: 2,@outline,@r1,0,1,@here
        second 402/7: 2,@outline,@r1,0,1,@there";
    let sandbox = built(&board(&format!("{PART}\n{panel}")), "assembly");
    assert_eq!(row(&sandbox, "out/assembly/placement.csv", ("ref", "B2_R1"), &["x_mm"]), ["152.4"]);
}

#[test]
fn other_spellings_give_the_same_board() {
    let text = example("lamp.igs").replace("\r\n", "\n");
    let tape = text.replace('\n', "");
    let delimited = text.replace(',', "/").replace(';', "#").replacen(
        "//4Hlamp/8Hlamp.igs/11Htext editor",
        "1H//1H#/1Hl/5Hl.igs/11Htext editor",
        1,
    );
    let lower =
        text.replace("trace_", "TRACE_").replace("Solder", "sOLDER").replace("Hpin1", "hPIN1").replace("P   ", "p   ");
    [tape, delimited, lower]
        .into_iter()
        .map(String::into_bytes)
        .chain(as_people_save_it(&text))
        .for_each(|other| compare(&text, other, 0));
}

#[test]
fn other_uses_of_iges_are_named() {
    let others = [
        (file("l 110: 0.,0.,0.,1.,1.,1.\n s 122: @l,0.,0.,5."), "mechanical IGES file"),
        (file(PART), "library of parts"),
        (file(&format!("{PART}\n r 420: @part,0.,0.,0.,,,,1,'R1',0,0")), "schematic"),
    ];
    others
        .into_iter()
        .for_each(|(text, message)| drop(Sandbox::with("b.igs", text).run("info b.igs").exits(2).says(message)));
}

#[test]
fn faults_are_refused_with_their_line() {
    let faults = [
        ("i 408: 999,0.,0.,0.", "408,", "no entity begins"),
        ("i 408: 4,0.,0.,0.", "408,", "no entity begins"),
        ("i 408: @outline,0.,0.,0.", "408,", "where type 308 belongs"),
        ("s 308: 0,'s',1,@i\n i 408: @s,0.,0.,0.", "308,", "cycle"),
        ("m 124 matrix=@m: 1.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,0.", "124,", "cycle"),
        (
            "m 124: 2.,0.,0.,0.,0.,2.,0.,0.,0.,0.,2.,0.\n f 125/1 level=10 matrix=@m: 0.,0.,.1",
            "124,",
            "scales or tilts",
        ),
        ("c 102: 4000000000,@outline", "102,", "count"),
        ("f 125/1 level=10: 1.E30,0.,.1", "125,", "beyond"),
        ("f 125/1 level=10: abc,0.,.1", "abc,", "neither a number nor a string"),
        ("s 308: 0,9Hshort,0", "9Hshort", "not 9 characters long"),
        ("s 126 level=10: 1,1", "126,", "does not allow"),
    ];
    for (entities, passage, message) in faults {
        let text = board(entities);
        let place = format!("b.igs:{}:", line_of(&text, passage));
        Sandbox::with("b.igs", text).run("info b.igs").exits(2).says(&place).says(message);
    }
    let text = example("lamp.igs");
    Sandbox::with("b.igs", &text[..text.len() * 3 / 4]).run("info b.igs").exits(2).says("cut short");
    Sandbox::with("b.igs", edited("lamp.igs", "4HINCH", "2HMM  ")).run("info b.igs").exits(2).says("two different");
}

#[test]
fn a_level_of_no_stated_function_is_reported_and_can_be_given_one() {
    let sandbox = Sandbox::with("b.igs", board("f 125/1 level=31: 0.,0.,.1\n g 125/1 level=10: 0.,0.,.1"));
    sandbox.run("info b.igs").exits(0).says("\"level 31\"");
    sandbox.write("fabgen.toml", "[input.layers]\n\"level 31\" = \"mask-top\"\n");
    sandbox.run("build b.igs -o out --only fab --no-check").exits(0);
    assert!(sandbox.read("out/fab/b-mask-top.gbr").contains("C,2.54"));
}

#[test]
fn a_curve_or_an_area_that_names_one_long_piece_again_and_again_stops_at_the_limit() {
    let piece = format!("piece 106/63: 1,5000,0.{}", ",0.,0.,1.,1.".repeat(2_500));
    let again = ",@piece".repeat(5_000);
    for holder in
        [format!("c 102 level=10: 5000{again}"), format!("c 230 level=10: @piece,19,0.,0.,0.,0.,0.,5000{again}")]
    {
        let sandbox = Sandbox::with("b.igs", board(&format!("{holder}\n{piece}")));
        sandbox.run("info b.igs").exits(2).says("beyond the limit of 40000000 vertices");
    }
}
