//! Writes the templates of one version as a table, and as a struct for each set.

use std::{collections::HashSet, fmt::Write};

use heck::{ToSnakeCase, ToUpperCamelCase};
use ifc_express_codegen::Schema;

use super::{Form, Owners, Property, Set};

/// The files `templates.rs` and `structs.rs`.
pub fn emit(sets: &[Set], schema: &Schema) -> [String; 2] {
    let repair = if sets.iter().all(|set| set.repairs.is_empty()) { "" } else { "Repair, " };
    let mut table = format!(
        "use ifc_express_schema::properties::{{PropertyKind::*, {repair}SetTemplate, Template}};\n\n\
        /// The definitions of all sets, in alphabetical order.\npub static TEMPLATES: &[SetTemplate] = ALL;\n\n\
        pub(super) const ALL: &[SetTemplate] = &[\n"
    );
    let mut structs =
        Structs { schema, text: String::new(), names: Names::default(), enumerations: Vec::new() };
    for (index, Set { name, applies_to, properties, owners, repairs, .. }) in
        sets.iter().enumerate()
    {
        let owners = match owners {
            Owners::Any => "",
            Owners::Occurrences => ".for_occurrences()",
            Owners::TypeObjects => ".for_type_objects()",
        };
        let repairs = repaired(repairs);
        _ = writeln!(
            table,
            "    SetTemplate::new({name:?}, &{applies_to:?}, &[\n{}    ]){owners}{repairs},",
            templates(properties, 2)
        );
        let entities: Vec<String> = applies_to
            .iter()
            .map(|(entity, kind)| {
                code(&kind.iter().fold(entity.clone(), |all, kind| format!("{all}/{kind}")))
            })
            .collect();
        let (rust_name, fields) = structs.record(
            name,
            &format!("{}, for {}.", code(name), entities.join(", ")),
            properties,
        );
        _ = writeln!(
            structs.text,
            "properties!(set {rust_name} = templates::ALL[{index}]; [{}]);\n",
            wrapped(&fields)
        );
    }
    let imports =
        "use ifc_express_schema::{express::*, properties::Bounded};\n\nuse super::templates;\n";
    let has_misnomer =
        sets.iter().flat_map(|set| &set.properties).any(|property| property.misnomer.is_some());
    let lints = if has_misnomer { "#![allow(deprecated)]\n\n" } else { "" };
    [table + "];\n", format!("{lints}{imports}\n{}\n", structs.text.trim_end())]
}

fn templates(properties: &[Property], depth: usize) -> String {
    let indent = "    ".repeat(depth);
    let line = |Property { name, form, measure, is_untyped, misnomer, .. }: &Property| {
        let kind = match form {
            Form::Single => "Single".to_owned(),
            Form::Enumerated { items, .. } => format!("Enumerated(&{items:?})"),
            Form::Bounded => "Bounded".to_owned(),
            Form::List => "List".to_owned(),
            Form::Table { defined } => format!("Table({defined:?})"),
            Form::Reference => "Reference".to_owned(),
            Form::Complex(parts) => {
                format!("Complex(&[\n{}{indent}])", templates(parts, depth + 1))
            }
            Form::Quantity => "Quantity".to_owned(),
        };
        let untyped = if *is_untyped { ".untyped()" } else { "" };
        let misnamed =
            misnomer.as_ref().map(|wrong| format!(".misnamed({wrong:?})")).unwrap_or_default();
        format!("{indent}Template::new({name:?}, {kind}, {measure:?}){untyped}{misnamed},\n")
    };
    properties.iter().map(line).collect()
}

/// Programs may use the field that the defective template led to, so it stays as it was.
fn misnamed_field(field: &str, name: &str) -> String {
    let note = format!(
        "no model has this property; use {name:?} with `Instance::property` and `Model::set_property`"
    );
    format!(
        "    /// What the official template has in place of {}.\n    #[deprecated(note = {note:?})]\n    \
         pub {field}: Option<String>,\n",
        code(name)
    )
}

/// A template's text in a doc comment, where it can have no effect.
pub fn code(text: &str) -> String {
    format!("`{}`", text.replace(|character: char| character == '`' || character.is_control(), " "))
}

fn wrapped(names: &[String]) -> String {
    let lines: String = names.chunks(4).map(|line| format!("    {},\n", line.join(", "))).collect();
    format!("\n{lines}")
}

/// Names that must differ from each other.
#[derive(Default)]
struct Names(HashSet<String>);

impl Names {
    fn claim(&mut self, name: String, is_type: bool) -> String {
        let name: String = name
            .chars()
            .filter(|character| character.is_ascii_alphanumeric() || *character == '_')
            .collect();
        let prefix = match name.starts_with(|first: char| first.is_ascii_alphabetic()) {
            true => "",
            false if is_type => "N",
            false => "n",
        };
        let name = ifc_express_codegen::escape_keyword(format!("{prefix}{name}"));
        let candidates =
            [name.clone()].into_iter().chain((2..).map(|number| format!("{name}{number}")));
        candidates
            .into_iter()
            .find(|candidate| self.0.insert(candidate.clone()))
            .unwrap_or_default()
    }
}

