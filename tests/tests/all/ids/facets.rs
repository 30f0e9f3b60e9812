//! Which objects meet a facet.

use std::fmt::Write;

use super::*;

/// The numbers of the instances that a facet selects.
fn selected(model: &Model<AnyVersion>, facet: &str) -> Vec<u64> {
    let text = specification(model.schema().unwrap().name(), facet, "");
    let report = run(model, &text.replace("<applicability>", "<applicability maxOccurs='0'>"));
    report.findings().iter().filter_map(|finding| finding.number).collect()
}

/// The numbers of the walls that fail a requirement.
fn failing(facet: &str) -> Vec<u64> {
    let report = check(&walls(), &entity("IFCWALL", ""), facet);
    report.findings().iter().filter_map(|finding| finding.number).collect()
}

#[track_caller]
fn assert_selects(model: &Model<AnyVersion>, cases: &[(String, &[u64])]) {
    for (facet, numbers) in cases {
        assert_eq!(selected(model, facet), *numbers, "{facet}");
    }
}

#[test]
fn entities_are_exact_and_a_type_object_comes_first() {
    assert_selects(
        &walls(),
        &[
            (entity("IFCWALL", ""), &[1, 2, 3]),
            (entity(&xs("pattern", "IFCWALL.+|IFCDOOR"), ""), &[4, 6]),
            (entity("IFCWALL", "SHEAR"), &[3]),
            (entity("IFCWALL", "Dado"), &[2]),
            (entity("IFCWALL", "USERDEFINED"), &[2]),
            (entity("IFCWALL", "NOTDEFINED"), &[1]),
        ],
    );
    let tasks = crate::ifc4(
        "#1=IFCTASK('1',$,$,$,$,$,$,$,$,.F.,$,$,.MOVE.); #2=IFCRELDEFINESBYTYPE('2',$,$,$,(#1),#3);
         #3=IFCTASKTYPE('3',$,$,$,$,$,$,$,'Lift',.USERDEFINED.,$);",
    );
    assert_selects(&tasks, &[(entity("IFCTASK", "Lift"), &[1]), (entity("IFCTASK", "MOVE"), &[])]);
}

#[test]
fn ifc2x3_names_an_occurrence_by_its_type() {
    let model = crate::read(
        "IFC2X3",
        "#1=IFCFLOWTERMINAL('1',$,$,$,$,$,$,$); #2=IFCFLOWTERMINAL('2',$,$,$,$,$,$,$);
         #3=IFCAIRTERMINALTYPE('3',$,$,$,$,$,$,$,$,.GRILLE.); #4=IFCRELDEFINESBYTYPE('4',$,$,$,(#1),#3);
         #5=IFCRELNESTS('5',$,$,$,#1,(#2));",
    );
    assert_selects(
        &model,
        &[
            (entity("IFCAIRTERMINAL", "GRILLE"), &[1]),
            (entity("IFCFLOWTERMINAL", ""), &[1, 2]),
            (entity("IFCLAMP", ""), &[]),
            (with("relation", "IFCRELNESTS", &part_of("IFCAIRTERMINAL")), &[2]),
            (with("relation", "IFCRELAGGREGATES", &part_of("IFCAIRTERMINAL")), &[]),
        ],
    );
    let report = check(&model, &entity("IFCFLOWTERMINAL", ""), &entity("IFCAIRTERMINAL", ""));
    assert_eq!(Vec::from_iter(report.findings().iter().map(|finding| finding.number)), [Some(2)]);
}

#[test]
fn attributes_are_explicit_and_in_si() {
    assert_selects(
        &walls(),
        &[
            (attribute("Tag", ""), &[2]),
            (attribute("Description", "Light"), &[4]),
            (attribute(&xs("pattern", "Name|ObjectType"), "Dado"), &[2]),
            (attribute("OverallHeight", "2.100003"), &[6]),
            (attribute("OverallHeight", "2.100004"), &[]),
            (attribute("OverallWidth", &xs("maxInclusive", "0.35")), &[6]),
            (attribute("OverallWidth", &xs("maxExclusive", "0.35")), &[]),
            (attribute("OverallWidth", &xs("fractionDigits", "2")), &[6]),
            (attribute("OverallWidth", &xs("totalDigits", "1")), &[]),
            (attribute("Tag", &xs("minInclusive", "1")), &[]),
            (
                attribute(
                    "Name",
                    &(xs("length", "6") + &xs("pattern", "W.*1") + &xs("pattern", "w.*")),
                ),
                &[1, 2],
            ),
            (attribute("NominalValue", "EI30"), &[]),
        ],
    );
}

