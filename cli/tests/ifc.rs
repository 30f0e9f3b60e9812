//! The `ifc` command, run as a user runs it.

use std::{
    fs,
    io::Write,
    path::Path,
    process::{Command, Stdio},
};

use serde_json::{Value, json};

const HOUSE: &str = "samples/house.ifc";
const MISTAKES: &str = "samples/house-with-mistakes.ifc";

struct Run {
    status: i32,
    out: String,
    error: String,
}

impl Run {
    fn json(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ifc"));
    command.args(arguments).current_dir("../tests").env_remove("CLICOLOR_FORCE");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn piped(arguments: &[&str], input: &str) -> Run {
    let mut child = command(arguments).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let [out, error] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, error }
}

fn ifc(arguments: &[&str]) -> Run {
    piped(arguments, "")
}

fn sample(name: &str) -> String {
    fs::read_to_string(Path::new("../tests").join(name)).unwrap()
}

fn with_data(data: &str) -> String {
    format!(
        "{}DATA;\n{data}\nENDSEC;END-ISO-10303-21;",
        sample(HOUSE).split_once("DATA;").unwrap().0
    )
}

#[test]
fn the_cases_have_their_right_answers() {
    let cases = sample("cases/expected.jsonl");
    assert_eq!(cases.lines().count(), fs::read_dir("../tests/cases").unwrap().count() - 1);
    for case in cases.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let file = &format!("cases/{}", case["file"].as_str().unwrap());
        let run = ifc(&["validate", "--format", "json", file]);
        let report = &run.json()[0];
        let of_kinds = |kinds: &'static [&str]| {
            report["findings"]
                .as_array()
                .unwrap()
                .iter()
                .filter(|finding| kinds.iter().any(|kind| finding["kind"] == *kind))
        };
        let show = |id: &str| ifc(&["show", "--format", "json", file, id]).json().remove(0);
        assert_eq!(of_kinds(&["unevaluated"]).count(), 0, "{file}");
        if let Some(valid) = case["valid"].as_bool() {
            assert_eq!(
                (&report["valid"], run.status),
                (&json!(valid), i32::from(!valid)),
                "{file}"
            );
        }
        if let Some(rules) = case["rules"].as_array() {
            let found: Vec<Value> = of_kinds(&["where", "unique", "global"])
                .map(|finding| json!([finding["rule"], finding["id"]]))
                .collect();
            assert!(
                found.len() == rules.len() && rules.iter().all(|rule| found.contains(rule)),
                "{file}: {found:?}"
            );
        }
        for id in case["faults"].as_array().into_iter().flatten() {
            assert!(
                of_kinds(&["syntax", "attribute"]).any(|finding| finding["id"] == *id),
                "{file}"
            );
        }
        for (id, name) in case["names"].as_object().into_iter().flatten() {
            assert_eq!(show(id)["attributes"]["Name"], *name, "{file}");
        }
        for id in case["loads"].as_array().into_iter().flatten() {
            assert_eq!(show(&id.to_string())["id"], *id, "{file}");
        }
    }
}

#[test]
fn the_readme_shows_what_validate_prints() {
    let run = command(&["validate", "tests/samples/house-with-mistakes.ifc"])
        .current_dir("..")
        .output()
        .unwrap();
    let printed = String::from_utf8(run.stdout).unwrap();
    assert!(
        printed.contains("not valid, 3 errors") && sample("../README.md").contains(&printed),
        "{printed}"
    );
}

#[test]
fn every_file_is_tried_and_the_highest_status_counts() {
    assert_eq!(ifc(&["validate", HOUSE]).status, 0);
    assert_eq!(ifc(&["validate", MISTAKES, HOUSE]).status, 1);
    let run = ifc(&["validate", "--format", "json", "absent.ifc", "Cargo.toml", MISTAKES]);
    let lines = run.json();
    assert_eq!((run.status, lines.len()), (2, 3));
    assert_eq!(
        lines[1],
        json!({"file": "Cargo.toml", "error": "not a model: line 1 is not `ISO-10303-21;`"})
    );
    let finding = &lines[2]["findings"][0];
    let fields = ["severity", "kind", "rule", "id", "entity", "attribute", "line"]
        .map(|key| finding.get(key).unwrap());
    assert_eq!(
        json!(fields),
        json!(["error", "where", "IfcDoor.CorrectTypeAssigned", 22, "IfcDoor", null, 29])
    );
}

