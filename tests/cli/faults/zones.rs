//! A plane that goes missing. The other faults of pours and spokes are in [`crate::pour`].

use super::{FAB, build};
use crate::pour::{Plane, WHOLE, anchor, sandbox, zone};

#[test]
fn a_zone_that_fills_on_one_of_its_two_layers_is_named_with_the_other() {
    let keepout = zone(0, WHOLE, r#"(layer "B.Cu") (keepout (copperpour not_allowed))"#);
    let sandbox = sandbox(&[zone(1, WHOLE, r#"(name "earth") (layers "F&B.Cu")"#), anchor(), keepout]);
    let said = build(&sandbox, &format!("{FAB} --pour fresh")).stderr;
    let warnings: Vec<&str> = said.lines().filter(|line| line.contains("empty")).collect();
    assert!(warnings.len() == 1 && ["\"earth\"", "B.Cu"].iter().all(|word| warnings[0].contains(word)), "{said}");
    assert_eq!([1, 2].map(|layer| Plane::read(&sandbox, layer, "GND").covers(10.0, 10.0)), [true, false]);
}
