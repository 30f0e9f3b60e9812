//! IFC2X3 has no entities for where a project lies on the map. By agreement, two property sets of
//! the project or the site have their attributes.

use super::{sets::members, units::NamedUnit};
use crate::{Instance, data::store::Scope, ifc::names::*};

/// The sets that stand for an `IfcMapConversion` and its `IfcProjectedCRS`.
#[derive(Clone, Copy)]
pub struct MapSets<'m> {
    pub conversion: Instance<'m>,
    pub system: Option<Instance<'m>>,
}

impl<'m> MapSets<'m> {
    pub const CONVERSION: &'static str = "ePSet_MapConversion";
    pub const SYSTEM: &'static str = "ePSet_ProjectedCRS";

    #[inline]
    pub fn of(scope: &'m Scope<'m>) -> Option<Self> {
        let named = |name: &str| {
            let is_named =
                |set: &Instance<'_>| set.label().is_some_and(|own| own.eq_ignore_ascii_case(name));
            let mut holders = scope.all(IfcProject).chain(scope.all(IfcSite));
            holders.find_map(|holder| holder.own_sets().find(is_named))
        };
        Some(Self { conversion: named(Self::CONVERSION)?, system: named(Self::SYSTEM) })
    }

    /// The property that stands for an attribute of `IfcMapConversion`.
    #[inline]
    pub fn property(self, attribute: &AttributeKey) -> Option<Instance<'m>> {
        members(self.conversion).find(|property| property.label() == Some(attribute.name()))
    }

    /// The value of that property.
    #[inline]
    pub fn number(self, attribute: &AttributeKey) -> Option<f64> {
        self.property(attribute)?.real(IfcPropertySingleValue::NominalValue)
    }

    /// The value of the property that stands for an attribute of `IfcProjectedCRS`.
    #[inline]
    pub fn text(self, attribute: &AttributeKey) -> Option<&'m str> {
        let is_named = |property: &Instance<'_>| property.label() == Some(attribute.name());
        members(self.system?).find(is_named)?.text(IfcPropertySingleValue::NominalValue)
    }

    /// The unit of the map, if the sets name one. Otherwise it is the project's.
    #[inline]
    pub fn unit(self) -> Option<NamedUnit> {
        let own = self.property(IfcMapConversion::Eastings).and_then(|east| east.one(any::Unit));
        own.map(NamedUnit::of)
            .or_else(|| NamedUnit::of_length(self.text(IfcProjectedCRS::MapUnit)?))
    }
}
