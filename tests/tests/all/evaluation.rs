//! Where validators go wrong in evaluating IFC's rules.

use ifc_express::{
    AnyVersion, FindingKind,
    Logical::{self, False, True, Unknown},
    Model, Value,
};

use crate::{codes, get, ifc4, messages, read};

/// The result of a rule on `#1`. Instances need only the values that the rule reads.
fn verdict(schema: &str, rule: &str, data: &str) -> Logical {
    let model: Model<AnyVersion> = read(schema, data);
    let (schema, (owner, label)) = (model.schema().unwrap(), rule.split_once('.').unwrap());
    let found =
        schema.rules(schema.find(owner).unwrap()).iter().find(|rule| rule.label == label).unwrap();
    let result = found.evaluate(Value::Instance(model.by_number(1).unwrap()));
    assert_eq!(
        codes(&model).contains(&format!("{rule} #1")),
        result == False,
        "only FALSE violates a rule"
    );
    result
}

/// Checks a rule of IFC4 with each text in place of `@`.
#[track_caller]
fn check(rule: &str, data: &str, cases: &[(&str, Logical)]) {
    for (text, wanted) in cases {
        assert_eq!(verdict("IFC4", rule, &data.replace('@', text)), *wanted, "{text}");
    }
}

#[test]
fn an_indeterminate_result_is_no_violation() {
    let data = "#1=IFCLOCALPLACEMENT(#2,#3);#2=@;#3=IFCAXIS2PLACEMENT3D();#4=IFCAXIS2PLACEMENT2D(#5);#5=IFCCARTESIANPOINT((0.,0.));";
    check(
        "IfcLocalPlacement.WR21",
        data,
        &[("IFCGRIDPLACEMENT()", Unknown), ("IFCLOCALPLACEMENT($,#4)", False)],
    );
}

#[test]
fn a_query_over_an_unset_list_is_indeterminate() {
    let cases = [
        ("$", Unknown),
        ("(IFCREAL(1.),IFCREAL(2.))", True),
        ("(IFCREAL(1.),IFCLABEL('a'))", False),
    ];
    check("IfcPropertyListValue.WR31", "#1=IFCPROPERTYLISTVALUE('a',$,@,$);", &cases);
}

#[test]
fn unknown_drops_the_element_of_a_query_and_takes_the_else_of_an_if() {
    let data = "#1=IFCPOLYLINE((#2,#3));#2=IFCCARTESIANPOINT((0.,0.));#3=IFCCARTESIANPOINT(@);";
    check("IfcPolyline.SameDim", data, &[("$", True), ("(0.,0.,0.)", False)]);
    check("IfcNamedUnit.WR1", "#1=IFCCONTEXTDEPENDENTUNIT(@,.LENGTHUNIT.,'a');", &[("$", False)]);
}

#[test]
fn what_an_instance_lacks_is_indeterminate() {
    let data =
        "#1=IFCREVOLVEDAREASOLID($,$,#2,1.);#2=IFCAXIS1PLACEMENT(#3,$);#3=IFCCARTESIANPOINT(@);";
    check(
        "IfcRevolvedAreaSolid.AxisStartInXY",
        data,
        &[("(0.,0.)", Unknown), ("(0.,0.,1.)", False)],
    );
    let data = "#1=IFCSERVICELIFEFACTOR($,$,$,$,.USERDEFINED.);";
    assert_eq!(verdict("IFC2X3", "IfcServiceLifeFactor.WR31", data), False);
}

#[test]
fn typeof_has_supertypes_underlying_types_and_selects() {
    let data = "#1=IFCFILLAREASTYLE($,(#2@));#2=IFCCOLOURRGB();#3=IFCDRAUGHTINGPREDEFINEDCOLOUR();";
    check("IfcFillAreaStyle.MaxOneColour", data, &[("", True), (",#3", False)]);
    let cases =
        [("IFCPOSITIVELENGTHMEASURE(1.)", True), ("IFCRATIOMEASURE(1.)", False), ("$", False)];
    check(
        "IfcTextStyleFontModel.MeasureOfFontSize",
        "#1=IFCTEXTSTYLEFONTMODEL($,$,$,$,$,@);",
        &cases,
    );
}

#[test]
fn type_strings_ignore_case_and_the_headers_spelling() {
    let data = "#1=IFCPRESENTATIONLAYERWITHSTYLE($,$,(#2));#2=IFCMAPPEDITEM();";
    assert_eq!(
        verdict("ifc4x3", "IfcPresentationLayerWithStyle.ApplicableOnlyToItems", data),
        True
    );
}

