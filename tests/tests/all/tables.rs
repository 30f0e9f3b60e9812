//! Writing a CSV file back to its model.

use ifc_express::{
    AnyVersion, Model, psets,
    query::{CsvOptions, Table},
};

use crate::{
    data,
    queries::{OFFICE, office},
};

const SOUTH: &str = "0South0000000000000000";
const EAST: &str = "0East00000000000000000";
const PARTITION: &str = "0Partition000000000000";
const DOOR: &str = "0Door00000000000000000";
const DESK: &str = "0Desk00000000000000000";
const WALL_TYPE: &str = "0WallType0000000000000";

/// The edited model, and each edit and warning. The model must be valid, and take no more edits.
fn apply(csv: impl AsRef<[u8]>) -> (Model<AnyVersion>, Vec<String>) {
    let mut model = office();
    let mut run = || model.apply_csv(csv.as_ref(), &CsvOptions::new(), psets::templates).unwrap();
    let (applied, again) = (run(), run());
    assert!(again.edits.is_empty(), "{:?}", again.edits);
    assert_eq!(crate::messages(&model), [""; 0]);
    let lines = applied.edits.iter().map(ToString::to_string).chain(applied.warnings).collect();
    (model, lines)
}

/// The error. The model must be as it was.
fn refuse(csv: impl AsRef<[u8]>) -> String {
    let mut model = office();
    let error = model.apply_csv(csv.as_ref(), &CsvOptions::new(), psets::templates).unwrap_err();
    assert_eq!(data(&model), data(&office()));
    error.to_string()
}

/// The line of a property in the file, without its number.
fn stored(model: &Model<AnyVersion>, global_id: &str, set: &str, name: &str) -> String {
    let property = model.by_global_id(global_id).unwrap().property(set, name).unwrap();
    let start = format!("#{}=", property.instance.number());
    data(model).lines().find_map(|line| line.strip_prefix(&start)).unwrap().to_owned()
}

#[test]
fn a_table_as_it_was_written_changes_nothing() {
    let model = office();
    let objects = model.select("IfcObjectDefinition").unwrap();
    let keys = [
        "id",
        "Description",
        "Tag",
        "PredefinedType",
        "OverallWidth",
        "type.Name",
        "x",
        "northing",
        "materials.Name",
        "mat.i.LayerThickness",
        "ObjectPlacement",
        "Pset_WallCommon",
        "Pset_WallCommon.Status",
        "Pset_WallCommon.IsExternal",
        "Qto_WallBaseQuantities.NetSideArea",
        "Maker data",
        "Maker data.Top height",
        "Maker data.Travel",
        "/Qto|Maker/./Width|Top/",
        "A.B [m]",
    ];
    for table in [
        Table::new(&model, &objects, &keys),
        Table::in_si(&model, &objects, &keys, psets::templates),
    ] {
        let comma = || CsvOptions::new().decimal_comma(true);
        for options in [CsvOptions::new(), comma(), comma().delimiter(','), comma().delimiter('\t')]
        {
            let mut csv = Vec::new();
            table.as_ref().unwrap().write_csv(&mut csv, &options).unwrap();
            let (edited, lines) = apply(csv);
            assert_eq!((lines, data(&edited)), (vec![], data(&model)));
        }
    }
}

#[test]
fn attributes_keep_their_type_and_unit() {
    let (model, lines) = apply(format!(
        "GlobalId,Name,Tag,OverallWidth [m],OverallHeight [ft],PredefinedType,ObjectType\n\
         {DOOR},'=Main,,1.01,7,userdefined,Hatch"
    ));
    assert_eq!(
        lines,
        [
            "Name: \"Entrance\" -> \"=Main\"",
            "Tag: \"D1\" -> none",
            "OverallWidth: 912.5 -> 1010 mm",
            "OverallHeight: 2100 -> 2133.6 mm",
            "PredefinedType: none -> \"USERDEFINED\"",
            "ObjectType: none -> \"Hatch\"",
        ]
    );
    assert!(data(&model).contains("'=Main',$,'Hatch',#11,$,$,2133.6,1010.,.USERDEFINED."));
}

