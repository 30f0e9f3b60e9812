//! What is wrong with an IDS itself.

use super::*;

fn remarks(versions: &str, applicability: &str, requirements: &str) -> Vec<String> {
    let ids = parse(specification(versions, applicability, requirements)).unwrap();
    ids.remarks().map(ToString::to_string).collect()
}

#[track_caller]
fn assert_remarks(severity: &str, cases: &[(String, &str)]) {
    for (requirement, expected) in cases {
        let remarks = remarks("IFC4", &entity("IFCDOOR", ""), requirement);
        let is_expected = |remark: &str| {
            remark.starts_with(&format!("{severity}: line 4: ")) && remark.contains(expected)
        };
        assert!(
            matches!(&remarks[..], [remark] if is_expected(remark)),
            "{requirement}: {remarks:?}"
        );
    }
}

fn typed(data_type: &str, value: &str) -> String {
    with("dataType", data_type, &property("Own", "Value", value))
}

#[test]
fn what_makes_a_check_meaningless_is_an_error() {
    assert_remarks(
        "error",
        &[
            (entity("IFCDOORR", ""), "no entity \"IFCDOORR\"; did you mean IFCDOOR?"),
            (entity("IfcDoor", ""), "upper case"),
            (entity("IFCELEMENT", ""), "abstract"),
            (entity("IFCWALL", ""), "no entity that the specification applies to"),
            (part_of(&xs("pattern", "Ifc.*")), "there is no entity"),
            (with("relation", "IFCRELCONNECTS", &part_of("IFCWALL")), "the relation is"),
            (attribute("OveralWidth", ""), "did you mean OverallWidth?"),
            (attribute("FillsVoids", ""), "an inverse attribute"),
            (attribute("OverallWidth", "0,9"), "write a number as 1234.5"),
            (attribute("OverallWidth", "-1"), "IfcPositiveLengthMeasure cannot hold \"-1\""),
            (attribute("OverallWidth", &xs("pattern", ".*")), "patterns and lengths are for text"),
            (attribute("OperationType", "REVOLVNG"), "did you mean REVOLVING?"),
            (attribute("OwnerHistory", "A"), "equals no value"),
            (
                attribute("Name", &xs("pattern", "(?i)door")),
                "no pattern of XML Schema: at character 2",
            ),
            (
                attribute("Name", &(xs("minLength", "3") + &xs("maxLength", "2"))),
                "there is no value that",
            ),
            (typed("IFCLABLE", ""), "did you mean IFCLABEL?"),
            (typed("IFCBOOLEAN", "TRUE"), "write true or false"),
            (typed("IFCINTEGER", "42.0"), "an integer has only digits"),
            (typed("IFCREAL", &xs("minInclusive", "a")), "must be a number"),
            (
                typed("IFCREAL", &(xs("minInclusive", "1") + &xs("maxExclusive", "1"))),
                "there is no value that",
            ),
        ],
    );
}

#[test]
fn the_rest_are_warnings() {
    let official = |name, value| property("Pset_DoorCommon", name, value);
    assert_remarks(
        "warning",
        &[
            (entity("IFCDOOR", "GAET"), "only a user-defined one; did you mean GATE?"),
            (
                entity(&(xs("enumeration", "IFCDOOR") + &xs("enumeration", "IFCGATEWAY")), ""),
                "IFCGATEWAY",
            ),
            (property("Pset_DoorComon", "A", ""), "did you mean Pset_DoorCommon?"),
            (official("Firerating", ""), "did you mean FireRating?"),
            (with("dataType", "IFCTEXT", &official("FireRating", "")), "is IFCLABEL, not IFCTEXT"),
            (official("Status", "New"), "did you mean NEW?"),
            (attribute("Name", &xs("pattern", "^D.*$")), "ordinary characters"),
            (attribute("Name", &xs("pattern", r"A\/B")), "is read as `/`"),
            (attribute("Name", "Door "), "white space"),
            (
                with("relation", "IFCRELASSIGNSTOGROUP", &part_of("IFCWALL")),
                "nothing is grouped in",
            ),
        ],
    );
}

#[test]
fn a_sound_ids_has_no_remark() {
    let ids = Ids::open::<AnyVersion>("samples/house.ids", psets::templates).unwrap();
    assert_eq!((ids.title(), ids.remarks().count()), (Some("Handover of a small house"), 0));
    assert_eq!(remarks("IFC2X3 IFC4", &entity("IFCWALLSTANDARDCASE", "SHEAR"), ""), [""; 0]);
}

#[test]
fn a_name_is_an_error_only_where_no_version_in_play_has_it() {
    let chimney = entity("IFCCHIMNEY", "");
    assert_eq!(
        remarks("IFC2X3 IFC4", &chimney, ""),
        ["warning: line 3: in IFC2X3, there is no entity \"IFCCHIMNEY\""]
    );
    let text = specification("IFC2X3", &chimney, "")
        .replace("<applicability>", "<applicability maxOccurs='0'>");
    assert!(run(&crate::ifc4(""), &text).is_valid());
    let report = run(&crate::read("IFC2X3", ""), &text);
    assert!(!report.specifications()[0].has_passed);
    assert_eq!(
        report.findings()[0].to_string(),
        "error[IDS-1.Audit]: the IDS, line 3: in IFC2X3, there is no entity \"IFCCHIMNEY\""
    );
}

#[test]
fn a_bad_pattern_is_not_applied_and_leaves_the_other_requirements_in_force() {
    let requirements =
        attribute("Name", &(xs("pattern", "a+?") + &xs("pattern", "b"))) + &material("");
    let report = check(&walls(), &entity("IFCWALL", ""), &requirements);
    assert_eq!(
        Vec::from_iter(report.findings().iter().map(|finding| finding.code())),
        ["IDS-1.2", "IDS-1.Audit"]
    );
}
