//! A storey with a wall, an opening, a typed door and a property set, in any version.

use ifc_express::{
    AnyVersion, Error, Model,
    author::{LengthUnit, Profile},
    properties::PropertyValue,
};

/// Builds the house in the schema with this name.
///
/// # Errors
///
/// If that is no version of IFC.
pub fn build(schema: &str) -> Result<Model<AnyVersion>, Error> {
    let mut model = Model::of_schema(schema)?;
    let project = model.add_project("House", LengthUnit::Metre)?;
    let site = model.create_object("IfcSite", project, "Plot")?;
    let building = model.create_object("IfcBuilding", site, "House")?;
    let storey = model.create_object("IfcBuildingStorey", building, "Ground floor")?;
    let wall = model.create_object("IfcWall", storey, "South wall")?;
    model.extrude(wall, Profile::rectangle(5.0, 0.2), 3.0)?;
    let opening = model.create_object("IfcOpeningElement", wall, "Doorway")?;
    model.place(opening, [1.0, 0.0, 0.0])?;
    model.extrude(opening, Profile::rectangle(0.9, 0.2), 2.1)?;
    let door = model.create_object("IfcDoor", opening, "Entrance")?;
    model.extrude(door, Profile::rectangle(0.9, 0.05), 2.1)?;
    model.set(door, "OverallWidth", 0.9)?;
    let oak_door = model.create_object("IfcDoorType", project, "Oak door")?;
    model.assign_type([door], oak_door)?;
    let is_external = ("IsExternal", PropertyValue::single("IfcBoolean", true));
    model.assign_properties([wall], "Pset_WallCommon", [is_external])?;
    Ok(model)
}
