//! The regular expressions of XML Schema (part 2, appendix F).
//!
//! The automaton steps over characters. One over bytes, as the `regex` crate builds, takes megabytes
//! for a pattern as common as `\w{1,255}`.

mod automaton;
mod classes;
mod syntax;

use self::automaton::Automaton;

/// A pattern, which matches a whole text in time linear in its length.
#[derive(Debug)]
pub struct Pattern {
    pub source: String,
    /// What is likely not meant as it is read.
    pub warnings: Vec<String>,
    automaton: Automaton,
}

#[derive(Debug)]
pub enum PatternError {
    /// It is not of XML Schema's dialect.
    Malformed(String),
    /// It is past a limit.
    TooLarge(String),
}

impl Pattern {
    pub fn new(source: &str) -> Result<Self, PatternError> {
        let syntax = syntax::parse(source)?;
        let automaton = Automaton::new(&syntax.root, syntax.classes)?;
        Ok(Self { source: source.to_owned(), warnings: syntax.warnings, automaton })
    }

    pub fn matches(&self, text: &str) -> bool {
        self.automaton.accepts(text)
    }

    /// How many states and ranges of characters it holds.
    pub fn size(&self) -> usize {
        self.automaton.size()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(source: &str, matched: &[&str], others: &[&str]) {
        let pattern = Pattern::new(source).unwrap();
        for text in matched {
            assert!(pattern.matches(text), "{source} must match {text:?}");
        }
        for text in others {
            assert!(!pattern.matches(text), "{source} must not match {text:?}");
        }
    }

    #[test]
    fn every_alternative_matches_the_whole_text() {
        check("A|BC|", &["A", "BC", ""], &["AB", "ABC", "B", "A\n"]);
        check("^A$", &["^A$"], &["A"]);
    }

    #[test]
    fn quantifiers_count() {
        check("a{2}b{1,2}c{2,}", &["aabcc", "aabbcccc"], &["abcc", "aabbbcc", "aabc", "aacc"]);
        check("(ab)?c*d+e{0}", &["d", "abccdd"], &["ab", "ababd", "de"]);
        check("(a*)*()+", &["", "aaa"], &["b"]);
    }

    #[test]
    fn classes_are_those_of_xml_schema() {
        check("[A-Z-[IO]]", &["A", "Z"], &["I", "O", "-"]);
        check("[^a-c-[x-z-[y]]]", &["d", "y"], &["a", "x", "z"]);
        check(r"[-a][a-][a-c0-9-_][\d-.]", &["----", "aa_.", "a-57"], &["aad1"]);
        check("[a&&b~^]", &["a", "&", "~", "^"], &["c"]);
        check(r"\w+", &["Tür9+"], &["a_b", "a b", "a-b"]);
        check(r"\s\S\d\D", &["\ta٣x"], &["\u{A0}a1x"]);
        check(r"\i\c*", &["_a-1.b", "é:"], &["1a", "a b"]);
        check(
            r"\p{Lu}\P{L}\p{IsGreek}\p{IsLatin-1Supplement}",
            &["Ä1λé"],
            &["ä1λé", "Ä1aé", "Ä1λe"],
        );
        check(".", &["😀", "\t"], &["\n", "\r", "ab"]);
    }

    #[test]
    fn other_dialects_are_refused_with_a_reason() {
        let cases = [
            ("(?i)a", "(?"),
            ("a(?=b)", "(?"),
            (r"(a)\1", "back-references"),
            (r"\bwall", r"`\b`"),
            ("a+?", "lazy"),
            ("*.ifc", "nothing to repeat"),
            ("a{,3}", "number"),
            ("a{3,2}", "counts down"),
            ("[z-a]", "backwards"),
            ("[[:alpha:]]", r"`\[`"),
            ("[]", "empty"),
            ("[a", "`]`"),
            ("(a", "`)`"),
            ("a)", "`)`"),
            (r"\p{Greek}", "IsGreek"),
            ("a\\", "ends"),
        ];
        for (source, reason) in cases {
            let error = Pattern::new(source).unwrap_err();
            assert!(
                matches!(&error, PatternError::Malformed(why) if why.contains(reason)),
                "{error:?}"
            );
        }
    }

    #[test]
    fn size_is_limited_and_time_is_linear() {
        let deep = "(".repeat(100) + &")".repeat(100);
        let wide = r"\w".repeat(4000);
        for source in ["(a{1000}){1000}", "(){99999999999999999999999}", &deep, &wide] {
            assert!(matches!(Pattern::new(source), Err(PatternError::TooLarge(_))), "{source}");
        }
        check(r"\w{1,255}", &[&"ä".repeat(255)], &[&"ä".repeat(256)]);
        check("(a+)+b", &[], &[&"a".repeat(50_000)]);
    }
}
