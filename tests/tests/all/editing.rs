//! Inserting, updating and removing.

use ifc_express::{Error, Model, OwnedValue, ifc4::*};
use proptest::{collection::vec, prelude::*};

use crate::{codes, data, get, read, round_trips::seeded, text};

fn id<E: ifc_express::Entity<Version = Ifc4>>(
    model: &Model<Ifc4>,
    number: u64,
) -> ifc_express::Id<E> {
    model.by_number(number).unwrap().cast::<E>().map(ifc_express::express::id_of).unwrap()
}

#[test]
fn an_update_keeps_the_entity_and_what_it_does_not_touch() {
    let mut model: Model<Ifc4> =
        read("IFC4", "#1=IFCDOOR('x',#77,'a',5,$,$,$,1.#IND,2.,'wide',$,$,$,'extra');");
    model.update(id(&model, 1), |root: &mut IfcRoot| root.name = Some("b".into())).unwrap();
    model.update(id(&model, 1), |door: &mut IfcDoor| door.overall_height = None).unwrap();
    assert_eq!(data(&model), "#1=IFCDOOR('x',#77,'b',5,$,$,$,1.#IND,$,'wide',$,$,$,'extra');");
    assert!(
        crate::messages(&model)
            .iter()
            .any(|message| message.contains("Tag must be an IfcIdentifier"))
    );
}

#[test]
fn an_update_that_cannot_keep_a_value_is_refused() {
    let mut model: Model<Ifc4> = read(
        "IFC4",
        "#1=IFCMATERIAL(5,$,$);#2=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#3=IFCDIMENSIONALEXPONENTS();",
    );
    let error = model.update(id(&model, 1), |_: &mut IfcMaterial| ()).unwrap_err();
    assert_eq!(error.to_string(), "#1 does not fit its struct: Name is 5");
    let other = id(&model, 3);
    let error =
        model.update(id(&model, 2), |unit: &mut IfcNamedUnit| unit.dimensions = other).unwrap_err();
    assert_eq!(error.to_string(), "IfcSIUnit.Dimensions is derived, so it cannot be set");
    model
        .update(id(&model, 2), |unit: &mut IfcNamedUnit| unit.unit_type = IfcUnitEnum::Areaunit)
        .unwrap();
    assert_eq!(
        data(&model),
        "#1=IFCMATERIAL(5,$,$);\n#2=IFCSIUNIT(*,.AREAUNIT.,$,.METRE.);\n#3=IFCDIMENSIONALEXPONENTS();"
    );
}

#[test]
fn instances_are_edited_by_name() {
    let mut model: Model<Ifc4> = read("IFC4", "#1=IFCMATERIALLIST((#5));");
    let property = model.create("ifcpropertysinglevalue", [("name", "Width".into())]).unwrap();
    model.set(property, "NominalValue", OwnedValue::typed("IfcLengthMeasure", 2.0)).unwrap();
    // The new instance must not adopt the dangling reference.
    assert_eq!(
        data(&model),
        "#1=IFCMATERIALLIST((#5));\n#6=IFCPROPERTYSINGLEVALUE('Width',$,IFCLENGTHMEASURE(2.),$);"
    );

    let refusals = [
        (
            model.set(property, "Nmae", "x"),
            "`Nmae` is no attribute of IfcPropertySingleValue; did you mean Name?",
        ),
        (model.set(property, "Name", f64::INFINITY), "inf is not a finite number"),
        (
            model.set(property, "Name", OwnedValue::item("A.);")),
            "\"A.);\" is not the name of an item",
        ),
        (
            model.create("IfcDor", []).map(drop),
            "`IfcDor` is no entity of IFC4; did you mean IfcDoor?",
        ),
    ];
    for (result, message) in refusals {
        assert_eq!(result.unwrap_err().to_string(), message);
    }
    assert_eq!((get(&model, 6, "Name"), model.len()), ("\"Width\"".to_owned(), 2));
}

#[test]
fn an_integer_is_written_as_a_real_where_one_belongs() {
    let mut model = Model::<Ifc4>::new();
    let point = model.create("IfcCartesianPoint", [("Coordinates", vec![1, 2].into())]).unwrap();
    for name in ["IfcLengthMeasure", "IfcInteger", "IfcCountMeasure"] {
        let value = [("NominalValue", OwnedValue::typed(name, 3))];
        model.create("IfcPropertySingleValue", value).unwrap();
    }
    assert!(data(&model).contains("((1.,2.))"));
    model.set(point, "Coordinates", vec![4, 5]).unwrap();
    for written in ["((4.,5.))", "IFCLENGTHMEASURE(3.)", "IFCINTEGER(3)", "IFCCOUNTMEASURE(3)"] {
        assert!(data(&model).contains(written), "{}", data(&model));
    }
}