#[test]
fn properties_keep_their_type_and_unit_and_change_for_their_row_alone() {
    let (model, lines) = apply(format!(
        "GlobalId,Pset_WallCommon.FireRating,Qto_WallBaseQuantities.Width [m],Pset_WallCommon.Status\n\
         {SOUTH},60,0.35,\n{EAST},120,0.3,\"existing, TEMPORARY\""
    ));
    assert_eq!(
        lines,
        [
            "Pset_WallCommon.FireRating: \"90\" -> \"60\", now its own and not its type's",
            "Qto_WallBaseQuantities.Width: 300 -> 350 mm",
            "Pset_WallCommon.Status: \"NEW\" -> (EXISTING, TEMPORARY)",
        ]
    );
    let rating = |object| stored(&model, object, "Pset_WallCommon", "FireRating");
    assert!(
        rating(SOUTH).contains("IFCLABEL('60')") && rating(WALL_TYPE).contains("IFCLABEL('90')")
    );
    assert!(stored(&model, EAST, "Qto_WallBaseQuantities", "Width").contains("300."));

    let (model, _) = apply(format!(
        "GlobalId,Maker data.Top height [SI],Maker data.Travel\n{DESK},0.75,\"lower: 600, upper: 1300\""
    ));
    assert!(
        stored(&model, DESK, "Maker data", "Top height").ends_with("IFCLENGTHMEASURE(75.),#65);")
    );
    assert!(
        stored(&model, DESK, "Maker data", "Travel").contains("(1300.),IFCLENGTHMEASURE(600.)")
    );
}

#[test]
fn a_new_property_is_typed_by_its_template_its_namesakes_or_its_column() {
    for (key, unit, cell, expected) in [
        ("Pset_WallCommon.LoadBearing", "", "WAHR", "IFCBOOLEAN(.T.)"),
        ("Pset_WallCommon.AcousticRating", "", "52", "IFCLABEL('52')"),
        ("Pset_WallCommon.Status", "", "demolish", "(IFCLABEL('DEMOLISH'))"),
        ("Qto_WallBaseQuantities.Height", "[SI]", "2.7", "IFCQUANTITYLENGTH('Height',$,$,2700."),
        ("Maker data.Top height", "[m]", "1", "IFCLENGTHMEASURE(1000.)"),
        ("Site.Gap", "[cm]", "2", "IFCLENGTHMEASURE(20.)"),
        ("X.Y", "", "a", "IFCLABEL('a')"),
        ("Site.Score", "", "2.5", "IFCREAL(2.5)"),
        ("Site.Code", "", "007", "IFCLABEL('007')"),
        ("Site.Checked", "", "FALSE", "IFCBOOLEAN(.F.)"),
    ] {
        let (model, _) = apply(format!("GlobalId,{key} {unit}\n{PARTITION},{cell}"));
        let (set, name) = key.split_once('.').unwrap();
        let line = stored(&model, PARTITION, set, name);
        assert!(line.contains(expected), "{line}");
    }
}

#[test]
fn an_empty_cell_takes_away_only_what_is_the_objects_own() {
    let (_, lines) = apply(format!("GlobalId,Pset_WallCommon.FireRating\n{EAST},\n{SOUTH},"));
    assert_eq!(lines[0], "Pset_WallCommon.FireRating: \"120\" -> \"90\"");
    assert!(
        lines[1].starts_with("row 3, column B (Pset_WallCommon.FireRating): the cell is empty")
    );
}

#[test]
fn occurrences_follow_their_type_if_the_table_says_so() {
    let (model, lines) = apply(format!(
        "GlobalId,Name,type.Name,Pset_WallCommon.FireRating\n\
         {SOUTH},South wall,Block,30\n{WALL_TYPE},Block,Block,30"
    ));
    assert_eq!(lines.len(), 2, "{lines:?}");
    let south = model.by_global_id(SOUTH).unwrap();
    assert!(south.property("Pset_WallCommon", "FireRating").unwrap().is_inherited);
}

#[test]
fn a_file_as_spreadsheets_save_it_gives_the_same_result() {
    let expected = ["Name: \"Entrance\" -> \"Tür\"", "OverallWidth: 912.5 -> 1012.5 mm"];
    let utf16 = |text: String| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    for csv in [
        format!("\u{FEFF}Name;OverallWidth [mm];GlobalId\r\nTür;1012,5;{DOOR}\r\n;;\r\n")
            .into_bytes(),
        format!("sep=;\nDoors, 2026;;\n\nglobal_id;name;OverallWidth\n\n{DOOR};Tür;1.012,5")
            .into_bytes(),
        format!("GlobalId, Name, OverallWidth,,\r{DOOR}, \"Tür\" , \"1,012.5\",,\r").into_bytes(),
        utf16(format!("\u{FEFF}GlobalId\tName\tOverallWidth\r\n{DOOR}\tTür\t1,0125E+03\r\n")),
    ] {
        assert_eq!(apply(csv).1, expected);
    }
    let western = [b"GlobalId;Name\n", DOOR.as_bytes(), b";T\xFCr"].concat();
    assert_eq!(
        apply(western).1,
        [expected[0], "the table is not in UTF-8, and was read as windows-1252"]
    );
}

