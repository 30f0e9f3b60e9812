//! The names of entities, types, property sets and properties in natural languages.
//!
//! They are from buildingSMART's documentation of IFC4, and are copyright buildingSMART
//! International Limited. Much has no name in a given language.

/// What something is called in one language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Translation {
    /// Such as `IfcDoor`, `Pset_DoorCommon` or `Pset_DoorCommon.FireRating`.
    pub name: &'static str,
    /// The code of ISO 639-1, such as `de`.
    pub language: &'static str,
    /// Such as `Tür`.
    pub text: &'static str,
}

/// As text, they cost a program nothing until it reads them.
const TABLES: [&str; 2] = [
    include_str!("../translations/declarations.tsv"),
    include_str!("../translations/properties.tsv"),
];

/// All of them. Those of one name follow each other.
pub fn all() -> impl Iterator<Item = Translation> {
    let rows = TABLES.into_iter().flat_map(str::lines).filter(|line| !line.starts_with('#'));
    rows.filter_map(|row| row.split_once('\t')).flat_map(|(name, rest)| {
        let pairs = rest.split('\t').filter_map(|cell| cell.split_once('='));
        pairs.map(move |(language, text)| Translation { name, language, text })
    })
}
