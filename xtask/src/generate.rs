//! `cargo xtask gen` for the workspace: every schema of the manifest, and the starter schema.

use std::{fs, path::Path, thread};

use anyhow::{Result, bail};
use ifc_express_codegen::{File, Options};

use crate::{
    compile, library,
    manifest::{self, Manifest, Version},
    output::Output,
    sources::{Source, Sources},
};

/// What to print, and the files unless the old ones are kept.
type Outcome = (String, Option<Vec<File>>);

pub fn workspace(root: &Path, sources: &Sources, is_check: bool) -> Result<Output> {
    let (manifest, source_folder) = (Manifest::load(root)?, root.join("generated/src"));
    let outcomes: Vec<Result<Outcome>> = thread::scope(|scope| {
        let (manifest, folder) = (&manifest, &source_folder);
        let spawn = |it| scope.spawn(move || version(manifest, it, folder, sources, is_check));
        let threads: Vec<_> = manifest.versions.iter().map(spawn).collect();
        threads
            .into_iter()
            .map(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });

    let mut output = Output::new(root);
    for (version, outcome) in manifest.versions.iter().zip(outcomes) {
        let (summary, files) = outcome?;
        println!("{}: {summary}", version.module);
        if let Some(files) = files {
            output.folder(source_folder.join(&version.module), files);
        }
    }
    for entry in fs::read_dir(&source_folder).into_iter().flatten() {
        let entry = entry?;
        let mut known = manifest.versions.iter().map(|it| &*it.module).chain(["ext", "lib.rs"]);
        if !known.any(|it| entry.file_name() == it) {
            output.remove(entry.path());
        }
    }
    output.file(source_folder.join("lib.rs"), library::lib_rs(&manifest));
    output.file(root.join("generated/Cargo.toml"), library::cargo_toml(&manifest));

    let path = manifest::folder(root).join("starter.exp");
    let starter = compile(&path, &crate::read(&path)?, &[])?;
    println!("starter: {}", starter.counts());
    output.folder(root.join("tests/src/starter"), starter.emit(&Options::new("crate::starter")));
    Ok(output)
}

fn version(
    manifest: &Manifest,
    version: &Version,
    folder: &Path,
    sources: &Sources,
    is_check: bool,
) -> Result<Outcome> {
    let file = &version.file;
    let tried = match sources.find(version, !is_check)? {
        Source::Found(path, text) => {
            let schema = compile(&path, &text, &manifest.errata(version))?;
            let mut summary = schema.counts().to_string();
            if !schema.warnings().is_empty() {
                summary +=
                    &format!("; warnings: {} (see `cargo xtask lint`)", schema.warnings().len());
            }
            return Ok((summary, Some(schema.emit(&manifest.options(version)))));
        }
        Source::Missing(tried) => tried.join("\n    "),
    };
    let advice = format!(
        "Put {file} in a folder, and name that with --sources DIR or $IFC_SOURCES. Tried:\n    {tried}"
    );
    let existing =
        fs::read_to_string(folder.join(&version.module).join("mod.rs")).unwrap_or_default();
    if is_check || !existing.contains(&format!("`{}`", version.sha256)) {
        bail!("{file} is needed for {} and cannot be had.\n  {advice}", version.module);
    }
    Ok((
        format!(
            "kept as it is, since {file} cannot be had and the output carries its pinned hash.\n  {advice}"
        ),
        None,
    ))
}
