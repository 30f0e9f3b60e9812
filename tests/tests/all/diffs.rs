//! How two models differ.

use std::fmt::Write;

use ifc_express::{AnyVersion, Format, Instance, Model};

use crate::{
    ifc4,
    queries::{OFFICE, office},
};

fn lines(old: &Model<AnyVersion>, new: &Model<AnyVersion>) -> Vec<String> {
    let diff = old.diff(new);
    let listed = |sign: char, all: &[Instance<'_>]| {
        Vec::from_iter(all.iter().map(|object| format!("{sign} #{}", object.number())))
    };
    let changes = diff.changed.iter().flat_map(|object| {
        object.changes.iter().map(|change| format!("#{} {change}", object.new.number()))
    });
    [listed('+', &diff.added), listed('-', &diff.removed), changes.collect()].concat()
}

fn edited(replacements: &[(&str, &str)]) -> Model<AnyVersion> {
    let text = replacements.iter().fold(OFFICE.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    });
    Model::read(text.as_bytes()).unwrap()
}

fn after(replacements: &[(&str, &str)]) -> Vec<String> {
    lines(&office(), &edited(replacements))
}

#[test]
fn each_aspect_has_its_old_and_new_value() {
    let cases: &[(&str, &str, &[&str])] = &[
        ("0Desk000", "0Table00", &["+ #44", "- #44"]),
        ("IFCFURNITURE(", "IFCCOVERING(", &["#44 entity: \"IfcFurniture\" -> \"IfcCovering\""]),
        (
            "'D1',2100.",
            "$,2000.",
            &["#43 attribute Tag: \"D1\" -> none", "#43 attribute OverallHeight: 2100 -> 2000 mm"],
        ),
        (
            "IFCLABEL('90')",
            "IFCLABEL('60')",
            &[
                "#30 property Pset_WallCommon.FireRating: \"90\" -> \"60\"",
                "#50 property Pset_WallCommon.FireRating: \"90\" -> \"60\"",
            ],
        ),
        ("(72.),#65", "(750.),$", &["#44 property Maker data.Top height: 0.72 -> 0.75 m"]),
        ("(#56,#57)", "(#56)", &["#40 property Pset_WallCommon.Status: (NEW) -> none"]),
        (
            "(#44),#18",
            "(#44),#17",
            &[
                "#44 container: (name: 101, global_id: 0Room00000000000000000) -> (name: Upper floor, global_id: 0Upper0000000000000000)",
            ],
        ),
        ("(#43,#44),#76", "(#43),#76", &["#44 material: (Oak) -> none"]),
        (
            "(#71,100.",
            "(#71,120.",
            &[
                "#30 material IfcMaterialLayer.LayerThickness: 100 -> 120 mm",
                "#40 material IfcMaterialLayer.LayerThickness: 100 -> 120 mm",
                "#50 material IfcMaterialLayer.LayerThickness: 100 -> 120 mm",
            ],
        ),
        (
            "(4000.,500.,0.)",
            "(4000.,500.,0.1)",
            &["#40 placement origin: (4000, 500, 3000) -> (4000, 500, 3000.1) mm"],
        ),
        (
            "#31,#33,#32",
            "#31,$,$",
            &[
                "#40 placement axes: ((0, 1, 0), (-1, 0, 0), (0, 0, 1)) -> ((1, 0, 0), (0, 1, 0), (0, 0, 1))",
            ],
        ),
        ("500000.", "500001.", &["#7 placement IfcMapConversion.Eastings: 500000 -> 500001 m"]),
        (
            "500000.",
            "500000.0002",
            &["#7 placement IfcMapConversion.Eastings: 500000 -> 500000.0002 m"],
        ),
        ("4000.,300.", "4000.,240.", &["#30 geometry IfcRectangleProfileDef.YDim: 300 -> 240 mm"]),
        (
            "(#43),$,#83",
            "(#43,#44),$,#83",
            &[
                "#44 relationship IfcRelAssignsToGroup: none -> (name: Access, global_id: 0System000000000000000)",
            ],
        ),
        (
            "'W.10'",
            "'W.20'",
            &["#50 relationship IfcClassificationReference.Identification: \"W.10\" -> \"W.20\""],
        ),
    ];
    for (old, new, expected) in cases {
        assert_eq!(after(&[(old, new)]), *expected);
    }
    let untyped = after(&[("(#30,#40),#50", "(#40),#50")]);
    assert!(untyped.contains(
        &"#30 type: (name: Brick 300, global_id: 0WallType0000000000000) -> none".into()
    ));
}

