//! One specification against one model.

use std::fmt::Display;

use super::{
    facet::{Context, Verdict},
    remark::Remark,
    specification::{Cardinality, Clause, Specification},
    words::listed,
};
use crate::{
    Finding, FindingKind, GlobalId, Instance, Severity, printable,
    report::{Elsewhere, SpecificationOutcome},
    validate::CheckRule,
};

/// A specification, with the names by which findings call it and its file.
pub struct Entry<'i> {
    pub specification: &'i Specification,
    pub code: String,
    pub source: Option<&'i str>,
}

/// What findings call an IDS that has been given no name.
pub const UNNAMED: &str = "the IDS";

/// The rule of the remarks on what `code` stands for.
pub fn audit_rule(code: &str) -> CheckRule {
    CheckRule::new(format!("{code}.Audit"), "the IDS must make sense").with_kind(FindingKind::Ids)
}

/// The names of the rules are positions, which change when another is put before them. So reports
/// know a rule by whose it is, and by `what` it is about.
pub fn identified(rule: CheckRule, owner: impl Display, what: impl Display) -> CheckRule {
    CheckRule { identity: Some(GlobalId::derived(&format!("{owner}\n{what}"))), ..rule }
}

/// A remark as a finding. Its line is not one of the model, so it goes into the message.
pub fn remark_finding(
    remark: &Remark,
    code: &str,
    source: Option<&str>,
    model: &Context<'_>,
) -> Finding {
    let rule = audit_rule(code).with_severity(remark.severity_in(model.schema));
    let Remark { line, message, .. } = remark;
    let finding = rule.finding(format!("{}, line {line}: {message}", source.unwrap_or(UNNAMED)));
    let elsewhere = Elsewhere { file: source.map(str::to_owned), line: *line };
    Finding { elsewhere: Some(Box::new(elsewhere)), ..finding }
}

impl Entry<'_> {
    pub fn rules(&self) -> Vec<CheckRule> {
        let audit = identified(audit_rule(&self.code), self.specification.identity, "Audit");
        let requirements = self.requirements().map(|(rule, _)| rule);
        [audit, self.unit_rule()]
            .into_iter()
            .chain(self.occurrence_rule())
            .chain(requirements)
            .collect()
    }

    fn rule(&self, label: &str, sentence: &str) -> CheckRule {
        let sentence = format!("{}: {sentence}", self.specification.name);
        let rule = CheckRule::new(format!("{}.{label}", self.code), printable(&sentence));
        identified(rule.with_kind(FindingKind::Ids), self.specification.identity, label)
    }

    fn unit_rule(&self) -> CheckRule {
        self.rule("Unit", "a number must be convertible to SI, or else it matches no value")
            .with_severity(Severity::Warning)
    }

    fn occurrence_rule(&self) -> Option<CheckRule> {
        match self.specification.cardinality {
            Cardinality::Required => {
                Some(self.rule("Required", "it must apply to at least one object"))
            }
            Cardinality::Optional => None,
            Cardinality::Prohibited => {
                let facets =
                    self.specification.applicability.iter().map(|clause| clause.facet.to_string());
                Some(self.rule("Prohibited", &format!("no object may {}", listed(facets, "and"))))
            }
        }
    }

    fn requirements(&self) -> impl Iterator<Item = (CheckRule, &Clause)> {
        let numbered = (1_usize..).zip(&self.specification.requirements);
        numbered.filter(|(_, clause)| !clause.is_broken).map(|(number, clause)| {
            let rule = self.rule(&number.to_string(), &clause.to_string());
            (identified(rule, self.specification.identity, clause.identity), clause)
        })
    }

    pub fn run(&self, model: &Context<'_>, findings: &mut Vec<Finding>) -> SpecificationOutcome {
        let specification = self.specification;
        let first = findings.len();
        findings.extend(
            specification
                .remarks
                .iter()
                .map(|remark| remark_finding(remark, &self.code, self.source, model)),
        );

        let is_usable = !specification.applicability.is_empty()
            && !specification.applicability.iter().any(|clause| clause.is_broken);
        let mut undecided = Vec::new();
        let selection =
            is_usable.then(|| select(&specification.applicability, model, &mut undecided));
        for (clause, objects) in undecided {
            findings.extend(self.doubts(clause, &objects, "it is not selected", model));
        }
        let (applicable, failed, notes) = match selection {
            Some(Ok(objects)) => (objects.len(), self.check(&objects, model, findings), Vec::new()),
            Some(Err(notes)) => (0, 0, self.check_absence(notes, findings)),
            None => (0, 0, Vec::new()),
        };
        SpecificationOutcome {
            code: self.code.clone(),
            name: specification.name.clone(),
            description: specification.description.clone(),
            applicable,
            failed,
            has_passed: findings[first..].iter().all(|finding| finding.severity != Severity::Error),
            notes,
        }
    }

    /// Warnings on objects that escape a check only because a number has no value in SI.
    fn doubts<'m>(
        &self,
        clause: &Clause,
        objects: &[Instance<'m>],
        result: &str,
        model: &Context<'m>,
    ) -> Vec<Finding> {
        let rule = self.unit_rule();
        model.map(objects, |object| {
            let mut notes = clause.facet.found(object, model);
            notes.push(format!("so {result} by the facet on line {} of the IDS", clause.line));
            about(notes.into_iter().fold(rule.finding(&rule.sentence), Finding::with_note), object)
        })
    }

    /// Gives the notes on why nothing applies, unless a finding has them or that is the aim.
    fn check_absence(&self, notes: Vec<String>, findings: &mut Vec<Finding>) -> Vec<String> {
        match (self.specification.cardinality, self.occurrence_rule()) {
            (Cardinality::Required, Some(rule)) => {
                findings.push(self.finding(&rule, notes, None));
                Vec::new()
            }
            (Cardinality::Optional, _) => notes.iter().map(|note| printable(note)).collect(),
            _ => Vec::new(),
        }
    }

    /// Gives the number of objects that fail.
    fn check<'m>(
        &self,
        objects: &[Instance<'m>],
        model: &Context<'m>,
        findings: &mut Vec<Finding>,
    ) -> usize {
        if let (Cardinality::Prohibited, Some(rule)) =
            (self.specification.cardinality, self.occurrence_rule())
        {
            findings.extend(model.map(objects, |object| {
                let notes = self
                    .specification
                    .applicability
                    .iter()
                    .flat_map(|clause| clause.facet.found(object, model));
                about(self.finding(&rule, notes.collect(), None), object)
            }));
            return objects.len();
        }
        let mut has_failed = vec![false; objects.len()];
        for (rule, clause) in self.requirements() {
            let (mut failing, mut undecided) = (Vec::new(), Vec::new());
            for (place, verdict) in clause.facet.judge(objects, model).into_iter().enumerate() {
                if !clause.accepts(verdict) {
                    has_failed[place] = true;
                    failing.push(objects[place]);
                } else if verdict == Verdict::Unconvertible {
                    undecided.push(objects[place]);
                }
            }
            findings.extend(self.doubts(clause, &undecided, "it is not prohibited", model));
            findings.extend(model.map(&failing, |object| {
                about(self.finding(&rule, clause.facet.found(object, model), Some(clause)), object)
            }));
        }
        has_failed.into_iter().filter(|&has_failed| has_failed).count()
    }

    /// The notes are followed by what the author has to say.
    fn finding(
        &self,
        rule: &CheckRule,
        mut notes: Vec<String>,
        clause: Option<&Clause>,
    ) -> Finding {
        let instructions = clause
            .and_then(|clause| clause.instructions.as_ref())
            .into_iter()
            .chain(&self.specification.instructions);
        notes.extend(instructions.map(|text| format!("instructions: {text}")));
        notes.extend(
            clause.and_then(|clause| clause.uri.as_ref()).map(|uri| format!("defined at {uri}")),
        );
        notes.into_iter().fold(rule.finding(&rule.sentence), Finding::with_note)
    }
}

