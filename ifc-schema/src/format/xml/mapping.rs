//! Where ifcXML puts each attribute: the rules of buildingSMART's configuration, and its exceptions.

use crate::{
    Error,
    data::schema::{
        Attribute, AttributeKind, Declaration, RoleId, Schema, Source, Type, TypeId, Underlying,
    },
};

/// Lists of strings that have an element for each string.
const WRAPPED: [(&str, &str); 3] = [
    ("IfcClassification", "ReferenceTokens"),
    ("IfcPostalAddress", "AddressLines"),
    ("IfcTextStyleFontModel", "FontFamily"),
];

/// Explicit attributes that are left out, as an inverse attribute stands in for them.
const HIDDEN: [(&str, &str); 21] = [
    ("IfcClassificationReference", "ReferencedSource"),
    ("IfcCoordinateOperation", "SourceCRS"),
    ("IfcGeometricRepresentationSubContext", "ParentContext"),
    ("IfcIndexedColourMap", "MappedTo"),
    ("IfcIndexedTextureMap", "MappedTo"),
    ("IfcMaterialDefinitionRepresentation", "RepresentedMaterial"),
    ("IfcMaterialProperties", "Material"),
    ("IfcProfileProperties", "ProfileDefinition"),
    ("IfcRelAggregates", "RelatingObject"),
    ("IfcRelContainedInSpatialStructure", "RelatingStructure"),
    ("IfcRelDeclares", "RelatingContext"),
    ("IfcRelDefinesByObject", "RelatingObject"),
    ("IfcRelDefinesByProperties", "RelatedObjects"),
    ("IfcRelDefinesByType", "RelatedObjects"),
    ("IfcRelFillsElement", "RelatingOpeningElement"),
    ("IfcRelNests", "RelatingObject"),
    ("IfcRelProjectsElement", "RelatingElement"),
    ("IfcRelReferencedInSpatialStructure", "RelatingStructure"),
    ("IfcRelVoidsElement", "RelatingBuildingElement"),
    ("IfcShapeAspect", "PartOfProductDefinitionShape"),
    ("IfcStyledItem", "Item"),
];

/// The inverse attributes that are written.
const INVERSES: [(&str, &str, Form); 23] = [
    ("IfcClassification", "HasReferences", Form::Holder),
    ("IfcClassificationReference", "HasReferences", Form::Holder),
    ("IfcContext", "Declares", Form::Holder),
    ("IfcContext", "IsDefinedBy", Form::Holder),
    ("IfcElement", "HasOpenings", Form::Tag),
    ("IfcElement", "HasProjections", Form::Tag),
    ("IfcGeometricRepresentationContext", "HasCoordinateOperation", Form::Tag),
    ("IfcGeometricRepresentationContext", "HasSubContexts", Form::Holder),
    ("IfcMaterial", "HasRepresentation", Form::Tag),
    ("IfcMaterialDefinition", "HasProperties", Form::Holder),
    ("IfcObject", "IsDeclaredBy", Form::Tag),
    ("IfcObject", "IsDefinedBy", Form::Holder),
    ("IfcObject", "IsTypedBy", Form::Tag),
    ("IfcObjectDefinition", "IsDecomposedBy", Form::Holder),
    ("IfcObjectDefinition", "IsNestedBy", Form::Holder),
    ("IfcOpeningElement", "HasFillings", Form::Tag),
    ("IfcProductDefinitionShape", "HasShapeAspects", Form::Holder),
    ("IfcProfileDef", "HasProperties", Form::Holder),
    ("IfcRepresentationItem", "StyledByItem", Form::Tag),
    ("IfcSpatialElement", "ContainsElements", Form::Holder),
    ("IfcSpatialElement", "ReferencesElements", Form::Holder),
    ("IfcTessellatedFaceSet", "HasColours", Form::Tag),
    ("IfcTessellatedFaceSet", "HasTextures", Form::Holder),
];

/// What the innermost values of a type are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Entity,
    Select,
    Item,
    Integer,
    Real,
    Number,
    Logical,
    String,
    Binary,
}

/// A type, as far as XML tells types apart.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// How many aggregates are around the innermost values.
    pub depth: u8,
    /// The length of the rows of a list of lists, if the type fixes it.
    pub width: Option<usize>,
    pub leaf: Type,
    pub sort: Sort,
}

impl Shape {
    #[inline]
    pub fn of(schema: &Schema, mut leaf: Type) -> Self {
        let (mut depth, mut width) = (0, None);
        let sort = loop {
            break match schema.underlying(leaf) {
                Type::Aggregate(aggregate) => {
                    if depth == 1 {
                        let (least, most) = aggregate.sizes();
                        width = most.filter(|&most| most == least && most > 0);
                    }
                    (depth, leaf) = (depth + 1, aggregate.element);
                    continue;
                }
                Type::Named(id) => match schema.declaration(id) {
                    Declaration::Entity(_) => Sort::Entity,
                    Declaration::Type(ty) if matches!(ty.underlying, Underlying::Select(_)) => {
                        Sort::Select
                    }
                    Declaration::Type(_) => Sort::Item,
                },
                Type::Integer => Sort::Integer,
                Type::Real => Sort::Real,
                Type::Number => Sort::Number,
                Type::Boolean | Type::Logical => Sort::Logical,
                Type::String(_) => Sort::String,
                Type::Binary(_) => Sort::Binary,
                Type::Generic => Sort::Select,
            };
        };
        Self { depth, width, leaf, sort }
    }