#[test]
fn what_means_the_same_is_no_change() {
    for replacements in [
        &[("2700.", "2700.009"), ("(4000.,500.,0.)", "(4000.009,500.,0.)")][..],
        &[("0TypeSet", "0Renamed"), ("0OnUpper", "0Another"), ("(#51,#52,#53)", "(#53,#51,#52)")],
        &[("(72.),#65", "(720.),$"), ("IFCLABEL('120')", "IFCTEXT('120')")],
        &[("(#43,#44),#76);", "(#43),#76);#78=IFCRELASSOCIATESMATERIAL('1',$,$,$,(#44),#76);")],
        &[("(#16,#34)", "($,#34)"), ("(4000.,500.,0.)", "(4000.,500.,3000.)")],
    ] {
        assert_eq!(after(replacements), [""; 0]);
    }
    let old = office();
    assert_eq!(lines(&old, &old.migrate("IFC4X3").unwrap().model), [""; 0]);
}

#[test]
fn each_version_gives_its_own_attributes_their_units() {
    let door = |schema, rest| -> Model<AnyVersion> {
        let data = format!(
            "#1=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);#2=IFCUNITASSIGNMENT((#1));
             #3=IFCPROJECT('P',$,$,$,$,$,$,$,#2);#4=IFCDOOR('D',$,$,$,$,$,$,$,$,{rest});"
        );
        crate::read(schema, &data)
    };
    let old = door("IFC2X3", "900.");
    for schema in ["IFC4", "IFC4X3_ADD2"] {
        let new = door(schema, "950.,.GATE.,$,$");
        assert_eq!(
            lines(&old, &new),
            [
                "#4 attribute OverallWidth: 900 -> 950 mm",
                "#4 attribute PredefinedType: none -> \"GATE\""
            ]
        );
        assert_eq!(
            lines(&new, &old),
            [
                "#4 attribute OverallWidth: 950 -> 900 mm",
                "#4 attribute PredefinedType: \"GATE\" -> none"
            ]
        );
    }
    let (new, old) = (office(), office().migrate("IFC2X3").unwrap().model);
    let lost = "#41 attribute PredefinedType: \"PARTITIONING\" -> none".to_owned();
    assert!(lines(&new, &old).contains(&lost), "{:?}", lines(&new, &old));
    assert_eq!(new.diff(&old).changed.len(), old.diff(&new).changed.len());
}

#[test]
fn what_another_version_only_writes_differently_is_no_change() {
    let model = |schema, currency, reference| -> Model<AnyVersion> {
        let data = format!(
            "#1=IFCMONETARYUNIT({currency});#2=IFCUNITASSIGNMENT((#1));
             #3=IFCPROJECT('P',$,$,$,$,$,$,$,#2);#4=IFCCLASSIFICATIONREFERENCE($,{reference});
             #5=IFCRELASSOCIATESCLASSIFICATION('R',$,$,$,(#3),#4);"
        );
        crate::read(schema, &data)
    };
    let old = model("IFC2X3", ".EUR.", "'A',$,$");
    for schema in ["IFC4", "IFC4X3_ADD2"] {
        let new = model(schema, "'EUR'", "'A',$,$,$,$");
        assert_eq!([lines(&old, &new), lines(&new, &old)].concat(), [""; 0]);
        assert_eq!(
            lines(&old, &model(schema, "'EUR'", "'B',$,$,$,$")),
            ["#3 relationship IfcClassificationReference.ItemReference: \"A\" -> \"B\""]
        );
    }

    let swept = |schema, start| -> Model<AnyVersion> {
        let data = format!(
            "#1=IFCWALL('W',$,$,$,$,$,#2,$,$);#2=IFCPRODUCTDEFINITIONSHAPE($,$,(#3));
             #3=IFCSHAPEREPRESENTATION($,$,$,(#4));#4=IFCSURFACECURVESWEPTAREASOLID($,$,$,{start},$,$);"
        );
        crate::read(schema, &data)
    };
    let old = swept("IFC4", "1.");
    for (start, changes) in
        [("IFCPARAMETERVALUE(1.)", 0), ("IFCPARAMETERVALUE(2.)", 2), ("IFCLENGTHMEASURE(1.)", 2)]
    {
        let new = swept("IFC4X3_ADD2", start);
        assert_eq!(lines(&old, &new).len() + lines(&new, &old).len(), changes, "{start}");
    }
}

#[test]
fn an_opening_that_leaves_its_storey_still_has_its_host() {
    let contained = edited(&[("(#30,#43),#13", "(#30,#42,#43),#13")]);
    let changes = lines(&contained, &office());
    assert!(changes.len() == 1 && changes[0].starts_with("#42 container:"), "{changes:?}");
}

