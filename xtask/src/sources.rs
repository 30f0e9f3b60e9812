//! Finds the official files, downloads them if need be, and checks them against their pins.

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::{Context, Result, ensure};
use sha2::{Digest, Sha256};
use ureq::tls::{Certificate, RootCerts, TlsConfig};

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
        let named =
            std::env::var_os("IFC_SOURCES").filter(|folder| !folder.is_empty()).map(PathBuf::from);
        let folders = given
            .map(Path::to_owned)
            .into_iter()
            .chain(named)
            .chain([root.join("target/ifc-sources")]);
        Ok(Self { folders: folders.collect(), is_offline })
    }

    /// A file with another hash is passed over. It is an error if it is in a folder, and no other
    /// place has the right one.
    pub fn find(&self, pin: &Pin, may_cache: bool) -> Result<Source> {
        let (mut tried, mut mismatches) = (Vec::new(), Vec::new());
        let found = |place: PathBuf, bytes: Vec<u8>, mismatches: &[String]| {
            for mismatch in mismatches {
                eprintln!("warning: {mismatch}; {} is used", place.display());
            }
            Ok(Source::Found(place, bytes))
        };
        for path in self.folders.iter().map(|folder| folder.join(&pin.file)) {
            if !path.exists() {
                tried.push(format!("{}: no such file", path.display()));
                continue;
            }
            let bytes = crate::read(&path)?;
            match mismatch(pin, &bytes, &path.display().to_string()) {
                Some(mismatch) => mismatches.push(mismatch),
                None => return found(path, bytes, &mismatches),
            }
        }
        let has_wrong_file = !mismatches.is_empty();
        for url in pin.urls.iter().filter(|_| !self.is_offline) {
            match download(url).map(|bytes| (mismatch(pin, &bytes, url), bytes)) {
                Ok((None, bytes)) => {
                    if may_cache {
                        self.cache(&pin.file, &bytes).context("cannot write to the cache")?;
                    }
                    return found(url.into(), bytes, &mismatches);
                }
                Ok((Some(mismatch), _)) => mismatches.push(mismatch),
                Err(error) => tried.push(format!("{url}: {error}")),
            }
        }
        let advice = advice(pin, &tried, &mismatches);
        ensure!(!has_wrong_file, "no place has the pinned {}.\n  {advice}", pin.file);
        Ok(Source::Missing(advice))
    }

    /// Whether a folder has the file, so that nothing need be downloaded.
    pub fn is_at_hand(&self, pin: &Pin) -> bool {
        self.folders.iter().any(|folder| folder.join(&pin.file).exists())
    }

    /// A source that is a folder.
    pub fn folder(&self, name: &str) -> Option<PathBuf> {
        self.folders.iter().map(|folder| folder.join(name)).find(|path| path.is_dir())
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
        .tls_config(TlsConfig::builder().root_certs(trusted_roots()).build())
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

/// Mozilla's, and the system's, among which is that of a company's proxy.
fn trusted_roots() -> RootCerts {
    let system = rustls_native_certs::load_native_certs().certs;
    let all = webpki_root_certs::TLS_SERVER_ROOT_CERTS.iter().chain(&system);
    all.map(|certificate| Certificate::from_der(certificate).to_owned()).into()
}

/// Says so, if `bytes` are not the pinned file.
fn mismatch(pin: &Pin, bytes: &[u8], origin: &str) -> Option<String> {
    let mut hasher = Sha256::new();
    bytes.split(|&byte| byte == b'\r').for_each(|piece| hasher.update(piece));
    let hash: String = hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect();
    let is_pinned = hash.eq_ignore_ascii_case(&pin.sha256);
    (!is_pinned).then(|| format!("{origin} is not the pinned file: its SHA-256 is {hash}"))
}

fn advice(Pin { file, sha256, .. }: &Pin, tried: &[String], mismatches: &[String]) -> String {
    let mut advice =
        format!("Put {file} in a folder, and name that with --sources DIR or $IFC_SOURCES.");
    if !mismatches.is_empty() {
        advice += &format!(
            "\n  The manifest pins the SHA-256 {sha256}. If a file below is the one that you mean, see with \
             `cargo xtask diff` what it changes, and put its hash in xtask/schemas/manifest.toml. \
             If it is not, delete or replace it."
        );
    }
    format!("{advice}\n  Tried:\n    {}", [mismatches, tried].concat().join("\n    "))
}
