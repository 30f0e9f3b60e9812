//! A project with a storey, a wall, two openings, a door and a window, built through the structs.

/// The two versions have the same names for all of this, so one text serves both.
macro_rules! house {
    ($function:ident, $module:ident, $version:ident) => {
        /// Builds the house.
        ///
        /// # Errors
        ///
        /// None are expected: all values are valid.
        pub fn $function()
        -> Result<ifc_express::Model<ifc_express::$module::$version>, ifc_express::Error> {
            use ifc_express::{Error, Id, Model, $module::*};
            let guid = IfcGloballyUniqueId::random;

            /// A placement at `point`, relative to `parent`.
            fn place(
                model: &mut Model<$version>,
                parent: Option<Id<IfcObjectPlacement>>,
                point: [f64; 3],
            ) -> Result<Option<Id<IfcObjectPlacement>>, Error> {
                let point = model.insert(IfcCartesianPoint::new(point.map(Into::into).to_vec()))?;
                let axes = model.insert(IfcAxis2Placement3D::new(point.upcast()))?;
                let placement = IfcLocalPlacement {
                    placement_rel_to: parent,
                    ..IfcLocalPlacement::new(axes.into())
                };
                Ok(Some(model.insert(placement)?.upcast()))
            }

            let mut model = Model::<$version>::new();
            model.header_mut().set_description(["ViewDefinition [ReferenceView]"]);
            model.header_mut().set_name("house.ifc");

            let metre =
                model.insert(IfcSIUnit::new(IfcUnitEnum::Lengthunit, IfcSIUnitName::Metre))?;
            let units = model
                .insert(IfcUnitAssignment::new(vec![IfcUnit::IfcNamedUnit(metre.upcast())]))?;
            let origin = model.insert(IfcCartesianPoint::new(vec![0.0.into(); 3]))?;
            let world = model.insert(IfcAxis2Placement3D::new(origin.upcast()))?;
            let context = model.insert(IfcGeometricRepresentationContext {
                context_type: Some("Model".into()),
                ..IfcGeometricRepresentationContext::new(IfcDimensionCount::new(3)?, world.into())
            })?;
            let project = model.insert(IfcProject {
                name: Some("House".into()),
                representation_contexts: Some(vec![context.upcast()]),
                units_in_context: Some(units),
                ..IfcProject::new(guid())
            })?;

            let on_storey = place(&mut model, None, [0.0; 3])?;
            let storey = model.insert(IfcBuildingStorey {
                name: Some("Ground floor".into()),
                object_placement: on_storey,
                ..IfcBuildingStorey::new(guid())
            })?;
            model.insert(IfcRelAggregates::new(guid(), project.upcast(), vec![storey.upcast()]))?;

            let on_wall = place(&mut model, on_storey, [0.0; 3])?;
            let wall = model.insert(IfcWall {
                name: Some("South wall".into()),
                object_placement: on_wall,
                ..IfcWall::new(guid())
            })?;

            let in_doorway = place(&mut model, on_wall, [1.0, 0.0, 0.0])?;
            let object_placement = place(&mut model, in_doorway, [0.0; 3])?;
            let door = model.insert(IfcDoor {
                name: Some("Entrance".into()),
                object_placement,
                overall_height: Some(IfcPositiveLengthMeasure::new(2.1)?),
                overall_width: Some(IfcPositiveLengthMeasure::new(0.9)?),
                ..IfcDoor::new(guid())
            })?;
            let swing = IfcDoorTypeOperationEnum::SingleSwingLeft;
            let door_type = model.insert(IfcDoorType {
                name: Some("Oak door".into()),
                ..IfcDoorType::new(guid(), IfcDoorTypeEnum::Door, swing)
            })?;
            model.insert(IfcRelDefinesByType::new(
                guid(),
                vec![door.upcast()],
                door_type.upcast(),
            ))?;

            let in_window_opening = place(&mut model, on_wall, [3.0, 0.0, 0.9])?;
            let object_placement = place(&mut model, in_window_opening, [0.0; 3])?;
            let window = model.insert(IfcWindow {
                name: Some("Kitchen window".into()),
                object_placement,
                overall_height: Some(IfcPositiveLengthMeasure::new(1.2)?),
                overall_width: Some(IfcPositiveLengthMeasure::new(1.5)?),
                ..IfcWindow::new(guid())
            })?;

            for (object_placement, filling) in
                [(in_doorway, door.upcast()), (in_window_opening, window.upcast())]
            {
                let opening = model.insert(IfcOpeningElement {
                    object_placement,
                    ..IfcOpeningElement::new(guid())
                })?;
                model.insert(IfcRelVoidsElement::new(guid(), wall.upcast(), opening.upcast()))?;
                model.insert(IfcRelFillsElement::new(guid(), opening, filling))?;
            }
            let elements = vec![wall.upcast(), door.upcast(), window.upcast()];
            model.insert(IfcRelContainedInSpatialStructure::new(
                guid(),
                elements,
                storey.upcast(),
            ))?;
            Ok(model)
        }
    };
}

house!(ifc4, ifc4, Ifc4);
house!(ifc4x3, ifc4x3, Ifc4x3);
