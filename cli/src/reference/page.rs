//! What the tables say about a subject. It is also the JSON, which `docs/cli.md` explains.

use ifc_express::{
    AnyVersion, Version,
    properties::{PropertyKind, SetTemplate, Template},
    psets,
    schema::{self, AttributeKind, Declaration, Schema, Type, TypeId, Underlying},
    translations,
};
use serde::Serialize;

use super::{
    hierarchy::{innermost, subtypes, supertypes},
    lookup::Subject,
};

type Name = &'static str;

#[derive(Default, Serialize)]
pub struct Page {
    pub name: String,
    pub kind: Name,
    pub schema: Name,
    /// All versions that have the name.
    pub versions: Vec<Name>,
    pub translation: Option<Name>,
    #[serde(rename = "abstract")]
    pub is_abstract: bool,
    pub deprecated: Option<Deprecated>,
    /// The nearest first.
    pub supertypes: Vec<Name>,
    pub subtypes: Vec<Name>,
    pub underlying: Option<String>,
    pub items: Vec<Item>,
    pub members: Vec<Name>,
    pub attributes: Vec<Attribute>,
    pub inverses: Vec<Attribute>,
    pub derived: Vec<Attribute>,
    pub rules: Vec<Rule>,
    pub property_sets: Vec<Applicability>,
    pub applies_to: Vec<Applicability>,
    pub properties: Vec<Property>,
    pub repairs: Vec<Repair>,
    pub referrers: Vec<Referrer>,
    pub changes: Vec<Change>,
    pub page: Option<String>,
}

#[derive(Serialize)]
pub struct Deprecated {
    pub replacement: Option<Name>,
}

#[derive(Serialize)]
pub struct Item {
    pub name: Name,
    pub deprecated: Option<Deprecated>,
}

#[derive(Serialize)]
pub struct Attribute {
    pub name: Name,
    /// Among the values in a file, from 1.
    pub position: Option<usize>,
    #[serde(rename = "type")]
    pub ty: String,
    pub optional: bool,
    pub derived: bool,
    pub declared_by: Name,
    /// The attribute that an inverse one reads from its other end.
    pub inverts: Option<Name>,
    pub deprecated: Option<Deprecated>,
}

#[derive(Serialize)]
pub struct Rule {
    pub name: Name,
    pub declared_by: Name,
    pub sentence: String,
    pub errata: Vec<Name>,
}

/// A set or an entity. Unless they are empty, it holds with these predefined types only.
#[derive(Serialize)]
pub struct Applicability {
    pub name: Name,
    pub translation: Option<Name>,
    pub predefined_types: Vec<Name>,
}

#[derive(Serialize)]
pub struct Property {
    pub name: Name,
    pub translation: Option<Name>,
    pub form: Name,
    #[serde(rename = "type")]
    pub ty: String,
    pub items: &'static [Name],
    pub properties: Vec<Property>,
}

/// Where the definition of a set departs from its defective official template.
#[derive(Serialize)]
pub struct Repair {
    pub name: Name,
    pub reason: Name,
}

#[derive(Serialize)]
pub struct Referrer {
    /// An entity, a dot and its attribute, or a type.
    pub name: String,
    /// The subject, or the supertype or select of it that is named there.
    pub through: Name,
}

#[derive(Serialize)]
pub struct Change {
    pub from: Name,
    pub to: Name,
    pub text: Name,
    pub breaking: bool,
}

/// Makes the pages of one version in one language.
pub struct Pages {
    schema: &'static Schema,
    translations: Vec<translations::Translation>,
}

impl Pages {
    pub fn new(schema: &'static Schema, language: Option<&str>) -> Self {
        let wanted =
            |language: &str| translations::all().filter(|it| it.language == language).collect();
        Self { schema, translations: language.map(wanted).unwrap_or_default() }
    }

    fn name(&self, id: TypeId) -> Name {
        self.schema.declaration(id).name()
    }

    fn translation(&self, name: &str) -> Option<Name> {
        self.translations.iter().find(|it| it.name == name).map(|it| it.text)
    }

    fn deprecated(&self, id: TypeId, member: Option<&str>) -> Option<Deprecated> {
        let found = self
            .schema
            .deprecations()
            .iter()
            .find(|it| (it.declaration, it.member) == (id, member));
        found.map(|it| Deprecated { replacement: it.replacement })
    }

