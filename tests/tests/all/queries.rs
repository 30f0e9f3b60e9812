//! Selectors, the keys of columns, and the ways from one object to another.

use ifc_express::{
    AnyVersion, Instance, Model, psets,
    query::{CsvOptions, Query, Table},
};

use crate::{ifc4, read};

pub const OFFICE: &str = include_str!("../../samples/office.ifc");

pub fn office() -> Model<AnyVersion> {
    Model::read(OFFICE.as_bytes()).unwrap()
}

fn numbers<'m>(instances: impl IntoIterator<Item = Instance<'m>>) -> Vec<u64> {
    instances.into_iter().map(Instance::number).collect()
}

fn check(cases: &[(&str, &[u64])]) {
    let model = office();
    for (selector, expected) in cases {
        assert_eq!(numbers(model.select(selector).unwrap()), *expected, "{selector}");
    }
}

#[test]
fn facets_add_take_out_and_filter_in_their_order() {
    check(&[
        ("IfcWall", &[30, 40, 41]),
        ("ifcdoor, IfcWall", &[30, 40, 41, 43]),
        ("IfcElement, ! IfcWall", &[42, 43, 44]),
        ("IfcWall, !0East00000000000000000", &[30, 41]),
        ("0Door00000000000000000, 0East00000000000000000", &[40, 43]),
        ("IfcWall, Tag=007, IfcDoor", &[30, 43]),
        ("IfcWall, Tag=007+IfcDoor, Tag=D2 + IfcFurniture +", &[30, 44]),
        ("Name*=Brick", &[50]),
        ("! IfcElement, ! IfcSpatialElement", &[50]),
        ("IfcWall, /* IfcDoor, */\n  Name=\"South wall\"", &[30]),
    ]);
}

#[test]
fn every_comparison_and_value_works() {
    check(&[
        ("OverallWidth=912.5", &[43]),
        ("IfcDoor, OverallWidth>912.5", &[]),
        ("IfcDoor, OverallWidth >= 912.5, OverallHeight <= 2.1e3, OverallWidth < 1000", &[43]),
        ("IfcBuildingStorey, Elevation > -.5", &[13, 17]),
        ("IfcWall, Name != \"South wall\"", &[40, 41]),
        ("IfcWall, Name !*= wall", &[41]),
        ("IfcWall, Name=\"Trennwand \\\"Büro\\\", 1\"", &[41]),
        ("IfcWall, Name=/wall/", &[]),
        (r"IfcWall, Name=/\w+ (wall|.B\wro)/, Name!=/(?i)south/", &[40, 41]),
        ("IfcWall, Tag=NULL", &[40, 41]),
        ("IfcWall, Tag=\"NULL\"", &[]),
        ("IfcWall, Tag!=NULL", &[30]),
        ("IfcWall, PredefinedType=SOLIDWALL", &[30, 40]),
        ("IfcWall, PredefinedType=partitioning", &[41]),
    ]);
}

#[test]
fn properties_are_the_objects_own_or_its_types() {
    check(&[
        ("IfcWall, Pset_WallCommon.IsExternal=TRUE", &[30, 40]),
        ("IfcWall, Pset_WallCommon.IsExternal!=TRUE", &[41]),
        ("IfcWall, Pset_WallCommon.IsExternal=FALSE", &[]),
        ("IfcWall, /Pset_.*Common/.FireRating=90", &[30]),
        ("IfcWall, Pset_WallCommon.FireRating>100", &[40]),
        ("IfcWall, Pset_WallCommon./.*Rating/=NULL", &[41]),
        ("IfcWall, Pset_WallCommon.Status=NEW", &[40]),
        ("Qto_WallBaseQuantities.Width=300", &[30, 40]),
        ("\"Maker data\".\"Top height\"<100", &[44]),
    ]);
}

