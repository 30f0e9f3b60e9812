//! ifcZIP: an archive with one model in it, and its attachments.

use std::{
    collections::HashSet,
    fmt::Display,
    io::{self, Cursor, Read, Seek, Write},
    sync::Arc,
};

use zip::{ZipArchive, ZipWriter, write::SimpleFileOptions};

use crate::{
    Error, Limit, ReadOptions,
    base::text::printable,
    data::store::Store,
    format::{
        document::{Attachments, Document},
        step,
        stop::Stop,
    },
};

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// Archives of Windows may have either.
const SEPARATORS: [char; 2] = ['/', '\\'];

/// Of Deflate. On models, the usual 6 takes up to 2.5 times as long to save 3% of the size.
const LEVEL: i64 = 4;

/// `read_model` is given the unpacked bytes as they come.
pub fn read(
    input: &mut (dyn Read + Send),
    options: &ReadOptions,
    read_model: impl FnOnce(&mut (dyn Read + Send)) -> Result<Document, Error>,
) -> Result<Document, Error> {
    // The directory of an archive is at its end, and the input may be a pipe.
    let mut packed = Vec::new();
    input.read_to_end(&mut packed)?;
    let mut archive = Archive::new(Cursor::new(&packed)).map_err(damaged)?;
    let mut members = members(&mut archive, options);
    let repeated = repeated_names(&packed, &archive);
    let (index, name) = members.remove(model_among(&members, &repeated)?);

    let most = options.max_unzipped_size;
    let too_large = Error::Limit { limit: Limit::UnzippedSize, value: most, line: None };
    let entry = archive.by_index(index).map_err(damaged)?;
    if entry.size() > most {
        return Err(too_large);
    }
    // The directory may understate the size.
    let mut unpacked = entry.take(most.saturating_add(1));
    let mut document = match read_model(&mut unpacked) {
        _ if unpacked.limit() == 0 => Err(too_large),
        Err(Error::Io { source, .. }) => Err(damaged(source)),
        result => result,
    }?;
    drop(unpacked);

    let folder = name[..name.rfind(SEPARATORS).map_or(0, |end| end + 1)].to_owned();
    let repeated = repeated.into_iter().next();
    let attachments = Attachments { archive: packed, members, folder, repeated };
    if attachments.files().next().is_some() {
        document.origin.attachments = Some(Arc::new(attachments));
    }
    Ok(document)
}

/// The index of the model in an archive that [`read`] has accepted.
#[cfg(feature = "reports")]
pub fn model_index(archive: &mut ZipArchive<impl Read + Seek>) -> Option<usize> {
    let members = members(archive, &ReadOptions::new());
    model_among(&members, &[]).ok().map(|position| members[position].0)
}

fn damaged(error: impl Display) -> Error {
    Error::NotAModel(format!("the archive cannot be read: {error}"))
}

/// The index and the name of each member, without the metadata of macOS.
fn members(
    archive: &mut ZipArchive<impl Read + Seek>,
    options: &ReadOptions,
) -> Vec<(usize, String)> {
    let mut names: Vec<String> = archive.file_names().map(str::to_owned).collect();
    // Windows writes names in its own code page, and does not say which.
    for (index, name) in names.iter_mut().enumerate().filter(|(_, name)| !name.is_ascii()) {
        let Ok(member) = archive.by_index_raw(index) else { continue };
        let bytes = member.name_raw();
        let named = || options.encoding?.decode(bytes);
        if let Some(decoded) = str::from_utf8(bytes).ok().map(Into::into).or_else(named) {
            *name = decoded.into_owned();
        }
    }
    names.into_iter().enumerate().filter(|(_, name)| !is_metadata(name)).collect()
}

fn is_metadata(name: &str) -> bool {
    let file = name.rsplit(SEPARATORS).next().unwrap_or(name);
    file.starts_with("._")
        || file == ".DS_Store"
        || name.split(SEPARATORS).any(|part| part == "__MACOSX")
}

