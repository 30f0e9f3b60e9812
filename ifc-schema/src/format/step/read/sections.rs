//! The order of a file's sections.

/// The keywords of a whole file, in order.
const ORDER: [&str; 6] = ["ISO-10303-21", "HEADER", "ENDSEC", "DATA", "ENDSEC", "END-ISO-10303-21"];

const IN_HEADER: usize = 2;
const IN_DATA: usize = 4;
const AFTER_DATA: usize = 5;

#[derive(Default)]
pub struct Sections {
    /// How many of [`ORDER`] have been passed.
    passed: usize,
    /// Whether a further file has begun.
    is_in_further_file: bool,
    /// Whether a keyword has shown that the input is not one model, or has a section that is not read.
    pub has_gaps: bool,
}

/// What is wrong, if anything.
type Fault = Option<String>;

impl Sections {
    pub fn keyword(&mut self, keyword: &str) -> Fault {
        if keyword == "DATA" && self.passed == AFTER_DATA {
            self.passed = IN_DATA;
            return None;
        }
        if let Some(skipped) = ORDER[self.passed..].iter().position(|&next| next == keyword) {
            let fault = self.pass_to(self.passed + skipped, &format!("`{keyword};`"));
            self.passed += 1;
            return fault;
        }
        Some(match ORDER.iter().position(|&known| known == keyword) {
            Some(position @ ..IN_HEADER) if self.is_past_header() => {
                (self.passed, self.is_in_further_file, self.has_gaps) = (position + 1, true, true);
                "another file begins here, whose instances are mixed with those before".to_owned()
            }
            Some(_) => format!("`{keyword};` is out of place"),
            None => {
                self.has_gaps = true;
                format!("`{keyword}` is not a section that this reader knows")
            }
        })
    }

    pub fn is_in_further_header(&self) -> bool {
        self.is_in_further_file && !self.is_past_header()
    }

    pub fn is_past_header(&self) -> bool {
        self.passed >= IN_DATA
    }

    pub fn header_entity(&mut self) -> Fault {
        self.pass_to(IN_HEADER, "the header")
    }

    pub fn instance(&mut self) -> Fault {
        if self.passed > IN_DATA {
            self.passed = IN_DATA;
            return Some("this instance stands outside the data section".to_owned());
        }
        self.pass_to(IN_DATA, "the first instance")
    }

    pub fn end(&self) -> Fault {
        let missing = ORDER.last().filter(|_| self.passed < ORDER.len())?;
        Some(format!("the file ends without `{missing};`: it is cut short"))
    }

    fn pass_to(&mut self, position: usize, what: &str) -> Fault {
        let missing = ORDER.get(self.passed..position).filter(|keywords| !keywords.is_empty())?;
        self.passed = position;
        let verb = if missing.len() == 1 { "is" } else { "are" };
        Some(format!("`{};` {verb} missing before {what}", missing.join(";`, `")))
    }
}