/// The official page of the entity says nothing of what a client wants.
fn about(finding: Finding, object: Instance<'_>) -> Finding {
    Finding { page: None, ..finding.about(object) }
}

/// The objects that meet all facets, or else notes on the facet that left none.
///
/// `undecided` gets the objects that are left out for a number without a value in SI, and for
/// nothing else, with the facet that asks for that number.
fn select<'c, 'm>(
    applicability: &'c [Clause],
    model: &Context<'m>,
    undecided: &mut Vec<(&'c Clause, Vec<Instance<'m>>)>,
) -> Result<Vec<Instance<'m>>, Vec<String>> {
    let kinds = &model.scope.store().kinds;
    let is_concerned =
        |kind| applicability.first().is_some_and(|first| first.facet.concerns(kinds, kind));
    let mut objects: Vec<Instance<'m>> = model.scope.instances_where(&is_concerned).collect();
    for (place, clause @ Clause { facet, line, .. }) in applicability.iter().enumerate() {
        let verdicts = facet.judge(&objects, model);
        if verdicts.contains(&Verdict::Unconvertible) {
            let mut doubtful = judged(&objects, &verdicts, &[Verdict::Unconvertible]);
            for later in &applicability[place + 1..] {
                let verdicts = later.facet.judge(&doubtful, model);
                doubtful = judged(&doubtful, &verdicts, &[Verdict::Met, Verdict::Unconvertible]);
            }
            undecided.push((clause, doubtful));
        }
        if verdicts.contains(&Verdict::Met) {
            objects = judged(&objects, &verdicts, &[Verdict::Met]);
            continue;
        }
        let none = match place {
            0 => "no object meets".to_owned(),
            _ => format!("of the {} that the facets before it select, none meets", objects.len()),
        };
        let mut notes =
            vec![format!("{none} the facet on line {line} of the IDS: it must {facet}")];
        notes
            .extend(applicability[..=place].iter().filter_map(|clause| clause.facet.advice(model)));
        // One that has something wrong tells more than one that has nothing.
        let wrong = verdicts.iter().position(|&verdict| verdict > Verdict::Absent);
        if let Some(&example) =
            objects.get(wrong.unwrap_or(0)).filter(|_| wrong.is_some() || place > 0)
        {
            notes.push(format!(
                "for example, {example}: {}",
                facet.found(example, model).join("; ")
            ));
        }
        return Err(notes);
    }
    Ok(objects)
}

/// The objects whose verdict is one of `wanted`.
fn judged<'m>(
    objects: &[Instance<'m>],
    verdicts: &[Verdict],
    wanted: &[Verdict],
) -> Vec<Instance<'m>> {
    let pairs = objects.iter().zip(verdicts);
    pairs.filter(|(_, verdict)| wanted.contains(verdict)).map(|(&object, _)| object).collect()
}
