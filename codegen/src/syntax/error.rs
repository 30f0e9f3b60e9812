//! Turns pest's errors into EXPRESS's words.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::Rule;
use crate::diagnostic::{Diagnostic, Span};

pub fn explain(error: &Error<Rule>, text: &str) -> Diagnostic {
    let (InputLocation::Pos(start) | InputLocation::Span((start, _))) = error.location;
    let rest = &text[start..];
    let word = rest
        .find(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_')
        .unwrap_or(rest.len());
    let length = word.max(rest.chars().next().map_or(0, char::len_utf8));
    let found = match &rest[..length] {
        "" => "the end of the file".to_owned(),
        token => format!("`{}`", token.escape_debug()),
    };
    let message = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => {
            format!("expected {}, found {found}", alternatives(positives))
        }
        ErrorVariant::CustomError { message } => message.clone(),
    };
    Diagnostic::error(Span { start, end: start + length }, message)
}

fn alternatives(rules: &[Rule]) -> String {
    let mut words: Vec<String> = rules.iter().map(|&rule| describe(rule)).collect();
    words.sort();
    words.dedup();
    match words.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => "something else".to_owned(),
    }
}

fn describe(rule: Rule) -> String {
    use Rule::*;
    let words = match rule {
        EOI => "the end of the file",
        file | schema => "`SCHEMA`",
        excerpt | interface | constants | entity | defined_type | function | procedure
        | global_rule | subtype_constraint => "a declaration",
        name | import | constant | local | parameter => "a name",
        attribute | explicit | derived | inverse | unique_rule => "an attribute",
        supertype_expression | supertype_factor | one_of => "an entity",
        data_type | aggregate_type | sized_type | generic_type | enumeration | select => "a type",
        block | statement | alias | assignment | place | case | compound | conditional | repeat
        | return_value => "a statement",
        lone_expression | lone_condition | malformed | expression | sum | term | factor
        | operand | where_rule | case_action | element | call | initializer | interval | query
        | sign | real | integer | bits | encoded_string | indeterminate => "an expression",
        relation | addition | multiplication | power | qualifier => "an operator",
        ascending => "`<` or `<=`",
        string => "a string",
        increment => "a loop variable",
        subtype_of => "`SUBTYPE OF`",
        while_control => "`WHILE`",
        until_control => "`UNTIL`",
        names | arguments | OPEN => "`(`",
        ALL_IN => "`<*`",
        ASSIGN => "`:=`",
        BACKSLASH => "`\\`",
        BAR => "`|`",
        CLOSE => "`)`",
        CLOSE_BRACE => "`}`",
        CLOSE_BRACKET => "`]`",
        COLON => "`:`",
        COMMA => "`,`",
        DOT => "`.`",
        EQUAL => "`=`",
        OPEN_BRACE => "`{`",
        OPEN_BRACKET => "`[`",
        SEMICOLON => "`;`",
        keyword => return format!("`{keyword:?}`"),
    };
    words.to_owned()
}
