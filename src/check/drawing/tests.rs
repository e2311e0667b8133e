use super::*;
use crate::geometry::{Angle, MM, Shape, Transform};

/// A turned pad at (5, 5), a track along y = 1, and a square of 4 mm with a round hole of 2 mm at (12, 2).
fn design() -> Vec<Figure> {
    let at = |x: Nm, y: Nm| Point::new(x * MM, y * MM);
    let square = Path::polygon(Bounds::at(at(12, 2)).grown(2 * MM).corners().into());
    vec![
        Figure::flash(Shape::rectangle(2 * MM, MM), Transform::new(at(5, 5), Angle::from_degrees(90.0), false)),
        Figure::Stroke { path: Path::line(at(1, 1), at(8, 1)), width: 200 * UM },
        Figure::Fill(Region::new(square, vec![Path::circle(at(12, 2), MM)])),
    ]
}

const PAD: &str = "D10*X5000Y5000D03*";
const TRACK: &str = "D11*X8000Y1000D02*X3000D01*X1000D01*";
const HOLE: &str = "X11000D01*G02*X11000I1000D01*G01*X10000D01*";

fn gerber(function: &str, body: &str) -> File<'static> {
    let head = format!("%TF.FileFunction,{function}*%%FSLAX33Y33*%%MOMM*%%ADD10R,1X2*%%ADD11C,0.2*%G75*G01*");
    File { path: "fab/b.gbr".into(), bytes: format!("{head}{body}M02*").into_bytes().into() }
}

fn sound() -> String {
    format!("{PAD}{TRACK}G36*X10000Y0D02*X14000D01*Y4000D01*X10000D01*Y2000D01*{HOLE}Y0D01*G37*")
}

#[test]
fn the_same_picture_in_other_objects_is_no_difference() {
    let pad_as_region = "G36*X4500Y4000D02*X5500D01*Y6000D01*X4500D01*Y4000D01*G37*";
    for body in [sound(), sound().replace(PAD, pad_as_region), sound() + PAD + TRACK] {
        assert_eq!(compare_plot(&gerber("Paste,Top", &body), &design()).unwrap(), None, "{body}");
    }
}

#[test]
fn each_wrong_object_is_found_where_it_is() {
    let (pad, track, hole) = ([4.4, 3.9, 5.6, 6.1], [0.8, 0.8, 8.2, 1.2], [10.9, 0.9, 13.1, 3.1]);
    for (right, wrong, [left, bottom, right_end, top]) in [
        (PAD, "", pad),
        (PAD, "D10*X5020Y5000D03*", pad),
        (PAD, "%ADD12R,1.03X2*%D12*X5000Y5000D03*", pad),
        (PAD, "%ADD12O,1X2*%D12*X5000Y5000D03*", pad),
        (PAD, "%ADD12R,1X2X0.3*%D12*X5000Y5000D03*", pad),
        (PAD, "D10*X5000Y5000D03*X20000D03*", [19.4, 3.9, 20.6, 6.1]),
        (TRACK, "", track),
        ("D11*X8000", "D11*X7950", track),
        ("D11*X8000", "%ADD12C,0.17*%D12*X8000", track),
        (HOLE, "", hole),
        ("I1000", "I900", hole),
        ("X14000", "X14020", [10.0, -0.1, 14.1, 4.1]),
    ] {
        let found = compare_plot(&gerber("Paste,Top", &sound().replace(right, wrong)), &design()).unwrap();
        let at = found.unwrap_or_else(|| panic!("{right} as {wrong}")).place.unwrap();
        let (x, y) = (at.x as f64 / 1e6, at.y as f64 / 1e6);
        assert!((left..=right_end).contains(&x) && (bottom..=top).contains(&y), "{wrong}: {at}");
    }
}

#[test]
fn a_lost_half_of_a_circle_is_found() {
    let mut path = Path::new(Point::new(MM, 0));
    path.arc_to(path.start(), Point::ORIGIN, false);
    let circle = [Figure::Stroke { path, width: 200 * UM }];
    let found = |body: &str| compare_plot(&gerber("Legend,Top", body), &circle).unwrap().is_some();
    let half = "D11*X1000Y0D02*G03*X-1000I-1000D01*";
    assert!(found(half) && !found(&format!("{half}X1000I1000D01*")));
}

#[test]
fn every_kind_of_layer_is_compared() {
    for (function, name) in [
        ("Copper,L2,Inr", "copper-2"),
        ("Soldermask,Top", "mask-top"),
        ("Paste,Bot", "paste-bottom"),
        ("Legend,Top", "legend-top"),
        ("Profile,NP", "profile"),
        ("Vcut", ""),
    ] {
        let design = |layer: Layer<'_>| {
            let asked = match layer {
                Layer::Plot(function) => function.to_string(),
                Layer::Outline => "profile".to_owned(),
                Layer::Processes => String::new(),
            };
            design().into_iter().filter(|_| asked == name).map(Cow::Owned).collect()
        };
        let found = |function: &str, body: &str| -> Vec<String> {
            let findings = layers(&FileSet::as_written(&[gerber(function, body)]).unwrap(), &design);
            findings.into_iter().map(|finding| finding.layer.unwrap_or_default()).collect()
        };
        assert!(found(function, &sound()).is_empty(), "{name}");
        assert_eq!(found(function, &sound().replace(TRACK, "")), [name]);
        assert!(found("Copper,L3,Inr", &sound()).contains(&"copper-3".to_owned()), "{name}");
    }
}
