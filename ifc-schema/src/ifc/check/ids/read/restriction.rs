//! Simple values and the restrictions of XML Schema.

use super::{Reader, refusal, text};
use crate::{
    Error,
    ifc::check::{
        document::Element,
        ids::{
            constraint::{Comparison, Constraint, Limit, WhiteSpace, parse_real},
            pattern::{Pattern, PatternError},
            words::{cut, quoted},
        },
    },
};

/// Of the states and the ranges of characters in all patterns.
const MOST_PATTERN_SIZE: usize = 4_000_000;

const RESTRICTIONS: [&str; 13] = [
    "enumeration",
    "pattern",
    "minInclusive",
    "maxInclusive",
    "minExclusive",
    "maxExclusive",
    "length",
    "minLength",
    "maxLength",
    "totalDigits",
    "fractionDigits",
    "whiteSpace",
    "annotation",
];

impl Reader {
    pub(super) fn constraint(&mut self, parameter: &Element) -> Result<Constraint, Error> {
        self.expect(parameter, &["simpleValue", "restriction"], &[])?;
        let [child] = &parameter.children[..] else {
            return Err(refusal(
                parameter,
                &format!("`{}` must hold one `simpleValue` or one `restriction`", parameter.name),
            ));
        };
        if child.name == "restriction" {
            return self.restriction(child);
        }
        let value = text(child)?;
        if value.is_empty() {
            self.warn(child.line, "the value is empty, and an empty text is no value");
        } else if value.trim() != value {
            self.warn(
                child.line,
                &format!("{} has white space around it, which counts in text", quoted(value)),
            );
        }
        Ok(Constraint::exactly(value, child.line))
    }

    fn restriction(&mut self, restriction: &Element) -> Result<Constraint, Error> {
        self.expect(restriction, &RESTRICTIONS, &["base"])?;
        let base = restriction.get("base").rsplit(':').next().unwrap_or_default();
        let mut constraint = Constraint { line: restriction.line, ..Constraint::default() };
        let mut limited: Vec<&str> = Vec::new();
        for part in restriction.children.iter().filter(|part| part.name != "annotation") {
            self.expect(part, &["annotation"], &["value", "fixed", "id"])?;
            if !part.attributes.iter().any(|(name, _)| name == "value") {
                return Err(refusal(part, &format!("`{}` lacks `value`", part.name)));
            }
            let value = part.get("value");
            match part.name.as_str() {
                "enumeration" => constraint.choices.add(value),
                "pattern" => constraint.patterns.extend(self.pattern(part)?),
                name if limited.contains(&name) => {
                    return Err(refusal(part, &format!("`restriction` has a second `{name}`")));
                }
                name => {
                    limited.push(name);
                    if let Err(expected) = limit(&mut constraint, name, value.trim(), base) {
                        self.reject(
                            part.line,
                            &format!("`{name}` is {}, and must be {expected}", quoted(value)),
                        );
                    }
                }
            }
        }
        Ok(constraint)
    }

    fn pattern(&mut self, element: &Element) -> Result<Option<Pattern>, Error> {
        let source = element.get("value");
        let shown = cut(source, 100);
        let pattern = match Pattern::new(source) {
            Ok(pattern) => pattern,
            Err(PatternError::TooLarge(why)) => {
                return Err(refusal(
                    element,
                    &format!("the pattern `{shown}` is too large: {why}"),
                ));
            }
            Err(PatternError::Malformed(why)) => {
                self.reject(element.line, &format!("`{shown}` is no pattern of XML Schema: {why}"));
                return Ok(None);
            }
        };
        self.pattern_size += pattern.size();
        if self.pattern_size > MOST_PATTERN_SIZE {
            return Err(refusal(
                element,
                &format!("the patterns up to here have more than {MOST_PATTERN_SIZE} parts in all"),
            ));
        }
        for warning in &pattern.warnings {
            self.warn(element.line, &format!("in the pattern `{shown}`, {warning}"));
        }
        Ok(Some(pattern))
    }
}

/// Adds a restriction of which there may be one. The error says what its value must be.
fn limit(
    constraint: &mut Constraint,
    name: &str,
    value: &str,
    base: &str,
) -> Result<(), &'static str> {
    let count = || value.parse().map_err(|_| "a count");
    let bound = |comparison| match base {
        "date" | "dateTime" | "time" if value.contains(['-', ':']) => {
            Ok(Limit::Time(comparison, value.to_owned()))
        }
        "date" | "dateTime" | "time" => Err("a date or a time of ISO 8601"),
        _ => parse_real(value)
            .map(|number| Limit::Number(comparison, number))
            .ok_or("a number such as 1234.5"),
    };
    let limit = match name {
        "minInclusive" => bound(Comparison::AtLeast)?,
        "maxInclusive" => bound(Comparison::AtMost)?,
        "minExclusive" => bound(Comparison::Above)?,
        "maxExclusive" => bound(Comparison::Below)?,
        "length" => Limit::Length(Comparison::Exactly, count()?),
        "minLength" => Limit::Length(Comparison::AtLeast, count()?),
        "maxLength" => Limit::Length(Comparison::AtMost, count()?),
        "totalDigits" => Limit::TotalDigits(count()?),
        "fractionDigits" => Limit::FractionDigits(count()?),
        _ => {
            constraint.white_space = match value {
                "preserve" => WhiteSpace::Preserve,
                "replace" => WhiteSpace::Replace,
                "collapse" => WhiteSpace::Collapse,
                _ => return Err("preserve, replace or collapse"),
            };
            return Ok(());
        }
    };
    constraint.limits.push(limit);
    Ok(())
}
