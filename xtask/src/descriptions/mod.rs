//! What the official pages say and the schemas do not: meanings, concept usage and addresses.

mod concepts;
mod summaries;

use std::{collections::BTreeMap, path::Path};

use anyhow::{Context, Result};
use ifc_express_codegen::{Options, Schema};

use self::summaries::Summaries;
use crate::output::{Files, NOTICE};

/// The rows of a table, each as its cells.
type Rows = Vec<Vec<String>>;

/// The folders `summaries`, `concepts` and `parts`. Any may be absent.
#[derive(Default)]
pub struct Descriptions {
    summaries: Summaries,
    /// By the module of a version.
    concepts: BTreeMap<String, Rows>,
    parts: BTreeMap<String, Rows>,
}

/// The module of a version, and then those that it inherits from, nearest first.
pub type Heritage<'a> = [&'a str];

impl Descriptions {
    pub fn load(folder: &Path) -> Result<Self> {
        Ok(Self {
            summaries: Summaries::parse(read_all(&folder.join("summaries"), "toml")?)?,
            concepts: tables(&folder.join("concepts"))?,
            parts: tables(&folder.join("parts"))?,
        })
    }

    pub fn apply(&self, heritage: &Heritage<'_>, schema: &Schema, options: &mut Options) {
        options.summaries = self.summaries.of(heritage, schema);
        options.sections = concepts::sections(nearest(&self.concepts, heritage), schema);
        if options.page.as_ref().is_some_and(|page| page.contains("{part}")) {
            let rows = nearest(&self.parts, heritage).iter();
            options.page_parts = rows.map(|row| (row[0].clone(), row[1].clone())).collect();
        }
    }

    /// What a version lacks, and the concept usage that does not fit it.
    pub fn gaps(&self, heritage: &Heritage<'_>, schema: &Schema) -> Vec<String> {
        let rows = nearest(&self.concepts, heritage).iter();
        let mut strangers: Vec<String> = rows.map(|row| row[0].clone()).collect();
        strangers.dedup();
        strangers.retain(|entity| !schema.declares(entity, ""));
        let lists = [
            ("xtask/schemas/summaries has no summary of", self.summaries.missing(heritage, schema)),
            ("xtask/schemas/concepts names what is not declared:", strangers),
        ];
        let lists = lists.into_iter().filter(|(_, names)| !names.is_empty());
        lists.map(|(fault, names)| format!("{fault} {}", names.join(", "))).collect()
    }

    /// The summaries that are of nothing in these versions, which must be all.
    pub fn strays(&self, versions: &[(Vec<&str>, &Schema)]) -> Vec<String> {
        self.summaries.strays(versions)
    }

    /// The two tables that the feature `descriptions` has of a version.
    pub fn tables(&self, heritage: &Heritage<'_>, schema: &Schema, credit: &str) -> [String; 2] {
        let summaries = self.summaries.of(heritage, schema);
        let summaries = summaries.iter().map(|(name, text)| format!("{name}\t{text}\n"));
        let rows = nearest(&self.concepts, heritage).iter();
        let concepts =
            rows.filter(|row| schema.declares(&row[0], "")).map(|row| row.join("\t") + "\n");
        [
            format!("# {NOTICE}\n{}", summaries.collect::<String>()),
            crate::translations::table(credit, &concepts.collect::<String>()),
        ]
    }
}

/// The names of the files for [`Descriptions::tables`].
pub fn table_names(module: &str) -> [String; 2] {
    ["summaries", "concepts"].map(|subject| format!("{module}-{subject}.tsv"))
}

/// The file that ties each version, given by its module and marker, to its tables.
pub fn index(versions: &[(&str, String)]) -> Files {
    let entry = |(module, marker): &(&str, String)| {
        let [summaries, concepts] = table_names(module);
        format!(
            "    #[cfg(feature = {module:?})]
    Tables {{
        schema: <crate::{module}::{marker} as crate::SingleVersion>::SCHEMA,
        summaries: include_str!({summaries:?}),
        concepts: include_str!({concepts:?}),
    }},\n"
        )
    };
    let entries: String = versions.iter().map(entry).collect();
    let text = format!(
        "// {NOTICE}\n\nuse super::Tables;\n\npub const ALL: &[Tables] = &[\n{entries}];\n"
    );
    vec![("tables.rs".to_owned(), text)]
}

fn nearest<'t>(tables: &'t BTreeMap<String, Rows>, heritage: &Heritage<'_>) -> &'t [Vec<String>] {
    heritage.iter().find_map(|&module| tables.get(module)).map_or(&[], Vec::as_slice)
}

fn tables(folder: &Path) -> Result<BTreeMap<String, Rows>> {
    let table = |(module, text): (String, String)| {
        let lines = text.lines().filter(|line| !line.starts_with('#') && !line.is_empty());
        let row = |line: &str| {
            let cells: Vec<String> = line.split('\t').map(str::to_owned).collect();
            let fault = || format!("{}/{module}.tsv: `{line}` has no tab", folder.display());
            (cells.len() > 1).then_some(cells).with_context(fault)
        };
        let rows = lines.map(row).collect::<Result<Rows>>()?;
        Ok((module, rows))
    };
    read_all(folder, "tsv")?.into_iter().map(table).collect()
}

/// The text of each file, by its name without the extension.
fn read_all(folder: &Path, extension: &str) -> Result<BTreeMap<String, String>> {
    let mut texts = BTreeMap::new();
    for entry in std::fs::read_dir(folder).into_iter().flatten() {
        let path = entry?.path();
        if path.extension().is_some_and(|found| found == extension) {
            let text = String::from_utf8(crate::read(&path)?)
                .with_context(|| format!("{} is not UTF-8", path.display()))?;
            let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            texts.insert(stem, text.trim_start_matches('\u{FEFF}').to_owned());
        }
    }
    Ok(texts)
}