#[test]
fn a_table_may_be_dressed_up() {
    let (_, lines) = apply(format!(
        "GLOBAL ID, CLASS, Name, Remarks, QTO WALL BASE QUANTITIES.WIDTH [CM]\n\
         {SOUTH}, IfcWall, South\u{A0}wall, ask, 24\n{EAST}, IfcWall, East, , 30"
    ));
    assert_eq!(
        lines[..3],
        [
            "Qto_WallBaseQuantities.Width: 300 -> 240 mm",
            "Name: \"East wall\" -> \"East\"",
            "row 1, column D (Remarks): this is no attribute or property, so the column is left out",
        ]
    );
    let split = format!("GlobalId;Name\n{PARTITION};Trennwand \"Bu\u{308}ro\", 1");
    assert_eq!(data(&apply(split).0), data(&office()));
}

#[test]
fn a_set_that_stands_twice_has_one_cell() {
    let again = "#90=IFCPROPERTYSET('1',$,'Pset_WallCommon',$,(#56));\
                 #91=IFCRELDEFINESBYPROPERTIES('2',$,$,$,(#40),#90);#70=";
    let mut model = Model::<AnyVersion>::read(OFFICE.replace("#70=", again).as_bytes()).unwrap();
    let csv = format!("GlobalId,Pset_WallCommon.FireRating\n{EAST},30");
    let applied = model.apply_csv(csv.as_bytes(), &CsvOptions::new(), psets::templates).unwrap();
    assert_eq!(applied.edits[0].to_string(), "Pset_WallCommon.FireRating: \"120\" -> \"30\"");
    assert!(!data(&model).contains("'120'"));
}

#[test]
fn the_code_page_is_the_one_that_fits_the_model() {
    let mut model = office();
    model.set(model.by_global_id(DOOR).unwrap().to_id(), "Name", "Дверь").unwrap();
    let csv = [b"GlobalId;Name\n", DOOR.as_bytes(), b";\xC4\xE2\xE5\xF0\xFC 2"].concat();
    let applied = model.apply_csv(&csv, &CsvOptions::new(), psets::templates).unwrap();
    assert_eq!(applied.edits[0].new.to_string(), "Дверь 2");
}

#[test]
fn what_a_spreadsheet_changes_unasked_is_no_edit() {
    let (model, lines) = apply(format!(
        "GlobalId,Name,Tag,Description,Qto_WallBaseQuantities.NetSideArea [m?]\n\
         {SOUTH},South wall,7,,10.81234568\n{EAST},East wall,,=1+1,10.81234568\n\
         {PARTITION},\"Trennwand \"\"B?ro\"\", 1\""
    ));
    assert_eq!(data(&model), data(&office()));
    assert!(lines[0].starts_with("row 2, column C (Tag): the text differs only"), "{lines:?}");
    assert_eq!(apply(format!("GlobalId,Tag\n{SOUTH},'7")).1, ["Tag: \"007\" -> \"7\""]);

    let table = |rating| format!("GlobalId,Tag,Pset_WallCommon.FireRating\n{SOUTH},7.0,{rating}");
    let (model, lines) = apply(table("90.0"));
    assert_eq!(data(&model), data(&office()));
    assert!(lines.len() == 1 && lines[0].ends_with("(1 more like it)"), "{lines:?}");
    assert!(apply(table("'90.0")).1[0].contains("\"90\" -> \"90.0\""));
}

#[test]
fn a_rounded_code_is_kept_and_a_failed_formula_refused() {
    let (mut model, _) = apply(format!("GlobalId,Tag\n{SOUTH},285959"));
    let mut edits = |tag: &str| {
        let table = format!("GlobalId,Tag\n{SOUTH},{tag}");
        model.apply_csv(table.as_bytes(), &CsvOptions::new(), psets::templates).unwrap().edits.len()
    };
    assert_eq!(["2.86E+05", "3E+05", "2.87E+05", "#1!"].map(&mut edits), [0, 0, 1, 1]);
    for result in ["#N/A", "#REF!", "#DIV/0!", "#NAME?", "#WERT!"] {
        assert!(refuse(format!("GlobalId,Tag\n{SOUTH},{result}")).contains("formula that fails"));
    }
}

#[test]
fn a_header_finds_the_official_name_and_the_letters_that_it_has_lost() {
    let (model, _) = apply(format!("GlobalId,pset_doorcommon.Security Rating\n{DOOR},30"));
    assert!(stored(&model, DOOR, "Pset_DoorCommon", "SecurityRating").contains("IFCLABEL('30')"));

    let (mut model, _) = apply(format!("GlobalId,Data.要素,Data.高,Data.幅\n{DOOR},a,b,c"));
    let mut run = |key: &str| {
        let table = format!("GlobalId,{key}\n{DOOR},a");
        model.apply_csv(table.as_bytes(), &CsvOptions::new(), psets::templates)
    };
    assert!(run("Data.??").unwrap().edits.is_empty());
    assert!(run("Data.?").unwrap_err().to_string().contains("may be `幅` or `高`"));
}

