//! Findings as text.

use std::io::{self, Write};

use ifc_express::{Finding, Report, Severity, check::SpecificationOutcome, reports::groups};

use crate::output::{BOLD, ERROR, GOOD, MARGIN, WARNING, counted};

/// How many findings of a group are printed without `--all`.
const SHOWN: usize = 3;

/// `file` must be printable.
pub fn print(out: &mut impl Write, file: &str, report: &Report, shows_all: bool) -> io::Result<()> {
    for group in groups(report) {
        // "and 1 more" would take as much room as that one.
        let shown = if shows_all || group.len() <= SHOWN + 1 { group.len() } else { SHOWN };
        let (mut heading, mut page) = (None, None);
        for finding in group[..shown].iter().filter_map(|&position| report.get(position)) {
            if heading.as_ref() != Some(&finding.message) {
                let style = if finding.severity == Severity::Error { ERROR } else { WARNING };
                let (severity, code, message) =
                    (finding.severity, finding.code(), &finding.message);
                writeln!(out, "{style}{severity}[{code}]{style:#}{BOLD}: {message}{BOLD:#}")?;
            }
            let subject =
                finding.subject().map(|subject| format!("  {subject}")).unwrap_or_default();
            writeln!(out, "  {MARGIN}-->{MARGIN:#} {}{subject}", place(file, &finding))?;
            for note in &finding.notes {
                writeln!(out, "   {MARGIN}={MARGIN:#} {note}")?;
            }
            heading = Some(finding.message);
            page.get_or_insert(finding.page);
        }
        if shown < group.len() {
            writeln!(
                out,
                "  {MARGIN}...{MARGIN:#} and {} more like it (--all lists them)",
                group.len() - shown
            )?;
        }
        if let Some(page) = page.flatten() {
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

/// The table of the specifications, if there are any. Names come last, as they may be of any length.
pub fn specifications(out: &mut impl Write, outcomes: &[SpecificationOutcome]) -> io::Result<()> {
    let Some(width) = outcomes.iter().map(|outcome| outcome.code.chars().count()).max() else {
        return Ok(());
    };
    writeln!(out, "{BOLD}{:width$}  Applicable  Failed  Verdict  Specification{BOLD:#}", "")?;
    for SpecificationOutcome { code, name, applicable, failed, has_passed, notes, .. } in outcomes {
        let (style, verdict) = if *has_passed { (GOOD, "passed") } else { (ERROR, "failed") };
        let counts = format!("{applicable:>10}  {failed:>6}");
        writeln!(out, "{code:width$}  {counts}  {style}{verdict}{style:#}   {name}")?;
        for note in notes {
            writeln!(out, "{:width$}  {MARGIN}={MARGIN:#} {note}", "")?;
        }
    }
    writeln!(out)
}

/// The last line on a file. `what` says what it holds.
pub fn summary(out: &mut impl Write, file: &str, what: &str, report: &Report) -> io::Result<()> {
    let errors = report.count(Severity::Error);
    let (style, verdict) = if errors == 0 { (GOOD, "valid") } else { (ERROR, "not valid") };
    let counts = [(errors, "error"), (report.count(Severity::Warning), "warning")]
        .into_iter()
        .filter(|&(count, _)| count > 0);
    let counts: String =
        counts.map(|(count, noun)| format!(", {}", counted(count, noun))).collect();
    writeln!(out, "{file}: {style}{verdict}{style:#}{counts} ({what})")
}
