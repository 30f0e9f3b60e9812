//! ifcZIP: an archive with one model in it.

use std::io::{self, Cursor, Read, Write};

use zip::{ZipArchive, ZipWriter, write::SimpleFileOptions};

use crate::{
    Error, Limit, ReadOptions,
    base::text::printable,
    data::store::Store,
    format::{document::Document, step},
};

/// `read_model` is given the unpacked bytes as they come.
pub fn read(
    input: &mut (dyn Read + Send),
    options: &ReadOptions,
    read_model: impl FnOnce(&mut (dyn Read + Send)) -> Result<Document, Error>,
) -> Result<Document, Error> {
    let most = options.max_unzipped_size;
    let too_large = Error::Limit { limit: Limit::UnzippedSize, value: most, line: None };
    let damaged = |error: &dyn ToString| {
        Error::NotAModel(format!("the archive cannot be read: {}", error.to_string()))
    };

    // The directory of an archive is at its end, and the input may be a pipe.
    let mut packed = Vec::new();
    input.read_to_end(&mut packed)?;
    let mut archive = ZipArchive::new(Cursor::new(packed)).map_err(|it| damaged(&it))?;
    let names: Vec<String> = archive.file_names().map(str::to_owned).collect();
    let entry = archive.by_index(model_entry(&names)?).map_err(|it| damaged(&it))?;
    if entry.size() > most {
        return Err(too_large);
    }
    // The directory may understate the size.
    let mut unpacked = entry.take(most.saturating_add(1));
    match read_model(&mut unpacked) {
        _ if unpacked.limit() == 0 => Err(too_large),
        Err(Error::Io { source, .. }) => Err(damaged(&source)),
        result => result,
    }
}

fn model_entry(names: &[String]) -> Result<usize, Error> {
    let is_file = |it: &usize| !names[*it].ends_with('/') && !names[*it].starts_with("__MACOSX/");
    let is_model = |it: &usize| {
        let name = names[*it].to_ascii_lowercase();
        name.ends_with(".ifc") || name.ends_with(".ifcxml")
    };
    let files: Vec<usize> = (0..names.len()).filter(is_file).collect();
    let models: Vec<usize> = files.iter().copied().filter(is_model).collect();
    match (&models[..], &files[..]) {
        ([only], _) | ([], [only]) => Ok(*only),
        ([], _) => {
            Err(Error::NotAModel("the archive holds no `.ifc` or `.ifcxml` file".to_owned()))
        }
        ([first, second, ..], _) => Err(Error::NotAModel(format!(
            "the archive must hold one model, but holds {}, among them `{}` and `{}`",
            models.len(),
            printable(&names[*first]),
            printable(&names[*second]),
        ))),
    }
}

pub fn write(store: &Store, stem: &str, output: &mut (dyn Write + Send)) -> Result<(), Error> {
    // Not every importer takes an archive whose sizes follow the data, and `output` cannot seek.
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    // No cell takes over 32 bytes in a file, and no byte of text over 12.
    let most = 32 * store.cells.len() + 12 * store.text.len() + 96 * store.heads.len();
    let options = SimpleFileOptions::default().large_file(u32::try_from(most).is_err());
    archive.start_file(format!("{stem}.ifc"), options).map_err(io::Error::from)?;
    step::write(store, &mut archive)?;
    output.write_all(archive.finish().map_err(io::Error::from)?.get_ref())?;
    Ok(output.flush()?)
}
