//! Reading and writing whole models.

use std::{
    fs::File,
    io::{Read, Write},
    path::Path,
};

use super::Model;
use crate::{Error, Format, ReadOptions, Version, data::store::Store, format};

impl<V: Version> Model<V> {
    /// Reads a file. Its content tells its format.
    ///
    /// A file that begins as a model is read as far as it can be, and
    /// [`read_findings`](Self::read_findings) says what was wrong with its text.
    ///
    /// # Errors
    ///
    /// If it cannot be read, is no model, is of another schema, or is past a limit.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_with(path, &ReadOptions::new())
    }

    /// [`open`](Self::open) with options.
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open).
    pub fn open_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, Error> {
        let path = path.as_ref();
        let file = File::open(path).map_err(Error::from);
        file.and_then(|it| Self::read_with(it, options)).map_err(|it| it.at(path))
    }

    /// Reads bytes, standard input or anything else that reads.
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open).
    pub fn read(input: impl Read + Send) -> Result<Self, Error> {
        Self::read_with(input, &ReadOptions::new())
    }

    /// [`read`](Self::read) with options.
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open).
    pub fn read_with(mut input: impl Read + Send, options: &ReadOptions) -> Result<Self, Error> {
        // A name that is no schema's is refused before any input is read.
        options.choose(V::SCHEMAS, None)?;
        format::read(&mut input, options, V::SCHEMAS).map(Self::from_document)
    }
}

impl<V> Model<V> {
    /// Writes a file in the format that its extension names, or else as ISO 10303-21 text.
    ///
    /// An existing file is replaced only once the new one is whole.
    ///
    /// # Errors
    ///
    /// If the system refuses, or as for [`write`](Self::write).
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        save(self.store(), path.as_ref())
    }

    /// Writes to anything that takes bytes. It needs no buffer.
    ///
    /// # Errors
    ///
    /// If `output` fails, or the format is ifcXML and cannot hold the model.
    pub fn write(&self, mut output: impl Write + Send, format: Format) -> Result<(), Error> {
        format::write(self.store(), format, "model", &mut output)
    }
}

fn save(store: &Store, path: &Path) -> Result<(), Error> {
    let format = Format::of_path(path).unwrap_or(Format::Step);
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    format::replace(path, |file| format::write(store, format, &stem, file))
        .map_err(|it| it.at(path))
}
