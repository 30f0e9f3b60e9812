//! The BIM Collaboration Format 2.1: an archive with a folder for each topic.

mod file;
mod topic;
mod viewpoint;

use std::io::{self, Cursor, Write};

use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

use self::{file::File, topic::Topic, viewpoint::Viewpoint};
use super::Reports;

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

/// The standard asks for no picture, but some tools drop a viewpoint that has none.
const SNAPSHOT: &[u8] = include_bytes!("snapshot.png");

pub fn write(reports: &Reports, out: &mut dyn Write) -> io::Result<()> {
    // Not every importer takes an archive whose sizes follow the data, and `out` cannot seek.
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let packed = SimpleFileOptions::default();
    archive.start_file("bcf.version", packed)?;
    writeln!(archive, "{DECLARATION}")?;
    writeln!(
        archive,
        r#"<Version VersionId="2.1"><DetailedVersion>2.1</DetailedVersion></Version>"#
    )?;

    let (time, files) = (reports.time_stamp(), Vec::from_iter(File::all(&reports.models)));
    for (index, topic) in Topic::all(&files).iter().enumerate() {
        let (folder, viewpoint) = (&topic.guid, Viewpoint::of(topic));
        archive.add_directory(folder, packed)?;
        archive.start_file(format!("{folder}/markup.bcf"), packed)?;
        archive.write_all(topic.markup(index, &time, &viewpoint).as_bytes())?;
        // Some tools look for the first viewpoint and its picture under these names alone.
        if !viewpoint.is_empty() {
            archive.start_file(format!("{folder}/viewpoint.bcfv"), packed)?;
            archive.write_all(viewpoint.markup().as_bytes())?;
            let stored = packed.compression_method(CompressionMethod::Stored);
            archive.start_file(format!("{folder}/snapshot.png"), stored)?;
            archive.write_all(SNAPSHOT)?;
        }
    }
    out.write_all(archive.finish()?.get_ref())
}
