//! What the exchange requirements of a view demand of a concept.

use super::Element;
use crate::Severity;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Demand {
    Nothing,
    /// The concept must hold.
    Presence(Severity),
    /// The concept must not hold.
    Absence(Severity),
    /// Why that cannot be told.
    Unclear(String, Severity),
}

impl Demand {
    /// The strictest requirement on export decides, as a model is what has been exported.
    /// `exchanges` are the `ExchangeRequirement`s of the file.
    #[inline]
    pub fn of(concept: &Element, exchanges: &[&Element]) -> Self {
        let all: Vec<&Element> = concept.within("Requirements", "Requirement").collect();
        if all.is_empty() {
            return Self::Presence(Severity::Warning);
        }
        let demands: Vec<Self> = (all.into_iter())
            .filter(|requirement| !is_for_import(requirement, exchanges))
            .map(|requirement| Self::named(requirement.get("requirement")))
            .filter(|demand| *demand != Self::Nothing)
            .collect();
        let Some(severity) = demands.iter().map(Self::severity).max() else { return Self::Nothing };
        let is_demanded = |demand: fn(Severity) -> Self| demands.contains(&demand(severity));
        let unclear = demands.iter().find(|demand| matches!(demand, Self::Unclear(..)));
        match (unclear, is_demanded(Self::Presence), is_demanded(Self::Absence)) {
            (Some(unclear), ..) => unclear.clone(),
            (_, true, true) => Self::Unclear(
                "one requirement demands it, and another forbids it".to_owned(),
                severity,
            ),
            (_, true, false) => Self::Presence(severity),
            (_, false, _) => Self::Absence(severity),
        }
    }

    #[inline]
    fn named(requirement: &str) -> Self {
        match &*requirement.trim().to_ascii_lowercase() {
            "mandatory" => Self::Presence(Severity::Error),
            "recommended" | "" => Self::Presence(Severity::Warning),
            "excluded" => Self::Absence(Severity::Error),
            "not-recommended" => Self::Absence(Severity::Warning),
            "optional" | "not-relevant" => Self::Nothing,
            // It may be a misspelt `mandatory`.
            _ => Self::Unclear(format!("{requirement:?} is no requirement"), Severity::Error),
        }
    }

    /// That of a finding on the concept.
    #[inline]
    pub fn severity(&self) -> Severity {
        match *self {
            Self::Nothing => Severity::Warning,
            Self::Presence(severity) | Self::Absence(severity) | Self::Unclear(_, severity) => {
                severity
            }
        }
    }
}

/// A requirement that does not say where it applies follows its exchange.
#[inline]
fn is_for_import(requirement: &Element, exchanges: &[&Element]) -> bool {
    let uuid = requirement.get("exchangeRequirement");
    let exchange =
        exchanges.iter().find(|exchange| exchange.get("uuid").eq_ignore_ascii_case(uuid));
    let applicability = match (requirement.get("applicability"), exchange) {
        ("", Some(exchange)) => exchange.get("applicability"),
        (own, _) => own,
    };
    applicability.trim().eq_ignore_ascii_case("import")
}
