//! The keys, in alphabetical order.
//!
//! `since` and `until` give the first and the last version that has a name. An attribute without
//! them is in every version that has its entity.

use super::keys;

keys! {
    // Attributes that unrelated entities declare, or that have moved between versions.
    any {
        ApprovedResources since IFC4,
        AssignedStructuralActivity,
        AssociatedTo since IFC4,
        Axis1,
        Axis2,
        BaseCurve since IFC4X3,
        BasisCurve,
        BasisSurface,
        Category,
        Closed since IFC4,
        CoefficientsX since IFC4X3,
        CoefficientsY since IFC4X3,
        CoefficientsZ since IFC4X3,
        ConstantTerm since IFC4X3,
        ContainedInStructure,
        ContainsElements,
        CoordIndex since IFC4,
        CoordList since IFC4,
        Coordinates,
        CubicTerm since IFC4X3,
        Curve,
        Description,
        Directrix,
        ElementType,
        EndParam,
        EndSweptArea since IFC4,
        ExtendedProperties until IFC2X3,
        ExternalReferenceForResources since IFC4,
        Faces since IFC4,
        GlobalId,
        HasApprovals since IFC4,
        HasAssociations,
        HasColours since IFC4,
        HasConstraints since IFC4,
        HasContext since IFC4,
        HasCoordinateOperation since IFC4,
        HasExternalReference since IFC4,
        HasExternalReferences since IFC4,
        HasFillings,
        HasPorts,
        HasProperties,
        HasRepresentation,
        HasShapeAspects,
        HasSubContexts,
        HasTextures since IFC4,
        HorizontalLength since IFC4X3,
        InnerCoordIndices since IFC4,
        IsDefinedBy,
        IsPointedTo,
        IsPointer,
        IsRelatedBy,
        IsRelatedWith,
        LayerAssignment since IFC4,
        LayerAssignments,
        LinearTerm since IFC4X3,
        LocalOrigin,
        MapUnit since IFC4,
        Material,
        ModelOrDraughting since IFC4,
        ModelorDraughting since IFC4 until IFC4,
        Name,
        ObjectType,
        ObjectTypeOf until IFC2X3,
        OperationType,
        OuterCurve,
        OwnerHistory,
        ParentCurve,
        PartitioningType since IFC4,
        PlacementRelTo,
        PnIndex since IFC4,
        PointParameterU,
        PointParameterV,
        Points,
        Position,
        Precision,
        PredefinedType,
        ProcessType since IFC4,
        ProfileDefinition,
        ProjectsElements,
        Properties since IFC4,
        PropertiesForConstraint,
        PropertyDependsOn,
        PropertyForDependance,
        QuadraticTerm since IFC4X3,
        QuarticTerm since IFC4X3,
        QuinticTerm since IFC4X3,
        RefDirection,
        RelatedElements,
        RelatedObjects,
        Relates,
        RelatesTo since IFC4,
        RelatingObject,
        RepresentationContexts,
        Representations,
        ResourceType since IFC4,
        Scale2,
        SegmentLength since IFC4X3,
        SegmentStart since IFC4X3,
        Segments,
        SelfIntersect,
        SepticTerm since IFC4X3,
        SexticTerm since IFC4X3,
        ShapeOfProduct,
        Specification since IFC4X3,
        StartParam,
        StyledByItem,
        Transition,
        Types since IFC4,
        U1,
        U2,
        Unit,
        UnitType,
        UnitsInContext,
        UserDefinedOperationType since IFC4,
        UserDefinedPartitioningType since IFC4,
        V1,
        V2,
        Values,
        Voids,
        VoidsElements,
        WeightsData,
        WellKnownText since IFC4X3,
    };
    Ifc2DCompositeCurve until IFC2X3;
    IfcActionRequest { RequestID until IFC2X3 };
    IfcActor;
    IfcActuatorType;
    IfcAirTerminal since IFC4;
    IfcAirTerminalBoxType;
    IfcAirTerminalType;
    IfcAirToAirHeatRecoveryType;
    IfcAlarmType;
    IfcAlignment since IFC4X3;
    IfcAlignmentCant since IFC4X3;
    IfcAlignmentCantSegment since IFC4X3;
    IfcAlignmentHorizontal since IFC4X3;
    IfcAlignmentHorizontalSegment since IFC4X3;
    IfcAlignmentSegment since IFC4X3 { DesignParameters };
    IfcAlignmentVertical since IFC4X3;
    IfcAlignmentVerticalSegment since IFC4X3 {
        EndGradient,
        HorizontalLength,
        RadiusOfCurvature,
        StartGradient,
    };
    IfcAnnotation;
    IfcAnnotationSurface until IFC2X3 { Item };
    IfcApplication { ApplicationDeveloper, ApplicationFullName, ApplicationIdentifier, Version };
    IfcAppliedValueRelationship until IFC2X3 { ComponentOfTotal };
    IfcApprovalActorRelationship until IFC2X3 { Approval };
    IfcApprovalPropertyRelationship until IFC2X3 { ApprovedProperties };
    IfcArbitraryClosedProfileDef { OuterCurve };
    IfcArbitraryProfileDefWithVoids { InnerCurves };
    IfcArcIndex since IFC4;
    IfcAreaMeasure;
    IfcAxis2Placement2D;
    IfcAxis2Placement3D { Axis };
    IfcAxis2PlacementLinear since IFC4X3;
    IfcBeamStandardCase since IFC4 until IFC4;
    IfcBezierCurve until IFC2X3 { ControlPointsList, Degree };
    IfcBoilerType;
    IfcBoolean;
    IfcBooleanResult { FirstOperand };
    IfcBoundaryCondition;
    IfcBridge since IFC4X3;
    IfcBridgePart since IFC4X3;
    IfcBSplineCurve { ControlPointsList, Degree };
    IfcBSplineCurveWithKnots since IFC4 { KnotMultiplicities, Knots };
    IfcBuilding { BuildingAddress, ElevationOfRefHeight, ElevationOfTerrain };
    IfcBuildingElementProxy;
    IfcBuildingStorey { Elevation };
    IfcBuildingSystem since IFC4;
    IfcCableCarrierFitting since IFC4;
    IfcCableCarrierFittingType;
    IfcCableCarrierSegmentType;
    IfcCableSegmentType;
    IfcCalendarDate until IFC2X3 { DayComponent, MonthComponent, YearComponent };
    IfcCartesianPoint { Coordinates };
    IfcCartesianPointList2D since IFC4;
    IfcCartesianTransformationOperator { Axis1, Axis2, Scale };
    IfcCartesianTransformationOperator2D;
    IfcChillerType;
    IfcCircle { Radius };
    IfcCircleProfileDef { Radius };
    IfcCivilElement since IFC4;
    IfcCivilElementType since IFC4;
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
    IfcClothoid since IFC4X3 { ClothoidConstant };
    IfcCoilType;
    IfcColumnStandardCase since IFC4 until IFC4;
    IfcComplexProperty { HasProperties, UsageName };
    IfcCompositeCurve { Segments, SelfIntersect };
    IfcCompositeCurveSegment { ParentCurve, SameSense, Transition };
    IfcCompressorType;
    IfcCondenserType;
    IfcConic { Position };
    IfcConnectedFaceSet { CfsFaces };
    IfcConnectionPortGeometry until IFC2X3;
    IfcConstraintAggregationRelationship until IFC2X3 { RelatedConstraints };
    IfcConstraintClassificationRelationship until IFC2X3 { ClassifiedConstraint };
    IfcContext since IFC4 { Declares };
    IfcControl;
    IfcControllerType;
    IfcConversionBasedUnit { ConversionFactor, Name };
    IfcConversionBasedUnitWithOffset since IFC4 { ConversionOffset };
    IfcCooledBeamType;
    IfcCoolingTowerType;
    IfcCoordinatedUniversalTimeOffset until IFC2X3 { HourOffset, MinuteOffset, Sense };
    IfcCoordinateOperation since IFC4 { SourceCRS, TargetCRS };
    IfcCoordinateReferenceSystem since IFC4 { GeodeticDatum, Name, WellKnownText since IFC4X3 };
    IfcCosineSpiral since IFC4X3 { CosineTerm };
    IfcCostSchedule { ID until IFC2X3 };
    IfcCountMeasure;
    IfcCurve;
    IfcCurveSegment since IFC4X3 { ParentCurve, Placement, SegmentLength, SegmentStart };
    IfcCurveStyle { CurveWidth };
    IfcCylindricalSurface since IFC4;
    IfcDamperType;
    IfcDate since IFC4;
    IfcDateAndTime until IFC2X3 { DateComponent, TimeComponent };
    IfcDateTime since IFC4;
    IfcDerivedProfileDef { Operator };
    IfcDerivedUnit { Elements, UserDefinedType };
    IfcDerivedUnitElement { Exponent, Unit };
    IfcDescriptiveMeasure;
    IfcDimensionalExponents { LengthExponent };
    IfcDirection { DirectionRatios };
    IfcDistributionControlElement;
    IfcDocumentInformation { DocumentReferences until IFC2X3 };
    IfcDocumentReference { ReferencedDocument since IFC4 };
    IfcDoor { OperationType since IFC4 };
    IfcDoorLiningProperties { DefinesType, ShapeAspectStyle };
    IfcDoorPanelProperties { DefinesType, ShapeAspectStyle };
    IfcDoorStandardCase since IFC4 until IFC4;
    IfcDoorStyle until IFC4;
    IfcDoorType since IFC4;
    IfcDuctFittingType;
    IfcDuctSegmentType;
    IfcDuctSilencerType;
    IfcEdge { EdgeEnd, EdgeStart };
    IfcEdgeLoop { EdgeList };
    IfcElectricalElement until IFC2X3;
    IfcElectricApplianceType;
    IfcElectricDistributionBoard since IFC4;
    IfcElectricDistributionBoardType since IFC4;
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
    IfcElementarySurface;
    IfcElementQuantity { MethodOfMeasurement, Quantities };
    IfcElementType { ElementType };
    IfcEllipse { SemiAxis1, SemiAxis2 };
    IfcEnergyConversionDevice;
    IfcEquipmentElement until IFC2X3;
    IfcEvaporativeCoolerType;
    IfcEvaporatorType;
    IfcExtendedMaterialProperties until IFC2X3 { ExtendedProperties };
    IfcExtendedProperties since IFC4 { Properties };
    IfcExternalReferenceRelationship since IFC4 { RelatingReference };
    IfcExternalSpatialElement since IFC4;
    IfcExtrudedAreaSolid { Depth, ExtrudedDirection };
    IfcExtrudedAreaSolidTapered since IFC4;
    IfcFace { Bounds };
    IfcFaceBasedSurfaceModel;
    IfcFaceBound { Bound, Orientation };
    IfcFaceOuterBound;
    IfcFacetedBrep;
    IfcFacility since IFC4X3;
    IfcFacilityPart since IFC4X3;
    IfcFacilityPartCommon since IFC4X3;
    IfcFanType;
    IfcFeatureElement;
    IfcFeatureElementAddition { ProjectsElements };
    IfcFeatureElementSubtraction { VoidsElements };
    IfcFillAreaStyleHatching { PointOfReferenceHatchLine };
    IfcFilterType;
    IfcFireSuppressionTerminal since IFC4;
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
    IfcGeographicElement since IFC4;
    IfcGeographicElementType since IFC4;
    IfcGeometricRepresentationContext {
        CoordinateSpaceDimension,
        HasCoordinateOperation since IFC4,
        HasSubContexts,
        Precision,
        TrueNorth,
        WorldCoordinateSystem,
    };
    IfcGeometricRepresentationItem;
    IfcGeometricRepresentationSubContext { ParentContext, TargetView, UserDefinedTargetView };
    IfcGeometricSet { Elements };
    IfcGradientCurve since IFC4X3 { BaseCurve };
    IfcGrid { UAxes, VAxes, WAxes };
    IfcGridAxis { PartOfU, PartOfV, PartOfW };
    IfcGridPlacement { PlacementLocation };
    IfcGroup { IsGroupedBy };
    IfcHeatExchangerType;
    IfcHumidifierType;
    IfcIndexedColourMap since IFC4 { MappedTo };
    IfcIndexedPolyCurve since IFC4 { Points, Segments };
    IfcIndexedPolygonalFace since IFC4 { CoordIndex };
    IfcIndexedPolygonalFaceWithVoids since IFC4 { InnerCoordIndices };
    IfcIndexedTextureMap since IFC4 { MappedTo };
    IfcInteger;
    IfcIShapeProfileDef { FlangeEdgeRadius since IFC4, FlangeSlope since IFC4 };
    IfcJunctionBoxType;
    IfcLabel;
    IfcLampType;
    IfcLengthMeasure;
    IfcLibraryInformation { LibraryReference until IFC2X3 };
    IfcLibraryReference { ReferencedLibrary since IFC4 };
    IfcLightFixtureType;
    IfcLine { Dir, Pnt };
    IfcLinearPlacement since IFC4X3 { CartesianPosition, RelativePlacement };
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
    IfcMarineFacility since IFC4X3;
    IfcMarinePart since IFC4X3;
    IfcMassMeasure;
    IfcMaterial { Category since IFC4, ClassifiedAs until IFC2X3, HasRepresentation, Name };
    IfcMaterialClassificationRelationship { ClassifiedMaterial, MaterialClassifications };
    IfcMaterialConstituent since IFC4 { Fraction, Material };
    IfcMaterialConstituentSet since IFC4 { MaterialConstituents };
    IfcMaterialDefinition since IFC4;
    IfcMaterialDefinitionRepresentation { RepresentedMaterial };
    IfcMaterialLayer { LayerThickness, Material };
    IfcMaterialLayerSet { LayerSetName, MaterialLayers };
    IfcMaterialLayerSetUsage { ForLayerSet };
    IfcMaterialList { Materials };
    IfcMaterialProfile since IFC4 { Material, Profile };
    IfcMaterialProfileSet since IFC4 { MaterialProfiles };
    IfcMaterialProfileSetUsage since IFC4 { ForProfileSet };
    IfcMaterialProperties { Material };
    IfcMaterialSelect;
    IfcMeasureWithUnit { UnitComponent, ValueComponent };
    IfcMemberStandardCase since IFC4 until IFC4;
    IfcMirroredProfileDef since IFC4;
    IfcMonetaryMeasure;
    IfcMonetaryUnit { Currency };
    IfcMotorConnectionType;
    IfcNamedUnit { Dimensions, UnitType };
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
    IfcObjectPlacement { PlacesObject, ReferencedByPlacements };
    IfcOffsetCurveByDistances since IFC4X3;
    IfcOpeningElement { HasFillings };
    IfcOpeningStandardCase since IFC4 until IFC4;
    IfcOpenShell;
    IfcOrderAction until IFC2X3 { ActionID };
    IfcOrganization { Addresses, Name };
    IfcOrientedEdge { EdgeElement, Orientation };
    IfcOutletType;
    IfcOwnerHistory { ChangeAction, CreationDate, LastModifiedDate, OwningApplication, OwningUser };
    IfcParameterizedProfileDef { Position };
    IfcParameterValue;
    IfcPcurve since IFC4;
    IfcPermeableCoveringProperties;
    IfcPermit { PermitID until IFC2X3 };
    IfcPerson { Addresses, FamilyName, Id until IFC2X3 };
    IfcPersonAndOrganization { TheOrganization, ThePerson };
    IfcPhysicalComplexQuantity { Discrimination, HasQuantities };
    IfcPhysicalSimpleQuantity;
    IfcPile { ConstructionType };
    IfcPipeFittingType;
    IfcPipeSegmentType;
    IfcPlacement { Location };
    IfcPlane;
    IfcPlaneAngleMeasure;
    IfcPlateStandardCase since IFC4 until IFC4;
    IfcPointByDistanceExpression since IFC4X3 {
        BasisCurve,
        DistanceAlong,
        OffsetLateral,
        OffsetLongitudinal,
        OffsetVertical,
    };
    IfcPointOnCurve { PointParameter };
    IfcPointOnSurface;
    IfcPolygonalFaceSet since IFC4 { Faces };
    IfcPolyline { Points };
    IfcPolyLoop { Polygon };
    IfcPolynomialCurve since IFC4X3 { CoefficientsX, CoefficientsY };
    IfcPort { ContainedIn };
    IfcPostalAddress;
    IfcPresentationLayerAssignment { AssignedItems };
    IfcPresentationLayerWithStyle;
    IfcPresentationStyleAssignment until IFC4 { Styles };
    IfcProcess;
    IfcProduct { ObjectPlacement, Representation };
    IfcProductDefinitionShape { ShapeOfProduct };
    IfcProductRepresentation { Representations };
    IfcProfileDef { ProfileName, ProfileType };
    IfcProfileProperties { ProfileDefinition, ProfileName until IFC2X3 };
    IfcProject { RepresentationContexts, UnitsInContext };
    IfcProjectedCRS since IFC4 { MapUnit, VerticalDatum };
    IfcProjectLibrary since IFC4;
    IfcProjectOrder { ID until IFC2X3 };
    IfcProperty { Name };
    IfcPropertyBoundedValue { LowerBoundValue, SetPointValue since IFC4, UpperBoundValue };
    IfcPropertyConstraintRelationship until IFC2X3 { RelatingConstraint };
    IfcPropertyDefinition;
    IfcPropertyDependencyRelationship { DependantProperty, DependingProperty };
    IfcPropertyEnumeratedValue { EnumerationReference, EnumerationValues };
    IfcPropertyEnumeration { EnumerationValues, Name };
    IfcPropertyListValue { ListValues };
    IfcPropertyReferenceValue { PropertyReference };
    IfcPropertySet { HasProperties, Name };
    IfcPropertySetDefinition {
        DefinesOccurrence since IFC4,
        DefinesType,
        PropertyDefinitionOf until IFC2X3,
    };
    IfcPropertySetTemplate since IFC4;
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
    IfcRailing;
    IfcRailway since IFC4X3;
    IfcRailwayPart since IFC4X3;
    IfcReal;
    IfcRectangleProfileDef { XDim, YDim };
    IfcRectangularTrimmedSurface;
    IfcReferencesValueDocument until IFC2X3 { ReferencingValues };
    IfcReferent since IFC4X3;
    IfcReinforcingElement { SteelGrade };
    IfcRelAdheresToElement since IFC4X3 { RelatedSurfaceFeatures, RelatingElement };
    IfcRelAggregates { RelatedObjects, RelatingObject };
    IfcRelAssigns { RelatedObjectsType };
    IfcRelAssignsToGroup { RelatingGroup };
    IfcRelAssignsToGroupByFactor since IFC4 { Factor };
    IfcRelAssociates { RelatedObjects };
    IfcRelAssociatesClassification { RelatingClassification };
    IfcRelAssociatesMaterial { RelatedObjects, RelatingMaterial };
    IfcRelAssociatesProfileProperties until IFC2X3 { RelatingProfileProperties };
    IfcRelationship;
    IfcRelConnects;
    IfcRelConnectsPathElements { RelatedPriorities, RelatingPriorities };
    IfcRelConnectsPorts { RealizingElement };
    IfcRelConnectsPortToElement { RelatedElement, RelatingPort };
    IfcRelConnectsStructuralActivity { RelatedStructuralActivity, RelatingElement };
    IfcRelConnectsWithRealizingElements { RealizingElements };
    IfcRelContainedInSpatialStructure { RelatedElements, RelatingStructure };
    IfcRelCoversBldgElements;
    IfcRelCoversSpaces;
    IfcRelDeclares since IFC4 { RelatedDefinitions, RelatingContext };
    IfcRelDefinesByProperties { RelatedObjects, RelatingPropertyDefinition };
    IfcRelDefinesByTemplate since IFC4 { RelatingTemplate };
    IfcRelDefinesByType { RelatedObjects, RelatingType };
    IfcRelFillsElement { RelatedBuildingElement, RelatingOpeningElement };
    IfcRelInteractionRequirements until IFC2X3 { LocationOfInteraction };
    IfcRelInterferesElements since IFC4 { InterferenceSpace since IFC4X3 };
    IfcRelNests { RelatedObjects, RelatingObject };
    IfcRelOverridesProperties until IFC2X3 { OverridingProperties, RelatingPropertyDefinition };
    IfcRelProjectsElement { RelatedFeatureElement, RelatingElement };
    IfcRelSequence { TimeLag };
    IfcRelServicesBuildings;
    IfcRelSpaceBoundary { PhysicalOrVirtualBoundary, RelatedBuildingElement };
    IfcRelSpaceBoundary1stLevel since IFC4 { ParentBoundary };
    IfcRelSpaceBoundary2ndLevel since IFC4 { CorrespondingBoundary };
    IfcRelVoidsElement { RelatedOpeningElement, RelatingBuildingElement };
    IfcReparametrisedCompositeCurveSegment since IFC4 { ParamLength };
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
    IfcResource;
    IfcResourceApprovalRelationship since IFC4 { RelatingApproval };
    IfcResourceConstraintRelationship since IFC4 { RelatingConstraint };
    IfcResourceLevelRelationship since IFC4;
    IfcResourceObjectSelect since IFC4;
    IfcRevolvedAreaSolidTapered since IFC4;
    IfcRigidOperation since IFC4X3 { FirstCoordinate, Height, SecondCoordinate };
    IfcRoad since IFC4X3;
    IfcRoadPart since IFC4X3;
    IfcRoot { Description, GlobalId, Name, OwnerHistory };
    IfcSanitaryTerminalType;
    IfcSecondOrderPolynomialSpiral since IFC4X3;
    IfcSegmentedReferenceCurve since IFC4X3 { BaseCurve };
    IfcSensorType;
    IfcSeventhOrderPolynomialSpiral since IFC4X3;
    IfcShapeAspect { PartOfProductDefinitionShape };
    IfcShapeRepresentation { RepresentationType };
    IfcShellBasedSurfaceModel { SbsmBoundary };
    IfcSineSpiral since IFC4X3 { SineTerm };
    IfcSite { LandTitleNumber, SiteAddress };
    IfcSIUnit { Name, Prefix };
    IfcSlab;
    IfcSlabElementedCase since IFC4 until IFC4 { IsDecomposedBy };
    IfcSlabStandardCase since IFC4 until IFC4;
    IfcSolidModel;
    IfcSpace;
    IfcSpaceHeaterType;
    IfcSpaceType;
    IfcSpatialElement since IFC4;
    IfcSpatialStructureElement;
    IfcSpiral since IFC4X3;
    IfcStackTerminalType;
    IfcStair;
    IfcStairFlight { NumberOfRisers since IFC4, NumberOfTreads, RiserHeight, TreadLength };
    IfcStructuralActivity;
    IfcStructuralAnalysisModel;
    IfcStructuralItem;
    IfcStructuralMember;
    IfcStyledItem { Item, Styles };
    IfcSurfaceCurveSweptAreaSolid;
    IfcSurfaceFeature since IFC4 { AdheresToElement since IFC4X3 };
    IfcSurfaceOfRevolution;
    IfcSurfaceStyle;
    IfcSurfaceStyleRendering { DiffuseTransmissionColour, ReflectionColour, TransmissionColour };
    IfcSurfaceStyleShading { Transparency since IFC4 };
    IfcSurfaceTexture { Parameter since IFC4 };
    IfcSweptAreaSolid { Position, SweptArea };
    IfcSweptDiskSolid;
    IfcSweptSurface { SweptCurve };
    IfcSwitchingDeviceType;
    IfcSystem;
    IfcSystemFurnitureElementType;
    IfcTable { Columns since IFC4, Rows };
    IfcTableRow { RowCells };
    IfcTankType;
    IfcTelecomAddress;
    IfcTendon {
        AnchorageSlip,
        CrossSectionArea,
        FrictionCoefficient,
        MinCurvatureRadius,
        NominalDiameter,
        PreStress,
        TensionForce,
    };
    IfcTendonType since IFC4 { CrossSectionArea, NominalDiameter, SheathDiameter };
    IfcTessellatedFaceSet since IFC4 { Coordinates };
    IfcText;
    IfcTextLiteral;
    IfcTextureCoordinateGenerator { Parameter };
    IfcTextureMap { MappedTo since IFC4 };
    IfcThirdOrderPolynomialSpiral since IFC4X3;
    IfcTime since IFC4;
    IfcTimeMeasure;
    IfcTimeSeries;
    IfcTimeSeriesReferenceRelationship until IFC2X3 { ReferencedTimeSeries };
    IfcTopologyRepresentation;
    IfcTransformerType;
    IfcTrapeziumProfileDef;
    IfcTriangulatedFaceSet since IFC4 { CoordIndex, Normals };
    IfcTrimmedCurve { BasisCurve, MasterRepresentation, SenseAgreement, Trim1, Trim2 };
    IfcTubeBundleType;
    IfcTypeObject { HasPropertySets, ObjectTypeOf until IFC2X3, Types since IFC4 };
    IfcTypeProcess since IFC4 { ProcessType };
    IfcTypeProduct { RepresentationMaps };
    IfcTypeResource since IFC4 { ResourceType };
    IfcUnitaryEquipmentType;
    IfcUnitAssignment { Units };
    IfcValue;
    IfcValveType;
    IfcVector { Magnitude, Orientation };
    IfcVertexPoint { VertexGeometry };
    IfcVibrationIsolatorType;
    IfcVirtualElement;
    IfcVirtualGridIntersection { IntersectingAxes };
    IfcVolumeMeasure;
    IfcWall;
    IfcWallElementedCase since IFC4 until IFC4 { IsDecomposedBy };
    IfcWallStandardCase;
    IfcWallType;
    IfcWasteTerminalType;
    IfcWellKnownText since IFC4X3 { CoordinateReferenceSystem };
    IfcWindow { PartitioningType since IFC4 };
    IfcWindowLiningProperties { DefinesType, ShapeAspectStyle };
    IfcWindowPanelProperties { DefinesType, ShapeAspectStyle };
    IfcWindowStandardCase since IFC4 until IFC4;
    IfcWindowStyle until IFC4;
    IfcWindowType since IFC4;
    IfcZone;
}
