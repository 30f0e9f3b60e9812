//! ifcXML.

use ifc_express::{
    AnyVersion, Error, Format, Limit, Model, ReadOptions, SingleVersion, ifc2x3::Ifc2x3,
    ifc4::Ifc4, ifc4x3::Ifc4x3,
};
use proptest::{collection::vec, prelude::*, sample::select};

use crate::{data, get, ifc4, read};

const NAMESPACE: &str = "http://www.buildingsmart-tech.org/ifcXML/IFC4/Add2";

/// `body` starts on line 2.
fn document(body: &str) -> String {
    format!("<ifcXML xmlns='{NAMESPACE}'>\n{body}\n</ifcXML>")
}

fn parse(text: impl AsRef<[u8]>) -> Model<AnyVersion> {
    Model::read(text.as_ref()).unwrap()
}

fn xml(model: &Model<AnyVersion>) -> Result<String, Error> {
    let mut bytes = Vec::new();
    model.write(&mut bytes, Format::Xml).map(|()| String::from_utf8(bytes).unwrap())
}

fn findings(model: &Model<AnyVersion>) -> Vec<String> {
    model
        .read_findings()
        .iter()
        .map(|finding| format!("{} {}", finding.line.unwrap(), finding.message))
        .collect()
}

#[track_caller]
fn reads_as(body: &str, expected: &str) {
    let model = parse(document(body));
    assert_eq!((data(&model), findings(&model)), (data(&ifc4(expected)), Vec::new()));
}

/// Gives the XML.
#[track_caller]
pub fn comes_back(model: &Model<AnyVersion>) -> String {
    let text = xml(model).unwrap();
    let back = parse(&text);
    assert_eq!(
        (data(&back), findings(&back), back.schema()),
        (data(model), Vec::new(), model.schema()),
        "{text}"
    );
    text
}

#[test]
fn nested_and_flat_layouts_give_the_same_model() {
    let expected = "#1=IFCLOCALPLACEMENT($,#2);#2=IFCAXIS2PLACEMENT3D(#3,$,$);#3=IFCCARTESIANPOINT((0.,1.5,-2.E3));";
    let point = "Coordinates=' 0 1.5\n-2e3'";
    for body in [
        format!(
            "<IfcLocalPlacement><RelativePlacement><IfcAxis2Placement3D><Location {point}/></IfcAxis2Placement3D></RelativePlacement></IfcLocalPlacement>"
        ),
        format!(
            "<IfcLocalPlacement><PlacementRelTo xsi:nil='true'/><RelativePlacement xsi:type='ifc:IfcAxis2Placement3D'><Location xsi:type='IfcCartesianPoint' xsi:nil='true' {point}/></RelativePlacement></IfcLocalPlacement>"
        ),
        format!(
            "<IfcLocalPlacement id='i1'><RelativePlacement href='#i2'/></IfcLocalPlacement><IfcAxis2Placement3D id='i2'><Location ref='i3' xsi:nil='true'/></IfcAxis2Placement3D><ifc:IfcCartesianPoint id='i3' {point}/>"
        ),
        format!(
            "<IfcLocalPlacement id='z'><RelativePlacement><IfcAxis2Placement3D ref='y'/></RelativePlacement></IfcLocalPlacement><ifcaxis2placement3d id='y'><Location href='x'/></ifcaxis2placement3d><IfcCartesianPoint id='x' {point}/>"
        ),
    ] {
        reads_as(&body, expected);
    }
}

#[test]
fn an_element_without_a_type_or_attributes_is_of_the_declared_entity() {
    reads_as(
        "<IfcProject id='i7'><UnitsInContext><Units><IfcSIUnit UnitType='lengthunit' Name='metre'/></Units></UnitsInContext></IfcProject>",
        "#7=IFCPROJECT($,$,$,$,$,$,$,$,#8);#8=IFCUNITASSIGNMENT((#9));#9=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);",
    );
}

