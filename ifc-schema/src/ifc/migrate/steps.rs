//! What cannot be matched by name. An entity stands for its subtypes too, except as a source in `entities`.

use crate::data::schema::{Schema, TypeId};

pub struct Step {
    from: &'static str,
    pub to: &'static str,
    /// Entities that become another without a change in meaning.
    pub entities: &'static [(&'static str, &'static str)],
    /// What stands in for the subtypes of an entity that the new version lacks.
    pub stand_ins: &'static [(&'static str, &'static str)],
    /// Entity, old name and new name.
    attributes: &'static [(&'static str, &'static str, &'static str)],
    /// Whether `attributes` is to be read from right to left.
    is_backward: bool,
    /// Entities, each with attributes whose values are kept as properties or lost.
    pub without_successor: &'static [(&'static str, &'static str)],
    /// Entities whose one attribute takes their place in aggregates.
    pub unwrapped: &'static [&'static str],
}

pub const NONE: Step = Step {
    from: "",
    to: "",
    entities: &[],
    stand_ins: &[],
    attributes: &[],
    is_backward: false,
    without_successor: &[],
    unwrapped: &[],
};

static STEPS: [Step; 3] = [IFC2X3_TO_IFC4, IFC4_TO_IFC4X3, IFC4X3_TO_IFC4];

/// The steps from one schema to another.
pub fn way(from: &str, to: &str) -> Option<Vec<&'static Step>> {
    let (mut way, mut at): (Vec<&Step>, &str) = (Vec::new(), from);
    while at != to {
        let step = STEPS.iter().find(|it| it.from == at).filter(|_| way.len() < STEPS.len())?;
        way.push(step);
        at = step.to;
    }
    Some(way)
}

/// Whether `entity` is the one with this name, or a subtype of it.
pub fn is_of(schema: &'static Schema, entity: TypeId, name: &str) -> bool {
    schema.find(name).is_some_and(|named| schema.is_a(entity, named))
}

impl Step {
    pub fn new_name(
        &self,
        source: &'static Schema,
        entity: TypeId,
        attribute: &str,
    ) -> Option<&'static str> {
        let rows = self
            .attributes
            .iter()
            .map(|&(entity, a, b)| if self.is_backward { (entity, b, a) } else { (entity, a, b) });
        rows.filter(|it| it.1 == attribute).find(|it| is_of(source, entity, it.0)).map(|it| it.2)
    }
}

