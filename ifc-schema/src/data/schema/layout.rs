//! All that follows from the tables for one kind of instance or typed value.

use std::borrow::Cow;

use super::{
    Attribute, AttributeKind, Declaration, RoleId, Rule, Schema, Source, Type, TypeId, Underlying,
    UniqueRule,
};

#[derive(Debug, Default)]
pub struct Layout {
    pub name: Cow<'static, str>,
    /// `None` for a complex instance, and for a name that the schema does not declare.
    pub declaration: Option<Declaration>,
    /// The parts of a complex instance as written, each with the number of its values.
    pub parts: Vec<(String, usize)>,
    /// The entities that an instance is of, supertypes first. Empty if the schema cannot tell.
    pub lineage: Vec<TypeId>,
    /// Why the schema allows no instance of just these entities.
    pub fault: Option<String>,
    /// For an unknown name, what may have been meant.
    pub advice: std::sync::OnceLock<String>,
    /// What `TYPEOF` gives.
    pub types: TypeSet,
    /// The selects in which a value of just this type may stand.
    pub selects: TypeSet,
    /// Every attribute, as last redeclared.
    pub members: Vec<Member>,
    /// The attribute of each value in a file.
    pub slots: Vec<&'static Attribute>,
    /// The slots of the attributes by which findings name an instance.
    pub label_slot: Option<usize>,
    pub guid_slot: Option<usize>,
    /// Whether an inherited attribute has another slot here than in the entity that declares it.
    pub is_displaced: bool,
    /// The slots that inverse attributes read.
    pub links: Vec<(usize, RoleId)>,
    /// The inverse attributes whose number of referrers has a bound.
    pub bounded_inverses: Vec<BoundedInverse>,
    /// Each with the name of its entity.
    pub rules: Vec<(&'static str, &'static Rule)>,
    pub unique_rules: Vec<(TypeId, &'static UniqueRule)>,
}

#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub attribute: &'static Attribute,
    /// The entity that first declares the attribute, and its name there.
    pub origin: (TypeId, &'static str),
    pub slot: Option<usize>,
}

#[derive(Debug)]
pub struct BoundedInverse {
    pub attribute: &'static Attribute,
    pub role: RoleId,
    pub least: usize,
    pub most: usize,
}

impl Layout {
    pub fn of(schema: &'static Schema, id: TypeId) -> Self {
        let declaration = schema.declaration(id);
        let layout = match declaration {
            Declaration::Entity(entity) => {
                let supertypes =
                    entity.supertypes.iter().map(|&supertype| schema.layout(supertype));
                let is_displaced = entity.supertypes.len() > 1
                    || supertypes.clone().any(|layout| layout.is_displaced);
                let lineage = distinct(supertypes.flat_map(|layout| &layout.lineage).chain([&id]));
                Self { is_displaced, ..Self::of_entities(schema, &lineage, lineage.clone()) }
            }
            Declaration::Type(_) => {
                let renamed = |id: &TypeId| match schema.declaration(*id).as_type()?.underlying {
                    Underlying::Type(Type::Named(next)) => Some(next),
                    _ => None,
                };
                let chain: Vec<TypeId> = std::iter::successors(Some(id), renamed).collect();
                let (types, selects) = (with_selects(schema, &chain), with_selects(schema, &[id]));
                Self { types, selects, ..Self::default() }
            }
        };
        Self { name: declaration.name().into(), declaration: Some(declaration), ..layout }
    }

    pub fn unknown(name: &str) -> Self {
        Self { name: name.to_owned().into(), ..Self::default() }
    }

    /// An instance of several entities. Its values stand part by part, as written.
    pub fn complex(schema: &'static Schema, parts: Vec<(String, usize)>) -> Self {
        let entity = |(name, count): &(String, usize)| {
            let id = schema.find(name)?;
            let own = schema.declaration(id).as_entity()?.attributes.iter();
            (own.filter(|attribute| has_slot(attribute)).count() == *count).then_some(id)
        };
        let spelling = |(name, _): &(String, usize)| {
            schema.find(name).map_or(name.clone(), |id| schema.declaration(id).name().to_owned())
        };
        let name = parts.iter().map(spelling).collect::<Vec<String>>().join("+").into();
        let order: Option<Vec<TypeId>> = parts.iter().map(entity).collect();
        let layout = order.map_or_else(Self::default, |order| {
            let lineage = distinct(order.iter().flat_map(|&part| &schema.layout(part).lineage));
            let is_whole = lineage.len() == order.len() && distinct(&order).len() == order.len();
            if is_whole { Self::of_entities(schema, &order, lineage) } else { Self::default() }
        });
        Self { name, parts, is_displaced: true, ..layout }
    }