/// The name of each file that a later one of that name hides, as `zip` shows only the last.
fn repeated_names(packed: &[u8], archive: &Archive<'_>) -> Vec<String> {
    let start = usize::try_from(archive.central_directory_start()).unwrap_or(usize::MAX);
    let mut directory = packed.get(start..).unwrap_or(&[]);
    // A record has a fixed part, a name, an extra field and a comment (APPNOTE 4.3.12).
    let names = std::iter::from_fn(|| {
        let (fixed, rest) = directory.split_first_chunk::<46>()?;
        let length = |at: usize| usize::from(u16::from_le_bytes([fixed[at], fixed[at + 1]]));
        directory = rest.get(length(28) + length(30) + length(32)..)?;
        fixed.starts_with(b"PK\x01\x02").then(|| &rest[..length(28)])
    });
    let mut seen = HashSet::new();
    (names.filter(|&name| !seen.insert(name)))
        .map(|name| String::from_utf8_lossy(name).into_owned())
        .filter(|name| !name.ends_with('/') && !is_metadata(name))
        .collect()
}

/// The position of the one model in `members`.
fn model_among(members: &[(usize, String)], repeated: &[String]) -> Result<usize, Error> {
    let name = |position: usize| &*members[position].1;
    let is_model = |name: &str| {
        let name = name.to_ascii_lowercase();
        name.ends_with(".ifc") || name.ends_with(".ifcxml")
    };
    let files: Vec<usize> = (0..members.len()).filter(|&at| !name(at).ends_with('/')).collect();
    let is_candidate = |name: &str| files.len() == 1 || is_model(name);
    let models: Vec<usize> = files.iter().copied().filter(|&at| is_candidate(name(at))).collect();
    let hidden = repeated.iter().map(String::as_str).filter(|name| is_candidate(name));
    let names: Vec<&str> = models.iter().map(|&at| name(at)).chain(hidden).collect();
    match (&models[..], &names[..]) {
        (_, [first, second, ..]) => Err(Error::NotAModel(format!(
            "the archive must hold one model, but holds {}, among them `{}` and `{}`",
            names.len(),
            printable(first),
            printable(second),
        ))),
        (&[only], _) => Ok(only),
        _ => Err(Error::NotAModel("the archive holds no `.ifc` or `.ifcxml` file".to_owned())),
    }
}

#[inline]
pub fn write(
    store: &Store,
    attachments: Option<&Attachments>,
    stem: &str,
    stop: Stop<'_>,
    output: &mut (dyn Write + Send),
) -> Result<(), Error> {
    // Not every importer takes an archive whose sizes follow the data, and `output` cannot seek.
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    // No cell takes over 32 bytes in a file, and no byte of text over 12.
    let most = 32 * store.cells.len() + 12 * store.text.len() + 96 * store.heads.len();
    let options = SimpleFileOptions::default()
        .compression_level(Some(LEVEL))
        .large_file(u32::try_from(most).is_err());
    let name = format!("{}{stem}.ifc", attachments.map_or("", |all| &all.folder));
    // A reader would pass over a model with such a name.
    let name = if is_metadata(&name) { name.replace("._", "_") } else { name };
    archive.start_file(name, options).map_err(io::Error::from)?;
    step::write(store, &mut stop.guard(&mut archive))?;
    if let Some(attachments) = attachments {
        copy(attachments, &mut archive)?;
    }
    output.write_all(archive.finish().map_err(io::Error::from)?.get_ref())?;
    Ok(output.flush()?)
}

#[inline]
fn copy(attachments: &Attachments, new: &mut ZipWriter<Cursor<Vec<u8>>>) -> Result<(), Error> {
    let refusal = |name: &str, why: &dyn Display| {
        Error::Unwritable(format!(
            "the attachment `{}` cannot be kept: {why}; an `.ifc` file takes the model alone",
            printable(name)
        ))
    };
    if let Some(name) = &attachments.repeated {
        return Err(refusal(name, &"several members have this name"));
    }
    let mut old = Archive::new(Cursor::new(&attachments.archive)).map_err(damaged)?;
    // Members that share their bytes could make a small archive fill the memory.
    let mut room = attachments.archive.len() as u64;
    for (index, name) in &attachments.members {
        let member = old.by_index_raw(*index).map_err(|error| refusal(name, &error))?;
        room = (room.checked_sub(member.compressed_size()))
            .ok_or_else(|| refusal(name, &"it overlaps other members"))?;
        let copied = match member.is_dir() {
            _ if member.encrypted() => return Err(refusal(name, &"it is encrypted")),
            true => new.add_directory(name, SimpleFileOptions::default()),
            false => new.raw_copy_file_rename(member, name),
        };
        copied.map_err(|error| refusal(name, &error))?;
    }
    Ok(())
}