const IFC2X3_TO_IFC4: Step = Step {
    from: "IFC2X3",
    to: "IFC4",
    entities: &[
        ("Ifc2DCompositeCurve", "IfcCompositeCurve"),
        ("IfcAnnotationCurveOccurrence", "IfcStyledItem"),
        ("IfcAnnotationFillAreaOccurrence", "IfcStyledItem"),
        ("IfcAnnotationSurfaceOccurrence", "IfcStyledItem"),
        ("IfcAnnotationTextOccurrence", "IfcStyledItem"),
        ("IfcBezierCurve", "IfcBSplineCurveWithKnots"),
        ("IfcDoorStyle", "IfcDoorType"),
        ("IfcElectricDistributionPoint", "IfcElectricDistributionBoard"),
        ("IfcElectricHeaterType", "IfcSpaceHeaterType"),
        ("IfcElectricalCircuit", "IfcDistributionCircuit"),
        ("IfcExtendedMaterialProperties", "IfcMaterialProperties"),
        ("IfcGasTerminalType", "IfcBurnerType"),
        ("IfcProductRepresentation", "IfcProductDefinitionShape"),
        ("IfcRationalBezierCurve", "IfcRationalBSplineCurveWithKnots"),
        ("IfcRelAssignsTasks", "IfcRelAssignsToControl"),
        ("IfcRelAssignsToProjectOrder", "IfcRelAssignsToControl"),
        ("IfcRelOccupiesSpaces", "IfcRelAssignsToActor"),
        ("IfcRelSchedulesCostItems", "IfcRelAssignsToControl"),
        ("IfcWindowStyle", "IfcWindowType"),
    ],
    stand_ins: &[
        ("IfcFeatureElementSubtraction", "IfcVoidingFeature"),
        ("IfcElement", "IfcBuildingElementProxy"),
    ],
    attributes: &[
        ("IfcActionRequest", "RequestID", "Identification"),
        ("IfcApproval", "ApprovalDateTime", "TimeOfApproval"),
        ("IfcApproval", "ApprovalLevel", "Level"),
        ("IfcApproval", "ApprovalQualifier", "Qualifier"),
        ("IfcApproval", "ApprovalStatus", "Status"),
        ("IfcApprovalRelationship", "RelatedApproval", "RelatedApprovals"),
        ("IfcAsset", "AssetID", "Identification"),
        ("IfcAsymmetricIShapeProfileDef", "FilletRadius", "BottomFlangeFilletRadius"),
        ("IfcAsymmetricIShapeProfileDef", "FlangeThickness", "BottomFlangeThickness"),
        ("IfcAsymmetricIShapeProfileDef", "OverallWidth", "BottomFlangeWidth"),
        ("IfcBoundaryEdgeCondition", "LinearStiffnessByLengthX", "TranslationalStiffnessByLengthX"),
        ("IfcBoundaryEdgeCondition", "LinearStiffnessByLengthY", "TranslationalStiffnessByLengthY"),
        ("IfcBoundaryEdgeCondition", "LinearStiffnessByLengthZ", "TranslationalStiffnessByLengthZ"),
        ("IfcBoundaryFaceCondition", "LinearStiffnessByAreaX", "TranslationalStiffnessByAreaX"),
        ("IfcBoundaryFaceCondition", "LinearStiffnessByAreaY", "TranslationalStiffnessByAreaY"),
        ("IfcBoundaryFaceCondition", "LinearStiffnessByAreaZ", "TranslationalStiffnessByAreaZ"),
        ("IfcBoundaryNodeCondition", "LinearStiffnessX", "TranslationalStiffnessX"),
        ("IfcBoundaryNodeCondition", "LinearStiffnessY", "TranslationalStiffnessY"),
        ("IfcBoundaryNodeCondition", "LinearStiffnessZ", "TranslationalStiffnessZ"),
        ("IfcConstructionResource", "ResourceIdentifier", "Identification"),
        ("IfcCostSchedule", "ID", "Identification"),
        ("IfcCostValue", "CostType", "Category"),
        ("IfcDocumentInformation", "DocumentId", "Identification"),
        ("IfcElectricDistributionPoint", "DistributionPointFunction", "PredefinedType"),
        ("IfcExtendedMaterialProperties", "ExtendedProperties", "Properties"),
        ("IfcExternalReference", "ItemReference", "Identification"),
        ("IfcInventory", "InventoryType", "PredefinedType"),
        ("IfcLaborResource", "SkillSet", "LongDescription"),
        ("IfcOrganization", "Id", "Identification"),
        ("IfcPermit", "PermitID", "Identification"),
        ("IfcPerson", "Id", "Identification"),
        ("IfcProcedure", "ProcedureID", "Identification"),
        ("IfcProcedure", "ProcedureType", "PredefinedType"),
        ("IfcProfileProperties", "ProfileName", "Name"),
        ("IfcProjectOrder", "ID", "Identification"),
        ("IfcRamp", "ShapeType", "PredefinedType"),
        ("IfcReinforcingBar", "BarRole", "PredefinedType"),
        ("IfcRelCoversSpaces", "RelatedSpace", "RelatingSpace"),
        ("IfcRoof", "ShapeType", "PredefinedType"),
        ("IfcSpace", "InteriorOrExteriorSpace", "PredefinedType"),
        ("IfcStair", "ShapeType", "PredefinedType"),
        ("IfcStairFlight", "NumberOfRiser", "NumberOfRisers"),
        ("IfcStructuralLoadTemperature", "DeltaT_Constant", "DeltaTConstant"),
        ("IfcStructuralLoadTemperature", "DeltaT_Y", "DeltaTY"),
        ("IfcStructuralLoadTemperature", "DeltaT_Z", "DeltaTZ"),
        ("IfcSubContractResource", "JobDescription", "LongDescription"),
        ("IfcSurfaceTexture", "TextureType", "Mode"),
        ("IfcTask", "TaskId", "Identification"),
        ("IfcTransportElement", "OperationType", "PredefinedType"),
        ("IfcWindowStyle", "OperationType", "PartitioningType"),
        ("IfcWorkControl", "Identifier", "Identification"),
        ("IfcWorkControl", "WorkControlType", "PredefinedType"),
    ],
    without_successor: &[
        ("IfcAsymmetricIShapeProfileDef", "CentreOfGravityInY"),
        ("IfcBuildingElementProxy", "CompositionType"),
        ("IfcCShapeProfileDef", "CentreOfGravityInX"),
        ("IfcConstructionMaterialResource", "Suppliers UsageRatio"),
        ("IfcConstructionResource", "ResourceGroup ResourceConsumption"),
        ("IfcCostSchedule", "SubmittedBy PreparedBy TargetUsers"),
        ("IfcDistributionControlElement", "ControlElementId"),
        ("IfcDocumentInformation", "DocumentReferences"),
        ("IfcLShapeProfileDef", "CentreOfGravityInX CentreOfGravityInY"),
        ("IfcLibraryInformation", "LibraryReference"),
        ("IfcObjective", "ResultValues"),
        ("IfcProcedure", "UserDefinedProcedureType"),
        // These moved to the subtypes, which keep them.
        ("IfcRelDecomposes", "RelatingObject RelatedObjects"),
        ("IfcRelDefines", "RelatedObjects"),
        ("IfcStructuralAction", "CausedBy"),
        ("IfcStructuralSurfaceMemberVarying", "SubsequentThickness VaryingThicknessLocation"),
        ("IfcSubContractResource", "SubContractor"),
        ("IfcTShapeProfileDef", "CentreOfGravityInY"),
        ("IfcTextureMap", "TextureMaps"),
        ("IfcTransportElement", "CapacityByWeight CapacityByNumber"),
        ("IfcUShapeProfileDef", "CentreOfGravityInX"),
        ("IfcWorkControl", "UserDefinedControlType"),
    ],
    ..NONE
};

