//! The checks that need no rule, what a finding says, and the errata.

use ifc_express::{AnyVersion, Model, ReadOptions, Severity};
use ifc_express_tests::file;

use crate::{codes, ifc4, messages, read};

#[test]
fn each_fault_of_a_value_is_named() {
    let cases = [
        ("#1=IFCMATERIAL('a',$);", "IfcMaterial has 3 attributes, but this instance gives 2"),
        ("#1=IFCMATERIAL($,$,$);", "Name is mandatory (IfcLabel), but is unset"),
        (
            "#1=IFCMATERIAL('a',*,$);",
            "Description is `*`, which stands only for a derived attribute",
        ),
        (
            "#1=IFCSIUNIT($,.LENGTHUNIT.,$,.METRE.);",
            "Dimensions is derived here, so it must be `*`, but is unset",
        ),
        ("#1=IFCMATERIAL(1,$,$);", "Name must be an IfcLabel (STRING(255)), but is 1"),
        (
            "#1=IFCMATERIAL(IFCLABEL('a'),$,$);",
            "Name must be an IfcLabel (STRING(255)), but is IfcLabel(\"a\"); only a value in a select names its type",
        ),
        (
            "#1=IFCSIUNIT(*,.LENGTHUNIT.,.MILI.,.METRE.);",
            "Prefix must be an item of IfcSIPrefix, but is MILI; did you mean MILLI?",
        ),
        (
            "#1=IFCPROPERTYSINGLEVALUE('a',$,'b',$);",
            "NominalValue must be an IfcValue, but is \"b\"; a value in a select must name its type",
        ),
        (
            "#1=IFCPROPERTYSINGLEVALUE('a',$,IFCLABLE('b'),$);",
            "NominalValue must be an IfcValue, but is IFCLABLE(\"b\"); did you mean IfcLabel?",
        ),
        (
            "#1=IFCPROPERTYSINGLEVALUE('a',$,IFCBOOLEAN(.U.),$);",
            "NominalValue must be an IfcBoolean (BOOLEAN), but is UNKNOWN",
        ),
        ("#1=IFCDIRECTION((1.,0.,0.,0.));", "DirectionRatios must have 2 to 3 elements, but has 4"),
        ("#1=IFCDIRECTION((1.,$));", "DirectionRatios[2] must be an IfcReal (REAL), but is unset"),
        ("#1=IFCMATERIALLIST((#2));", "Materials[1] refers to #2, which does not exist"),
        (
            "#1=IFCMATERIALLIST((#1));",
            "Materials[1] must be an IfcMaterial, but is #1 IfcMaterialList",
        ),
        (
            "#1=IFCMATERIALDEFINITION();",
            "IfcMaterialDefinition is abstract: an instance must be of one of its subtypes",
        ),
        ("#1=IFCLABEL('a');", "IfcLabel is a type, not an entity"),
        ("#1=IFCWALL('0',$,$,$,$,$,$,$,$);", "GlobalId must have exactly 22 characters, but has 1"),
        (
            "#1=IFCWALL('4000000000000000000000',$,$,$,$,$,$,$,$);",
            "GlobalId is \"4000000000000000000000\", which is no compressed GUID: it must begin with 0, 1, 2 or 3",
        ),
        (
            "#1=IFCOPENINGELEMENT('0000000000000000000000',$,$,$,$,$,$,$,$);",
            "VoidsElements must hold exactly 1 IfcRelVoidsElement, but holds 0",
        ),
    ];
    for (data, message) in cases {
        assert_eq!(messages(&ifc4(data)), [message]);
    }
}

#[test]
fn the_header_is_checked() {
    let cases = [
        ("(('IFC4'));", "(('IFC4'));FILE_INFO();", "FILE_INFO is no entity of a header"),
        ("FILE_DESCRIPTION((''),'2;1');", "", "the header has no FILE_DESCRIPTION"),
        (",'2;1'", "", "FILE_DESCRIPTION must have 2 values, but has 1"),
        ("'2;1'", "2", "the implementation_level of FILE_DESCRIPTION must be a string"),
        (
            "((''),'2;1')",
            "($,'2;1')",
            "the description of FILE_DESCRIPTION is left out; a blank one is `('')`",
        ),
    ];
    for (old, new, message) in cases {
        let model =
            Model::<AnyVersion>::read(file("IFC4", "").replace(old, new).as_bytes()).unwrap();
        assert_eq!(messages(&model), [message]);
    }
}

#[test]
fn a_finding_says_what_the_rule_read() {
    let model = Model::<AnyVersion>::open("cases/door-with-window-type.ifc").unwrap();
    let report = model.validate();
    let [finding] = report.findings() else { panic!("{report:?}") };
    assert_eq!(
        finding.to_string(),
        "error[IfcDoor.CorrectTypeAssigned]: line 14: #10 IfcDoor \"D1\" (0Case00000000000000010): \
         the type object, if there is one, must be an IfcDoorType"
    );
    assert_eq!(finding.notes, ["IsTypedBy[1].RelatingType is #11 IfcWindowType \"T\""]);
    assert!(finding.page.as_ref().unwrap().ends_with("/lexical/IfcDoor.htm"));
}