#[test]
fn strict_and_ignore_change_the_verdict() {
    let erratum = "cases/transformer-typo.ifc";
    assert_eq!(
        [ifc(&["validate", erratum]).status, ifc(&["validate", "--strict", erratum]).status],
        [0, 1]
    );
    let ignoring = |rules: &str| ifc(&["validate", "--ignore", rules, MISTAKES]);
    assert_eq!(ignoring("ifcdoor.correcttypeassigned,attribute").status, 1);
    assert_eq!(
        ignoring("ifcdoor.correcttypeassigned,attribute,IfcPositiveLengthMeasure").status,
        0
    );
    assert!(ignoring("IfcDoor.WR9").error.contains("CorrectTypeAssigned"));
}

#[test]
fn repeats_are_grouped_unless_all_are_asked_for() {
    let model = with_data(
        &(1..=9).map(|number| format!("#{number}=IFCMATERIAL($,$,$);")).collect::<String>(),
    );
    let (grouped, all) =
        (piped(&["validate", "-"], &model).out, piped(&["validate", "--all", "-"], &model).out);
    assert_eq!((grouped.matches("-->").count(), all.matches("-->").count()), (3, 9));
    assert!(
        grouped.contains("and 6 more")
            && grouped.ends_with("-: not valid, 9 errors (IFC4X3_ADD2, 9 instances)\n")
    );
}

#[test]
fn colour_needs_a_terminal_and_a_models_control_characters_never_pass() {
    let coloured = |name: &str| {
        command(&["validate", HOUSE])
            .env("CLICOLOR_FORCE", "1")
            .env_remove("NO_COLOR")
            .env(name, "1")
            .output()
            .unwrap()
            .stdout
            .contains(&0x1B)
    };
    assert!(coloured("OTHER") && !coloured("NO_COLOR"));
    let model = with_data("#1=IFCWALL('\\X\\1B[2J',$,'\\X\\07\\X\\9B',\x1B,$,$,$,$,$);")
        .replace("house.ifc", "\\X\\1B]0;");
    for arguments in [
        &["validate", "-"][..],
        &["info", "-"],
        &["show", "-", "1"],
        &["show", "--format", "json", "-", "1"],
    ] {
        let run = piped(arguments, &model);
        assert!(
            !run.out.is_empty()
                && (run.out + &run.error)
                    .chars()
                    .all(|character| character == '\n' || !character.is_control()),
            "{arguments:?}"
        );
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    for (arguments, status) in
        [(&["validate", "-"][..], 1), (&["convert", "-", "-"], 0), (&["info", "-"], 0)]
    {
        let mut child = command(arguments).spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(sample(MISTAKES).as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(status), vec![]), "{arguments:?}");
    }
}

#[test]
fn info_reads_any_schema_and_validate_names_the_way_out() {
    let other = with_data("#1=PART('a');#2=PART('b');").replace("IFC4X3_ADD2", "IFC4X2");
    let info = &piped(&["info", "--format", "json", "-"], &other).json()[0];
    assert_eq!(
        json!([info["schema"], info["instances"], info["entities"]]),
        json!(["IFC4X2", 2, {"PART": 2}])
    );
    let refused = piped(&["validate", "-"], &other);
    assert!(refused.status == 2 && refused.error.contains("--schema IFC4X3_ADD2"));
    assert_eq!(piped(&["validate", "--schema", "ifc4x3", "-"], &other).status, 1);
}

#[test]
fn show_names_attributes_and_what_is_absent() {
    let run = ifc(&["show", "--format", "json", HOUSE, "#22", "999"]);
    assert_eq!(
        (run.status, &*run.error),
        (2, "error: samples/house.ifc: there is no instance #999\n")
    );
    let door = &run.json()[0]["attributes"];
    assert_eq!(
        json!([door["Name"], door["OverallWidth"], door["ObjectPlacement"], door["Tag"]]),
        json!(["Entrance", 0.9, {"ref": 21}, null])
    );
}

