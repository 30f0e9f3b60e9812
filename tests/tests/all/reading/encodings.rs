//! Code pages, and the other ways in which text is stored.

use ifc_express::{AnyVersion, Model, ReadOptions};
use ifc_express_tests::file;

fn filled(template: &str, written: &[u8]) -> Vec<u8> {
    let (before, after) = template.split_once('@').unwrap();
    [before.as_bytes(), written, after.as_bytes()].concat()
}

fn material(name: &[u8]) -> Vec<u8> {
    filled(&file("IFC4", "#1=IFCMATERIAL('@',$,$);"), name)
}

fn read(bytes: &[u8], encoding: Option<&str>) -> Model<AnyVersion> {
    let named = encoding.map(|label| ReadOptions::new().encoding(label.parse().unwrap()));
    Model::read_with(bytes, &named.unwrap_or_default()).unwrap()
}

fn name(model: &Model<AnyVersion>) -> &str {
    model.by_number(1).unwrap().get("Name").unwrap().as_str().unwrap()
}

fn has_advice(model: &Model<AnyVersion>) -> bool {
    model.read_findings().iter().any(|finding| finding.notes.concat().contains("--encoding"))
}

#[test]
fn the_named_encoding_holds_for_raw_and_escaped_bytes() {
    let cases: [(&str, &[u8], &str); 19] = [
        ("windows-1251", b"\xD1\xF2\xE5\xED\xE0 1", "Стена 1"),
        ("windows-1251", br"\S\Q\S\r\X\E5\X2\043D\X0\\S\`", "Стена"),
        ("windows-1251", br"\PB\\S\#\X\E4", "Łä"),
        ("euc-kr", b"\xBA\xAE", "벽"),
        ("gb18030", b"\x81\x30\x8A\x31", "ä"),
        ("utf-8", br"\X\C3\X\A4", "ä"),
        ("shift_jis", br"1\X\8AK", "1階"),
        ("shift_jis", br"\X\8D\\\X\91\S\\", "構袋"),
        // The second byte is that of a backslash, which one writer leaves and another doubles.
        ("shift_jis", b"\x95\\", "表"),
        ("shift_jis", b"\x95\\\\", "表"),
        ("shift_jis", b"\x95\\\\\\a", "表\\a"),
        ("shift_jis", b"\x95\\\\\\\\a", "表\\a"),
        ("shift_jis", b"\x95\\\\X2\\00E4\\X0\\", "表ä"),
        ("shift_jis", b"\x95\\\\\\X2\\00E4\\X0\\", "表ä"),
        ("shift_jis", b"\x95\n\\\x83\\", "表ソ"),
        // Here the byte before the backslash is a whole character, or the end of one.
        ("shift_jis", b"\xB1\\\\\x88\x9F\\\\", "ｱ\\亜\\"),
        ("big5", b"\xB3\\\xA5\\", "許功"),
        ("gbk", b"\x81\\", "乗"),
        ("iso-2022-jp", b"\x1B$B$'\x1B(B", "ぇ"),
    ];
    for (encoding, written, wanted) in cases {
        let model = read(&material(written), Some(encoding));
        assert_eq!(name(&model), wanted, "{encoding}");
        assert!(!model.has_gaps() && !has_advice(&model), "{wanted}");
    }
}

#[test]
fn a_guess_points_to_the_option() {
    let cases: [(Option<&str>, &[u8], &str); 3] = [
        (None, b"\xD1\xF2", "Ñò"),
        (None, br"1\X\8AK", "1\u{8A}K"),
        (Some("shift_jis"), b"caf\xE9", "café"),
    ];
    for (encoding, written, wanted) in cases {
        let model = read(&material(written), encoding);
        assert_eq!((name(&model), has_advice(&model)), (wanted, true));
    }
}

#[test]
fn a_byte_order_mark_counts_for_more_than_the_option() {
    let marked = [&b"\xEF\xBB\xBF"[..], &material("Tür \\X\\D1".as_bytes())].concat();
    assert_eq!(name(&read(&marked, Some("windows-1251"))), "Tür С");
}

#[test]
fn the_option_counts_for_more_than_an_xml_declaration() {
    for declaration in ["", r#"<?xml version="1.0" encoding="ISO-8859-1"?>"#] {
        let text = format!(r#"{declaration}<ifcXML><IfcMaterial id="i1" Name="@"/></ifcXML>"#);
        assert_eq!(name(&read(&filled(&text, b"\xD1\xF2"), Some("cp1251"))), "Ст");
    }
}

#[test]
fn the_third_edition_allows_raw_utf8() {
    for (level, warnings) in [("2;1", 1), ("3;1", 1), ("4;1", 0), ("4;3", 0)] {
        let text = file("IFC4", "#1=IFCMATERIAL('Tür',$,$);").replace("2;1", level);
        assert_eq!(read(text.as_bytes(), None).read_findings().len(), warnings, "{level}");
    }
}

#[test]
fn utf16_needs_no_mark_and_loses_nothing_without_a_word() {
    let long = "😀".repeat(50_000);
    let text = file("IFC4", &format!("#1=IFCMATERIAL('{long}','@',$);"));
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        let whole: Vec<u8> = text.encode_utf16().flat_map(unit).collect();
        let model = read(&whole, None);
        assert_eq!((name(&model), model.has_gaps()), (&*long, false));

        let half_a_pair = |code: u16| if code == u16::from(b'@') { 0xD83D } else { code };
        let broken: Vec<u8> = text.encode_utf16().map(half_a_pair).flat_map(unit).collect();
        let model = read(&broken, None);
        let is_told = |finding: &ifc_express::Finding| {
            finding.line == Some(8) && finding.message.starts_with("some bytes are not UTF-16")
        };
        assert!(model.has_gaps() && model.read_findings().iter().any(is_told));
    }
}

#[test]
fn directives_for_printing_carry_no_content() {
    let text = file("IFC4", r"\F\#1=IFCMATERIAL('a\N\ b\F\',\N\$\N\,$);");
    let model = read(text.as_bytes(), None);
    assert_eq!((name(&model), model.read_findings()), ("a b", vec![]));
    assert_eq!(name(&read(&material(br"C:\data\N\a"), None)), r"C:\data\N\a");
}

#[test]
fn a_code_page_is_known_by_its_number() {
    let name = |label: &str| label.parse::<ifc_express::Encoding>().map(|known| known.to_string());
    for (label, expected) in
        [("1251", "windows-1251"), ("CP932", "Shift_JIS"), ("cp949", "EUC-KR"), ("936", "GBK")]
    {
        assert_eq!(name(label).unwrap(), expected);
    }
    assert!(name("cp437").unwrap_err().to_string().contains("such as windows-1251"));
}
