//! The keys, in alphabetical order.
//!
//! `since` and `until` give the first and the last version that has a name. An attribute without
//! them is in every version that has its entity.

use super::keys;

keys! {
    // Attributes that unrelated entities declare, or that have moved between versions.
    any {
        Axis1,
        Axis2,
        Category,
        Closed since IFC4,
        ContainedInStructure,
        ContainsElements,
        CoordIndex since IFC4,
        CoordList since IFC4,
        Coordinates,
        Description,
        Directrix,
        ElementType,
        EndParam,
        ExtendedProperties until IFC2X3,
        Faces since IFC4,
        GlobalId,
        HasAssociations,
        HasContext since IFC4,
        HasExternalReference since IFC4,
        HasExternalReferences since IFC4,
        HasPorts,
        HasProperties,
        InnerCoordIndices since IFC4,
        IsDefinedBy,
        LocalOrigin,
        MapUnit since IFC4,
        Material,
        ModelOrDraughting since IFC4,
        ModelorDraughting since IFC4 until IFC4,
        Name,
        ObjectType,
        ObjectTypeOf until IFC2X3,
        OperationType,
        OwnerHistory,
        ParentCurve,
        PartitioningType since IFC4,
        PlacementRelTo,
        PnIndex since IFC4,
        Points,
        Position,
        PredefinedType,
        ProcessType since IFC4,
        ProfileDefinition,
        ProjectsElements,
        Properties since IFC4,
        RefDirection,
        RelatedElements,
        RelatedObjects,
        ResourceType since IFC4,
        Segments,
        SelfIntersect,
        Specification since IFC4X3,
        StartParam,
        Types since IFC4,
        Unit,
        UnitType,
        UnitsInContext,
        UserDefinedOperationType since IFC4,
        UserDefinedPartitioningType since IFC4,
        VoidsElements,
    };
    IfcActuatorType;
    IfcAirTerminal since IFC4;
    IfcAirTerminalBoxType;
    IfcAirTerminalType;
    IfcAirToAirHeatRecoveryType;
    IfcAlarmType;
    IfcAnnotationSurface until IFC2X3 { Item };
    IfcApplication { ApplicationDeveloper, ApplicationFullName, ApplicationIdentifier, Version };
    IfcArcIndex since IFC4;
    IfcAreaMeasure;
    IfcAxis2Placement2D;
    IfcAxis2Placement3D { Axis };
    IfcBezierCurve until IFC2X3 { ControlPointsList, Degree };
    IfcBoilerType;
    IfcBoolean;
    IfcBooleanResult { FirstOperand };
    IfcBoundaryCondition;
    IfcBSplineCurveWithKnots since IFC4 { KnotMultiplicities, Knots };
    IfcBuilding;
    IfcBuildingElementProxy;
    IfcBuildingStorey;
    IfcCableCarrierFittingType;
    IfcCableCarrierSegmentType;
    IfcCableSegmentType;
    IfcCalendarDate until IFC2X3 { DayComponent, MonthComponent, YearComponent };
    IfcCartesianPoint { Coordinates };
    IfcCartesianPointList2D since IFC4;
    IfcCartesianTransformationOperator2D;
    IfcChillerType;
    IfcCircle { Radius };
    IfcClassification { Name };
    IfcClassificationNotation until IFC2X3 { NotationFacets };
    IfcClassificationNotationFacet until IFC2X3 { NotationValue };
    IfcClassificationReference {
        Identification since IFC4,
        ItemReference until IFC2X3,
        Name,
        ReferencedSource,
    };
    IfcClosedShell;
    IfcCoilType;
    IfcComplexProperty { HasProperties, UsageName };
    IfcCompositeCurve { Segments, SelfIntersect };
    IfcCompositeCurveSegment { ParentCurve, SameSense, Transition };
    IfcCompressorType;
    IfcCondenserType;
    IfcConic { Position };
    IfcConnectedFaceSet { CfsFaces };
    IfcControllerType;
    IfcConversionBasedUnit { ConversionFactor };
    IfcConversionBasedUnitWithOffset since IFC4 { ConversionOffset };
    IfcCooledBeamType;
    IfcCoolingTowerType;
    IfcCoordinatedUniversalTimeOffset until IFC2X3 { HourOffset, MinuteOffset, Sense };
    IfcCoordinateOperation since IFC4 { TargetCRS };
    IfcCountMeasure;
    IfcCurveStyle { CurveWidth };
    IfcDamperType;
    IfcDate since IFC4;
    IfcDateAndTime until IFC2X3 { DateComponent, TimeComponent };
    IfcDateTime since IFC4;
    IfcDerivedProfileDef { Operator };
    IfcDerivedUnit { Elements, UserDefinedType };
    IfcDerivedUnitElement { Exponent, Unit };
    IfcDescriptiveMeasure;
    IfcDirection { DirectionRatios };
    IfcDistributionControlElement;
    IfcDocumentInformation { DocumentReferences until IFC2X3 };
    IfcDocumentReference { ReferencedDocument since IFC4 };
    IfcDoor { OperationType since IFC4 };
    IfcDoorLiningProperties;
    IfcDoorPanelProperties;
    IfcDoorType since IFC4;
    IfcDuctFittingType;
    IfcDuctSegmentType;
    IfcDuctSilencerType;
    IfcElectricApplianceType;
    IfcElectricDistributionPoint until IFC2X3 { UserDefinedFunction };
    IfcElectricFlowStorageDeviceType;
    IfcElectricGeneratorType;
    IfcElectricMotorType;
    IfcElectricTimeControlType;
    IfcElement {
        ContainedInStructure,
        FillsVoids,
        HasOpenings,
        HasProjections,
        HasSurfaceFeatures since IFC4X3,
    };
    IfcElementQuantity { Quantities };
    IfcElementType { ElementType };
    IfcEnergyConversionDevice;
    IfcEquipmentElement until IFC2X3;
    IfcEvaporativeCoolerType;
    IfcEvaporatorType;
    IfcExtendedMaterialProperties until IFC2X3 { ExtendedProperties };
    IfcExtendedProperties since IFC4 { Properties };
    IfcExternalReferenceRelationship since IFC4 { RelatingReference };
    IfcFace { Bounds };
    IfcFaceBound { Bound, Orientation };
    IfcFaceOuterBound;
    IfcFacetedBrep;
    IfcFanType;
    IfcFeatureElement;
    IfcFeatureElementAddition { ProjectsElements };
    IfcFeatureElementSubtraction { VoidsElements };
    IfcFilterType;
    IfcFireSuppressionTerminalType;
    IfcFlowController;
    IfcFlowFitting;
    IfcFlowInstrumentType;
    IfcFlowMeterType;
    IfcFlowMovingDevice;
    IfcFlowSegment;
    IfcFlowStorageDevice;
    IfcFlowTerminal;
    IfcFlowTreatmentDevice;
    IfcFurnishingElement;
    IfcFurnitureType;
    IfcGeneralProfileProperties until IFC2X3;
    IfcGeometricRepresentationContext {
        CoordinateSpaceDimension,
        HasCoordinateOperation since IFC4,
        Precision,
        TrueNorth,
        WorldCoordinateSystem,
    };
    IfcGeometricRepresentationItem;
    IfcGeometricRepresentationSubContext { TargetView };
    IfcGeometricSet { Elements };
    IfcGridAxis { PartOfU, PartOfV, PartOfW };
    IfcGridPlacement { PlacementLocation };
    IfcGroup;
    IfcHeatExchangerType;
    IfcHumidifierType;
    IfcIndexedPolyCurve since IFC4 { Points, Segments };
    IfcInteger;
    IfcIShapeProfileDef { FlangeEdgeRadius since IFC4, FlangeSlope since IFC4 };
    IfcJunctionBoxType;
    IfcLabel;
    IfcLampType;
    IfcLengthMeasure;
    IfcLibraryInformation { LibraryReference until IFC2X3 };
    IfcLibraryReference { ReferencedLibrary since IFC4 };
    IfcLightFixtureType;
    IfcLinearPlacement since IFC4X3 { CartesianPosition };
    IfcLineIndex since IFC4;
    IfcLocalPlacement { PlacementRelTo, RelativePlacement };
    IfcLocalTime until IFC2X3 {
        DaylightSavingOffset,
        HourComponent,
        MinuteComponent,
        SecondComponent,
        Zone,
    };
    IfcLogical;
    IfcManifoldSolidBrep { Outer };
    IfcMapConversion since IFC4 {
        Eastings,
        Northings,
        OrthogonalHeight,
        Scale,
        SourceCRS,
        TargetCRS,
        XAxisAbscissa,
        XAxisOrdinate,
    };
    IfcMapConversionScaled since IFC4X3 { FactorX, FactorY, FactorZ };
    IfcMappedItem { MappingSource };
    IfcMassMeasure;
    IfcMaterial { Category since IFC4, ClassifiedAs until IFC2X3, HasRepresentation, Name };
    IfcMaterialClassificationRelationship { MaterialClassifications };
    IfcMaterialConstituent since IFC4 { Fraction, Material };
    IfcMaterialConstituentSet since IFC4 { MaterialConstituents };
    IfcMaterialDefinition since IFC4;
    IfcMaterialLayer { LayerThickness, Material };
    IfcMaterialLayerSet { LayerSetName, MaterialLayers };
    IfcMaterialLayerSetUsage { ForLayerSet };
    IfcMaterialList { Materials };
    IfcMaterialProfile since IFC4 { Material, Profile };
    IfcMaterialProfileSet since IFC4 { MaterialProfiles };
    IfcMaterialProfileSetUsage since IFC4 { ForProfileSet };
    IfcMaterialProperties { Material };
    IfcMeasureWithUnit { UnitComponent, ValueComponent };
    IfcMirroredProfileDef since IFC4;
    IfcMonetaryMeasure;
    IfcMonetaryUnit { Currency };
    IfcMotorConnectionType;
    IfcNamedUnit { UnitType };
    IfcNullStyle until IFC4;
    IfcNumericMeasure;
    IfcObject { IsTypedBy since IFC4, ObjectType };
    IfcObjectDefinition {
        Decomposes,
        HasAssignments,
        IsDecomposedBy,
        IsNestedBy since IFC4,
        Nests since IFC4,
    };
    IfcObjectPlacement { PlacesObject };
    IfcOpeningElement { HasFillings };
    IfcOpenShell;
    IfcOrganization { Name };
    IfcOutletType;
    IfcOwnerHistory { ChangeAction, CreationDate, LastModifiedDate, OwningApplication, OwningUser };
    IfcPerson { FamilyName, Id until IFC2X3 };
    IfcPersonAndOrganization { TheOrganization, ThePerson };
    IfcPhysicalComplexQuantity { Discrimination, HasQuantities };
    IfcPhysicalSimpleQuantity;
    IfcPipeFittingType;
    IfcPipeSegmentType;
    IfcPlacement { Location };
    IfcPlaneAngleMeasure;
    IfcPolygonalFaceSet since IFC4 { Faces };
    IfcPolyline { Points };
    IfcPolyLoop { Polygon };
    IfcPort { ContainedIn };
    IfcPresentationLayerAssignment { AssignedItems };
    IfcPresentationLayerWithStyle;
    IfcPresentationStyleAssignment until IFC4 { Styles };
    IfcProduct { ObjectPlacement, Representation };
    IfcProductDefinitionShape { ShapeOfProduct };
    IfcProductRepresentation { Representations };
    IfcProfileDef { ProfileName };
    IfcProfileProperties { ProfileDefinition, ProfileName until IFC2X3 };
    IfcProject { RepresentationContexts, UnitsInContext };
    IfcProjectedCRS since IFC4 { MapUnit };
    IfcProjectLibrary since IFC4;
    IfcProperty { Name };
    IfcPropertyBoundedValue { LowerBoundValue, SetPointValue since IFC4, UpperBoundValue };
    IfcPropertyDefinition;
    IfcPropertyEnumeratedValue { EnumerationReference, EnumerationValues };
    IfcPropertyEnumeration { EnumerationValues };
    IfcPropertyListValue { ListValues };
    IfcPropertyReferenceValue { PropertyReference };
    IfcPropertySet { HasProperties };
    IfcPropertySetDefinition {
        DefinesOccurrence since IFC4,
        DefinesType,
        PropertyDefinitionOf until IFC2X3,
    };
    IfcPropertySingleValue { NominalValue };
    IfcPropertyTableValue { DefinedUnit, DefinedValues, DefiningUnit, DefiningValues };
    IfcProtectiveDeviceType;
    IfcProxy until IFC4;
    IfcPumpType;
    IfcQuantityArea;
    IfcQuantityCount { CountValue };
    IfcQuantityLength;
    IfcQuantityNumber since IFC4X3 { NumberValue };
    IfcQuantityTime;
    IfcQuantityVolume;
    IfcQuantityWeight;
    IfcReal;
    IfcRelAdheresToElement since IFC4X3 { RelatedSurfaceFeatures, RelatingElement };
    IfcRelAggregates { RelatingObject };
    IfcRelAssigns { RelatedObjectsType };
    IfcRelAssignsToGroup { RelatingGroup };
    IfcRelAssignsToGroupByFactor since IFC4 { Factor };
    IfcRelAssociates { RelatedObjects };
    IfcRelAssociatesClassification { RelatingClassification };
    IfcRelAssociatesMaterial { RelatingMaterial };
    IfcRelAssociatesProfileProperties until IFC2X3 { RelatingProfileProperties };
    IfcRelationship;
    IfcRelConnects;
    IfcRelConnectsPathElements { RelatedPriorities, RelatingPriorities };
    IfcRelConnectsPortToElement { RelatedElement, RelatingPort };
    IfcRelContainedInSpatialStructure { RelatedElements, RelatingStructure };
    IfcRelDeclares since IFC4 { RelatedDefinitions, RelatingContext };
    IfcRelDefinesByProperties { RelatedObjects, RelatingPropertyDefinition };
    IfcRelDefinesByType { RelatedObjects, RelatingType };
    IfcRelFillsElement { RelatedBuildingElement, RelatingOpeningElement };
    IfcRelNests { RelatedObjects, RelatingObject };
    IfcRelOverridesProperties until IFC2X3 { OverridingProperties, RelatingPropertyDefinition };
    IfcRelProjectsElement { RelatedFeatureElement, RelatingElement };
    IfcRelSequence { TimeLag };
    IfcRelSpaceBoundary { PhysicalOrVirtualBoundary, RelatedBuildingElement };
    IfcRelVoidsElement { RelatedOpeningElement, RelatingBuildingElement };
    IfcRepresentation {
        ContextOfItems,
        Items,
        OfProductRepresentation,
        RepresentationIdentifier,
        RepresentationType,
    };
    IfcRepresentationContext { ContextIdentifier, ContextType };
    IfcRepresentationItem { StyledByItem };
    IfcRepresentationMap { MappedRepresentation };
    IfcResourceObjectSelect since IFC4;
    IfcRoot { Description, GlobalId, Name, OwnerHistory };
    IfcSanitaryTerminalType;
    IfcSensorType;
    IfcShapeRepresentation;
    IfcShellBasedSurfaceModel { SbsmBoundary };
    IfcSite;
    IfcSIUnit { Name, Prefix };
    IfcSpace;
    IfcSpaceHeaterType;
    IfcSpatialElement since IFC4;
    IfcSpatialStructureElement;
    IfcStackTerminalType;
    IfcStructuralAnalysisModel;
    IfcStyledItem { Item, Styles };
    IfcSurfaceCurveSweptAreaSolid;
    IfcSurfaceFeature since IFC4 { AdheresToElement since IFC4X3 };
    IfcSurfaceStyle;
    IfcSurfaceStyleRendering;
    IfcSurfaceStyleShading { Transparency since IFC4 };
    IfcSweptAreaSolid { SweptArea };
    IfcSweptDiskSolid;
    IfcSwitchingDeviceType;
    IfcSystem;
    IfcSystemFurnitureElementType;
    IfcTankType;
    IfcTessellatedFaceSet since IFC4 { Coordinates };
    IfcText;
    IfcTime since IFC4;
    IfcTimeMeasure;
    IfcTransformerType;
    IfcTriangulatedFaceSet since IFC4 { Normals };
    IfcTrimmedCurve { BasisCurve, MasterRepresentation, SenseAgreement, Trim1, Trim2 };
    IfcTubeBundleType;
    IfcTypeObject { HasPropertySets };
    IfcTypeProduct { RepresentationMaps };
    IfcUnitaryEquipmentType;
    IfcUnitAssignment { Units };
    IfcValue;
    IfcValveType;
    IfcVibrationIsolatorType;
    IfcVirtualElement;
    IfcVirtualGridIntersection { IntersectingAxes };
    IfcVolumeMeasure;
    IfcWasteTerminalType;
    IfcWindow { PartitioningType since IFC4 };
    IfcWindowLiningProperties;
    IfcWindowPanelProperties;
    IfcWindowType since IFC4;
    IfcZone;
}
