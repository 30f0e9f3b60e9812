//! The words of a key that are no attribute, such as `type`, `storey` and `x`.

use rustc_hash::FxHashSet;

use super::path::Found;
use crate::{
    Instance,
    ifc::{
        graph::{Placement, PlainValue},
        names::*,
    },
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Keyword {
    Id,
    Class,
    PredefinedType,
    Type,
    Occurrences,
    Container,
    Parent,
    Space,
    Storey,
    Building,
    Site,
    Material,
    Materials,
    Item,
    Profiles,
    Styles,
    Classification,
    Group,
    System,
    Zone,
    Count,
    /// Each of these three is of an axis, from 0 for X.
    Coordinate(usize),
    MapCoordinate(usize),
    Rotation(usize),
}

pub const KEYWORDS: [(&str, Keyword); 34] = [
    ("id", Keyword::Id),
    ("class", Keyword::Class),
    ("predefined_type", Keyword::PredefinedType),
    ("type", Keyword::Type),
    ("occurrences", Keyword::Occurrences),
    ("types", Keyword::Occurrences),
    ("container", Keyword::Container),
    ("parent", Keyword::Parent),
    ("space", Keyword::Space),
    ("storey", Keyword::Storey),
    ("building", Keyword::Building),
    ("site", Keyword::Site),
    ("material", Keyword::Material),
    ("mat", Keyword::Material),
    ("materials", Keyword::Materials),
    ("mats", Keyword::Materials),
    ("item", Keyword::Item),
    ("i", Keyword::Item),
    ("profiles", Keyword::Profiles),
    ("styles", Keyword::Styles),
    ("classification", Keyword::Classification),
    ("group", Keyword::Group),
    ("system", Keyword::System),
    ("zone", Keyword::Zone),
    ("count", Keyword::Count),
    ("x", Keyword::Coordinate(0)),
    ("y", Keyword::Coordinate(1)),
    ("z", Keyword::Coordinate(2)),
    ("easting", Keyword::MapCoordinate(0)),
    ("northing", Keyword::MapCoordinate(1)),
    ("elevation", Keyword::MapCoordinate(2)),
    ("rotation_x", Keyword::Rotation(0)),
    ("rotation_y", Keyword::Rotation(1)),
    ("rotation_z", Keyword::Rotation(2)),
];

impl Keyword {
    pub fn named(word: &str) -> Option<Self> {
        KEYWORDS.iter().find(|(name, _)| *name == word).map(|(_, keyword)| *keyword)
    }

    pub fn of<'m>(self, object: Instance<'m>) -> Found<'m> {
        let text = |text: Option<&str>| Found::Plain(PlainValue::text(text));
        let above = |entity: &TypeKey| {
            Found::one(object.and_parents().skip(1).find(|upper| upper.is(entity)))
        };
        let placed = |read: &dyn Fn(Placement) -> Found<'m>| {
            object.world_placement().map_or(Found::NOTHING, read)
        };
        match self {
            Self::Id => Found::Plain(PlainValue::Integer(object.number() as i64)),
            Self::Class => text(Some(object.entity_name())),
            Self::PredefinedType => text(predefined_type(object)),
            Self::Type => Found::one(type_of(object)),
            Self::Occurrences => {
                Found::all([any::Types, any::ObjectTypeOf].into_iter().flat_map(|inverse| {
                    object.related(inverse, IfcRelDefinesByType::RelatedObjects)
                }))
            }
            Self::Container => Found::one(object.container()),
            Self::Parent => Found::one(object.parent()),
            Self::Space => above(IfcSpace),
            Self::Storey => Found::one(object.storey()),
            Self::Building => above(IfcBuilding),
            Self::Site => above(IfcSite),
            Self::Material => {
                Found::one(object.material_definitions().next().map(Instance::without_usage))
            }
            Self::Materials => Found::all(materials(object)),
            Self::Item if object.is(IfcMaterial) => Found::Instance(object),
            Self::Item => {
                Found::all(object.material_members().filter_map(|used| used.part.or(used.material)))
            }
            Self::Profiles => Found::all(profiles(object)),
            Self::Styles => Found::all(styles(object)),
            Self::Classification => {
                Found::all(object.classifications().into_iter().map(|entry| entry.instance))
            }
            Self::Group => Found::all(object.groups()),
            Self::System => Found::all(object.systems()),
            Self::Zone => Found::all(object.groups().into_iter().filter(|group| group.is(IfcZone))),
            Self::Count => Found::Plain(PlainValue::Integer(1)),
            Self::Coordinate(axis) => {
                placed(&|placement| Found::Length(placement.origin()[axis], None))
            }
            Self::MapCoordinate(axis) => placed(&|placement| {
                object
                    .scope
                    .map_position(placement.origin())
                    .map_or(Found::NOTHING, |(position, unit)| Found::Length(position[axis], unit))
            }),
            Self::Rotation(axis) => {
                placed(&|placement| Found::Plain(PlainValue::Real(rotation(placement)[axis])))
            }
        }
    }
}

