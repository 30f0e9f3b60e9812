//! Doors and windows, in any version.

mod concepts;

use crate::{Instance, Value};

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

/// The parameters of a lining or of one panel, wherever the model keeps them.
#[derive(Clone, Debug)]
pub struct Parameters<'m>(Vec<(&'m str, Value<'m>)>);

impl<'m> Parameters<'m> {
    /// The value of a parameter, such as `LiningDepth` or `PanelOperation`, in the model's units.
    pub fn get(&self, name: &str) -> Option<Value<'m>> {
        self.iter().find(|it| it.0 == name).map(|it| it.1)
    }

    /// Those that are set, by name.
    pub fn iter(&self) -> impl Iterator<Item = (&'m str, Value<'m>)> {
        self.0.iter().copied().filter(|it| !it.1.is_indeterminate())
    }
}

impl<'m> Filling<'m> {
    /// `None` unless it is an `IfcDoor` or an `IfcWindow`.
    pub fn new(instance: Instance<'m>) -> Option<Self> {
        (instance.is_of("IfcDoor") || instance.is_of("IfcWindow")).then_some(Self(instance))
    }

    /// The door or the window.
    pub fn instance(self) -> Instance<'m> {
        self.0
    }

    fn word(self) -> &'static str {
        if self.0.is_of("IfcDoor") { "Door" } else { "Window" }
    }

    /// The opening that it fills.
    pub fn opening(self) -> Option<Instance<'m>> {
        self.0.related("FillsVoids", "RelatingOpeningElement").next()
    }

    /// The wall or other element that its opening is in.
    pub fn host(self) -> Option<Instance<'m>> {
        self.opening()?.related("VoidsElements", "RelatingBuildingElement").next()
    }

    /// The operation of a door or the partitioning of a window, such as `SINGLE_SWING_LEFT`: its
    /// type object's, unless that leaves it open.
    pub fn operation(self) -> Option<&'m str> {
        self.0.type_object().and_then(defined_operation).or_else(|| defined_operation(self.0))
    }

    /// The hand of a door with one swinging panel.
    pub fn din_hand(self) -> Option<DinHand> {
        match self.operation()? {
            "SINGLE_SWING_LEFT" | "SWING_FIXED_LEFT" => Some(DinHand::Right),
            "SINGLE_SWING_RIGHT" | "SWING_FIXED_RIGHT" => Some(DinHand::Left),
            _ => None,
        }
    }

    /// The same in US terms, which depend on the side that is inside.
    pub fn us_hand(self, inside: Inside) -> Option<UsHand> {
        Some(match (self.din_hand()?, inside) {
            (DinHand::Right, Inside::PositiveY) => UsHand::LeftHand,
            (DinHand::Right, Inside::NegativeY) => UsHand::RightHandReverse,
            (DinHand::Left, Inside::PositiveY) => UsHand::RightHand,
            (DinHand::Left, Inside::NegativeY) => UsHand::LeftHandReverse,
        })
    }

    /// From `Ifc…LiningProperties`, or else from `Pset_…LiningProperties`.
    pub fn lining(self) -> Option<Parameters<'m>> {
        self.parameters("Lining").into_iter().next()
    }

    /// From each `Ifc…PanelProperties`, or else from `Pset_…PanelProperties`.
    pub fn panels(self) -> Vec<Parameters<'m>> {
        self.parameters("Panel")
    }

    fn parameters(self, part: &str) -> Vec<Parameters<'m>> {
        let name = format!("{}{part}Properties", self.word());
        let (entity, set) = (format!("Ifc{name}"), format!("Pset_{name}"));
        // The first four attributes are those of `IfcRoot`.
        let own = |it: Instance<'m>| {
            Parameters(it.attributes().iter().map(|it| it.name).zip(it.values()).skip(4).collect())
        };
        for owner in [Some(self.0), self.0.type_object()].into_iter().flatten() {
            let found: Vec<Parameters<'m>> =
                owner.own_sets().filter(|it| it.is_of(&entity)).map(own).collect();
            if !found.is_empty() {
                return found;
            }
        }
        let chosen = |it: Instance<'m>| it.get("EnumerationValues")?.as_aggregate()?.first();
        let properties = self.0.properties().into_iter().filter(|it| it.set == set);
        let values: Vec<_> = properties
            .filter_map(|it| {
                Some((it.name, it.simple_value().or_else(|| chosen(it.instance))?.untyped()))
            })
            .collect();
        Vec::from_iter((!values.is_empty()).then_some(Parameters(values)))
    }

    /// The `IfcMaterial` of a constituent, from its own materials or else its type object's.
    pub fn material(self, constituent: Constituent) -> Option<Instance<'m>> {
        let owners = [Some(self.0), self.0.type_object()].into_iter().flatten();
        let mut all = owners
            .flat_map(|it| it.related("HasAssociations", "RelatingMaterial"))
            .flat_map(|it| it.many("MaterialConstituents"));
        let name = format!("{constituent:?}");
        let found =
            all.find(|it| it.stored_text("Name").is_some_and(|it| it.eq_ignore_ascii_case(&name)));
        match (found, constituent) {
            (None, Constituent::Framing) => self.material(Constituent::Lining),
            _ => found?.one("Material"),
        }
    }
}

fn defined_operation(object: Instance<'_>) -> Option<&str> {
    object
        .item("OperationType")
        .or(object.item("PartitioningType"))
        .filter(|&it| it != "NOTDEFINED")
}
