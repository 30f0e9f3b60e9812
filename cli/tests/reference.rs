//! The commands that read no model.

use std::process::Command;

use serde_json::{Value, json};

/// The exit status, and all that it printed.
fn ifc(arguments: &str) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ifc"));
    let output = command.args(arguments.split(' ')).env_remove("CLICOLOR_FORCE").output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

fn page(arguments: &str) -> Value {
    serde_json::from_str(
        ifc(&format!("describe --format json {arguments}")).1.lines().next().unwrap(),
    )
    .unwrap()
}

fn names(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|entry| entry["name"].as_str().unwrap()).collect()
}

#[test]
fn an_entity_has_all_that_its_official_page_lists() {
    let door = page("ifcdoor");
    assert_eq!(
        json!([door["name"], door["schema"], door["supertypes"][0]]),
        json!(["IfcDoor", "IFC4X3_ADD2", "IfcBuiltElement"])
    );
    assert_eq!(
        ["attributes", "inverses", "property_sets"].map(|key| names(&door[key]).len()),
        [13, 26, 30]
    );
    assert_eq!(
        json!([door["attributes"][7]["position"], door["attributes"][7]["declared_by"]]),
        json!([8, "IfcElement"])
    );
    assert_eq!(names(&door["rules"])[..2], ["CorrectPredefinedType", "CorrectTypeAssigned"]);
    assert!(names(&door["referrers"]).contains(&"IfcRelFillsElement.RelatedBuildingElement"));

    let (status, text) = ifc("describe IfcDoor");
    for line in [
        "   10 OverallWidth ",
        "Pset_DoorTypeTurnstile, if TURNSTILE",
        "IFC2X3 to IFC4\n",
        "lexical/IfcDoor.htm",
    ] {
        assert!(status == 0 && text.contains(line), "{line}");
    }
}

#[test]
fn the_newest_version_that_has_the_name_is_the_default() {
    let style = page("IfcDoorStyle");
    assert_eq!(
        json!([style["schema"], style["deprecated"]]),
        json!(["IFC4", {"replacement": "IfcDoorType"}])
    );
    assert_eq!(names(&page("IfcDoor --schema ifc2x3")["attributes"]).len(), 10);
    assert_eq!(
        ifc("describe IfcDoorStyle --schema IFC4X3"),
        (2, "error: `IfcDoorStyle` is not in IFC4X3_ADD2, but in IFC4 and IFC2X3\n".to_owned())
    );
}

#[test]
fn types_rules_and_sets_have_pages() {
    assert_eq!(names(&page("IfcDoorTypeOperationEnum")["items"]).len(), 25);
    assert_eq!(page("IfcSIUnit")["attributes"][0]["derived"], true);
    assert_eq!(page("IfcValue")["members"][2], "IfcSimpleValue");
    assert_eq!(page("IfcNormalisedRatioMeasure")["underlying"], "IfcRatioMeasure");
    assert_eq!(page("ifcdoor.ur1")["name"], "IfcRoot.UR1");
    assert_eq!(
        page("IfcSingleProjectInstance")["rules"][0]["sentence"],
        "a model must have at most one IfcProject"
    );
    assert_eq!(names(&page("Pset_DoorCommon")["properties"]).len(), 19);
}

#[test]
fn names_in_other_languages_are_found_and_shown() {
    for name in ["Tür", "TÜR", "Tuer", "porte", "door"] {
        assert_eq!(page(name)["name"], "IfcDoor");
    }
    assert_eq!([&page("Decke")["name"], &page("fenetre")["name"]], ["IfcSlab", "IfcWindow"]);
    assert!(ifc("describe IfcDoor --lang de-CH").1.starts_with("IfcDoor \"Tür\": entity"));
    assert_eq!(
        page("Pset_DoorCommon --lang de")["properties"][2]["translation"],
        "Feuerwiderstandsklasse"
    );
    assert!(
        ifc("describe Feuerwiderstandsklasse").1.contains("is a property, on the page of Pset_")
    );
    assert!(ifc("describe IfcDor").1.ends_with("did you mean IfcDoor?\n"));
    assert_eq!(ifc("describe IfcDoor --lang tlh").0, 2);
}