#[test]
fn convert_packs_unpacks_and_may_replace_its_input() {
    let folder = tempfile::tempdir().unwrap();
    let [zip, text] =
        ["a.ifcZIP", "a.ifc"].map(|name| folder.path().join(name).display().to_string());
    for (from, to) in [(HOUSE, &zip), (&zip, &text), (&text, &text)] {
        assert_eq!(ifc(&["convert", from, to]).status, 0);
    }
    assert_eq!(fs::read_to_string(&text).unwrap(), sample(HOUSE));
    assert_eq!(
        [ifc(&["convert", "Cargo.toml", &text]).status, ifc(&["convert", HOUSE, "a.txt"]).status],
        [2, 2]
    );
    assert_eq!(fs::read_to_string(&text).unwrap(), sample(HOUSE));
}

#[test]
fn a_migration_with_a_loss_is_written_only_if_that_is_allowed() {
    let folder = tempfile::tempdir().unwrap();
    let out = &folder.path().join("a.ifc").display().to_string();
    let lossy = with_data("#1=IFCQUANTITYNUMBER('a',$,$,1.,$);");
    let refused = piped(&["convert", "-", out, "--to", "IFC4", "--format", "json"], &lossy);
    assert_eq!(
        json!([
            refused.status,
            refused.json()[0]["written"],
            refused.json()[0]["changes"][0]["kind"]
        ]),
        json!([2, false, "lost"])
    );
    assert!(refused.error.contains("--allow-loss") && !Path::new(out).exists());
    assert_eq!(piped(&["convert", "-", out, "--to", "IFC4", "--allow-loss"], &lossy).status, 0);
    assert!(
        ifc(&["convert", HOUSE, out, "--to", "ifc4"])
            .out
            .ends_with("valid (IFC4, 38 instances; 0 changed, 0 invented, 0 lost)\n")
    );
}

#[test]
fn further_checks_run_on_request() {
    let style = "cases/door-with-door-style.ifc";
    assert!(!ifc(&["validate", style]).out.contains("[deprecated]"));
    assert!(
        ifc(&["validate", "--check", "deprecated", style])
            .out
            .contains("IfcDoorStyle is deprecated in IFC4; use IfcDoorType instead")
    );
}

#[test]
fn props_prints_json_and_a_csv_without_formulas() {
    let model = with_data(
        "#1=IFCWALLTYPE('g',$,'=1+1',$,$,(#2));#2=IFCPROPERTYSET($,$,'S',$,(#3,#4));\
         #3=IFCPROPERTYSINGLEVALUE('Depth',$,IFCLENGTHMEASURE(-200.),#5);#4=IFCPROPERTYSINGLEVALUE('Note',$,IFCTEXT(' @a,\"b\"'),$);\
         #5=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);",
    );
    let json = piped(&["props", "-", "--si", "--format", "json"], &model).json();
    assert_eq!(json[0]["sets"], json!({"S": {"Depth": -0.2, "Note": " @a,\"b\""}}));
    let csv = piped(&["props", "-", "--format", "csv"], &model).out;
    let start = "1,\"IfcWallType\",\"g\",\"'=1+1\",\"S\"";
    assert_eq!(
        csv,
        format!(
            "\u{FEFF}id,entity,global_id,name,set,property,value\r\n{start},\"Depth\",-200.0\r\n{start},\"Note\",\"' @a,\"\"b\"\"\"\r\n"
        )
    );
    assert_eq!(piped(&["props", "-", "--type", "IfcDoor"], &model).out, "");
    assert!(
        piped(&["props", "-", "--type", "IfcDor"], &model).error.contains("did you mean IfcDoor?")
    );
}

