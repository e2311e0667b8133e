use super::board::{Part, sandbox};
use super::{build, column, flashes};
use crate::harness::Sandbox;

const VARIANTS: &str = "
[variants.lite]
omit = ['R2']
parts.R3 = { value = '4k7', LCSC = 'C23162' }
[variants.full]
fit = ['R1']
";

fn three() -> Sandbox {
    let part = |name: &str, x: f64| Part::chip(name, "1k", (x, 20.0)).with("MPN", "RC-1K");
    sandbox(&[part("R1", 20.0).marked("smd dnp"), part("R2", 30.0), part("R3", 40.0)])
}

/// The references that are placed and those that are bought, and the number of stencil openings.
fn populated(sandbox: &Sandbox) -> (String, String, usize) {
    let names = |file: &str, name: &str| column(&sandbox.rows(file), name).join(",");
    let openings = flashes(&sandbox.read("out/assembly/b-stencil-top.gbr")).len();
    (names("out/assembly/placement.csv", "ref"), names("out/assembly/bom.csv", "refs"), openings)
}

#[test]
fn placement_bom_and_stencil_follow_the_variant_and_the_fab_files_do_not() {
    let sandbox = three();
    build(&sandbox, VARIANTS, "").exits(0);
    let fab = sandbox.files("out/fab");
    for (flags, names, openings) in [("--variant full", "R1,R2,R3", 6), ("--variant LITE", "R3", 2), ("", "R2,R3", 4)] {
        build(&sandbox, VARIANTS, flags).exits(0);
        assert_eq!(populated(&sandbox), (names.to_owned(), names.to_owned(), openings));
        assert!(fab == sandbox.files("out/fab"), "{flags}");
    }
}

#[test]
fn a_part_that_a_variant_fits_is_bought_although_the_design_took_it_off_the_lists() {
    let sandbox =
        sandbox(&[Part::chip("R1", "1k", (20.0, 20.0)).marked("smd dnp exclude_from_bom exclude_from_pos_files")]);
    build(&sandbox, VARIANTS, "--variant full").exits(0);
    assert_eq!(populated(&sandbox), ("R1".to_owned(), "R1".to_owned(), 2));
}

#[test]
fn a_replaced_part_loses_the_old_parts_numbers() {
    let sandbox = three();
    build(&sandbox, VARIANTS, "--variant lite").exits(0);
    let line = &sandbox.rows("out/assembly/bom.csv")[0];
    assert_eq!([&line["value"], &line["mpn"], &line["lcsc"]], ["4k7", "", "C23162"]);
}

#[test]
fn formats_with_a_flag_keep_unfitted_parts_and_flag_them() {
    let sandbox = three();
    build(&sandbox, "", "--machine pcbway --machine openpnp --machine jlcpcb --machine macrofab").exits(0);
    assert_eq!(column(&sandbox.rows("out/assembly/pcbway/PCBWay_bom.csv"), "DNP"), ["", "Yes"]);
    assert_eq!(sandbox.read("out/assembly/openpnp/b.board.xml").matches("enabled=\"false\"").count(), 1);
    assert!(sandbox.read("out/assembly/macrofab/b.XYRS").lines().nth(1).unwrap().ends_with("\t0\tRC-1K"));
    assert_eq!(column(&sandbox.rows("out/assembly/jlcpcb/b-cpl.csv"), "Designator"), ["R2", "R3"]);
    assert!(!sandbox.read("out/assembly/b-components-top.gbr").contains("R1"));
}

#[test]
fn an_unknown_variant_or_reference_says_what_would_work() {
    let sandbox = three();
    build(&sandbox, VARIANTS, "--variant light").exits(2).says("the variants are: full, lite");
    build(&sandbox, "", "--variant light").exits(2).says("[variants.light]");
    build(&sandbox, "[variants.a]\nomit = ['R22']", "--variant a").exits(2).says("did you mean \"R2\"");
}

#[test]
fn a_mistyped_field_does_not_buy_the_old_part() {
    let sandbox = three();
    let run = |fields: &str| build(&sandbox, &format!("[variants.a]\nparts.R2 = {{ {fields} }}"), "--variant a");
    run("valu = '4k7'").exits(2).says("parts.R2: \"valu\" is no field").says("did you mean \"value\"?");
    run("value = '4k7', LSCC = 'C1'").exits(2).says("did you mean \"lcsc\"?");
    run("Wert = '4k7'").exits(2).says("give one of value, mpn");
    run("value = '4k7', Tolerance = '1%'").exits(0).says("only your own templates can show it");
    assert!(!run("Value = '4k7', 'LCSC Part #' = 'C1', Mfr = 'Y'").exits(0).stderr.contains("unused-setting"));
}

#[test]
fn a_part_by_its_name_overrules_a_pattern() {
    let sandbox = three();
    let settings = "[variants.'grün'.parts]\nR2 = { value = '2k' }\n'R?' = { value = '9k' }";
    build(&sandbox, settings, "--variant GRU\u{308}N").exits(0);
    assert_eq!(column(&sandbox.rows("out/assembly/placement.csv"), "value"), ["2k", "9k"]);
}

#[test]
fn all_variants_are_made_in_one_run_beside_one_set_of_fab_files() {
    let sandbox = three();
    build(&sandbox, VARIANTS, "--machine jlcpcb --all-variants")
        .exits(0)
        .says("lite: 1 placement ")
        .says("see assembly/variants/full/jlcpcb/unnumbered.csv");
    sandbox.run("status out").exits(0);
    assert_eq!(populated(&sandbox).0, "R2,R3");
    let placed = |name: &str| column(&sandbox.rows(&format!("out/assembly/variants/{name}/placement.csv")), "ref");
    assert_eq!([placed("full").join(","), placed("lite").join(",")], ["R1,R2,R3", "R3"]);
    let (fab, lite) = (sandbox.files("out/fab"), sandbox.files("out/assembly/variants/lite"));
    build(&sandbox, VARIANTS, "--machine jlcpcb --variant lite").exits(0);
    assert!(fab == sandbox.files("out/fab") && lite == sandbox.files("out/assembly"));
    build(&sandbox, "", "--all-variants").exits(2).says("there is none");
}

#[test]
fn a_fault_of_one_variant_rejects_the_run_and_names_it() {
    let chip = |name: &str| Part::chip(name, "1k", (20.0, 20.0));
    let sandbox = sandbox(&[chip("R1").marked("smd dnp"), chip("R2")]);
    let settings = |omitted: &str| format!("[variants.full]\nfit = ['R1']\nomit = [{omitted}]");
    let run = |omitted| {
        sandbox.write("fabgen.toml", settings(omitted));
        sandbox.run("build b.kicad_pcb --only assembly --all-variants")
    };
    run("'R2'").exits(0);
    run("").exits(1).says("variant full: ");
}
