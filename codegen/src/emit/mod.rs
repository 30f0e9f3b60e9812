//! Resolved model to Rust: one module, with a file for each entity and type.

mod access;
mod aggregate;
mod algorithm;
mod analysis;
mod body;
mod bound;
mod code;
mod common;
mod construct;
mod defined_type;
mod docs;
mod expression;
mod history;
mod inline;
mod locals;
mod module;
mod names;
mod operator;
mod pairing;
mod record;
mod reference;
mod rules;
mod sharing;
mod source;
mod statement;
mod summary;
mod tables;
mod types;
mod view;

use std::{
    cell::RefCell,
    collections::{BTreeMap, BTreeSet, HashMap},
};

use self::{analysis::Analysis, names::Names, pairing::Pairing, summary::Summaries};
pub use self::{common::common, inline::inline, names::escape_keyword};
use crate::{
    File, Options,
    model::{AttributeId, EntityId, Named, Schema, Type, TypeId},
};

pub fn emit(schema: &Schema, options: &Options) -> Vec<File> {
    let names = Names::new(schema, options);
    let mut emitter = Emitter {
        schema,
        options,
        summaries: Summaries::new(schema, options, Some(&names)),
        names,
        analysis: Analysis::new(schema),
        uses: reference::uses(schema),
        selects: record::selects(schema),
        pairing: Pairing::new(schema),
        dispatchers: RefCell::default(),
        constructors: RefCell::default(),
        setters: RefCell::default(),
    };
    emitter.find_scope_users();
    let mut files: Vec<File> = schema.entity_ids().map(|id| emitter.entity_file(id)).collect();
    files.extend(schema.type_ids().map(|id| emitter.type_file(id)));
    files.extend(emitter.module_files());
    files.extend([
        emitter.rules_file(),
        emitter.tables_file(),
        emitter.id_file(),
        emitter.role_file(),
    ]);
    // Last, as they hold what the other files have asked for.
    files.extend([emitter.functions_file(), emitter.constructors_file(), emitter.setters_file()]);
    files.sort_by(|a, b| a.path.cmp(&b.path));
    files
}

pub fn marker(schema: &Schema, options: &Options) -> String {
    Names::new(schema, options).marker.to_string()
}

pub struct Emitter<'a> {
    schema: &'a Schema,
    options: &'a Options,
    names: Names,
    summaries: Summaries,
    analysis: Analysis,
    uses: HashMap<Named, reference::Uses>,
    selects: HashMap<EntityId, Vec<TypeId>>,
    /// The functions that read an attribute which several entities declare, by name.
    dispatchers: RefCell<BTreeMap<String, (Vec<AttributeId>, Type)>>,
    /// The entities that expressions construct.
    constructors: RefCell<BTreeSet<EntityId>>,
    /// The attributes that statements assign to, by the name of the function that does it.
    setters: RefCell<BTreeMap<String, AttributeId>>,
    pairing: Pairing,
}

impl Emitter<'_> {
    fn entity_file(&self, id: EntityId) -> File {
        let mut source = self.source();
        source.items(self.record(id));
        source.items(self.view(id));
        source.text(self.entity_macro(id));
        source.items(self.entity_table(id));
        source.rules(self.entity_rules(id), self.options.rules_feature.as_deref());
        source.finish(format!("entities/{}.rs", self.names.module(Named::Entity(id))))
    }
}
