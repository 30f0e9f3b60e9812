//! Values as noun phrases.

use super::{Speaker, reads::plain_path, series, wording::statement};
use crate::model::{AlgorithmId, Builtin, Expression, Kind, Operator, Type, Underlying};

const ORDINALS: [&str; 4] = ["first", "second", "third", "fourth"];

impl Speaker<'_> {
    pub(super) fn noun(&mut self, expression: &Expression) -> String {
        let schema = self.schema;
        if let Some(meaning) =
            plain_path(schema, expression).and_then(|path| self.meanings.get(&path))
        {
            return meaning.clone();
        }
        match &expression.kind {
            Kind::Indeterminate => "indeterminate".to_owned(),
            Kind::Integer(number) => number.to_string(),
            Kind::Real(number) => number.to_string(),
            Kind::Logical(value) => value.map_or("unknown".to_owned(), |truth| truth.to_string()),
            Kind::String(text) => format!("{text:?}"),
            Kind::Bits(bits) => format!("the bits {bits}"),
            Kind::Item(id, index) => match &schema[*id].underlying {
                Underlying::Enumeration(items) => items[*index].to_ascii_uppercase(),
                _ => unreachable!("an item is of an enumeration"),
            },
            Kind::This if matches!(expression.ty, Type::Entity(_)) => "this instance".to_owned(),
            Kind::This => "the value".to_owned(),
            Kind::Variable(id) => {
                match self.variables.iter().rposition(|(variable, _)| variable == id) {
                    Some(position) if position + 1 == self.variables.len() => "it".to_owned(),
                    Some(position) => format!("that one of {}", self.variables[position].1),
                    None => schema[*id].name.clone(),
                }
            }
            Kind::Extent(id) => format!("the instances of {}", schema[*id].name),
            Kind::Group(base, _) => self.noun(base),
            Kind::Attribute(base, candidates) if base.ungrouped().kind == Kind::This => {
                schema[candidates[0]].name.clone()
            }
            Kind::Attribute(base, candidates) => self.part(&schema[candidates[0]].name, base),
            Kind::Index(base, index) => {
                let ordinal = index
                    .as_integer()
                    .and_then(|index| ORDINALS.get(usize::try_from(index).ok()?.checked_sub(1)?));
                match (ordinal, &base.kind) {
                    (Some(ordinal), Kind::This) => format!("the {ordinal} element"),
                    (Some(ordinal), _) => format!("the {ordinal} of {}", self.noun(base)),
                    (None, _) => format!("element {} of {}", self.term(index, 2), self.noun(base)),
                }
            }
            Kind::Negate(inner) => format!("-{}", self.term(inner, 2)),
            Kind::Binary(operator, left, right) if binding_of(*operator).is_some() => {
                let binding = binding_of(*operator).unwrap_or_default();
                let symbol = if *operator == Operator::Multiply { "×" } else { operator.symbol() };
                format!("{} {symbol} {}", self.term(left, binding), self.term(right, binding + 1))
            }
            Kind::Binary(Operator::Join, left, right) => {
                format!("{} joined with {}", self.partial_value(left), self.partial_value(right))
            }
            Kind::Bound(id, _) => schema[*id].text.clone(),
            Kind::Untranslated => "what is not translated".to_owned(),
            Kind::Initializer(elements) => {
                format!("({})", self.nouns(elements.iter().map(|(element, _)| element)).join(", "))
            }
            Kind::Query(variable, source, condition) => {
                let of = self.noun(source);
                self.variables.push((*variable, of.clone()));
                let condition = statement(&self.formula(condition, true));
                self.variables.pop();
                match (condition.strip_prefix("it is "), condition.strip_prefix("its ")) {
                    (Some(rest), _) => format!("those of {of} that are {rest}"),
                    (_, Some(rest)) => format!("those of {of} whose {rest}"),
                    _ => format!("those of {of} where {condition}"),
                }
            }
            Kind::Call(id, arguments) => self.meaning(*id, arguments).unwrap_or_else(|| {
                format!("{}({})", schema[*id].name, self.nouns(arguments).join(", "))
            }),
            Kind::Builtin(builtin, arguments) => self.builtin(*builtin, arguments),
            Kind::Construct(entities, values) => {
                let values = self.nouns(values.iter().map(|(_, value)| value));
                format!("the {} {}", schema[entities[0]].name, values.join(", "))
            }
            Kind::UsedIn(value, role) => {
                let (entity, attribute) =
                    (&schema[schema[*role].entity].name, &schema[schema[*role].attribute].name);
                format!("the instances of {entity} with {} in their {attribute}", self.noun(value))
            }
            Kind::CountTypes(value, names) => {
                format!("the number of {} given types that {} has", names.len(), self.noun(value))
            }
            _ => format!("whether {}", statement(&self.formula(expression, true))),
        }
    }

    fn nouns<'e>(&mut self, expressions: impl IntoIterator<Item = &'e Expression>) -> Vec<String> {
        expressions.into_iter().map(|expression| self.noun(expression)).collect()
    }

    fn partial_value(&mut self, operand: &Expression) -> String {
        match &operand.kind {
            Kind::Group(whole, entity) => {
                self.part(&format!("{} part", self.schema[*entity].name), whole)
            }
            _ => self.noun(operand),
        }
    }

    fn part(&mut self, name: &str, whole: &Expression) -> String {
        match self.noun(whole).as_str() {
            "it" => format!("its {name}"),
            whole => format!("the {name} of {whole}"),
        }
    }

    /// An operand of arithmetic, in brackets if it binds less tightly than `binding`.
    fn term(&mut self, expression: &Expression, binding: u8) -> String {
        match &expression.kind {
            Kind::Binary(operator, ..) if binding_of(*operator) < Some(binding) => {
                format!("({})", self.noun(expression))
            }
            _ => self.noun(expression),
        }
    }

    pub(super) fn meaning(&mut self, id: AlgorithmId, arguments: &[Expression]) -> Option<String> {
        let mut text = self.meanings.get(&self.schema[id].name)?.clone();
        for (index, noun) in self.nouns(arguments).iter().enumerate() {
            text = text.replace(&format!("{{{}}}", index + 1), noun);
        }
        Some(text)
    }

    fn builtin(&mut self, builtin: Builtin, arguments: &[Expression]) -> String {
        let name = match builtin {
            Builtin::Sizeof | Builtin::Hiindex => "size",
            Builtin::Loindex => "first index",
            Builtin::Abs => "absolute value",
            Builtin::Blength => "number of bits",
            Builtin::Length => "length",
            Builtin::Typeof => "types",
            Builtin::Rolesof => "roles",
            Builtin::Math("sqrt") => "square root",
            Builtin::Math(name) => name,
            Builtin::Cast | Builtin::TypeName => return self.noun(&arguments[0]),
            Builtin::Nvl => return series(&self.nouns(arguments), "or, without that,"),
            Builtin::Usedin => {
                return format!("the users of {}", self.nouns(arguments).join(" in the role "));
            }
            other => {
                return format!(
                    "{}({})",
                    format!("{other:?}").to_uppercase(),
                    self.nouns(arguments).join(", ")
                );
            }
        };
        self.part(name, &arguments[0])
    }
}

/// How tightly an arithmetic operator binds.
fn binding_of(operator: Operator) -> Option<u8> {
    match operator {
        Operator::Add | Operator::Subtract => Some(0),
        Operator::Multiply | Operator::Divide | Operator::Div | Operator::Mod => Some(1),
        Operator::Power => Some(2),
        _ => None,
    }
}
