//! The functions of `WHERE`, `UNIQUE` and global rules, and their tables.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{
    Emitter,
    algorithm::FOLLOWS_SCHEMA,
    docs::{doc, series},
    names::{Namespace, subject},
    source::{cfg, format, mentions},
};
use crate::{
    File, english,
    model::{AlgorithmId, EntityId, Expression, Kind, Named, TypeId, UniqueRule, WhereRule},
};

impl Emitter<'_> {
    pub(super) fn sentence(&self, rule: &WhereRule) -> String {
        english::sentence(self.schema, &self.options.meanings, &rule.condition)
    }

    fn rule_doc(&self, owner: Named, rule: &WhereRule) -> TokenStream {
        let errata = rule.corrections.iter().map(|correction| {
            format!("Erratum `{}`: {}.", correction.erratum, self.markdown(&correction.reason))
        });
        doc([format!("`{}`: {}.", rule.label, self.markdown(&self.sentence(rule)))]
            .into_iter()
            .chain([self.summaries.of_member(self.schema.name_of(owner), &rule.label).to_owned()])
            .chain(errata))
    }

    /// The parameter and the body of a function on `SELF`. `value` gives its result.
    fn on_this(
        &self,
        owner: Named,
        value: impl FnOnce(&mut super::body::Body<'_>) -> TokenStream,
    ) -> (TokenStream, TokenStream) {
        let mut body = self.body();
        let name = match owner {
            Named::Entity(id) => body.name_this(&subject(&self.schema[id].name), &owner.into()),
            Named::Type(_) => body.name_this("value", &owner.into()),
        };
        let mut this = body.this.take();
        if let Named::Type(_) = owner {
            this = this.map(|value| body.stored_array(value, &owner.into()));
        }
        body.this = this;
        let value = value(&mut body);
        let scope = body.uses_scope.then(|| match owner {
            Named::Entity(_) => quote!(let scope = &Scope::of(#name);),
            Named::Type(_) => {
                quote!(let scope = &Scope::for_value(&tables::SCHEMA, #name.to_value());)
            }
        });
        let begin = body.has_calls.then(|| quote!(begin();));
        let statements = quote!(#begin #scope #value);
        let name =
            if mentions(&statements, &name.to_string()) { name } else { format_ident!("_{name}") };
        let ty = self.view_type(&self.repr(&owner.into()), &quote!('_));
        (quote!(#name: #ty), statements)
    }

    fn predicate(&self, owner: Named, name: &Ident, condition: &Expression) -> TokenStream {
        let (parameter, statements) = self.on_this(owner, |body| body.verdict(condition));
        quote!(fn #name(#parameter) -> Logical { #statements })
    }

    /// The functions of the rules, and the entry of each in the tables.
    fn where_rules(
        &self,
        owner: Named,
        rules: &[WhereRule],
        taken: &mut Namespace,
    ) -> (TokenStream, Vec<TokenStream>) {
        let (mut functions, mut entries) = (TokenStream::new(), Vec::new());
        for rule in rules {
            if rule.is_skipped() {
                entries.push(skipped(rule));
                continue;
            }
            let (name, label, sentence) =
                (taken.local(&rule.label), &rule.label, self.sentence(rule));
            let (doc, function) =
                (self.rule_doc(owner, rule), self.predicate(owner, &name, &rule.condition));
            functions.extend(quote!(#doc pub #function));
            let mut errata = Vec::new();
            for correction in &rule.corrections {
                let (corrected, erratum, reason) = (
                    taken.local(&format!("{label}_corrected")),
                    &correction.erratum,
                    &correction.reason,
                );
                functions.extend(self.predicate(owner, &corrected, &correction.condition));
                errata.push(quote!(table::Erratum::new(#erratum, #reason, |value| value.convert().map(#corrected).into())));
            }
            let errata = (!errata.is_empty()).then(|| quote!(.with_errata(&[#(#errata),*])));
            let path = unhidden(&name);
            entries.push(match owner {
                Named::Entity(id) => {
                    let view = self.names.view(id);
                    let reads = english::reads(self.schema, &rule.condition).join(" ");
                    quote!(table::Rule::of_entity(#label, #sentence, #reads, on_view!(#view, #name)) #errata)
                }
                Named::Type(_) => quote!(table::Rule::of_type(#label, #sentence, |value| value.convert().map(#path).into()) #errata),
            });
        }
        (functions, entries)
    }

    pub(super) fn type_rules(&self, id: TypeId) -> Option<(String, TokenStream)> {
        let (functions, entries) = self.where_rules(
            Named::Type(id),
            &self.schema[id].where_rules,
            &mut Namespace::default(),
        );
        let items = quote!(#functions pub(super) const TABLE: &[table::Rule] = &[#(#entries),*];);
        (!entries.is_empty()).then(|| (self.names.ty(id).to_string(), items))
    }

    fn has_rules(&self, id: EntityId) -> bool {
        !self.schema[id].where_rules.is_empty() || !self.schema[id].unique_rules.is_empty()
    }

    pub(super) fn entity_rules(&self, id: EntityId) -> Option<(String, TokenStream)> {
        let (entity, mut taken) = (&self.schema[id], Namespace::default());
        let (functions, entries) =
            self.where_rules(Named::Entity(id), &entity.where_rules, &mut taken);
        let unique = entity
            .unique_rules
            .iter()
            .map(|rule| self.unique_rule(id, rule, &taken.local(&rule.label)));
        let (keys, unique): (TokenStream, Vec<TokenStream>) = unique.unzip();
        let (type_id, name) = (self.type_id(Named::Entity(id)), &entity.name);
        let items = quote! {
            #functions
            #keys
            pub(crate) const TABLE: table::RuleSet =
                table::RuleSet::of_entity(#type_id, #name, &[#(#entries),*], &[#(#unique),*]);
        };
        self.has_rules(id).then(|| (self.names.entity(id).to_string(), items))
    }

    fn unique_rule(
        &self,
        id: EntityId,
        rule: &UniqueRule,
        name: &Ident,
    ) -> (TokenStream, TokenStream) {
        let attribute = |part: &Expression| match &part.kind {
            Kind::Attribute(_, candidates) => self.schema[candidates[0]].name.clone(),
            _ => unreachable!("a key is made of attributes"),
        };
        let (label, attributes): (_, Vec<String>) =
            (&rule.label, rule.key.iter().map(attribute).collect());
        let (parameter, key) = self.on_this(Named::Entity(id), |body| {
            let values: Vec<TokenStream> =
                rule.key.iter().map(|part| body.expression(part).to_value()).collect();
            quote!([#(#values),*])
        });
        let quoted: Vec<String> = attributes.iter().map(|name| format!("`{name}`")).collect();
        let doc = doc([format!(
            "`{label}`: gives {}, which no two instances may share.",
            series(&quoted)
        )]);
        let path = unhidden(name);
        let count = proc_macro2::Literal::usize_unsuffixed(attributes.len());
        let function = quote!(#doc pub fn #name(#parameter) -> [Value<'_>; #count] { #key });
        (
            function,
            quote!(table::UniqueRule::new(#label, &[#(#attributes),*], |instance, key| key.extend(#path(View::wrap(instance))))),
        )
    }

    fn global_rule(&self, id: AlgorithmId) -> TokenStream {
        let (algorithm, marker, mut taken) =
            (&self.schema[id], &self.names.marker, Namespace::default());
        let (mut functions, mut entries) = (TokenStream::new(), Vec::new());
        let allow: TokenStream = FOLLOWS_SCHEMA.parse().expect("it is an attribute");
        for rule in algorithm.where_rules() {
            if rule.is_skipped() {
                entries.push(skipped(rule));
                continue;
            }
            let (name, inner) =
                (taken.local(&rule.label), taken.local(&format!("{}_in", rule.label)));
            let mut body = self.body();
            let statements = body.statements(id, false);
            let condition = body.verdict(&rule.condition);
            let sentence = self
                .options
                .meanings
                .get(&algorithm.name)
                .cloned()
                .unwrap_or_else(|| self.sentence(rule));
            let (label, doc) = (
                &rule.label,
                doc([
                    &format!("`{}`: {}.", rule.label, self.markdown(&sentence)),
                    self.summaries.of(&algorithm.name),
                ]),
            );
            functions.extend(quote! {
                #doc
                pub fn #name(model: &Model<#marker>) -> Logical {
                    begin();
                    #inner(&Scope::of_model(model))
                }

                #[#allow]
                fn #inner<'m>(scope: &'m Scope<'m>) -> Logical { #statements #condition }
            });
            entries.push(quote!(table::Rule::of_model(#label, #sentence, #inner)));
        }
        let (name, extents) = (
            &algorithm.name,
            algorithm.extents.iter().map(|&entity| self.type_id(Named::Entity(entity))),
        );
        quote! {
            #functions
            pub(crate) const TABLE: table::RuleSet = table::RuleSet::global(#name, &[#(#extents),*], &[#(#entries),*]);
        }
    }

    pub(super) fn rules_file(&self) -> File {
        let (schema, mut source) = (self.schema, self.source());
        source.head("//! The rules, as functions: a module for each entity, type and global rule that has any.\n");
        let feature = cfg(self.options.rules_feature.as_deref());
        let export = |folder: &str, module: &Ident| {
            format!("pub use super::{folder}::{module}::rules as {module};\n")
        };
        let types = schema.type_ids().filter(|&id| !schema[id].where_rules.is_empty());
        source
            .plain(types.map(|id| export("types", &self.names.module(Named::Type(id)))).collect());

        let mut modules: Vec<Ident> = schema
            .entity_ids()
            .filter(|&id| self.has_rules(id))
            .map(|id| self.names.module(Named::Entity(id)))
            .collect();
        let exports: Vec<String> =
            modules.iter().map(|module| format!("    {module}::rules as {module},\n")).collect();
        if !exports.is_empty() {
            source
                .plain(format!("{feature}pub use super::entities::{{\n{}}};\n", exports.concat()));
        }
        for id in schema.algorithm_ids().filter(|&id| !schema[id].where_rules().is_empty()) {
            let (mut inner, module) = (self.source(), self.names.rule_module(id));
            inner.items(self.global_rule(id));
            source.module(
                &format!("/// The global rule `{}`.\n{feature}", schema[id].name),
                &module.to_string(),
                &inner,
            );
            modules.push(module);
        }
        let ty = quote!(&[ifc_express_schema::schema::RuleSet]);
        source.plain(
            feature.clone()
                + &format(quote!(pub(super) const TABLE: #ty = &[#(#modules::TABLE),*];)),
        );
        if let Some(name) = &self.options.rules_feature {
            source.plain(format(
                quote!(#[cfg(not(feature = #name))] pub(super) const TABLE: #ty = &[];),
            ));
        }
        source.finish_bare("rules.rs".to_owned())
    }
}

fn skipped(rule: &WhereRule) -> TokenStream {
    let label = &rule.label;
    quote!(table::Rule::skipped(#label))
}

/// The path of a rule's function, within a closure whose parameter may have its name.
fn unhidden(name: &Ident) -> TokenStream {
    if name == "instance" || name == "value" { quote!(self::#name) } else { quote!(#name) }
}
