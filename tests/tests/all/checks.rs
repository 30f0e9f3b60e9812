//! Checks of a program's own, and leaving findings out.

use std::sync::Arc;

use ifc_express::{
    AnyVersion, Finding, FindingKind, Report, Severity,
    author::LengthUnit,
    check::{Check, CheckRule, Checks, Concepts, Inspection, Properties},
    ifc4::IfcWall,
    psets,
};

use crate::{ifc4, read, scenes::bare};

struct Named;

impl Check for Named {
    fn rules(&self) -> Vec<CheckRule> {
        vec![CheckRule::new("Office.Named", "a wall has a name").with_severity(Severity::Warning)]
    }

    fn run(&self, model: &mut Inspection<'_>) {
        let rule = &self.rules()[0];
        model.each(model.all::<IfcWall>(), |wall, findings| {
            if wall.name().is_none() {
                findings
                    .push(rule.finding("no\u{1B}name").with_note("a\nb").about(wall.instance()));
            }
        });
    }
}

const WALLS: &str = "#1=IFCWALL('0000000000000000000001',$,$,$,$,$,$,$,.WRONG.);
    #2=IFCWALL('0000000000000000000002',$,'W',$,$,$,$,$,$);
    #3=;";

fn codes(report: &Report) -> Vec<&str> {
    report.findings().iter().map(|finding| finding.code()).collect()
}

#[test]
fn its_findings_join_the_ordinary_report() {
    let (model, checks) = (ifc4(WALLS), Checks::new().with(Named));
    assert_eq!(codes(&model.validate_with(&checks)), ["attribute", "Office.Named", "syntax"]);
    let report = model.check_with(&checks);
    assert_eq!(codes(&report), ["Office.Named", "syntax"]);
    let finding = &report.findings()[0];
    assert_eq!(
        (finding.kind, finding.severity, finding.number),
        (FindingKind::Custom, Severity::Warning, Some(1))
    );
    assert_eq!((&*finding.message, &*finding.notes[0]), ("no\\u{1b}name", "a\\nb"));
}

#[test]
fn a_typed_check_finds_nothing_in_another_version() {
    let model = read::<AnyVersion>("IFC4X3_ADD2", WALLS);
    assert_eq!(codes(&model.check_with(&Checks::new().with(&Named))), ["syntax"]);
}

#[test]
fn a_check_may_be_boxed_or_shared() {
    let boxed: Box<dyn Check + Send> = Box::new(Named);
    let shared: Arc<dyn Check + Send> = Arc::new(Named);
    assert_eq!([Check::title(&boxed), Check::title(&shared)], ["Named"; 2]);
    for checks in [Checks::new().with(boxed), Checks::new().with(shared)] {
        checks.verify_ignorable::<AnyVersion>("Office.Named").unwrap();
        assert_eq!(codes(&ifc4(WALLS).check_with(&checks)), ["Office.Named", "syntax"]);
    }
}

#[test]
fn a_check_is_told_the_units_and_a_misspelt_entity() {
    struct Curious;

    impl Check for Curious {
        fn rules(&self) -> Vec<CheckRule> {
            Vec::new()
        }

        fn run(&self, model: &mut Inspection<'_>) {
            let metres = model.units().of_measure("IfcLengthMeasure").unwrap().to_si(2000.0);
            let refusal = model.instances_of("IfcDor").err().unwrap();
            model.report(Finding::warning(FindingKind::Custom, format!("{metres} m; {refusal}")));
        }
    }

    let report = bare("IFC4", LengthUnit::Millimetre).check_with(&Checks::new().with(Curious));
    let message = &report.findings()[0].message;
    assert!(message.starts_with("2 m;") && message.ends_with("did you mean IfcDoor?"), "{message}");
}

#[test]
fn findings_are_left_out_by_rule_owner_and_kind() {
    let model = ifc4(WALLS);
    for name in ["office.named", "Office", "custom"] {
        let checks = Checks::new().with(Named).ignore(name).ignore("syntax");
        checks.verify_ignorable::<AnyVersion>(name).unwrap();
        assert_eq!(codes(&model.validate_with(&checks)), ["attribute"]);
    }
    let lenient = Checks::new().with(Named).ignore("syntax");
    assert!(model.check_with(&lenient).is_valid());
    assert!(!model.check_with(&lenient.strict(true)).is_valid());
}

#[test]
fn a_misspelt_name_is_refused() {
    let checks = Checks::new().with(Concepts::new()).with(Properties::new(psets::templates));
    let refusal =
        |name| checks.verify_ignorable::<AnyVersion>(name).err().map(|error| error.to_string());
    assert_eq!(refusal("IfcDoor.SpatialContainment"), None);
    assert_eq!(refusal("IfcRoot.UR1"), None);
    assert!(refusal("IfcWall.SpatialContainment").is_some());
    assert!(refusal("Properties.Typo").unwrap().contains("Applicability, Enumeration, Type"));
    assert!(refusal("IfcDor").unwrap().ends_with("did you mean IfcDoor?"));
}

#[test]
fn threads_change_no_report() {
    let wall = |number| format!("#{number}=IFCWALL('{number:022}',$,$,$,$,$,$,$,$);");
    let mut model = ifc4(&(1..=2000).map(wall).collect::<String>());
    let reports = [1, 4].map(|threads| {
        model.set_threads(threads);
        model.check_with(&Checks::new().with(Named))
    });
    assert_eq!(reports[0].findings().len(), 2000);
    assert_eq!(reports[0], reports[1]);
}