    /// `has` tells whether a version has the subject.
    fn blank(&self, name: Name, kind: Name, has: impl Fn(&'static Schema) -> bool) -> Page {
        Page {
            name: name.to_owned(),
            kind,
            schema: self.schema.name(),
            versions: AnyVersion::SCHEMAS.iter().filter(|it| has(it)).map(|it| it.name()).collect(),
            translation: self.translation(name),
            page: self.schema.page(name),
            ..Page::default()
        }
    }

    pub fn page(&self, subject: Subject) -> Page {
        match subject {
            Subject::Declaration(id) => self.declaration(id),
            Subject::Set(set) => self.set(set),
            Subject::Rule(id, label) => {
                let owner = self.name(id);
                let has = |it: &'static Schema| {
                    it.find(owner).is_some_and(|id| rules(it, id).any(|it| it.name == label))
                };
                let rules = rules(self.schema, id).filter(|it| it.name == label).collect();
                Page {
                    name: format!("{owner}.{label}"),
                    rules,
                    translation: None,
                    ..self.blank(owner, "rule", has)
                }
            }
            Subject::Global(global, label) => {
                let wanted =
                    global.rules.iter().filter(|it| label.is_none_or(|label| label == it.label));
                Page {
                    name: label
                        .map_or(global.name.to_owned(), |it| format!("{}.{it}", global.name)),
                    rules: wanted.map(|it| where_rule(global.name, it)).collect(),
                    ..self.blank(global.name, "rule", |it| {
                        it.global_rules().any(|it| it.name == global.name)
                    })
                }
            }
        }
    }

    fn declaration(&self, id: TypeId) -> Page {
        let (schema, name) = (self.schema, self.name(id));
        let mut page = Page {
            deprecated: self.deprecated(id, None),
            referrers: self.referrers(id),
            changes: changes(schema, name),
            ..self.blank(name, "entity", |it| it.find(name).is_some())
        };
        let mut owners: Vec<TypeId> = [id].into_iter().chain(supertypes(schema, id)).collect();
        match schema.declaration(id) {
            Declaration::Entity(entity) => {
                page.is_abstract = entity.is_abstract;
                page.supertypes = owners[1..].iter().map(|&it| self.name(it)).collect();
                page.subtypes = subtypes(schema, id).map(|it| self.name(it)).collect();
                page.property_sets = self.property_sets(id);
                self.add_attributes(id, &mut page);
            }
            Declaration::Type(defined) => match defined.underlying {
                Underlying::Enumeration(items) => {
                    let item =
                        |&name: &Name| Item { name, deprecated: self.deprecated(id, Some(name)) };
                    (page.kind, page.items) = ("enumeration", items.iter().map(item).collect());
                }
                Underlying::Select(members) => {
                    (page.kind, page.members) =
                        ("select", members.iter().map(|&it| self.name(it)).collect());
                }
                Underlying::Type(ty) => {
                    (page.kind, page.underlying) = ("type", Some(schema.describe(ty)));
                    owners.extend(
                        schema
                            .declarations()
                            .map(|it| it.0)
                            .filter(|&it| it != id && schema.is_a(id, it)),
                    );
                }
            },
        }
        page.rules = owners.into_iter().flat_map(|it| rules(schema, it)).collect();
        page
    }

    fn add_attributes(&self, id: TypeId, page: &mut Page) {
        for (owner, attribute) in self.schema.attributes(id) {
            let slot = self.schema.slots(id).iter().position(|it| std::ptr::eq(*it, attribute));
            let list = match (slot, attribute.kind()) {
                (Some(_), _) => &mut page.attributes,
                (_, AttributeKind::Inverse) => &mut page.inverses,
                _ => &mut page.derived,
            };
            list.push(Attribute {
                name: attribute.name,
                position: slot.map(|it| it + 1),
                ty: self.schema.describe(attribute.ty),
                optional: attribute.is_optional,
                derived: attribute.kind() == AttributeKind::Derived,
                declared_by: self.name(owner),
                inverts: attribute.inverts(self.schema).map(|it| it.1),
                deprecated: self.deprecated(owner, Some(attribute.name)),
            });
        }
    }

    fn property_sets(&self, id: TypeId) -> Vec<Applicability> {
        let applicability = |set: &SetTemplate| {
            let applies = |kind: Option<&str>| set.applies(self.schema, id, kind);
            let is_general = applies(None);
            let kinds = set.applies_to.iter().filter_map(|it| it.1);
            let mut predefined_types: Vec<Name> =
                kinds.filter(|it| !is_general && applies(Some(it))).collect();
            predefined_types.sort_unstable();
            predefined_types.dedup();
            let (name, translation) = (set.name, self.translation(set.name));
            (is_general || !predefined_types.is_empty()).then_some(Applicability {
                name,
                translation,
                predefined_types,
            })
        };
        psets::templates(self.schema).iter().filter_map(applicability).collect()
    }

