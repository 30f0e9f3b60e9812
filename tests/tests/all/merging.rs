//! Merging.

use ifc_express::{
    Model, OwnedValue,
    author::LengthUnit,
    merge::{MergeError, MergeOptions},
    properties::PropertyValue,
};

use crate::{data, ifc4, read, scenes::*};

fn merged(model: &mut AnyModel, other: &AnyModel) -> Vec<String> {
    model.merge(other).unwrap().warnings.into_iter().map(|warning| warning.message).collect()
}

#[track_caller]
fn assert_warned(warnings: &[String], text: &str) {
    assert!(warnings.iter().any(|warning| warning.contains(text)), "{warnings:#?}");
}

#[test]
fn a_model_differs_in_nothing_from_itself_merged_with_nothing_or_with_itself() {
    for seed in 0..6 {
        let schema = VERSIONS[seed as usize % 3];
        let model = random(schema, LengthUnit::Millimetre, seed);
        let nothing = || Model::of_schema(schema).unwrap();
        for (mut first, other) in
            [(copy(&model), nothing()), (nothing(), copy(&model)), (copy(&model), copy(&model))]
        {
            assert_eq!(merged(&mut first, &other), [""; 0]);
            assert!(model.diff(&first).is_empty(), "seed {seed}");
            assert_eq!(first.len(), model.len());
        }
    }
}

#[test]
fn what_was_extracted_merges_back() {
    for seed in 0..12 {
        let model = random(VERSIONS[seed as usize % 3], LengthUnit::Metre, seed);
        let entity =
            ["IfcStairFlight", "IfcDoor", "IfcStair", "IfcFlowTerminal"][seed as usize / 3];
        let mut rest = copy(&model);
        let chosen =
            Vec::from_iter(rest.instances_of(entity).unwrap().map(|element| element.to_id()));
        let part = rest.extract(chosen.clone()).unwrap();
        rest.remove_objects(chosen).unwrap();

        assert_eq!(merged(&mut rest, &part), [""; 0]);
        assert_valid(&rest);
        assert_unmoved(&model, &rest);
        assert_eq!(names(&rest, "IfcProduct"), names(&model, "IfcProduct"));
        assert_eq!(count(&rest, "IfcPropertySet"), 1, "seed {seed}");
    }
}

#[test]
fn models_in_other_units_keep_their_places_and_sizes() {
    let units = [LengthUnit::Metre, LengthUnit::Millimetre, LengthUnit::Foot, LengthUnit::Inch];
    for seed in 0..12 {
        let (schema, turn) = (VERSIONS[seed as usize % 3], seed as usize / 3);
        let first = random(schema, units[turn], seed);
        let other = random(schema, units[(turn + 1) % 4], seed + 100);
        let mut both = copy(&first);
        merged(&mut both, &other);

        assert_valid(&both);
        assert_eq!(litter(&both), [""; 0]);
        for entity in [
            "IfcProject",
            "IfcUnitAssignment",
            "IfcBuilding",
            "IfcGeometricRepresentationSubContext",
        ] {
            assert_eq!(count(&both, entity), 1, "{entity}");
        }
        for model in [&first, &other] {
            let diff = model.diff(&both);
            assert!(diff.removed.iter().all(|object| !object.is_of("IfcElement")));
            let changed = diff.changed.iter().filter(|changed| changed.old.is_of("IfcElement"));
            assert_eq!(
                Vec::from_iter(changed.map(|changed| changed.changes[0].to_string())),
                [""; 0]
            );
        }
    }
}

/// A project with these units, and `rest`.
fn with_units(length_prefix: &str, angle: &str, rest: &str) -> AnyModel {
    ifc4(&format!(
        "#1=IFCPROJECT('p',$,'P',$,$,$,$,$,#2);#2=IFCUNITASSIGNMENT((#3,{angle}));
        #3=IFCSIUNIT(*,.LENGTHUNIT.,{length_prefix},.METRE.);#4=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);
        #5=IFCCONVERSIONBASEDUNIT($,.PLANEANGLEUNIT.,'half',#6);#6=IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE(0.5),#4);
        {rest}"
    ))
}

