//! What the service counts as deprecated. It is not what the specifications do, which
//! `xtask/schemas/deprecated.toml` lists: each has items that the other lacks.

use crate::ifc::{
    check::normative::rule::{IFC2X3, IFC4},
    names::*,
};

pub struct Deprecated {
    /// Entities that must have no instance, though their subtypes may.
    pub entities: &'static [&'static TypeKey],
    /// Entities that stand only for their subtypes.
    pub supertypes: &'static [&'static TypeKey],
    /// Attributes that must be unset.
    pub attributes: &'static [(&'static TypeKey, &'static [&'static AttributeKey])],
    /// Items and texts that an attribute must not have.
    pub values: &'static [(&'static TypeKey, &'static AttributeKey, &'static [&'static str])],
}

pub fn in_version(version: &str) -> &'static Deprecated {
    match version {
        IFC2X3 => &IN_IFC2X3,
        IFC4 => &IN_IFC4,
        _ => &IN_IFC4X3,
    }
}

static IN_IFC2X3: Deprecated = Deprecated {
    entities: &[
        Ifc2DCompositeCurve,
        IfcConnectionPortGeometry,
        IfcElectricalElement,
        IfcEquipmentElement,
        IfcTextLiteral,
    ],
    supertypes: &[
        IfcProductRepresentation,
        IfcRelAssociates,
        IfcRepresentation,
        IfcRepresentationContext,
    ],
    attributes: &[(
        IfcFillAreaStyleHatching,
        &[IfcFillAreaStyleHatching::PointOfReferenceHatchLine],
    )],
    values: &[
        (IfcOwnerHistory, IfcOwnerHistory::ChangeAction, &["MODIFIEDADDED", "MODIFIEDDELETED"]),
        (IfcPropertySet, IfcPropertySet::Name, &["Pset_Draughting"]),
    ],
};

static IN_IFC4: Deprecated = Deprecated {
    entities: &[
        IfcBeamStandardCase,
        IfcColumnStandardCase,
        IfcDoorStandardCase,
        IfcDoorStyle,
        IfcFaceBasedSurfaceModel,
        IfcMaterialClassificationRelationship,
        IfcMaterialList,
        IfcMemberStandardCase,
        IfcOpeningStandardCase,
        IfcPlateStandardCase,
        IfcPresentationStyleAssignment,
        IfcProxy,
        IfcRelCoversBldgElements,
        IfcRelCoversSpaces,
        IfcSlabElementedCase,
        IfcSlabStandardCase,
        IfcTextLiteral,
        IfcWallElementedCase,
        IfcWallStandardCase,
        IfcWindowStandardCase,
        IfcWindowStyle,
    ],
    supertypes: &[
        IfcEnergyConversionDevice,
        IfcFlowController,
        IfcFlowFitting,
        IfcFlowMovingDevice,
        IfcFlowSegment,
        IfcFlowStorageDevice,
        IfcFlowTerminal,
        IfcFlowTreatmentDevice,
    ],
    attributes: &[
        (IfcDoorLiningProperties, &[IfcDoorLiningProperties::ShapeAspectStyle]),
        (IfcDoorPanelProperties, &[IfcDoorPanelProperties::ShapeAspectStyle]),
        (IfcFillAreaStyleHatching, &[IfcFillAreaStyleHatching::PointOfReferenceHatchLine]),
        (IfcReinforcingElement, &[IfcReinforcingElement::SteelGrade]),
        (IfcRelAssigns, &[IfcRelAssigns::RelatedObjectsType]),
        (
            IfcStairFlight,
            &[
                IfcStairFlight::NumberOfRisers,
                IfcStairFlight::NumberOfTreads,
                IfcStairFlight::RiserHeight,
                IfcStairFlight::TreadLength,
            ],
        ),
        (
            IfcTendon,
            &[
                IfcTendon::AnchorageSlip,
                IfcTendon::CrossSectionArea,
                IfcTendon::FrictionCoefficient,
                IfcTendon::MinCurvatureRadius,
                IfcTendon::NominalDiameter,
                IfcTendon::PreStress,
                IfcTendon::TensionForce,
            ],
        ),
        (
            IfcTendonType,
            &[
                IfcTendonType::CrossSectionArea,
                IfcTendonType::NominalDiameter,
                IfcTendonType::SheathDiameter,
            ],
        ),
        (IfcWindowLiningProperties, &[IfcWindowLiningProperties::ShapeAspectStyle]),
        (IfcWindowPanelProperties, &[IfcWindowPanelProperties::ShapeAspectStyle]),
    ],
    values: &[
        (IfcPropertySet, IfcPropertySet::Name, &["Pset_Draughting"]),
        (IfcWall, any::PredefinedType, &["ELEMENTEDWALL", "POLYGONAL", "STANDARD"]),
        (IfcWallType, any::PredefinedType, &["ELEMENTEDWALL", "POLYGONAL", "STANDARD"]),
    ],
};