    fn referrers(&self, id: TypeId) -> Vec<Referrer> {
        let (schema, mut all) = (self.schema, Vec::new());
        let is_select = |it: TypeId| {
            matches!(
                schema.declaration(it).as_type().map(|it| it.underlying),
                Some(Underlying::Select(_))
            )
        };
        let lineage: Vec<TypeId> = [id].into_iter().chain(supertypes(schema, id)).collect();
        let mut add = |name: String, ty: Type, is_attribute: bool| {
            let Type::Named(through) = innermost(ty) else { return };
            let rank = lineage.iter().position(|&it| it == through);
            let in_select = || {
                (is_attribute && is_select(through) && schema.is_a(id, through))
                    .then_some(usize::MAX)
            };
            all.extend(
                rank.or_else(in_select)
                    .map(|it| (it, Referrer { name, through: self.name(through) })),
            );
        };
        for (_, declaration) in schema.declarations() {
            let owner = declaration.name();
            match declaration {
                Declaration::Entity(entity) => {
                    for attribute in
                        entity.attributes.iter().filter(|it| it.kind() == AttributeKind::Explicit)
                    {
                        add(format!("{owner}.{}", attribute.name), attribute.ty, true);
                    }
                }
                Declaration::Type(defined) => match defined.underlying {
                    Underlying::Type(ty) => add(owner.to_owned(), ty, false),
                    Underlying::Select(members) => {
                        members.iter().for_each(|&it| add(owner.to_owned(), Type::Named(it), false))
                    }
                    Underlying::Enumeration(_) => {}
                },
            }
        }
        all.sort_by_key(|it| (it.0, it.1.through));
        all.into_iter().map(|it| it.1).collect()
    }

    fn set(&self, set: &'static SetTemplate) -> Page {
        let entity = |group: &[(Name, Option<Name>)]| Applicability {
            name: group[0].0,
            translation: self.translation(group[0].0),
            predefined_types: group
                .iter()
                .map(|it| it.1)
                .collect::<Option<_>>()
                .unwrap_or_default(),
        };
        Page {
            applies_to: set.applies_to.chunk_by(|a, b| a.0 == b.0).map(entity).collect(),
            properties: self.properties(set.name, set.properties),
            repairs: set.repairs.iter().map(|&(name, reason)| Repair { name, reason }).collect(),
            ..self.blank(set.name, "property set", |it| {
                psets::templates(it).iter().any(|it| it.name == set.name)
            })
        }
    }

    fn properties(&self, path: &str, templates: &'static [Template]) -> Vec<Property> {
        let property = |template: &'static Template| {
            let (path, mut ty) = (format!("{path}.{}", template.name), template.measure.to_owned());
            let (mut items, mut properties) = (&[][..], Vec::new());
            match template.kind {
                _ if template.is_untyped => ty = "IfcValue".to_owned(),
                PropertyKind::Enumerated(all) => items = all,
                PropertyKind::Complex(parts) => properties = self.properties(&path, parts),
                PropertyKind::Table(defined) => ty += &format!(" to {defined}"),
                _ => {}
            }
            Property {
                name: template.name,
                translation: self.translation(&path),
                form: form(template.kind),
                ty,
                items,
                properties,
            }
        };
        templates.iter().map(property).collect()
    }
}

fn form(kind: PropertyKind) -> Name {
    match kind {
        PropertyKind::Enumerated(_) => "enumerated",
        PropertyKind::Bounded => "bounded",
        PropertyKind::List => "list",
        PropertyKind::Table(_) => "table",
        PropertyKind::Reference => "reference",
        PropertyKind::Complex(_) => "complex",
        PropertyKind::Quantity => "quantity",
        _ => "single",
    }
}

fn where_rule(declared_by: Name, rule: &schema::Rule) -> Rule {
    let errata = rule.errata.iter().map(|it| it.reason).collect();
    Rule { name: rule.label, declared_by, sentence: rule.sentence.to_owned(), errata }
}

/// Those that `id` itself declares.
fn rules(schema: &'static Schema, id: TypeId) -> impl Iterator<Item = Rule> {
    let declared_by = schema.declaration(id).name();
    let unique = schema.unique_rules(id).iter().map(move |it| {
        let sentence =
            format!("no two instances may have the same {}", it.attributes.join(" and "));
        Rule { name: it.label, declared_by, sentence, errata: Vec::new() }
    });
    schema.rules(id).iter().map(move |it| where_rule(declared_by, it)).chain(unique)
}

/// From this version back to the first.
fn changes(schema: &'static Schema, name: &str) -> Vec<Change> {
    let previous = |it: &&Schema| {
        AnyVersion::SCHEMAS.iter().copied().find(|other| Some(other.name()) == it.previous())
    };
    let of = |schema: &'static Schema| {
        let (from, to) = (schema.previous()?, schema.name());
        Some(schema.changes(schema.find(name)?).map(move |it| Change {
            from,
            to,
            text: it.text,
            breaking: it.is_breaking,
        }))
    };
    std::iter::successors(Some(schema), previous).filter_map(of).flatten().collect()
}
