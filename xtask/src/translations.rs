//! Names in natural languages, as tables with a row for each name: `IfcDoor⇥de=Tür⇥fr=Porte`.

use std::{collections::BTreeMap, fs, path::Path};

use anyhow::{Context, Result, ensure};
use quick_xml::{Reader, XmlVersion, events::Event};

use crate::output::{NOTICE, list_files};

/// From a language to the name in it.
#[derive(Default)]
pub struct Names(BTreeMap<String, String>);

impl Names {
    /// `de-DE` is `de`. The first name in a language counts.
    pub fn add(&mut self, locale: &str, text: &str) {
        let language = locale.split('-').next().unwrap_or_default().to_ascii_lowercase();
        let words = text.split(|letter: char| letter.is_whitespace() || letter.is_control());
        let text = words.filter(|word| !word.is_empty()).collect::<Vec<&str>>().join(" ");
        if !text.is_empty()
            && !language.is_empty()
            && language.bytes().all(|byte| byte.is_ascii_lowercase())
        {
            self.0.entry(language).or_insert(text);
        }
    }

    pub fn row(&self, name: &str) -> String {
        let cells: String =
            self.0.iter().map(|(language, text)| format!("\t{language}={text}")).collect();
        if cells.is_empty() { cells } else { format!("{name}{cells}\n") }
    }
}

pub fn table(credit: &str, rows: &str) -> String {
    format!("# {NOTICE}\n# {credit}\n{rows}")
}

pub fn count(table: &str) -> usize {
    table.lines().filter(|line| !line.starts_with('#')).count()
}

/// Each name of a table with all that it is called. A cell may list several: `Decke / Dachfläche`.
pub fn aliases(table: &str) -> impl Iterator<Item = (String, Vec<String>)> {
    let rows = table.lines().filter(|line| !line.starts_with('#'));
    rows.filter_map(|row| row.split_once('\t')).map(|(name, cells)| {
        let texts = cells.split('\t').filter_map(|cell| Some(cell.split_once('=')?.1));
        (name.to_owned(), texts.flat_map(|text| text.split(" / ")).map(str::to_owned).collect())
    })
}

/// Of entities and types, from the `Doc….xml` files of buildingSMART's documentation.
pub fn declarations(folder: &Path, credit: &str) -> Result<String> {
    const FILES: [&str; 4] =
        ["DocDefined.xml", "DocEntity.xml", "DocEnumeration.xml", "DocSelect.xml"];
    let mut paths = Vec::new();
    list_files(&folder.join("Sections"), &mut paths)?;
    paths.retain(|path| FILES.iter().any(|name| path.ends_with(name)));
    ensure!(!paths.is_empty(), "{} has no Sections/**/DocEntity.xml", folder.display());
    let row = |path: &Path| declaration(&fs::read_to_string(path)?);
    let rows = paths
        .iter()
        .map(|path| row(path).with_context(|| format!("cannot read {}", path.display())));
    let mut rows: Vec<String> = rows.collect::<Result<_>>()?;
    rows.sort();
    Ok(table(credit, &rows.concat()))
}

fn declaration(xml: &str) -> Result<String> {
    let (mut reader, mut name, mut names, mut depth) =
        (Reader::from_str(xml), String::new(), Names::default(), 0);
    loop {
        let event = reader.read_event()?;
        if let Event::Start(tag) | Event::Empty(tag) = &event {
            let get = |key: &str| -> Result<String> {
                let Some(attribute) = tag.try_get_attribute(key)? else { return Ok(String::new()) };
                Ok(attribute.normalized_value(XmlVersion::Implicit1_0)?.into_owned())
            };
            // Those further down are the names of attributes.
            match (depth, tag.name().0) {
                (0, _) => name = get("Name")?,
                (2, "DocLocalization") => names.add(&get("Locale")?, &get("Name")?),
                _ => {}
            }
        }
        match event {
            Event::Start(_) => depth += 1,
            Event::End(tag) if depth > 2 || tag.name().0 != "Localization" => depth -= 1,
            Event::End(_) | Event::Eof => return Ok(names.row(&name)),
            _ => {}
        }
    }
}
