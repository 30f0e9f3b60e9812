//! Names in code that serves several schemas. Each is looked up once for each kind of instance.

use std::{
    fmt,
    sync::{
        OnceLock,
        atomic::{AtomicU16, Ordering::Relaxed},
    },
};

use crate::{
    Instance, Value,
    data::{
        schema::{AttributeKind, Schema, Source, TypeId, layout::Layout},
        store::{Kind, Kinds, Scope},
        targets::{Related, Targets},
        typed::Datum,
        value::Elements,
    },
};

/// An entity or a defined type, in whichever schema has it.
pub struct TypeKey {
    /// Its name, and then those that stand for it in other schemas.
    names: &'static [&'static str],
    answers: Answers,
}

/// An attribute, in whichever entity and schema has it.
pub struct AttributeKey {
    /// If there is one, the instances of other entities do not have the attribute.
    entity: Option<&'static TypeKey>,
    /// The first of these that an entity has counts.
    names: &'static [&'static str],
    answers: Answers,
}

impl TypeKey {
    pub const fn new(names: &'static [&'static str]) -> Self {
        Self { names, answers: Answers::new() }
    }

    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    /// Its declaration, if the schema has one.
    pub fn find(&self, schema: &Schema) -> Option<TypeId> {
        schema.find(self.name())
    }

    /// Whether an instance or a typed value of `kind` is one of it.
    #[inline]
    pub(crate) fn covers(&self, kinds: &Kinds, kind: Kind) -> bool {
        let look_up = || {
            let mut ids = self.names.iter().filter_map(|name| kinds.schema.find(name));
            ids.any(|id| kinds.layout(kind).types.contains(id)).into()
        };
        self.answers.get(kinds.schema, kind, &look_up) != 0
    }
}

/// Where the instances of one kind have an attribute.
#[derive(Clone, Copy)]
enum Place {
    Absent,
    /// It is explicit, and stands in this slot.
    Slot(usize),
    /// It is derived or inverse, and has this position among the members of the layout.
    Member(usize),
}

impl Place {
    fn encode(self) -> u16 {
        match self {
            Self::Absent => 0,
            Self::Slot(slot) => (slot as u16) << 2 | 1,
            Self::Member(position) => (position as u16) << 2 | 2,
        }
    }

    #[inline]
    fn decode(answer: u16) -> Self {
        match (answer & 3, usize::from(answer >> 2)) {
            (1, slot) => Self::Slot(slot),
            (2, position) => Self::Member(position),
            _ => Self::Absent,
        }
    }
}

impl AttributeKey {
    pub const fn new(entity: Option<&'static TypeKey>, names: &'static [&'static str]) -> Self {
        Self { entity, names, answers: Answers::new() }
    }

    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    #[inline]
    fn place(&self, instance: Instance<'_>) -> Place {
        let look_up = || {
            let applies = self.entity.is_none_or(|entity| instance.is(entity));
            if applies { self.place_in(instance.layout()) } else { Place::Absent }.encode()
        };
        Place::decode(self.answers.get(instance.schema(), instance.kind, &look_up))
    }

    fn place_in(&self, layout: &Layout) -> Place {
        let Some(position) = self.names.iter().find_map(|name| layout.position(name)) else {
            return Place::Absent;
        };
        let member = &layout.members[position];
        match (member.attribute.kind(), member.slot) {
            (AttributeKind::Explicit, Some(slot)) => Place::Slot(slot),
            _ => Place::Member(position),
        }
    }
}

/// Two keys are equal if they are the same key.
impl PartialEq for TypeKey {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl PartialEq for AttributeKey {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl fmt::Display for TypeKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for AttributeKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// What a key has looked up: a list with a table for each schema that it has met.
struct Answers(OnceLock<Box<Table>>);

struct Table {
    schema: &'static Schema,
    /// By declared kind: one more than the answer, or 0 if it has not been asked for.
    answers: Box<[AtomicU16]>,
    next: Answers,
}

impl Answers {
    const fn new() -> Self {
        Self(OnceLock::new())
    }

    #[inline]
    fn get(&self, schema: &'static Schema, kind: Kind, look_up: &dyn Fn() -> u16) -> u16 {
        let known = self.table(schema).answers.get(usize::from(kind.0));
        match known.map(|entry| entry.load(Relaxed)) {
            Some(answer @ 1..) => answer - 1,
            _ => Self::learn(known, look_up),
        }
    }