#[test]
fn inverse_attributes_fill_the_explicit_ones() {
    reads_as(
        "<IfcWall id='i1'><IsTypedBy id='i2' Name='t'/><HasOpenings><IfcRelVoidsElement id='i3'/></HasOpenings></IfcWall>\
         <IfcWall id='i4'><IsTypedBy href='i2'/><HasAssociations><IfcRelAssociatesMaterial id='i5'>\
         <RelatedObjects><IfcWall ref='i4'/></RelatedObjects></IfcRelAssociatesMaterial></HasAssociations></IfcWall>",
        "#1=IFCWALL($,$,$,$,$,$,$,$,$);#2=IFCRELDEFINESBYTYPE($,$,'t',$,(#1,#4),$);#3=IFCRELVOIDSELEMENT($,$,$,$,#1,$);\
         #4=IFCWALL($,$,$,$,$,$,$,$,$);#5=IFCRELASSOCIATESMATERIAL($,$,$,$,(#4),$);",
    );
}

#[test]
fn lists_of_lists_get_their_rows_back() {
    reads_as(
        "<IfcCartesianPointList2D CoordList='0 1 2 3'/>",
        "#1=IFCCARTESIANPOINTLIST2D(((0.,1.),(2.,3.)));",
    );
    let value = |pos: &str, value: u8| {
        format!("<IfcLengthMeasure-wrapper {pos}>{value}</IfcLengthMeasure-wrapper>")
    };
    for (size, values) in [
        ("ifc:arraySize='2 1'", value("", 1) + &value("", 2)),
        ("", value("pos='1 0'", 2) + &value("pos='0 0'", 1)),
    ] {
        reads_as(
            &format!(
                "<IfcStructuralLoadConfiguration><Locations {size}>{values}</Locations></IfcStructuralLoadConfiguration>"
            ),
            "#1=IFCSTRUCTURALLOADCONFIGURATION($,$,((1.),(2.)));",
        );
    }
}

#[test]
fn the_encoding_of_ifc2x3_is_read() {
    let model = parse(
        "<doc:iso_10303_28 xmlns:ifc='http://www.iai-tech.org/ifcXML/IFC2x2/FINAL'>\
         <ex:iso_10303_28_header><ex:author>A &amp; B</ex:author></ex:iso_10303_28_header>\
         <uos xmlns='http://www.iai-tech.org/ifcXML/IFC2x3/FINAL'>\
         <IfcPropertySingleValue id='i1'><Name> a<![CDATA[<b>]]>&#xE4; </Name><Description/><NominalValue><IfcBoolean>true</IfcBoolean></NominalValue></IfcPropertySingleValue>\
         <IfcDirection id='i2'><DirectionRatios ex:cType='list'><ex:double-wrapper pos='1'>1.</ex:double-wrapper><ex:double-wrapper pos='0'>0</ex:double-wrapper></DirectionRatios></IfcDirection>\
         <IfcDirection id='i3'><DirectionRatios>1. 0.</DirectionRatios></IfcDirection></uos></doc:iso_10303_28>",
    );
    assert_eq!(
        data(&model),
        "#1=IFCPROPERTYSINGLEVALUE(' a<b>\\X2\\00E4\\X0\\ ','',IFCBOOLEAN(.T.),$);\n#2=IFCDIRECTION((0.,1.));\n#3=IFCDIRECTION((1.,0.));"
    );
    assert_eq!(
        (model.header().schema_name(), model.header().authors().next()),
        (Some("IFC2X3"), Some("A & B"))
    );
    assert_eq!(model.validate().findings(), []);
}

