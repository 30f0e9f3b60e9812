//! The normative rules. Three small models meet them all, and each case changes a few instances.

mod cases;
mod curves;
mod robustness;
mod templates;

use std::{collections::BTreeMap, fmt::Write};

use ifc_express::{
    AnyVersion, Finding, FindingKind, Model, Severity,
    check::{Checks, Concepts, Deprecated, Properties},
    normative::{self, Normative},
    psets,
};

use self::cases::{CASES, Verdict};

const BUILDING: &str = include_str!("../../../samples/normative/building.ifc");
const COORDINATION: &str = include_str!("../../../samples/normative/coordination.ifc");
const RAILWAY: &str = include_str!("../../../samples/normative/railway.ifc");

/// `base` with instances replaced or added. `#9=;` removes one, and `@` stands for a GlobalId.
fn changed(base: &str, changes: &str) -> Model<AnyVersion> {
    let old = base.lines().filter(|line| line.starts_with('#'));
    let statements =
        old.flat_map(|line| line.strip_suffix(';')).chain(changes.split_terminator(';'));
    let instances: BTreeMap<u64, &str> = statements
        .map(|statement| statement.trim().split_once('=').unwrap())
        .map(|(number, instance)| (number[1..].parse().unwrap(), instance))
        .collect();
    let mut text = format!("{}DATA;\n", base.split_once("DATA;").unwrap().0);
    for (number, instance) in instances.into_iter().filter(|(_, instance)| !instance.is_empty()) {
        writeln!(text, "#{number}={};", instance.replace('@', &format!("'{number:022}'"))).unwrap();
    }
    Model::read((text + "ENDSEC;\nEND-ISO-10303-21;\n").as_bytes()).unwrap()
}

fn checks() -> Checks<'static> {
    Checks::new().with(Normative::new(psets::templates))
}

fn findings(model: &Model<AnyVersion>, code: &str) -> Vec<Finding> {
    let mut findings = model.check_with(&checks()).into_findings();
    findings.retain(|finding| finding.code() == code);
    findings
}

fn codes(model: &Model<AnyVersion>, checks: &Checks<'_>) -> Vec<String> {
    model.check_with(checks).findings().iter().map(|finding| finding.code().to_owned()).collect()
}

#[test]
fn the_samples_meet_the_schema_and_every_rule() {
    for sample in [BUILDING, COORDINATION, RAILWAY] {
        let model = Model::<AnyVersion>::read(sample.as_bytes()).unwrap();
        assert_eq!(model.validate_with(&checks()).findings(), []);
    }
}

