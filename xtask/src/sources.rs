//! Finds the official files, downloads them if need be, and checks them against their pins.

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::{Context, Result, bail, ensure};
use sha2::{Digest, Sha256};

use crate::manifest::Pin;

/// Short, so that `gen` ends soon on a machine without a network.
const CONNECT: Duration = Duration::from_secs(4);
const WHOLE_DOWNLOAD: Duration = Duration::from_secs(30);
const LARGEST: u64 = 64 << 20;

pub struct Sources {
    /// In the order in which they are searched. The last is the cache.
    folders: Vec<PathBuf>,
    is_offline: bool,
}

pub enum Source {
    Found(PathBuf, Vec<u8>),
    /// With how to supply it, and all that was tried.
    Missing(String),
}

impl Sources {
    pub fn new(root: &Path, given: Option<&Path>, is_offline: bool) -> Result<Self> {
        if let Some(folder) = given {
            ensure!(folder.is_dir(), "--sources {} is not a folder", folder.display());
        }
        let named = std::env::var_os("IFC_SOURCES").filter(|it| !it.is_empty()).map(PathBuf::from);
        let folders = given
            .map(Path::to_owned)
            .into_iter()
            .chain(named)
            .chain([root.join("target/ifc-sources")]);
        Ok(Self { folders: folders.collect(), is_offline })
    }

    pub fn find(&self, pin: &Pin, may_cache: bool) -> Result<Source> {
        let mut tried = Vec::new();
        for path in self.folders.iter().map(|it| it.join(&pin.file)) {
            if path.exists() {
                let bytes = crate::read(&path)?;
                verify(pin, &bytes, &path.display().to_string())?;
                return Ok(Source::Found(path, bytes));
            }
            tried.push(format!("{}: no such file", path.display()));
        }
        for url in pin.urls.iter().filter(|_| !self.is_offline) {
            match download(url) {
                Ok(bytes) => {
                    verify(pin, &bytes, url)?;
                    if may_cache {
                        self.cache(&pin.file, &bytes).context("cannot write to the cache")?;
                    }
                    return Ok(Source::Found(url.into(), bytes));
                }
                Err(error) => tried.push(format!("{url}: {error}")),
            }
        }
        let (file, tried) = (&pin.file, tried.join("\n    "));
        Ok(Source::Missing(format!(
            "Put {file} in a folder, and name that with --sources DIR or $IFC_SOURCES. Tried:\n    {tried}"
        )))
    }

    /// A source that is a folder.
    pub fn folder(&self, name: &str) -> Option<PathBuf> {
        self.folders.iter().map(|it| it.join(name)).find(|it| it.is_dir())
    }

    fn cache(&self, name: &str, bytes: &[u8]) -> Result<()> {
        let folder = &self.folders[self.folders.len() - 1];
        fs::create_dir_all(folder)?;
        let mut file = tempfile::NamedTempFile::new_in(folder)?;
        file.write_all(bytes)?;
        file.persist(folder.join(name))?;
        Ok(())
    }
}

fn download(url: &str) -> Result<Vec<u8>, ureq::Error> {
    let config = ureq::Agent::config_builder()
        .timeout_resolve(Some(CONNECT))
        .timeout_connect(Some(CONNECT))
        .timeout_recv_response(Some(CONNECT))
        .timeout_global(Some(WHOLE_DOWNLOAD));
    config
        .build()
        .new_agent()
        .get(url)
        .call()?
        .body_mut()
        .with_config()
        .limit(LARGEST)
        .read_to_vec()
}

fn verify(pin: &Pin, bytes: &[u8], origin: &str) -> Result<()> {
    let mut hasher = Sha256::new();
    bytes.split(|&it| it == b'\r').for_each(|it| hasher.update(it));
    let found: String = hasher.finalize().iter().map(|it| format!("{it:02x}")).collect();
    if !found.eq_ignore_ascii_case(&pin.sha256) {
        bail!(
            "{origin} is not the pinned file: its SHA-256 is {found}, and the manifest has {}",
            pin.sha256
        );
    }
    Ok(())
}