#[test]
fn measures_and_parameters_are_converted_and_nothing_else() {
    let cases = [
        ("IFCCARTESIANPOINT((350.,2,0.))", "((0.35,0.002,0.))"),
        ("IFCCARTESIANPOINTLIST2D(((10.,20.)))", "(((0.01,0.02)))"),
        ("IFCDIRECTION((2.,0.))", "((2.,0.))"),
        ("IFCPROPERTYSINGLEVALUE('a',$,IFCPOSITIVELENGTHMEASURE(900.),$)", "MEASURE(0.9),$)"),
        ("IFCPROPERTYSINGLEVALUE('a',$,IFCLENGTHMEASURE(900.),#3)", "MEASURE(900.),#"),
        ("IFCPROPERTYSINGLEVALUE('a',$,IFCPLANEANGLEMEASURE(3.),$)", "MEASURE(1.5),$)"),
        ("IFCPROPERTYSINGLEVALUE('a',$,IFCREAL(900.),$)", "(900.),$)"),
        ("IFCQUANTITYLENGTH('a',$,$,900.)", "$,0.9)"),
        ("IFCQUANTITYLENGTH('a',$,#3,900.)", ",900.)"),
        ("IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(900.),#3)", "(900.)"),
        (
            "IFCPROPERTYTABLEVALUE('a',$,(IFCLENGTHMEASURE(5.)),(IFCLENGTHMEASURE(7.)),$,#3,$)",
            "(IFCLENGTHMEASURE(5.)),(IFCLENGTHMEASURE(0.007))",
        ),
        (
            "IFCTRIMMEDCURVE(#10,(IFCPARAMETERVALUE(1.)),(IFCPARAMETERVALUE(3.)))",
            "VALUE(0.5)),(IFCPARAMETERVALUE(1.5))",
        ),
        (
            "IFCTRIMMEDCURVE(#11,(IFCPARAMETERVALUE(1.)),(IFCPARAMETERVALUE(3.)))",
            "VALUE(1.)),(IFCPARAMETERVALUE(3.))",
        ),
        ("IFCRECTANGULARTRIMMEDSURFACE(#12,1.,10.,2.,20.)", ",0.5,0.01,1.,0.02)"),
        // One for the straight segment, and then two halves of a radian.
        ("IFCSWEPTDISKSOLID(#13,8.,$,0.,3.)", ",0.008,$,0.,2.)"),
    ];
    let bases = "#10=IFCCIRCLE();#11=IFCLINE();#12=IFCCYLINDRICALSURFACE();#13=IFCCOMPOSITECURVE((#14,#15));
        #14=IFCCOMPOSITECURVESEGMENT($,.T.,#16);#15=IFCCOMPOSITECURVESEGMENT($,.T.,#17);
        #16=IFCPOLYLINE((#18,#18));#18=IFCCARTESIANPOINT((0.,0.));
        #17=IFCTRIMMEDCURVE(#10,(IFCPARAMETERVALUE(1.)),(IFCPARAMETERVALUE(3.)),.T.);";
    for (instance, expected) in cases {
        let mut model = with_units("$", "#4", "");
        let other = with_units(".MILLI.", "#5", &format!("{bases}#99={instance};"));
        assert_eq!(merged(&mut model, &other), [""; 0]);
        let last = data(&model).lines().last().unwrap().to_owned();
        assert!(last.contains(expected), "{instance} became {last}");
    }
}

#[test]
fn money_is_not_converted_without_a_word() {
    let money = |currency: &str| {
        ifc4(&format!(
            "#1=IFCPROJECT('p',$,$,$,$,$,$,$,#2);#2=IFCUNITASSIGNMENT((#3));#3=IFCMONETARYUNIT('{currency}');
            #4=IFCPROPERTYSINGLEVALUE('Price',$,IFCMONETARYMEASURE(5.),$);"
        ))
    };
    assert_warned(&merged(&mut money("EUR"), &money("CHF")), "from CHF to EUR");
}