#[test]
fn each_case_has_its_verdict() {
    let mut wrong = String::new();
    for &(code, base, changes, verdict) in CASES.iter().copied().flatten() {
        let rule = normative::rule(code).unwrap();
        let found = findings(&changed(base, changes), code);
        let is_only = |number, words, severity, erratum| {
            matches!(&found[..], [finding] if finding.kind == FindingKind::Normative
                && finding.number.unwrap_or(0) == number
                && finding.message.contains(words)
                && (finding.severity, finding.erratum) == (severity, erratum))
        };
        let is_right = match verdict {
            Verdict::Passes => found.is_empty(),
            Verdict::Fails(number, words) => is_only(number, words, rule.severity(), None),
            Verdict::Excused(number, words) => {
                is_only(number, words, Severity::Warning, Some(rule.erratum.as_ref().unwrap().name))
            }
        };
        if !is_right {
            let found = Vec::from_iter(found.iter().map(Finding::to_string));
            writeln!(wrong, "{code} with {changes}\n  wanted {verdict:?}\n  found {found:?}")
                .unwrap();
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn every_rule_and_every_erratum_has_a_case() {
    assert_eq!(normative::rules().count(), 69);
    // IFC101 is about the header, and has the next test.
    for rule in normative::rules().filter(|rule| rule.code != "IFC101") {
        let cases = CASES.iter().copied().flatten().filter(|&&(code, ..)| code == rule.code);
        let verdicts = Vec::from_iter(cases.map(|&(.., verdict)| verdict));
        assert!(
            verdicts.iter().any(|verdict| matches!(verdict, Verdict::Fails(..))),
            "{}",
            rule.code
        );
        let is_excused = verdicts.iter().any(|verdict| matches!(verdict, Verdict::Excused(..)));
        assert_eq!(is_excused, rule.erratum.is_some(), "{}", rule.code);
    }
}

#[test]
fn the_header_must_name_an_official_schema() {
    let named = |name| findings(&changed(&RAILWAY.replace("IFC4X3_ADD2", name), ""), "IFC101");
    assert_eq!(named("ifc4x3_add2"), []);
    let [finding] = &named("IFC4X3_ADD1")[..] else { panic!() };
    assert!(finding.message.ends_with("but names \"IFC4X3_ADD1\""), "{finding}");
    assert_eq!((finding.line, finding.severity), (Some(5), Severity::Error));
}

#[test]
fn only_the_coordination_view_needs_a_building() {
    let in_view =
        |view| findings(&changed(&COORDINATION.replace("_V2.0", view), "#21=;"), "SPS001").len();
    assert_eq!(["_v2.0", "", "_V2.0, QuantityTakeOffAddOnView"].map(in_view), [1, 0, 0]);
}

#[test]
fn rules_are_left_out_by_code_or_family() {
    let model = changed(
        BUILDING,
        "#27=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#31,#40,#43),#21);#900=IFCDIRECTION((1.,0.));",
    );
    assert_eq!(codes(&model, &checks()), ["SPS005", "SPS007", "IFC106"]);
    assert_eq!(codes(&model, &checks().ignore("sps007")), ["SPS005", "IFC106"]);
    assert_eq!(codes(&model, &checks().ignore("SPS")), ["IFC106"]);
    for (name, is_known) in
        [("SPS", true), ("gem001", true), ("SP", false), ("SPS00", false), ("SPS004", false)]
    {
        assert_eq!(checks().verify_ignorable::<AnyVersion>(name).is_ok(), is_known, "{name}");
    }
}

#[test]
fn a_fault_that_two_checks_share_is_reported_once() {
    let all = || {
        checks()
            .with(Deprecated::new())
            .with(Properties::new(psets::templates))
            .with(Concepts::new())
    };
    for (changes, code, other) in [
        ("#30=IFCWALLSTANDARDCASE(@,$,$,$,$,#26,#80,$,$);", "IFC102", "deprecated"),
        ("#900=IFCDOORPANELPROPERTIES(@,$,$,$,$,.SWINGING.,$,.LEFT.,#4);", "IFC102", "deprecated"),
        ("#50=IFCPROPERTYSET(@,$,'Pset_Mine',$,(#51,#52));", "PSE001", "Properties.UnknownSet"),
        (
            "#51=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCLABEL('yes'),$);",
            "PSE001",
            "Properties.Type",
        ),
        ("#56=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#31),#54);", "QTY001", "Properties.Applicability"),
        (
            "#43=IFCWINDOW(@,$,$,$,$,#26,$,$,$,$,$,$,'Round');",
            "BLT002",
            "IfcWindow.UserDefinedName",
        ),
        ("#40=IFCDOOR(@,$,$,$,$,#26,#140,$,$,$,.DOOR.,$,$);", "OJT001", "IfcDoor.TypeOverridden"),
    ] {
        let model = changed(BUILDING, changes);
        assert_eq!(codes(&model, &all()), [code]);
        assert_eq!(codes(&model, &all().ignore(code)), [other]);
    }
}

/// With `UPDATE_DOCS=1`, this writes the list anew.
#[test]
fn the_manual_lists_the_rules_as_they_are_registered() {
    const HEADING: &str = "## The rules\n";
    let mut list = String::new();
    for rule in normative::rules() {
        let (category, versions) = (rule.category.as_str(), rule.versions.join(", "));
        write!(list, "\n### {} {}\n\n{}\n\n", rule.code, rule.title, rule.sentence).unwrap();
        writeln!(list, "- Severity: {} ({category}). Versions: {versions}.", rule.severity())
            .unwrap();
        if let Some(normative::Erratum { name, reason, .. }) = rule.erratum {
            writeln!(list, "- Erratum `{name}` of the service: {reason}.").unwrap();
        }
        list.extend(rule.difference.map(|difference| format!("- {difference}\n")));
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/normative.md");
    let manual = std::fs::read_to_string(path).unwrap().replace('\r', "");
    let (start, listed) = manual.split_once(HEADING).unwrap();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, format!("{start}{HEADING}{list}")).unwrap();
    } else {
        assert!(listed == list, "docs/normative.md is outdated; run this test with UPDATE_DOCS=1");
    }
}
