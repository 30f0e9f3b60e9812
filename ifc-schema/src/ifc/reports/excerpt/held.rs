//! An instance as the model holds it, in the syntax of a file.
//!
//! Unlike the writer, this stops early in an instance of any size, and leaves letters readable.

use std::fmt::{self, Write};

use super::LONGEST;
use crate::{Instance, Value, printable};

pub fn statement(instance: Instance<'_>) -> String {
    let mut out = Limited(String::new());
    let written =
        write!(out, "#{}={}", instance.number(), instance.entity_name().to_ascii_uppercase())
            .and_then(|()| list(&mut out, &mut instance.values()));
    printable(&out.0) + if written.is_ok() { ";" } else { "…" }
}

/// Fails once it is full.
struct Limited(String);

impl Write for Limited {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            if self.0.len() >= LONGEST {
                return Err(fmt::Error);
            }
            self.0.push(character);
        }
        Ok(())
    }
}

fn list(out: &mut Limited, values: &mut dyn Iterator<Item = Value<'_>>) -> fmt::Result {
    out.write_char('(')?;
    for (position, element) in values.enumerate() {
        out.write_str(if position > 0 { "," } else { "" })?;
        value(out, element)?;
    }
    out.write_char(')')
}

fn value(out: &mut Limited, value: Value<'_>) -> fmt::Result {
    match value {
        Value::Unset => out.write_char('$'),
        Value::Derived => out.write_char('*'),
        Value::Integer(integer) => write!(out, "{integer}"),
        Value::Real(real) => {
            let text = format!("{real:?}");
            let (digits, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
            let digits = digits.strip_suffix(".0").unwrap_or(digits);
            let point = if digits.contains('.') { "" } else { "." };
            write!(out, "{digits}{point}{}", exponent.to_ascii_uppercase())
        }
        Value::Logical(logical) => write!(out, ".{}.", logical.letter()),
        Value::String(text) => {
            out.write_char('\'')?;
            for character in text.chars() {
                let times = if matches!(character, '\'' | '\\') { 2 } else { 1 };
                (0..times).try_for_each(|_| out.write_char(character))?;
            }
            out.write_char('\'')
        }
        Value::Binary(bits) => write!(out, "\"{}\"", bits.digits()),
        Value::Item(name) => write!(out, ".{name}."),
        Value::Instance(target) => write!(out, "#{}", target.number()),
        Value::Dangling(number) => write!(out, "#{number}"),
        Value::Aggregate(aggregate) => list(out, &mut aggregate.iter()),
        Value::Typed(typed) => {
            out.write_str(&typed.type_name().to_ascii_uppercase())?;
            list(out, &mut std::iter::once(typed.value()))
        }
        Value::Invalid(text) => out.write_str(text),
    }
}
