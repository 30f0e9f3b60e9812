//! A progress bar, on a terminal only, for jobs long enough to want one.

use std::{
    io::{self, IsTerminal, Read},
    path::Path,
};

use ifc_express::printable;
use indicatif::{ProgressBar, ProgressStyle};

const MANY_FILES: usize = 10;
const MANY_BYTES: u64 = 32 << 20;

pub struct Progress(ProgressBar);

impl Progress {
    pub fn new(paths: &[impl AsRef<Path>]) -> Self {
        let bytes = || {
            paths
                .iter()
                .filter_map(|path| path.as_ref().metadata().ok())
                .map(|file| file.len())
                .sum()
        };
        if !io::stderr().is_terminal() || (paths.len() < MANY_FILES && bytes() < MANY_BYTES) {
            return Self(ProgressBar::hidden());
        }
        let style = ProgressStyle::with_template("{bar:30} {percent:>3}% {wide_msg}");
        Self(
            ProgressBar::new(bytes())
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())),
        )
    }

    pub fn track(&self, input: impl Read + Send) -> impl Read + Send {
        self.0.wrap_read(input)
    }

    pub fn stage(&self, verb: &str, file: &str) {
        self.0.set_message(format!("{verb} {}", printable(file)));
    }

    /// Takes the bar away while `print` runs.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        // Even a hidden bar would keep other threads waiting meanwhile.
        if self.0.is_hidden() { print() } else { self.0.suspend(print) }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
