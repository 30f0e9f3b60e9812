//! What the EPSG dataset says of a code. `epsg.tsv` has its owner and its terms of use.

use std::{ops::RangeInclusive, sync::LazyLock};

/// What a code stands for. Systems and datums are numbered apart, so it may be one of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A coordinate reference system that is neither of the next two.
    System,
    Vertical,
    Compound,
    GeodeticDatum,
    VerticalDatum,
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub kind: Kind,
    pub is_deprecated: bool,
    /// The unit of its projected axes in metres, if it has such.
    pub unit: Option<f64>,
}

/// The number in `EPSG:25832`, which must be written just so.
pub fn code(name: &str) -> Option<u32> {
    let digits = name.strip_prefix("EPSG:")?;
    digits.parse().ok().filter(|code: &u32| code.to_string() == digits)
}

/// The coordinate reference system with this code.
pub fn system(code: u32) -> Option<Entry> {
    entries(code).find(|entry| !matches!(entry.kind, Kind::GeodeticDatum | Kind::VerticalDatum))
}

pub fn is_of_kind(code: u32, kind: Kind) -> bool {
    entries(code).any(|entry| entry.kind == kind)
}

fn entries(code: u32) -> impl Iterator<Item = Entry> {
    static TABLE: LazyLock<Vec<Row>> = LazyLock::new(|| lines().filter_map(Row::parse).collect());
    let rows = TABLE.iter().filter(move |row| row.runs.iter().any(|run| run.contains(&code)));
    rows.map(|row| row.entry)
}

fn lines() -> impl Iterator<Item = &'static str> {
    include_str!("epsg.tsv").lines().filter(|line| !line.starts_with('#'))
}

struct Row {
    entry: Entry,
    runs: Vec<RangeInclusive<u32>>,
}

impl Row {
    fn parse(line: &str) -> Option<Self> {
        let [kind, status, unit, runs] = Vec::from_iter(line.split('\t')).try_into().ok()?;
        let kind = match kind {
            "system" => Kind::System,
            "vertical" => Kind::Vertical,
            "compound" => Kind::Compound,
            "geodetic_datum" => Kind::GeodeticDatum,
            "vertical_datum" => Kind::VerticalDatum,
            _ => return None,
        };
        let run = |run: &str| {
            let (first, last) = run.split_once('-').unwrap_or((run, run));
            Some(first.parse().ok()?..=last.parse().ok()?)
        };
        Some(Self {
            entry: Entry { kind, is_deprecated: status == "deprecated", unit: unit.parse().ok() },
            runs: runs.split(' ').map(run).collect::<Option<_>>()?,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::{Row, lines};

    #[test]
    fn every_line_can_be_read() {
        assert_eq!(lines().find(|line| Row::parse(line).is_none()), None);
    }
}
