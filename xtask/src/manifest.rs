//! The files in `xtask/schemas`, each of which says what its fields mean.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use ifc_express_codegen::{Deprecation, Erratum, Options, Rename, Schema};
use serde::{Deserialize, de::DeserializeOwned};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Manifest {
    pub credit: String,
    pub guid_type: Option<String>,
    #[serde(rename = "schema")]
    pub versions: Vec<Version>,
    pub common: Option<Common>,
    pub translations: Option<Translations>,
    #[serde(skip)]
    deprecated: BTreeMap<String, BTreeMap<String, String>>,
    #[serde(skip)]
    errata: Vec<ErratumEntry>,
    #[serde(skip)]
    pub meanings: BTreeMap<String, String>,
}

/// An official file.
#[derive(Deserialize)]
pub struct Pin {
    pub file: String,
    pub sha256: String,
    #[serde(default)]
    pub urls: Vec<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Translations {
    pub folder: String,
    pub properties: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Common {
    pub old: String,
    pub new: String,
    #[serde(default)]
    renames: BTreeMap<String, String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Version {
    pub module: String,
    marker: Option<String>,
    #[serde(default)]
    pub default: bool,
    #[serde(flatten)]
    pub source: Pin,
    pub previous: Option<String>,
    pub psets: Option<Pin>,
    #[serde(default)]
    aliases: Vec<String>,
    #[serde(default)]
    withdrawn: Vec<String>,
    page: Option<String>,
    xml_namespace: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Errata {
    #[serde(default)]
    erratum: Vec<ErratumEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ErratumEntry {
    name: String,
    versions: Vec<String>,
    rule: String,
    declaration: String,
    defect: String,
    reason: String,
    correction: String,
}

pub fn folder(root: &Path) -> PathBuf {
    root.join("xtask/schemas")
}

fn load<T: DeserializeOwned>(root: &Path, name: &str) -> Result<T> {
    let path = folder(root).join(name);
    toml::from_slice(&crate::read(&path)?)
        .with_context(|| format!("{} is not valid", path.display()))
}

impl Manifest {
    pub fn load(root: &Path) -> Result<Self> {
        let manifest = Self {
            errata: load::<Errata>(root, "errata.toml")?.erratum,
            meanings: load(root, "meanings.toml")?,
            deprecated: load(root, "deprecated.toml")?,
            ..load(root, "manifest.toml")?
        };
        let count =
            |module: &String| manifest.versions.iter().filter(|it| it.module == *module).count();
        for Version { module, source: Pin { file, .. }, .. } in &manifest.versions {
            let is_name = module.starts_with(|it: char| it.is_ascii_lowercase())
                && module.bytes().all(|it| matches!(it, b'a'..=b'z' | b'0'..=b'9' | b'_'));
            ensure!(
                is_name && !["common", "ext", "psets", "translations"].contains(&&**module),
                "manifest.toml: `{module}` cannot name a module"
            );
            ensure!(count(module) == 1, "manifest.toml: `{module}` stands twice");
            ensure!(
                !file.contains(['/', '\\']),
                "manifest.toml: `{file}` must be a file's name alone"
            );
        }
        let common = manifest.common.iter().flat_map(|it| [&it.old, &it.new]);
        for module in manifest
            .versions
            .iter()
            .flat_map(|it| &it.previous)
            .chain(common)
            .chain(manifest.translations.iter().map(|it| &it.properties))
            .chain(manifest.deprecated.keys())
        {
            ensure!(
                count(module) == 1,
                "`{module}` is named as a version, but the manifest lacks it"
            );
        }
        for ErratumEntry { name, versions, .. } in &manifest.errata {
            for version in versions {
                ensure!(
                    count(version) == 1,
                    "errata.toml: `{name}` is for `{version}`, which the manifest lacks"
                );
            }
        }
        Ok(manifest)
    }

    pub fn version(&self, module: &str) -> &Version {
        self.versions.iter().find(|it| it.module == module).expect("loading has checked it")
    }

    pub fn pins(&self) -> Vec<&Pin> {
        self.versions.iter().flat_map(|it| [&it.source].into_iter().chain(&it.psets)).collect()
    }

    /// The lines of a module's documentation that say what it is made from.
    pub fn credit(&self, pins: &[&Pin]) -> Vec<String> {
        let pins = pins
            .iter()
            .map(|it| format!("Source: `{}`, with the SHA-256 `{}`.", it.file, it.sha256));
        [self.credit.clone()].into_iter().chain(pins).collect()
    }

    pub fn errata(&self, version: &Version) -> Vec<Erratum> {
        let convert = |entry: &ErratumEntry| {
            let mut erratum = Erratum::default();
            erratum.name.clone_from(&entry.name);
            erratum.rule.clone_from(&entry.rule);
            erratum.declaration.clone_from(&entry.declaration);
            erratum.defect.clone_from(&entry.defect);
            erratum.reason.clone_from(&entry.reason);
            erratum.condition.clone_from(&entry.correction);
            erratum
        };
        self.errata.iter().filter(|it| it.versions.contains(&version.module)).map(convert).collect()
    }

    /// The options that suit any schema, as they apply only where it has IFC's names.
    pub fn common_options(&self, module: &str) -> Options {
        let mut options = Options::new(format!("crate::{module}"));
        options.guid_type.clone_from(&self.guid_type);
        options.meanings.clone_from(&self.meanings);
        options
    }

    pub fn options(&self, version: &Version, schema: &Schema) -> Result<Options> {
        let mut options = self.common_options(&version.module);
        options.marker = Some(version.marker());
        options.aliases.clone_from(&version.aliases);
        options.withdrawn.clone_from(&version.withdrawn);
        options.page.clone_from(&version.page);
        options.xml_namespace.clone_from(&version.xml_namespace);
        options.rules_feature = Some("rules".to_owned());
        for (name, replacement) in self.deprecated.get(&version.module).into_iter().flatten() {
            let deprecation = Deprecation::new(name, replacement);
            ensure!(
                schema.declares(&deprecation.declaration, &deprecation.member),
                "deprecated.toml: {} does not declare {name}",
                schema.name()
            );
            options.deprecations.push(deprecation);
        }
        Ok(options)
    }
}

impl Common {
    pub fn renames(&self) -> Vec<Rename> {
        self.renames.iter().map(|(old, new)| Rename::new(old, new)).collect()
    }
}

impl Version {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let stem = self.source.file.split('.').next();
        self.aliases.iter().chain([&self.module]).map(String::as_str).chain(stem)
    }

    pub fn marker(&self) -> String {
        self.marker
            .clone()
            .unwrap_or_else(|| self.module[..1].to_uppercase() + &self.module[1..].replace('_', ""))
    }
}
