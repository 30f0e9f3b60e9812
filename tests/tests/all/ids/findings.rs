//! What a modeller is told.

use ifc_express::FindingKind;

use super::*;

/// The notes on an instance that fails a requirement.
fn notes(applicable: &str, number: u64, requirement: &str) -> String {
    let report = check(&walls(), &entity(applicable, ""), requirement);
    let finding = report.findings().iter().find(|finding| finding.number == Some(number));
    finding.unwrap().notes.join(" | ")
}

#[test]
fn a_finding_has_the_demand_the_object_the_value_and_the_instructions() {
    let requirement = with(
        "instructions",
        "Widen\n  it.",
        &attribute("OverallWidth", &xs("minInclusive", "0.9")),
    );
    let report = check(&walls(), &entity("IFCDOOR", ""), &requirement);
    let [finding] = report.findings() else { panic!("{report:?}") };
    assert_eq!(
        finding.to_string(),
        "error[IDS-1.1]: line 13: #6 IfcDoor \"Door\" (6): \
         S: it must have a value in the attribute \"OverallWidth\" that is at least 0.9"
    );
    assert_eq!(finding.notes, ["OverallWidth is 350 mm (0.35 m)", "instructions: Widen it."]);
    assert_eq!(finding.kind, FindingKind::Ids);
}

