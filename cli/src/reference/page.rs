//! What the tables say about a subject. It is also the JSON, which `docs/cli.md` explains.

use ifc_express::{
    AnyVersion, Version, descriptions,
    properties::{PropertyKind, SetTemplate, Template},
    psets,
    schema::{self, AttributeKind, Declaration, Schema, Type, TypeId, Underlying},
    translations,
};
use serde::{Serialize, Serializer};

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
    pub summary: Option<Name>,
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
    pub concepts: Vec<Concept>,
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
    pub summary: Option<Name>,
    pub deprecated: Option<Deprecated>,
}

#[derive(Serialize)]
pub struct Attribute {
    pub name: Name,
    pub summary: Option<Name>,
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

#[derive(Serialize)]
pub struct Concept {
    pub name: Name,
    pub declared_by: Name,
    pub uses: Vec<Parameters>,
}

/// The names and values, in the order of the official table.
pub struct Parameters(pub Vec<(Name, Name)>);

impl Serialize for Parameters {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().copied())
    }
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
        let wanted = |language: &str| {
            translations::all().filter(|translation| translation.language == language).collect()
        };
        Self { schema, translations: language.map(wanted).unwrap_or_default() }
    }

    fn name(&self, id: TypeId) -> Name {
        self.schema.declaration(id).name()
    }

    fn translation(&self, name: &str) -> Option<Name> {
        self.translations
            .iter()
            .find(|translation| translation.name == name)
            .map(|translation| translation.text)
    }

    fn member_summary(&self, id: TypeId, member: &str) -> Option<Name> {
        descriptions::summary(self.schema, &format!("{}.{member}", self.name(id)))
    }

    fn concepts(&self, id: TypeId) -> Vec<Concept> {
        let concept = |descriptions::Concept { name, declared_by, uses, .. }| Concept {
            name,
            declared_by,
            uses: uses.into_iter().map(Parameters).collect(),
        };
        descriptions::concepts(self.schema, self.name(id)).into_iter().map(concept).collect()
    }

    fn deprecated(&self, id: TypeId, member: Option<&str>) -> Option<Deprecated> {
        let found = self
            .schema
            .deprecations()
            .iter()
            .find(|deprecation| (deprecation.declaration, deprecation.member) == (id, member));
        found.map(|deprecation| Deprecated { replacement: deprecation.replacement })
    }

    /// `has` tells whether a version has the subject.
    fn blank(&self, name: Name, kind: Name, has: impl Fn(&'static Schema) -> bool) -> Page {
        Page {
            name: name.to_owned(),
            kind,
            schema: self.schema.name(),
            versions: AnyVersion::SCHEMAS
                .iter()
                .filter(|schema| has(schema))
                .map(|schema| schema.name())
                .collect(),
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
                let has = |schema: &'static Schema| {
                    schema
                        .find(owner)
                        .is_some_and(|id| rules(schema, id).any(|rule| rule.name == label))
                };
                let rules = rules(self.schema, id).filter(|rule| rule.name == label).collect();
                Page {
                    name: format!("{owner}.{label}"),
                    rules,
                    translation: None,
                    ..self.blank(owner, "rule", has)
                }
            }
            Subject::Global(global, label) => {
                let wanted = global
                    .rules
                    .iter()
                    .filter(|rule| label.is_none_or(|label| label == rule.label));
                Page {
                    name: label
                        .map_or(global.name.to_owned(), |label| format!("{}.{label}", global.name)),
                    rules: wanted.map(|rule| where_rule(global.name, rule)).collect(),
                    ..self.blank(global.name, "rule", |schema| {
                        schema.global_rules().any(|other| other.name == global.name)
                    })
                }
            }
        }
    }

    fn declaration(&self, id: TypeId) -> Page {
        let (schema, name) = (self.schema, self.name(id));
        let mut page = Page {
            summary: descriptions::summary(schema, name),
            deprecated: self.deprecated(id, None),
            referrers: self.referrers(id),
            changes: changes(schema, name),
            ..self.blank(name, "entity", |schema| schema.find(name).is_some())
        };
        let mut owners: Vec<TypeId> = [id].into_iter().chain(supertypes(schema, id)).collect();
        match schema.declaration(id) {
            Declaration::Entity(entity) => {
                page.is_abstract = entity.is_abstract;
                page.supertypes =
                    owners[1..].iter().map(|&supertype| self.name(supertype)).collect();
                page.subtypes = subtypes(schema, id).map(|subtype| self.name(subtype)).collect();
                page.property_sets = self.property_sets(id);
                page.concepts = self.concepts(id);
                self.add_attributes(id, &mut page);
            }
            Declaration::Type(defined) => match defined.underlying {
                Underlying::Enumeration(items) => {
                    let item = |&name: &Name| Item {
                        name,
                        summary: self.member_summary(id, name),
                        deprecated: self.deprecated(id, Some(name)),
                    };
                    (page.kind, page.items) = ("enumeration", items.iter().map(item).collect());
                }
                Underlying::Select(members) => {
                    (page.kind, page.members) =
                        ("select", members.iter().map(|&member| self.name(member)).collect());
                }
                Underlying::Type(ty) => {
                    (page.kind, page.underlying) = ("type", Some(schema.describe(ty)));
                    owners.extend(
                        schema
                            .declarations()
                            .map(|(other, _)| other)
                            .filter(|&other| other != id && schema.is_a(id, other)),
                    );
                }
            },
        }
        page.rules = owners.into_iter().flat_map(|owner| rules(schema, owner)).collect();
        page
    }

    fn add_attributes(&self, id: TypeId, page: &mut Page) {
        for (owner, attribute) in self.schema.attributes(id) {
            let slot =
                self.schema.slots(id).iter().position(|other| std::ptr::eq(*other, attribute));
            let list = match (slot, attribute.kind()) {
                (Some(_), _) => &mut page.attributes,
                (_, AttributeKind::Inverse) => &mut page.inverses,
                _ => &mut page.derived,
            };
            list.push(Attribute {
                name: attribute.name,
                summary: self.member_summary(id, attribute.name),
                position: slot.map(|slot| slot + 1),
                ty: self.schema.describe(attribute.ty),
                optional: attribute.is_optional,
                derived: attribute.kind() == AttributeKind::Derived,
                declared_by: self.name(owner),
                inverts: attribute.inverts(self.schema).map(|(_, name)| name),
                deprecated: self.deprecated(owner, Some(attribute.name)),
            });
        }
    }

    fn property_sets(&self, id: TypeId) -> Vec<Applicability> {
        let applicability = |set: &SetTemplate| {
            let applies = |kind: Option<&str>| set.applies(self.schema, id, kind);
            let is_general = applies(None);
            let kinds = set.applies_to.iter().filter_map(|&(_, kind)| kind);
            let mut predefined_types: Vec<Name> =
                kinds.filter(|kind| !is_general && applies(Some(kind))).collect();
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
        let is_select = |id: TypeId| {
            matches!(
                schema.declaration(id).as_type().map(|defined| defined.underlying),
                Some(Underlying::Select(_))
            )
        };
        let lineage: Vec<TypeId> = [id].into_iter().chain(supertypes(schema, id)).collect();
        let mut add = |name: String, ty: Type, is_attribute: bool| {
            let Type::Named(through) = innermost(ty) else { return };
            let rank = lineage.iter().position(|&ancestor| ancestor == through);
            let in_select = || {
                (is_attribute && is_select(through) && schema.is_a(id, through))
                    .then_some(usize::MAX)
            };
            all.extend(
                rank.or_else(in_select)
                    .map(|rank| (rank, Referrer { name, through: self.name(through) })),
            );
        };
        for (_, declaration) in schema.declarations() {
            let owner = declaration.name();
            match declaration {
                Declaration::Entity(entity) => {
                    for attribute in entity
                        .attributes
                        .iter()
                        .filter(|attribute| attribute.kind() == AttributeKind::Explicit)
                    {
                        add(format!("{owner}.{}", attribute.name), attribute.ty, true);
                    }
                }
                Declaration::Type(defined) => match defined.underlying {
                    Underlying::Type(ty) => add(owner.to_owned(), ty, false),
                    Underlying::Select(members) => members
                        .iter()
                        .for_each(|&member| add(owner.to_owned(), Type::Named(member), false)),
                    Underlying::Enumeration(_) => {}
                },
            }
        }
        all.sort_by_key(|(rank, referrer)| (*rank, referrer.through));
        all.into_iter().map(|(_, referrer)| referrer).collect()
    }

    fn set(&self, set: &'static SetTemplate) -> Page {
        let entity = |group: &[(Name, Option<Name>)]| Applicability {
            name: group[0].0,
            translation: self.translation(group[0].0),
            predefined_types: group
                .iter()
                .map(|&(_, kind)| kind)
                .collect::<Option<_>>()
                .unwrap_or_default(),
        };
        Page {
            applies_to: set.applies_to.chunk_by(|a, b| a.0 == b.0).map(entity).collect(),
            properties: self.properties(set.name, set.properties),
            repairs: set
                .repairs
                .iter()
                .map(|repair| Repair { name: repair.name, reason: repair.reason })
                .collect(),
            ..self.blank(set.name, "property set", |schema| {
                psets::templates(schema).iter().any(|other| other.name == set.name)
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
    let errata = rule.errata.iter().map(|erratum| erratum.reason).collect();
    Rule { name: rule.label, declared_by, sentence: rule.sentence.to_owned(), errata }
}

/// Those that `id` itself declares.
fn rules(schema: &'static Schema, id: TypeId) -> impl Iterator<Item = Rule> {
    let declared_by = schema.declaration(id).name();
    let unique = schema.unique_rules(id).iter().map(move |rule| {
        let sentence =
            format!("no two instances may have the same {}", rule.attributes.join(" and "));
        Rule { name: rule.label, declared_by, sentence, errata: Vec::new() }
    });
    schema.rules(id).iter().map(move |rule| where_rule(declared_by, rule)).chain(unique)
}

/// From this version back to the first.
fn changes(schema: &'static Schema, name: &str) -> Vec<Change> {
    let previous = |schema: &&Schema| {
        AnyVersion::SCHEMAS.iter().copied().find(|other| Some(other.name()) == schema.previous())
    };
    let of = |schema: &'static Schema| {
        let (from, to) = (schema.previous()?, schema.name());
        Some(schema.changes(schema.find(name)?).map(move |change| Change {
            from,
            to,
            text: change.text,
            breaking: change.is_breaking,
        }))
    };
    std::iter::successors(Some(schema), previous).filter_map(of).flatten().collect()
}