#[test]
fn removal_is_refused_or_detaches() {
    let mut model: Model<Ifc4> = read(
        "IFC4",
        "#1=IFCMATERIAL('a',$,$);#2=IFCMATERIAL('b',$,$);#3=IFCMATERIALLIST((#1,#2));#4=IFCMATERIALLAYER(#1,1.,$,$,$,$,$);",
    );
    let material = id::<IfcMaterial>(&model, 1);
    assert_eq!(
        model.remove(material).unwrap_err().to_string(),
        "#1 is still referred to by #3, #4"
    );
    assert_eq!(model.detach_and_remove(material).unwrap().len(), 2);
    assert_eq!(
        data(&model),
        "#2=IFCMATERIAL('b',$,$);\n#3=IFCMATERIALLIST((#2));\n#4=IFCMATERIALLAYER($,1.,$,$,$,$,$);"
    );
    model.remove(id::<IfcMaterialList>(&model, 3)).unwrap();
    model.remove(id::<IfcMaterial>(&model, 2)).unwrap();
    assert_eq!(data(&model), "#4=IFCMATERIALLAYER($,1.,$,$,$,$,$);");
}

#[test]
fn stale_and_foreign_ids_are_refused() {
    let (mut one, mut other) = (Model::<Ifc4>::new(), Model::<Ifc4>::new());
    let [own, foreign] =
        [&mut one, &mut other].map(|model| model.insert(IfcMaterial::new("a".into())).unwrap());
    assert!(one.get(foreign).is_none());
    assert!(matches!(one.insert(IfcMaterialConstituent::new(foreign)), Err(Error::ForeignId)));
    one.remove(own).unwrap();
    one.insert(IfcMaterial::new("b".into())).unwrap();
    assert!(one.get(own).is_none());
    assert!(matches!(
        one.insert(IfcMaterialConstituent::new(own)),
        Err(Error::Removed { number: 1, .. })
    ));
}

#[test]
fn fixing_a_value_clears_the_readers_finding() {
    let mut model: Model<Ifc4> = read("IFC4", "#1=IFCMATERIAL(nan,$,$);");
    assert_eq!(codes(&model), ["syntax #1"]);
    model.set(id::<IfcMaterial>(&model, 1), "Name", "Oak").unwrap();
    assert_eq!(codes(&model), [""; 0]);
}

/// Quadratic time would take hours, and the edits leave enough behind for the store to compact.
#[test]
fn edits_alternate_with_inverse_look_ups() {
    let mut model = Model::<Ifc4>::new();
    let site = model.insert(IfcSite::new(IfcGloballyUniqueId::random())).unwrap();
    for count in 1..=20_000 {
        let wall = model.insert(IfcWall::new(IfcGloballyUniqueId::random())).unwrap();
        let relation = IfcRelContainedInSpatialStructure::new(
            IfcGloballyUniqueId::random(),
            vec![wall.upcast()],
            site.upcast(),
        );
        model.insert(relation).unwrap();
        model.set(site, "Name", format!("{count} walls")).unwrap();
        assert_eq!(model.get(site).unwrap().contains_elements().len(), count);
    }
    assert_eq!(model.get(site).unwrap().name(), Some("20000 walls"));
    assert_eq!(codes(&model), ["IfcSpatialStructureElement.WR41 #1"]);
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn inverses_after_edits_equal_those_of_a_fresh_read(edits in vec((0..4, 0..9_usize, vec(0..9_usize, 0..4)), 1..30)) {
        let mut model = Model::<Ifc4>::new();
        let inverses = |model: &Model<Ifc4>| -> Vec<String> {
            let both = |wall: IfcWallRef<'_>| format!("{:?} {:?} {:?}", wall.decomposes(), wall.is_decomposed_by(), wall.referrers().collect::<Vec<_>>());
            model.all::<IfcWall>().map(both).collect()
        };
        for (edit, one, many) in edits {
            model.create("IfcWall", []).unwrap();
            let ids = |name: &str| model.instances_of(name).unwrap().map(|instance| instance.to_id()).collect::<Vec<_>>();
            let (walls, relations) = (ids("IfcWall"), ids("IfcRelAggregates"));
            let parts: OwnedValue = many.iter().map(|index| walls[index % walls.len()]).collect();
            let (wall, relation) = (walls[one % walls.len()], relations.get(one % relations.len().max(1)));
            match (edit, relation) {
                (0, Some(&relation)) => model.set(relation, "RelatedObjects", parts).unwrap(),
                (1, Some(&relation)) => model.remove(relation).unwrap(),
                (2, _) => drop(model.detach_and_remove(wall).unwrap()),
                _ => drop(model.create("IfcRelAggregates", [("RelatingObject", wall.into()), ("RelatedObjects", parts)]).unwrap()),
            }
            prop_assert_eq!(inverses(&model), inverses(&Model::read(text(&model).as_bytes()).unwrap()));
        }
    }
}
