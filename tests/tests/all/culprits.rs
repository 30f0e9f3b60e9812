//! A finding on an aggregate names the members that break the rule.

use crate::ifc4;

fn notes(data: &str, rule: &str) -> Vec<String> {
    let findings = ifc4(data).validate().into_findings();
    findings.into_iter().find(|finding| finding.code().ends_with(rule)).expect(rule).notes
}

fn list(numbers: impl Iterator<Item = u32>) -> String {
    Vec::from_iter(numbers.map(|number| format!("#{number}"))).join(",")
}

#[test]
fn the_wrong_item_among_many() {
    let item = |number| {
        if number == 39 {
            "#39=IFCPOLYLINE(());".to_owned()
        } else {
            format!("#{number}=IFCFACETEDBREP($);")
        }
    };
    let data = format!(
        "#1=IFCSHAPEREPRESENTATION($,'Body','SolidModel',({}));{}",
        list(20..50),
        String::from_iter((20..50).map(item))
    );
    assert_eq!(
        notes(&data, "CorrectItemsForType")[1],
        "of the 30 in Items, it is broken by #39 IfcPolyline"
    );
}

#[test]
fn a_member_of_what_the_instance_refers_to() {
    let data = "#1=IFCADVANCEDBREP(#2);#2=IFCCLOSEDSHELL((#3,#4));#3=IFCADVANCEDFACE((),$,.T.);#4=IFCFACE(());";
    assert_eq!(
        notes(data, "HasAdvancedFaces"),
        ["of the 2 in Outer.CfsFaces, it is broken by #4 IfcFace"]
    );
}

#[test]
fn two_properties_of_one_name() {
    let property = |number: u32| {
        format!(
            "#{number}=IFCPROPERTYSINGLEVALUE('P{}',$,$,$);",
            if number == 45 { 31 } else { number }
        )
    };
    let data = format!(
        "#1=IFCPROPERTYSET($,$,'S',$,({}));{}",
        list(20..50),
        String::from_iter((20..50).map(property))
    );
    assert_eq!(
        notes(&data, "UniquePropertyNames"),
        [
            "in HasProperties, it is broken by #45 IfcPropertySingleValue \"P31\" beside #31 IfcPropertySingleValue \"P31\""
        ]
    );
}

#[test]
fn two_sets_of_one_name() {
    let set = |(number, name)| {
        format!(
            "#{number}=IFCPROPERTYSET($,$,'{name}',$,());#{number}0=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#1),#{number});"
        )
    };
    let data = "#1=IFCWALL($,$,$,$,$,$,$,$,$);".to_owned()
        + &[(2, "A"), (3, "B"), (4, "A")].map(set).concat();
    assert_eq!(
        notes(&data, "UniquePropertySetNames"),
        [
            "in IsDefinedBy, it is broken by #4 IfcPropertySet \"A\" (through #40) beside #2 IfcPropertySet \"A\" (through #20)"
        ]
    );
}

#[test]
fn the_place_where_a_chain_breaks() {
    let segments = "(IFCLINEINDEX((1,2)),IFCLINEINDEX((2,3)),IFCLINEINDEX((3,4)),IFCLINEINDEX((5,6)),IFCLINEINDEX((6,7)))";
    assert_eq!(
        notes(&format!("#1=IFCINDEXEDPOLYCURVE($,{segments},$);"), "Consecutive"),
        ["in Segments, it is broken by IfcLineIndex((5, 6)) after IfcLineIndex((3, 4))"]
    );
}

#[test]
fn no_member_is_to_blame_for_their_number() {
    let data =
        "#1=IFCPROPERTYTABLEVALUE('T',$,(IFCINTEGER(1),IFCINTEGER(2)),(IFCINTEGER(3)),$,$,$,$);";
    assert_eq!(notes(data, "WR21")[0], "DefiningValues is (IfcInteger(1), IfcInteger(2))");
}
