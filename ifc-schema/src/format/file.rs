//! Replaces a file so that a failure at any moment leaves the old one whole.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    sync::atomic::{AtomicU32, Ordering},
};

use crate::Error;

pub fn replace(
    path: &Path,
    write: impl FnOnce(&mut File) -> Result<(), Error>,
) -> Result<(), Error> {
    // A link stays a link, and its target gets the content.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let existing = fs::metadata(&target).ok();
    if existing.as_ref().is_some_and(|it| !it.is_file()) {
        return write(&mut File::create(&target)?);
    }
    // A rename would pass over the permissions that protect the file.
    if existing.is_some() {
        File::options().write(true).open(&target)?;
    }
    let (temporary, mut file) = create_beside(&target)?;
    let result = (|| {
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        write(&mut file)?;
        file.sync_all()?;
        drop(file);
        Ok(fs::rename(&temporary, &target)?)
    })();
    if result.is_err() {
        _ = fs::remove_file(&temporary);
    }
    result
}

/// A rename is atomic only within one file system.
fn create_beside(target: &Path) -> io::Result<(PathBuf, File)> {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    loop {
        let count = COUNT.fetch_add(1, Ordering::Relaxed);
        let path = target.with_file_name(format!(".ifc-{}-{count}.tmp", std::process::id()));
        match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            result => return Ok((path, result?)),
        }
    }
}
