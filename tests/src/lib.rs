//! What the tests, examples and benchmarks share.

pub mod faults;
pub mod house;
#[rustfmt::skip]
pub mod starter;
pub mod witness;

include!(concat!(env!("OUT_DIR"), "/algorithms.rs"));
include!(concat!(env!("OUT_DIR"), "/inheritance.rs"));
include!(concat!(env!("OUT_DIR"), "/interfaces.rs"));
include!(concat!(env!("OUT_DIR"), "/names.rs"));
include!(concat!(env!("OUT_DIR"), "/pairs.rs"));
include!(concat!(env!("OUT_DIR"), "/skipped.rs"));

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../generated/src/ext/guide.md")]
struct Guide;

#[cfg(doctest)]
#[doc = include_str!("../../docs/ids.md")]
struct IdsManual;

#[cfg(doctest)]
#[doc = include_str!("../../docs/reports.md")]
struct ReportsManual;

/// A whole file of `schema` with `data` as its data section, which starts on line 8.
pub fn file(schema: &str, data: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}
