//! There and back.

use std::fmt::Write;

use fastrand::Rng;
use ifc_express::{AnyVersion, Model, schema::Schema};

use super::{HISTORY, entity, losses, model, properties};
use crate::{data, get, text};

const VERSIONS: [&str; 3] = ["IFC2X3", "IFC4", "IFC4X3"];
const OBJECTS: u64 = 6;

#[test]
fn a_house_goes_up_and_back_unchanged() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/house.ifc");
    let house = Model::<AnyVersion>::open(path).unwrap().migrate("IFC4").unwrap().model;
    let up = house.migrate("IFC4X3").unwrap();
    assert!(up.report.findings().is_empty() && text(&up.model).contains("IFC4X3_ADD2"));
    assert!(up.changes.iter().all(|change| change.number.is_none()));
    assert_eq!(data(&up.model.migrate("IFC4").unwrap().model), data(&house));
}

#[test]
fn every_object_keeps_its_properties_there_and_back() {
    for seed in 0..24 {
        let mut rng = Rng::with_seed(seed);
        let from = VERSIONS[seed as usize % 3];
        let old = random_model(&mut rng, from);
        assert!(old.validate().is_valid(), "seed {seed}: {:#?}", old.validate().findings());
        for to in VERSIONS.into_iter().filter(|&to| to != from) {
            let there = old.migrate(to).unwrap();
            let back = there.model.migrate(from).unwrap();
            let case = format!("seed {seed}, {from} to {to}\n{}", data(&old));
            assert_eq!([losses(&there), losses(&back)].concat(), [""; 0], "{case}");
            assert!(there.report.is_valid() && back.report.is_valid(), "{case}");
            for number in 1..=OBJECTS {
                let mut before = properties(&old, number);
                before.dedup();
                for migrated in [&there.model, &back.model] {
                    let mut after = properties(migrated, number);
                    after.retain(|property| !property.starts_with("Migrated_"));
                    after.dedup();
                    assert_eq!(after, before, "#{number}, {case}");
                }
                assert_eq!(entity(&back.model, number), entity(&old, number), "{case}");
                assert_eq!(get(&back.model, number, "GlobalId"), get(&old, number, "GlobalId"));
            }
        }
    }
}

#[test]
fn what_was_kept_as_a_property_returns_to_its_place() {
    let old = model(
        "IFC4X3",
        "#1=IFCRAIL(@,$,'r',$,$,$,$,$,$);#2=IFCAIRTERMINAL(@,$,$,$,$,$,$,$,.GRILLE.);",
    );
    let back = old.migrate("IFC2X3").unwrap().model.migrate("IFC4X3").unwrap().model;
    assert_eq!([1, 2].map(|number| entity(&back, number)), ["IfcRail", "IfcAirTerminal"]);
    assert_eq!(get(&back, 2, "PredefinedType"), "GRILLE");
    assert_eq!(back.instances_of("IfcPropertyAbstraction").unwrap().count(), 0);
    assert_eq!(back.instances_of("IfcRoot").unwrap().count(), 2);
}

/// Elements of any entity, which share sets at random. In IFC2X3, the names of the sets repeat.
fn random_model(rng: &mut Rng, version: &str) -> Model<AnyVersion> {
    let schema = model(version, "").schema().unwrap();
    let mut text = HISTORY.to_owned();
    let entities = elements(schema);
    for number in 1..=OBJECTS {
        let (name, unset) = &entities[rng.usize(..entities.len())];
        write!(text, "#{number}={name}(@,#90,'n'{unset});").unwrap();
    }
    let values =
        ["IFCLABEL('a')", "IFCBOOLEAN(.T.)", "IFCLENGTHMEASURE(2.5)", "IFCINTEGER(7)", "$"];
    for set in 0..8 {
        let name = if version == "IFC2X3" { rng.u64(..3) } else { set };
        let (number, value) = (100 + 10 * set, values[rng.usize(..values.len())]);
        let owners =
            (1..=OBJECTS).filter(|&object| object == 1 + set % OBJECTS || rng.u8(..3) == 0);
        let owners: Vec<String> = owners.map(|object| format!("#{object}")).collect();
        write!(
            text,
            "#{number}=IFCPROPERTYSET(@,#90,'S{name}',$,(#{number}1,#{number}2));\
             #{number}1=IFCPROPERTYSINGLEVALUE('P{set}',$,{value},$);\
             #{number}2=IFCPROPERTYSINGLEVALUE('Common',$,IFCINTEGER({name}),$);\
             #{number}3=IFCRELDEFINESBYPROPERTIES(@,#90,$,$,({}),#{number});",
            owners.join(",")
        )
        .unwrap();
    }
    model(version, &text)
}

/// The elements that are valid with only a name, each with the unset values that follow that.
fn elements(schema: &'static Schema) -> Vec<(String, String)> {
    let is_a = |id, name| schema.find(name).is_some_and(|other| schema.is_a(id, other));
    let mut elements = Vec::new();
    for (id, declaration) in schema.declarations() {
        let Some(entity) = declaration.as_entity().filter(|entity| !entity.is_abstract) else {
            continue;
        };
        // These need dimensions, a host or a material, or come back as their supertype.
        let is_special = is_a(id, "IfcReinforcingElement")
            || is_a(id, "IfcFeatureElement")
            || entity.name.ends_with("Case");
        if is_a(id, "IfcElement") && !is_special {
            let rest = &schema.slots(id)[3..];
            if rest.iter().all(|attribute| attribute.is_optional) {
                elements.push((entity.name.to_uppercase(), ",$".repeat(rest.len())));
            }
        }
    }
    elements
}
