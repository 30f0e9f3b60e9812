//! What real tools write, and what is no model at all.

mod archives;
mod damage;
mod encodings;

use ifc_express::{
    AnyVersion, Error, Format, Limit, Model, NoSchema, ReadOptions, Severity, ifc4::Ifc4,
};
use ifc_express_tests::file;

use crate::{codes, data, ifc4, messages, read};

fn from_bytes(bytes: &[u8]) -> Result<Model<AnyVersion>, Error> {
    Model::read(bytes)
}

/// Each of the reader's findings as severity, line and column.
fn places(model: &Model<AnyVersion>) -> Vec<String> {
    let findings = model.read_findings();
    findings
        .iter()
        .map(|finding| {
            format!(
                "{} {}:{}",
                finding.severity,
                finding.line.unwrap(),
                finding.column.unwrap_or(0)
            )
        })
        .collect()
}

#[test]
fn strings_are_decoded() {
    let (clean, warning, error) = (None, Some(Severity::Warning), Some(Severity::Error));
    let cases: [(&[u8], &str, Option<Severity>); 19] = [
        (br"it''s a\\b", r"it's a\b", clean),
        (br"\S\D\S\D \S\'7", "ÄÄ §7", clean),
        (br"\PB\\S\#", "Ł", clean),
        (br"\X\E4\X2\00FC20AC\X0\\X4\0001F600\X0\", "äü€😀", clean),
        (br"\X2\00E4\X0\S\X2\00F6\X0\", "äSö", clean),
        (b"a\r\nb\\X2\\00\nE4\\X\n0\\", "abä", clean),
        (b"/* ; #1= */", "/* ; #1= */", clean),
        (br"\X2\D83DDE00\X0\", "😀", warning),
        (br"\X2\00e4\X0\", "ä", warning),
        (br"a\X2\\X0\b", "ab", warning),
        (br"C:\temp\", r"C:\temp\", warning),
        ("Béton".as_bytes(), "Béton", warning),
        (b"A\xE7o \x80", "Aço €", warning),
        (b"a\tb", "a\tb", warning),
        (br"\X2\D83D\X0\", "\u{FFFD}", error),
        (br"\X4\00110000\X0\", "\u{FFFD}", error),
        (br"\X2\00G\X0\", r"\X2\00G\X0\", error),
        (br"\X2\00E4", r"\X2\00E4", error),
        (b"", "", clean),
    ];
    for (written, wanted, severity) in cases {
        let whole = file("IFC4", "#1=IFCMATERIAL('@',$,$);");
        let (before, after) = whole.split_once('@').unwrap();
        let model = from_bytes(&[before.as_bytes(), written, after.as_bytes()].concat()).unwrap();
        assert_eq!(model.by_number(1).unwrap().get("Name").unwrap().as_str(), Some(wanted));
        assert_eq!(
            model.read_findings().iter().map(|finding| finding.severity).max(),
            severity,
            "{wanted}"
        );
    }
}

#[test]
fn the_code_page_ends_with_its_string() {
    assert_eq!(
        data(&ifc4(r"#1=IFCMATERIAL('\PB\\S\#','\S\#',$);")),
        r"#1=IFCMATERIAL('\X2\0141\X0\','\X2\00A3\X0\',$);"
    );
}

#[test]
fn an_obvious_deviation_gives_the_clean_model_and_one_warning() {
    let cases = [
        (
            "#1=IFCDIRECTION((1E-05,1.e-05));#2=IFCDIRECTION((.5,1.3E+14.));",
            "#1=IFCDIRECTION((0.00001,0.00001));\n#2=IFCDIRECTION((0.5,130000000000000.));",
        ),
        (
            "#1=IFCDIRECTION((1,0));#2=IFCPROPERTYSINGLEVALUE('a',$,IFCREAL(2),$);",
            "#1=IFCDIRECTION((1.,0.));\n#2=IFCPROPERTYSINGLEVALUE('a',$,IFCREAL(2.),$);",
        ),
        ("#1=IfcSiUnit(*,.lengthunit.,$,.Metre.);", "#1=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);"),
    ];
    for (written, clean) in cases {
        let model = ifc4(written);
        assert_eq!(data(&model), clean);
        assert_eq!(codes(&model), ["syntax #1"]);
        assert!(model.validate().is_valid());
    }
}

#[test]
fn a_number_stays_as_it_was_written() {
    let both = "#1=IFCPROPERTYSINGLEVALUE('a',$,IFCNUMERICMEASURE(2),$);\n#2=IFCPROPERTYSINGLEVALUE('a',$,IFCNUMERICMEASURE(2.),$);";
    assert_eq!((data(&ifc4(both)), codes(&ifc4(both))), (both.to_owned(), vec![]));
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let clean = file("IFC4", "#1=IFCMATERIAL('\\X2\\00E4\\X0\\',$,$);\n#2=IFCMATERIAL($,$,$);");
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{clean}").encode_utf16().flat_map(unit).collect::<Vec<u8>>()
    };
    let variants = [
        format!("\u{FEFF}{clean}").into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        format!("  /* first */ {clean}\x1A").into_bytes(),
        clean.replace("=IFC", " = /* it's; #3= */ IFC").into_bytes(),
    ];
    for variant in variants {
        let model = from_bytes(&variant).unwrap();
        assert_eq!(data(&model), data(&from_bytes(clean.as_bytes()).unwrap()));
        let errors = model
            .validate()
            .into_findings()
            .into_iter()
            .filter(|finding| finding.severity == Severity::Error);
        assert_eq!(errors.map(|finding| finding.line).collect::<Vec<_>>(), [Some(9)]);
    }
}

#[test]
fn a_bad_value_costs_that_value_and_keeps_its_text() {
    for value in [
        "-1.#IND",
        "-nan(ind).",
        "1.E400",
        "NaN",
        "99999999999999999999",
        "'it's'",
        ".A B.",
        "\"4F\"",
        "",
        "1 2",
    ] {
        let written = format!("#1=IFCMATERIAL('a',{value},'c');");
        let model = ifc4(&written);
        assert_eq!(
            (places(&model), codes(&model)),
            (vec!["error 8:20".to_owned()], vec!["syntax #1".to_owned()]),
            "{value}"
        );
        assert_eq!(data(&model), written);
    }
}

#[test]
fn reading_resumes_after_a_broken_instance() {
    let cases = [
        ("#1=IFCMATERIAL('a,$,$);", "error 8:16"),
        ("#1=IFCMATERIAL('a',$,$;", "error 8:23"),
        ("#1=IFCMATERIAL('a',$,$", "error 8:23"),
        ("#1 IFCMATERIAL('a',$,$);", "error 8:4"),
        ("#1=IFCMATERIAL('ä',$,$));", "error 8:24"),
        ("#=IFCMATERIAL('a',$,$);", "error 8:2"),
        ("<<<<<<< ours", "error 8:1"),
    ];
    for (broken, place) in cases {
        let model = ifc4(&format!("{broken}\n#2=IFCMATERIAL('b',$,$);"));
        assert_eq!(places(&model), [place], "{broken}");
        assert_eq!(data(&model), format!("/* {broken} */\n#2=IFCMATERIAL('b',$,$);"));
    }
}

#[test]
fn a_missing_semicolon_loses_nothing() {
    let model = ifc4("#1=IFCMATERIAL('a',$,$)\n#2=IFCMATERIAL('b',$,$);");
    assert_eq!((places(&model), model.len()), (vec!["error 8:24".to_owned()], 2));
}

#[test]
fn a_file_that_is_cut_anywhere_is_not_valid() {
    let whole = file("IFC4", "#1=IFCMATERIAL('a',$,$); /* b */\n#2=IFCMATERIALLIST((#1));");
    for end in "ISO-10303-21".len()..whole.trim_end().len() {
        match from_bytes(&whole.as_bytes()[..end]) {
            Ok(model) => {
                assert!(
                    messages(&model).iter().any(|message| message.ends_with("it is cut short")),
                    "{end}"
                )
            }
            Err(error) => panic!("{end}: {error}"),
        }
    }
}

#[test]
fn numbers_may_be_huge_sparse_or_repeated() {
    let huge = "#18446744073709551615=IFCMATERIAL('a',$,$);\n#5000000000=IFCMATERIALLIST((#18446744073709551615));";
    assert_eq!((data(&ifc4(huge)), codes(&ifc4(huge))), (huge.to_owned(), vec![]));
    let twice = ifc4("#1=IFCMATERIAL('a',$,$);\n#1=IFCMATERIAL('b',$,$);");
    assert_eq!(places(&twice), ["error 9:0"]);
    assert_eq!(
        messages(&twice),
        ["#1 is also the instance on line 8, and references lead to that one"]
    );
}

#[test]
fn what_no_table_describes_is_kept() {
    let written = "#1=IFCDOORR(1,FOO((#2)));\n#2=(IFCNAMEDUNIT(*,.LENGTHUNIT.)IFCSIUNIT($,.METRE.));\n#3=(A(1)B());";
    let model = ifc4(written);
    assert_eq!(data(&model), written);
    assert_eq!(codes(&model), ["attribute #1", "attribute #3"]);
    assert_eq!(messages(&model)[0], "IFC4 has no entity IFCDOORR; did you mean IfcDoor?");
    let bare: Model<NoSchema> = read("ANYTHING", written);
    assert_eq!(
        (data(&bare), bare.instances_of("ifcdoorr").unwrap().count()),
        (written.to_owned(), 1)
    );
}

#[test]
fn schema_names_lead_to_their_version() {
    for (name, schema) in [
        ("IFC4X3", "IFC4X3_ADD2"),
        ("ifc4x3_tc1", "IFC4X3_ADD2"),
        ("IFC2x3", "IFC2X3"),
        ("IFC4_ADD2", "IFC4"),
    ] {
        let model: Model<AnyVersion> = read(name, "");
        assert_eq!(messages(&model), [format!("the schema `{name}` is read as {schema}")]);
        assert!(model.validate().is_valid());
    }
    let withdrawn = file("IFC4X1", "");
    assert_eq!(
        from_bytes(withdrawn.as_bytes()).unwrap_err().to_string(),
        "the schema IFC4X1 was withdrawn; the nearest is IFC4X3_ADD2"
    );
    let forced =
        Model::<AnyVersion>::read_with(withdrawn.as_bytes(), &ReadOptions::new().schema("ifc4"));
    assert_eq!(forced.unwrap().schema().unwrap().name(), "IFC4");
    assert_eq!(
        Model::<Ifc4>::read(file("IFC2X3", "").as_bytes()).unwrap_err().to_string(),
        "the schema is `IFC2X3`, not IFC4"
    );
}

#[test]
fn other_content_is_named() {
    for (content, why) in [
        (&b""[..], "it is empty"),
        (b"<html>", "it is a web page"),
        (b"\x89PNG", "line 1 is not `ISO-10303-21;`"),
    ] {
        assert_eq!(from_bytes(content).unwrap_err().to_string(), format!("not a model: {why}"));
    }
    assert!(
        from_bytes(b"PK\x03\x04 cut")
            .unwrap_err()
            .to_string()
            .contains("the archive cannot be read")
    );
}

#[test]
fn each_limit_is_named() {
    let passed =
        |bytes: &[u8], options: ReadOptions| match Model::<Ifc4>::read_with(bytes, &options) {
            Err(Error::Limit { limit, line, .. }) => Some((limit, line)),
            _ => None,
        };
    let deep = file("IFC4", &format!("#1=A({});", "(".repeat(1_000_000)));
    assert_eq!(passed(deep.as_bytes(), ReadOptions::new()), Some((Limit::Nesting, Some(8))));
    for token in ["'@'", "'\\X\\E4@", "/*@*/", ".A@.", "@"] {
        let long = file("IFC4", &format!("#1=A({});", token.replace('@', &"1".repeat(200))));
        assert_eq!(
            passed(long.as_bytes(), ReadOptions::new().max_token_size(100)),
            Some((Limit::TokenSize, Some(8))),
            "{token}"
        );
    }
    assert_eq!(
        passed(file("IFC4", ";;;").as_bytes(), ReadOptions::new().max_syntax_errors(2)),
        Some((Limit::SyntaxErrors, Some(8)))
    );
    let mut zipped = Vec::new();
    ifc4("").write(&mut zipped, Format::Zip).unwrap();
    assert_eq!(
        passed(&zipped, ReadOptions::new().max_unzipped_size(100)),
        Some((Limit::UnzippedSize, None))
    );
    assert_eq!(passed(&zipped, ReadOptions::new()), None);
}