#[test]
fn a_role_may_be_joined_from_literals() {
    let data = "#1=IFCDIMENSIONCURVE();#2=IFCDIMENSIONCURVETERMINATOR($,$,$,#1,.ORIGIN.);#3=IFCDIMENSIONCURVETERMINATOR($,$,$,#1,.@.);";
    let results = ["TARGET", "ORIGIN"]
        .map(|role| verdict("IFC2X3", "IfcDimensionCurve.WR52", &data.replace('@', role)));
    assert_eq!(results, [True, False]);
}

#[test]
fn instance_equality_is_identity_but_compares_the_contents_of_typeof() {
    let data = "#1=IFCPROPERTYDEPENDENCYRELATIONSHIP($,$,#2,#@);#2=IFCPROPERTYSINGLEVALUE('a');#3=IFCPROPERTYSINGLEVALUE('a');";
    check("IfcPropertyDependencyRelationship.NoSelfReference", data, &[("3", True), ("2", False)]);
    let data =
        "#1=IFCSECTIONEDSOLIDHORIZONTAL($,(#2,#3));#2=IFCCIRCLEPROFILEDEF();#3=IFC@PROFILEDEF();";
    let results = ["CIRCLE", "ELLIPSE"].map(|profile| {
        verdict("IFC4X3", "IfcSectionedSolid.SectionsSameType", &data.replace('@', profile))
    });
    assert_eq!(results, [True, False]);
}

#[test]
fn value_equality_is_deep_and_ends_on_cycles() {
    let data = "#1=IFCSEAMCURVE($,(#2,#3));#2=IFCPCURVE(#4);#3=IFCPCURVE(#5);#4=IFCPLANE(#6);#5=IFCPLANE(#7);\
        #6=IFCAXIS2PLACEMENT3D(#8,#6);#7=IFCAXIS2PLACEMENT3D(#9,#7);#8=IFCCARTESIANPOINT((0.,0.));#9=IFCCARTESIANPOINT((0.,@));";
    check("IfcSeamCurve.SameSurface", data, &[("0.", True), ("1.", False)]);
}

#[test]
fn derived_arrays_start_at_zero_and_stored_ones_at_one() {
    let data =
        "#1=IFCRATIONALBSPLINECURVEWITHKNOTS(1,(#2,#2),$,$,$,$,$,$,(@));#2=IFCCARTESIANPOINT();";
    check(
        "IfcRationalBSplineCurveWithKnots.WeightsGreaterZero",
        data,
        &[("1.,1.", True), ("0.,1.", False), ("1.,0.", False)],
    );
    let model = ifc4("#1=IFCMATERIALLAYERWITHOFFSETS($,1.,$,$,$,$,$,.AXIS1.,(1.,'a'));");
    assert!(messages(&model)[0].starts_with("OffsetValues[2] must be"));
}

#[test]
fn adding_to_a_set_drops_repeats_at_any_size() {
    for size in [2, 3000] {
        let numbers: Vec<String> = (2..size + 2).map(|number| format!("#{number}")).collect();
        let properties: String = (3..size + 2)
            .map(|number| format!("#{number}=IFCPROPERTYSINGLEVALUE('{number}');"))
            .collect();
        let data = format!(
            "#1=IFCPROPERTYSET($,$,$,$,({}));#2=IFCPROPERTYSINGLEVALUE('@');{properties}",
            numbers.join(",")
        );
        check(
            "IfcPropertySet.UniquePropertyNames",
            &data,
            &[("a", True), (&(size + 1).to_string(), False)],
        );
    }
}

#[test]
fn xor_is_parity() {
    let users = [
        "#2=IFCPRODUCTDEFINITIONSHAPE($,$,(#1));",
        "#3=IFCREPRESENTATIONMAP($,#1);",
        "#4=IFCSHAPEASPECT((#1));",
    ];
    let results = [0, 1, 2, 3].map(|count| {
        verdict(
            "IFC4",
            "IfcShapeModel.WR11",
            &format!("#1=IFCSHAPEREPRESENTATION();{}", users[..count].concat()),
        )
    });
    assert_eq!(results, [False, True, False, True]);
}

#[test]
fn reals_compare_exactly() {
    let data =
        "#1=IFCREVOLVEDAREASOLID($,$,#2,1.);#2=IFCAXIS1PLACEMENT($,#3);#3=IFCDIRECTION((1.,0.,@));";
    check("IfcRevolvedAreaSolid.AxisDirectionInXY", data, &[("0.", True), ("1.E-17", False)]);
}

