//! What instances and typed values are of.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::data::schema::{Schema, TypeId, layout::Layout};

/// A declaration of the schema or, after those, an unknown name or a combination of entities.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Kind(pub u16);

impl Kind {
    /// What is left of a removed instance.
    pub const REMOVED: Kind = Kind(u16::MAX);
}

impl From<TypeId> for Kind {
    #[inline]
    fn from(id: TypeId) -> Self {
        Self(id.0)
    }
}

pub struct Kinds {
    pub schema: &'static Schema,
    declared: &'static [OnceLock<Layout>],
    /// Threads that read a file add to these.
    others: boxcar::Vec<Layout>,
    by_key: std::sync::Mutex<FxHashMap<Vec<(String, usize)>, Kind>>,
}

/// The count in the key of an unknown name, which no part of a complex instance has.
const SIMPLE: usize = usize::MAX;

impl Kinds {
    pub fn new(schema: &'static Schema) -> Self {
        let declared = schema.layouts();
        Self { schema, declared, others: boxcar::Vec::new(), by_key: Default::default() }
    }

    #[inline]
    pub fn layout(&self, kind: Kind) -> &Layout {
        match self.declared.get(usize::from(kind.0)).and_then(OnceLock::get) {
            Some(layout) => layout,
            None => self.rare_layout(kind),
        }
    }

    #[cold]
    fn rare_layout(&self, kind: Kind) -> &Layout {
        match usize::from(kind.0).checked_sub(self.declared.len()) {
            Some(index) => &self.others[index],
            None => self.schema.layout(TypeId(kind.0)),
        }
    }

    pub fn len(&self) -> usize {
        self.declared.len() + self.others.count()
    }

    pub fn type_id(&self, kind: Kind) -> Option<TypeId> {
        (usize::from(kind.0) < self.declared.len()).then_some(TypeId(kind.0))
    }

    /// `None` when no more kinds fit.
    pub fn named(&self, name: &str) -> Option<Kind> {
        if let Some(id) = self.schema.find(name) {
            return Some(id.into());
        }
        let name = name.to_ascii_uppercase();
        self.intern(vec![(name.clone(), SIMPLE)], &|_| Layout::unknown(&name))
    }

    /// The kind with these upper-case parts and counts of values. `None` when no more kinds fit.
    pub fn complex(&self, parts: Vec<(String, usize)>) -> Option<Kind> {
        self.intern(parts, &|parts| Layout::complex(self.schema, parts))
    }

    /// The kind of an instance of all these entities: one of them, if the others are its supertypes.
    /// `None` when no more kinds fit.
    #[inline]
    pub fn combination(&self, entities: &[TypeId]) -> Option<Kind> {
        let layouts = entities.iter().map(|&entity| self.schema.layout(entity));
        // Indices follow the alphabet, as the parts of a complex instance must.
        let mut parts = Vec::new();
        layouts.for_each(|layout| parts.extend_from_slice(&layout.lineage));
        parts.sort_unstable();
        parts.dedup();
        let is_whole = |entity: &&TypeId| self.schema.layout(**entity).lineage.len() == parts.len();
        if let Some(&entity) = entities.iter().find(is_whole) {
            return Some(entity.into());
        }
        let part = |&entity: &TypeId| {
            let layout = self.schema.layout(entity);
            let own = layout
                .members
                .iter()
                .filter(|member| member.origin.0 == entity && member.slot.is_some());
            (layout.name.to_ascii_uppercase(), own.count())
        };
        self.complex(parts.iter().map(part).collect())
    }

    fn intern(
        &self,
        key: Vec<(String, usize)>,
        layout: &dyn Fn(Vec<(String, usize)>) -> Layout,
    ) -> Option<Kind> {
        let mut by_key = crate::base::threads::lock(&self.by_key);
        if let Some(&kind) = by_key.get(&key) {
            return Some(kind);
        }
        let kind = Kind(u16::try_from(self.declared.len() + by_key.len()).ok()?);
        if kind == Kind::REMOVED {
            return None;
        }
        self.others.push(layout(key.clone()));
        by_key.insert(key, kind);
        Some(kind)
    }
}

impl Clone for Kinds {
    /// Makes the same kinds in the same order, so that each keeps its number.
    #[inline]
    fn clone(&self) -> Self {
        let copy = Self::new(self.schema);
        let by_key = crate::base::threads::lock(&self.by_key);
        let mut keys = vec![&[][..]; by_key.len()];
        for (key, kind) in by_key.iter() {
            keys[usize::from(kind.0) - self.declared.len()] = key;
        }
        for key in keys {
            match key {
                [(name, SIMPLE)] => copy.named(name),
                parts => copy.complex(parts.to_vec()),
            };
        }
        copy
    }
}
