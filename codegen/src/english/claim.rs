//! The simple conditions: comparisons, type tests, counts and calls.

use super::{
    Speaker,
    formula::{Amount, Claim, Formula, Verb},
    series,
    wording::amount,
};
use crate::model::{Builtin, Expression, Kind, Operator, Shape, TypeName};

impl Speaker<'_> {
    fn about(&mut self, subject: &Expression, verb: Verb, complement: impl Into<String>) -> Claim {
        let (path, subject) = (super::reads::plain_path(self.schema, subject), self.noun(subject));
        Claim { subject, verb, complement: complement.into(), holds: true, opposite: None, path }
    }

    pub(super) fn claim(&mut self, expression: &Expression) -> Formula {
        Formula::Claim(match &expression.kind {
            Kind::Builtin(Builtin::Exists, arguments) => match &arguments[0].kind {
                Kind::Index(base, index) if index.as_integer() == Some(1) => {
                    Claim { holds: false, ..self.about(base, Verb::Be, "empty") }
                }
                _ => self.about(&arguments[0], Verb::Be, "set"),
            },
            Kind::IsA(value, name) => {
                self.about(value, Verb::Be, self.types(std::slice::from_ref(name)))
            }
            Kind::SameType(left, right) => {
                let (left, right) = self.variable_first(left, right);
                let complement = format!("of the same type as {}", self.noun(right));
                self.about(left, Verb::Be, complement)
            }
            Kind::Interval(operands, operators) => {
                let [low, high] = [0, 2].map(|index| self.noun(&operands[index]));
                let complement = match operators {
                    [Operator::LessOrEqual, Operator::LessOrEqual] => {
                        format!("from {low} to {high}")
                    }
                    [first, second] => {
                        let above =
                            if *first == Operator::Less { "greater than" } else { "at least" };
                        format!("{above} {low} and {} {high}", relation(*second))
                    }
                };
                self.about(&operands[1], Verb::Be, complement)
            }
            Kind::Binary(operator, left, right) => return self.comparison(*operator, left, right),
            Kind::Call(id, arguments) => match self.meaning(*id, arguments) {
                Some(subject) => Claim { subject, ..self.about(expression, Verb::Stated, "") },
                None => self.about(expression, Verb::Be, "true"),
            },
            _ => Claim {
                opposite: Some("false".to_owned()),
                ..self.about(expression, Verb::Be, "true")
            },
        })
    }

    /// In a query, a symmetric claim reads best with the element as its subject.
    fn variable_first<'e>(
        &self,
        left: &'e Expression,
        right: &'e Expression,
    ) -> (&'e Expression, &'e Expression) {
        let is_about_element = |expression: &Expression| {
            let mut found = false;
            expression.walk(&mut |part| {
                found |=
                    self.variables.last().is_some_and(|last| part.kind == Kind::Variable(last.0))
            });
            found
        };
        if is_about_element(right) && !is_about_element(left) {
            (right, left)
        } else {
            (left, right)
        }
    }

    fn types(&self, names: &[TypeName]) -> String {
        let name = |name: &TypeName| {
            let name = match name {
                TypeName::Declared(named) => self.schema.name_of(*named),
                TypeName::Undeclared(name) => name,
            };
            format!(
                "{} {name}",
                if name.starts_with(|letter: char| "AEIOaeio".contains(letter)) {
                    "an"
                } else {
                    "a"
                }
            )
        };
        series(&names.iter().map(name).collect::<Vec<String>>(), "or")
    }

    fn comparison(&mut self, operator: Operator, left: &Expression, right: &Expression) -> Formula {
        let positive = match operator {
            Operator::NotEqual => Operator::Equal,
            Operator::InstanceNotEqual => Operator::InstanceEqual,
            other => other,
        };
        if positive != operator {
            return self.comparison(positive, left, right).negated();
        }
        if let Some(formula) = self.size(operator, left, right) {
            return formula;
        }
        let is_symmetric = matches!(operator, Operator::Equal | Operator::InstanceEqual);
        let (left, right) =
            if is_symmetric { self.variable_first(left, right) } else { (left, right) };
        let other = self.noun(right);
        let claim = match (operator, &left.kind, &right.kind) {
            (Operator::Equal, Kind::Binary(Operator::Mod, value, divisor), Kind::Integer(0)) => {
                let complement = format!("a multiple of {}", self.noun(divisor));
                self.about(value, Verb::Be, complement)
            }
            (Operator::Equal, _, Kind::Binary(..)) if self.schema.shape(&right.ty).is_logical() => {
                let complement = format!(
                    "true exactly when {}",
                    super::wording::statement(&self.formula(right, true))
                );
                self.about(left, Verb::Be, complement)
            }
            (
                Operator::Equal,
                _,
                Kind::Integer(_)
                | Kind::Real(_)
                | Kind::Item(..)
                | Kind::String(_)
                | Kind::Logical(_),
            ) => self.about(left, Verb::Be, other),
            (Operator::Equal, ..) => self.about(left, Verb::Be, format!("equal to {other}")),
            (Operator::InstanceEqual, _, Kind::This) => {
                self.about(left, Verb::Be, "this instance itself")
            }
            (Operator::InstanceEqual, ..) => {
                self.about(left, Verb::Be, format!("the same instance as {other}"))
            }
            (Operator::In, _, Kind::Initializer(elements)) => {
                let all: Vec<String> =
                    elements.iter().map(|(element, _)| self.noun(element)).collect();
                self.about(left, Verb::Be, series(&all, "or"))
            }
            (Operator::In, ..) => self.about(left, Verb::Be, format!("among {other}")),
            (Operator::Like, ..) => self.about(left, Verb::Be, format!("like {other}")),
            _ => {
                let opposite =
                    Some(format!("{} {other}", relation(super::formula::denial(operator))));
                Claim {
                    opposite,
                    ..self.about(left, Verb::Be, format!("{} {other}", relation(operator)))
                }
            }
        };
        Formula::Claim(claim)
    }

    /// The aggregate whose size `expression` is.
    fn sized<'e>(&self, expression: &'e Expression) -> Option<&'e Expression> {
        let is_list = |list: &&Expression| !matches!(self.schema.shape(&list.ty), Shape::Aggregate(list) if list.kind == crate::model::AggregateKind::Array);
        expression
            .argument_of(Builtin::Sizeof)
            .or_else(|| expression.argument_of(Builtin::Hiindex).filter(is_list))
    }

    /// A comparison of the size of an aggregate, or of the number of a value's types.
    fn size(
        &mut self,
        operator: Operator,
        left: &Expression,
        right: &Expression,
    ) -> Option<Formula> {
        let count = right.as_integer();
        let is_none = matches!(
            (operator, count),
            (Operator::Equal | Operator::LessOrEqual, Some(0)) | (Operator::Less, Some(1))
        );
        let is_some = matches!(
            (operator, count),
            (Operator::Greater, Some(0)) | (Operator::GreaterOrEqual, Some(1))
        );
        if let Kind::CountTypes(value, names) = &left.kind {
            let types = self.types(names);
            let is_one = (operator, count) == (Operator::Equal, Some(1));
            let complement = match (is_none || is_some, is_one && self.are_disjoint(names)) {
                (false, false) => format!("{} of {types}", amount(operator, count?)),
                _ => types,
            };
            return Some(Formula::Claim(Claim {
                holds: !is_none,
                ..self.about(value, Verb::Be, complement)
            }));
        }
        let aggregate = self.sized(left)?;
        if let Kind::Query(variable, source, condition) = &aggregate.kind {
            let is_each = operator == Operator::Equal
                && self.sized(right).is_some_and(|sized| sized.ungrouped() == source.ungrouped());
            let amount = if is_each { Amount::Each } else { Amount::Compared(operator, count?) };
            let of = self.noun(source);
            self.variables.push((*variable, of.clone()));
            let condition = Box::new(self.formula(condition, true));
            self.variables.pop();
            return Some(Formula::Count { amount, of, condition });
        }
        if let (Kind::UsedIn(value, role), true) = (&aggregate.kind, is_none || is_some) {
            let role = self.schema[*role];
            let user = self.types(&[TypeName::Declared(crate::model::Named::Entity(role.entity))]);
            let complement = format!("in the {} of {user}", self.schema[role.attribute].name);
            return Some(Formula::Claim(Claim {
                holds: is_some,
                ..self.about(value, Verb::Be, complement)
            }));
        }
        Some(Formula::Claim(match (count, self.sized(right)) {
            _ if is_none || is_some => {
                Claim { holds: is_none, ..self.about(aggregate, Verb::Be, "empty") }
            }
            (Some(count), _) => {
                let noun = if count == 1 { "element" } else { "elements" };
                self.about(aggregate, Verb::Have, format!("{} {noun}", amount(operator, count)))
            }
            (None, Some(other)) if operator == Operator::Equal => {
                let complement = format!("as many elements as {}", self.noun(other));
                self.about(aggregate, Verb::Have, complement)
            }
            _ => return None,
        }))
    }

    /// Whether no entity is two of these, so that "exactly one" goes without saying.
    fn are_disjoint(&self, names: &[TypeName]) -> bool {
        use crate::model::Named::Entity;
        let schema = self.schema;
        let is_of = |id, name: &TypeName| !matches!(name, TypeName::Declared(Entity(entity)) if !schema.is_subtype(id, *entity));
        schema.entity_ids().all(|id| names.iter().filter(|name| is_of(id, name)).count() <= 1)
    }
}

fn relation(operator: Operator) -> &'static str {
    match operator {
        Operator::Less => "less than",
        Operator::LessOrEqual => "at most",
        Operator::Greater => "greater than",
        _ => "at least",
    }
}
