//! `cargo xtask gen` for the workspace: all that the manifest names, and the starter schema.

use std::{fs, path::Path, thread};

use anyhow::{Result, bail};
use ifc_express_codegen::{File, Options, Schema};

use crate::{
    compile, library,
    manifest::{self, Manifest, Pin, Version},
    output::Output,
    psets,
    sources::{Source, Sources},
};

/// A folder of the generated crate.
struct Module<'a> {
    name: String,
    /// All that it is made from.
    pins: Vec<&'a Pin>,
    /// Gives what to print and the files. It is called only if all those sources are there.
    make: Box<dyn Fn() -> Result<(String, Vec<File>)> + Sync + 'a>,
}

struct Run<'a> {
    manifest: &'a Manifest,
    sources: Vec<(&'a Pin, Source)>,
    /// For each version of the manifest whose source is there.
    schemas: Vec<Option<Schema>>,
}

fn in_parallel<T: Sync, R: Send>(
    all: &[T],
    work: impl Fn(&T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    thread::scope(|scope| {
        let threads: Vec<_> = all.iter().map(|it| scope.spawn(|| work(it))).collect();
        threads
            .into_iter()
            .map(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    })
}

pub fn workspace(root: &Path, sources: &Sources, is_check: bool) -> Result<Output> {
    let (manifest, folder) = (&Manifest::load(root)?, root.join("generated/src"));
    let sources = in_parallel(&manifest.pins(), |&pin| Ok((pin, sources.find(pin, !is_check)?)))?;
    let mut run = Run { manifest, sources, schemas: Vec::new() };
    run.schemas = in_parallel(&manifest.versions, |version| {
        run.found(&version.source)
            .map(|(path, text)| compile(path, text, &manifest.errata(version)))
            .transpose()
    })?;

    let modules = run.modules();
    let outcomes = in_parallel(&modules, |module| run.make(module, &folder, is_check))?;
    let mut output = Output::new(root);
    for (module, (summary, files)) in modules.iter().zip(outcomes) {
        println!("{}: {summary}", module.name);
        if let Some(files) = files {
            output.folder(folder.join(&module.name), files);
        }
    }
    for entry in fs::read_dir(&folder).into_iter().flatten() {
        let entry = entry?;
        if !modules
            .iter()
            .map(|it| &*it.name)
            .chain(["ext", "lib.rs"])
            .any(|it| entry.file_name() == it)
        {
            output.remove(entry.path());
        }
    }
    output.file(folder.join("lib.rs"), library::lib_rs(manifest));
    output.file(root.join("generated/Cargo.toml"), library::cargo_toml(manifest));

    let path = manifest::folder(root).join("starter.exp");
    let starter = compile(&path, &crate::read(&path)?, &[])?;
    println!("starter: {}", starter.counts());
    output.folder(root.join("tests/src/starter"), starter.emit(&Options::new("crate::starter")));
    Ok(output)
}

impl<'a> Run<'a> {
    fn source(&self, pin: &Pin) -> &Source {
        &self.sources.iter().find(|it| it.0.file == pin.file).expect("every pin was looked for").1
    }

    fn found(&self, pin: &Pin) -> Option<(&Path, &[u8])> {
        if let Source::Found(path, text) = self.source(pin) { Some((path, text)) } else { None }
    }

    fn schema(&self, version: &Version) -> &Schema {
        let position = self.manifest.versions.iter().position(|it| it.module == version.module);
        position.and_then(|it| self.schemas[it].as_ref()).expect("its source is there")
    }

    fn modules(&self) -> Vec<Module<'_>> {
        let manifest = self.manifest;
        let mut modules: Vec<Module<'_>> =
            manifest.versions.iter().map(|it| self.version(it)).collect();
        modules.extend(self.psets());
        if let Some(common) = &manifest.common {
            let [old, new] = [&common.old, &common.new].map(|it| manifest.version(it));
            let pins = vec![&old.source, &new.source];
            let mut options = Options::new("crate::common");
            options.credit = manifest.credit(&pins);
            let make = move || {
                let files =
                    self.schema(old).emit_common(self.schema(new), &common.renames(), &options);
                Ok((format!("what {} and {} share", old.module, new.module), files))
            };
            modules.push(Module { name: "common".to_owned(), pins, make: Box::new(make) });
        }
        modules
    }

    fn version<'r>(&'r self, version: &'r Version) -> Module<'r> {
        let previous = version.previous.as_ref().map(|it| self.manifest.version(it));
        let pins: Vec<&Pin> = [version].into_iter().chain(previous).map(|it| &it.source).collect();
        let credit = self.manifest.credit(&pins);
        let make = move || {
            let schema = self.schema(version);
            let mut options = self.manifest.options(version, schema)?;
            options.credit.clone_from(&credit);
            if let Some(previous) = previous.map(|it| self.schema(it)) {
                (options.previous, options.changes) =
                    (Some(previous.name().to_owned()), previous.diff(schema));
            }
            let mut summary = schema.counts().to_string();
            if !schema.warnings().is_empty() {
                summary +=
                    &format!("; warnings: {} (see `cargo xtask lint`)", schema.warnings().len());
            }
            Ok((summary, schema.emit(&options)))
        };
        Module { name: version.module.clone(), pins, make: Box::new(make) }
    }

    fn psets(&self) -> Option<Module<'_>> {
        let versions: Vec<(&Version, &Pin)> =
            self.manifest.versions.iter().filter_map(|it| Some((it, it.psets.as_ref()?))).collect();
        let pins: Vec<&Pin> = versions.iter().flat_map(|it| [&it.0.source, it.1]).collect();
        let credit = self.manifest.credit(&pins);
        let make = move || {
            let names: Vec<&Version> = versions.iter().map(|it| it.0).collect();
            let (mut summary, mut files) = (
                String::new(),
                vec![File { path: "mod.rs".to_owned(), text: library::psets_rs(&names, &credit) }],
            );
            for (version, pin) in &versions {
                let (schema, module) = (self.schema(version), &version.module);
                let (sets, warnings) = psets::read(self.found(pin).map_or(&[], |it| it.1), schema)?;
                summary += &format!("\n  {module}: {} sets", sets.len());
                summary.extend(warnings.iter().map(|it| format!("\n    warning: {it}")));
                let [templates, structs] = psets::emit(&sets, schema);
                let root = library::psets_version_rs(schema.name());
                for (name, text) in [("mod", root), ("structs", structs), ("templates", templates)]
                {
                    files.push(File {
                        path: format!("{module}/{name}.rs"),
                        text: format!("// {}\n\n{text}", library::NOTICE),
                    });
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
    ) -> Result<(String, Option<Vec<File>>)> {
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
        if is_check || !module.pins.iter().all(|it| existing.contains(&format!("`{}`", it.sha256)))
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
