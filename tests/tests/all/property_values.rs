//! Every property is listed, in its right unit.

use ifc_express::{
    AnyVersion, Instance, Model,
    properties::{Property, PropertyValue},
};

use crate::read;

/// The project #1 is in millimetres; #4 is a centimetre; the type #10 has the set `S` of `members`.
fn typed(members: &str, data: &str) -> Model<AnyVersion> {
    read("IFC4", &format!(
        "#1=IFCPROJECT('p',$,$,$,$,$,$,$,#2);#2=IFCUNITASSIGNMENT((#3));#3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
        #4=IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.);#10=IFCWALLTYPE('t',$,$,$,$,(#11));
        #11=IFCPROPERTYSET('s',$,'S',$,({members}));{data}"
    ))
}

const DEPTH: &str = "#20=IFCPROPERTYSINGLEVALUE('Depth',$,IFCLENGTHMEASURE(350.),$);";

fn at(model: &Model<AnyVersion>, number: u64) -> Instance<'_> {
    model.by_number(number).unwrap()
}

/// Each value as it stands with its unit, and in SI.
fn shown(model: &Model<AnyVersion>, property: &Property<'_>) -> Vec<String> {
    let measures = property.measures(&model.units());
    Vec::from_iter(measures.iter().map(|measure| match (&measure.unit, measure.si_value()) {
        (Some(unit), Some(si)) => {
            format!("{} {} = {si} {}", measure.value, unit.symbol(), unit.si_symbol().unwrap())
        }
        (Some(unit), None) => format!("{} {}", measure.value, unit.symbol()),
        (None, _) => measure.value.to_string(),
    }))
}

fn all_shown(model: &Model<AnyVersion>, number: u64) -> Vec<String> {
    at(model, number).properties().iter().flat_map(|property| shown(model, property)).collect()
}

#[test]
fn each_form_of_property_has_its_own_unit() {
    let cases: [(&str, &[&str]); 9] = [
        (DEPTH, &["350.0 mm = 0.35 m"]),
        ("#20=IFCPROPERTYSINGLEVALUE('a',$,IFCINTEGER(72),#4);", &["72 cm = 0.72 m"]),
        ("#20=IFCPROPERTYSINGLEVALUE('a',$,IFCLABEL('x'),#4);", &["\"x\""]),
        (
            "#20=IFCPROPERTYSINGLEVALUE('a',$,IFCTHERMALTRANSMITTANCEMEASURE(1.1),$);",
            &["1.1 W/(m²·K) = 1.1 W/(m²·K)"],
        ),
        (
            "#20=IFCPROPERTYENUMERATEDVALUE('a',$,(IFCLENGTHMEASURE(50.)),#21);#21=IFCPROPERTYENUMERATION('e',(),#4);",
            &["50.0 cm = 0.5 m"],
        ),
        (
            "#20=IFCPROPERTYTABLEVALUE('a',$,(IFCLENGTHMEASURE(10.),IFCLENGTHMEASURE(20.)),(IFCLENGTHMEASURE(1.)),$,$,#4,$);",
            &["10.0 mm = 0.01 m", "1.0 cm = 0.01 m", "20.0 mm = 0.02 m", "unset"],
        ),
        (
            "#20=IFCPROPERTYBOUNDEDVALUE('a',$,IFCLENGTHMEASURE(2.),$,#4,$);",
            &["unset", "2.0 cm = 0.02 m", "unset"],
        ),
        (
            "#20=IFCPROPERTYSINGLEVALUE('a',$,IFCLENGTHMEASURE(12.),#21);#21=IFCCONTEXTDEPENDENTUNIT($,.LENGTHUNIT.,'course');",
            &["12.0 course"],
        ),
        (
            "#20=IFCPROPERTYSINGLEVALUE('a',$,IFCLENGTHMEASURE(3.),#21);#21=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'foot',#22);#22=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(304.8),#3);",
            &["3.0 foot = 0.9144 m"],
        ),
    ];
    for (data, expected) in cases {
        assert_eq!(all_shown(&typed("#20", data), 10), expected, "{data}");
    }
}

#[test]
fn a_derived_unit_has_the_usual_symbol_only_if_it_is_that_unit() {
    for (prefix, exponent, expected) in [
        (".KILO.", -3, "2.0 W/(m²·K) = 2 W/(m²·K)"),
        ("$", -3, "2.0 g/(K·s³) = 0.002 W/(m²·K)"),
        (".KILO.", -2, "2.0 kg/(K·s²) = 2 kg/(K·s²)"),
    ] {
        let data = format!(
            "#20=IFCPROPERTYSINGLEVALUE('U',$,IFCTHERMALTRANSMITTANCEMEASURE(2.),#21);
            #21=IFCDERIVEDUNIT((#22,#23,#24),.THERMALTRANSMITTANCEUNIT.,$);
            #22=IFCDERIVEDUNITELEMENT(#25,1);#25=IFCSIUNIT(*,.MASSUNIT.,{prefix},.GRAM.);
            #23=IFCDERIVEDUNITELEMENT(#26,-1);#26=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.KELVIN.);
            #24=IFCDERIVEDUNITELEMENT(#27,{exponent});#27=IFCSIUNIT(*,.TIMEUNIT.,$,.SECOND.);"
        );
        assert_eq!(all_shown(&typed("#20", &data), 10), [expected]);
    }
}