    /// The kinds of complex and unknown instances belong to one model, so they have no `entry`.
    #[cold]
    fn learn(entry: Option<&AtomicU16>, look_up: &dyn Fn() -> u16) -> u16 {
        let answer = look_up();
        if let Some(entry) = entry {
            entry.store(answer + 1, Relaxed);
        }
        answer
    }

    #[inline]
    fn table(&self, schema: &'static Schema) -> &Table {
        let mut list = self;
        loop {
            let table = list.0.get_or_init(|| Table::new(schema));
            if table.schema == schema {
                return table;
            }
            list = &table.next;
        }
    }
}

impl Table {
    #[cold]
    fn new(schema: &'static Schema) -> Box<Self> {
        let answers = schema.declarations().map(|_| AtomicU16::new(0)).collect();
        Box::new(Self { schema, answers, next: Answers::new() })
    }
}

impl<'m> Scope<'m> {
    /// The instances of an entity and of its subtypes, in file order.
    #[inline]
    pub(crate) fn all(&'m self, entity: &TypeKey) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        self.instances_where(&|kind| entity.covers(&self.store().kinds, kind))
    }
}

impl Value<'_> {
    /// Whether it is an instance or a typed value of this entity, type or select.
    #[inline]
    pub(crate) fn is(self, key: &TypeKey) -> bool {
        match self {
            Self::Instance(instance) => instance.is(key),
            Self::Typed(typed) => key.covers(&typed.scope.store().kinds, typed.kind),
            _ => false,
        }
    }
}

/// Reading by key. An attribute that the instance lacks reads as one that is unset.
impl<'m> Instance<'m> {
    #[inline]
    pub(crate) fn is(self, entity: &TypeKey) -> bool {
        entity.covers(&self.scope.store().kinds, self.kind)
    }

    /// Whether its entity has the attribute, set or not.
    #[inline]
    pub(crate) fn has(self, attribute: &AttributeKey) -> bool {
        !matches!(attribute.place(self), Place::Absent)
    }

    /// The value, if it is one of `T`.
    #[inline]
    pub(crate) fn read<T: Datum<'m>>(self, attribute: &AttributeKey) -> Option<T> {
        match attribute.place(self) {
            Place::Absent => None,
            Place::Slot(slot) => T::from_cell(self.scope, self.cell(slot)),
            Place::Member(position) => T::from_value(self.member(&self.layout().members[position])),
        }
    }

    /// The referrers of an inverse attribute, also where a version allows just one.
    #[inline]
    pub(crate) fn referrers_in(self, inverse: &AttributeKey) -> Elements<'m> {
        if let Place::Member(position) = inverse.place(self)
            && let Source::Inverse(role) = self.layout().members[position].attribute.source
        {
            return self.inverse_elements(role);
        }
        Elements::stored(self.scope, &[])
    }

    #[inline]
    pub(crate) fn value(self, attribute: &AttributeKey) -> Value<'m> {
        self.read(attribute).unwrap_or(Value::Unset)
    }

    #[inline]
    pub(crate) fn text(self, attribute: &AttributeKey) -> Option<&'m str> {
        self.value(attribute).as_str()
    }

    #[inline]
    pub(crate) fn item(self, attribute: &AttributeKey) -> Option<&'m str> {
        self.value(attribute).as_item()
    }

    #[inline]
    pub(crate) fn real(self, attribute: &AttributeKey) -> Option<f64> {
        self.value(attribute).as_f64()
    }

    #[inline]
    pub(crate) fn integer(self, attribute: &AttributeKey) -> Option<i64> {
        self.value(attribute).as_i64()
    }

    /// The instance that an attribute refers to.
    #[inline]
    pub(crate) fn one(self, attribute: &AttributeKey) -> Option<Instance<'m>> {
        self.value(attribute).as_instance()
    }

    /// The instances that an attribute refers to, be it one or an aggregate of them.
    #[inline]
    pub(crate) fn many(self, attribute: &AttributeKey) -> Targets<'m> {
        Targets::of(self.value(attribute))
    }

    /// Follows an inverse attribute to its relationships, and those to their other end.
    #[inline]
    pub(crate) fn related(self, inverse: &AttributeKey, end: &'static AttributeKey) -> Related<'m> {
        self.many(inverse).follow(end)
    }
}
