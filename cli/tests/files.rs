//! What the `ifc` command says and writes for damaged files, code pages and archives.

use std::{fs, path::Path, process::Command};

const HOUSE: &str = include_str!("../../tests/samples/house.ifc");

fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ifc"));
    command.args(arguments.split(' ')).current_dir(folder).env_remove("CLICOLOR_FORCE");
    command
}

/// The status, standard output and standard error.
fn ifc(folder: &Path, arguments: &str) -> (i32, String, String) {
    let output = command(folder, arguments).output().unwrap();
    let [out, error] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, error)
}

fn with_data(data: &[u8]) -> Vec<u8> {
    let (header, _) = HOUSE.split_once("DATA;").unwrap();
    [header.as_bytes(), b"DATA;\n", data, b"\nENDSEC;END-ISO-10303-21;"].concat()
}

#[test]
fn a_damaged_file_gives_partial_answers_and_no_copy() {
    let broken = with_data(b"#1=IFCMATERIAL('a',$,$);\n#2=IFCMATERIAL(;");
    for damaged in [HOUSE.as_bytes()[..HOUSE.len() / 2].to_vec(), HOUSE.repeat(2).into(), broken] {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        fs::write(folder.join("a.ifc"), &damaged).unwrap();
        for arguments in ["info a.ifc", "show a.ifc 1", "props a.ifc"] {
            let (status, _, error) = ifc(folder, arguments);
            assert!(status == 0 && error.contains("the answer is partial"), "{arguments}: {error}");
        }
        assert!(ifc(folder, "info a.ifc --format json").1.contains(r#""partial":true"#));
        for out in ["a.ifc", "b.ifczip", "-"] {
            let (status, out, error) = ifc(folder, &format!("convert a.ifc {out}"));
            assert!(status == 2 && out.is_empty() && error.contains("--allow-loss"));
        }
        assert_eq!(fs::read(folder.join("a.ifc")).unwrap(), damaged);
        assert_eq!(fs::read_dir(folder).unwrap().count(), 1);

        let (status, _, error) = ifc(folder, "convert a.ifc b.ifc --allow-loss");
        assert!(status == 0 && error.contains("incomplete") && folder.join("b.ifc").exists());
    }
}

#[test]
fn a_guessed_code_page_is_told_and_a_named_one_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("a.ifc"), with_data(b"#1=IFCMATERIAL('\xD1\xF2',$,$);")).unwrap();
    assert!(ifc(folder, "validate a.ifc").1.contains("--encoding"));
    assert!(ifc(folder, "convert a.ifc -").2.contains("--encoding"));
    let (_, out, error) = ifc(folder, "convert a.ifc - --encoding windows-1251");
    assert!(out.contains(r"'\X2\04210442\X0\'") && error.is_empty());
    assert_eq!(ifc(folder, "info a.ifc --encoding klingon").0, 2);
}

#[test]
fn attachments_stay_behind_only_with_a_word() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::copy("../tests/samples/attachments.ifczip", folder.join("a.ifczip")).unwrap();
    assert_eq!(ifc(folder, "convert a.ifczip b.ifczip"), (0, String::new(), String::new()));
    assert!(ifc(folder, "info b.ifczip").1.contains("textures/brick.png"));
    for out in ["c.ifc", "c.ifcxml", "-"] {
        let (status, _, error) = ifc(folder, &format!("convert b.ifczip {out}"));
        assert!(status == 0 && error.contains("2 attachments stay behind"), "{error}");
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_the_old_file_and_no_other() {
    use std::{os::unix::process::ExitStatusExt, thread, time::Duration};

    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    // It is quick to read and slow to write, as each character becomes an escape.
    let name = "ä".repeat(2_000);
    let data: String =
        (1..1_000).map(|number| format!("#{number}=IFCMATERIAL('{name}',$,$);")).collect();
    fs::write(folder.join("a.ifc"), with_data(data.as_bytes())).unwrap();
    fs::write(folder.join("b.ifczip"), "old").unwrap();

    let mut child = command(folder, "convert a.ifc b.ifczip --threads 1").spawn().unwrap();
    while fs::read_dir(folder).unwrap().count() < 3 {
        assert!(child.try_wait().unwrap().is_none(), "no temporary file was seen");
        thread::sleep(Duration::from_millis(1));
    }
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(2));
    assert_eq!(fs::read_dir(folder).unwrap().count(), 2);
    assert_eq!(fs::read(folder.join("b.ifczip")).unwrap(), b"old");
}

#[test]
fn a_global_id_that_two_instances_have_is_told() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.ifc"), with_data(b"#1=IFCWALL('g');#2=IFCWALL('g');")).unwrap();
    let (status, out, error) = ifc(folder.path(), "show a.ifc g");
    assert!(status == 0 && out.starts_with("#1 ") && error.contains("#2 has the GlobalId `g` too"));
}
