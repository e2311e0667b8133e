use super::writer::{BOTTOM, PcbDoc, Record, TOP, corners, lead, rectangle, text, track, via};
use super::{refusal, try_files, two_layers};

fn line() -> Record {
    track(TOP, (1.0, 1.0), (9.0, 1.0), 0.2)
}

#[test]
fn a_damaged_record_is_named_with_its_table() {
    let mut cut = two_layers().track(line()).track(line());
    cut.0.get_mut("Tracks6").unwrap().1.truncate(80);
    assert!(refusal(&cut).contains("table Tracks6, record 2: it is cut short"));
    cut.0.get_mut("Tracks6").unwrap().1.truncate(54);
    assert!(refusal(&cut).contains("table Tracks6, record 2: it is missing, of 2 records"));
    assert!(refusal(&two_layers().track(line().net(2))).contains("record 1: it belongs to net 3, and there are 2"));
    assert!(refusal(&two_layers().record("Tracks6", 9, line())).contains("it is of type 9, not 4"));
    assert!(refusal(&two_layers().pad("1", lead((1.0, 1.0)).angle(52, f64::NAN))).contains("table Pads6, record 1"));
    assert!(
        refusal(&two_layers().with("Components6", "|X=far")).contains("table Components6, record 1: X is no length")
    );
    assert!(refusal(&PcbDoc::new(&[TOP, 2, TOP], "")).contains("the layer stack leads to layer 1"));
}

#[test]
fn a_cut_file_and_an_old_one_are_refused_with_what_to_do() {
    let bytes = two_layers().bytes();
    let error = try_files(&[("b.PcbDoc", &bytes[..1000])], "").err().unwrap();
    assert!(error.to_string().contains("cut short or damaged") && error.has_help());
    assert!(refusal(&PcbDoc::default().with("Board", "|A=B")).contains("older than Altium Designer 6"));
}

#[test]
fn no_byte_of_a_table_makes_the_reader_panic() {
    let square = rectangle(1.0, 1.0, 9.0, 9.0);
    let board = PcbDoc::new(&[TOP, 39, 2, BOTTOM], "|PLANE1NETNAME=GND")
        .with("Polygons6", &format!("|LAYER=MID1|NET=0{}", corners(&square[..3])))
        .outlined("Regions6", Record::on(2, 18).polygon(0), "", &[&square])
        .pad("1", lead((5.0, 5.0)).net(0))
        .via(via((7.0, 7.0), [TOP, BOTTOM]))
        .text(text(TOP, (20.0, 20.0)), "A");
    let mut refused = 0;
    for table in ["Regions6", "Pads6", "Vias6", "Texts6"] {
        for at in 0..board.0[table].1.len() {
            let mut damaged = board.clone();
            damaged.0.get_mut(table).unwrap().1[at] ^= 0x7F;
            let sources = crate::source::Sources::holding("b.PcbDoc".as_ref(), &damaged.bytes());
            let read = super::read_design("b.PcbDoc".as_ref(), &Default::default(), &sources, &mut Default::default());
            refused += usize::from(read.is_err());
        }
    }
    assert!(refused > 20, "{refused}");
}

#[test]
fn a_table_without_its_data_is_named() {
    let mut file = cfb::CompoundFile::open(std::io::Cursor::new(two_layers().track(line()).bytes())).unwrap();
    for stream in ["Tracks6/Data", "Tracks6/Header"] {
        file.remove_stream(stream).unwrap();
    }
    let error = try_files(&[("b.PcbDoc", &file.into_inner().into_inner())], "").err().unwrap();
    assert!(error.to_string().contains("table Tracks6 is damaged: its data is missing"));
}

#[test]
fn a_project_that_ends_within_a_variant_is_refused() {
    let whole = "[Document1]\nDocumentPath=b.PcbDoc\n[ProjectVariant1]\nDescription=A\nVariationCount=2\n\
        Variation1=Designator=R1|Kind=1\nVariation2=Designator=R2|Kind=1\n\
        ParamVariationCount=1\nParamVariation1=ParameterName=Comment|VariantValue=1k\nParamDesignator1=R3\n";
    let read = |text: &str| try_files(&[("p.PrjPcb", text.as_bytes()), ("b.PcbDoc", &two_layers().bytes())], "");
    assert!(read(whole).is_ok());
    for end in ["VariationCount", "Variation2", "R2|", "ParamVariation1", "ParamDesignator1"] {
        let error = read(&whole[..whole.find(end).unwrap()]).err().expect(end);
        assert!(error.to_string().contains("lacks some of its variations"), "{end}");
    }
}

#[test]
fn the_boards_of_altiums_other_tools_are_refused_by_name() {
    for (name, tool) in [("b.CSPcbDoc", "CircuitStudio"), ("b.CMPcbDoc", "CircuitMaker")] {
        let error = try_files(&[(name, &PcbDoc::default().bytes())], "").err().unwrap();
        assert!(error.to_string().contains(tool) && error.has_help());
    }
}