#[test]
fn the_namespace_names_the_version() {
    for (namespace, schema) in [
        ("http://www.buildingsmart-tech.org/ifcXML/IFC4/final", "IFC4"),
        ("http://www.buildingsmart-tech.org/ifcXML/IFC4_ADD1", "IFC4"),
        ("https://standards.buildingsmart.org/IFC/RELEASE/IFC4/ADD2_TC1/XML", "IFC4"),
        ("https://standards.buildingsmart.org/IFC/RELEASE/IFC4/3/ADD2", "IFC4X3_ADD2"),
        ("https://standards.buildingsmart.org/IFC/RELEASE/IFC4_3/XML", "IFC4X3_ADD2"),
        ("http://www.iai-international.org/ifcXML2/FINAL/IFC2X3", "IFC2X3"),
    ] {
        let model = parse(format!("<ifcXML xmlns='{namespace}'/>"));
        assert_eq!(
            (model.schema().unwrap().name(), model.validate().findings()),
            (schema, &[][..])
        );
    }
    assert_eq!(
        findings(&parse("<ifcXML/>")),
        ["1 no namespace names the version, so the file is read as IFC4"]
    );
    let withdrawn =
        Model::<AnyVersion>::read(&b"<ifcXML xmlns='x/IFC4x1/final'/>"[..]).unwrap_err();
    assert_eq!(
        withdrawn.to_string(),
        "the schema IFC4X1 was withdrawn; the nearest is IFC4X3_ADD2"
    );
    let other = Model::<AnyVersion>::read(&b"\n<svg/>"[..]).unwrap_err();
    assert!(other.to_string().contains("line 2: it is XML with the root element `svg`"));
}

#[test]
fn declared_encodings_and_utf16_are_read() {
    let text = |encoding: &str, name: &str| {
        format!(
            "<?xml version='1.0' encoding='{encoding}'?>{}",
            document(&format!("<IfcMaterial Name='{name}'/>"))
        )
    };
    let bytes = |encoding: &str, name: &[u8]| {
        text(encoding, "@").as_bytes().split(|&byte| byte == b'@').collect::<Vec<_>>().join(name)
    };
    let utf16 = |mark: &str| {
        format!("{mark}{}", text("UTF-16", "Tür")).encode_utf16().collect::<Vec<u16>>()
    };
    for (bytes, name) in [
        (bytes("ISO-8859-1", b"T\xFCr"), "Tür"),
        (bytes("windows-1251", b"\xC4\xF3\xE1"), "Дуб"),
        (bytes("Shift_JIS", b"\x96\xD8"), "木"),
        (text("utf-16", "Tür").into_bytes(), "Tür"),
        (utf16("\u{FEFF}").iter().flat_map(|unit| unit.to_le_bytes()).collect(), "Tür"),
        (utf16("").iter().flat_map(|unit| unit.to_be_bytes()).collect(), "Tür"),
    ] {
        assert_eq!(get(&parse(bytes), 1, "Name"), format!("{name:?}"));
    }
    assert!(
        findings(&parse(bytes("Shift_JIS", b"\x96")))[0]
            .starts_with("2 the text is not in the encoding")
    );
    // Long enough for characters to span the blocks of the input.
    let mixed = parse(bytes("UTF-8", &["木".repeat(50_000).as_bytes(), b"\xFC"].concat()));
    assert!(get(&mixed, 1, "Name") == format!("\"{}ü\"", "木".repeat(50_000)));
    assert_eq!(
        findings(&mixed),
        ["2 the file has bytes that are not UTF-8, which were read as Windows-1252"]
    );
    let unknown = Model::<AnyVersion>::read(&bytes("EBCDIC", b"")[..]).unwrap_err();
    assert!(unknown.to_string().starts_with("line 1: the encoding `EBCDIC` is not known"));
}

#[test]
fn no_entity_of_a_dtd_is_resolved() {
    let secret = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&secret, "secret").unwrap();
    let dtd = format!(
        "<!DOCTYPE ifcXML [<!ENTITY a 'aaa'><!ENTITY b SYSTEM 'file://{}'>]>",
        secret.path().display()
    );
    let model = parse(
        dtd + &document("<IfcMaterial Name='&a;'><Description>&b;</Description></IfcMaterial>"),
    );
    assert_eq!(data(&model), "#1=IFCMATERIAL('&a;','&b;',$);");
    assert_eq!(
        findings(&model).iter().filter(|finding| finding.ends_with("no DTD is read")).count(),
        2
    );
}

