//! SARIF 2.1.0, for code scanning. Results are written one by one, as there may be millions.

use std::{
    io::{self, Write},
    path::{MAIN_SEPARATOR, Path},
};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use super::{
    CheckedModel, Reports, TOOL, VERSION,
    checked::{Entry, Examined},
    group::Group,
    words::{counted, demand},
};
use crate::{Finding, GlobalId};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

pub fn write(reports: &Reports, out: &mut dyn Write) -> io::Result<()> {
    write!(out, r#"{{"$schema":"{SCHEMA}","version":"2.1.0","runs":[{{"results":["#)?;
    let (mut rules, mut separator, mut written) = (Rules::default(), "\n", FxHashSet::default());
    for model in &reports.models {
        let Ok(examined) = &model.outcome else { continue };
        let (model_uri, mut repeats) = (uri(&model.name), FxHashMap::default());
        for group in &examined.groups {
            let rule_index = rules.index(group, examined);
            for &position in &group.members {
                let entry = examined.entry(position);
                let elsewhere = place_elsewhere(&entry.finding);
                let (uri, line) = match &elsewhere {
                    Some((uri, line)) => (uri, Some(*line)),
                    None => (&model_uri, entry.finding.line),
                };
                // The report on each model has the faults of an IDS, but they are there only once.
                if elsewhere.is_some() && !written.insert(entry.finding.clone()) {
                    continue;
                }
                let fingerprint =
                    fingerprint(uri, group, examined.marks.get(position), &mut repeats);
                out.write_all(std::mem::replace(&mut separator, ",\n").as_bytes())?;
                serde_json::to_writer(
                    &mut *out,
                    &result(&entry, rule_index, uri, line, &fingerprint),
                )?;
            }
        }
    }
    let tool = json!({"driver": {"name": TOOL, "semanticVersion": VERSION, "version": VERSION, "rules": rules.descriptors}});
    write!(out, "\n],\n\"tool\":{tool},\n\"artifacts\":{},\n", artifacts(reports))?;
    writeln!(
        out,
        r#""invocations":[{}],"columnKind":"unicodeCodePoints"}}]}}"#,
        invocation(reports)
    )
}

/// The rules that results have named so far.
#[derive(Default)]
struct Rules {
    descriptors: Vec<Value>,
    indices: FxHashMap<String, usize>,
}

impl Rules {
    fn index(&mut self, group: &Group, examined: &Examined) -> usize {
        let first = examined.entry(group.members[0]).finding;
        *self.indices.entry(first.code().to_owned()).or_insert_with(|| {
            self.descriptors.push(descriptor(group, &first));
            self.descriptors.len() - 1
        })
    }
}

/// Findings without a rule go by their kind, which no one page describes.
fn descriptor(group: &Group, first: &Finding) -> Value {
    let sentence = if first.rule.is_some() { &group.sentence } else { demand(first.kind) };
    let description = json!({"text": without_placeholders(sentence)});
    let mut descriptor = json!({
        "id": first.code(),
        "shortDescription": description,
        "fullDescription": description,
        "help": description,
        "properties": {"tags": [first.kind.as_str()]},
    });
    if let Some(page) = group.page.as_ref().filter(|_| first.rule.is_some()) {
        descriptor["helpUri"] = json!(page);
    }
    descriptor
}

fn result(
    entry: &Entry<'_>,
    rule_index: usize,
    uri: &str,
    line: Option<u32>,
    fingerprint: &str,
) -> Value {
    let finding = &entry.finding;
    let mut location = json!({"physicalLocation": {"artifactLocation": {"uri": uri}}});
    if let Some(line) = line {
        let region = &mut location["physicalLocation"]["region"];
        region["startLine"] = json!(line.max(1));
        if let Some(column) = finding.column {
            region["startColumn"] = json!(column.max(1));
        }
    }
    if let Some(number) = finding.number {
        location["logicalLocations"] = json!([{"name": format!("#{number}"), "kind": "object"}]);
    }

    let mut text =
        finding.subject().map(|subject| subject + ": ").unwrap_or_default() + &finding.message;
    text.extend(finding.notes.iter().map(|note| format!("\n{note}")));
    text.extend(
        entry
            .other_product()
            .map(|product| format!("\nthe nearest product is {}", product.label())),
    );
    json!({
        "ruleId": finding.code(),
        "ruleIndex": rule_index,
        "level": finding.severity.as_str(),
        "message": message(&text),
        "locations": [location],
        "partialFingerprints": {"ifcFinding/v1": fingerprint},
    })
}

/// The address of the file and the line, if a finding is not in the model.
fn place_elsewhere(finding: &Finding) -> Option<(String, u32)> {
    let place = finding.elsewhere.as_ref()?;
    Some((uri(place.file.as_ref()?), place.line))
}

/// Findings that nothing else tells apart are counted.
fn fingerprint(
    uri: &str,
    group: &Group,
    mark: GlobalId,
    repeats: &mut FxHashMap<u128, usize>,
) -> String {
    let hash = GlobalId::derived(&format!("{uri}\n{}\n{mark}", group.identity)).as_u128();
    let count = repeats.entry(hash).or_default();
    *count += 1;
    format!("{hash:032x}:{count}")
}

fn artifacts(reports: &Reports) -> Value {
    let mut seen = FxHashSet::default();
    let artifact = |model: &CheckedModel| {
        let mut artifact =
            json!({"location": {"uri": uri(&model.name)}, "roles": ["analysisTarget"]});
        if let Ok(Examined { file: Some(file), .. }) = &model.outcome {
            artifact["length"] = json!(file.size);
            artifact["hashes"] = json!({"sha-256": file.sha256});
        }
        artifact
    };
    reports.models.iter().filter(|model| seen.insert(uri(&model.name))).map(artifact).collect()
}

fn invocation(reports: &Reports) -> Value {
    let (mut failures, mut omissions) = (Vec::new(), Vec::new());
    for model in &reports.models {
        let notification = |level: &str, text: &str| {
            json!({
                "level": level,
                "message": message(text),
                "locations": [{"physicalLocation": {"artifactLocation": {"uri": uri(&model.name)}}}],
            })
        };
        match &model.outcome {
            Ok(examined) => {
                omissions.extend(left_out(examined).map(|text| notification("note", &text)))
            }
            Err(reason) => failures
                .push(notification("error", &format!("the file could not be read: {reason}"))),
        }
    }
    json!({
        "executionSuccessful": failures.is_empty(),
        "endTimeUtc": reports.time_stamp(),
        "toolExecutionNotifications": failures,
        "toolConfigurationNotifications": omissions,
    })
}

/// Why a model may have fewer results than faults, in sentences.
fn left_out(examined: &Examined) -> impl Iterator<Item = String> {
    let ignored = (!examined.ignored.is_empty()).then(|| {
        let findings = counted(examined.ignored_findings, "finding");
        format!("ignoring {} left out {findings}", examined.ignored.join(", "))
    });
    let schema = (!examined.has_schema_checks).then(|| "the schema was not checked".to_owned());
    ignored.into_iter().chain(schema)
}

/// Square brackets before a round one would make a link (section 3.11.6).
fn message(text: &str) -> Value {
    let text = match text.contains("](") {
        true => &text.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]"),
        false => text,
    };
    json!({"text": without_placeholders(text)})
}

/// Braces would stand for an argument (section 3.11.5).
fn without_placeholders(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

/// A relative path stays relative, as code scanning resolves it in the repository.
fn uri(path: &str) -> String {
    const ENCODED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'/');
    let slashed = path.replace(MAIN_SEPARATOR, "/");
    let encoded = utf8_percent_encode(slashed.trim_start_matches("./"), ENCODED).to_string();
    match encoded.strip_prefix('/') {
        Some(rooted) => format!("file:///{rooted}"),
        // It begins with a drive, whose colon must stand as it is.
        None if Path::new(path).is_absolute() => {
            format!("file:///{}", encoded.replacen("%3A", ":", 1))
        }
        None => encoded,
    }
}