#[test]
fn an_official_set_on_another_kind_of_object_gets_a_warning() {
    let (_, lines) = apply(format!("GlobalId,Pset_DoorCommon.FireRating\n{DOOR},30\n{DESK},30"));
    assert_eq!(
        lines[2..],
        ["row 3, column B (Pset_DoorCommon.FireRating): the official set is not meant for such \
          an object, but the value is written all the same"]
    );
}

#[test]
fn a_number_is_read_only_where_its_mark_is_clear() {
    let table = |delimiter, height, width| {
        format!("GlobalId;OverallHeight;OverallWidth\n{DOOR};\"{height}\";\"{width}\"")
            .replace(';', delimiter)
    };
    assert_eq!(apply(table(";", "2,125", "912,5")).1, ["OverallHeight: 2100 -> 2.125 mm"]);
    assert_eq!(apply(table(";", "2.100", "912,5")).1, [""; 0]);
    for csv in
        [table(";", "2.125", "912,5"), table(";", "2,125", "900"), table(",", "2,125", "900")]
    {
        let error = refuse(csv);
        assert!(
            error.starts_with("row 2, column B (OverallHeight): `2") && error.contains("ambiguous")
        );
    }
    let (csv, options) = (table(";", "2.125", "900"), CsvOptions::new().decimal_comma(true));
    let applied = office().apply_csv(csv.as_bytes(), &options, psets::templates).unwrap();
    assert_eq!(applied.edits[0].new.to_string(), "2125");
}

#[test]
fn a_bad_cell_is_named_and_nothing_is_written() {
    for (header, cell, message) in [
        ("x [mm]", "5", "the column is computed, so \"0\" cannot become \"5\""),
        ("type.Name", "Oak", "the column is computed"),
        ("Elevation", "5", "IfcDoor has no attribute Elevation"),
        ("OverallWidth", "wide", "`wide` is no number"),
        ("OverallWidth", "-1", "the model would not be valid: IfcPositiveLengthMeasure.WR1"),
        ("OverallWidth [kg]", "1", "the column is in kg, which cannot be converted to mm"),
        ("PredefinedType", "GAET", "`GAET` is none of DOOR, GATE"),
        ("Pset_DoorCommon.IsExternal", "maybe", "`maybe` is neither TRUE nor FALSE"),
        (
            "Qto_DoorBaseQuantities.Width",
            "-1",
            "the model would not be valid: IfcQuantityLength.WR22",
        ),
        ("Name", "Other", "row 4 has another value for Name of this object"),
    ] {
        let error = refuse(format!("Title\nGlobalId,Name,{header}\n\n{DOOR},Good,{cell}"));
        assert!(error.starts_with(&format!("row 4, column C ({header}): {message}")), "{error}");
    }
    for (csv, expected) in [
        (
            "GlobalId,Name\nabc,A".to_owned(),
            "row 2, column A (GlobalId): no object of the model has",
        ),
        ("GlobalId,Name\n,A".to_owned(), "row 2, column A (GlobalId): the row has no GlobalId"),
        (
            "GlobalId,Nmae\n".to_owned(),
            "row 1, column B (Nmae): `Nmae` is no attribute, keyword or set",
        ),
        (format!("GlobalId,Name\n{DOOR},A,5"), "row 2, column C: `5` has no header above it"),
        (format!("GlobalId,Name,Tag\n{DOOR},A"), "row 2, column C (Tag): the row ends before"),
        (format!("GlobalId,Name\n{DOOR},\"A\n"), "row 2, column B: a quote opens the cell"),
        (
            format!("GlobalId,PredefinedType\n{WALL_TYPE},"),
            "row 2, column B (PredefinedType): IfcWallType must",
        ),
        (
            format!("GlobalId,PredefinedType\n{PARTITION},USERDEFINED"),
            "row 2, column B (PredefinedType): the model",
        ),
        ("Name\nA".to_owned(), "no row has a cell `GlobalId`"),
        (
            "id,entity,global_id,name,set,property,value".to_owned(),
            "the table has a row for each property, as from `ifc props`",
        ),
        ("PK\u{3}\u{4}".to_owned(), "this is a workbook"),
    ] {
        let error = refuse(csv);
        assert!(error.starts_with(expected), "{error}");
    }
}