#[test]
fn equal_storeys_are_joined_and_their_contents_stay_where_they_are() {
    for (height, storeys) in [(3000.0, 1), (3100.0, 2)] {
        let mut model = bare("IFC2X3", LengthUnit::Metre);
        model.place(id(&model, "BuildingStorey"), [0.0, 0.0, 3.0]).unwrap();
        let mut other = bare("IFC2X3", LengthUnit::Millimetre);
        let storey = id(&other, "BuildingStorey");
        other.place(storey, [500.0, 0.0, height]).unwrap();
        other.create_object("IfcWall", storey, "Wall").unwrap();

        let warnings = merged(&mut model, &other);
        assert_warned(&warnings, "is joined with it");
        assert_valid(&model);
        assert_unmoved(&other, &model);
        assert_eq!([count(&model, "IfcBuildingStorey"), count(&model, "IfcSite")], [storeys, 1]);
        assert_eq!(
            named(&model, "Wall").container() == Some(named(&model, "BuildingStorey")),
            storeys == 1
        );
    }
}

#[test]
fn one_global_id_in_both_is_handled_by_what_it_names() {
    for schema in VERSIONS {
        let mut model = bare(schema, LengthUnit::Metre);
        let [project, storey] = ["Project", "BuildingStorey"].map(|name| id(&model, name));
        let wall = model.create_object("IfcWall", storey, "Wall").unwrap();
        let kind = model.create_object("IfcWallType", project, "Thin").unwrap();
        model.assign_type([wall], kind).unwrap();
        model
            .set_property(wall, "Office", "Phase", PropertyValue::single("IfcLabel", "Old"))
            .unwrap();

        let mut other = copy(&model);
        let [storey, wall, kind] = ["BuildingStorey", "Wall", "Thin"].map(|name| id(&other, name));
        other.set(storey, "Name", "Level 0").unwrap();
        other.set(kind, "Name", "Thick").unwrap();
        other
            .set_property(wall, "Office", "Phase", PropertyValue::single("IfcLabel", "New"))
            .unwrap();
        let before = data(&model);
        let Err(MergeError::UnequalElements { elements: unequal, .. }) = model.merge(&other) else {
            panic!()
        };
        assert!(unequal.len() == 1 && unequal[0].message.contains("Office.Phase"), "{unequal:?}");
        assert_eq!(data(&model), before);

        other.set(wall, "GlobalId", "0000000000000000000001").unwrap();
        other.set(wall, "Name", "Second wall").unwrap();
        let warnings = merged(&mut model, &other);
        assert_warned(&warnings, "Level 0");
        assert_warned(&warnings, "its GlobalId is now");
        assert_valid(&model);
        let counts = ["IfcBuildingStorey", "IfcWall", "IfcWallType", "IfcPropertySet"];
        assert_eq!(counts.map(|entity| count(&model, entity)), [1, 2, 2, 2]);
        let second = named(&model, "Second wall");
        assert_eq!(name(second.type_object().unwrap()), "Thick");
        assert_eq!(second.properties()[0].simple_value().unwrap().as_str(), Some("New"));
    }
}

#[test]
fn an_equal_type_or_group_gets_the_members_of_both() {
    let mut model = bare("IFC2X3", LengthUnit::Metre);
    model.create_object("IfcWallType", id(&model, "Project"), "Type").unwrap();
    root(&mut model, "IfcGroup", [("Name", "Group".into())]);
    let [mut first, other] = ["A", "B"].map(|name| {
        let mut model = copy(&model);
        let wall = model.create_object("IfcWall", id(&model, "BuildingStorey"), name).unwrap();
        model.assign_type([wall], id(&model, "Type")).unwrap();
        let ends =
            [("RelatedObjects", [wall].into()), ("RelatingGroup", id(&model, "Group").into())];
        root(&mut model, "IfcRelAssignsToGroup", ends);
        model
    });
    assert_eq!(merged(&mut first, &other), [""; 0]);
    assert_valid(&first);
    assert_eq!(named(&first, "B").type_object(), Some(named(&first, "Type")));
    assert_eq!(named(&first, "B").groups(), [named(&first, "Group")]);
}

#[test]
fn unique_names_stay_unique() {
    let model = |version: &str, item: &str| -> AnyModel {
        read(
            "IFC4",
            &format!(
                "#1=IFCORGANIZATION($,'O',$,$,$);#2=IFCAPPLICATION(#1,'{version}','Editor','ED');
            #3=IFCPROPERTYENUMERATION('Colours',(IFCLABEL('{item}')),$);"
            ),
        )
    };
    let mut all = model("1", "Red");
    assert_eq!(merged(&mut all, &model("1", "Red")), [""; 0]);
    assert_warned(&merged(&mut all, &model("2", "Blue")), "its Name is now Colours (2)");
    assert_valid(&all);
    assert_eq!([count(&all, "IfcApplication"), count(&all, "IfcPropertyEnumeration")], [2, 2]);
}

