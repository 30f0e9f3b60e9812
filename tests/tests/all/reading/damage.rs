//! Files that are cut short, joined, broken or wrapped.

use ifc_express::{AnyVersion, Model, ReadOptions};
use ifc_express_tests::file;
use proptest::{
    collection::vec,
    prelude::*,
    sample::{Index, select},
};

use crate::{data, ifc4, messages, text};

const MATERIAL: &str = "#1=IFCMATERIAL('a',$,$);";

fn parse(text: &str) -> Model<AnyVersion> {
    Model::read(text.as_bytes()).unwrap()
}

#[test]
fn a_file_that_is_cut_anywhere_has_gaps() {
    let whole = file("IFC4", "#1=IFCMATERIAL('a',$,$); /* b */\n#2=IFCMATE\nRIALLIST((#1));");
    for end in "ISO-10303-21".len()..whole.trim_end().len() {
        let model = parse(&whole[..end]);
        let told = messages(&model).iter().filter(|message| message.ends_with("cut short")).count();
        assert_eq!((model.has_gaps(), told), (true, 1), "{}", &whole[..end]);
    }
    assert!(!parse(&whole).has_gaps());
}

#[test]
fn only_what_is_left_out_is_a_gap() {
    let cases = [
        ("#1=IFCMATERIAL('a',$,$;", true),
        ("IFCMATERIAL('a',$,$);", true),
        ("ENDSEC;ANCHOR;ENDSEC;DATA;", true),
        (r"#1=IFCMATERIAL('\X2\D83D\X0\',$,$);", true),
        (r"#1=IFCMATERIAL('\X2\00G','\PC\\S\%',$);", true),
        ("#1=IFCMATERIAL('a',$,$)\n#2=IFCMATERIAL('a',$,$);;", false),
        ("#1=IFCDIRECTION((-1.#IND,0.));#1=IFCNOTHING(#9);", false),
    ];
    for (written, has_gaps) in cases {
        assert_eq!(ifc4(written).has_gaps(), has_gaps, "{written}");
    }
}

#[test]
fn two_files_that_are_joined_are_told_once() {
    let model = parse(&(file("IFC4", MATERIAL) + &file("IFC4", "#2=IFCMATERIAL('b',$,$);")));
    assert_eq!((model.has_gaps(), model.len()), (true, 2));
    assert_eq!(
        messages(&model),
        ["another file begins here, whose instances are mixed with those before"]
    );
}

#[test]
fn a_broken_statement_is_laid_on_no_sound_instance() {
    for (broken, number) in [("#1,020=A();", None), ("#1=A(;", None), ("#2=A(;", Some(2))] {
        let findings = ifc4(&format!("{MATERIAL}\n{broken}")).read_findings();
        let blamed: Vec<_> =
            findings.into_iter().map(|one| (one.line, one.number, one.entity)).collect();
        assert_eq!(blamed, [(Some(9), number, None)], "{broken}");
    }
}

#[test]
fn a_broken_statement_stays_within_its_comment() {
    let again = parse(&text(&ifc4(&format!("#2=A(*\n/ */;\n{MATERIAL}"))));
    assert_eq!((data(&again), again.read_findings()), (MATERIAL.to_owned(), vec![]));
}

#[test]
fn each_of_many_broken_statements_costs_only_itself() {
    for broken in ["#@=A(/\n*\n", "#@=A('a'b\n"] {
        let all: String =
            (2..5_000).map(|number| broken.replace('@', &number.to_string())).collect();
        let model = ifc4(&(all + MATERIAL));
        assert_eq!((model.len(), model.read_findings().len()), (1, 4_998), "{broken}");
    }
}

#[test]
fn a_banner_is_one_comment() {
    let banner = "/*****\n/* text\n*****/\n";
    let model = parse(&(banner.to_owned() + &file("IFC4", &format!("{banner}{MATERIAL}"))));
    assert_eq!((model.len(), model.read_findings()), (1, vec![]));
}

#[test]
fn a_wrapped_statement_keeps_its_lines_and_its_own_fault() {
    let model = ifc4(
        "#1=IFCMAT\nERIAL('a',$,$);#\n2=IFCDIREC\nTION((1.\n5,1e3));#3=IFCMA\nTERIAL('a',$,$;#\n4=A();",
    );
    let lines: Vec<_> =
        model.instances().map(|instance| (instance.number(), instance.line())).collect();
    assert_eq!(lines, [(1, Some(8)), (2, Some(9)), (4, Some(13))]);
    let findings = model.read_findings();
    let places: Vec<_> = findings.iter().map(|finding| (finding.line, finding.column)).collect();
    assert_eq!(places, [(Some(12), Some(3)), (Some(13), Some(15))]);
    assert_eq!(findings[1].message, "expected `,` or `)`, found `;`");
}

