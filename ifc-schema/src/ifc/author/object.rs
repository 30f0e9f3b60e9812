//! Adding an object under its parent.

use super::relate::{AGGREGATION, CONTAINMENT, DECLARATION, NESTING, OneToMany};
use crate::{
    Concrete, Error, Id, Instance, Model, OwnedValue, SingleVersion,
    data::{
        schema::{Attribute, AttributeKind, Schema, Type, TypeId, Underlying},
        store::Kinds,
    },
    ifc::{graph::Placement, names::*},
};

impl<V: SingleVersion> Model<V> {
    /// Adds a product or a type object under its parent, and places a product at its parent's origin.
    ///
    /// | It is | Its parent is | So it |
    /// |---|---|---|
    /// | A site, building, storey or space | The project or a spatial element | Is a part of that |
    /// | An element | A spatial element | Is contained in that |
    /// | An element | An element | Is a part of that |
    /// | An opening or another feature | An element | Voids it, or is added to it |
    /// | An element | An opening | Fills it, and is contained where the opening's host is |
    /// | A port | An element | Belongs to it |
    /// | A type object | The project | Is declared in it |
    ///
    /// A mandatory enumeration starts as `NOTDEFINED`, and a mandatory boolean as false. The few other
    /// mandatory attributes, such as the axes of a grid, are left for [`set`](Self::set).
    ///
    /// # Errors
    ///
    /// If `parent` is not of this model, or the table has no row for the two.
    pub fn add_object<E: Concrete<Version = V>>(
        &mut self,
        parent: Id<impl Sized>,
        name: &str,
    ) -> Result<Id<E>, Error> {
        self.add_under(E::ID, parent.erase(), name).map(Id::retag)
    }
}

impl<V> Model<V> {
    /// [`add_object`](Self::add_object) for the entity with this name, in any version.
    /// In IFC2X3, `IfcDoorType` and `IfcWindowType` stand for `IfcDoorStyle` and `IfcWindowStyle`.
    ///
    /// # Errors
    ///
    /// If the name is not that of an entity with instances, or as for [`add_object`](Self::add_object).
    pub fn create_object(
        &mut self,
        entity: &str,
        parent: Id<impl Sized>,
        name: &str,
    ) -> Result<Id, Error> {
        let schema = self.store().schema();
        let styles = [(IfcDoorType, IfcDoorStyle), (IfcWindowType, IfcWindowStyle)];
        let style = styles.into_iter().find(|(newer, _)| newer.name().eq_ignore_ascii_case(entity));
        let entity = schema
            .find_entity(entity)
            .or_else(|error| style.and_then(|(_, style)| style.find(schema)).ok_or(error))?;
        self.add_under(entity, parent.erase(), name)
    }

    fn add_under(&mut self, entity: TypeId, parent: Id, name: &str) -> Result<Id, Error> {
        let schema = self.store().schema();
        let entity_name = schema.declaration(entity).name();
        if schema.declaration(entity).as_entity().is_none_or(|entity| entity.is_abstract) {
            return Err(Error::UnknownName(format!("{entity_name} has no instances of its own")));
        }
        let above = self.resolve(parent)?;
        let bond = Bond::between(&self.store().kinds, entity, above).ok_or_else(|| {
            Error::Unsupported(format!("an {entity_name} cannot be added under {above:?}"))
        })?;
        let outer = above.one(IfcProduct::ObjectPlacement).map(Instance::to_id);
        let container =
            above.container().filter(|_| above.is(IfcOpeningElement)).map(Instance::to_id);

        self.atomically(|model| {
            let object =
                model.add_root(entity_name, Some(parent), [(IfcRoot::Name, name.into())])?;
            for attribute in schema.slots(entity) {
                if let Some(value) = initial_value(schema, attribute) {
                    model.set(object, attribute.name, value)?;
                }
            }
            if model.resolve(object)?.is(IfcProduct) {
                model.add_placement(object, outer, Placement::WORLD)?;
            }
            match bond {
                Bond::Unwritten => {}
                Bond::Member(kind) => model.relate(kind, parent, &[object])?,
                Bond::Pair(entity, parent_end, own_end) => {
                    let ends = [(parent_end, parent.into()), (own_end, object.into())];
                    model.add_root(entity.name(), Some(parent), ends)?;
                }
            }
            container.map_or(Ok(()), |container| model.contain(container, &[object]))?;
            Ok(object)
        })
    }
}