#[test]
fn relations_are_known_by_name_or_global_id() {
    check(&[
        ("type=\"Brick 300\"", &[30, 40, 50]),
        ("IfcWall, type!=0WallType0000000000000", &[41]),
        ("IfcWall, type=NULL", &[41]),
        ("IfcElement, material=Brick", &[30, 40]),
        ("IfcElement, material=wood", &[43, 44]),
        ("IfcElement, material*=wool", &[30, 40]),
        ("IfcElement, material!=Brick", &[41, 42, 43, 44]),
        ("IfcWall, material!=NULL", &[30, 40]),
        ("IfcElement, classification=W.10", &[30, 40]),
        ("IfcElement, classification=/Outer/", &[30, 40]),
        ("location=\"Upper floor\"", &[18, 40, 41, 44]),
        ("IfcElement, location=\"Ground floor\"", &[30, 42, 43]),
        ("IfcElement, location!=101, location=\"Block A\"", &[30, 40, 41, 42, 43]),
        ("parent=\"South wall\"", &[30, 42, 43]),
        ("group=Access", &[43]),
        ("IfcSpace, group=/Tenant/", &[18]),
        ("query:occurrences.count=2", &[50]),
        ("IfcWall, query:\"material.item.0.Material.Name\"=Brick", &[30, 40]),
        ("IfcWall, query:z>=3000", &[40, 41]),
    ]);
}

#[test]
fn a_mistake_is_shown_with_a_caret_and_a_suggestion() {
    let model = office();
    let error = |selector| model.select(selector).unwrap_err().to_string();
    assert_eq!(
        error("IfcDoor, IfcWal"),
        "`IfcWal` is no entity of IFC4; did you mean IfcWall?\n  IfcDoor, IfcWal\n           ^^^^^^"
    );
    assert_eq!(
        error("IfcDoor,\nName=ü, OveralWidth>1"),
        "`OveralWidth` is no attribute of IfcDoor; did you mean OverallWidth?\n  \
         Name=ü, OveralWidth>1\n          ^^^^^^^^^^^"
    );
    for (selector, start, place) in [
        ("", "expected an entity, a GlobalId or a filter", 0),
        ("IfcWall,", "expected an entity, a GlobalId or a filter", 8),
        ("IfcWall IfcDoor", "expected a comma or a plus", 8),
        ("Name=South wall", "expected a comma or a plus; a value with a space needs quotes", 11),
        ("Name=\"South", "the closing quote is missing", 11),
        ("Name=", "expected a value", 5),
        ("Name", "expected one of = !=", 4),
        ("IfcWall, door", "expected one of = != > >= < <= *= !*=, or an entity", 13),
        ("Name=Doors*", "`*` is no wildcard; write Name*=Door", 10),
        ("Name=*Door", "`*` is no wildcard", 5),
        ("Name=a=b", "expected a comma or a plus; a value with one of = < > * ! needs quotes", 6),
        ("IfcDoor, OverallWidth>900mm", "`900mm` cannot be compared with OverallWidth", 22),
        (
            "overallwidth!=abc",
            "`abc` cannot be compared with OverallWidth, whose values are numbers",
            14,
        ),
        (
            "IfcWall, FireRating=90",
            "`FireRating` is no attribute of IfcWall; did you mean Pset_WallCommon.FireRating?",
            9,
        ),
        ("Name=/(/", "this is no regular expression: unclosed group", 5),
        ("Name>NULL", "`>` needs a number or text", 5),
        (
            "matrial=Oak",
            "`matrial` is no attribute of IfcProduct or IfcTypeProduct; did you mean material?",
            0,
        ),
        ("type.Name=A", "`type` is no property set; did you mean query:type.Name?", 0),
        (
            "query:stroey.Name=A",
            "`stroey` is no attribute, keyword or set; did you mean storey?",
            6,
        ),
    ] {
        let error = model.select(selector).unwrap_err();
        assert!(error.message.starts_with(start), "{selector}: {error}");
        assert_eq!(error.span.start, place, "{error}");
    }
}

