//! The files in `xtask/schemas`, each of which says what its fields mean.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use heck::ToUpperCamelCase;
use ifc_express_codegen::{Deprecation, Erratum, Options, Rename, Schema};
use serde::{Deserialize, de::DeserializeOwned};

use crate::descriptions::Descriptions;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Manifest {
    pub credit: String,
    pub guid_type: Option<String>,
    #[serde(rename = "schema")]
    pub versions: Vec<Version>,
    pub common: Option<Common>,
    pub translations: Option<Translations>,
    #[serde(default, rename = "repair")]
    repairs: Vec<Repair>,
    #[serde(skip)]
    deprecated: BTreeMap<String, BTreeMap<String, String>>,
    #[serde(skip)]
    errata: Vec<ErratumEntry>,
    #[serde(skip)]
    pub meanings: BTreeMap<String, String>,
    #[serde(skip)]
    pub descriptions: Descriptions,
}

/// An official file.
#[derive(Clone, Deserialize)]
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
    #[serde(default, rename = "older-names")]
    older_names: BTreeMap<String, String>,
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
    #[serde(default = "yes")]
    inherits: bool,
    pub psets: Option<Pin>,
    #[serde(default)]
    skip_rules: Vec<String>,
    #[serde(default)]
    aliases: Vec<String>,
    #[serde(default)]
    withdrawn: Vec<String>,
    page: Option<String>,
    xml_namespace: Option<String>,
    /// What it takes from `previous` in part, or not at all.
    #[serde(skip)]
    warnings: Vec<String>,
}

fn yes() -> bool {
    true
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

/// A defect of the property set templates in `file`, and what is taken instead.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Repair {
    pub name: String,
    file: String,
    pub sets: Vec<String>,
    pub reason: String,
    pub change: Change,
}