#[test]
fn every_command_takes_ifcxml_and_findings_have_its_lines() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("house.IFCXML");
    let out = out.to_str().unwrap();
    assert_eq!(ifc(&["convert", MISTAKES, out]).status, 0);
    let finding = &ifc(&["validate", "--format", "json", out]).json()[0]["findings"][0];
    let line = finding["line"].as_u64().unwrap() as usize;
    assert_eq!(finding["rule"], "IfcDoor.CorrectTypeAssigned");
    assert!(
        fs::read_to_string(out)
            .unwrap()
            .lines()
            .nth(line - 1)
            .unwrap()
            .contains("<IfcDoor id=\"i22\"")
    );
    for command in [&["show", "--format", "json"][..], &["props"]] {
        let ids = if command[0] == "show" { &["22"][..] } else { &[] };
        assert_eq!(
            ifc(&[command, &[out], ids].concat()).out,
            ifc(&[command, &[MISTAKES], ids].concat()).out
        );
    }

    let before = fs::read(out).unwrap();
    let unknown = "<ifcXML><IfcWall Colour='red'/></ifcXML>";
    assert_eq!(piped(&["convert", "-", out], unknown).status, 2);
    assert!(piped(&["convert", "-", "-", "--allow-loss"], unknown).out.contains("IFCWALL"));
    let refused =
        piped(&["convert", "-", out], &with_data("#1=IFCMATERIAL('\\X2\\0000\\X0\\',$,$);"));
    assert!(
        refused.status == 2 && refused.error.contains("U+0000") && fs::read(out).unwrap() == before
    );
}

#[test]
fn reports_cover_all_files_and_change_nothing_that_is_printed() {
    let folder = tempfile::tempdir().unwrap();
    let [page, table] = ["a.html", "a.CSV"].map(|name| folder.path().join(name));
    let [page, table] = [&page, &table].map(|path| path.to_str().unwrap());
    let input = sample(MISTAKES);
    let plain = piped(&["validate", HOUSE, "-", "absent.ifc"], &input);
    let run =
        piped(&["validate", "--report", page, "--report", table, HOUSE, "-", "absent.ifc"], &input);
    assert_eq!((run.status, run.out, run.error), (2, plain.out, plain.error));
    assert!(fs::read_to_string(page).unwrap().contains("1 of 3 models is valid"));
    assert_eq!(fs::read_to_string(table).unwrap().lines().count(), 1 + 3 + 1);
}

#[test]
fn a_report_that_cannot_be_written_is_refused_before_any_model_is_read() {
    let folder = tempfile::tempdir().unwrap();
    let model = folder.path().join("model.csv");
    fs::write(&model, sample(HOUSE)).unwrap();
    let model = model.to_str().unwrap();
    for (report, reason) in [
        ("report.pdf", "the extension must be .html"),
        ("absent/report.html", "--report absent/report.html: "),
        (model, "this file is to be read"),
    ] {
        let run = ifc(&["validate", "--report", report, model]);
        assert_eq!((run.status, &*run.out), (2, ""));
        assert!(run.error.contains(reason), "{}", run.error);
    }
    assert_eq!(fs::read_to_string(model).unwrap(), sample(HOUSE));
}

#[test]
fn a_report_that_is_refused_leaves_the_others_as_they_were() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["old.csv", "new.csv"].map(|name| folder.path().join(name));
    let [old, new] = paths.each_ref().map(|path| path.to_str().unwrap());
    let earlier = "a row\n".repeat(1000);
    fs::write(old, &earlier).unwrap();
    let run = ifc(&["validate", HOUSE, "--report", old, "--report", new, "--report", "no/a.csv"]);
    assert_eq!((run.status, fs::read_to_string(old).unwrap()), (2, earlier));
    assert!(!paths[1].exists());
    ifc(&["validate", HOUSE, "--report", old]);
    assert_eq!(fs::read_to_string(old).unwrap().lines().count(), 1);
}

#[test]
fn many_files_are_printed_as_one_thread_prints_them() {
    let files = [HOUSE, "samples/office.ifc", "absent.ifc", MISTAKES].repeat(20);
    let with_threads = |count| {
        let arguments = [&["validate", "--threads", count], &files[..], &["-"], &files[..]];
        let run = piped(&arguments.concat(), &sample(MISTAKES));
        (run.status, run.out, run.error)
    };
    let (status, out, error) = with_threads("3");
    assert!(out.ends_with("not valid, 40 not read\n"), "{out}");
    assert_eq!((status, out, error), with_threads("1"));
}