#[test]
fn what_cannot_be_read_is_reported_on_its_line() {
    for (body, message) in [
        (
            "<IfcDirection DirectionRatios='0,5 1'/>",
            "`0,5` is not a number: its decimal mark must be a point",
        ),
        ("<IfcDirection DirectionRatios='NaN 1'/>", "`NaN` is not a finite number"),
        ("<IfcWal/>", "`IfcWal` is not read, as it is no entity of IFC4; did you mean IfcWall?"),
        (
            "<IfcWall Nmae='a'/>",
            "`Nmae` is not read, as it is no attribute of IfcWall; did you mean Name?",
        ),
        (
            "<IfcWall Name='a'><Name>b</Name></IfcWall>",
            "`Name` is given twice, and the first value counts",
        ),
        (
            "<IfcWall><Name>A & B</Name></IfcWall>",
            "`& B` has a `&` that XML does not define: a plain one is `&amp;`, and no DTD is read",
        ),
        (
            "<IfcWall><Name><IfcReal>1</IfcReal></Name></IfcWall>",
            "`IfcReal` is not read, as it is no wrapper of IfcLabel",
        ),
        (
            "<IfcWall><Name><IfcLabel-wrapper value='x'/></Name></IfcWall>",
            "the XML attributes of `IfcLabel-wrapper` are not read, as it is no instance",
        ),
        (
            "<IfcTableRow><RowCells><IfcLable-wrapper/></RowCells></IfcTableRow>",
            "`IfcLable-wrapper` is not read, as it is no type of IFC4; did you mean IfcLabel?",
        ),
        (
            "<IfcPolyline><Points><Entity ref='i1' pos='0'/><Entity ref='i2' pos='2'/></Points></IfcPolyline>",
            "the `pos` of the values of a list has a gap or a repeat",
        ),
        (
            "<IfcPolyline><Points arraySize='2'><Entity ref='i1'/></Points></IfcPolyline>",
            "`arraySize` tells of 2 values, but the list has 1",
        ),
        ("<IfcWall id='a' id='b'/>", "an element has two ids"),
        ("<IfcWall>loose\n\n</IfcWall>", "the text `loose` is no value of any attribute"),
        ("<IfcWall Name=a/>", "an attribute must have the form `name=\"value\"`"),
        (
            "<IfcWall id='a'/><IfcWall id='a'/>",
            "an earlier instance has the id `a` too, and references lead to that one",
        ),
        (
            "<IfcWall><OwnerHistory ref='a'/></IfcWall>",
            "no instance has the id `a`, which is read as #2",
        ),
        (
            "<IfcWall><IsTypedBy ref='i9'/></IfcWall>",
            "an inverse attribute names #9, which does not exist",
        ),
        (
            "<IfcWall id='i1'><IsTypedBy ref='i1'/></IfcWall>",
            "this inverse attribute holds IfcRelDefinesByType, but #1 is IfcWall",
        ),
        (
            "<IfcWall><HasOpenings id='i1'/></IfcWall><IfcSlab><HasOpenings ref='i1'/></IfcSlab>",
            "the RelatingBuildingElement of #1 cannot be #3, as it has another value",
        ),
        (
            "<IfcWall id='i1'/><IfcWall ref='i1' Name='a'/>",
            "`Name` is not read, as it stands in a reference",
        ),
        (
            "<IfcWall id='i1'/><Entity ref='i1' Name='a'/>",
            "the XML attributes of `Entity` are not read, as it is no instance",
        ),
        (
            "<IfcWall></IfcSlab>",
            "ill-formed document: expected `</IfcWall>`, but `</IfcSlab>` was found; nothing after this is read",
        ),
    ] {
        assert_eq!(findings(&parse(document(body))), [format!("2 {message}")]);
    }
}