/// A type object is its own, so that `type=…` finds it together with its occurrences.
pub fn type_of(object: Instance<'_>) -> Option<Instance<'_>> {
    if object.is(IfcTypeObject) { Some(object) } else { object.type_object() }
}

/// An entity without a `PredefinedType`, as are many in IFC2X3, has its `ObjectType` for one.
pub fn predefined_type(object: Instance<'_>) -> Option<&str> {
    let named = object.predefined_type_name().or(object.item(any::PredefinedType));
    named.or(object.text(any::ObjectType)).or(object.text(any::ElementType))
}

fn materials(object: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    object.used_materials().into_iter().filter_map(|used| used.material)
}

/// Those of its material, or else those that its body sweeps.
fn profiles(object: Instance<'_>) -> Vec<Instance<'_>> {
    let parts = object.used_materials().into_iter().filter_map(|used| used.part);
    let of_material: Vec<_> =
        parts.filter_map(|part| part.one(IfcMaterialProfile::Profile)).collect();
    if !of_material.is_empty() {
        return of_material;
    }
    body_items(object)
        .into_iter()
        .filter_map(|item| item.one(IfcSweptAreaSolid::SweptArea))
        .collect()
}

/// The surface styles of its materials and of its body.
fn styles(object: Instance<'_>) -> Vec<Instance<'_>> {
    let of_materials = materials(object)
        .flat_map(|material| {
            material
                .related(IfcMaterial::HasRepresentation, IfcProductRepresentation::Representations)
        })
        .flat_map(|representation| representation.many(IfcRepresentation::Items));
    let of_body = body_items(object)
        .into_iter()
        .flat_map(|item| item.many(IfcRepresentationItem::StyledByItem));
    let mut seen = FxHashSet::default();
    (of_materials.chain(of_body))
        .flat_map(|styled| styled.many(IfcStyledItem::Styles))
        .flat_map(|style| style.many(IfcPresentationStyleAssignment::Styles).chain([style]))
        .filter(|style| style.is(IfcSurfaceStyle) && seen.insert(*style))
        .collect()
}

/// The items of its body, with those that are mapped and those that others are cut from.
fn body_items(object: Instance<'_>) -> Vec<Instance<'_>> {
    let of_type = object
        .related(IfcTypeProduct::RepresentationMaps, IfcRepresentationMap::MappedRepresentation);
    let mut items: Vec<_> = object
        .related(IfcProduct::Representation, IfcProductRepresentation::Representations)
        .chain(of_type)
        .filter(|shape| shape.text(IfcRepresentation::RepresentationIdentifier) == Some("Body"))
        .flat_map(|shape| shape.many(IfcRepresentation::Items))
        .collect();
    let (mut seen, mut next): (FxHashSet<_>, _) = (items.iter().copied().collect(), 0);
    while let Some(&item) = items.get(next) {
        let mapped = item
            .related(IfcMappedItem::MappingSource, IfcRepresentationMap::MappedRepresentation)
            .flat_map(|shape| shape.many(IfcRepresentation::Items));
        let within = mapped.chain(item.one(IfcBooleanResult::FirstOperand));
        items.extend(within.filter(|inner| seen.insert(*inner)));
        next += 1;
    }
    items
}

/// In degrees: the turns about X, then Y and then Z that give a placement its axes.
fn rotation(placement: Placement) -> [f64; 3] {
    let matrix = placement.matrix();
    let level = matrix[0][0].hypot(matrix[1][0]);
    // With X upright, the first and the last turn are about the same line, and one of them will do.
    let (about_x, about_z) = if level < 1e-9 {
        ((-matrix[1][2]).atan2(matrix[1][1]), 0.0)
    } else {
        (matrix[2][1].atan2(matrix[2][2]), matrix[1][0].atan2(matrix[0][0]))
    };
    [about_x, (-matrix[2][0]).atan2(level), about_z].map(|angle| angle.to_degrees() + 0.0)
}
