//! Reading and writing whole models.

use std::{
    fs::File,
    io::{Read, Write},
    path::Path,
};

use super::{Model, ReadOptions, Version, version};
use crate::{
    Error, Format, Header, format,
    schema::{self, Schema},
    store::Store,
};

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
        read(&mut input, options, V::SCHEMAS).map(Self::from_store)
    }
}

fn read(
    input: &mut (dyn Read + Send),
    options: &ReadOptions,
    schemas: &[&'static Schema],
) -> Result<Store, Error> {
    let chosen = options.schema.as_ref().map(|it| version::find(schemas, it)).transpose()?;
    format::read(input, options, &|header: &Header| match (chosen, schemas, header.schema_name()) {
        (Some(schema), ..) | (_, &[schema], None) => Ok(schema),
        (_, [], _) | (.., None) => Ok(&schema::NONE),
        (.., Some(name)) => match version::find(schemas, name) {
            Err(_) if options.allows_unknown_schema => Ok(&schema::NONE),
            found => found,
        },
    })
}

impl<V> Model<V> {
    /// Writes a file in the format that its extension names, or else as ISO 10303-21 text.
    ///
    /// An existing file is replaced only once the new one is whole.
    ///
    /// # Errors
    ///
    /// If the system refuses.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        save(self.store(), path.as_ref())
    }

    /// Writes to anything that takes bytes. It needs no buffer.
    ///
    /// # Errors
    ///
    /// If `output` fails.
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
