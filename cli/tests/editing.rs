//! `ifc extract`, `ifc remove` and `ifc merge`, run as a user runs them.

use std::{fs, process::Command};

use tempfile::TempDir;

/// A folder that holds the sample house as `house.ifc`.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::copy("../tests/samples/house.ifc", folder.path().join("house.ifc")).unwrap();
        Self(folder)
    }

    /// The status, and what was told on standard error.
    fn ifc(&self, line: &str) -> (i32, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ifc"));
        command.args(line.split(' ')).current_dir(&self.0).env_remove("CLICOLOR_FORCE");
        let output = command.output().unwrap();
        (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
    }

    fn text(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.0.path().join(name)).ok()
    }

    /// Saves the house with one text in place of another.
    fn vary(&self, name: &str, old: &str, new: &str) {
        let text = self.text("house.ifc").unwrap().replace(old, new);
        fs::write(self.0.path().join(name), text).unwrap();
    }
}

#[test]
fn a_model_is_divided_and_put_together_again() {
    let folder = Folder::new();
    let (status, told) = folder.ifc("extract house.ifc walls.ifc --select IfcWall");
    assert!(status == 0 && told.starts_with("walls.ifc: 3 elements in"), "{told}");
    let (status, told) = folder.ifc("remove house.ifc rest.ifc --select IfcWall");
    assert!(status == 0 && told.starts_with("rest.ifc: 2 elements in"), "{told}");
    let (status, told) = folder.ifc("merge walls.ifc rest.ifc --output both.ifczip");
    assert!(status == 0 && told.starts_with("both.ifczip: 5 elements in"), "{told}");
    assert_eq!(folder.ifc("validate walls.ifc rest.ifc both.ifczip").0, 0);
}

#[test]
fn a_query_that_matches_nothing_gets_a_warning() {
    let (status, told) = Folder::new().ifc("remove house.ifc out.ifc --select IfcBeam");
    assert!(status == 0 && told.starts_with("warning: nothing matches"), "{told}");
}

#[test]
fn the_relationships_that_are_cut_are_counted() {
    let cuts = |line| Folder::new().ifc(line).1.lines().nth(1).map(str::to_owned);
    assert_eq!(
        cuts("extract house.ifc out.ifc --select IfcWall").unwrap(),
        "cut 2 relationships to what is left out: 2 IfcRelFillsElement"
    );
    assert_eq!(
        cuts("remove house.ifc out.ifc --select IfcDoor").unwrap(),
        "cut 1 relationship to what is left out: 1 IfcRelFillsElement"
    );
    assert_eq!(cuts("extract house.ifc out.ifc --select IfcElement"), None);
}

#[test]
fn a_doubtful_query_leaves_the_input_as_it_is() {
    let folder = Folder::new();
    let house = folder.text("house.ifc");
    for (line, reason) in [
        (
            "extract house.ifc house.ifc --select location=Ground_floor",
            "did you mean Ground floor?",
        ),
        ("remove house.ifc house.ifc --select IfcWall,location!=Attic", "no location `Attic`"),
        ("remove house.ifc house.ifc --select IfcWall,Pset_X.Y!=1", "no set `Pset_X`"),
        ("extract house.ifc ./house.ifc --select IfcBeam", "would replace the input"),
    ] {
        let (status, told) = folder.ifc(line);
        assert!(status == 2 && told.contains(reason), "{line}: {told}");
        assert_eq!(folder.text("house.ifc"), house);
    }
    // One selector may serve for many models, of which some lack a name.
    for line in [
        "extract house.ifc out.ifc --select IfcBeam",
        "remove house.ifc out.ifc --select IfcWall,Pset_X.Y!=1",
        "remove house.ifc house.ifc --select IfcWall,Pset_X.Y=1",
        "remove house.ifc house.ifc --select IfcWall,Pset_X.Y!=1 --allow-loss",
    ] {
        let (status, told) = folder.ifc(line);
        assert!(status == 0 && told.contains("warning"), "{line}: {told}");
    }
    assert!(!folder.text("house.ifc").unwrap().contains("IFCWALL("));
}

#[test]
fn a_job_that_fails_says_why_and_writes_nothing() {
    let folder = Folder::new();
    folder.vary("renamed.ifc", "South wall", "North wall");
    folder.vary("older.ifc", "IFC4X3_ADD2", "IFC4");
    folder.ifc("convert house.ifc oldest.ifc --to IFC2X3 --allow-loss");
    folder.vary("cut.ifc", "ENDSEC;\nEND-ISO-10303-21;", "#99=IFCWALL('");
    let cases = [
        ("extract house.ifc out.ifc --select IfcWal", "IfcWall"),
        ("extract cut.ifc out.ifc --select IfcWall", "--allow-loss"),
        ("remove house.ifc out.ifc --select IfcProject", "a model needs its project"),
        ("merge house.ifc renamed.ifc --output out.ifc", "North wall"),
        (
            "merge house.ifc older.ifc --output out.ifc",
            "first, with `ifc convert --to IFC4X3_ADD2`",
        ),
        ("convert oldest.ifc out.ifcxml", "first, with `ifc convert --to IFC4`"),
    ];
    for (line, reason) in cases {
        let (status, told) = folder.ifc(line);
        assert!(status == 2 && told.contains(reason), "{line}: {told}");
        assert_eq!(folder.text("out.ifc"), None);
    }
}