/// How an object is related to its parent.
enum Bond {
    /// IFC2X3 does not declare its type objects.
    Unwritten,
    Member(&'static OneToMany),
    /// A relationship of its own, with the attributes for the parent and for the object.
    Pair(&'static TypeKey, &'static AttributeKey, &'static AttributeKey),
}

static ADHESION: OneToMany = OneToMany {
    entity: IfcRelAdheresToElement,
    one: IfcRelAdheresToElement::RelatingElement,
    many: IfcRelAdheresToElement::RelatedSurfaceFeatures,
    inverses: &[IfcElement::HasSurfaceFeatures],
    is_divisible: true,
};

impl Bond {
    fn between(kinds: &Kinds, entity: TypeId, parent: Instance<'_>) -> Option<Self> {
        let is = |key: &TypeKey| key.covers(kinds, entity.into());
        let is_in_structure = parent.has(any::ContainsElements);
        let is_host = parent.is(IfcElement) && !parent.is(IfcFeatureElement);
        if is(IfcTypeObject) {
            return match parent.has(IfcContext::Declares) {
                true => Some(Self::Member(&DECLARATION)),
                false => parent.is(IfcProject).then_some(Self::Unwritten),
            };
        }
        if is(IfcSpatialStructureElement) || is(IfcSpatialElement) {
            let fits = parent.is(IfcProject) || parent.is(IfcSpatialStructureElement);
            return fits.then_some(Self::Member(&AGGREGATION));
        }
        if is(IfcFeatureElementSubtraction) {
            return is_host.then_some(Self::Pair(
                IfcRelVoidsElement,
                IfcRelVoidsElement::RelatingBuildingElement,
                IfcRelVoidsElement::RelatedOpeningElement,
            ));
        }
        if is(IfcFeatureElementAddition) {
            return is_host.then_some(Self::Pair(
                IfcRelProjectsElement,
                IfcRelProjectsElement::RelatingElement,
                IfcRelProjectsElement::RelatedFeatureElement,
            ));
        }
        if is(IfcSurfaceFeature) && IfcRelAdheresToElement.find(kinds.schema).is_some() {
            return is_host.then_some(Self::Member(&ADHESION));
        }
        if is(IfcPort) {
            return is_host.then_some(match parent.has(IfcObjectDefinition::IsNestedBy) {
                true => Self::Member(&NESTING),
                false => Self::Pair(
                    IfcRelConnectsPortToElement,
                    IfcRelConnectsPortToElement::RelatedElement,
                    IfcRelConnectsPortToElement::RelatingPort,
                ),
            });
        }
        if is(IfcElement) && parent.is(IfcOpeningElement) {
            return Some(Self::Pair(
                IfcRelFillsElement,
                IfcRelFillsElement::RelatingOpeningElement,
                IfcRelFillsElement::RelatedBuildingElement,
            ));
        }
        if is(IfcElement) && is_host {
            return Some(Self::Member(&AGGREGATION));
        }
        (is(IfcProduct) && !is(IfcStructuralItem) && !is(IfcStructuralActivity) && is_in_structure)
            .then_some(Self::Member(&CONTAINMENT))
    }
}

/// The value that says least, for a mandatory attribute that has such a value.
fn initial_value(schema: &Schema, attribute: &Attribute) -> Option<OwnedValue> {
    if attribute.is_optional || attribute.kind() != AttributeKind::Explicit {
        return None;
    }
    match schema.underlying(attribute.ty) {
        Type::Boolean => Some(false.into()),
        Type::Named(id) => {
            let Underlying::Enumeration(items) = schema.declaration(id).as_type()?.underlying
            else {
                return None;
            };
            // The second is for a spatial element's CompositionType.
            ["NOTDEFINED", "ELEMENT"]
                .into_iter()
                .find(|item| items.contains(item))
                .map(OwnedValue::item)
        }
        _ => None,
    }
}
