use super::*;
use crate::geometry::{INCH, MIL, MM};

fn list(name: &str, text: &str) -> Result<Option<List>> {
    read(&File { path: name.into(), bytes: text.as_bytes().into() }, false)
}

#[test]
fn every_layout_gives_the_same_part() {
    let layouts = [
        ("a.csv", None, "Ref,Val,Package,PosX,PosY,Rot,Side\n\"U2\",\"1k\",\"SO8\",20.5,-10,30,bottom\n"),
        ("a.csv", Some(INCH), "RefDes;Pattern;X (in);Y (in);Side;Rotate\nU2;SO8;20,5;-10;Bottom;30\n"),
        ("a.csv", Some(MM), "Designator\tFootprint\tMid X\tMid Y\tLayer\tRotation\nU2\tSO8\t20.5mm\t-10mm\tB\t30\n"),
        (
            "a.pos",
            Some(MM),
            "## Unit = mm, Angle = deg.\n# Ref     Val   Package     PosX       PosY       Rot  Side\n\
             U2        1k    SO8      20.5000   -10.0000   30.0000  bottom\n## End\n",
        ),
        (
            "a.txt",
            Some(MIL),
            "Units used: mil\n\nDesignator Comment Layer       Footprint Center-X(mil) Center-Y(mil) Rotation Description\n\
             U2         \"\"      BottomLayer SO8       20.500        -10.000       30       \"0.1\" pitch, grey\"\n",
        ),
        (
            "a.txt",
            Some(MIL),
            "REF DES  VALUE       FOOTPRINT  XCOORD     YCOORD     ROTATION BOARDSIDE\n-------\n\
             U2       Op amp ..   SO8         20.50 m   -10.00 m   30       BOTTOM\n",
        ),
        ("a.txt", Some(MIL), "UUNITS = MILS\nU2   20.500   -10.000   30  m  SO8\n"),
        (
            "a.txt",
            Some(MIL),
            "VERSION = 2.0\nUUNITS = MILS\n# refdes ! symbol_x ! symbol_y ! rotation ! mirror ! symbol_name\n#---\n\
             U2 ! 20.5 ! -10 ! 30 ! m ! SO8\n",
        ),
        ("pnp.csv", None, "Bauteil,X,Y,Rotation,Layer,Footprint\nU2,20.5,-10,30,bottom,SO8\n"),
        ("a.mnb", None, "U2 20.50 -10.00 30 100 SO8\n"),
        ("PnP_a_back.txt", None, "U2\t20.50\t-10.00\t30.00\t\tSO8\n"),
        (
            "a.xy",
            Some(MM),
            "# RefDes, Description, Value, X, Y, rotation, top/bottom\n# X,Y in mm.\nU2,\"SO8\",\"1k\",20.5,-10,30,bottom\n",
        ),
        (
            "a.txt",
            Some(MM),
            "*Coordinates in mm\n*No;Value;Package;X;Y;Rotation;Side;Name\n1;;SO8;20.5;-10;30;Bottom;U2\n",
        ),
        (
            "a.gbr",
            Some(MM),
            "%TF.FileFunction,Component,L2,Bot*%%FSLAX33Y33*%%MOMM*%%TA.AperFunction,ComponentMain*%%ADD10C,0.3*%%TD*%\n\
             %TO.C,U2*%%TO.CRot,30*%%TO.CFtp,SO8*%D10*X20500Y-10000D03*%TD*%M02*",
        ),
    ];
    for (name, unit, text) in layouts {
        let list = list(name, text).unwrap().unwrap_or_else(|| panic!("{text}"));
        let [row] = &list.rows[..] else { panic!("{text}") };
        assert_eq!((&*row.reference, &*row.package, list.unit), ("U2", "SO8", unit), "{text}");
        assert_eq!(row.at, Point::new(20_500_000, -10_000_000), "{text}");
        assert_eq!((row.angle, row.side), (Some(Angle::from_degrees(30.0)), Some(Side::Bottom)), "{text}");
    }
}

#[test]
fn other_tables_are_no_placement_lists() {
    for text in [
        "Designator,Value,Quantity\nR1,1k,1\n",
        "probe,net,x_mm,y_mm,side\nP1,GND,1,2,top\n",
        "D10 7.874 7.874 0.000 LINE\nD11 10.000 10.000 0.000 FLASH\n",
        "Please make 10 boards of 1.6 mm.\n",
    ] {
        assert!(list("a.txt", text).unwrap().is_none(), "{text}");
    }
}

#[test]
fn a_damaged_list_is_refused_with_its_line() {
    let header = "Designator,Mid X,Mid Y,Rotation,Layer\n";
    for (text, message) in [
        (format!("{header}R1,1,2,0,top\nR2,1,?,0,top\n"), "pnp.csv:3: \"?\" is not a coordinate"),
        (format!("{header}R1,1,2,0,inner\n"), "pnp.csv:2: \"inner\" is not a side"),
        (format!("{header}R1,1,2"), "pnp.csv:2: the row lacks a side"),
        (format!("{header}R1,1,5,2,5,0,top\n"), "pnp.csv:2: this row has more cells"),
        (format!("R0,1,2,0,top\n{header}"), "pnp.csv:1: this row stands above the header"),
        (format!("{header}R1,784,\"1,422\",0,top\nR2,881,174,0,top\n"), "pnp.csv:2: \"1,422\" could be thousands"),
        ("R1 1 2 0 0603\nR2 3 4 0 0603\nC1 5 x 0 0603\n".to_owned(), "pnp.csv:3: \"x\" is not a coordinate"),
        ("Bauteil,Rechts,Hoch\nR1,1,2\nR2,3,4\n".to_owned(), "pnp.csv:1: this seems to be a placement list"),
        (format!("{header},1,2,0,top\n,3,4,0,top\n"), "pnp.csv:1: the list has places and angles, but no"),
        (
            "Package,X,Y,Rotation\nR0603,1,2,0\nSO8,3,4,0\n".to_owned(),
            "pnp.csv:1: the list has places and angles, but no",
        ),
        (
            "Nr,Bauteil,X,Y,Rotation\n1,R1,1,2,0\n2,R2,3,4,0\n".to_owned(),
            "pnp.csv:1: the list has places and angles, but no",
        ),
        (format!("{header}{}", "R1,1,2,0,top\n".repeat(MAX_ROWS + 1)), "pnp.csv:200002: the list has more than"),
    ] {
        let error = list("pnp.csv", &text).err().unwrap_or_else(|| panic!("{message}")).to_string();
        assert!(error.starts_with(message), "{error}");
    }
}