#[test]
fn a_name_that_only_the_model_lacks_is_a_warning() {
    let model = office();
    let warnings = |selector| Query::parse(selector).unwrap().run(&model).unwrap().warnings;
    assert_eq!(
        warnings("Pset_WalCommon.IsExternal=TRUE + Pset_WallCommon.IsExtrenal=TRUE"),
        [
            "the model has no set `Pset_WalCommon`; did you mean Pset_WallCommon?",
            "no set `Pset_WallCommon` of the model has a property `IsExtrenal`; did you mean IsExternal?"
        ]
    );
    assert_eq!(warnings("IfcWall, OverallWidth>0"), ["`OverallWidth` is no attribute of IfcWall"]);
    assert_eq!(warnings("3333333333333333333333").len(), 1);
    assert!(warnings("IfcElement, OverallWidth>0, Pset_WallCommon.Status=NULL").is_empty());
}

#[test]
fn a_value_that_nothing_could_match_is_a_warning() {
    let model = office();
    let warnings = |selector| Query::parse(selector).unwrap().run(&model).unwrap().warnings;
    for (selector, expected) in [
        ("location!=\"Ground Floor\"", "no location `Ground Floor`; did you mean Ground floor?"),
        ("parent=Southwall", "no object `Southwall`; did you mean South wall?"),
        ("type=Brick", "the model has no type object `Brick`"),
        ("material*=Steel", "the model has no material whose name matches `Steel`"),
        ("classification=W.11", "no classification `W.11`; did you mean W.10?"),
        ("group=/Heat/", "the model has no group whose name matches `Heat`"),
        ("Material=Oak", "is no attribute of IfcProduct or IfcTypeProduct; did you mean material?"),
        (
            "PredefinedType=DOR",
            "no PredefinedType `DOR` in IFC4 or in the model; did you mean DOOR?",
        ),
        ("IfcDoor, OperationType=SWINGIN", "there is no OperationType `SWINGIN` in IFC4"),
        ("Pset_WallCommon.IsExternal=yes", "IsExternal, whose values are TRUE or FALSE"),
        ("Pset_WallCommon.FireRating=TRUE", "whose values are text; write it in quotes"),
        ("Qto_WallBaseQuantities.Width>30cm", "Width, whose values are numbers"),
        ("IfcWall, Name>5", "`5` cannot be compared with Name, whose values are text"),
        ("query:storey=Roof", "whose values are instances"),
    ] {
        let all = warnings(selector);
        assert!(all.len() == 1 && all[0].contains(expected), "{selector}: {all:?}");
    }
    for selector in [
        "location=101, material=wood, type=NULL, group=0Zone00000000000000000",
        "IfcDoor, PredefinedType=gate + IfcDoor, OverallWidth=1 + IfcWall, Tag>5",
        "Pset_WallCommon.IsExternal=false + Pset_WallCommon.FireRating=F30",
    ] {
        assert_eq!(warnings(selector), [""; 0], "{selector}");
    }
}

#[test]
fn a_column_that_is_likely_not_the_one_meant_gets_advice() {
    let model = office();
    let table = |key| Table::new(&model, &model.select("IfcWall").unwrap(), &[key]);
    for (key, expected) in [
        ("Type.Name", "the model has no set `Type`; did you mean type, in lower case?"),
        (
            "Material",
            "`Material` is no attribute of IfcWall; did you mean material, in lower case?",
        ),
        ("Width", "`Width` is no attribute of IfcWall; did you mean Qto_WallBaseQuantities.Width?"),
        (
            "storey",
            "column `storey`: it has the numbers of instances; `storey.Name` has their names",
        ),
    ] {
        assert_eq!(table(key).unwrap().warnings, [expected]);
    }
    assert_eq!(table("storey.id").unwrap().warnings, [""; 0]);
    for (key, advice) in [
        ("FireRating", "did you mean Pset_WallCommon.FireRating?"),
        ("top height", "did you mean \"Maker data\".\"Top height\"?"),
        ("AcousticRating", "a property needs its set, as in Pset_DoorCommon.FireRating"),
    ] {
        let expected = format!("`{key}` is no attribute, keyword or set; {advice}");
        assert_eq!(table(key).unwrap_err().message, expected);
    }
}