#[derive(Deserialize)]
#[serde(untagged, rename_all_fields = "kebab-case")]
pub enum Change {
    /// With no predefined types, the set is for any.
    Owner {
        predefined_type: String,
        becomes: Vec<String>,
    },
    Property {
        property: String,
        becomes: String,
        measure: String,
    },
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
        let mut manifest = Self {
            errata: load::<Errata>(root, "errata.toml")?.erratum,
            meanings: load(root, "meanings.toml")?,
            deprecated: load(root, "deprecated.toml")?,
            descriptions: Descriptions::load(&folder(root))?,
            ..load(root, "manifest.toml")?
        };
        let count = |module: &String| {
            manifest.versions.iter().filter(|version| version.module == *module).count()
        };
        for Version { module, source: Pin { file, .. }, .. } in &manifest.versions {
            let is_name = module.starts_with(|first: char| first.is_ascii_lowercase())
                && module.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'));
            ensure!(
                is_name
                    && !["common", "descriptions", "ext", "psets", "translations"]
                        .contains(&&**module),
                "manifest.toml: `{module}` cannot name a module"
            );
            ensure!(count(module) == 1, "manifest.toml: `{module}` stands twice");
            ensure!(
                !file.contains(['/', '\\']),
                "manifest.toml: `{file}` must be a file's name alone"
            );
        }
        let common = manifest.common.iter().flat_map(|common| [&common.old, &common.new]);
        for module in manifest
            .versions
            .iter()
            .flat_map(|version| &version.previous)
            .chain(common)
            .chain(manifest.translations.iter().map(|translations| &translations.properties))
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
        for version in &manifest.versions {
            let mut earlier =
                std::iter::successors(Some(version), |version| manifest.previous(version));
            let module = &version.module;
            ensure!(
                earlier.nth(manifest.versions.len()).is_none(),
                "manifest.toml: `previous` leads from `{module}` into a cycle"
            );
        }
        manifest.inherit();
        Ok(manifest)
    }

    fn previous(&self, version: &Version) -> Option<&Version> {
        version.previous.as_ref().map(|module| self.version(module))
    }

    /// The versions that `version` inherits from, nearest first.
    fn ancestors(&self, version: &Version) -> impl Iterator<Item = &Version> {
        let parent = |version: &Version| self.previous(version).filter(|_| version.inherits);
        std::iter::successors(parent(version), move |&version| parent(version))
    }

    /// The module of a version, and then those of the versions that it inherits from.
    pub fn heritage<'m>(&'m self, version: &'m Version) -> Vec<&'m str> {
        [version]
            .into_iter()
            .chain(self.ancestors(version))
            .map(|version| &*version.module)
            .collect()
    }

    /// Fills in the templates and pages. Errata and deprecations must wait for the schema.
    fn inherit(&mut self) {
        let inheritance = |version: &Version| {
            let psets = self.ancestors(version).find_map(|ancestor| ancestor.psets.clone());
            let page = self.ancestors(version).find_map(|ancestor| ancestor.page.clone());
            (psets, page, self.ancestors(version).any(|ancestor| ancestor.xml_namespace.is_some()))
        };
        let all: Vec<_> = self.versions.iter().map(inheritance).collect();
        for (version, (psets, page, had_namespace)) in self.versions.iter_mut().zip(all) {
            version.psets = version.psets.take().or(psets);
            if let (None, Some(page)) = (&version.page, page) {
                version.warnings.push(format!(
                    "it has no `page`, so its links lead to an earlier version: {page}"
                ));
                version.page = Some(page);
            }
            if had_namespace && version.xml_namespace.is_none() {
                let warning = "`xml-namespace` names a release and is not carried over; without it, no ifcXML is written";
                version.warnings.push(warning.to_owned());
            }
        }
    }

    /// All that `version`, compiled as `schema`, does not take from the versions before it.
    pub fn not_carried_over(&self, version: &Version, schema: &Schema) -> Vec<String> {
        let errata = schema.lapsed_errata().iter();
        let errata = errata
            .map(|(name, cause)| format!("the erratum `{name}` is not carried over: {cause}"));
        let deprecations = self.inherited_deprecations(version).into_iter();
        let deprecations =
            deprecations.filter(|(name, _)| !is_declared(schema, name)).map(|(name, _)| {
                format!("the deprecation of {name} is not carried over: it is no longer declared")
            });
        let others = self.versions.iter().filter(|other| other.module != version.module);
        let rivals = others.filter(|other| {
            other.aliases.iter().any(|alias| alias.eq_ignore_ascii_case(schema.name()))
        });
        let aliases = rivals.map(|other| {
            format!(
                "`{}` has {} among its `aliases`, so files may be read as that version",
                other.module,
                schema.name()
            )
        });
        version.warnings.iter().cloned().chain(errata).chain(deprecations).chain(aliases).collect()
    }

    /// Each name with its replacement, as the nearest version has it.
    fn inherited_deprecations(&self, version: &Version) -> BTreeMap<&String, &String> {
        let mut all = BTreeMap::new();
        let lists =
            self.ancestors(version).filter_map(|ancestor| self.deprecated.get(&ancestor.module));
        for (name, replacement) in lists.flatten() {
            all.entry(name).or_insert(replacement);
        }
        all
    }

    /// The version with this module, alias or file, in any letter case.
    pub fn find(&self, name: &str) -> Option<&Version> {
        let mut all = self.versions.iter();
        all.clone().find(|version| version.module.eq_ignore_ascii_case(name)).or_else(|| {
            all.find(|version| version.names().any(|known| known.eq_ignore_ascii_case(name)))
        })
    }

    pub fn compile(&self, version: &Version, path: &Path, text: &[u8]) -> Result<Schema> {
        let mut options = Options::new("");
        options.skipped_rules.clone_from(&version.skip_rules);
        Ok(Schema::compile_with(
            &path.display().to_string(),
            text,
            &self.errata(version),
            &options,
        )?)
    }

    pub fn version(&self, module: &str) -> &Version {
        self.versions
            .iter()
            .find(|version| version.module == module)
            .expect("loading has checked it")
    }

    /// Those of a version's templates.
    pub fn repairs(&self, version: &Version) -> Vec<&Repair> {
        let file = version.psets.as_ref().map(|pin| &pin.file);
        self.repairs.iter().filter(|repair| Some(&repair.file) == file).collect()
    }

    pub fn pins(&self) -> Vec<&Pin> {
        let all = self
            .versions
            .iter()
            .flat_map(|version| [&version.source].into_iter().chain(&version.psets));
        distinct(all)
    }

    /// The lines of a module's documentation that say what it is made from.
    pub fn credit(&self, pins: &[&Pin]) -> Vec<String> {
        let pins = distinct(pins.iter().copied())
            .into_iter()
            .map(|pin| format!("Source: `{}`, with the SHA-256 `{}`.", pin.file, pin.sha256));
        [self.credit.clone()].into_iter().chain(pins).collect()
    }

    fn errata(&self, version: &Version) -> Vec<Erratum> {
        let convert = |entry: &ErratumEntry| {
            let mut erratum = Erratum::default();
            erratum.name.clone_from(&entry.name);
            erratum.rule.clone_from(&entry.rule);
            erratum.declaration.clone_from(&entry.declaration);
            erratum.defect.clone_from(&entry.defect);
            erratum.reason.clone_from(&entry.reason);
            erratum.condition.clone_from(&entry.correction);
            erratum.is_inherited = !entry.versions.contains(&version.module);
            erratum
        };
        let applies = |entry: &&ErratumEntry| {
            self.ancestors(version)
                .chain([version])
                .any(|version| entry.versions.contains(&version.module))
        };
        self.errata.iter().filter(applies).map(convert).collect()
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
        self.descriptions.apply(&self.heritage(version), schema, &mut options);
        let mut deprecated = self.inherited_deprecations(version);
        deprecated.retain(|name, _| is_declared(schema, name));
        for (name, replacement) in self.deprecated.get(&version.module).into_iter().flatten() {
            ensure!(
                is_declared(schema, name),
                "deprecated.toml: {} does not declare {name}",
                schema.name()
            );
            deprecated.insert(name, replacement);
        }
        options.deprecations = deprecated
            .into_iter()
            .map(|(name, replacement)| Deprecation::new(name, replacement))
            .collect();
        Ok(options)
    }
}

/// `name` is `Declaration` or `Declaration.Member`.
fn is_declared(schema: &Schema, name: &str) -> bool {
    let (declaration, member) = name.split_once('.').unwrap_or((name, ""));
    schema.declares(declaration, member)
}

/// Versions that inherit templates share their pin.
fn distinct<'p>(pins: impl Iterator<Item = &'p Pin>) -> Vec<&'p Pin> {
    let mut files = BTreeSet::new();
    pins.filter(|pin| files.insert(&pin.file)).collect()
}

impl Common {
    pub fn renames(&self) -> Vec<Rename> {
        self.renames.iter().map(|(old, new)| Rename::new(old, new)).collect()
    }

    pub fn older_names(&self) -> Vec<Rename> {
        self.older_names.iter().map(|(old, new)| Rename::new(old, new)).collect()
    }
}

impl Version {
    fn names(&self) -> impl Iterator<Item = &str> {
        let stem = self.source.file.split('.').next();
        self.aliases.iter().chain([&self.module]).map(String::as_str).chain(stem)
    }

    /// By default, the module `ifc4x3_rc2` has `Ifc4x3Rc2`.
    pub fn marker(&self) -> String {
        self.marker.clone().unwrap_or_else(|| self.module.to_upper_camel_case())
    }
}
