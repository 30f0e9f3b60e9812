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
        ElementType,
        HasAssociations,
        HasExternalReference since IFC4,
        HasExternalReferences since IFC4,
        HasProperties,
        IsDefinedBy,
        Material,
        ObjectType,
        OperationType,
        PartitioningType since IFC4,
        PredefinedType,
        RefDirection,
        RelatingObject,
        Unit,
        UnitType,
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
    IfcComplexProperty { HasProperties };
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
    IfcExtendedProperties since IFC4 { Properties };
    IfcExternalReferenceRelationship since IFC4 { RelatingReference };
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
    IfcNullStyle until IFC4;
    IfcObject { IsTypedBy since IFC4, ObjectType };
    IfcObjectDefinition { Decomposes };
    IfcOwnerHistory { CreationDate, LastModifiedDate };
    IfcPhysicalComplexQuantity { HasQuantities };
    IfcPhysicalSimpleQuantity;
    IfcPlacement { Location };
    IfcPolyline { Points };
    IfcPresentationLayerAssignment { AssignedItems };
    IfcPresentationLayerWithStyle;
    IfcProduct { ObjectPlacement, Representation };
    IfcProductRepresentation { Representations };
    IfcProfileProperties { ProfileDefinition };
    IfcProject { UnitsInContext };
    IfcProperty { Name };
    IfcPropertyBoundedValue { LowerBoundValue, SetPointValue since IFC4, UpperBoundValue };
    IfcPropertyEnumeratedValue { EnumerationValues };
    IfcPropertyListValue { ListValues };
    IfcPropertyReferenceValue { PropertyReference };
    IfcPropertySet { HasProperties };
    IfcPropertySetDefinition {
        DefinesOccurrence since IFC4,
        DefinesType,
        PropertyDefinitionOf until IFC2X3,
    };
    IfcPropertySingleValue { NominalValue };
    IfcPropertyTableValue { DefinedValues, DefiningValues };
    IfcReal;
    IfcRelAssociatesClassification { RelatingClassification };
    IfcRelAssociatesMaterial { RelatingMaterial };
    IfcRelContainedInSpatialStructure { RelatingStructure };
    IfcRelDefinesByProperties { RelatedObjects, RelatingPropertyDefinition };
    IfcRelDefinesByType { RelatingType };
    IfcRelFillsElement { RelatingOpeningElement };
    IfcRelSpaceBoundary { PhysicalOrVirtualBoundary, RelatedBuildingElement };
    IfcRelVoidsElement { RelatingBuildingElement };
    IfcRepresentation { Items, RepresentationIdentifier, RepresentationType };
    IfcRoot { GlobalId, Name };
    IfcShapeRepresentation;
    IfcSIUnit { Name, Prefix };
    IfcSolidModel;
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