struct Structs<'s> {
    schema: &'s Schema,
    text: String,
    names: Names,
    /// The name, the items and the Rust name of each that has been written.
    enumerations: Vec<(String, Vec<String>, String)>,
}

impl Structs<'_> {
    /// Gives the names of the struct and of its fields.
    fn record(&mut self, name: &str, doc: &str, properties: &[Property]) -> (String, Vec<String>) {
        let (rust_name, mut taken) =
            (self.names.claim(name.to_upper_camel_case(), true), Names::default());
        let (mut body, mut fields) = (String::new(), Vec::new());
        for property in properties {
            if let Some(misnomer) = &property.misnomer {
                let field = taken.claim(misnomer.to_snake_case(), false);
                body += &misnamed_field(&field, &property.name);
                fields.push(field);
                continue;
            }
            let (field, ty) = (
                taken.claim(property.name.to_snake_case(), false),
                self.field_type(property, &rust_name),
            );
            let measure = if property.measure.is_empty() {
                String::new()
            } else {
                format!(": {}", code(&property.measure))
            };
            _ = writeln!(
                body,
                "    /// {}{measure}.\n    pub {field}: {ty},",
                code(&property.name)
            );
            fields.push(field);
        }
        _ = writeln!(
            self.text,
            "/// {doc}\n#[derive(Clone, Debug, Default, PartialEq)]\npub struct {rust_name} {{\n{body}}}\n"
        );
        (rust_name, fields)
    }

    fn field_type(&mut self, property: &Property, owner: &str) -> String {
        let scalar = |measure: &str| self.schema.field_type(measure).unwrap_or("String");
        let value = scalar(&property.measure);
        match &property.form {
            Form::Single => format!("Option<{value}>"),
            Form::Quantity => "Option<f64>".to_owned(),
            Form::Reference => "Option<Id>".to_owned(),
            Form::Bounded => format!("Bounded<{value}>"),
            Form::List => format!("Vec<{value}>"),
            Form::Table { defined } => format!("Vec<({value}, {})>", scalar(defined)),
            Form::Enumerated { items, .. } if items.is_empty() => format!("Vec<{value}>"),
            Form::Enumerated { name, items } => {
                format!("Vec<{}>", self.enumeration(name, items, owner))
            }
            Form::Complex(parts) => {
                let doc = format!("The complex property {} of [`{owner}`].", code(&property.name));
                let (name, fields) =
                    self.record(&format!("{owner}_{}", property.name), &doc, parts);
                _ = writeln!(self.text, "properties!(complex {name}; [{}]);\n", wrapped(&fields));
                name
            }
        }
    }

    /// Sets share an enumeration of one name, unless they give it different items.
    fn enumeration(&mut self, name: &str, items: &[String], owner: &str) -> String {
        let mut known = self.enumerations.iter();
        if let Some((.., spelling)) =
            known.find(|(other, its_items, _)| other == name && its_items == items)
        {
            return spelling.clone();
        }
        let is_taken = name.is_empty() || self.enumerations.iter().any(|(other, ..)| other == name);
        let spelling = if is_taken {
            format!("{owner}_{}", name.trim_start_matches("PEnum_"))
        } else {
            name.to_owned()
        };
        let (rust_name, mut taken) =
            (self.names.claim(spelling.to_upper_camel_case(), true), Names::default());
        let variants: Vec<String> =
            items.iter().map(|item| taken.claim(item.to_upper_camel_case(), true)).collect();
        let body: String = variants
            .iter()
            .zip(items)
            .map(|(variant, item)| format!("    /// {}\n    {variant},\n", code(item)))
            .collect();
        _ = writeln!(
            self.text,
            "/// The items of {}.\n#[derive(Clone, Copy, Debug, PartialEq, Eq)]\npub enum {rust_name} {{\n{body}}}\n\n\
             properties!(enumeration {rust_name} = &{items:?}; [{}]);\n",
            code(if name.is_empty() { owner } else { name }),
            wrapped(&variants),
        );
        self.enumerations.push((name.to_owned(), items.to_vec(), rust_name.clone()));
        rust_name
    }
}

/// The call that gives a template its repairs, if it has any.
fn repaired(repairs: &[(String, String)]) -> String {
    if repairs.is_empty() {
        return String::new();
    }
    let each = repairs.iter().map(|(name, reason)| format!("Repair::new({name:?}, {reason:?})"));
    format!(".repaired(&[{}])", Vec::from_iter(each).join(", "))
}
