//! What a name stands for.

use ifc_express::{
    AnyVersion, Version,
    properties::SetTemplate,
    psets,
    schema::{RuleSet, Schema, TypeId},
    spelling_distance, translations,
};

use super::search::{Hit, search};

/// How many names a message lists.
const LISTED: usize = 6;

#[derive(Clone, Copy)]
pub enum Subject {
    Declaration(TypeId),
    /// The entity or type, and the label.
    Rule(TypeId, &'static str),
    /// With the label, if only one of its rules is meant.
    Global(&'static RuleSet, Option<&'static str>),
    Set(&'static SetTemplate),
}

pub struct Found {
    pub schema: &'static Schema,
    pub subject: Subject,
    /// What else the name may stand for.
    pub others: Vec<&'static str>,
    /// If the name is only words of summaries: all that has them, the subject first.
    pub hits: Vec<Hit>,
}

impl Found {
    fn new(schema: &'static Schema, subject: Subject) -> Self {
        Self { schema, subject, others: Vec::new(), hits: Vec::new() }
    }
}

/// Looks in `wanted`, or else in the newest version that has the name.
pub fn find(name: &str, wanted: Option<&'static Schema>) -> Result<Found, String> {
    let (name, all) = (name.trim(), || AnyVersion::SCHEMAS.iter().rev().copied());
    let schemas: Vec<&Schema> =
        all().filter(|schema| wanted.is_none_or(|wanted| wanted == *schema)).collect();
    let newest =
        |name: &str| schemas.iter().find_map(|&schema| Some((schema, subject(schema, name)?)));
    if let Some((schema, subject)) = newest(name).or_else(|| newest(&format!("Ifc{name}"))) {
        return Ok(Found::new(schema, subject));
    }
    let having: Vec<&str> =
        all().filter(|schema| subject(schema, name).is_some()).map(Schema::name).collect();
    if let (Some(wanted), [_, ..]) = (wanted, &having[..]) {
        return Err(format!(
            "`{name}` is not in {}, but in {}",
            wanted.name(),
            having.join(" and ")
        ));
    }

    let lower = name.to_lowercase();
    // A name may list several, as in "Decke / Dachfläche".
    let wanted = plain(name);
    let translated = translations::all().filter(|translation| {
        [translation.text]
            .into_iter()
            .chain(translation.text.split('/'))
            .any(|text| plain(text) == wanted)
    });
    let mut meant: Vec<&str> = translated.map(|translation| translation.name).collect();
    meant.dedup();
    // Many sets share a property, so none of their pages is the one that is meant.
    let with_pages = meant.iter().filter(|name| !name.contains('.'));
    let mut pages: Vec<_> = with_pages.filter_map(|name| Some((*name, newest(name)?))).collect();
    pages.sort_by_key(|(name, _)| name.len());
    if let Some(&(_, (schema, subject))) = pages.first() {
        let others = pages[1..].iter().map(|&(name, _)| name).collect();
        return Ok(Found { others, ..Found::new(schema, subject) });
    }
    let has_property = |set: &&SetTemplate| {
        let is_meant = |property: &str| {
            meant.iter().any(|path| path.split_once('.') == Some((set.name, property)))
        };
        set.properties
            .iter()
            .any(|property| property.name.eq_ignore_ascii_case(name) || is_meant(property.name))
    };
    for schema in &schemas {
        let sets: Vec<&str> =
            psets::templates(schema).iter().filter(has_property).map(|set| set.name).collect();
        if !sets.is_empty() {
            return Err(format!("`{name}` is a property, on the page of {}", some_of(&sets)));
        }
    }
    if let Some((owner, _)) = name.split_once('.')
        && let Some((schema, Subject::Declaration(id))) = newest(owner)
    {
        let owner = schema.declaration(id).name();
        return Err(format!(
            "`{name}` is no rule or attribute of {owner}; `ifc describe {owner}` lists those"
        ));
    }
    // What is spelled as a name of IFC is a mistyped one, and no search.
    let is_name = !name.contains(' ') && (lower.starts_with("ifc") || name.contains(['_', '.']));
    for &schema in schemas.iter().filter(|_| !is_name) {
        let hits = search(schema, name);
        if let Some(subject) = hits.first().map(|hit| Subject::Declaration(hit.id)) {
            return Ok(Found { hits, ..Found::new(schema, subject) });
        }
    }
    let searched = if is_name { "" } else { ", and no summary has such words" };
    let advice = advice(&lower, &schemas);
    Err(format!("`{name}` is no entity, type, rule or property set{searched}{advice}"))
}

/// In lower case, and as it is typed on a keyboard without the letters of German and French.
fn plain(text: &str) -> String {
    let mut plain = String::new();
    for letter in text.trim().chars().flat_map(char::to_lowercase) {
        let spellings = [
            ("ä", "ae"),
            ("ö", "oe"),
            ("ü", "ue"),
            ("ß", "ss"),
            ("àâ", "a"),
            ("ç", "c"),
            ("éèêë", "e"),
            ("îï", "i"),
            ("ô", "o"),
            ("ùû", "u"),
            ("œ", "oe"),
        ];
        match spellings.iter().find(|(letters, _)| !letter.is_ascii() && letters.contains(letter)) {
            Some(spelling) => plain.push_str(spelling.1),
            None => plain.push(letter),
        }
    }
    plain
}

fn subject(schema: &'static Schema, name: &str) -> Option<Subject> {
    let (owner, member) =
        name.split_once('.').map_or((name, None), |(owner, member)| (owner, Some(member)));
    let is_member = |label: &&str| member.is_some_and(|member| member.eq_ignore_ascii_case(label));
    if let Some(global) =
        schema.global_rules().find(|global| global.name.eq_ignore_ascii_case(owner))
    {
        let label = global.rules.iter().map(|rule| rule.label).find(is_member);
        return (label.is_some() == member.is_some()).then_some(Subject::Global(global, label));
    }
    let Some(id) = schema.find(owner) else {
        let set =
            psets::templates(schema).iter().find(|set| set.name.eq_ignore_ascii_case(owner))?;
        return (member.is_none()
            || set.properties.iter().any(|property| is_member(&property.name)))
        .then_some(Subject::Set(set));
    };
    if member.is_none() || schema.attributes(id).any(|(_, attribute)| is_member(&attribute.name)) {
        return Some(Subject::Declaration(id));
    }
    let mut owners = [id].into_iter().chain(super::hierarchy::supertypes(schema, id));
    owners.find_map(|owner| Some(Subject::Rule(owner, labels(schema, owner).find(is_member)?)))
}

fn labels(schema: &'static Schema, id: TypeId) -> impl Iterator<Item = &'static str> {
    schema
        .rules(id)
        .iter()
        .map(|rule| rule.label)
        .chain(schema.unique_rules(id).iter().map(|rule| rule.label))
}

/// The end of a message, with the names that are near to `lower` or else hold it.
fn advice(lower: &str, schemas: &[&'static Schema]) -> String {
    let mut names: Vec<String> = Vec::new();
    for schema in schemas {
        for (id, declaration) in schema.declarations() {
            names.push(declaration.name().to_owned());
            names.extend(labels(schema, id).map(|label| format!("{}.{label}", declaration.name())));
        }
        names.extend(schema.global_rules().map(|global| global.name.to_owned()));
        names.extend(psets::templates(schema).iter().map(|set| set.name.to_owned()));
    }

    let rank = |name: &str| {
        let (spelled, name) = (name, name.to_lowercase());
        let begins_word =
            name.match_indices(lower).any(|(at, _)| spelled.as_bytes()[at].is_ascii_uppercase());
        let spellings = [&*name, name.trim_start_matches("ifc"), name.rsplit('.').next()?];
        let distance = spellings.iter().filter_map(|other| spelling_distance(lower, other)).min();
        let is_part = lower.len() > 3 && begins_word && name.contains('.') == lower.contains('.');
        distance.or(is_part.then_some(usize::MAX))
    };
    let mut ranked: Vec<(usize, usize, &str)> =
        names.iter().filter_map(|name| Some((rank(name)?, name.len(), &**name))).collect();
    ranked.sort_unstable();
    ranked.dedup();
    let best: Vec<&str> = ranked
        .iter()
        .take_while(|&&(rank, _, _)| rank == ranked[0].0)
        .map(|&(_, _, name)| name)
        .collect();
    if best.is_empty() { String::new() } else { format!("; did you mean {}?", some_of(&best)) }
}

pub fn some_of(names: &[&str]) -> String {
    match names {
        [] => String::new(),
        [only] => (*only).to_owned(),
        [first @ .., last] if names.len() <= LISTED => format!("{} or {last}", first.join(", ")),
        _ => format!(
            "{} or one of {} more",
            names[..LISTED - 1].join(", "),
            names.len() + 1 - LISTED
        ),
    }
}
