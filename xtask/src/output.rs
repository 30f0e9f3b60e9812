//! What a run has generated, held in memory until all of it is known to be good.

use std::{
    collections::BTreeMap,
    fs, io,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail};

/// Each with its path within its folder, and its text.
pub type Files = Vec<(String, String)>;

pub fn files(emitted: Vec<ifc_express_codegen::File>) -> Files {
    emitted.into_iter().map(|file| (file.path, file.text)).collect()
}

pub struct Output {
    /// Holds every entry, and on the same file system the staging folder.
    root: PathBuf,
    entries: Vec<Entry>,
}

/// A file or a folder, of which the generator owns all that is within.
struct Entry {
    path: PathBuf,
    /// By whole path. Empty if the entry is to go.
    files: BTreeMap<PathBuf, String>,
}

impl Output {
    pub fn new(root: &Path) -> Self {
        Self { root: root.to_owned(), entries: Vec::new() }
    }

    pub fn file(&mut self, path: PathBuf, text: String) {
        self.entries.push(Entry { files: [(path.clone(), text)].into(), path });
    }

    pub fn folder(&mut self, path: PathBuf, files: Files) {
        self.entries.push(Entry {
            files: files.into_iter().map(|(name, text)| (path.join(name), text)).collect(),
            path,
        });
    }

    pub fn remove(&mut self, path: PathBuf) {
        self.folder(path, Vec::new());
    }

    pub fn check(&self) -> Result<()> {
        const SHOWN: usize = 20;
        let mut differences = Vec::new();
        for entry in &self.entries {
            differences.extend(entry.differences()?);
        }
        if differences.is_empty() {
            println!("all files are up to date");
            return Ok(());
        }
        let line = |(what, path): &(&str, PathBuf)| {
            format!("\n  {what}: {}", path.strip_prefix(&self.root).unwrap_or(path).display())
        };
        let lines: String = differences.iter().take(SHOWN).map(line).collect();
        let more = if differences.len() > SHOWN { "\n  …" } else { "" };
        bail!("run `cargo xtask gen`; files out of date: {}{lines}{more}", differences.len())
    }

    /// Writes all beside its place first, and then moves it there. A failure moves all back.
    pub fn write(&self) -> Result<()> {
        let (mut changed, mut count) = (Vec::new(), 0);
        for entry in &self.entries {
            let differences = entry.differences()?.len();
            changed.extend((differences > 0).then_some(entry));
            count += differences;
        }
        if !changed.is_empty() {
            let context = || format!("cannot write to {}", self.root.display());
            self.replace(&changed).with_context(context)?;
        }
        println!("files changed: {count}");
        Ok(())
    }

    fn replace(&self, entries: &[&Entry]) -> io::Result<()> {
        fs::create_dir_all(&self.root)?;
        let staging = tempfile::Builder::new().prefix(".gen-").tempdir_in(&self.root)?;
        let mut moves: Vec<(PathBuf, PathBuf)> = Vec::new();
        for (index, entry) in entries.iter().enumerate() {
            let [new, old] =
                ["new", "old"].map(|age| staging.path().join(format!("{age}-{index}")));
            for (path, text) in &entry.files {
                let within = path.strip_prefix(&entry.path).map_err(io::Error::other)?;
                let staged =
                    if within.as_os_str().is_empty() { new.clone() } else { new.join(within) };
                staged.parent().map_or(Ok(()), fs::create_dir_all)?;
                fs::write(staged, text)?;
            }
            // Cargo cannot start without `Cargo.toml` and `lib.rs`, so a file is never absent.
            if new.is_file() && entry.path.is_file() {
                fs::copy(&entry.path, &old)?;
            } else if entry.path.exists() {
                moves.push((entry.path.clone(), old));
            }
            if new.exists() {
                entry.path.parent().map_or(Ok(()), fs::create_dir_all)?;
                moves.push((new, entry.path.clone()));
            }
        }
        for (done, (from, to)) in moves.iter().enumerate() {
            if let Err(error) = fs::rename(from, to) {
                moves[..done].iter().rev().for_each(|(from, to)| undo(from, to));
                return Err(error);
            }
        }
        Ok(())
    }
}

/// As far as it can: the error that led here is the one to report.
fn undo(from: &Path, to: &Path) {
    let name = from.file_name().unwrap_or_default().to_string_lossy();
    let copy = from.with_file_name(name.replace("new-", "old-"));
    _ = if name.starts_with("new-") && to.is_file() && copy.is_file() {
        fs::rename(copy, to)
    } else {
        fs::rename(to, from)
    };
}

impl Entry {
    fn differences(&self) -> Result<Vec<(&'static str, PathBuf)>> {
        let mut existing = Vec::new();
        list_files(&self.path, &mut existing)
            .with_context(|| format!("cannot read {}", self.path.display()))?;
        existing.sort();
        let left_over = existing.into_iter().filter(|path| !self.files.contains_key(path));
        let mut differences: Vec<(&str, PathBuf)> =
            left_over.map(|path| ("left over", path)).collect();
        for (path, text) in &self.files {
            match fs::read(path) {
                Ok(bytes) if bytes == text.as_bytes() => {}
                Ok(_) => differences.push(("changed", path.clone())),
                Err(_) => differences.push(("missing", path.clone())),
            }
        }
        Ok(differences)
    }
}

pub fn list_files(path: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    match fs::symlink_metadata(path) {
        Ok(it) if it.is_dir() => {
            fs::read_dir(path)?.try_for_each(|entry| list_files(&entry?.path(), files))?
        }
        Ok(_) => files.push(path.to_owned()),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {}
        Err(error) => return Err(error),
    }
    Ok(())
}