#[test]
fn an_attribute_is_in_its_own_unit_before_that_of_the_project() {
    let model = crate::ifc4(
        "#1=IFCPROJECT('1',$,$,$,$,$,$,$,#2); #2=IFCUNITASSIGNMENT((#3));
         #3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.); #4=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
         #5=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,#4); #6=IFCMAPCONVERSION($,#5,500000.,0.,62.,$,$,$);
         #7=IFCQUANTITYLENGTH('A',$,#4,2.,$); #8=IFCQUANTITYLENGTH('B',$,$,2.,$);",
    );
    assert_selects(
        &model,
        &[
            (attribute("Eastings", "500000"), &[6]),
            (attribute("LengthValue", "2"), &[7]),
            (attribute("LengthValue", "0.002"), &[8]),
        ],
    );
}

#[test]
fn properties_are_inherited_one_by_one() {
    assert_selects(
        &walls(),
        &[
            (property("Fire", "Rating", "EI30"), &[1, 4]),
            (property("Fire", "Doors", "2"), &[1, 2, 4]),
            (property("Fire", "Doors", "2.0"), &[]),
            (with("dataType", "IFCTEXT", &property("Fire", "Rating", "")), &[2]),
            (property(&xs("pattern", "Fire|Sizes"), "Doors", ""), &[2, 4]),
            (property("Fire", &xs("pattern", ".*"), "EI30"), &[]),
        ],
    );
}

#[test]
fn each_form_of_property_has_its_rule() {
    let since = |date| {
        property("Sizes", "Built", &xs("minInclusive", date))
            .replace("<xs:restriction>", "<xs:restriction base='xs:date'>")
    };
    assert_selects(
        &walls(),
        &[
            (property("Sizes", "Gap", "0.05"), &[1]),
            (property("Sizes", "Steps", "3"), &[1]),
            (property("Sizes", "Steps", &xs("minInclusive", "1")), &[1]),
            (property("Sizes", "Steps", &xs("minInclusive", "2")), &[]),
            (property("Sizes", "Span", "5"), &[1]),
            (property("Sizes", "Span", "2"), &[]),
            (property("Sizes", "Open", "false"), &[1]),
            (property("Sizes", "Unset", ""), &[]),
            (property("Sizes", "Parts", ""), &[]),
            (since("2020-05-01"), &[1]),
            (since("2020-05-02"), &[]),
        ],
    );
}

#[test]
fn classifications_and_materials_come_from_the_type_unless_overridden() {
    assert_selects(
        &walls(),
        &[
            (classification("Uniclass", "EF_25"), &[1, 2, 4]),
            (classification("Uniclass", "EF_25_10"), &[1, 4]),
            (classification("Other", ""), &[]),
            (material(""), &[1, 2, 4]),
            (material("Brick"), &[2]),
            (material("Oak"), &[1, 4]),
            (material("wood"), &[1, 4]),
            (material("Face"), &[1, 4]),
            (material("Panel"), &[1, 4]),
        ],
    );
}

#[test]
fn part_of_mixes_relations_only_if_none_is_named() {
    assert_selects(
        &walls(),
        &[
            (part_of("IFCBUILDINGSTOREY"), &[1, 2, 6, 63]),
            (
                with(
                    "relation",
                    "IFCRELCONTAINEDINSPATIALSTRUCTURE",
                    &part_of("IFCBUILDINGSTOREY"),
                ),
                &[1],
            ),
            (
                with("relation", "IFCRELVOIDSELEMENT IFCRELFILLSELEMENT", &part_of("IFCWALL")),
                &[6, 63],
            ),
        ],
    );
}

#[test]
fn nothing_is_part_of_itself_in_a_long_cycle() {
    const LENGTH: usize = 20_000;
    let mut data = "#1=IFCWALL('',$,$,$,$,$,$,$,$);".to_owned();
    for part in 1..=LENGTH {
        let (whole, relationship) = (part % LENGTH + 1, part + LENGTH);
        writeln!(data, "#{relationship}=IFCRELAGGREGATES('',$,$,$,#{whole},(#{part}));").unwrap();
        if part > 1 {
            writeln!(data, "#{part}=IFCBEAM('',$,$,$,$,$,$,$,$);").unwrap();
        }
    }
    let model = crate::ifc4(&data);
    let counts = ["IFCWALL", "IFCBEAM"]
        .map(|whole| check(&model, &part_of(whole), "").specifications()[0].applicable);
    assert_eq!(counts, [LENGTH - 1, LENGTH]);
}

#[test]
fn optional_forgives_absence_and_prohibited_is_the_opposite() {
    let cases: [(String, [&[u64]; 3]); 5] = [
        (attribute("Tag", "7"), [&[1, 3], &[1], &[2]]),
        (property("Fire", "Rating", "EI60"), [&[1, 3], &[1], &[2]]),
        (property("Sizes", "Unset", "A"), [&[1, 2, 3], &[], &[]]),
        (material("Oak"), [&[2, 3], &[2], &[1]]),
        (classification("Uniclass", "EF_25_10"), [&[2, 3], &[2], &[1]]),
    ];
    for (facet, expected) in cases {
        let found = ["required", "optional", "prohibited"]
            .map(|cardinality| failing(&with("cardinality", cardinality, &facet)));
        assert_eq!(found, expected, "{facet}");
    }
}