    /// `order` is that in which the entities' values stand in a file.
    fn of_entities(schema: &'static Schema, order: &[TypeId], lineage: Vec<TypeId>) -> Self {
        let own = |id: TypeId| {
            schema.declaration(id).as_entity().map_or(&[][..], |entity| entity.attributes)
        };
        let mut layout = Self { types: with_selects(schema, &lineage), ..Self::default() };
        layout.selects = layout.types.clone();
        for &id in order {
            for attribute in own(id).iter().filter(|attribute| attribute.redeclares.is_none()) {
                let slot = has_slot(attribute).then_some(layout.slots.len());
                layout.slots.extend(slot.map(|_| attribute));
                layout.members.push(Member { attribute, origin: (id, attribute.name), slot });
            }
        }
        for &id in &lineage {
            for attribute in own(id) {
                layout.redeclare(attribute);
            }
            let name = schema.declaration(id).name();
            layout.rules.extend(schema.rules(id).iter().map(|rule| (name, rule)));
            layout.unique_rules.extend(schema.unique_rules(id).iter().map(|rule| (id, rule)));
        }
        [layout.label_slot, layout.guid_slot] =
            ["Name", "GlobalId"].map(|name| layout.member(name)?.slot);
        layout.bounded_inverses = layout.members.iter().filter_map(BoundedInverse::of).collect();
        for (role, id) in
            schema.roles.iter().zip(0..).filter(|(role, _)| lineage.contains(&role.entity))
        {
            let is_named = |member: &&Member| {
                member.origin.1 == role.attribute
                    && is_subtype(schema, role.entity, member.origin.0)
            };
            let slot = layout.members.iter().find(is_named).and_then(|member| member.slot);
            layout.links.extend(slot.map(|slot| (slot, RoleId(id))));
        }
        Self { fault: super::constraint::fault(schema, &lineage), lineage, ..layout }
    }

    fn redeclare(&mut self, attribute: &'static Attribute) {
        let found =
            self.members.iter_mut().find(|member| Some(member.origin) == attribute.redeclares);
        let Some(member) = found else { return };
        // What one supertype derives stays derived, whatever another says.
        if member.attribute.kind() != AttributeKind::Derived
            || attribute.kind() == AttributeKind::Derived
        {
            member.attribute = attribute;
            if let Some(slot) = member.slot {
                self.slots[slot] = attribute;
            }
        }
    }

    /// Whether the schema says what the values of such an instance mean.
    pub fn is_described(&self) -> bool {
        !self.lineage.is_empty()
    }

    pub fn member(&self, name: &str) -> Option<&Member> {
        self.position(name).map(|position| &self.members[position])
    }

    /// The place among `members` of the attribute with this name, in any letter case.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.members.iter().rposition(|member| member.attribute.name.eq_ignore_ascii_case(name))
    }

    /// The slot here of the attribute that has `slot` in `supertype`.
    #[cold]
    pub fn slot_of(&self, supertype: &Layout, slot: usize) -> Option<usize> {
        let origin = supertype.members.iter().find(|member| member.slot == Some(slot))?.origin;
        self.members.iter().find(|member| member.origin == origin)?.slot
    }
}

impl BoundedInverse {
    fn of(member: &Member) -> Option<Self> {
        let attribute = member.attribute;
        let Source::Inverse(role) = attribute.source else { return None };
        let (least, most) = match attribute.ty {
            Type::Aggregate(aggregate) => aggregate.sizes(),
            _ => (1, Some(1)),
        };
        let varies =
            matches!(attribute.ty, Type::Aggregate(aggregate) if aggregate.has_varying_bounds());
        let is_bounded = least > 0 || most.is_some() || varies;
        is_bounded.then(|| Self { attribute, role, least, most: most.unwrap_or(usize::MAX) })
    }
}

fn has_slot(attribute: &Attribute) -> bool {
    attribute.kind() == AttributeKind::Explicit && attribute.redeclares.is_none()
}

/// Asks the tables and not the layouts, of which one is in the making.
fn is_subtype(schema: &Schema, entity: TypeId, of: TypeId) -> bool {
    let supertypes =
        schema.declaration(entity).as_entity().map_or(&[][..], |entity| entity.supertypes);
    entity == of || supertypes.iter().any(|&supertype| is_subtype(schema, supertype, of))
}

fn distinct<'a>(ids: impl IntoIterator<Item = &'a TypeId>) -> Vec<TypeId> {
    let mut seen = TypeSet::default();
    ids.into_iter().copied().filter(|&id| seen.insert(id)).collect()
}

/// `ids`, and every select that holds one of them at any depth.
fn with_selects(schema: &Schema, ids: &[TypeId]) -> TypeSet {
    let mut set = TypeSet::default();
    for &id in ids {
        set.insert(id);
    }
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (id, declaration) in schema.declarations() {
            let holds = match declaration.as_type().map(|ty| ty.underlying) {
                Some(Underlying::Select(members)) => {
                    members.iter().any(|&member| set.contains(member))
                }
                Some(Underlying::Type(ty @ Type::Named(next))) if set.contains(next) => {
                    let Type::Named(root) = schema.underlying(ty) else { continue };
                    let root = schema.declaration(root).as_type();
                    root.is_some_and(|ty| matches!(ty.underlying, Underlying::Select(_)))
                }
                _ => false,
            };
            has_grown |= holds && set.insert(id);
        }
    }
    set
}

/// A set of entities and types, one bit for each.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TypeSet(Vec<u64>);

impl TypeSet {
    #[inline]
    pub fn contains(&self, id: TypeId) -> bool {
        self.0.get(usize::from(id.0 / 64)).is_some_and(|word| word >> (id.0 % 64) & 1 == 1)
    }

    fn insert(&mut self, id: TypeId) -> bool {
        let (is_new, word) = (!self.contains(id), usize::from(id.0 / 64));
        self.0.resize(self.0.len().max(word + 1), 0);
        self.0[word] |= 1 << (id.0 % 64);
        is_new
    }

    pub fn iter(&self) -> impl Iterator<Item = TypeId> {
        (0..self.0.len() * 64).map(|index| TypeId(index as u16)).filter(|&id| self.contains(id))
    }
}