#[test]
fn derived_attributes_build_outside_the_model_and_change_nothing() {
    let model = ifc4(
        "#1=IFCAXIS2PLACEMENT3D($,#2,#3);#2=IFCDIRECTION((0.,0.,2.));#3=IFCDIRECTION((0.,3.,3.));",
    );
    assert_eq!(
        get(&model, 1, "P"),
        "(IfcDirection((0.0, 1.0, 0.0)), IfcDirection((-1.0, 0.0, 0.0)), IfcDirection((0.0, 0.0, 1.0)))"
    );
    assert_eq!((get(&model, 2, "DirectionRatios"), model.len()), ("(0.0, 0.0, 2.0)".to_owned(), 3));
}

#[test]
fn a_long_chain_is_evaluated_and_a_cycle_is_reported() {
    let chain = |length: u32, end: u32| {
        let link = |number: u32| {
            format!(
                "#{number}=IFCBOOLEANRESULT(.UNION.,#{},#999999);",
                if number == length { end } else { number + 1 }
            )
        };
        ifc4(&((1..=length).map(link).collect::<String>() + "#999999=IFCSPHERE($,1.);"))
    };
    let long = chain(20_000, 999_999);
    assert_eq!(
        (get(&long, 1, "Dim"), codes(&long)),
        ("3".to_owned(), vec!["attribute #999999".to_owned()])
    );
    for (length, end) in [(1, 1), (2, 1), (500, 200)] {
        let report = chain(length, end).validate();
        let unevaluated =
            report.findings().iter().filter(|finding| finding.kind == FindingKind::Unevaluated);
        assert!(unevaluated.clone().all(|finding| finding.message.ends_with("depends on itself")));
        assert_eq!(unevaluated.count(), length as usize);
    }
}

#[test]
fn unique_clauses_sets_and_widths_are_checked() {
    let twice = "#1=IFCPROPERTYENUMERATION('a',(IFCREAL(1.)),$);#2=IFCPROPERTYENUMERATION('a',(IFCREAL(1.),IFCLENGTHMEASURE(1.),IFCREAL(1.)),$);";
    assert_eq!(
        codes(&ifc4(twice)),
        ["attribute #2", "IfcPropertyEnumeration.WR01 #2", "IfcPropertyEnumeration.UR1 #2"]
    );
    assert!(messages(&ifc4(twice))[0].ends_with("stands at 1 and at 3"));
    let long = "x".repeat(256);
    assert_eq!(codes(&ifc4(&format!("#1=IFCMATERIAL('{long}',$,$);"))), ["attribute #1"]);
    assert_eq!(
        codes(&read::<AnyVersion>("IFC2X3", &format!("#1=IFCMATERIAL('{long}');"))),
        [""; 0]
    );
}

#[test]
fn bare_items_and_odd_spellings_are_resolved() {
    check(
        "IfcSweptAreaSolid.SweptAreaType",
        "#1=IFCEXTRUDEDAREASOLID(#2);#2=IFCCIRCLEPROFILEDEF(.@.);",
        &[("AREA", True), ("CURVE", False)],
    );
    let data =
        "#1=IFCBOUNDARYCURVE((#2));#2=IFCCOMPOSITECURVESEGMENT($,$,#3);#3=IFC@(#4);#4=IFCPLANE();";
    check("IfcCompositeCurveOnSurface.SameSurface", data, &[("PCURVE", True), ("LINE", False)]);
}

#[test]
fn labels_are_keyed_by_the_declaring_entity() {
    let model: Model<AnyVersion> = read(
        "IFC2X3",
        "#1=IFCBUILDINGELEMENTPROXY($,$,$,$,$,$,#2,$,$);#2=IFCPRODUCTDEFINITIONSHAPE($,$,$);",
    );
    assert!(
        ["IfcProduct.WR1 #1", "IfcBuildingElementProxy.WR1 #1"]
            .iter()
            .all(|code| codes(&model).contains(&code.to_string()))
    );
}

#[test]
fn rules_and_inverses_see_into_a_typed_aggregate() {
    let data = "#1=IFCWALL();#2=IFCPROPERTYSET($,$,'a');#3=IFCPROPERTYSET($,$,'@');\
        #4=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#1),IFCPROPERTYSETDEFINITIONSET((#2,#3)));";
    check("IfcObject.UniquePropertySetNames", data, &[("b", True), ("a", False)]);
    assert_eq!(get(&ifc4(data), 3, "DefinesOccurrence"), "(#4)");
}