#[test]
fn every_measure_of_every_version_has_the_unit_type_of_its_name() {
    let without: Vec<String> = ["IFC2X3", "IFC4", "IFC4X3"]
        .into_iter()
        .flat_map(|version| {
            let model = Model::<AnyVersion>::of_schema(version).unwrap();
            let names =
                model.schema().unwrap().declarations().map(|(_, declaration)| declaration.name());
            let measures = names.filter(|name| name.ends_with("Measure"));
            Vec::from_iter(
                measures
                    .filter(|name| model.units().named(name).is_none())
                    .map(|name| name[3..name.len() - 7].to_owned()),
            )
        })
        .collect();
    let unitless = [
        "CompoundPlaneAngle",
        "ContextDependent",
        "Count",
        "Descriptive",
        "NormalisedRatio",
        "Numeric",
        "PH",
        "PositiveRatio",
        "Ratio",
    ];
    assert_eq!(without, unitless.repeat(3));
}

#[test]
fn a_library_has_its_own_units_and_passes_them_on_with_its_types() {
    let model = typed("#20", &format!(
        "{DEPTH}#30=IFCPROJECTLIBRARY('l',$,$,$,$,$,$,$,#31);#31=IFCUNITASSIGNMENT((#4));#32=IFCRELDECLARES('d',$,$,$,#30,(#10));
        #33=IFCWALL('w');#34=IFCRELDEFINESBYTYPE('r',$,$,$,(#33),#10);"
    ));
    assert_eq!(all_shown(&model, 33), ["350.0 cm = 3.5 m"]);
}

#[test]
fn of_two_projects_an_object_has_the_units_of_its_own() {
    let second =
        format!("{DEPTH}#30=IFCPROJECT('q',$,$,$,$,$,$,$,#31);#31=IFCUNITASSIGNMENT((#4));");
    assert_eq!(all_shown(&typed("#20", &second), 10), ["350.0 mm or cm (the projects differ)"]);
    let declared = second + "#32=IFCRELDECLARES('d',$,$,$,#30,(#10));";
    assert_eq!(all_shown(&typed("#20", &declared), 10), ["350.0 cm = 3.5 m"]);
}

#[test]
fn a_shared_part_is_under_each_whole_and_a_cycle_is_cut() {
    let model = typed("#23", &format!(
        "{DEPTH}#21=IFCCOMPLEXPROPERTY('Coat',$,'u',(#20));#22=IFCCOMPLEXPROPERTY('Inner',$,'u',(#21,#23));
        #23=IFCCOMPLEXPROPERTY('Faces',$,'u',(#22,#21));"
    ));
    let tree = at(&model, 10).properties()[0].tree();
    let [inner, coat] = &tree.parts[..] else { panic!("{tree:?}") };
    assert_eq!(shown(&model, &coat.parts[0].property), ["350.0 mm = 0.35 m"]);
    assert_eq!(
        (inner.parts[0].parts.len(), inner.parts[0].is_cut, inner.parts[1].is_cut),
        (1, false, true)
    );
}

#[test]
fn parts_that_double_at_each_level_end() {
    let level =
        |number: u32| format!("#{number}=IFCCOMPLEXPROPERTY('a',$,'u',(#{0},#{0}));", number - 1);
    let model = typed("#70", &(DEPTH.to_owned() + &(21..=70).map(level).collect::<String>()));
    assert!(
        matches!(at(&model, 10).properties()[0].value(), PropertyValue::Complex(parts) if parts.len() == 2)
    );
}

#[test]
fn sets_of_one_name_are_all_listed() {
    let model = typed("", "#20=IFCDOORTYPE('d',$,$,$,$,(#21,#22));#21=IFCDOORPANELPROPERTIES('a',$,'Panel',$,40.,$,$,$,$);
        #22=IFCDOORPANELPROPERTIES('b',$,'Panel',$,50.,$,$,$,$);");
    assert_eq!(all_shown(&model, 20), ["40.0 mm = 0.04 m", "50.0 mm = 0.05 m"]);
}

#[test]
fn ifc2x3_has_material_properties_and_overrides() {
    let model = read(
        "IFC2X3",
        "#1=IFCMATERIAL('Brick');#2=IFCGENERALMATERIALPROPERTIES(#1,$,$,1800.);#3=IFCEXTENDEDMATERIALPROPERTIES(#1,(#4),$,'Own');
        #4=IFCPROPERTYSINGLEVALUE('Colour',$,IFCLABEL('white'),$);#5=IFCPROPERTYSINGLEVALUE('Colour',$,IFCLABEL('red'),$);
        #6=IFCWALL('a');#7=IFCWALL('b');#8=IFCPROPERTYSET('s',$,'Own',$,(#4));
        #9=IFCRELDEFINESBYPROPERTIES('c',$,$,$,(#6),#8);#10=IFCRELOVERRIDESPROPERTIES('d',$,$,$,(#7),#8,(#5));",
    );
    assert_eq!(all_shown(&model, 1), ["1800.0 kg/m³ = 1800 kg/m³", "\"white\""]);
    assert_eq!([all_shown(&model, 6), all_shown(&model, 7)], [["\"white\""], ["\"red\""]]);
}

#[test]
fn properties_serialize() {
    let model = typed("#20", DEPTH);
    let property = at(&model, 10).properties()[0];
    assert_eq!(
        serde_json::json!(property),
        serde_json::json!({"set": "S", "name": "Depth", "value": 350.0, "inherited": false})
    );
    assert_eq!(
        serde_json::json!(property.value()),
        serde_json::json!({"single": {"type": "IfcLengthMeasure", "value": 350.0}})
    );
}
