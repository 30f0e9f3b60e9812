//! How a model did against one specification.

/// How a model did against one specification of an Information Delivery Specification.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SpecificationOutcome {
    /// What the rules of its findings have before the dot, such as `IDS-3`.
    pub code: String,
    /// The name that its author gave it. It holds no control character.
    pub name: String,
    /// What its author says of it. It holds no control character.
    pub description: Option<String>,
    /// How many objects it applies to.
    pub applicable: usize,
    /// How many of those fail it.
    pub failed: usize,
    /// Its verdict. It can fail with no object failing: if it needs one and has none, or is at fault
    /// itself.
    pub has_passed: bool,
    /// Why it applies to nothing, if it is optional. They hold no control character.
    pub notes: Vec<String>,
}