fn on_the_map(unit: LengthUnit, eastings: f64, scale: f64) -> AnyModel {
    let mut model = bare("IFC4", unit);
    let unit = [("UnitType", OwnedValue::item("LENGTHUNIT")), ("Name", OwnedValue::item("METRE"))];
    let metre = model.create("IfcSIUnit", unit).unwrap();
    let system = [("Name", "EPSG:25832".into()), ("MapUnit", metre.into())];
    let conversion = [
        ("SourceCRS", first(&model, "IfcGeometricRepresentationContext").into()),
        ("TargetCRS", model.create("IfcProjectedCRS", system).unwrap().into()),
        ("Eastings", eastings.into()),
        ("Northings", 5e6.into()),
        ("OrthogonalHeight", 0.0.into()),
        ("Scale", scale.into()),
    ];
    model.create("IfcMapConversion", conversion).unwrap();
    model
}

#[test]
fn different_map_conversions_are_an_error_unless_allowed() {
    let mut model = on_the_map(LengthUnit::Metre, 400_000.0, 1.0);
    merged(&mut model, &on_the_map(LengthUnit::Millimetre, 400_000.0, 0.001));
    let elsewhere = on_the_map(LengthUnit::Metre, 400_010.0, 1.0);
    let message = model.merge(&elsewhere).unwrap_err().to_string();
    assert!(
        message.contains("east 400000.000 m") && message.contains("east 400010.000 m"),
        "{message}"
    );

    let options = MergeOptions::new().allow_different_map_conversions(true);
    assert!(
        model.merge_with(&elsewhere, &options).unwrap().warnings[0]
            .message
            .ends_with("the first holds")
    );
    assert_valid(&model);
    assert_eq!([count(&model, "IfcMapConversion"), count(&model, "IfcProjectedCRS")], [1, 1]);
}

#[test]
fn the_only_map_conversion_is_taken_over() {
    let mut model = bare("IFC4", LengthUnit::Millimetre);
    assert_warned(
        &merged(&mut model, &on_the_map(LengthUnit::Metre, 400_000.0, 1.0)),
        "only one model",
    );
    assert_valid(&model);
    let conversion = model.instance(first(&model, "IfcMapConversion")).unwrap();
    let numbers = ["Eastings", "Scale"].map(|name| conversion.get(name).unwrap().as_f64());
    assert_eq!(numbers, [Some(400_000.0), Some(0.001)]);
}

#[test]
fn the_sets_of_a_map_conversion_keep_the_unit_of_the_map() {
    let other =
        on_the_map(LengthUnit::Millimetre, 400_000.0, 0.001).migrate("IFC2X3").unwrap().model;
    let mut model = bare("IFC2X3", LengthUnit::Metre);
    assert_warned(&merged(&mut model, &other), "east 400000.000 m");
    let project = model.instance(first(&model, "IfcProject")).unwrap();
    let number = |name| project.property("ePSet_MapConversion", name)?.simple_value()?.as_f64();
    assert_eq!(["Eastings", "Scale"].map(number), [Some(400_000.0), Some(1.0)]);
    assert!(merged(&mut model, &other).iter().all(|warning| !warning.contains("map conversion")));
}

#[test]
fn a_much_coarser_precision_gets_a_warning() {
    let with = |precision: f64| {
        let mut model = bare("IFC4", LengthUnit::Metre);
        model
            .set(first(&model, "IfcGeometricRepresentationContext"), "Precision", precision)
            .unwrap();
        model
    };
    assert_warned(
        &merged(&mut with(1e-8), &with(1e-5)),
        "1e-8 m in the first model and only 1e-5 m",
    );
    assert!(
        merged(&mut with(1e-5), &with(1e-8)).iter().all(|warning| !warning.contains("precision"))
    );
}

