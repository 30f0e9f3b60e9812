//! `ifc validate --ids`.

use std::process::Command;

use serde_json::{Value, json};

const IDS: &str = "tests/samples/house.ids";
const HOUSE: &str = "tests/samples/house.ifc";

/// The exit status, standard output and standard error.
fn validate(arguments: &[&str]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ifc"));
    command.arg("validate").args(arguments).current_dir("..").env_remove("CLICOLOR_FORCE");
    let output = command.output().unwrap();
    let [out, error] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, error)
}

#[test]
fn the_text_is_as_the_manual_shows_it() {
    let (status, out, _) = validate(&["--ids", IDS, HOUSE]);
    assert_eq!(status, 1);
    assert!(
        out.contains("IDS-1           1       1  failed   Doors let a wheelchair through"),
        "{out}"
    );
    assert!(include_str!("../../docs/ids.md").contains(&out), "{out}");
}

#[test]
fn json_has_the_specifications_of_every_file() {
    let (_, out, _) = validate(&["--format", "json", "--ids", IDS, "--ids", IDS, HOUSE]);
    let verdict: Value = serde_json::from_str(&out).unwrap();
    let expected = json!({
        "code": "IDS2-1", "name": "Doors let a wheelchair through", "description": null,
        "applicable": 1, "failed": 1, "passed": false, "notes": [],
    });
    assert_eq!(verdict["specifications"][4], expected);
    assert_eq!(verdict["findings"][1]["rule"], "IDS2-1.1");
    assert_eq!(validate(&["--ids", IDS, "--ignore", "IDS-1", HOUSE]).0, 0);
    let (status, _, error) = validate(&["--ids", IDS, "--ignore", "IDS-9", HOUSE]);
    assert!(status == 2 && error.ends_with("such names go from IDS-1 to IDS-4\n"), "{error}");
}

#[test]
fn no_schema_leaves_out_the_checks_of_the_schema() {
    let mistakes = "tests/samples/house-with-mistakes.ifc";
    assert_eq!(validate(&[mistakes]).0, 1);
    let (status, out, _) = validate(&["--no-schema", mistakes, HOUSE]);
    assert_eq!((status, out.matches("; the schema was not checked").count()), (0, 3), "{out}");
}

#[test]
fn a_refused_ids_is_named_in_either_format() {
    let message = "tests/samples/house.ifc: not an IDS: its root element is not `ids`";
    assert_eq!(
        validate(&["--ids", HOUSE, HOUSE]),
        (2, String::new(), format!("error: {message}\n"))
    );
    let (status, out, _) = validate(&["--format", "json", "--ids", HOUSE, "a.ifc"]);
    assert_eq!(
        (status, serde_json::from_str(&out).unwrap()),
        (2, json!({"file": "a.ifc", "error": message}))
    );
}
