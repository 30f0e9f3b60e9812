//! What has changed since the version before, and what is deprecated.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use crate::{
    Change, Deprecation,
    model::{AttributeId, Named},
};

impl Emitter<'_> {
    fn changes(&self, named: Named) -> &[Change] {
        let name = self.schema.name_of(named).to_ascii_uppercase();
        let (all, key) =
            (&self.options.changes, |change: &Change| change.item.to_ascii_uppercase());
        let start = all.partition_point(|change| key(change) < name);
        &all[start..start + all[start..].partition_point(|change| key(change) == name)]
    }

    /// Paragraphs.
    pub(super) fn change_log(&self, named: Named) -> Vec<String> {
        let item = |change: &Change| {
            let mark = if change.is_breaking { " (breaking)" } else { "" };
            format!("- {}{mark}", self.markdown(&change.to_string()))
        };
        match self.changes(named) {
            [only] if only.name.is_none() && only.how == "added" => vec!["It is new.".to_owned()],
            all => all.iter().map(item).collect(),
        }
    }

    /// `member` is an attribute or an item, or empty.
    pub(super) fn deprecation(&self, named: Named, member: &str) -> Option<String> {
        let name = self.schema.name_of(named);
        let is_wanted = |deprecation: &&Deprecation| {
            deprecation.declaration.eq_ignore_ascii_case(name)
                && deprecation.member.eq_ignore_ascii_case(member)
        };
        let advice = match &*self.options.deprecations.iter().find(is_wanted)?.replacement {
            "" => "it may be imported but should not be exported".to_owned(),
            replacement => format!("use {replacement} instead"),
        };
        let dot = if member.is_empty() { "" } else { "." };
        Some(format!("{name}{dot}{member} is deprecated in {}: {advice}", self.schema.name))
    }

    pub(super) fn attribute_deprecation(&self, id: AttributeId) -> Option<String> {
        let origin = &self.schema[self.schema[id].origin];
        self.deprecation(Named::Entity(origin.entity), &origin.name)
    }

    /// A paragraph, or nothing.
    pub(super) fn note(&self, deprecation: Option<String>) -> String {
        deprecation.map(|note| format!("{}.", self.markdown(&note))).unwrap_or_default()
    }

    /// The calls that add both to the schema's table, and the constants that they name.
    pub(super) fn history_tables(&self, declarations: &[Named]) -> (TokenStream, TokenStream) {
        let (mut calls, mut constants) = (TokenStream::new(), TokenStream::new());
        if let Some(previous) = &self.options.previous {
            let line =
                |change: &Change| format!("{}{change}", if change.is_breaking { "!" } else { "" });
            let entries = declarations
                .iter()
                .filter(|&&named| !self.changes(named).is_empty())
                .map(|&named| {
                    let (id, lines) = (
                        self.type_id(named),
                        self.changes(named).iter().map(line).collect::<Vec<String>>().join("; "),
                    );
                    quote!((#id, #lines))
                });
            calls.extend(quote!(.with_changes(#previous, CHANGES)));
            constants.extend(quote! {
                #[doc = " `!` marks a change that can break a file."]
                const CHANGES: &[(table::TypeId, &str)] = &[#(#entries),*];
            });
        }
        let entries = self.options.deprecations.iter().filter_map(
            |Deprecation { declaration, member, replacement }| {
                let id = self.type_id(self.schema.find(declaration)?);
                Some(quote!(table::Deprecation::new(#id, #member, #replacement)))
            },
        );
        if !self.options.deprecations.is_empty() {
            calls.extend(quote!(.with_deprecations(DEPRECATIONS)));
            constants.extend(quote!(const DEPRECATIONS: &[table::Deprecation] = &[#(#entries),*];));
        }
        (calls, constants)
    }
}

pub fn deprecated(note: Option<String>) -> Option<TokenStream> {
    note.map(|note| quote!(#[deprecated(note = #note)]))
}
