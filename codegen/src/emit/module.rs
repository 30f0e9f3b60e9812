//! The `mod.rs` files, which gather and export the rest.

use super::{
    Emitter,
    source::{NOTICE, cfg, fill},
};
use crate::{File, model::Named};

impl Emitter<'_> {
    pub(super) fn module_files(&self) -> [File; 3] {
        let (schema, names) = (self.schema, &self.names);
        let entities = schema
            .entity_ids()
            .map(|id| (Named::Entity(id), format!("{{{}, {}}}", names.entity(id), names.view(id))));
        let types = schema.type_ids().map(|id| (Named::Type(id), names.ty(id).to_string()));
        [self.root_file(), self.folder_file("entities", entities), self.folder_file("types", types)]
    }

    fn folder_file(&self, folder: &str, exports: impl Iterator<Item = (Named, String)>) -> File {
        let mut exports: Vec<(String, String)> =
            exports.map(|(named, names)| (self.names.module(named).to_string(), names)).collect();
        exports.sort();
        let modules: String =
            exports.iter().map(|(module, _)| format!("pub(super) mod {module};\n")).collect();
        let uses: String = exports
            .iter()
            .map(|(module, names)| format!("pub use self::{module}::{names};\n"))
            .collect();
        let text = format!("{NOTICE}\n//! The schema's {folder}.\n\n{modules}\n{uses}");
        File { path: format!("{folder}/mod.rs"), text: format!("{}\n", text.trim_end()) }
    }

    fn root_file(&self) -> File {
        let (schema, name, marker) = (self.schema, &self.schema.name, &self.names.marker);
        let (entities, types) = (schema.entities.len(), schema.types.len());
        let summary = format!(
            "The schema `{name}`, with its {entities} entities and {types} types. [`{marker}`] stands for it."
        );
        let paragraph = |text: &String| -> String {
            fill(text.split_whitespace(), 95).iter().map(|line| format!("//! {line}\n")).collect()
        };
        let docs: Vec<String> =
            [&summary].into_iter().chain(&self.options.credit).map(paragraph).collect();
        let folders =
            [("entities", entities), ("types", types)].into_iter().filter(|&(_, count)| count > 0);
        let exports: String =
            folders.map(|(folder, _)| format!("pub use self::{folder}::*;\n")).collect();
        let (docs, feature) = (docs.join("//!\n"), cfg(self.options.rules_feature.as_deref()));
        let text = format!(
            "{NOTICE}
{docs}
#![allow(
    deprecated,
    clippy::enum_variant_names,
    clippy::module_inception,
    clippy::new_without_default,
    clippy::nonminimal_bool,
    clippy::overly_complex_bool_expr,
    clippy::too_many_arguments,
    clippy::upper_case_acronyms,
    clippy::wrong_self_convention,
    reason = \"the names, attributes and conditions are the schema's\"
)]

mod entities;
mod functions;
mod id;
mod new;
mod role;
pub mod rules;
mod set;
mod tables;
mod types;

{exports}
/// Stands for the schema `{name}`, as in `Model<{marker}>`.
#[derive(Clone, Copy, Debug)]
pub enum {marker} {{}}

ifc_express_schema::express::version!({marker}, tables::SCHEMA);

{feature}impl ifc_express_schema::HasRules for {marker} {{}}
"
        );
        File { path: "mod.rs".to_owned(), text }
    }
}
