//! Reports to pass on: HTML for people, BCF for modelling tools, SARIF for code scanning and CSV
//! for spreadsheets.
//!
//! Read each model through a [`Source`], which then checks it and gives a [`CheckedModel`]. That
//! holds all that a report needs, so the model can be dropped. [`Reports`] collects any number of
//! them, and writes each [`ReportFormat`].
//!
//! ```
//! use ifc_express_schema::{Model, NoSchema, check::Checks, reports::*};
//!
//! let text = "ISO-10303-21;HEADER;ENDSEC;DATA;#1=POINT(;ENDSEC;END-ISO-10303-21;";
//! let mut source = Source::new("broken.ifc", std::io::Cursor::new(text));
//! let mut reports = Reports::new();
//! reports.push(match Model::<NoSchema>::read(&mut source) {
//!     Ok(model) => source.check(&model, &Checks::new()),
//!     Err(error) => CheckedModel::unreadable("broken.ifc", error.to_string()),
//! });
//! let mut table = Vec::new();
//! reports.write(&mut table, ReportFormat::Csv)?;
//! assert!(String::from_utf8_lossy(&table).contains("#1=POINT(;"));
//! # Ok::<(), ifc_express_schema::Error>(())
//! ```

mod bcf;
mod checked;
mod csv;
mod excerpt;
mod group;
mod html;
mod mark;
mod product;
mod rules;
mod sarif;
mod source;
mod tally;
mod words;

use std::{
    io::{BufWriter, Write},
    path::Path,
    time::{Duration, SystemTime},
};

#[doc(hidden)]
pub use self::group::groups;
pub use self::{checked::CheckedModel, source::Source};
use crate::Error;

const TOOL: &str = "ifc-express";
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// A format in which a report can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReportFormat {
    /// One web page that needs no network: `.html` or `.htm`.
    Html,
    /// The BIM Collaboration Format 2.1, which modelling tools open: `.bcf` or `.bcfzip`.
    Bcf,
    /// SARIF 2.1.0, for code scanning: `.sarif`.
    Sarif,
    /// A table with a row for each finding: `.csv`.
    Csv,
}

impl ReportFormat {
    /// The format that the extension of `path` names, in any letter case.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_ascii_lowercase().to_str()? {
            "html" | "htm" => Some(Self::Html),
            "bcf" | "bcfzip" => Some(Self::Bcf),
            "sarif" => Some(Self::Sarif),
            "csv" => Some(Self::Csv),
            _ => None,
        }
    }
}

/// The checked models that go into one report, which can be written in each format.
#[derive(Debug)]
pub struct Reports {
    models: Vec<CheckedModel>,
    time: SystemTime,
}

impl Reports {
    /// No models yet, and the present time. `wasm32-unknown-unknown` has no clock, so give the
    /// host's time to [`with_time`](Self::with_time) there.
    pub fn new() -> Self {
        let has_clock = !cfg!(all(target_family = "wasm", target_os = "unknown"));
        let time = if has_clock { SystemTime::now() } else { SystemTime::UNIX_EPOCH };
        Self { models: Vec::new(), time }
    }

    /// The same with another time of checking. With a fixed time, equal models give equal bytes.
    #[must_use]
    pub fn with_time(self, time: SystemTime) -> Self {
        Self { time, ..self }
    }

    /// Adds a model after the others.
    pub fn push(&mut self, model: CheckedModel) {
        self.models.push(model);
    }

    /// Writes to anything that takes bytes. It needs no buffer.
    ///
    /// # Errors
    ///
    /// If `output` fails.
    pub fn write(&self, mut output: impl Write, format: ReportFormat) -> Result<(), Error> {
        let write = match format {
            ReportFormat::Html => html::write,
            ReportFormat::Bcf => bcf::write,
            ReportFormat::Sarif => sarif::write,
            ReportFormat::Csv => csv::write,
        };
        let mut buffered = BufWriter::with_capacity(1 << 16, &mut output as &mut dyn Write);
        write(self, &mut buffered)?;
        Ok(buffered.flush()?)
    }

    /// Writes the HTML report in two parts, for a web page that shows it with the `report.css` and
    /// `report.js` of this crate.
    ///
    /// `markup` gets one `<article>` element, which has no script and no style. `data` gets the
    /// findings, as lines for the function `showReport` of that script.
    ///
    /// # Errors
    ///
    /// If an output fails.
    #[doc(hidden)]
    pub fn write_embedded(
        &self,
        mut markup: impl Write,
        mut data: impl Write,
    ) -> Result<(), Error> {
        html::write_embedded(self, &mut markup, &mut data)?;
        markup.flush()?;
        Ok(data.flush()?)
    }

    /// The time in UTC, as in `2026-01-31T09:00:00Z`.
    fn time_stamp(&self) -> String {
        const END_OF_9999: Duration = Duration::from_secs(253_402_300_799);
        let elapsed = self.time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
        let time = SystemTime::UNIX_EPOCH + elapsed.min(END_OF_9999);
        humantime::format_rfc3339_seconds(time).to_string()
    }
}

impl Default for Reports {
    fn default() -> Self {
        Self::new()
    }
}