#[test]
fn an_invalid_value_stays_text_in_another_format() {
    let model = parse(document("<IfcDoor OverallWidth=\"1);#9=IFCWALL('\"/>"));
    assert_eq!(
        model.validate().findings().iter().filter(|finding| finding.message.contains("#9")).count(),
        1
    );
    let back = parse(crate::text(&model));
    assert_eq!((back.len(), &*get(&back, 1, "OverallWidth")), (1, "\"1);#9=IFCWALL('\""));
}

#[test]
fn a_file_that_is_cut_anywhere_is_never_valid() {
    let text = xml(&parse(include_str!("../../samples/house.ifc"))).unwrap();
    assert!(parse(&text).validate().is_valid());
    for end in (0..text.len() - 2).step_by(37) {
        assert!(
            !Model::<AnyVersion>::read(&text.as_bytes()[..end])
                .is_ok_and(|model| model.validate().is_valid()),
            "{end}"
        );
    }
}

#[test]
fn the_limits_hold_and_instances_nest_to_any_depth() {
    let limit = |body: &str, options: ReadOptions| match Model::<AnyVersion>::read_with(
        document(body).as_bytes(),
        &options,
    ) {
        Err(Error::Limit { limit, line: Some(2), .. }) => limit,
        other => panic!("{other:?}"),
    };
    assert_eq!(limit(&"<a>".repeat(100), ReadOptions::new()), Limit::Nesting);
    let small = || ReadOptions::new().max_token_size(1000);
    assert_eq!(
        limit(&format!("<IfcWall Name='{}'/>", "a".repeat(200_000)), small()),
        Limit::TokenSize
    );
    assert_eq!(
        limit(&format!("<IfcWall><Name>{}", "&amp;".repeat(2000)), small()),
        Limit::TokenSize
    );
    assert_eq!(
        limit(&"<a/>".repeat(9), ReadOptions::new().max_syntax_errors(5)),
        Limit::SyntaxErrors
    );

    let (open, close) = (
        "<PlacementRelTo xsi:type='IfcLocalPlacement'>".repeat(20_000),
        "</PlacementRelTo>".repeat(20_000),
    );
    assert_eq!(
        parse(document(&format!("<IfcLocalPlacement>{open}{close}</IfcLocalPlacement>"))).len(),
        20_001
    );
}

#[test]
fn the_writer_follows_the_official_configuration() {
    let text = comes_back(&ifc4(
        "#1=IFCWALL('g',#9,'<a>',$,$,$,$,$,.SHEAR.);#2=IFCRELVOIDSELEMENT($,$,$,$,#1,$);#3=IFCRELVOIDSELEMENT($,$,$,$,#1,$);\
         #4=IFCPROPERTYSINGLEVALUE('n',$,IFCCOUNTMEASURE(2),$);#5=IFCPERSON($,$,$,('Mary Ann','Jo'),$,$,$,$);",
    ));
    assert_eq!(
        text.split_once("</header>\n").unwrap().1,
        r#"  <IfcWall id="i1" GlobalId="g" Name="&lt;a&gt;" PredefinedType="shear">
    <OwnerHistory xsi:type="IfcOwnerHistory" ref="i9" xsi:nil="true"/>
    <HasOpenings xsi:type="IfcRelVoidsElement" ref="i2" xsi:nil="true"/>
  </IfcWall>
  <IfcWall ref="i1">
    <HasOpenings xsi:type="IfcRelVoidsElement" ref="i3" xsi:nil="true"/>
  </IfcWall>
  <IfcRelVoidsElement id="i2"/>
  <IfcRelVoidsElement id="i3"/>
  <IfcPropertySingleValue id="i4" Name="n">
    <NominalValue>
      <IfcCountMeasure-wrapper>2</IfcCountMeasure-wrapper>
    </NominalValue>
  </IfcPropertySingleValue>
  <IfcPerson id="i5" MiddleNames="Mary&#32;Ann Jo"/>
</ifcXML>
"#
    );
}

