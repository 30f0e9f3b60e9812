//! `ifc describe`.

use std::{collections::BTreeSet, io::Write};

use clap::{Args, ValueEnum};
use ifc_express::{normative, printable, schema::Schema, translations};

use crate::{
    failure::{Failure, Status},
    input, output,
    reference::{
        diagram,
        lookup::{self, Found, Subject},
        normative::RulePage,
        page::Pages,
        text,
    },
};

/// Print the reference page of an entity, a type, a rule or a property set
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifc describe IfcDoor
  ifc describe IfcDoor.CorrectTypeAssigned
  ifc describe SPS007
  ifc describe Pset_DoorCommon --lang de
  ifc describe porte --schema IFC4
  ifc describe 'smoke damper'
  ifc describe IfcDoor --format svg > door.svg")]
pub struct Arguments {
    /// In any letter case. It may be a name in German, English or French, or words to search for
    name: String,
    /// The version [default: the newest that has the name]
    #[arg(long, value_name = "VERSION", value_parser = input::schema)]
    schema: Option<&'static Schema>,
    /// Also show the names in this language, such as de, en or fr
    #[arg(long, value_name = "LANGUAGE", value_parser = language)]
    lang: Option<String>,
    /// How to print it
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// For people
    Text,
    /// For programs
    Json,
    /// A diagram in EXPRESS-G, of an entity or a type
    Svg,
}

/// `de-CH` and `de_DE.UTF-8` are `de`.
fn language(text: &str) -> Result<String, String> {
    let wanted = text.split(['-', '_']).next().unwrap_or_default().to_ascii_lowercase();
    let known: BTreeSet<&str> =
        translations::all().map(|translation| translation.language).collect();
    match known.contains(&*wanted) {
        true => Ok(wanted),
        false => Err(format!("there are names in {}", Vec::from_iter(known).join(", "))),
    }
}

fn normative_rule(rule: &normative::Rule, arguments: &Arguments) -> Result<Status, Failure> {
    let code = rule.code;
    if arguments.schema.is_some_and(|schema| !rule.versions.contains(&schema.name())) {
        return Err(Failure::Message(format!(
            "{code} holds only for {}",
            rule.versions.join(", ")
        )));
    }
    let mut out = output::stdout(arguments.format == Format::Text);
    match arguments.format {
        Format::Text => RulePage::of(rule).print(&mut out)?,
        Format::Json => output::json_line(&mut out, &RulePage::of(rule))?,
        Format::Svg => {
            return Err(Failure::Message(format!(
                "{code} is a normative rule; only entities and types have diagrams"
            )));
        }
    }
    out.flush()?;
    Ok(Status::Done)
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    if let Some(rule) = normative::rule(&arguments.name) {
        return normative_rule(rule, arguments);
    }
    let Found { schema, subject, others, hits } =
        lookup::find(&arguments.name, arguments.schema).map_err(Failure::Message)?;
    let page = Pages::new(schema, arguments.lang.as_deref()).page(subject);
    let mut out = output::stdout(arguments.format == Format::Text);
    match (arguments.format, subject) {
        (Format::Text, _) => text::print(&mut out, &page)?,
        (Format::Json, _) => output::json_line(&mut out, &page)?,
        (Format::Svg, _) if arguments.lang.is_some() => {
            return Err(Failure::Message(
                "a diagram has only the names of the schema; leave out --lang".to_owned(),
            ));
        }
        (Format::Svg, Subject::Declaration(id)) => {
            out.write_all(diagram::draw(schema, id).as_bytes())?
        }
        (Format::Svg, _) => {
            return Err(Failure::Message(format!(
                "{} is a {}; only entities and types have diagrams",
                page.name, page.kind
            )));
        }
    }
    out.flush()?;
    if !hits.is_empty() {
        _ = text::print_hits(&mut output::stderr(), &hits);
    }
    if !others.is_empty() {
        _ = writeln!(
            output::stderr(),
            "`{}` may also mean {}",
            printable(&arguments.name),
            lookup::some_of(&others)
        );
    }
    Ok(Status::Done)
}