#[test]
fn keys_lead_to_values() {
    let model = office();
    for (number, key, header, expected) in [
        (40, "class", "class", "IfcWall"),
        (40, "type.Name", "type.Name", "Brick 300"),
        (44, "storey.Name", "storey.Name", "Upper floor"),
        (44, "space.LongName", "space.LongName", "Büro"),
        (42, "container.GlobalId", "container.GlobalId", "0Ground000000000000000"),
        (42, "parent.id", "parent.id", "30"),
        (40, "site.Name", "site.Name", ""),
        (40, "material.Name", "material.Name", "Cavity wall"),
        (40, "materials.Name", "materials.Name", "Brick, Mineral wool"),
        (40, "mat.i.1.LayerThickness", "mat.i.1.LayerThickness [mm]", "100"),
        (40, "classification.Identification", "classification.Identification", "W.10"),
        (43, "system.Name", "system.Name", "Access"),
        (18, "zone.Name", "zone.Name", "Tenant 1"),
        (30, "profiles.XDim", "profiles.XDim [mm]", "4000"),
        (40, "x", "x [mm]", "4000"),
        (40, "z", "z [mm]", "3000"),
        (40, "rotation_z", "rotation_z", "90"),
        (40, "easting", "easting [m]", "499999.5"),
        (40, "northing", "northing [m]", "5400004"),
        (40, "elevation", "elevation [m]", "103"),
        (40, "type.Pset_WallCommon.FireRating", "type.Pset_WallCommon.FireRating", "90"),
        (40, "/Pset/.FireRating", "/Pset/.FireRating", "120"),
        (44, "Maker data.Top height", "Maker data.Top height [cm]", "72"),
        (44, "Maker data.Travel", "Maker data.Travel [mm]", "lower: 650, upper: 1200"),
        (44, "Maker data.Travel.upper", "Maker data.Travel.upper [mm]", "1200"),
        (44, "Maker data.Depth [mm]", "Maker data.\"Depth [mm]\"", ""),
        (44, "Dimensions.Girth", "Dimensions.Girth", ""),
    ] {
        let table = Table::new(&model, &[model.by_number(number).unwrap()], &[key]).unwrap();
        assert_eq!(table.columns[0].header(), header);
        assert_eq!(table.rows[0].values[0].to_string(), expected, "{key}");
    }
    let error = Table::new(&model, &[], &["type.Nmae"]).unwrap_err();
    assert_eq!(error.message, "`Nmae` is no attribute, keyword or set; did you mean Name?");
}

#[test]
fn csv_has_units_in_its_header_and_guards_formulas() {
    let model = office();
    let keys = ["Description", "Qto_WallBaseQuantities.Width", "Pset_WallCommon.IsExternal", "A.B"];
    let table =
        Table::in_si(&model, &model.select("IfcWall, Tag=NULL").unwrap(), &keys, psets::templates)
            .unwrap();
    let mut csv = Vec::new();
    table.write_csv(&mut csv, &CsvOptions::new().decimal_comma(true)).unwrap();
    assert_eq!(
        String::from_utf8(csv).unwrap(),
        "\u{FEFF}\"GlobalId\";\"class\";\"Name\";\"Description\";\
         \"Qto_WallBaseQuantities.Width [m]\";\"Pset_WallCommon.IsExternal\";\"A.B [SI]\"\r\n\
         \"0East00000000000000000\";\"IfcWall\";\"East wall\";\"'=1+1\";0,3;TRUE;\r\n\
         \"0Partition000000000000\";\"IfcWall\";\"Trennwand \"\"Büro\"\", 1\";;;;\r\n"
    );
}

