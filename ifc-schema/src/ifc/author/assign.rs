//! Giving many objects one type, one material or one set.

use super::relate::{DEFINITION, MATERIAL, TYPING};
use crate::{
    Error, Id, Instance, Model,
    data::schema::TypeId,
    ifc::{names::*, properties::PropertyValue},
};

impl<V> Model<V> {
    /// Makes objects occurrences of a type object, in place of any that they had.
    ///
    /// # Errors
    ///
    /// If an id is not of this model, or the type object is not one for such an object.
    pub fn assign_type<E>(
        &mut self,
        objects: impl IntoIterator<Item = Id<E>>,
        type_object: Id<impl Sized>,
    ) -> Result<(), Error> {
        let given = self.resolve(type_object)?;
        let objects = self.distinct(objects, |object| match type_entity(object) {
            Some(wanted) if given.has_type(wanted) => Ok(()),
            Some(wanted) => Err(format!(
                "{object:?} needs an {} as its type, and not {given:?}",
                object.schema().declaration(wanted).name()
            )),
            None => Err(format!("{object:?} cannot have a type")),
        })?;
        let type_object = type_object.erase();
        self.atomically(|model| {
            model.unrelate(&TYPING, &[IfcObject::IsTypedBy, any::IsDefinedBy], &objects)?;
            model.relate(&TYPING, type_object, &objects)
        })
    }

    /// Gives elements or their types a material, in place of any that they had. That is an
    /// `IfcMaterial`, or a set of layers, profiles or constituents, or the usage of such a set.
    ///
    /// # Errors
    ///
    /// If an id is not of this model, if `material` is none of those, or if an object cannot have it.
    pub fn assign_material<E>(
        &mut self,
        objects: impl IntoIterator<Item = Id<E>>,
        material: Id<impl Sized>,
    ) -> Result<(), Error> {
        let given = self.resolve(material)?;
        if !given.is(IfcMaterialSelect) {
            return Err(Error::InvalidValue(format!("{given:?} is no material")));
        }
        let objects = self.distinct(objects, |object| {
            let holders = [
                IfcElement,
                IfcElementType,
                IfcDoorStyle,
                IfcWindowStyle,
                IfcStructuralMember,
                IfcPort,
            ];
            let is_void = object.is(IfcFeatureElementSubtraction) || object.is(IfcVirtualElement);
            if is_void || !holders.into_iter().any(|holder| object.is(holder)) {
                Err(format!("{object:?} cannot have a material"))
            } else if let Some(usage) = demanded_usage(object).filter(|usage| !given.is(usage)) {
                Err(format!("{object:?} needs an {usage} as its material, and not {given:?}"))
            } else {
                Ok(())
            }
        })?;
        let material = material.erase();
        self.atomically(|model| {
            model.unrelate(&MATERIAL, &[any::HasAssociations], &objects)?;
            model.relate(&MATERIAL, material, &objects)
        })
    }

    /// Gives objects one set of properties or quantities, which they share.
    ///
    /// A type object gets a set of its own. An object that has a set of this name keeps it, and gets
    /// the values there, as by [`set_property`](Self::set_property).
    ///
    /// # Errors
    ///
    /// As for [`set_property`](Self::set_property).
    pub fn assign_properties<'a, E>(
        &mut self,
        objects: impl IntoIterator<Item = Id<E>>,
        set: &str,
        properties: impl IntoIterator<Item = (&'a str, PropertyValue)>,
    ) -> Result<(), Error> {
        let mut edits: Vec<(&str, Option<PropertyValue>)> = Vec::new();
        for (name, value) in properties {
            edits.retain(|&(earlier, _)| earlier != name);
            edits.push((name, Some(value)));
        }
        let own_set = |model: &Self, object: Id| {
            let mut sets = model.instance(object)?.own_sets();
            sets.find(|own| own.label() == Some(set)).map(Instance::to_id)
        };
        let (sharing, apart): (Vec<Id>, Vec<Id>) =
            self.distinct(objects, |_| Ok(()))?.into_iter().partition(|&object| {
                self.instance(object).is_some_and(|object| object.is(IfcObject))
                    && own_set(self, object).is_none()
            });
        self.atomically(|model| {
            for &object in apart.iter().chain(sharing.first()) {
                model.write_properties(object, set, &edits)?;
            }
            match sharing.first().and_then(|&first| own_set(model, first)) {
                Some(shared) => model.relate(&DEFINITION, shared, &sharing[1..]),
                None => Ok(()),
            }
        })
    }

    /// Each of `objects` once, in file order, if `check` has nothing against it.
    fn distinct<E>(
        &self,
        objects: impl IntoIterator<Item = Id<E>>,
        check: impl Fn(Instance<'_>) -> Result<(), String>,
    ) -> Result<Vec<Id>, Error> {
        let mut objects: Vec<Id> = objects.into_iter().map(Id::erase).collect();
        objects.sort_unstable();
        objects.dedup();
        for &object in &objects {
            check(self.resolve(object)?).map_err(Error::InvalidValue)?;
        }
        Ok(objects)
    }
}

/// The entity that the type of an object must be of. IFC names it after the object's own entity or,
/// if there is none such, after a supertype.
fn type_entity(object: Instance<'_>) -> Option<TypeId> {
    let schema = object.schema();
    let named_after = |&entity: &TypeId| {
        let name = schema.declaration(entity).name();
        let stem = name.strip_prefix("Ifc")?;
        let names = [format!("{name}Type"), format!("{name}Style"), format!("IfcType{stem}")];
        let mut found = names.into_iter().filter_map(|name| schema.find(&name));
        found.find(|&found| IfcTypeObject.find(schema).is_some_and(|all| schema.is_a(found, all)))
    };
    object.layout().lineage.iter().rev().find_map(named_after)
}

/// The rules of a standard case demand the usage of a set of layers or of profiles.
fn demanded_usage(object: Instance<'_>) -> Option<&'static TypeKey> {
    let layered = [IfcWallStandardCase, IfcSlabStandardCase, IfcPlateStandardCase];
    let profiled = [IfcBeamStandardCase, IfcColumnStandardCase, IfcMemberStandardCase];
    let usages = [(layered, IfcMaterialLayerSetUsage), (profiled, IfcMaterialProfileSetUsage)];
    let found = usages.into_iter().find(|(cases, _)| cases.iter().any(|case| object.is(case)));
    found.map(|(_, usage)| usage)
}
