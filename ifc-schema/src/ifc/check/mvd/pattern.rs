//! Regular expressions. Their engine takes long to compile, so it is behind a feature.

/// It matches a whole text.
#[cfg(feature = "regex")]
#[derive(Clone, Debug)]
pub struct Pattern(regex::Regex);

#[cfg(feature = "regex")]
impl Pattern {
    pub fn new(source: &str) -> Result<Self, String> {
        // It is tried alone first, as `a)|(b` would break out of the group.
        let whole =
            regex::Regex::new(source).and_then(|_| regex::Regex::new(&format!("^(?:{source})$")));
        whole.map(Self).map_err(|error| {
            let error = error.to_string();
            error.lines().last().unwrap_or(&error).trim_start_matches("error: ").to_owned()
        })
    }

    pub fn is_match(&self, text: &str) -> bool {
        self.0.is_match(text)
    }
}

/// There is none, and a rule that has one is reported as not understood.
#[cfg(not(feature = "regex"))]
#[derive(Clone, Debug)]
pub enum Pattern {}

#[cfg(not(feature = "regex"))]
impl Pattern {
    #[inline]
    pub fn new(_source: &str) -> Result<Self, String> {
        Err("that needs the `regex` feature".to_owned())
    }

    pub fn is_match(&self, _text: &str) -> bool {
        match *self {}
    }
}
