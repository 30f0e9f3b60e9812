//! Making models with the calls of `author`.

use ifc_express::{
    Error, Model, OwnedValue,
    author::{LengthUnit, Profile},
    graph::Placement,
    properties::PropertyValue,
};

use crate::{data, scenes::*};

fn label(text: &str) -> PropertyValue {
    PropertyValue::single("IfcLabel", text)
}

#[test]
fn a_model_is_valid_in_each_version_and_unit() {
    let units = [
        (LengthUnit::Metre, 1.0),
        (LengthUnit::Millimetre, 0.001),
        (LengthUnit::Foot, 0.3048),
        (LengthUnit::Inch, 0.0254),
    ];
    for schema in VERSIONS {
        for (unit, metres) in units {
            let model = random(schema, unit, 1);
            assert_valid(&model);
            assert_eq!(model.units().of_measure("IfcLengthMeasure").unwrap().to_si(1.0), metres);
            assert_eq!(litter(&model), [""; 0]);
            assert_eq!(count(&model, "IfcOwnerHistory"), usize::from(schema == "IFC2X3"));
        }
    }
}

#[test]
fn every_element_and_type_is_valid_as_it_is_added_unless_it_lacks_a_mandatory_value() {
    for schema in VERSIONS {
        let mut model = bare(schema, LengthUnit::Metre);
        let [project, storey] = ["Project", "BuildingStorey"].map(|name| id(&model, name));
        let wall = model.create_object("IfcWall", storey, "Host").unwrap();
        let tables = model.schema().unwrap();
        for (entity, declaration) in tables.declarations() {
            let is = |name: &str| tables.is_a(entity, tables.find(name).unwrap());
            let name = declaration.name();
            // The rules of these ask for a material or for parts.
            let is_special = name.ends_with("Case") && !is("IfcFeatureElement");
            if declaration.as_entity().is_none_or(|entity| entity.is_abstract) || is_special {
                continue;
            }
            let parent = match () {
                () if is("IfcTypeObject") => project,
                () if is("IfcFeatureElement") => wall,
                () if is("IfcElement") || is("IfcSpatialStructureElement") => storey,
                () => continue,
            };
            model.create_object(name, parent, name).unwrap();
        }
        assert!(count(&model, "IfcElement") > 40);
        let report = model.validate();
        let faults = report.findings().iter().filter(|finding| finding.attribute.is_none());
        assert_eq!(Vec::from_iter(faults.map(|finding| finding.code())), [""; 0], "{schema}");
    }
}

#[test]
fn a_filling_is_placed_in_its_opening_and_contained_with_its_host() {
    for schema in VERSIONS {
        let mut model = bare(schema, LengthUnit::Metre);
        let storey = id(&model, "BuildingStorey");
        let wall = model.create_object("IfcWall", storey, "Wall").unwrap();
        let opening = model.create_object("IfcOpeningElement", wall, "Opening").unwrap();
        model.create_object("IfcDoor", opening, "Door").unwrap();
        model.place(opening, [1.0, 0.0, 0.5]).unwrap();
        model.place(wall, Placement::at([10.0, 0.0, 0.0]).turned(90.0)).unwrap();
        model.place(storey, [0.0, 0.0, 3.0]).unwrap();

        let door = named(&model, "Door");
        assert_eq!(door.world_placement().unwrap().origin(), [10.0, 1.0, 3.5]);
        assert_eq!(door.get("ContainedInStructure").unwrap().as_aggregate().unwrap().len(), 1);
        let elevation = door.container().unwrap().get("Elevation").unwrap().as_f64();
        assert_eq!(elevation, (schema != "IFC4X3").then_some(3.0));
    }
}

#[test]
fn a_body_takes_several_solids() {
    for schema in VERSIONS {
        let mut model = bare(schema, LengthUnit::Metre);
        let slab = model.create_object("IfcSlab", id(&model, "BuildingStorey"), "Slab").unwrap();
        let triangle = Profile::polygon([[0.0, 0.0], [4.0, 0.0], [0.0, 3.0], [0.0, 0.0]]);
        for (profile, height) in [(triangle, 0.2), (Profile::circle(0.5), 1.0)] {
            let solid = model.extrude(slab, profile, height).unwrap();
            assert_eq!(model.instance(solid).unwrap().get("Depth").unwrap().as_f64(), Some(height));
        }
        assert_valid(&model);
        assert_eq!(
            [count(&model, "IfcShapeRepresentation"), count(&model, "IfcSolidModel")],
            [1, 2]
        );
        let outline = model.instance(first(&model, "IfcPolyline")).unwrap().get("Points").unwrap();
        assert_eq!(outline.as_aggregate().unwrap().len(), 4);
    }
}