    /// Whether its values are text, and not instances or values that name their type.
    pub fn is_literal(self) -> bool {
        !matches!(self.sort, Sort::Entity | Sort::Select)
    }

    pub fn with_depth(self, depth: u8) -> Self {
        Self { depth, ..self }
    }

    /// The name that an element for one innermost value has before `-wrapper`.
    pub fn leaf_name(self, schema: &Schema) -> &'static str {
        match (self.leaf, self.sort) {
            (Type::Named(id), _) => schema.declaration(id).name(),
            (_, Sort::Integer) => "long",
            (_, Sort::Real | Sort::Number) => "double",
            (_, Sort::Logical) => "logical",
            (_, Sort::Binary) => "hexBinary",
            _ => "string",
        }
    }
}

/// How the value of an attribute is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// `Name="value"`, with spaces between the values of a list.
    Attribute,
    /// `<Name>` is the instance, or has the text of a binary.
    Tag,
    /// `<Name>` holds an element for each instance or value.
    Holder,
    /// `<Name>` holds an element for each row of a list of lists of indices.
    Rows,
}

#[derive(Clone, Copy, Debug)]
pub enum Place {
    /// An explicit attribute, and its slot.
    Slot(usize),
    /// The same, written only where no inverse attribute can stand in for it.
    Hidden(usize),
    Inverse(RoleId),
}

/// An attribute that ifcXML has a place for.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub attribute: &'static Attribute,
    /// The entity that declares it.
    pub owner: TypeId,
    pub place: Place,
    pub shape: Shape,
    pub form: Form,
}

/// The configuration for one version.
#[derive(Clone, Copy)]
pub struct Mapping {
    pub schema: &'static Schema,
    pub namespace: &'static str,
    /// The official XSD of IFC4 is followed even where it has no room for a valid model: it allows
    /// each [`Form::Tag`] once, and no hidden attribute. Later versions get that room.
    pub is_official: bool,
}

impl Mapping {
    pub fn of(schema: &'static Schema) -> Result<Self, Error> {
        let namespace = schema.xml_namespace.ok_or_else(|| {
            Error::Unsupported(match schema.name {
                "" => "ifcXML needs a schema, and the model has none".to_owned(),
                name => format!(
                    "ifcXML is written for IFC4 and later, not for {name}; migrate a model first"
                ),
            })
        })?;
        Ok(Self { schema, namespace, is_official: schema.name == "IFC4" })
    }

    /// Those of an entity, inherited ones first. None for a type.
    pub fn fields(self, entity: TypeId) -> Vec<Field> {
        let (schema, layout) = (self.schema, self.schema.layout(entity));
        // An XSD drops a derived attribute by a restriction, which drops the inverse ones as well.
        let restricted = layout.lineage.iter().rposition(|&ancestor| self.restricts(ancestor));
        let is_dropped =
            |id: TypeId| restricted.is_some_and(|at| layout.lineage[..at].contains(&id));
        let fields = layout.members.iter().filter_map(|member| {
            let (attribute, owner) = (member.attribute, member.origin.0);
            let key = (schema.declaration(owner).name(), attribute.name);
            let shape = Shape::of(schema, attribute.ty);
            let (place, form) = match (attribute.source, member.slot) {
                (Source::Inverse(role), _) if !is_dropped(owner) => (
                    Place::Inverse(role),
                    INVERSES.iter().find(|&&(entity, name, _)| (entity, name) == key)?.2,
                ),
                (_, Some(slot)) if HIDDEN.contains(&key) => (Place::Hidden(slot), form(shape)),
                (_, Some(slot)) if WRAPPED.contains(&key) => (Place::Slot(slot), Form::Holder),
                (_, Some(slot)) => (Place::Slot(slot), form(shape)),
                _ => return None,
            };
            Some(Field { attribute, owner, place, shape, form })
        });
        fields.collect()
    }

    /// Whether the entity derives an attribute that its supertype stores.
    pub fn restricts(self, entity: TypeId) -> bool {
        let own =
            self.schema.declaration(entity).as_entity().map_or(&[][..], |entity| entity.attributes);
        let slots = self.schema.slots(entity);
        let has_slot =
            |attribute: &Attribute| slots.iter().any(|slot| std::ptr::eq(*slot, attribute));
        own.iter()
            .any(|attribute| attribute.kind() == AttributeKind::Derived && has_slot(attribute))
    }
}

fn form(shape: Shape) -> Form {
    match (shape.depth, shape.sort) {
        (0, Sort::Entity | Sort::Binary) => Form::Tag,
        (_, Sort::Entity | Sort::Select) => Form::Holder,
        // Spaces cannot tell where a row of any length ends.
        (2.., Sort::Integer) if shape.width.is_none() => Form::Rows,
        (2.., _) if shape.width.is_none() => Form::Holder,
        _ => Form::Attribute,
    }
}
