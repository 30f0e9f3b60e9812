//! The normative rules on the command line.

use std::process::Command;

use serde_json::{Value, json};

/// It meets the schema, but its storey is in no building.
const HOUSE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/samples/house.ifc");

/// The exit status, and all that it printed.
fn ifc(arguments: &[&str]) -> (i32, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_ifc"))
        .args(arguments)
        .env("NO_COLOR", "1")
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

fn normative_rules(options: &[&str]) -> Vec<String> {
    let (_, text) = ifc(&[&["validate", "--format", "json", HOUSE], options].concat());
    let report: Value = serde_json::from_str(&text).unwrap();
    let findings = report["findings"].as_array().unwrap().iter();
    let normative = findings.filter(|finding| finding["kind"] == "normative");
    normative.map(|finding| finding["rule"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn the_rules_run_only_when_they_are_named() {
    assert!(normative_rules(&["--check", "normative"]).contains(&"SPS002".to_owned()));
    assert_eq!(normative_rules(&["--check", "all"]), [""; 0]);
}

#[test]
fn a_code_or_a_family_is_left_out() {
    for name in ["SPS002", "sps"] {
        assert!(
            !normative_rules(&["--check", "normative", "--ignore", name])
                .contains(&"SPS002".to_owned())
        );
        assert_eq!(ifc(&["validate", "--ignore", name, HOUSE]).0, 0);
    }
    assert_eq!(ifc(&["validate", "--check", "normative", "--ignore", "SPS999", HOUSE]).0, 2);
}

#[test]
fn a_rule_is_described() {
    let (status, text) = ifc(&["describe", "sps007"]);
    assert!(
        status == 0 && text.contains("Spatial containment") && text.contains("nested-elements"),
        "{text}"
    );
    let page: Value =
        serde_json::from_str(&ifc(&["describe", "--format", "json", "ALB010"]).1).unwrap();
    assert_eq!(
        (&page["severity"], &page["versions"]),
        (&json!("warning"), &json!(["IFC4X3_ADD2"]))
    );
    for options in [["--format", "svg"], ["--schema", "IFC4"]] {
        assert_eq!(ifc(&[&["describe", "ALB010"], &options[..]].concat()).0, 2);
    }
}
