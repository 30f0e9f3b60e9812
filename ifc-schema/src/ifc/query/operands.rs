//! Holding the value after a comparison against a model, as `spelling` does with the name before it.

use super::{
    condition::{Condition, NUMBERS, Operand, Operator, number},
    error::Mistake,
    keyword::predefined_type,
    select::{is_named, names},
    syntax::Subject,
};
use crate::{
    base::text::near_miss,
    data::{
        schema::{Attribute, Schema, Type, Underlying},
        store::Scope,
    },
    ifc::names::*,
    printable,
};

/// A warning if the model has nothing by the name that a filter such as `location` asks for.
pub fn absent_name<'m>(
    scope: &'m Scope<'m>,
    subject: &Subject,
    condition: &Condition,
) -> Option<String> {
    let (noun, entities): (&str, &[&TypeKey]) = match subject {
        _ if matches!(condition.operand, Operand::Null) => return None,
        Subject::Type => ("type object", &[IfcTypeObject]),
        Subject::Material => ("material", &[IfcMaterial]),
        Subject::Classification => (
            "classification",
            &[IfcClassificationReference, IfcClassificationNotationFacet, IfcClassification],
        ),
        Subject::Location => ("location", &[IfcProduct]),
        Subject::Parent => ("object", &[IfcObjectDefinition]),
        Subject::Group => ("group", &[IfcGroup]),
        Subject::Attribute(_) | Subject::Property { .. } | Subject::Path(_) => return None,
    };
    let candidates = || entities.iter().flat_map(|entity| scope.all(entity));
    if candidates().any(|candidate| is_named(candidate, condition)) {
        return None;
    }
    let text = &condition.text;
    Some(printable(&match (condition.operator, &condition.operand) {
        (Operator::Equal, Operand::Text(_)) => {
            let hint = near_miss(text, candidates().flat_map(names));
            format!("the model has no {noun} `{text}`{hint}")
        }
        _ => format!("the model has no {noun} whose name matches `{text}`"),
    }))
}

/// No model can have text in an attribute that holds numbers wherever it is `declared`.
pub fn expect_number(
    schema: &Schema,
    declared: &[&Attribute],
    condition: &Condition,
) -> Result<(), Mistake> {
    let holds_numbers = |attribute: &&Attribute| is_numeric(schema, attribute.ty);
    match (&condition.operand, declared.first()) {
        (Operand::Text(text), Some(first))
            if !text.is_empty() && number(text).is_none() && declared.iter().all(holds_numbers) =>
        {
            Err(Mistake::new(condition.misfit(first.name, NUMBERS), &condition.span))
        }
        _ => Ok(()),
    }
}

/// A warning if an attribute is an enumeration wherever it is `declared`, and none has the item.
/// It is no error, as another version may have it, and a user may make up predefined types.
pub fn absent_item<'m>(
    scope: &'m Scope<'m>,
    declared: &[&Attribute],
    condition: &Condition,
) -> Option<String> {
    let (Operator::Equal, Operand::Text(wanted)) = (condition.operator, &condition.operand) else {
        return None;
    };
    let (schema, name) = (scope.store().schema(), declared.first()?.name);
    let lists = declared.iter().map(|attribute| items(schema, attribute.ty));
    let mut known: Vec<&str> = lists.collect::<Option<Vec<_>>>()?.concat();
    if known.iter().any(|item| item.eq_ignore_ascii_case(wanted)) {
        return None;
    }
    let mut place = schema.name.to_owned();
    if name == any::PredefinedType.name() {
        known.extend(scope.all(IfcObjectDefinition).filter_map(predefined_type));
        place.push_str(" or in the model");
    }
    if known.iter().any(|item| item == wanted || *item == wanted.to_ascii_uppercase()) {
        return None;
    }
    Some(printable(&format!(
        "there is no {name} `{wanted}` in {place}{}",
        near_miss(wanted, known)
    )))
}

pub fn is_numeric(schema: &Schema, ty: Type) -> bool {
    matches!(schema.underlying(ty), Type::Real | Type::Number | Type::Integer)
}

/// Those of an enumeration.
pub fn items(schema: &Schema, ty: Type) -> Option<&'static [&'static str]> {
    let Type::Named(id) = schema.underlying(ty) else { return None };
    let Underlying::Enumeration(items) = schema.declaration(id).as_type()?.underlying else {
        return None;
    };
    Some(items)
}