#[test]
fn a_property_that_stands_twice_with_one_value_counts_once() {
    let wall = |values: &[u8]| {
        let set = |(place, value)| {
            format!(
                "#1{place}=IFCPROPERTYSINGLEVALUE('B',$,IFCINTEGER({value}),$);
                 #2{place}=IFCPROPERTYSET('S{place}',$,'A',$,(#1{place}));
                 #3{place}=IFCRELDEFINESBYPROPERTIES('R{place}',$,$,$,(#1),#2{place});"
            )
        };
        let sets = String::from_iter(values.iter().enumerate().map(set));
        ifc4(&format!("#1=IFCWALL('W',$,$,$,$,$,$,$,$);{sets}"))
    };
    assert_eq!(lines(&wall(&[1, 1]), &wall(&[1])), [""; 0]);
    assert_eq!(lines(&wall(&[1, 2]), &wall(&[2, 1, 2])), [""; 0]);
    assert_eq!(lines(&wall(&[1, 1]), &wall(&[2])), ["#1 property A.B: 1 -> 2"]);
    assert_eq!(lines(&wall(&[1, 2]), &wall(&[1])), ["#1 property A.B: (1, 2) -> 1"]);
}

#[test]
fn numbers_are_compared_in_si() {
    let wall = |prefix, depth| {
        ifc4(&format!(
            "#1=IFCSIUNIT(*,.LENGTHUNIT.,{prefix},.METRE.);#2=IFCUNITASSIGNMENT((#1));
             #3=IFCPROJECT('P',$,$,$,$,$,$,$,#2);#4=IFCWALL('W',$,$,$,$,$,#5,$,$);
             #5=IFCPRODUCTDEFINITIONSHAPE($,$,(#6));#6=IFCSHAPEREPRESENTATION($,$,$,(#7));
             #7=IFCEXTRUDEDAREASOLID($,$,$,{depth});"
        ))
    };
    let unit = "#3 attribute UnitsInContext: IfcSIUnit.Prefix: \"MILLI\" -> none";
    let depth = "#4 geometry IfcExtrudedAreaSolid.Depth: 2.7 -> 2700 m";
    assert_eq!(lines(&wall(".MILLI.", "2700."), &wall("$", "2.7")), [unit]);
    assert_eq!(lines(&wall(".MILLI.", "2700."), &wall("$", "2700.")), [unit, depth]);
}

/// A wall whose shape is the instance #10.
fn shaped(data: &str) -> Model<AnyVersion> {
    ifc4(&format!(
        "#1=IFCWALL('W',$,$,$,$,$,#2,$,$);#2=IFCPRODUCTDEFINITIONSHAPE($,$,(#3));
         #3=IFCSHAPEREPRESENTATION($,$,$,(#10));{data}"
    ))
}

#[test]
fn a_parameter_may_be_an_angle_in_another_unit() {
    let arcs = |unit: u32, trims: [&str; 2]| {
        let [first, second] = trims.map(|trim| {
            format!("IFCTRIMMEDCURVE(#21,({trim}),(IFCPARAMETERVALUE(0.)),.T.,.PARAMETER.)")
        });
        shaped(&format!(
            "#10=IFCGEOMETRICCURVESET((#11,#12));#11={first};#12={second};#21=IFCCIRCLE($,1.);
             #30=IFCPROJECT('P',$,$,$,$,$,$,$,#31);#31=IFCUNITASSIGNMENT((#{unit}));
             #32=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);#33=IFCSIUNIT(*,.PLANEANGLEUNIT.,.MILLI.,.RADIAN.);"
        ))
    };
    let old = arcs(32, ["IFCPARAMETERVALUE(1.)", "IFCPARAMETERVALUE(2.)"]);
    let has_changed =
        |trims| lines(&old, &arcs(33, trims)).iter().any(|line| line.contains("geometry"));
    assert!(!has_changed(["IFCPARAMETERVALUE(2000.)", "IFCPARAMETERVALUE(1000.)"]));
    assert!(has_changed(["IFCPARAMETERVALUE(2000.)", "IFCPARAMETERVALUE(1001.)"]));
}

#[test]
fn a_value_that_has_another_type_is_shown_with_it() {
    let point = |measure: &str| shaped(&format!("#10=IFCPOINTONCURVE($,{measure}(0.));"));
    let changes = lines(&point("IFCLENGTHMEASURE"), &point("IFCPARAMETERVALUE")).concat();
    assert!(
        changes.contains("IfcLengthMeasure(0.0)") && changes.contains("IfcParameterValue(0.0)"),
        "{changes}"
    );
}