#[test]
fn awkward_values_come_back_the_same() {
    let walls = "#1=IFCWALL($,$,$,$,$,$,$,$,$);#2=IFCWALL($,$,$,$,$,$,$,$,$);";
    for more in [
        "#3=IFCRELDEFINESBYTYPE($,$,$,$,(#2,#1),$);#4=IFCRELDEFINESBYTYPE($,$,$,$,(#1,#1),$);",
        "#3=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#2,#9,#1),IFCPROPERTYSETDEFINITIONSET((#4)));#4=IFCPROPERTYSET($,$,$,$,());",
        "#3=IFCRELDEFINESBYOBJECT($,$,$,$,(#2),#1);#18446744073709551615=IFCRELNESTS($,$,$,$,#1,(#18446744073709551615));",
        "#3=IFCPERSON('',$,$,(''),(),('a b','\\X2\\000A\\X0\\'),$,$);#4=IFCRELCONNECTSPATHELEMENTS($,$,$,$,$,#1,#2,(),(1),$,$);",
        "#3=IFCBLOBTEXTURE(.T.,.F.,$,$,$,$,\"31F\");#4=IFCPIXELTEXTURE($,$,$,$,$,1,1,1,(\"0FF\",\"10\"));",
        "#3=IFCCARTESIANPOINTLIST3D(((1.,-0.,1.E-300),(1.,2.)));#4=IFCINDEXEDPOLYGONALFACEWITHVOIDS((1,2,3),((1,2,3),(4,5,6,7)));",
        "#3=IFCPROPERTYLISTVALUE($,$,(IFCCOUNTMEASURE(2.),IFCLOGICAL(.U.),IFCTEXT(''),IFCCOMPLEXNUMBER((1.,2.)),IFCINTEGER(-9223372036854775808)),$);",
    ] {
        comes_back(&ifc4(&format!("{walls}{more}")));
    }
}

#[test]
fn what_xml_cannot_hold_is_refused_with_its_place() {
    for (data, message) in [
        (
            "#1=IFCMATERIAL('\\X2\\0007\\X0\\',$,$);",
            "line 8: #1 IfcMaterial: Name has the character U+0007, which XML cannot hold",
        ),
        (
            "#1=IFCMATERIAL(1,$,$);",
            "line 8: #1 IfcMaterial: Name is not of its type, and ifcXML has no form for that",
        ),
        (
            "#1=IFCMATERIAL('a');",
            "line 8: #1 IfcMaterial: it has 1 values, and ifcXML has names for 3",
        ),
        (
            "#1=IFCOWN();",
            "line 8: #1 IFCOWN: ifcXML has no element for what is no entity of the schema",
        ),
    ] {
        assert_eq!(xml(&ifc4(data)).unwrap_err().to_string(), message);
    }
    assert_eq!(
        xml(&read("IFC2X3", "")).unwrap_err().to_string(),
        "ifcXML is written for IFC4 and later, not for IFC2X3; migrate a model first"
    );
}

#[test]
fn the_xsd_declares_each_entity_and_type() {
    let xsd = Ifc4::SCHEMA.xsd().unwrap();
    let declaration = |start: &str| {
        xsd.split(&format!("\n  <xs:{start}>")).nth(1).unwrap().split("\n  </").next().unwrap()
    };
    let operations = declaration("simpleType name=\"IfcDoorTypeOperationEnum\"");
    assert!(
        operations.contains("base=\"xs:string\"")
            && operations.contains("value=\"single_swing_left\"")
    );
    assert_eq!(operations.matches("<xs:enumeration").count(), 20);
    let style = declaration("complexType name=\"IfcDoorStyle\"");
    assert!(style.contains("<xs:extension base=\"ifc:IfcTypeProduct\">"));
    assert_eq!(style.matches("use=\"optional\"").count(), 4);
    assert!(
        !Ifc4x3::SCHEMA.xsd().unwrap().contains("IfcDoorStyle") && Ifc2x3::SCHEMA.xsd().is_err()
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(28), ..Default::default() })]

    #[test]
    fn any_text_comes_back_or_is_refused(text in "([ \t\r\n&<>\"'\\]-]|\\PC|\\x01){0,12}") {
        let mut model = ifc4("");
        let value = ifc_express::OwnedValue::typed("IfcText", &*text);
        model.create("IfcPropertySingleValue", [("Name", (*text).into()), ("NominalValue", value)]).unwrap();
        model.create("IfcPerson", [("MiddleNames", [&*text, "b"].into())]).unwrap();
        if text.contains('\x01') {
            prop_assert!(xml(&model).is_err());
        } else {
            comes_back(&model);
        }
    }
}

