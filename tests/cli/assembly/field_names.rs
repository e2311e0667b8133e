//! Fields whose usual meaning is not the one that the designer has in mind.

use super::board::{Part, sandbox};
use super::{build, column};
use crate::harness::Sandbox;

/// R1, R2 and so on, each with a value of its own and these fields.
fn board(parts: &[&[(&str, &str)]]) -> Sandbox {
    let chip = |(fields, number): (&&[(&str, &str)], u8)| {
        let part = Part::chip(&format!("R{number}"), &format!("{number}k"), (10.0 * f64::from(number + 1), 30.0));
        fields.iter().fold(part, |part, (name, text)| part.with(name, text))
    };
    sandbox(&parts.iter().zip(1..).map(chip).collect::<Vec<_>>())
}

/// The maker's number and LCSC's, for each part.
fn numbers(sandbox: &Sandbox, fields: &str, flags: &str) -> Vec<String> {
    build(sandbox, &format!("[assembly.fields]\n{fields}"), &format!("--machine jlcpcb {flags}")).exits(0);
    let makers = column(&sandbox.rows("out/assembly/bom.csv"), "mpn");
    let lcscs = column(&sandbox.rows("out/assembly/jlcpcb/b-bom.csv"), "LCSC Part #");
    makers.iter().zip(lcscs).map(|(mpn, lcsc)| format!("{mpn}/{lcsc}")).collect()
}

#[test]
fn a_field_with_a_usual_name_can_be_given_another_meaning() {
    let sandbox = board(&[
        &[("MPN", "C1525")],
        &[("MPN", "C1526"), ("Mfr. No", "RC-2")],
        &[("Mfr. No", "C1815")],
        &[("MPN", "RC-4"), ("Description", "RC-4D")],
    ]);
    assert_eq!(numbers(&sandbox, "MPN = 'lcsc'", ""), ["/C1525", "RC-2/C1526", "C1815/", "RC-4/"]);
    assert_eq!(numbers(&sandbox, "MPN = 'ignore'", ""), ["/", "RC-2/", "C1815/", "/"]);
    assert_eq!(numbers(&sandbox, "Description = 'mpn'", "")[3], "RC-4D/");
    assert_eq!(numbers(&sandbox, "Value = 'mpn'", "")[0], "1k/");
    assert_eq!(sandbox.rows("out/assembly/bom.csv")[0]["value"], "1k");
}

#[test]
fn a_boms_column_with_a_usual_heading_can_be_given_another_meaning() {
    let sandbox = board(&[&[]]);
    sandbox.write("parts.csv", "Designator,Comment,MPN\nR1,RC-1,C1525\n");
    assert_eq!(numbers(&sandbox, "MPN = 'lcsc'\nComment = 'mpn'", "--bom parts.csv"), ["RC-1/C1525"]);
}

#[test]
fn a_design_that_plainly_keeps_lcscs_numbers_in_mpn_needs_no_setting() {
    let toolkit = board(&[&[("MPN", "C25804")], &[("MPN", "C1525")], &[("MPN", "RC-3")]]);
    assert_eq!(numbers(&toolkit, "", ""), ["/C25804", "/C1525", "RC-3/"]);
    assert_eq!(numbers(&toolkit, "MPN = 'mpn'", ""), ["C25804/", "C1525/", "RC-3/"]);
    assert_eq!(numbers(&board(&[&[("MPN", "C1815")]]), "", ""), ["C1815/"]);
    assert_eq!(numbers(&board(&[&[("MPN", "C10684")], &[("MPN", "RC-2")]]), "", ""), ["C10684/", "RC-2/"]);
}
