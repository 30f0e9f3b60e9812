//! From the text of a pattern to a tree. The methods are named after XML Schema's productions.

use regex_syntax::hir::ClassUnicode;

use super::{PatternError, classes};

const LONGEST: usize = 20_000;
const DEEPEST: usize = 50;
/// `\w` alone has about 800.
const MOST_RANGES: usize = 200_000;

pub struct Syntax {
    pub root: Node,
    pub classes: Vec<ClassUnicode>,
    pub warnings: Vec<String>,
}

pub enum Node {
    /// One character of the class with this index.
    Class(usize),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Repeat {
        body: Box<Node>,
        least: usize,
        most: Option<usize>,
    },
}

/// What a character or an escape stands for.
enum Member {
    Character(char),
    Class(ClassUnicode),
}

pub fn parse(source: &str) -> Result<Syntax, PatternError> {
    if source.chars().count() > LONGEST {
        return Err(PatternError::TooLarge(format!("it is longer than {LONGEST} characters")));
    }
    let mut parser = Parser {
        source,
        rest: source,
        depth: 0,
        ranges: 0,
        classes: Vec::new(),
        warnings: Vec::new(),
    };
    let root = parser.expression()?;
    if parser.eat(")") {
        return Err(parser.malformed("this `)` closes no group"));
    }
    Ok(Syntax { root, classes: parser.classes, warnings: parser.warnings })
}

struct Parser<'s> {
    source: &'s str,
    rest: &'s str,
    depth: usize,
    ranges: usize,
    classes: Vec<ClassUnicode>,
    warnings: Vec<String>,
}