/// Top-level elements, and what a cut between them could be fooled by, sound or broken.
const PIECES: [&str; 26] = [
    "<IfcMaterial id='i@' Name='a'/>",
    "<IfcMaterial id='i@'\n    Name='two\n  <lines' Category=\"it's &amp; &#xE4;ö\"/>",
    "<IfcMaterial id='named' Name='a' />",
    "<IfcMaterial Name='without an id'></IfcMaterial>",
    "<IfcMaterialList id='i@'>\n    <Materials>\n      <IfcMaterial ref='named'/>\n      <IfcMaterial href='#i1'/>\n    </Materials>\n  </IfcMaterialList>",
    "<IfcMaterialList>\n  <Materials>\n  <IfcMaterial id='inner@' Name='b'/>\n  </Materials>\n  </IfcMaterialList>",
    "<IfcPropertySingleValue Name='p'><NominalValue><IfcText-wrapper> a\r\n  &lt;b&#10;</IfcText-wrapper></NominalValue></IfcPropertySingleValue>",
    "<IfcPropertySingleValue><NominalValue><IfcText-wrapper> </IfcText-wrapper></NominalValue></IfcPropertySingleValue>",
    "<IfcPropertySingleValue><NominalValue><IfcText-wrapper><![CDATA[\n  <IfcMaterial/>]]></IfcText-wrapper></NominalValue></IfcPropertySingleValue>",
    "<IfcWall id='i@'><HasOpenings id='voids@'/></IfcWall>",
    "<ifc:IfcCartesianPoint id='i@' Coordinates='1 2.5'/>",
    "<!--\n  <IfcMaterial Name='commented out'/>\n  -->",
    "<?target\n  <IfcMaterial/>?>",
    "<header><name>late</name></header>",
    "<IfcMaterial Name = 'spaces'/>",
    "<IfcMaterial Name='a'Category='b'/>",
    "<IfcMaterial Name=bare/>",
    "<IfcMaterial Name='a & b'/>",
    "<IfcMaterial Nmae='a'/>",
    "<IfcMaterail/>",
    "<IfcMaterial></IfcMaterial >",
    "<IfcMaterial></IfcWall>",
    "<IfcMaterial>",
    "stray &amp; &nbsp; & text",
    "\r\n",
    "",
];

proptest! {
    #![proptest_config(crate::round_trips::seeded(1000))]

    #[test]
    fn threads_and_chunks_change_nothing(
        pieces in vec(prop_oneof![5 => select(&PIECES[..11]), 1 => select(&PIECES[11..])], 0..25),
        size in 1..400_usize,
        threads in 1..4_usize,
    ) {
        let numbered = |(piece, number): (&&str, u32)| format!("\n  {}", piece.replace('@', &number.to_string()));
        let text = document(&pieces.iter().zip(1..).map(numbered).collect::<String>());
        let outcome = |options: ReadOptions| {
            let model = Model::<AnyVersion>::read_with(text.as_bytes(), &options).unwrap();
            let lines: Vec<_> = model.instances().map(|instance| instance.line()).collect();
            (data(&model), model.read_findings(), model.has_gaps(), lines)
        };
        let cut = outcome(ReadOptions::new().threads(threads).chunk_size(size));
        prop_assert_eq!(cut, outcome(ReadOptions::new()), "{}", text);
    }
}
