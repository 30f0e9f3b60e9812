//! Doors and windows, in any version.

use crate::{
    Instance, Value,
    ifc::{graph::sets::predefined, names::*},
};

/// A door or a window: what fills an opening.
#[derive(Clone, Copy, Debug)]
pub struct Filling<'m>(Instance<'m>);

/// The side of a door's placement that is inside. A panel swings towards +Y.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inside {
    /// The door opens inwards.
    PositiveY,
    /// The door opens outwards.
    NegativeY,
}

/// The hand of a door by DIN 107: the side of the hinges, seen from where it opens to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DinHand {
    /// DIN left.
    Left,
    /// DIN right.
    Right,
}

/// The hand of a door in US terms: the side of the hinges, seen from outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UsHand {
    /// Hinges on the left, opening inwards.
    LeftHand,
    /// Hinges on the right, opening inwards.
    RightHand,
    /// Hinges on the left, opening outwards.
    LeftHandReverse,
    /// Hinges on the right, opening outwards.
    RightHandReverse,
}

/// A part of a door or a window that has a material of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Constituent {
    /// What is fixed to the wall.
    Lining,
    /// The frame of the panels. Without a material of its own, it has that of the lining.
    Framing,
    /// The glass.
    Glazing,
}

impl Constituent {
    /// As the official pages name it in a material constituent set.
    #[inline]
    fn name(self) -> &'static str {
        match self {
            Self::Lining => "Lining",
            Self::Framing => "Framing",
            Self::Glazing => "Glazing",
        }
    }
}

/// The parameters of a lining or of one panel, wherever the model keeps them.
#[derive(Clone, Debug)]
pub struct Parameters<'m>(Vec<(&'m str, Value<'m>)>);

impl<'m> Parameters<'m> {
    /// The value of a parameter, such as `LiningDepth` or `PanelOperation`, in the model's units.
    #[inline]
    pub fn get(&self, name: &str) -> Option<Value<'m>> {
        self.iter().find(|&(other, _)| other == name).map(|(_, value)| value)
    }

    /// Those that are set, by name.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (&'m str, Value<'m>)> {
        self.0.iter().copied().filter(|(_, value)| !value.is_indeterminate())
    }
}

impl<'m> Filling<'m> {
    /// `None` unless it is an `IfcDoor` or an `IfcWindow`.
    #[inline]
    pub fn new(instance: Instance<'m>) -> Option<Self> {
        (instance.is(IfcDoor) || instance.is(IfcWindow)).then_some(Self(instance))
    }

    /// The door or the window.
    #[inline]
    pub fn instance(self) -> Instance<'m> {
        self.0
    }

    /// The opening that it fills.
    #[inline]
    pub fn opening(self) -> Option<Instance<'m>> {
        self.0.filled_opening()
    }

    /// The wall or other element that its opening is in.
    #[inline]
    pub fn host(self) -> Option<Instance<'m>> {
        self.opening()?.voided_element()
    }

    /// The operation of a door or the partitioning of a window, such as `SINGLE_SWING_LEFT`: its
    /// type object's, unless that leaves it open.
    #[inline]
    pub fn operation(self) -> Option<&'m str> {
        self.0.type_object().and_then(defined_operation).or_else(|| defined_operation(self.0))
    }

    /// The hand of a door with one swinging panel.
    #[inline]
    pub fn din_hand(self) -> Option<DinHand> {
        match self.operation()? {
            "SINGLE_SWING_LEFT" | "SWING_FIXED_LEFT" => Some(DinHand::Right),
            "SINGLE_SWING_RIGHT" | "SWING_FIXED_RIGHT" => Some(DinHand::Left),
            _ => None,
        }
    }

    /// The same in US terms, which depend on the side that is inside.
    #[inline]
    pub fn us_hand(self, inside: Inside) -> Option<UsHand> {
        Some(match (self.din_hand()?, inside) {
            (DinHand::Right, Inside::PositiveY) => UsHand::LeftHand,
            (DinHand::Right, Inside::NegativeY) => UsHand::RightHandReverse,
            (DinHand::Left, Inside::PositiveY) => UsHand::RightHand,
            (DinHand::Left, Inside::NegativeY) => UsHand::LeftHandReverse,
        })
    }

    /// From `Ifc…LiningProperties`, or else from `Pset_…LiningProperties`.
    #[inline]
    pub fn lining(self) -> Option<Parameters<'m>> {
        let mut linings = match self.0.is(IfcDoor) {
            true => self.parameters(IfcDoorLiningProperties, "Pset_DoorLiningProperties"),
            false => self.parameters(IfcWindowLiningProperties, "Pset_WindowLiningProperties"),
        }
        .into_iter();
        linings.next()
    }

    /// From each `Ifc…PanelProperties`, or else from `Pset_…PanelProperties`.
    #[inline]
    pub fn panels(self) -> Vec<Parameters<'m>> {
        match self.0.is(IfcDoor) {
            true => self.parameters(IfcDoorPanelProperties, "Pset_DoorPanelProperties"),
            false => self.parameters(IfcWindowPanelProperties, "Pset_WindowPanelProperties"),
        }
    }

    /// From the predefined sets of `entity`, or else from the ordinary set that has replaced them.
    #[inline]
    fn parameters(self, entity: &TypeKey, set_name: &str) -> Vec<Parameters<'m>> {
        let of_set = |set| {
            Parameters(predefined(set).map(|(attribute, value)| (attribute.name, value)).collect())
        };
        for owner in self.0.and_type_object() {
            let found: Vec<_> = owner.own_sets().filter(|set| set.is(entity)).map(of_set).collect();
            if !found.is_empty() {
                return found;
            }
        }
        let mut values = Vec::new();
        for property in self.0.properties().into_iter().filter(|property| property.set == set_name)
        {
            let chosen = property.instance.value(IfcPropertyEnumeratedValue::EnumerationValues);
            let value = property.simple_value().or_else(|| chosen.as_aggregate()?.first());
            values.extend(value.map(|value| (property.name, value.untyped())));
        }
        Vec::from_iter((!values.is_empty()).then_some(Parameters(values)))
    }

    /// The `IfcMaterial` of a constituent, from its own materials or else its type object's.
    #[inline]
    pub fn material(self, constituent: Constituent) -> Option<Instance<'m>> {
        let found = (self.0.and_type_object())
            .flat_map(Instance::own_material_definitions)
            .filter(|definition| definition.is(IfcMaterialConstituentSet))
            .flat_map(Instance::material_members)
            .find(|used| {
                used.part_name.is_some_and(|name| name.eq_ignore_ascii_case(constituent.name()))
            });
        match (found, constituent) {
            (None, Constituent::Framing) => self.material(Constituent::Lining),
            _ => found?.material,
        }
    }
}

#[inline]
pub(crate) fn defined_operation(object: Instance<'_>) -> Option<&str> {
    let operation = object.item(any::OperationType).or(object.item(any::PartitioningType));
    operation.filter(|&item| item != "NOTDEFINED")
}
