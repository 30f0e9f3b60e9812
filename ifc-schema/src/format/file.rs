//! Replaces a file so that a failure at any moment leaves the old one whole.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};

use super::stop::Stop;
use crate::Error;

pub fn replace(
    path: &Path,
    stop: Stop<'_>,
    write: impl FnOnce(&mut File) -> Result<(), Error>,
) -> Result<(), Error> {
    let existing = match fs::metadata(path) {
        Ok(device) if !device.is_file() => return write(&mut File::create(path)?),
        Ok(file) => Some(file),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error.into()),
    };
    // A rename would pass over the permissions that protect the file.
    if existing.is_some() {
        File::options().write(true).open(path)?;
    }
    let target = behind_links(path)?;
    // A rename is atomic only within one file system. `create_new` gives the usual permissions.
    let mut temporary = (tempfile::Builder::new().prefix(".ifc-").suffix(".tmp"))
        .make_in(folder_of(&target), |path| File::create_new(path))?;
    if let Some(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    write(temporary.as_file_mut())?;
    temporary.as_file().sync_all()?;
    stop.check()?;
    Ok(temporary.into_temp_path().persist(target).map_err(io::Error::from)?)
}

/// A link stays a link, and its target gets the content, whether or not that exists yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 64;
    let mut target = path.to_owned();
    for _ in 0..MOST_LINKS {
        if !target.is_symlink() {
            return Ok(target);
        }
        target = folder_of(&target).join(fs::read_link(&target)?);
    }
    Err(io::Error::other("its symbolic links lead in a circle"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}
