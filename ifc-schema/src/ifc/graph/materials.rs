//! What an object is made of.

use crate::{Instance, ifc::names::*};

/// A material of an object, with the layer, profile or constituent in which it is used.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct UsedMaterial<'m> {
    /// The `IfcMaterial`. A layer of air has none.
    pub material: Option<Instance<'m>>,
    /// The name of the material.
    pub name: Option<&'m str>,
    /// The category of the material, such as `concrete`. IFC2X3 has none.
    pub category: Option<&'m str>,
    /// The layer, profile or constituent. `None` if the material is given for the whole object.
    pub part: Option<Instance<'m>>,
    /// The name of that part, such as `Glazing`. IFC2X3 has none.
    pub part_name: Option<&'m str>,
    /// The thickness of a layer, in the model's unit of length.
    pub thickness: Option<f64>,
    /// The share of a constituent, from 0 to 1.
    pub fraction: Option<f64>,
}

impl<'m> UsedMaterial<'m> {
    /// `member` is a material, or a part that has one.
    #[inline]
    fn of(member: Instance<'m>) -> Self {
        let part = Some(member).filter(|member| !member.is(IfcMaterial));
        let material = part.map_or(Some(member), |part| part.one(any::Material));
        Self {
            material,
            name: material.and_then(|material| material.text(IfcMaterial::Name)),
            category: material.and_then(|material| material.text(IfcMaterial::Category)),
            part,
            part_name: part.and_then(Instance::label),
            thickness: member.real(IfcMaterialLayer::LayerThickness),
            fraction: member.real(IfcMaterialConstituent::Fraction),
        }
    }
}

impl<'m> Instance<'m> {
    /// The materials of an object, or else those of its type object, in the order of their layers,
    /// profiles or constituents.
    #[inline]
    pub fn used_materials(self) -> Vec<UsedMaterial<'m>> {
        self.material_definitions().flat_map(Instance::material_members).collect()
    }

    /// The material, list, set or usage that is associated with an object, or else with its type
    /// object. A valid model has at most one.
    #[inline]
    pub(crate) fn material_definitions(self) -> impl Iterator<Item = Instance<'m>> {
        let has_some = |owner: &Instance<'m>| owner.own_material_definitions().next().is_some();
        self.and_type_object()
            .find(has_some)
            .into_iter()
            .flat_map(Instance::own_material_definitions)
    }

    #[inline]
    pub(crate) fn own_material_definitions(self) -> impl Iterator<Item = Instance<'m>> {
        self.related(any::HasAssociations, IfcRelAssociatesMaterial::RelatingMaterial)
    }

    /// The set behind the usage of a layer set or a profile set. Any other definition is itself.
    #[inline]
    pub(crate) fn without_usage(self) -> Instance<'m> {
        let set = self.one(IfcMaterialLayerSetUsage::ForLayerSet);
        set.or_else(|| self.one(IfcMaterialProfileSetUsage::ForProfileSet)).unwrap_or(self)
    }

    /// What a material definition of any kind holds.
    #[inline]
    pub(crate) fn material_members(self) -> impl Iterator<Item = UsedMaterial<'m>> {
        let definition = self.without_usage();
        let lists = [
            IfcMaterialLayerSet::MaterialLayers,
            IfcMaterialProfileSet::MaterialProfiles,
            IfcMaterialConstituentSet::MaterialConstituents,
            IfcMaterialList::Materials,
        ];
        let is_single = definition.is(IfcMaterial) || definition.has(any::Material);
        let members = lists.into_iter().flat_map(move |list| definition.many(list));
        members.chain(is_single.then_some(definition)).map(UsedMaterial::of)
    }
}
