//! Reading and writing whole models.

use std::{
    fs::File,
    io::{Read, Write},
    path::Path,
    sync::atomic::AtomicBool,
};

use super::Model;
use crate::{
    Error, Format, ReadOptions, Version,
    format::{self, Writing},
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
        file.and_then(|file| Self::read_with(file, options)).map_err(|error| error.at(path))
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
    /// An existing file is replaced only once the new one is whole. It writes what the model holds,
    /// so ask [`has_gaps`](Self::has_gaps) before you replace the file that it was read from.
    ///
    /// # Errors
    ///
    /// If the system refuses, or as for [`write`](Self::write).
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.save_unless_stopped(path, &AtomicBool::new(false))
    }

    /// [`save`](Self::save), which gives up once another thread or the handler of a signal has set
    /// `stop`. It then leaves an existing file as it was, and no temporary one.
    ///
    /// # Errors
    ///
    /// If it was stopped, or as for [`save`](Self::save).
    pub fn save_unless_stopped(
        &self,
        path: impl AsRef<Path>,
        stop: &AtomicBool,
    ) -> Result<(), Error> {
        self.writing(stop).save(path.as_ref())
    }

    /// Writes to anything that takes bytes. It needs no buffer.
    ///
    /// # Errors
    ///
    /// If `output` fails, if the format is ifcXML and cannot hold the model, or if it is an archive
    /// and an attachment cannot be copied.
    pub fn write(&self, mut output: impl Write + Send, format: Format) -> Result<(), Error> {
        self.writing(&AtomicBool::new(false)).write(format, "model", &mut output)
    }

    /// The names of the other files in the archive that the model was read from.
    ///
    /// They are written again with [`Format::Zip`], and stay behind with any other format.
    pub fn attachments(&self) -> impl Iterator<Item = &str> {
        self.origin().attachments.iter().flat_map(|all| all.files())
    }

    fn writing<'a>(&'a self, stop: &'a AtomicBool) -> Writing<'a> {
        Writing { store: self.store(), origin: self.origin(), stop }
    }
}