#[test]
fn an_empty_column_is_in_si_unless_its_property_holds_no_numbers() {
    let model = Model::<AnyVersion>::read(OFFICE.replace("'FireRating'", "'Finish'").as_bytes());
    let model = model.unwrap();
    for (key, unit) in [
        ("Pset_DoorCommon.FireRating", None),
        ("Pset_DoorCommon.IsExternal", None),
        ("Pset_WallCommon.Finish", None),
        ("Pset_DoorCommon.ThermalTransmittance", Some("SI")),
        ("Qto_DoorBaseQuantities.Width", Some("SI")),
        ("Maker data.Top height", Some("SI")),
    ] {
        let doors = model.select("IfcDoor").unwrap();
        let table = Table::in_si(&model, &doors, &[key], psets::templates).unwrap();
        assert_eq!(table.columns[0].unit.as_deref(), unit, "{key}");
    }
}

#[test]
fn a_column_in_several_units_is_given_in_si() {
    let model = office();
    let objects = model.select("IfcFurniture, IfcWall, Name=/Desk|South/").unwrap();
    let table = Table::new(&model, &objects, &["/Qto|Maker/./Width|Top/"]).unwrap();
    assert_eq!(table.columns[0].unit.as_deref(), Some("m"));
    assert_eq!(
        Vec::from_iter(table.rows.iter().map(|row| row.values[0].to_string())),
        ["0.3", "0.72"]
    );
}

#[test]
fn an_object_leads_to_its_children_groups_and_attributes() {
    let model = office();
    let at = |number| model.by_number(number).unwrap();
    assert_eq!(numbers(at(17).children()), [40, 41, 18]);
    assert_eq!(numbers(at(42).children()), [0; 0], "the door is in its storey");
    let levels = at(13).subtree().into_iter().map(|node| (node.depth, node.instance.number()));
    assert_eq!(Vec::from_iter(levels), [(0, 13), (1, 30), (2, 42), (1, 43)]);
    assert_eq!((numbers(at(18).groups()), numbers(at(18).systems())), (vec![85], vec![]));
    assert_eq!(numbers(at(43).systems()), [83]);

    assert_eq!(numbers(at(30).follow("Representation.Representations.Items").unwrap()), [37]);
    assert_eq!(numbers(at(30).follow("HasOpenings.RelatedOpeningElement").unwrap()), [42]);
    assert!(at(40).follow("Representation.Representations").unwrap().is_empty());
    let error = at(40).follow("Representation.Itmes").unwrap_err().to_string();
    assert_eq!(error, "`Itmes` is no attribute of IFC4; did you mean Items?");

    let units = model.units();
    assert_eq!(at(43).si_value("OverallWidth", &units), Some(0.9125));
    assert_eq!(at(66).si_value("NominalValue", &units), Some(0.72));
    assert_eq!(at(10).si_value("Eastings", &units), Some(500_000.0));
    assert_eq!(at(43).si_value("Name", &units), None);
}

#[test]
fn the_oldest_version_and_cycles_are_no_different() {
    let old: Model<AnyVersion> = read(
        "IFC2X3",
        "#1=IFCWALL('1',$,'A',$,'Shear',$,$,$);#2=IFCWALLTYPE('2',$,'T',$,$,$,$,$,$,.NOTDEFINED.);
         #3=IFCRELDEFINESBYTYPE('3',$,$,$,(#1),#2);#4=IFCDISTRIBUTIONPORT('4',$,$,$,$,$,$,$);
         #5=IFCRELCONNECTSPORTTOELEMENT('5',$,$,$,#4,#1);",
    );
    for selector in
        ["IfcWall, type=T", "PredefinedType=Shear", "query:type.types.count=1, !IfcWallType"]
    {
        assert_eq!(numbers(old.select(selector).unwrap()), [1], "{selector}");
    }
    assert_eq!(numbers(old.by_number(1).unwrap().children()), [4]);

    let cycle = ifc4(
        "#1=IFCWALL('1',$,'A',$,$,$,$,$,$);#2=IFCWALL('2',$,'B',$,$,$,$,$,$);
         #3=IFCRELAGGREGATES('3',$,$,$,#1,(#2));#4=IFCRELAGGREGATES('4',$,$,$,#2,(#1));",
    );
    assert_eq!(numbers(cycle.select("parent=A, location=B, query:storey=NULL").unwrap()), [1, 2]);
    assert_eq!(cycle.by_number(1).unwrap().subtree().len(), 2);
}
