//! The verdict, and for each model its facts and the bars of its checks.

use std::io::{self, Write};

use crate::{
    Severity,
    ifc::reports::{
        CheckedModel, Reports,
        checked::Examined,
        tally::{Bar, Tally},
        words::{counted, escaped, grouped},
    },
    report::SpecificationOutcome,
};

/// With more models, each is folded to one line.
const MOST_UNFOLDED: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Valid,
    Invalid,
    Unread,
}

impl Verdict {
    fn of(model: &CheckedModel) -> Self {
        match &model.outcome {
            Ok(examined) if examined.report.count(Severity::Error) == 0 => Self::Valid,
            Ok(_) => Self::Invalid,
            Err(_) => Self::Unread,
        }
    }

    fn words(self) -> &'static str {
        match self {
            Self::Valid => "Valid",
            Self::Invalid => "Not valid",
            Self::Unread => "Not read",
        }
    }

    fn tone(self) -> &'static str {
        if self == Self::Valid { "good" } else { "error" }
    }
}

pub fn title(reports: &Reports) -> String {
    match &reports.models[..] {
        [only] => format!("{}: {}", headline(reports), only.name),
        _ => headline(reports),
    }
}

fn headline(reports: &Reports) -> String {
    let count =
        |verdict| reports.models.iter().filter(|&model| Verdict::of(model) == verdict).count();
    let models = counted(reports.models.len(), "model");
    match (&reports.models[..], count(Verdict::Valid)) {
        ([only], _) => Verdict::of(only).words().to_owned(),
        (all, _) if count(Verdict::Unread) == all.len() => "No model was checked".to_owned(),
        ([_, _], 0) => "Neither model is valid".to_owned(),
        ([_, _], 2) => "Both models are valid".to_owned(),
        (_, 0) => format!("None of the {models} is valid"),
        (_, 1) => format!("1 of {models} is valid"),
        (all, valid) if valid == all.len() => format!("All {models} are valid"),
        (_, valid) => format!("{} of {models} are valid", grouped(valid as u64)),
    }
}