const IFC4_TO_IFC4X3: Step = Step {
    from: "IFC4",
    to: "IFC4X3_ADD2",
    entities: &[
        ("IfcBeamStandardCase", "IfcBeam"),
        ("IfcColumnStandardCase", "IfcColumn"),
        ("IfcDoorStandardCase", "IfcDoor"),
        ("IfcDoorStyle", "IfcDoorType"),
        ("IfcMemberStandardCase", "IfcMember"),
        ("IfcOpeningStandardCase", "IfcOpeningElement"),
        ("IfcPlateStandardCase", "IfcPlate"),
        ("IfcProxy", "IfcBuildingElementProxy"),
        ("IfcSlabElementedCase", "IfcSlab"),
        ("IfcSlabStandardCase", "IfcSlab"),
        ("IfcWallElementedCase", "IfcWall"),
        ("IfcWallStandardCase", "IfcWall"),
        ("IfcWindowStandardCase", "IfcWindow"),
        ("IfcWindowStyle", "IfcWindowType"),
    ],
    attributes: &[
        ("IfcClassification", "Location", "Specification"),
        ("IfcCurveStyleFontAndScaling", "CurveFont", "CurveStyleFont"),
        ("IfcMaterialRelationship", "Expression", "MaterialExpression"),
        ("IfcProperty", "Description", "Specification"),
        ("IfcStructuralCurveConnection", "Axis", "AxisDirection"),
        ("IfcWindowStyle", "OperationType", "PartitioningType"),
        ("IfcWorkTime", "Finish", "FinishDate"),
        ("IfcWorkTime", "Start", "StartDate"),
    ],
    // It moved to IfcProjectedCRS, which keeps it.
    without_successor: &[("IfcCoordinateReferenceSystem", "VerticalDatum")],
    unwrapped: &["IfcPresentationStyleAssignment"],
    ..NONE
};

const IFC4X3_TO_IFC4: Step = Step {
    from: "IFC4X3_ADD2",
    to: "IFC4",
    entities: &[
        ("IfcBuiltSystem", "IfcBuildingSystem"),
        ("IfcDistributionBoard", "IfcElectricDistributionBoard"),
        ("IfcDistributionBoardType", "IfcElectricDistributionBoardType"),
    ],
    stand_ins: &[
        ("IfcFacility", "IfcBuilding"),
        ("IfcFacilityPart", "IfcBuildingStorey"),
        ("IfcFeatureElementSubtraction", "IfcVoidingFeature"),
        ("IfcElement", "IfcBuildingElementProxy"),
        ("IfcElementType", "IfcBuildingElementProxyType"),
    ],
    attributes: IFC4_TO_IFC4X3.attributes,
    is_backward: true,
    ..NONE
};
