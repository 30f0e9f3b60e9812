//! The forms in which an IDS is saved, and those that are refused.

use super::*;

fn sample() -> String {
    specification(
        "IFC4",
        &entity("IFCWALL", ""),
        &attribute("Name", "Tür &amp; <![CDATA[<]]>&#x41;"),
    )
}

#[test]
fn encodings_line_ends_and_prefixes_change_nothing() {
    let model = crate::ifc4("#1=IFCWALL('1',$,'T\\X\\FCr & <A',$,$,$,$,$,$);");
    let text =
        sample().replace("</requirements>", &format!("{}</requirements>", attribute("Nmae", "")));
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{text}").encode_utf16().flat_map(unit).collect()
    };
    let prefixed = text.replace("<s", "<n:s").replace("</s", "</n:s").replace("xmlns=", "xmlns:n=");
    let forms: [Vec<u8>; 6] = [
        format!("\u{FEFF}{text}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        prefixed.into(),
    ];
    let expected = run(&model, &text);
    assert_eq!(
        Vec::from_iter(expected.findings().iter().map(|finding| finding.code())),
        ["IDS-1.2", "IDS-1.Audit"]
    );
    for bytes in forms {
        assert_eq!(model.check_with(&Checks::new().with(parse(bytes).unwrap())), expected);
    }
}

#[test]
fn version_0_9_is_read_as_its_counterpart() {
    let rating = property("Fire", "Rating", "").replace("baseName", "name");
    let text = document(&format!(
        "<specification name='A' ifcVersion='IFC4' minOccurs='0' maxOccurs='0'><applicability>{door}</applicability></specification>
         <specification name='B' ifcVersion='IFC4' maxOccurs='unbounded'><applicability>{wall}</applicability>
         <requirements>{optional}</requirements></specification>
         <specification name='C' ifcVersion='IFC4'><applicability>{wall}</applicability>
         <requirements><partOf entity='IfcBuildingStorey' minOccurs='0' maxOccurs='0'/></requirements></specification>",
        door = entity("IFCDOOR", ""),
        wall = entity("IFCWALL", ""),
        optional = with("minOccurs", "0", &with("datatype", "IfcLabel", &rating)),
    ));
    let report = run(&walls(), &text);
    assert_eq!(
        Vec::from_iter(report.specifications().iter().map(|outcome| outcome.failed)),
        [1, 1, 2]
    );
    assert!(
        report.findings().last().unwrap().message.contains("line 2: this is a form of IDS 0.9")
    );
}

#[test]
fn what_is_not_understood_is_refused_with_its_line() {
    let requiring = |facet: &str| specification("IFC4", &entity("IFCWALL", ""), facet);
    let cases = [
        (String::new(), "not an IDS: its root element is not `ids`"),
        (sample().replace("</ids>", ""), "line 4: the file is cut short"),
        (sample().repeat(2), "second root element"),
        (document(""), "there is no specification"),
        (
            requiring("<propery/>"),
            "line 4: `requirements` cannot hold `propery`; did you mean property?",
        ),
        (requiring("<attribute><name>Name</name></attribute>"), "put it in `simpleValue`"),
        (requiring("<attribute/>"), "line 4: `attribute` lacks `name`"),
        (requiring("<material cardinalty='prohibited'/>"), "did you mean cardinality?"),
        (requiring("<material cardinality='never'/>"), "must be required, optional or prohibited"),
        (requiring(&material(&xs("assertion", "1"))), "cannot hold `assertion`"),
        (
            specification("IFC4", "<material cardinality='prohibited'/>", ""),
            "line 3: only a requirement",
        ),
        (
            "<!DOCTYPE ids [<!ENTITY oak 'Oak'>]>".to_owned() + &requiring(&material("&oak;")),
            "no others are expanded",
        ),
        (requiring(&"<a>".repeat(100_000)), "nested over 200 deep"),
        (requiring(&material(&xs("pattern", "(a{999}){999}"))), "is too large"),
        (requiring(&material(&xs("pattern", "a{20000}").repeat(201))), "parts in all"),
        (" ".repeat(17 << 20), "at most 16 MiB"),
    ];
    for (text, expected) in cases {
        let error = parse(text).unwrap_err().to_string();
        assert!(error.contains(expected), "{expected}: {error}");
    }
}