#[test]
fn a_page_says_what_things_mean_and_how_they_are_used() {
    let (door, (_, text)) = (page("IfcDoor"), ifc("describe IfcDoor"));
    let text = text.split_whitespace().collect::<Vec<&str>>().join(" ");
    for described in [&door, &door["attributes"][0], &door["attributes"][9]] {
        assert!(text.contains(described["summary"].as_str().unwrap()));
    }
    assert!(text.contains("Material Set: Lining, Framing, Glazing"));
    let typing = json!({"name": "Object Typing", "declared_by": "IfcDoor", "uses": [{"RelatingType": "IfcDoorType"}]});
    assert!(door["concepts"].as_array().unwrap().contains(&typing));
    assert!(page("IfcDoorTypeOperationEnum")["items"][0]["summary"].is_string());
}

#[test]
fn entities_are_found_by_the_words_of_their_summaries() {
    assert_eq!(page("ductwork,blades")["name"], "IfcDamper");
    let (status, text) = ifc("describe landings");
    assert!(status == 0 && text.contains("\n  IfcSlab"), "{text}");
    for nothing in ["xylophone", "the", "IfcDuctwork"] {
        assert_eq!(ifc(&format!("describe {nothing}")).0, 2, "{nothing}");
    }
    assert!(ifc("describe xylophone").1.contains("and no summary has such words"));
}

#[test]
fn nothing_in_a_diagram_overlaps() {
    for (name, shown) in [
        ("IfcDoor", "(INV) FillsVoids S[0:1]"),
        ("IfcDoorStyle", "Sizeable"),
        ("IfcElement", "IfcVirtualElement"),
        ("IfcValue", "IfcLabel"),
    ] {
        let svg = ifc(&format!("describe {name} --format svg")).1;
        assert!(svg.contains(&format!(">{shown}</text>")) && svg.contains("stroke-dasharray"));
        let number = |line: &str, key: &str| {
            line.split(&format!(" {key}=\""))
                .nth(1)
                .unwrap()
                .split('"')
                .next()
                .unwrap()
                .parse::<f32>()
                .unwrap()
        };
        let area = |line: &str| match line
            .strip_suffix("</text>")
            .and_then(|rest| rest.rsplit('>').next())
        {
            Some(text) => {
                [number(line, "x"), number(line, "y") - 10.0, text.len() as f32 * 7.3, 13.0]
            }
            None => ["x", "y", "width", "height"].map(|name| number(line, name)),
        };
        let areas = |start: &str| {
            svg.lines().filter(|line| line.starts_with(start)).map(area).collect::<Vec<_>>()
        };
        let (boxes, texts, whole) = (
            areas("<rect x="),
            areas("<text "),
            [0.0, 0.0, number(&svg, "width"), number(&svg, "height")],
        );
        let meet = |a: &[f32; 4], b: &[f32; 4]| {
            (0..2).all(|axis| a[axis] < b[axis] + b[axis + 2] && b[axis] < a[axis] + a[axis + 2])
        };
        let holds = |a: &[f32; 4], b: &[f32; 4]| {
            (0..2).all(|axis| a[axis] <= b[axis] && b[axis] + b[axis + 2] <= a[axis] + a[axis + 2])
        };
        for all in [&boxes, &texts] {
            assert!(
                all.iter()
                    .all(|a| holds(&whole, a) && all.iter().filter(|b| meet(a, b)).count() == 1),
                "{name}"
            );
        }
        assert!(boxes.iter().all(|a| texts.iter().all(|b| holds(a, b) || !meet(a, b))), "{name}");
    }
    assert_eq!(ifc("describe Pset_DoorCommon --format svg").0, 2);
}

#[test]
fn the_diagram_in_the_readme_is_current() {
    assert_eq!(
        ifc("describe IfcDoorStyle --format svg").1,
        include_str!("../../docs/ifc-door-style.svg")
    );
}

#[test]
fn the_command_explains_itself() {
    for command in
        ["validate", "info", "show", "convert", "props", "describe", "xsd", "completions"]
    {
        assert!(
            ifc(&format!("{command} --help"))
                .1
                .split_once("Examples:")
                .unwrap()
                .1
                .contains(&format!("ifc {command}"))
        );
        assert!(ifc("completions fish").1.contains(&format!("-a \"{command}\"")));
    }
    assert!(ifc("--version").1.ends_with("(IFC2X3, IFC4, IFC4X3_ADD2)\n"));
    assert!(ifc("xsd ifc4x3").1.contains("<xs:element name=\"IfcAlignment\""));
    assert_eq!(
        ifc("xsd IFC2X3"),
        (
            2,
            "error: ifcXML is written for IFC4 and later, not for IFC2X3; migrate a model first\n"
                .to_owned()
        )
    );
}