#[test]
fn another_true_north_gets_a_warning_and_another_context_the_first_world() {
    let mut other = bare("IFC4", LengthUnit::Millimetre);
    let north = other.create("IfcDirection", [("DirectionRatios", [-1.0, 1.0].into())]).unwrap();
    let context = first(&other, "IfcGeometricRepresentationContext");
    other.set(context, "TrueNorth", north).unwrap();
    other.set(context, "ContextType", "Design").unwrap();
    let mut model = bare("IFC4", LengthUnit::Metre);
    assert_warned(&merged(&mut model, &other), "at 0° in the first model and at 45° in the other");
    assert_valid(&model);
    let contexts = named(&model, "Project").get("RepresentationContexts").unwrap();
    assert_eq!(contexts.as_aggregate().unwrap().len(), 2);
}

#[test]
fn a_reference_that_led_nowhere_still_does() {
    let mut model = ifc4("#1=IFCCARTESIANPOINT((0.,0.));#2=IFCPOLYLINE((#1,#3));");
    merged(&mut model, &ifc4("#2=IFCPOLYLINE((#1,#1));#3=IFCODD(IFCNEW(1));"));
    assert!(data(&model).ends_with("#5=IFCPOLYLINE((#4,#4));\n#6=IFCODD(IFCNEW(1));"));
}

#[test]
fn versions_must_be_the_same() {
    let error =
        bare("IFC4", LengthUnit::Metre).merge(&bare("IFC2X3", LengthUnit::Metre)).unwrap_err();
    assert_eq!(
        error.to_string(),
        "a model of IFC2X3 cannot be merged into one of IFC4; migrate it first"
    );
}

#[test]
fn what_is_placed_on_a_grid_that_both_have_moves_to_the_axes_of_the_first() {
    let with_column = |id: char| {
        ifc4(&format!(
            "#1=IFCCARTESIANPOINT((0.,0.));#2=IFCCARTESIANPOINT((1.,0.));#3=IFCCARTESIANPOINT((0.,1.));
            #4=IFCPOLYLINE((#1,#2));#5=IFCPOLYLINE((#1,#3));#6=IFCGRIDAXIS('A',#4,.T.);#7=IFCGRIDAXIS('1',#5,.T.);
            #8=IFCGRID('0000000000000000000008',$,$,$,$,$,$,(#6),(#7),$,$);
            #9=IFCVIRTUALGRIDINTERSECTION((#6,#7),(0.,0.));#10=IFCGRIDPLACEMENT(#9,$);
            #11=IFCCOLUMN('000000000000000000000{id}',$,$,$,$,#10,$,$,$);"
        ))
    };
    let mut model = with_column('a');
    merged(&mut model, &with_column('b'));
    let count = |entity| model.instances_of(entity).unwrap().count();
    assert_eq!(["IfcGrid", "IfcGridAxis", "IfcColumn"].map(count), [1, 2, 2]);
}

#[test]
fn a_joined_storey_is_warned_of_where_the_first_model_holds() {
    let storey = |name: &str, sets: [(&str, &str); 2]| {
        let set = |(place, (set, property))| {
            format!(
                "#1{place}=IFCPROPERTYSINGLEVALUE('{property}',$,IFCINTEGER(1),$);
                 #2{place}=IFCPROPERTYSET('S{set}{property}',$,'{set}',$,(#1{place}));
                 #3{place}=IFCRELDEFINESBYPROPERTIES('R{set}{property}',$,$,$,(#1),#2{place});"
            )
        };
        let sets = String::from_iter(sets.into_iter().enumerate().map(set));
        ifc4(&format!(
            "#1=IFCBUILDINGSTOREY('L',$,{name},$,$,$,$,$,$,$);#2=IFCGROUP('G',$,{name},$,$);{sets}"
        ))
    };
    let mut model = storey("$", [("Both", "A"), ("First", "A")]);
    let warnings = merged(&mut model, &storey("'Roof'", [("Both", "B"), ("Other", "A")]));
    assert!(warnings[0].contains("its GlobalId is now"), "{warnings:#?}");
    let holds = |what, other| {
        format!(
            "IfcBuildingStorey (L): its {what} is none in the first model and {other} in the \
             other; the first holds"
        )
    };
    assert_eq!(warnings[1..], [holds("attribute Name", "\"Roof\""), holds("property Both.B", "1")]);
    let properties = model.by_global_id("L").unwrap().properties();
    let mut keys = Vec::from_iter(properties.iter().map(|property| (property.set, property.name)));
    keys.sort_unstable();
    assert_eq!(keys, [("Both", "A"), ("First", "A"), ("Other", "A")]);
}