#[test]
fn near_misses_are_named() {
    let cases = [
        (property("Sizes", "Rating", ""), r#"it has "Rating" in "Fire" of its type object"#),
        (property("sizes", "Gap", ""), r#""Sizes" differs from "sizes" in letter case"#),
        (property("Sizes", "GAP", ""), r#""Gap" differs from "GAP" in letter case"#),
        (property("Sizes", "Stepps", ""), r#""Steps" in "Sizes", which is spelt differently"#),
        (property("Sizes", "Steps", &xs("minInclusive", "900")), "are in SI units"),
        (property("Sizes", "Parts", ""), "is complex or a reference"),
        (
            property("Sizes", "Gap", "5"),
            "5 cm (0.05 m) | the numbers of an IDS are in SI units, here m",
        ),
        (
            with("dataType", "IFCTEXT", &property("Fire", "Rating", "")),
            "its data type is IFCLABEL, and must be IFCTEXT",
        ),
        (attribute("Name", &xs("pattern", r"\w+")), r"`\w` does not match `_`"),
        (attribute("Description", "Light"), "attributes are not inherited"),
        (material("oak"), r#""Oak" differs from "oak" in letter case"#),
        (classification("Uniclass", "Walls"), r#"it has "EF_25_10" in "Uniclass""#),
        (
            with("relation", "IFCRELAGGREGATES", &part_of("IFCBUILDINGSTOREY")),
            "but not through this relation alone",
        ),
    ];
    for (requirement, note) in cases {
        let notes = notes("IFCWALL", 1, &requirement);
        assert!(notes.contains(note), "{requirement}: {notes}");
    }
}

#[test]
fn a_cause_that_the_line_of_the_object_does_not_show_is_named() {
    let model = crate::ifc4(
        "#1=IFCDOOR('1',$,$,$,$,$,$,$,$,0.809999999999999,.GATE.,$,$);
         #2=IFCDOORTYPE('2',$,$,$,$,$,$,$,$,.DOOR.,$,$,$); #3=IFCRELDEFINESBYTYPE('3',$,$,$,(#1),#2);",
    );
    let doors = entity("IFCDOOR", "");
    for (applicability, requirement, note) in [
        (doors.clone(), entity("IFCDOOR", "GATE"), "DOOR, which it has from its type object #2"),
        (
            doors.clone(),
            attribute("OverallWidth", &xs("minInclusive", "0.81")),
            "it is 0.81 but for rounding",
        ),
        (
            doors + &property(&xs("pattern", ".*"), "IsExternal", ""),
            String::new(),
            "each set that matches must have such a property",
        ),
    ] {
        let notes = check(&model, &applicability, &requirement).findings()[0].notes.join(" | ");
        assert!(notes.contains(note), "{notes}");
    }
}

#[test]
fn an_empty_selection_names_the_facet_that_emptied_it() {
    let model = crate::ifc4("#1=IFCWALLSTANDARDCASE('1',$,$,$,$,$,$,$,$);");
    let report = check(&model, &entity("IFCWALL", ""), "");
    assert_eq!(report.findings()[0].code(), "IDS-1.Required");
    assert_eq!(
        report.findings()[0].notes[1],
        "IFCWALL does not select its subtypes, of which the model has 1 IfcWallStandardCase"
    );

    let text = specification(
        "IFC4",
        &(material("Steel") + &entity("IFCWALL", "")),
        &attribute("Name", ""),
    );
    let report = run(&walls(), &text.replace("<applicability>", "<applicability minOccurs='0'>"));
    let outcome = &report.specifications()[0];
    assert!(outcome.has_passed && report.findings().is_empty());
    assert!(outcome.notes[0].starts_with("of the 3 that the facets before it select, none meets"));
    assert!(outcome.notes[0].contains("Steel"));
}

#[test]
fn an_object_that_fails_twice_counts_once() {
    let report = check(&walls(), &entity("IFCWALL", ""), &(material("") + &attribute("Tag", "")));
    let outcome = &report.specifications()[0];
    assert_eq!((outcome.applicable, outcome.failed, outcome.has_passed), (3, 2, false));
    assert_eq!(report.findings().len(), 3);
}

#[test]
fn one_ids_serves_many_models_and_its_rules_can_be_left_out() {
    let ids =
        parse(specification("IFC4", &entity("IFCWALL", ""), &material(""))).unwrap().with_number(2);
    let checks = Checks::new().with(&ids);
    assert_eq!(walls().check_with(&checks).findings()[0].code(), "IDS2-1.1");
    assert_eq!(crate::ifc4("").check_with(&checks).findings()[0].code(), "IDS2-1.Required");
    checks.verify_ignorable::<AnyVersion>("IDS2-1").unwrap();
    let report = walls().check_with(&checks.ignore("IDS2-1"));
    assert!(report.is_valid() && !report.specifications()[0].has_passed);
}

#[test]
fn a_number_that_escapes_a_check_for_its_unit_is_a_warning() {
    let model = crate::ifc4(
        "#1=IFCDOOR('1',$,'A',$,$,$,$,$,$,3.,$,$,$);#2=IFCDOOR('2',$,$,$,$,$,$,$,$,3.,$,$,$);
         #3=IFCPROJECT('3',$,$,$,$,$,$,$,#4);#4=IFCUNITASSIGNMENT((#5));
         #5=IFCCONTEXTDEPENDENTUNIT(#6,.LENGTHUNIT.,'brick');#6=IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0);
         #7=IFCPROPERTYSINGLEVALUE('Gap',$,IFCLENGTHMEASURE(3.),$);#8=IFCPROPERTYSET('8',$,'Sizes',$,(#7));
         #9=IFCRELDEFINESBYPROPERTIES('9',$,$,$,(#1,#2),#8);",
    );
    let (doors, named) = (entity("IFCDOOR", ""), attribute("Name", ""));
    for facet in [attribute("OverallWidth", "3"), property("Sizes", "Gap", "3")] {
        let found = |applicability: &str, requirements: &str| {
            let report = check(&model, applicability, requirements);
            let line = |finding: &ifc_express::Finding| {
                format!("{} {} {}", finding.severity, finding.code(), finding.number.unwrap_or(0))
            };
            let mut lines = Vec::from_iter(report.findings().iter().map(line));
            lines.sort();
            lines
        };
        assert_eq!(
            found(&format!("{doors}{facet}{named}"), ""),
            ["error IDS-1.Required 0", "warning IDS-1.Unit 1"]
        );
        let selected = format!("{doors}{named}");
        let with_cardinality =
            |cardinality| found(&selected, &with("cardinality", cardinality, &facet));
        assert_eq!(with_cardinality("prohibited"), ["warning IDS-1.Unit 1"]);
        assert_eq!(with_cardinality("optional"), ["error IDS-1.1 1"]);
        assert_eq!(with_cardinality("required"), ["error IDS-1.1 1"]);
    }
}
