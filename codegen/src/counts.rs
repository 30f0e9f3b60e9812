//! The size of a schema.

use crate::model::{AlgorithmKind, AttributeKind, Schema};

/// How many declarations of each kind a schema has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// `ENTITY` declarations.
    pub entities: usize,
    /// `TYPE` declarations.
    pub types: usize,
    /// `FUNCTION` declarations.
    pub functions: usize,
    /// `WHERE` rules of entities.
    pub entity_rules: usize,
    /// `WHERE` rules of types.
    pub type_rules: usize,
    /// `RULE` declarations.
    pub global_rules: usize,
    /// `UNIQUE` rules.
    pub unique_rules: usize,
    /// `DERIVE` attributes.
    pub derived_attributes: usize,
    /// `INVERSE` attributes.
    pub inverse_attributes: usize,
}

impl Counts {
    pub(crate) fn of(schema: &Schema) -> Self {
        let algorithms = || schema.algorithms.iter().map(|algorithm| &algorithm.kind);
        let attributes = || schema.attributes.iter().map(|attribute| &attribute.kind);
        Self {
            entities: schema.entities.len(),
            types: schema.types.len(),
            functions: algorithms()
                .filter(|kind| matches!(kind, AlgorithmKind::Function(_)))
                .count(),
            entity_rules: schema.entities.iter().map(|entity| entity.where_rules.len()).sum(),
            type_rules: schema.types.iter().map(|ty| ty.where_rules.len()).sum(),
            global_rules: algorithms()
                .filter(|kind| matches!(kind, AlgorithmKind::Rule(_)))
                .count(),
            unique_rules: schema.entities.iter().map(|entity| entity.unique_rules.len()).sum(),
            derived_attributes: attributes()
                .filter(|kind| matches!(kind, AttributeKind::Derived(_)))
                .count(),
            inverse_attributes: attributes()
                .filter(|kind| matches!(kind, AttributeKind::Inverse(_)))
                .count(),
        }
    }
}

impl std::fmt::Display for Counts {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{} entities, {} types, {} functions, {} entity WHERE, {} type WHERE, {} global rules, \
             {} UNIQUE, {} DERIVE, {} INVERSE",
            self.entities,
            self.types,
            self.functions,
            self.entity_rules,
            self.type_rules,
            self.global_rules,
            self.unique_rules,
            self.derived_attributes,
            self.inverse_attributes,
        )
    }
}