#[test]
fn findings_are_the_same_at_any_thread_count_and_for_one_instance() {
    let wall = |number: u32| {
        format!(
            "#{number}=IFCWALL('{:022}',$,{},$,$,$,$,$,.USERDEFINED.);\n",
            number % 17_000,
            ["$", "1"][number as usize % 2]
        )
    };
    let whole = file("IFC4", &(1..20_000).map(wall).collect::<String>());
    let models = [1, 2, 5].map(|threads| {
        Model::<AnyVersion>::read_with(whole.as_bytes(), &ReadOptions::new().threads(threads))
            .unwrap()
    });
    let report = models[0].validate();
    assert!(models[1..].iter().all(|model| model.validate() == report));

    let own = models[0].validate_instance(models[0].by_number(17_001).unwrap().to_id()).unwrap();
    assert_eq!(
        own.findings().iter().map(|finding| finding.code()).collect::<Vec<_>>(),
        ["attribute", "IfcWall.CorrectPredefinedType", "IfcRoot.UR1"]
    );
    assert!(
        report
            .findings()
            .iter()
            .filter(|finding| finding.number == Some(17_001))
            .eq(own.findings())
    );
}

#[test]
fn a_global_rule_is_about_no_instance() {
    let project = |number: u32| format!("#{number}=IFCPROJECT('{number:022}',$,'a',$,$,$,$,$,$);");
    assert_eq!(codes(&ifc4(&(project(1) + &project(2)))), ["IfcSingleProjectInstance.WR1"]);
}

/// Each erratum clears the right model, and not a wrong one that fails the same rule.
#[test]
fn errata_clear_only_what_the_correction_would() {
    let cases = [
        (
            "IFC4",
            "transformer-type-misspelt",
            "#1=IFCTRANSFORMER($,$,$,$,$,$,$,$,$);#2=IFC@TYPE();#3=IFCRELDEFINESBYTYPE($,$,$,$,(#1),#2);",
            "TRANSFORMER",
            "WALL",
        ),
        (
            "IFC4X3_ADD2",
            "swept-disk-misspelt",
            "#1=IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,#2,#3);#2=IFC@();#3=IFCHALFSPACESOLID();",
            "SWEPTDISKSOLID",
            "BLOCK",
        ),
        (
            "IFC2X3",
            "service-life-factor-object-type",
            "#1=IFCSERVICELIFEFACTOR($,$,@,$,.USERDEFINED.,$,$,$);",
            "'a'",
            "$",
        ),
        (
            "IFC2X3",
            "farad-exponents",
            "#1=IFCSIUNIT(*,.ELECTRICCAPACITANCEUNIT.,$,.@.);",
            "FARAD",
            "METRE",
        ),
        (
            "IFC4",
            "void-faces-inverted",
            "#1=IFCADVANCEDBREPWITHVOIDS(#2,(#2@));#2=IFCCLOSEDSHELL((#3));#3=IFCADVANCEDFACE();#4=IFCCLOSEDSHELL((#5));#5=IFCFACE();",
            "",
            ",#4",
        ),
        (
            "IFC4",
            "surface-2d-never-holds",
            "#1=IFCSHAPEREPRESENTATION(#3,$,'Surface2D',(#2));#2=IFC@();#3=IFCGEOMETRICREPRESENTATIONCONTEXT();",
            "PLANE",
            "BLOCK",
        ),
        (
            "IFC4",
            "curve-on-surface-unbounded",
            "#1=IFCCOMPOSITECURVESEGMENT($,$,#2);#2=IFCPCURVE($,#3);#3=IFC@();#4=IFCBOUNDARYCURVE((#1),$);",
            "POLYLINE",
            "LINE",
        ),
        (
            "IFC4X3_ADD2",
            "curve-on-surface-unbounded",
            "#1=IFCCOMPOSITECURVESEGMENT($,$,#2);#2=IFCPCURVE($,#3);#3=IFC@();#4=IFCBOUNDARYCURVE((#1),$);",
            "POLYLINE",
            "LINE",
        ),
        (
            "IFC4",
            "font-weight-bold",
            "#1=IFCTEXTSTYLEFONTMODEL('a',('b'),$,$,'@',IFCLENGTHMEASURE(1.));",
            "bold",
            "fat",
        ),
    ];
    for (schema, erratum, data, right, wrong) in cases {
        let findings = |value: &str| {
            read::<AnyVersion>(schema, &data.replace('@', value)).validate().into_findings()
        };
        let cleared = findings(right)
            .into_iter()
            .find(|finding| finding.erratum == Some(erratum))
            .expect(erratum);
        assert_eq!(cleared.severity, Severity::Warning);
        let kept = findings(wrong)
            .into_iter()
            .find(|finding| finding.rule == cleared.rule)
            .expect(erratum);
        assert_eq!((kept.severity, kept.erratum), (Severity::Error, None));
    }
}

#[test]
fn a_fault_in_a_long_list_of_numbers_is_found() {
    let rows = "(1,2,3),".repeat(100);
    let faults = |last: &str| {
        messages(&ifc4(&format!("#1=IFCINDEXEDTRIANGLETEXTUREMAP($,$,$,({rows}{last}));"))).len()
    };
    let sound = faults("(3,2,1)");
    for last in ["(1,2,0)", "(1,2,-1)", "(1,2,3.)", "(1,2,$)", "(1,2)", "1"] {
        assert_eq!(faults(last), sound + 1, "{last}");
    }
    let colours = |last: &str| {
        codes(&ifc4(&format!("#1=IFCCOLOURRGBLIST(({}{last}));", "(0.,0.5,1.),".repeat(100))))
    };
    assert_eq!(
        (colours("(0.,0.,0.)").len(), colours("(0.,0.,1.5)")),
        (0, vec!["IfcNormalisedRatioMeasure.WR1 #1".to_owned()])
    );
}