static IN_IFC4X3: Deprecated = Deprecated {
    entities: &[
        IfcBuildingSystem,
        IfcCivilElement,
        IfcCivilElementType,
        IfcDoorLiningProperties,
        IfcDoorPanelProperties,
        IfcElectricDistributionBoard,
        IfcElectricDistributionBoardType,
        IfcFaceBasedSurfaceModel,
        IfcMaterialClassificationRelationship,
        IfcMaterialList,
        IfcPermeableCoveringProperties,
        IfcPostalAddress,
        IfcRelConnectsPortToElement,
        IfcRelCoversBldgElements,
        IfcRelCoversSpaces,
        IfcRelServicesBuildings,
        IfcTelecomAddress,
        IfcTextLiteral,
        IfcTrapeziumProfileDef,
        IfcWallStandardCase,
        IfcWindowLiningProperties,
        IfcWindowPanelProperties,
    ],
    supertypes: &[
        IfcEnergyConversionDevice,
        IfcFlowController,
        IfcFlowFitting,
        IfcFlowMovingDevice,
        IfcFlowSegment,
        IfcFlowStorageDevice,
        IfcFlowTerminal,
        IfcFlowTreatmentDevice,
    ],
    attributes: &[
        (
            IfcBuilding,
            &[
                IfcBuilding::BuildingAddress,
                IfcBuilding::ElevationOfRefHeight,
                IfcBuilding::ElevationOfTerrain,
            ],
        ),
        (IfcBuildingStorey, &[IfcBuildingStorey::Elevation]),
        (IfcFillAreaStyleHatching, &[IfcFillAreaStyleHatching::PointOfReferenceHatchLine]),
        (IfcOrganization, &[IfcOrganization::Addresses]),
        (IfcPerson, &[IfcPerson::Addresses]),
        (IfcPile, &[IfcPile::ConstructionType]),
        (IfcReinforcingElement, &[IfcReinforcingElement::SteelGrade]),
        (IfcRelAssigns, &[IfcRelAssigns::RelatedObjectsType]),
        (IfcSite, &[IfcSite::LandTitleNumber, IfcSite::SiteAddress]),
        (
            IfcStairFlight,
            &[
                IfcStairFlight::NumberOfRisers,
                IfcStairFlight::NumberOfTreads,
                IfcStairFlight::RiserHeight,
                IfcStairFlight::TreadLength,
            ],
        ),
        (
            IfcSurfaceStyleRendering,
            &[
                IfcSurfaceStyleRendering::DiffuseTransmissionColour,
                IfcSurfaceStyleRendering::ReflectionColour,
                IfcSurfaceStyleRendering::TransmissionColour,
            ],
        ),
        (IfcSurfaceTexture, &[IfcSurfaceTexture::Parameter]),
        (IfcTendon, &[IfcTendon::CrossSectionArea, IfcTendon::NominalDiameter]),
        (IfcTextureCoordinateGenerator, &[IfcTextureCoordinateGenerator::Parameter]),
    ],
    values: &[
        (IfcBuildingElementProxy, any::PredefinedType, &["PROVISIONFORSPACE", "PROVISIONFORVOID"]),
        (IfcCableCarrierFitting, any::PredefinedType, &["CROSS", "REDUCER", "TEE"]),
        (IfcCableCarrierFittingType, any::PredefinedType, &["CROSS", "REDUCER", "TEE"]),
        (IfcFireSuppressionTerminal, any::PredefinedType, &["SPRINKLERDEFLECTOR"]),
        (IfcFireSuppressionTerminalType, any::PredefinedType, &["SPRINKLERDEFLECTOR"]),
        (IfcGeographicElement, any::PredefinedType, &["SOIL_BORING_POINT"]),
        (IfcGeographicElementType, any::PredefinedType, &["SOIL_BORING_POINT"]),
        (IfcPropertySet, IfcPropertySet::Name, &["Pset_Draughting"]),
        (IfcShapeRepresentation, IfcShapeRepresentation::RepresentationType, &["PointCloud"]),
        (IfcSpace, any::PredefinedType, &["EXTERNAL", "INTERNAL"]),
        (IfcSpaceType, any::PredefinedType, &["EXTERNAL", "INTERNAL"]),
        (IfcWall, any::PredefinedType, &["POLYGONAL", "STANDARD"]),
        (IfcWallType, any::PredefinedType, &["POLYGONAL", "STANDARD"]),
    ],
};
