//! The writer.

use std::fs;

use ifc_express::{AnyVersion, Binary, Model, OwnedValue};

use crate::{data, ifc4, text};

fn written(value: impl Into<OwnedValue>) -> String {
    let mut model = ifc4("");
    model.create("IfcMaterialList", [("Materials", value.into())]).unwrap();
    data(&model)["#1=IFCMATERIALLIST(".len()..].strip_suffix(");").unwrap().to_owned()
}

#[test]
fn values_have_the_standard_form() {
    assert_eq!(
        written([1.0, -0.0, 0.1, 1e-7, 1.5e-7, 1e21, f64::MAX]),
        "(1.,-0.,0.1,1.E-7,1.5E-7,1.E21,1.7976931348623157E308)"
    );
    assert_eq!(written("it's a\\b"), r"'it''s a\\b'");
    assert_eq!(written("äö😀 \n"), r"'\X2\00E400F6\X0\\X4\0001F600\X0\ \X2\000A\X0\'");
    assert_eq!(written([i64::MIN, i64::MAX]), "(-9223372036854775808,9223372036854775807)");
    assert_eq!(written([true, false, true, true, true].into_iter().collect::<Binary>()), "\"317\"");
    assert_eq!(written(Vec::<i64>::new()), "()");
}

#[test]
fn long_strings_and_lists_are_kept() {
    let long = format!("#1=IFCMATERIAL('{}',({}1),'b');", "a".repeat(70_000), "1,".repeat(70_000));
    assert_eq!(data(&ifc4(&long)), long);
}

#[test]
fn the_header_and_the_order_are_kept() {
    let whole = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION($,'2;1');\nFILE_NAME('\\X2\\00E4\\X0\\','',(),(''),'','',$);\n\
        FILE_SCHEMA(('IFC4'));\n!OWN(1.5,.A.);\nENDSEC;\nDATA;\n#9=IFCMATERIAL('a',$,$);\n#2=IFCMATERIALLIST((#9,#4));\nENDSEC;\nEND-ISO-10303-21;\n";
    assert_eq!(text(&Model::<AnyVersion>::read(whole.as_bytes()).unwrap()), whole);
}

#[test]
fn saving_replaces_a_file_whole_and_leaves_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let model = ifc4("#1=IFCMATERIAL('a',$,$);");
    for name in ["a.ifc", "a.IFCZIP"] {
        let path = folder.path().join(name);
        fs::write(&path, "old").unwrap();
        model.save(&path).unwrap();
        assert_eq!(fs::read(&path).unwrap().starts_with(b"PK"), name != "a.ifc");
        assert_eq!(text(&Model::<AnyVersion>::open(&path).unwrap()), text(&model));
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    assert!(
        model.save(folder.path().join("none/a.ifc")).unwrap_err().to_string().contains("a.ifc")
    );
}

#[test]
fn a_full_output_is_an_error() {
    let model = ifc4(
        &(1..20_000).map(|number| format!("#{number}=IFCMATERIAL('a',$,$);")).collect::<String>(),
    );
    assert!(model.write(&mut [0_u8; 300_000][..], ifc_express::Format::Step).is_err());
}