pub fn write(reports: &Reports, out: &mut dyn Write) -> io::Result<()> {
    let examined = || reports.models.iter().filter_map(|model| model.outcome.as_ref().ok());
    let total = |severity| examined().map(|examined| examined.report.count(severity)).sum();
    let (errors, unread) = (total(Severity::Error), reports.models.len() - examined().count());
    let counts = finding_counts(errors, total(Severity::Warning));
    let detail = match (&reports.models[..], unread) {
        ([], _) => "No file was given.".to_owned(),
        ([only], 0) => format!("{} has {counts}.", escaped(&only.name)),
        ([only], _) => format!("{} could not be read.", escaped(&only.name)),
        (_, 0) => format!("They have {counts}."),
        (all, _) if unread == all.len() => "No file could be read.".to_owned(),
        (all, _) => {
            let rest = if all.len() - unread == 1 { "other has" } else { "others have" };
            format!("{} could not be read. The {rest} {counts}.", counted(unread, "file"))
        }
    };
    let (tone, sign) = match errors + unread {
        0 if !reports.models.is_empty() => ("good", "m7.5 12.5 3 3 6-6.5"),
        _ => ("error", "m8.5 8.5 7 7m0-7-7 7"),
    };
    let sign = format!(r#"<svg viewBox="0 0 24 24" aria-hidden="true"><path d="{sign}"/></svg>"#);
    let headline = headline(reports);
    writeln!(
        out,
        r#"<header class="ifc-verdict ifc-{tone}">{sign}<h2>{headline}</h2><p>{detail}</p></header>"#
    )?;
    let open = if reports.models.len() <= MOST_UNFOLDED { " open" } else { "" };
    reports.models.iter().try_for_each(|checked| model(checked, open, out))
}

/// `3 errors and 1 warning`.
fn finding_counts(errors: usize, warnings: usize) -> String {
    match (errors, warnings) {
        (0, 0) => "no findings".to_owned(),
        (0, _) => counted(warnings, "warning"),
        (_, 0) => counted(errors, "error"),
        _ => format!("{} and {}", counted(errors, "error"), counted(warnings, "warning")),
    }
}

fn model(model: &CheckedModel, open: &str, out: &mut dyn Write) -> io::Result<()> {
    let (name, verdict) = (escaped(&model.name), Verdict::of(model));
    let counts = model.outcome.as_ref().map_or(String::new(), |examined| {
        finding_counts(
            examined.report.count(Severity::Error),
            examined.report.count(Severity::Warning),
        )
    });
    writeln!(
        out,
        r#"<details class="ifc-model"{open}><summary><h3>{name}</h3><span class="ifc-muted">{counts}</span>{}</summary>"#,
        badge(verdict.tone(), verdict.words()),
    )?;
    match &model.outcome {
        Err(reason) => writeln!(out, r#"<p class="ifc-reason">{}</p>"#, escaped(reason))?,
        Ok(examined) => {
            facts(examined, out)?;
            writeln!(out, r#"<ul class="ifc-checks">"#)?;
            for tally in &examined.tallies {
                check(tally, examined.report.specifications(), out)?;
            }
            writeln!(out, "</ul>")?;
        }
    }
    writeln!(out, "</details>")
}

fn facts(examined: &Examined, out: &mut dyn Write) -> io::Result<()> {
    let file = examined.file.as_ref();
    let facts = [
        ("Schema", Some(examined.schema.unwrap_or("none").to_owned())),
        ("Instances", Some(grouped(examined.instances as u64))),
        ("Size", Some(file.map_or("unknown".to_owned(), |file| size(file.size)))),
        ("Written by", examined.origin.clone()),
        ("Not checked", (!examined.has_schema_checks).then(|| "the schema".to_owned())),
        ("Ignored", (!examined.ignored.is_empty()).then(|| examined.ignored.join(", "))),
        ("Strict", examined.is_strict.then(|| "warnings count as errors".to_owned())),
    ];
    write!(out, r#"<dl class="ifc-facts">"#)?;
    for (name, value) in facts.iter().filter_map(|(name, value)| Some((name, value.as_ref()?))) {
        write!(out, "<div><dt>{name}</dt><dd>{}</dd></div>", escaped(value))?;
    }
    let hash = file.map_or("unknown", |file| &file.sha256);
    writeln!(out, "<div><dt>SHA-256</dt><dd><code>{hash}</code></dd></div></dl>")
}

fn size(bytes: u64) -> String {
    let exact = format!("{} bytes", grouped(bytes));
    if bytes < 1_000_000 { exact } else { format!("{:.1} MB ({exact})", bytes as f64 / 1e6) }
}

fn check(tally: &Tally, outcomes: &[SpecificationOutcome], out: &mut dyn Write) -> io::Result<()> {
    let Tally { errors, warnings, ignored, bar, .. } = *tally;
    let status = match (errors, warnings) {
        (1.., _) => badge("error", "Failed"),
        // Only a specification can fail without an error, if its findings are ignored.
        _ if bar.failed > 0 => badge("warning", "Ignored"),
        (0, 1..) => badge("warning", "Warnings"),
        (0, 0) if ignored > 0 => badge("warning", "Ignored"),
        (0, 0) => badge("good", "Passed"),
    };
    let mut caption = match tally.specifications.is_empty() {
        true if bar.total() == 0 && ignored > 0 => format!("Every {} is ignored", bar.noun),
        true => caption(bar, ["without findings", "with warnings", "with errors"]),
        false => caption(bar, ["passed", "", "failed"]),
    };
    if tally.uncounted > 0 {
        caption += &format!("; {} on no single {}", counted(tally.uncounted, "finding"), bar.noun);
    }
    let (title, counts) = (escaped(&tally.title), found_by(tally));
    write!(
        out,
        "<li>{}",
        row(&format!("<strong>{title}</strong>"), &counts, bar, &caption, &status)
    )?;
    if !tally.specifications.is_empty() {
        writeln!(out, "<ul>")?;
        for &place in &tally.specifications {
            writeln!(out, "<li>{}</li>", specification(&outcomes[place]))?;
        }
        write!(out, "</ul>")?;
    }
    writeln!(out, "</li>")
}

/// `93 warnings, listed under the normative rules; 2 findings ignored`.
fn found_by(tally: &Tally) -> String {
    let Tally { errors, warnings, repeated, ignored, .. } = *tally;
    let mut counts = finding_counts(errors, warnings);
    if repeated > 0 {
        let some = format!("{} of them ", grouped(repeated as u64));
        let which = if repeated < errors + warnings { &some } else { "" };
        counts += &format!(", {which}listed under the normative rules");
    }
    match (errors + warnings, ignored) {
        (_, 0) => counts,
        (0, _) => format!("{} ignored", counted(ignored, "finding")),
        _ => format!("{counts}; {} ignored", counted(ignored, "finding")),
    }
}

fn specification(outcome: &SpecificationOutcome) -> String {
    let SpecificationOutcome { applicable, failed, .. } = *outcome;
    let bar = Bar { noun: "object", passed: applicable - failed, warned: 0, failed };
    let title = format!("<code>{}</code> {}", escaped(&outcome.code), escaped(&outcome.name));
    let remarks = Vec::from_iter(
        outcome.description.iter().chain(&outcome.notes).map(|remark| escaped(remark)),
    );
    let status =
        if outcome.has_passed { badge("good", "Passed") } else { badge("error", "Failed") };
    row(&title, &remarks.join("<br>"), bar, &caption(bar, ["passed", "", "failed"]), &status)
}

/// `38 instances: 36 without findings, 2 with errors`, or `2 objects passed`.
fn caption(bar: Bar, words: [&str; 3]) -> String {
    let counts = [bar.passed, bar.warned, bar.failed];
    let parts = Vec::from_iter(counts.into_iter().zip(words).filter(|&(count, _)| count > 0));
    let total = counted(bar.total(), bar.noun);
    match &parts[..] {
        [] => format!("It applies to no {}", bar.noun),
        [(_, words)] => format!("{total} {words}"),
        _ => {
            let part = |&(count, words)| format!("{} {words}", grouped(count as u64));
            format!("{total}: {}", Vec::from_iter(parts.iter().map(part)).join(", "))
        }
    }
}

/// All texts are markup.
fn row(title: &str, remark: &str, bar: Bar, caption: &str, status: &str) -> String {
    let bar = drawing(bar);
    format!(
        r#"<div class="ifc-check"><div>{title}<small>{remark}</small></div><div class="ifc-measure">{bar}<small>{caption}</small></div>{status}</div>"#
    )
}

/// Attributes give the widths, since a strict content security policy forbids inline styles.
fn drawing(bar: Bar) -> String {
    /// In hundredths, so that one failure among a million can still be seen.
    const NARROWEST: f64 = 1.0;
    let share = |count: usize| match count {
        0 => 0.0,
        _ => (100.0 * count as f64 / bar.total() as f64).max(NARROWEST),
    };
    let parts =
        [("good", share(bar.passed)), ("warning", share(bar.warned)), ("error", share(bar.failed))];
    let (mut rectangles, mut start) = (String::new(), 0.0);
    for (tone, width) in parts.into_iter().filter(|&(_, width)| width > 0.0) {
        rectangles +=
            &format!(r#"<rect class="ifc-{tone}" x="{start:.2}" width="{width:.2}" height="1"/>"#);
        start += width;
    }
    let width = start.max(100.0);
    format!(
        r#"<svg class="ifc-bar" viewBox="0 0 {width:.2} 1" preserveAspectRatio="none" aria-hidden="true">{rectangles}</svg>"#
    )
}

pub fn badge(tone: &str, words: &str) -> String {
    format!(r#"<span class="ifc-badge ifc-{tone}">{words}</span>"#)
}