#[test]
fn a_truth_value_that_is_spelt_out_is_shown_as_it_must_be_written() {
    let model = ifc4("#1=IFCPROPERTYSINGLEVALUE('a',$,IFCBOOLEAN(.TRUE.),$);");
    assert!(messages(&model)[0].ends_with("a file has `.T.` for that, not `.TRUE.`"));
}

#[test]
fn the_root_of_ifc4_counts_for_more_than_a_withdrawn_namespace() {
    let namespace = r#"xmlns="http://www.iai-tech.org/ifcXML/IFC2x2/FINAL""#;
    let model = parse(&format!(r#"<ifcXML {namespace}><IfcMaterial Name="a"/></ifcXML>"#));
    assert_eq!(
        messages(&model),
        [
            "the namespace is of IFC2X2, which has no root element `ifcXML`, so the file is read as IFC4"
        ]
    );
    assert!(Model::<AnyVersion>::read(format!("<iso_10303_28 {namespace}/>").as_bytes()).is_err());
}

/// Every kind of token, and the deviations that are read.
const STATEMENTS: [&str; 12] = [
    r"#@=IFCMATERIAL('it''s \\ \X2\00E400F6\X0\\X\E4\PB\\S\#','#1=A(); DATA;',$);",
    r"#@=IFCMATERIAL('\S\'','\S\''7','Tür 😀\N\');",
    "#@ = IFCDIRECTION((-1.25E-05, +12345678901234567890., 0.));",
    "#@=ifcdirection((1,.5,1.3E+14.,2e3));",
    "#@=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);",
    "#@=IFCPROPERTYSINGLEVALUE('a',$,IFCBOOLEAN(.T.),$);",
    "#@=IFCMATERIALLIST((#1000,/* ); ' */#1001));",
    "#@=(IFCNAMEDUNIT(*,.LENGTHUNIT.)IFCSIUNIT($,.METRE.));",
    "#@=IFCLIGHTDISTRIBUTIONDATA(0.,(0.),(0.));",
    "#@=!OWN(\"0FF\",-12,\\N\\());",
    "/* #3=A(); it's **/",
    "ENDSEC;DATA;",
];

/// All that is read, but for its places.
fn outcome(bytes: &[u8], options: &ReadOptions) -> (String, Vec<String>) {
    let model = Model::<AnyVersion>::read_with(bytes, options).unwrap();
    let mut messages: Vec<String> =
        model.read_findings().into_iter().map(|one| one.message).collect();
    messages.sort();
    (text(&model), messages)
}

#[test]
fn the_width_of_the_lines_changes_nothing() {
    let house = include_str!("../../../samples/house.ifc").replace(['\r', '\n'], "");
    let whole = outcome(house.as_bytes(), &ReadOptions::new());
    for width in (1..=20).chain([72, 80, 256]) {
        let wrapped = house.as_bytes().chunks(width).collect::<Vec<_>>().join(&b"\r\n"[..]);
        assert_eq!(outcome(&wrapped, &ReadOptions::new()), whole, "{width}");
    }
}

proptest! {
    #![proptest_config(crate::round_trips::seeded(500))]

    #[test]
    fn wrapping_the_lines_anywhere_changes_nothing(
        statements in vec(select(&STATEMENTS[..]), 0..12),
        cuts in vec((any::<Index>(), select(&["\n", "\r\n", "\r", "\n\n"][..])), 1..120),
        chunk_size in prop_oneof![1..200_usize, Just(1 << 16)],
        threads in 1..3_usize,
    ) {
        let numbered = |(statement, number): (&&str, u32)| statement.replace('@', &number.to_string());
        let whole = file("IFC4", &statements.iter().zip(1000..).map(numbered).collect::<String>());
        let mut wrapped = whole.clone().into_bytes();
        for (place, line_end) in cuts {
            let at = place.index(wrapped.len());
            wrapped.splice(at..at, line_end.bytes());
        }
        prop_assert_eq!(
            outcome(&wrapped, &ReadOptions::new().chunk_size(chunk_size).threads(threads)),
            outcome(whole.as_bytes(), &ReadOptions::new()),
            "{}", String::from_utf8_lossy(&wrapped)
        );
    }
}
