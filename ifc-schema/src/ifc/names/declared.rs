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
        CoordList since IFC4,
        Description,
        ElementType,
        HasAssociations,
        HasContext since IFC4,
        HasExternalReference since IFC4,
        HasExternalReferences since IFC4,
        HasProperties,
        IsDefinedBy,
        Material,
        Name,
        ObjectType,
        OperationType,
        PartitioningType since IFC4,
        PredefinedType,
        RefDirection,
        Specification since IFC4X3,
        Unit,
        UnitType,
        UnitsInContext,
        UserDefinedOperationType since IFC4,
        UserDefinedPartitioningType since IFC4,
    };
    IfcAxis2Placement2D;
    IfcAxis2Placement3D { Axis };
    IfcBezierCurve until IFC2X3 { ControlPointsList, Degree };
    IfcBoolean;
    IfcBooleanResult;
    IfcBSplineCurveWithKnots since IFC4 { KnotMultiplicities, Knots };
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
    IfcElement { ContainedInStructure, FillsVoids };
    IfcElementQuantity { Quantities };
    IfcElementType { ElementType };
    IfcExtendedMaterialProperties until IFC2X3 { ExtendedProperties };
    IfcExtendedProperties since IFC4 { Properties };
    IfcExternalReferenceRelationship since IFC4 { RelatingReference };
    IfcFeatureElementAddition { ProjectsElements };
    IfcFeatureElementSubtraction { VoidsElements };
    IfcGeometricRepresentationContext { TrueNorth };
    IfcGeometricRepresentationSubContext;
    IfcGeometricSet { Elements };
    IfcIndexedPolyCurve since IFC4 { Points, Segments };
    IfcInteger;
    IfcLabel;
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
    IfcMaterial { Category since IFC4, ClassifiedAs until IFC2X3, Name };
    IfcMaterialClassificationRelationship { MaterialClassifications };
    IfcMaterialConstituent since IFC4 { Fraction };
    IfcMaterialConstituentSet since IFC4 { MaterialConstituents };
    IfcMaterialLayer { LayerThickness };
    IfcMaterialLayerSet { MaterialLayers };
    IfcMaterialLayerSetUsage { ForLayerSet };
    IfcMaterialList { Materials };
    IfcMaterialProfileSet since IFC4 { MaterialProfiles };
    IfcMaterialProfileSetUsage since IFC4 { ForProfileSet };
    IfcMaterialProperties { Material };
    IfcMeasureWithUnit { UnitComponent, ValueComponent };
    IfcMonetaryUnit { Currency };
    IfcNullStyle until IFC4;
    IfcObject { IsTypedBy since IFC4, ObjectType };
    IfcObjectDefinition { Decomposes, Nests since IFC4 };
    IfcOwnerHistory { CreationDate, LastModifiedDate };
    IfcPhysicalComplexQuantity { Discrimination, HasQuantities };
    IfcPhysicalSimpleQuantity;
    IfcPlacement { Location };
    IfcPolyline { Points };
    IfcPort { ContainedIn };
    IfcPresentationLayerAssignment { AssignedItems };
    IfcPresentationLayerWithStyle;
    IfcProduct { ObjectPlacement, Representation };
    IfcProductRepresentation { Representations };
    IfcProfileDef;
    IfcProfileProperties { ProfileDefinition };
    IfcProject;
    IfcProjectLibrary since IFC4;
    IfcProperty { Name };
    IfcPropertyBoundedValue { LowerBoundValue, SetPointValue since IFC4, UpperBoundValue };
    IfcPropertyEnumeratedValue { EnumerationReference, EnumerationValues };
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
    IfcReal;
    IfcRelAdheresToElement since IFC4X3 { RelatingElement };
    IfcRelAggregates { RelatingObject };
    IfcRelAssociatesClassification { RelatingClassification };
    IfcRelAssociatesMaterial { RelatingMaterial };
    IfcRelConnectsPortToElement { RelatedElement };
    IfcRelContainedInSpatialStructure { RelatingStructure };
    IfcRelDeclares since IFC4 { RelatingContext };
    IfcRelDefinesByProperties { RelatedObjects, RelatingPropertyDefinition };
    IfcRelDefinesByType { RelatingType };
    IfcRelFillsElement { RelatingOpeningElement };
    IfcRelNests { RelatingObject };
    IfcRelOverridesProperties until IFC2X3 { OverridingProperties, RelatingPropertyDefinition };
    IfcRelProjectsElement { RelatingElement };
    IfcRelSpaceBoundary { PhysicalOrVirtualBoundary, RelatedBuildingElement };
    IfcRelVoidsElement { RelatingBuildingElement };
    IfcRepresentation { Items, RepresentationIdentifier, RepresentationType };
    IfcRoot { GlobalId, Name, OwnerHistory };
    IfcShapeRepresentation;
    IfcSIUnit { Name, Prefix };
    IfcSolidModel;
    IfcSurfaceFeature since IFC4 { AdheresToElement since IFC4X3 };
    IfcSweptAreaSolid;
    IfcSweptDiskSolid;
    IfcText;
    IfcTime since IFC4;
    IfcTypeObject { HasPropertySets };
    IfcUnitAssignment { Units };
    IfcValue;
    IfcVirtualElement;
    IfcWindow { PartitioningType since IFC4 };
    IfcWindowLiningProperties;
    IfcWindowPanelProperties;
    IfcWindowType since IFC4;
}
