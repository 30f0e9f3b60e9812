//! The keys, in alphabetical order.
//!
//! `since` and `until` give the first and the last version that has a name. An attribute without
//! them is in every version that has its entity.

use super::keys;

keys! {
    // Attributes that unrelated entities declare, or that have moved between versions.
    any {
        Category,
        ContainedInStructure,
        ContainsElements,
        CoordList since IFC4,
        Description,
        ElementType,
        HasAssociations,
        HasContext since IFC4,
        HasExternalReference since IFC4,
        HasExternalReferences since IFC4,
        HasPorts,
        HasProperties,
        IsDefinedBy,
        MapUnit since IFC4,
        Material,
        Name,
        ObjectType,
        ObjectTypeOf until IFC2X3,
        OperationType,
        PartitioningType since IFC4,
        PredefinedType,
        RefDirection,
        RelatedObjects,
        Specification since IFC4X3,
        Types since IFC4,
        Unit,
        UnitType,
        UnitsInContext,
        UserDefinedOperationType since IFC4,
        UserDefinedPartitioningType since IFC4,
    };
    IfcAreaMeasure;
    IfcAxis2Placement2D;
    IfcAxis2Placement3D { Axis };
    IfcBezierCurve until IFC2X3 { ControlPointsList, Degree };
    IfcBoolean;
    IfcBooleanResult { FirstOperand };
    IfcBSplineCurveWithKnots since IFC4 { KnotMultiplicities, Knots };
    IfcBuilding;
    IfcBuildingStorey;
    IfcCalendarDate until IFC2X3 { DayComponent, MonthComponent, YearComponent };
    IfcCartesianPoint { Coordinates };
    IfcClassification { Name };
    IfcClassificationNotation until IFC2X3 { NotationFacets };
    IfcClassificationNotationFacet until IFC2X3 { NotationValue };
    IfcClassificationReference {
        Identification since IFC4,
        ItemReference until IFC2X3,
        Name,
        ReferencedSource,
    };
    IfcComplexProperty { HasProperties, UsageName };
    IfcConversionBasedUnit { ConversionFactor };
    IfcConversionBasedUnitWithOffset since IFC4 { ConversionOffset };
    IfcCoordinatedUniversalTimeOffset until IFC2X3 { HourOffset, MinuteOffset, Sense };
    IfcCoordinateOperation since IFC4 { TargetCRS };
    IfcCsgPrimitive3D;
    IfcCsgSolid;
    IfcCurve;
    IfcCurveStyle { CurveWidth };
    IfcDate since IFC4;
    IfcDateAndTime until IFC2X3 { DateComponent, TimeComponent };
    IfcDateTime since IFC4;
    IfcDerivedUnit { Elements };
    IfcDerivedUnitElement { Exponent, Unit };
    IfcDescriptiveMeasure;
    IfcDirection { DirectionRatios };
    IfcDoor { OperationType since IFC4 };
    IfcDoorLiningProperties;
    IfcDoorPanelProperties;
    IfcDoorType since IFC4;
    IfcElement {
        ContainedInStructure,
        FillsVoids,
        HasOpenings,
        HasProjections,
        HasSurfaceFeatures since IFC4X3,
    };
    IfcElementQuantity { Quantities };
    IfcElementType { ElementType };
    IfcExtendedMaterialProperties until IFC2X3 { ExtendedProperties };
    IfcExtendedProperties since IFC4 { Properties };
    IfcExternalReferenceRelationship since IFC4 { RelatingReference };
    IfcFeatureElementAddition { ProjectsElements };
    IfcFeatureElementSubtraction { VoidsElements };
    IfcGeometricRepresentationContext {
        HasCoordinateOperation since IFC4,
        Precision,
        TrueNorth,
        WorldCoordinateSystem,
    };
    IfcGeometricRepresentationSubContext { TargetView };
    IfcGeometricSet { Elements };
    IfcIndexedPolyCurve since IFC4 { Points, Segments };
    IfcInteger;
    IfcLabel;
    IfcLengthMeasure;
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
    IfcMaterialConstituent since IFC4 { Fraction };
    IfcMaterialConstituentSet since IFC4 { MaterialConstituents };
    IfcMaterialLayer { LayerThickness };
    IfcMaterialLayerSet { LayerSetName, MaterialLayers };
    IfcMaterialLayerSetUsage { ForLayerSet };
    IfcMaterialList { Materials };
    IfcMaterialProfile since IFC4 { Profile };
    IfcMaterialProfileSet since IFC4 { MaterialProfiles };
    IfcMaterialProfileSetUsage since IFC4 { ForProfileSet };
    IfcMaterialProperties { Material };
    IfcMeasureWithUnit { UnitComponent, ValueComponent };
    IfcMonetaryUnit { Currency };
    IfcNullStyle until IFC4;
    IfcObject { IsTypedBy since IFC4, ObjectType };
    IfcObjectDefinition {
        Decomposes,
        HasAssignments,
        IsDecomposedBy,
        IsNestedBy since IFC4,
        Nests since IFC4,
    };
    IfcOpeningElement { HasFillings };
    IfcOwnerHistory { CreationDate, LastModifiedDate };
    IfcPhysicalComplexQuantity { Discrimination, HasQuantities };
    IfcPhysicalSimpleQuantity;
    IfcPlacement { Location };
    IfcPolyline { Points };
    IfcPort { ContainedIn };
    IfcPresentationLayerAssignment { AssignedItems };
    IfcPresentationLayerWithStyle;
    IfcPresentationStyleAssignment until IFC4 { Styles };
    IfcProduct { ObjectPlacement, Representation };
    IfcProductRepresentation { Representations };
    IfcProfileDef;
    IfcProfileProperties { ProfileDefinition };
    IfcProject { RepresentationContexts };
    IfcProjectedCRS since IFC4 { MapUnit };
    IfcProjectLibrary since IFC4;
    IfcProperty { Name };
    IfcPropertyBoundedValue { LowerBoundValue, SetPointValue since IFC4, UpperBoundValue };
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
    IfcQuantityArea;
    IfcQuantityLength;
    IfcQuantityTime;
    IfcQuantityVolume;
    IfcQuantityWeight;
    IfcReal;
    IfcRelAdheresToElement since IFC4X3 { RelatedSurfaceFeatures, RelatingElement };
    IfcRelAggregates { RelatingObject };
    IfcRelAssignsToGroup { RelatingGroup };
    IfcRelAssociatesClassification { RelatingClassification };
    IfcRelAssociatesMaterial { RelatingMaterial };
    IfcRelationship;
    IfcRelConnects;
    IfcRelConnectsPortToElement { RelatedElement, RelatingPort };
    IfcRelContainedInSpatialStructure { RelatedElements, RelatingStructure };
    IfcRelDeclares since IFC4 { RelatingContext };
    IfcRelDefinesByProperties { RelatedObjects, RelatingPropertyDefinition };
    IfcRelDefinesByType { RelatedObjects, RelatingType };
    IfcRelFillsElement { RelatedBuildingElement, RelatingOpeningElement };
    IfcRelNests { RelatedObjects, RelatingObject };
    IfcRelOverridesProperties until IFC2X3 { OverridingProperties, RelatingPropertyDefinition };
    IfcRelProjectsElement { RelatedFeatureElement, RelatingElement };
    IfcRelSpaceBoundary { PhysicalOrVirtualBoundary, RelatedBuildingElement };
    IfcRelVoidsElement { RelatedOpeningElement, RelatingBuildingElement };
    IfcRepresentation { Items, RepresentationIdentifier, RepresentationType };
    IfcRepresentationContext { ContextIdentifier, ContextType };
    IfcRepresentationItem { StyledByItem };
    IfcRepresentationMap { MappedRepresentation };
    IfcRoot { Description, GlobalId, Name, OwnerHistory };
    IfcShapeRepresentation;
    IfcSite;
    IfcSIUnit { Name, Prefix };
    IfcSolidModel;
    IfcSpace;
    IfcStructuralAnalysisModel;
    IfcStyledItem { Styles };
    IfcSurfaceFeature since IFC4 { AdheresToElement since IFC4X3 };
    IfcSurfaceStyle;
    IfcSweptAreaSolid { SweptArea };
    IfcSweptDiskSolid;
    IfcSystem;
    IfcText;
    IfcTime since IFC4;
    IfcTimeMeasure;
    IfcTypeObject { HasPropertySets };
    IfcTypeProduct { RepresentationMaps };
    IfcUnitAssignment { Units };
    IfcValue;
    IfcVirtualElement;
    IfcVolumeMeasure;
    IfcWindow { PartitioningType since IFC4 };
    IfcWindowLiningProperties;
    IfcWindowPanelProperties;
    IfcWindowType since IFC4;
    IfcZone;
}
