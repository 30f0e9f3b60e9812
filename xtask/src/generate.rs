//! `cargo xtask gen` for the workspace: all that the manifest names, and the starter schema.

use std::{collections::BTreeMap, fs, path::Path, thread};

use anyhow::{Result, bail};
use ifc_express_codegen::{Options, Schema};

use crate::{
    descriptions, library,
    manifest::{self, Manifest, Pin, Translations, Version},
    output::{Files, NOTICE, Output, files},
    psets::{self, Set},
    sources::{Source, Sources},
    translations,
};

/// A folder of the generated crate.
struct Module<'a> {
    name: String,
    /// All that it is made from.
    pins: Vec<&'a Pin>,
    /// Gives what to print and the files. It is called only if all those sources are there.
    make: Box<dyn Fn() -> Result<(String, Files)> + Sync + 'a>,
}

struct Run<'a> {
    manifest: &'a Manifest,
    sources: Vec<(&'a Pin, Source)>,
    /// For each version of the manifest whose source is there.
    inputs: Vec<Option<Input>>,
    search_aliases: BTreeMap<String, Vec<String>>,
}

struct Input {
    schema: Schema,
    /// Empty if the version has no templates, or those cannot be had.
    sets: Vec<Set>,
    warnings: Vec<String>,
}

fn in_parallel<T: Sync, R: Send>(
    all: &[T],
    work: impl Fn(&T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    thread::scope(|scope| {
        let threads: Vec<_> = all.iter().map(|item| scope.spawn(|| work(item))).collect();
        threads
            .into_iter()
            .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    })
}

pub fn workspace(root: &Path, sources: &Sources, is_check: bool) -> Result<Output> {
    let (manifest, folder) = (&Manifest::load(root)?, root.join("generated/src"));
    let found = in_parallel(&manifest.pins(), |&pin| Ok((pin, sources.find(pin, !is_check)?)))?;
    let mut run =
        Run { manifest, sources: found, inputs: Vec::new(), search_aliases: BTreeMap::new() };
    run.inputs = in_parallel(&manifest.versions, |version| run.read(version))?;

    let names = match &manifest.translations {
        Some(wanted) => run.translations(wanted, sources, &folder.join("translations"))?,
        None => Files::new(),
    };
    run.search_aliases = names.iter().flat_map(|(_, table)| translations::aliases(table)).collect();

    let modules = run.modules();
    let outcomes = in_parallel(&modules, |module| run.make(module, &folder, is_check))?;
    let mut output = Output::new(root);
    for (module, (summary, files)) in modules.iter().zip(outcomes) {
        println!("{}: {summary}", module.name);
        if let Some(files) = files {
            output.folder(folder.join(&module.name), files);
        }
    }
    if manifest.translations.is_some() {
        output.folder(folder.join("translations"), names);
    }
    output.folder(folder.join("descriptions"), run.descriptions(&folder.join("descriptions")));
    for entry in fs::read_dir(&folder).into_iter().flatten() {
        let entry = entry?;
        if !modules
            .iter()
            .map(|module| &*module.name)
            .chain(["descriptions", "ext", "lib.rs"])
            .chain(manifest.translations.as_ref().map(|_| "translations"))
            .any(|name| entry.file_name() == name)
        {
            output.remove(entry.path());
        }
    }
    output.file(folder.join("lib.rs"), library::lib_rs(manifest));
    output.file(root.join("generated/Cargo.toml"), library::cargo_toml(manifest));

    let path = manifest::folder(root).join("starter.exp");
    let starter = Schema::compile(&path.display().to_string(), crate::read(&path)?, &[])?;
    println!("starter: {}", starter.counts());
    output.folder(
        root.join("tests/src/starter"),
        files(starter.emit(&Options::new("crate::starter"))),
    );
    Ok(output)
}

impl<'a> Run<'a> {
    fn source(&self, pin: &Pin) -> &Source {
        &self
            .sources
            .iter()
            .find(|(known, _)| known.file == pin.file)
            .expect("every pin was looked for")
            .1
    }

    fn found(&self, pin: &Pin) -> Option<(&Path, &[u8])> {
        if let Source::Found(path, text) = self.source(pin) { Some((path, text)) } else { None }
    }

    fn read(&self, version: &Version) -> Result<Option<Input>> {
        let Some((path, text)) = self.found(&version.source) else { return Ok(None) };
        let schema = self.manifest.compile(version, path, text)?;
        let templates = version.psets.as_ref().and_then(|pin| self.found(pin));
        let repairs = self.manifest.repairs(version);
        let read = templates.map(|(_, bytes)| psets::read(bytes, &schema, &repairs));
        let (sets, warnings) = read.transpose()?.unwrap_or_default();
        Ok(Some(Input { schema, sets, warnings }))
    }

    fn input(&self, version: &Version) -> Option<&Input> {
        self.inputs
            [self.manifest.versions.iter().position(|other| other.module == version.module)?]
        .as_ref()
    }

    fn whole(&self, version: &Version) -> &Input {
        self.input(version).expect("a module is made only if its sources are there")
    }

    /// A table whose source is absent is kept, also by a check: the folder is never downloaded.
    fn translations(
        &self,
        wanted: &Translations,
        sources: &Sources,
        folder: &Path,
    ) -> Result<Files> {
        let (credit, version) = (&self.manifest.credit, self.manifest.version(&wanted.properties));
        let declarations = sources
            .folder(&wanted.folder)
            .map(|folder| translations::declarations(&folder, credit))
            .transpose()?;
        let properties = self
            .input(version)
            .filter(|input| !input.sets.is_empty())
            .map(|input| psets::translations(&input.sets, credit));
        let templates = version.psets.as_ref().map_or("a file of templates", |pin| &pin.file);
        let mut files = Files::new();
        for (name, table, source) in [
            ("declarations.tsv", declarations, &*wanted.folder),
            ("properties.tsv", properties, templates),
        ] {
            match &table {
                Some(table) => {
                    println!("translations: {name} has {} names", translations::count(table))
                }
                None => println!(
                    "translations: {name} is kept as it is, since {source} is not among the sources"
                ),
            }
            let kept = || fs::read_to_string(folder.join(name)).unwrap_or_default();
            files.push((name.to_owned(), table.unwrap_or_else(kept)));
        }
        Ok(files)
    }

    /// The tables of a version whose source is absent are kept, as its module is.
    fn descriptions(&self, folder: &Path) -> Files {
        let Manifest { versions, descriptions, credit, .. } = self.manifest;
        let markers: Vec<(&str, String)> =
            versions.iter().map(|version| (&*version.module, version.marker())).collect();
        let (mut files, mut schemas) = (descriptions::index(&markers), Vec::new());
        for version in versions {
            let (names, heritage) =
                (descriptions::table_names(&version.module), self.manifest.heritage(version));
            let Some(Input { schema, .. }) = self.input(version) else {
                let kept =
                    |name: &String| fs::read_to_string(folder.join(name)).unwrap_or_default();
                files.extend(names.iter().map(|name| (name.clone(), kept(name))));
                continue;
            };
            files.extend(names.into_iter().zip(descriptions.tables(&heritage, schema, credit)));
            schemas.push((heritage, schema));
        }
        if schemas.len() == versions.len() {
            for name in descriptions.strays(&schemas) {
                println!("warning: xtask/schemas/summaries has {name}, which names nothing");
            }
        }
        files
    }

    fn modules(&self) -> Vec<Module<'_>> {
        let manifest = self.manifest;
        let mut modules: Vec<Module<'_>> =
            manifest.versions.iter().map(|version| self.version(version)).collect();
        modules.extend(self.psets());
        if let Some(common) = &manifest.common {
            let [old, new] = [&common.old, &common.new].map(|module| manifest.version(module));
            let pins = vec![&old.source, &new.source];
            let mut options = Options::new("crate::common");
            options.older_names = common.older_names();
            options.credit = manifest.credit(&pins);
            let make = move || {
                let (older, newer) = (&self.whole(old).schema, &self.whole(new).schema);
                let mut options = options.clone();
                // An item that only the older version has is in the enumerations too.
                for (version, schema) in [(old, older), (new, newer)] {
                    options.summaries.extend(manifest.options(version, schema)?.summaries);
                }
                let emitted = older.emit_common(newer, &common.renames(), &options);
                Ok((format!("what {} and {} share", old.module, new.module), files(emitted)))
            };
            modules.push(Module { name: "common".to_owned(), pins, make: Box::new(make) });
        }
        modules
    }

    fn version<'r>(&'r self, version: &'r Version) -> Module<'r> {
        let previous = version.previous.as_ref().map(|module| self.manifest.version(module));
        let pins: Vec<&Pin> = [version]
            .into_iter()
            .chain(previous)
            .map(|version| &version.source)
            .chain(&version.psets)
            .collect();
        let credit = self.manifest.credit(&pins);
        let make = move || {
            let Input { schema, sets, .. } = self.whole(version);
            let mut options = self.manifest.options(version, schema)?;
            for (entity, sections) in psets::sections(sets, schema) {
                options.sections.entry(entity).or_default().splice(..0, sections);
            }
            options.search_aliases.clone_from(&self.search_aliases);
            options.credit.clone_from(&credit);
            if let Some(previous) = previous.map(|previous| &self.whole(previous).schema) {
                (options.previous, options.changes) =
                    (Some(previous.name().to_owned()), previous.diff(schema));
            }
            let mut summary = schema.counts().to_string();
            if !schema.warnings().is_empty() {
                summary +=
                    &format!("; warnings: {} (see `cargo xtask lint`)", schema.warnings().len());
            }
            let mut warnings = self.manifest.not_carried_over(version, schema);
            warnings
                .extend(self.manifest.descriptions.gaps(&self.manifest.heritage(version), schema));
            summary.extend(warnings.iter().map(|warning| format!("\n  warning: {warning}")));
            Ok((summary, files(schema.emit(&options))))
        };
        Module { name: version.module.clone(), pins, make: Box::new(make) }
    }

    fn psets(&self) -> Option<Module<'_>> {
        let versions: Vec<(&Version, &Pin)> = self
            .manifest
            .versions
            .iter()
            .filter_map(|version| Some((version, version.psets.as_ref()?)))
            .collect();
        let pins: Vec<&Pin> = versions
            .iter()
            .flat_map(|&(version, templates)| [&version.source, templates])
            .collect();
        let credit = self.manifest.credit(&pins);
        let make = move || {
            let names: Vec<&Version> = versions.iter().map(|&(version, _)| version).collect();
            let mut summary = "property and quantity sets".to_owned();
            let mut files = vec![("mod.rs".to_owned(), library::psets_rs(&names, &credit))];
            for version in names {
                let (Input { schema, sets, warnings }, module) =
                    (self.whole(version), &version.module);
                summary += &format!("\n  {module}: {} sets", sets.len());
                summary.extend(warnings.iter().map(|warning| format!("\n    warning: {warning}")));
                let [templates, structs] = psets::emit(sets, schema);
                let root = library::psets_version_rs(schema.name());
                for (name, text) in [("mod", root), ("structs", structs), ("templates", templates)]
                {
                    files.push((format!("{module}/{name}.rs"), format!("// {}\n\n{text}", NOTICE)));
                }
            }
            Ok((summary, files))
        };
        (!pins.is_empty()).then(|| Module { name: "psets".to_owned(), pins, make: Box::new(make) })
    }

    /// What to print, and the files unless the old ones are kept.
    fn make(
        &self,
        module: &Module<'_>,
        folder: &Path,
        is_check: bool,
    ) -> Result<(String, Option<Files>)> {
        let missing = |pin: &&Pin| {
            if let Source::Missing(advice) = self.source(pin) {
                Some((pin.file.clone(), advice))
            } else {
                None
            }
        };
        let Some((file, advice)) = module.pins.iter().find_map(missing) else {
            return (module.make)().map(|(summary, files)| (summary, Some(files)));
        };
        let existing =
            fs::read_to_string(folder.join(&module.name).join("mod.rs")).unwrap_or_default();
        if is_check
            || !module.pins.iter().all(|pin| existing.contains(&format!("`{}`", pin.sha256)))
        {
            bail!("{file} is needed for {} and cannot be had.\n  {advice}", module.name);
        }
        Ok((
            format!(
                "kept as it is, since {file} cannot be had and the output carries its pinned hash.\n  {advice}"
            ),
            None,
        ))
    }
}
