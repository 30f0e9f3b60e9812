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
}

/// What is wrong, if anything.
type Fault = Option<String>;

impl Sections {
    pub fn keyword(&mut self, keyword: &str) -> Fault {
        if keyword == "DATA" && self.passed == AFTER_DATA {
            self.passed = IN_DATA;
            return None;
        }
        match ORDER[self.passed..].iter().position(|it| *it == keyword) {
            Some(skipped) => {
                let fault = self.pass_to(self.passed + skipped, &format!("`{keyword};`"));
                self.passed += 1;
                fault
            }
            None if ORDER.contains(&keyword) => Some(format!("`{keyword};` is out of place")),
            None => Some(format!("`{keyword}` is not a section that this reader knows")),
        }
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
        let missing = ORDER.get(self.passed..position).filter(|it| !it.is_empty())?;
        self.passed = position;
        let verb = if missing.len() == 1 { "is" } else { "are" };
        Some(format!("`{};` {verb} missing before {what}", missing.join(";`, `")))
    }
}
