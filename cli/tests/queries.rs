//! `ifc query`, `tree`, `diff` and `apply`, run as a user runs them.

use std::{fs, process::Command};

use serde_json::{Value, json};

const OFFICE: &str = "../tests/samples/office.ifc";

/// The status, standard output and standard error.
fn ifc(arguments: &[&str]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ifc"));
    let output = command.args(arguments).env_remove("CLICOLOR_FORCE").output().unwrap();
    let [out, error] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, error)
}

fn parsed(line: &str) -> Value {
    serde_json::from_str(line).unwrap()
}

#[test]
fn query_prints_a_table_or_json() {
    let columns = ["query", OFFICE, "IfcDoor", "--column", "storey.Name", "-c", "OverallWidth"];
    let (status, out, error) = ifc(&columns);
    assert_eq!((status, error.as_str()), (0, "1 instance\n"));
    assert_eq!(
        out,
        "id   class    GlobalId                Name      storey.Name   OverallWidth [mm]\n\
         #43  IfcDoor  0Door00000000000000000  Entrance  Ground floor  912.5\n"
    );
    assert_eq!(
        parsed(&ifc(&[&columns[..], &["--si", "--format", "json"]].concat()).1),
        json!({
            "id": 43, "entity": "IfcDoor", "global_id": "0Door00000000000000000", "name": "Entrance",
            "columns": {"storey.Name": "Ground floor", "OverallWidth": 0.9125},
            "units": {"OverallWidth": "m"},
        })
    );
}

#[test]
fn query_points_at_a_mistake_and_warns_of_an_absent_set() {
    let message =
        "error: `IfcDor` is no entity of IFC4; did you mean IfcDoor?\n  IfcDor\n  ^^^^^^\n";
    assert_eq!(ifc(&["query", OFFICE, "IfcDor"]), (2, String::new(), message.to_owned()));
    let (status, _, error) = ifc(&["query", OFFICE, "IfcDoor", "--column", ""]);
    assert!(status == 2 && error.starts_with("error: --column: expected a name"), "{error}");
    let (status, out, error) = ifc(&["query", OFFICE, "Pset_WalCommon.A=1", "--format", "json"]);
    assert_eq!((status, out.as_str()), (0, ""));
    assert!(error.starts_with("warning: the model has no set `Pset_WalCommon`; did you mean"));
}

#[test]
fn tree_counts_or_lists_the_elements() {
    assert_eq!(
        ifc(&["tree", OFFICE]).1,
        r#"#7 IfcProject "Office"
  #12 IfcBuilding "Block A"
    #13 IfcBuildingStorey "Ground floor": 1 IfcDoor, 1 IfcOpeningElement, 1 IfcWall
    #17 IfcBuildingStorey "Upper floor": 2 IfcWall
      #18 IfcSpace "101" (Büro): 1 IfcFurniture
"#
    );
    let lines = ifc(&["tree", OFFICE, "--elements", "--format", "json"]).1;
    let opening = lines.lines().map(parsed).find(|node| node["id"] == 42).unwrap();
    assert_eq!((&opening["parent"], &opening["depth"]), (&json!(30), &json!(4)));
}

#[test]
fn a_cell_that_is_changed_reaches_the_model_and_the_diff() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["doors.csv", "edited.ifc"].map(|name| folder.path().join(name));
    let [table, edited] = paths.each_ref().map(|path| path.to_str().unwrap());
    let options = ["--si", "--format", "csv", "--decimal-comma", "--delimiter", "tab"];
    let csv = ifc(&[&["query", OFFICE, "IfcDoor", "-c", "OverallWidth"], &options[..]].concat()).1;

    fs::write(table, csv.replace("\t0,9125", "\twide")).unwrap();
    let (status, _, error) = ifc(&["apply", OFFICE, table, edited]);
    assert!(error.contains("doors.csv: row 2, column D (OverallWidth [m]): `wide` is no number"));
    assert!(status == 2 && !paths[1].exists());

    fs::write(table, csv.replace("\t0,9125", "\t1,1")).unwrap();
    assert_eq!(
        ifc(&["apply", OFFICE, table, edited]).1,
        "row 2: 0Door00000000000000000 IfcDoor: OverallWidth: 912.5 -> 1100 mm\n1 value changed\n"
    );
    assert_eq!(ifc(&["apply", edited, table, edited]).1, "0 values changed\n");

    let (status, out, _) = ifc(&["diff", OFFICE, edited, "--format", "json"]);
    let change = json!({"aspect": "attribute", "name": "OverallWidth", "old": 912.5, "new": 1100.0, "unit": "mm"});
    let door = json!({
        "id": 43, "old_id": 43, "entity": "IfcDoor", "global_id": "0Door00000000000000000",
        "name": "Entrance", "changes": [change],
    });
    assert_eq!((status, parsed(&out)), (1, json!({"added": [], "removed": [], "changed": [door]})));
    let (status, out, _) = ifc(&["diff", OFFICE, OFFICE]);
    assert_eq!((status, out.as_str()), (0, "0 added, 0 removed, 0 changed\n"));
}
