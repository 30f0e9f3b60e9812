//! Findings as text.

use std::{
    collections::HashMap,
    io::{self, Write},
};

use ifc_express::{Finding, FindingKind, Severity, ids::SpecificationOutcome};

use crate::output::{BOLD, ERROR, GOOD, MARGIN, WARNING, counted};

/// How many findings of a group are printed without `--all`.
const SHOWN: usize = 3;

/// `file` must be printable.
pub fn print(
    out: &mut impl Write,
    file: &str,
    findings: &[Finding],
    shows_all: bool,
) -> io::Result<()> {
    for group in groups(findings) {
        // "and 1 more" would take as much room as that one.
        let shown = if shows_all || group.len() <= SHOWN + 1 { group.len() } else { SHOWN };
        for (index, finding) in group[..shown].iter().enumerate() {
            if index == 0 || finding.message != group[index - 1].message {
                let style = if finding.severity == Severity::Error { ERROR } else { WARNING };
                let (severity, code, message) =
                    (finding.severity, finding.code(), &finding.message);
                writeln!(out, "{style}{severity}[{code}]{style:#}{BOLD}: {message}{BOLD:#}")?;
            }
            let subject =
                finding.subject().map(|subject| format!("  {subject}")).unwrap_or_default();
            writeln!(out, "  {MARGIN}-->{MARGIN:#} {}{subject}", place(file, finding))?;
            for note in &finding.notes {
                writeln!(out, "   {MARGIN}={MARGIN:#} {note}")?;
            }
        }
        if shown < group.len() {
            writeln!(
                out,
                "  {MARGIN}...{MARGIN:#} and {} more like it (--all lists them)",
                group.len() - shown
            )?;
        }
        if let Some(page) = &group[0].page {
            writeln!(out, "   {MARGIN}={MARGIN:#} see {page}")?;
        }
        writeln!(out)?;
    }
    Ok(())
}

pub fn place(file: &str, finding: &Finding) -> String {
    finding
        .line
        .iter()
        .chain(&finding.column)
        .fold(file.to_owned(), |text, number| format!("{text}:{number}"))
}

/// Findings of one rule, or on one attribute of one entity, in the order of the first of each.
fn groups(findings: &[Finding]) -> Vec<Vec<&Finding>> {
    let (mut groups, mut positions) = (Vec::<Vec<&Finding>>::new(), HashMap::new());
    for finding in findings {
        let subject = match finding.kind {
            _ if finding.rule.is_some() => (None, None),
            FindingKind::Syntax | FindingKind::Header => (finding.message.split('`').next(), None),
            _ => (finding.entity.as_deref(), finding.attribute),
        };
        let key = (finding.severity, finding.kind, finding.code(), subject);
        let position = *positions.entry(key).or_insert(groups.len());
        groups.resize_with(groups.len().max(position + 1), Vec::new);
        groups[position].push(finding);
    }
    groups
}

/// The table of the specifications, if there are any. Names come last, as they may be of any length.
pub fn specifications(out: &mut impl Write, outcomes: &[SpecificationOutcome]) -> io::Result<()> {
    let Some(width) = outcomes.iter().map(|outcome| outcome.code.chars().count()).max() else {
        return Ok(());
    };
    writeln!(out, "{BOLD}{:width$}  Applicable  Failed  Verdict  Specification{BOLD:#}", "")?;
    for SpecificationOutcome { code, name, applicable, failed, passed, notes, .. } in outcomes {
        let (style, verdict) = if *passed { (GOOD, "passed") } else { (ERROR, "failed") };
        let counts = format!("{applicable:>10}  {failed:>6}");
        writeln!(out, "{code:width$}  {counts}  {style}{verdict}{style:#}   {name}")?;
        for note in notes {
            writeln!(out, "{:width$}  {MARGIN}={MARGIN:#} {note}", "")?;
        }
    }
    writeln!(out)
}

/// The last line on a file. `what` says what it holds.
pub fn summary(
    out: &mut impl Write,
    file: &str,
    what: &str,
    findings: &[Finding],
) -> io::Result<()> {
    let errors = findings.iter().filter(|finding| finding.severity == Severity::Error).count();
    let (style, verdict) = if errors == 0 { (GOOD, "valid") } else { (ERROR, "not valid") };
    let counts = [(errors, "error"), (findings.len() - errors, "warning")]
        .into_iter()
        .filter(|&(count, _)| count > 0);
    let counts: String =
        counts.map(|(count, noun)| format!(", {}", counted(count, noun))).collect();
    writeln!(out, "{file}: {style}{verdict}{style:#}{counts} ({what})")
}