#[test]
fn a_large_set_is_paired_off_in_any_order_and_with_noise() {
    let cloud = |seed: u64, moved: f64| {
        let (mut random, mut data) = (fastrand::Rng::with_seed(seed), String::new());
        let mut members = Vec::from_iter((100..10_100).map(|number| format!("#{number}")));
        for (place, member) in members.iter().enumerate() {
            let x =
                (place % 100) as f64 + random.f64() * 9e-6 + if place == 77 { moved } else { 0.0 };
            writeln!(data, "{member}=IFCCARTESIANPOINT(({x:.7},{}.));", place / 100).unwrap();
        }
        random.shuffle(&mut members);
        shaped(&format!("#10=IFCGEOMETRICSET(({}));{data}", members.join(",")))
    };
    assert_eq!(lines(&cloud(1, 0.0), &cloud(2, 0.0)), [""; 0]);
    let changes = lines(&cloud(1, 0.0), &cloud(2, 0.5));
    assert!(
        changes[0].starts_with("#1 geometry IfcCartesianPoint.Coordinates: (77.0"),
        "{changes:?}"
    );
}

#[test]
fn a_long_chain_or_a_cycle_is_followed_to_its_end() {
    let chain = |last: &str| {
        let link = |number| format!("#{number}=IFCBOOLEANRESULT(.UNION.,#{0},#{0});", number + 1);
        shaped(&format!("{}#20000={last};", String::from_iter((10..20_000).map(link))))
    };
    let (small, large) = (chain("IFCSPHERE($,1.)"), chain("IFCSPHERE($,2.)"));
    assert_eq!(lines(&small, &small), [""; 0]);
    assert_eq!(lines(&small, &large), ["#1 geometry IfcSphere.Radius: 1 -> 2 m"]);

    let cycle = |radius| {
        shaped(&format!("#10=IFCBOOLEANRESULT(.UNION.,#10,#11);#11=IFCSPHERE($,{radius});"))
    };
    assert_eq!(lines(&cycle("1."), &cycle("1.")), [""; 0]);
    assert_eq!(lines(&cycle("1."), &cycle("2.")).len(), 1);
}

#[test]
fn objects_that_share_a_global_id_are_paired_by_likeness() {
    let walls = |tags: &[&str]| {
        let wall = |(number, tag)| format!("#{number}=IFCWALL('W',$,$,$,$,$,$,'{tag}',$);");
        ifc4(&String::from_iter((1..).zip(tags).map(wall)))
    };
    let (old, new) = (walls(&["a", "b"]), walls(&["b", "c", "a"]));
    assert_eq!(lines(&old, &new), ["+ #2"]);
    assert_eq!(
        old.diff(&new).warnings,
        ["several objects have the GlobalId \"W\", and are paired by likeness"]
    );
}

/// The same model with other numbers, its lines in another order, and an owner history.
fn reshuffled(text: &str, random: &mut fastrand::Rng) -> String {
    let (head, rest) = text.split_once("DATA;\n").unwrap();
    let (body, tail) = rest.split_once("ENDSEC;").unwrap();
    let mut numbers = Vec::from_iter(1..1000);
    random.shuffle(&mut numbers);
    let renumbered = |line: &str| {
        let parts = line.split('#').skip(1).map(|part| {
            let (number, rest) =
                part.split_at(part.find(|next: char| !next.is_ascii_digit()).unwrap());
            format!("#{}{rest}", numbers[number.parse::<usize>().unwrap()])
        });
        String::from_iter(parts).replace("000',$,", "000',#1000,")
    };
    let mut lines = Vec::from_iter(body.lines().map(renumbered));
    random.shuffle(&mut lines);
    format!(
        "{head}DATA;\n#1000=IFCOWNERHISTORY($,$,$,$,$,$,$,1);\n{}\nENDSEC;{tail}",
        lines.join("\n")
    )
}

#[test]
fn a_model_differs_in_nothing_from_its_renumbered_or_xml_self() {
    for text in [OFFICE, include_str!("../../samples/house.ifc")] {
        let model = Model::<AnyVersion>::read(text.as_bytes()).unwrap();
        for seed in 0..20 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut other = Model::read(reshuffled(text, &mut random).as_bytes()).unwrap();
            assert_eq!(lines(&model, &other), [""; 0], "seed {seed}");

            let mut xml = Vec::new();
            other.write(&mut xml, Format::Xml).unwrap();
            assert_eq!(lines(&model, &Model::read(&xml[..]).unwrap()), [""; 0], "seed {seed}");

            // The comparison is not blind: any one object that is renamed is found, and no other.
            let object =
                random.choice(other.select("IfcObjectDefinition").unwrap()).unwrap().to_id();
            other.set(object, "Name", "Renamed").unwrap();
            let changed =
                Vec::from_iter(model.diff(&other).changed.iter().map(|one| one.new.to_id()));
            assert_eq!(changed, [object], "seed {seed}");
        }
    }
}