impl Parser<'_> {
    fn expression(&mut self) -> Result<Node, PatternError> {
        let mut branches = vec![self.branch()?];
        while self.eat("|") {
            branches.push(self.branch()?);
        }
        Ok(Node::Choice(branches))
    }

    fn branch(&mut self) -> Result<Node, PatternError> {
        let mut pieces = Vec::new();
        while !self.is_at_end_of_branch() {
            let is_anchor = pieces.is_empty() && self.rest.starts_with('^');
            let is_dollar = self.rest.starts_with('$');
            pieces.push(self.piece()?);
            if is_anchor || is_dollar && self.is_at_end_of_branch() {
                self.warn("`^` and `$` are ordinary characters in XML Schema, which the value must hold; leave them out, as a pattern always matches the whole value");
            }
        }
        Ok(Node::Sequence(pieces))
    }

    fn piece(&mut self) -> Result<Node, PatternError> {
        let atom = self.atom()?;
        let Some((least, most)) = self.quantifier()? else { return Ok(atom) };
        if self.eat("?") || self.eat("+") {
            return Err(self.malformed("XML Schema has no lazy or possessive quantifiers"));
        }
        Ok(Node::Repeat { body: Box::new(atom), least, most })
    }

    fn quantifier(&mut self) -> Result<Option<(usize, Option<usize>)>, PatternError> {
        for (sign, counts) in [("?", (0, Some(1))), ("*", (0, None)), ("+", (1, None))] {
            if self.eat(sign) {
                return Ok(Some(counts));
            }
        }
        if !self.eat("{") {
            return Ok(None);
        }
        let least = self.number().ok_or_else(|| self.malformed("a number must follow `{`"))?;
        let most = if self.eat(",") { self.number() } else { Some(least) };
        self.expect("}")?;
        if most.is_some_and(|most| most < least) {
            return Err(self.malformed("the quantifier counts down"));
        }
        Ok(Some((least, most)))
    }

    fn number(&mut self) -> Option<usize> {
        let after = self.rest.trim_start_matches(|character: char| character.is_ascii_digit());
        let digits = &self.rest[..self.rest.len() - after.len()];
        self.rest = after;
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
    }

    fn atom(&mut self) -> Result<Node, PatternError> {
        let class = match self.next()? {
            '(' if self.eat("?") => {
                return Err(self.malformed(
                    "XML Schema has no `(?`: no flags, no lookaround, and only plain groups",
                ));
            }
            '(' => {
                let group = self.nested(Self::expression)?;
                self.expect(")")?;
                return Ok(group);
            }
            '[' => self.nested(Self::class_expression)?,
            '.' => classes::wildcard(),
            '\\' => self.escape()?.into_class(),
            sign @ ('?' | '*' | '+' | '{') => {
                return Err(self.malformed(&format!(
                    "`{sign}` has nothing to repeat; `.*` is any text, and `\\{sign}` the character"
                )));
            }
            ']' => return Err(self.malformed(r"this `]` closes no class; `\]` is the character")),
            character => Member::Character(character).into_class(),
        };
        self.classes.push(class);
        Ok(Node::Class(self.classes.len() - 1))
    }

    /// What follows `[`, up to and with its `]`.
    fn class_expression(&mut self) -> Result<ClassUnicode, PatternError> {
        let is_negated = self.eat("^");
        if self.eat("]") {
            return Err(self.malformed("the class is empty"));
        }
        let mut ranges = Vec::new();
        while !(self.rest.is_empty() || self.rest.starts_with(']') || self.rest.starts_with("-[")) {
            ranges.extend(self.range()?.iter());
        }
        let mut class = ClassUnicode::new(ranges);
        if is_negated {
            class.negate();
        }
        if self.eat("-[") {
            class.difference(&self.nested(Self::class_expression)?);
        }
        self.expect("]")?;
        Ok(class)
    }

    /// A hyphen that can be no part of a range is a character, as in XML Schema 1.1.
    fn range(&mut self) -> Result<ClassUnicode, PatternError> {
        let member = self.member()?;
        let ends_class = self.rest.starts_with("-]") || self.rest.starts_with("-[");
        let Member::Character(first) = member else { return Ok(member.into_class()) };
        if ends_class || !self.eat("-") {
            return Ok(member.into_class());
        }
        match self.member()? {
            Member::Character(last) if first <= last => Ok(classes::of(&[(first, last)])),
            Member::Character(_) => Err(self.malformed("the range runs backwards")),
            Member::Class(_) => Err(self.malformed("a range must end with a character")),
        }
    }

    fn member(&mut self) -> Result<Member, PatternError> {
        match self.next()? {
            '\\' => self.escape(),
            '[' => Err(self.malformed(r"in a class, write `\[` for the character")),
            character => Ok(Member::Character(character)),
        }
    }

    /// What follows a backslash.
    fn escape(&mut self) -> Result<Member, PatternError> {
        let letter = self.next()?;
        let mut class = match letter {
            'n' => return Ok(Member::Character('\n')),
            'r' => return Ok(Member::Character('\r')),
            't' => return Ok(Member::Character('\t')),
            _ if letter.is_ascii_punctuation() || letter == ' ' => {
                // Every dialect that has such an escape means the character by it.
                if !r"\|.?*+(){}-[]^".contains(letter) {
                    self.warn(&format!("XML Schema has no `\\{letter}`; it is read as `{letter}`"));
                }
                return Ok(Member::Character(letter));
            }
            '1'..='9' => return Err(self.malformed("XML Schema has no back-references")),
            'p' | 'P' => self.property()?,
            _ => classes::escape(letter.to_ascii_lowercase())
                .ok_or_else(|| self.malformed(&format!("XML Schema has no `\\{letter}`")))?,
        };
        if letter.is_ascii_uppercase() {
            class.negate();
        }
        self.ranges += class.ranges().len();
        if self.ranges > MOST_RANGES {
            return Err(PatternError::TooLarge(format!(
                "its escapes stand for more than {MOST_RANGES} ranges of characters"
            )));
        }
        Ok(Member::Class(class))
    }

    fn property(&mut self) -> Result<ClassUnicode, PatternError> {
        self.expect("{")?;
        let (name, rest) = self.rest.split_at(self.rest.find('}').unwrap_or(self.rest.len()));
        self.rest = rest;
        self.expect("}")?;
        classes::property(name).ok_or_else(|| {
            self.malformed(&format!(
                "`{name:.60}` is no category, such as Lu, and no block, such as IsGreek"
            ))
        })
    }

    fn nested<T>(
        &mut self,
        parse: fn(&mut Self) -> Result<T, PatternError>,
    ) -> Result<T, PatternError> {
        if self.depth == DEEPEST {
            return Err(PatternError::TooLarge(format!("it is nested over {DEEPEST} deep")));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    fn is_at_end_of_branch(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with(['|', ')'])
    }

    fn next(&mut self) -> Result<char, PatternError> {
        let mut characters = self.rest.chars();
        let next = characters.next().ok_or_else(|| self.malformed("it ends too soon"))?;
        self.rest = characters.as_str();
        Ok(next)
    }

    fn eat(&mut self, text: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(text) else { return false };
        self.rest = rest;
        true
    }

    fn expect(&mut self, text: &str) -> Result<(), PatternError> {
        if self.eat(text) { Ok(()) } else { Err(self.malformed(&format!("`{text}` must follow"))) }
    }

    fn warn(&mut self, warning: &str) {
        if !self.warnings.iter().any(|known| known == warning) {
            self.warnings.push(warning.to_owned());
        }
    }

    fn malformed(&self, why: &str) -> PatternError {
        let place = self.source[..self.source.len() - self.rest.len()].chars().count();
        PatternError::Malformed(format!("at character {place}, {why}"))
    }
}

impl Member {
    fn into_class(self) -> ClassUnicode {
        match self {
            Self::Character(character) => classes::of(&[(character, character)]),
            Self::Class(class) => class,
        }
    }
}