#[test]
fn an_assignment_replaces_the_last() {
    for schema in VERSIONS {
        let mut model = bare(schema, LengthUnit::Metre);
        let [project, storey] = ["Project", "BuildingStorey"].map(|name| id(&model, name));
        let [a, b] = ["A", "B"].map(|name| model.create_object("IfcDoor", storey, name).unwrap());
        for (name, doors) in [("Oak", vec![a]), ("Steel", vec![a, b, b]), ("Glass", vec![b])] {
            let kind = model.create_object("IfcDoorType", project, name).unwrap();
            let material = model.create("IfcMaterial", [("Name", name.into())]).unwrap();
            model.assign_type(doors.clone(), kind).unwrap();
            model.assign_material(doors, material).unwrap();
        }
        assert_valid(&model);
        for (door, expected) in [("A", "Steel"), ("B", "Glass")] {
            let door = named(&model, door);
            assert_eq!(name(door.type_object().unwrap()), expected);
            assert_eq!(
                Vec::from_iter(door.used_materials().iter().map(|used| used.name)),
                [Some(expected)]
            );
        }
        assert_eq!(count(&model, "IfcRelDefinesByType"), 2);
    }
}

#[test]
fn objects_share_one_set_unless_they_have_their_own() {
    for schema in VERSIONS {
        let mut model = bare(schema, LengthUnit::Metre);
        let storey = id(&model, "BuildingStorey");
        let walls =
            ["A", "B", "C"].map(|name| model.create_object("IfcWall", storey, name).unwrap());
        model.set_property(walls[1], "Office", "Owner", label("Ann")).unwrap();
        model.assign_properties(walls, "Office", [("Phase", label("New"))]).unwrap();
        assert_valid(&model);
        assert_eq!(count(&model, "IfcPropertySet"), 2);
        let counts = ["A", "B", "C"].map(|wall| named(&model, wall).properties().len());
        assert_eq!(counts, [1, 2, 1]);
    }
}

#[test]
fn a_long_list_of_contents_is_divided() {
    let mut model = bare("IFC4", LengthUnit::Metre);
    let storey = id(&model, "BuildingStorey");
    for _ in 0..501 {
        model.create_object("IfcColumn", storey, "Column").unwrap();
    }
    assert_eq!(count(&model, "IfcRelContainedInSpatialStructure"), 2);
    assert!(model.instances_of("IfcColumn").unwrap().all(|column| column.container().is_some()));
}

#[test]
fn a_call_that_fails_says_why_and_changes_nothing() {
    let mut model = bare("IFC4", LengthUnit::Metre);
    let [project, storey] = ["Project", "BuildingStorey"].map(|name| id(&model, name));
    let wall = model.create_object("IfcWall", storey, "Wall").unwrap();
    let door_type = model.create_object("IfcDoorType", project, "Oak").unwrap();
    let brick = model.create("IfcMaterial", [("Name", "Brick".into())]).unwrap();
    let stranger = id(&bare("IFC4", LengthUnit::Metre), "Site");
    let before = data(&model);
    let mut fails = |call: &dyn Fn(&mut AnyModel) -> Result<(), Error>, reason: &str| {
        let message = call(&mut model).unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
        assert_eq!(data(&model), before);
    };
    fails(&|model| model.add_project("Again", LengthUnit::Foot).map(drop), "has a project already");
    fails(&|model| model.create_object("IfcWal", storey, "").map(drop), "IfcWall");
    fails(
        &|model| model.create_object("IfcElement", storey, "").map(drop),
        "no instances of its own",
    );
    fails(&|model| model.create_object("IfcWall", project, "").map(drop), "cannot be added under");
    fails(
        &|model| model.create_object("IfcOpeningElement", storey, "").map(drop),
        "cannot be added",
    );
    fails(
        &|model| model.create_object("IfcWall", stranger, "").map(drop),
        "not of an instance of this",
    );
    fails(&|model| model.place(wall, [f64::NAN, 0.0, 0.0]), "not a finite number");
    fails(&|model| model.place(door_type, [0.0; 3]), "no product");
    fails(
        &|model| model.extrude(wall, Profile::rectangle(-1.0, -1.0), 3.0).map(drop),
        "positive sizes",
    );
    fails(
        &|model| model.extrude(wall, Profile::polygon([[0.0; 2], [1.0; 2]]), 3.0).map(drop),
        "an area",
    );
    fails(
        &|model| model.extrude(wall, Profile::circle(1.0), f64::INFINITY).map(drop),
        "not a finite number",
    );
    fails(&|model| model.assign_type([wall], door_type), "needs an IfcWallType");
    fails(&|model| model.assign_material([wall, storey], brick), "cannot have a material");
    fails(&|model| model.assign_material([wall], door_type), "is no material");
    let unwritable = PropertyValue::Single(OwnedValue::typed("IfcReal", f64::NAN));
    fails(&|model| model.assign_properties([wall], "Set", [("A", unwritable.clone())]), "finite");
    assert!(
        Model::<ifc_express::AnyVersion>::of_schema("IFC4")
            .unwrap()
            .create_object("IfcSite", project, "")
            .is_err()
    );
}
