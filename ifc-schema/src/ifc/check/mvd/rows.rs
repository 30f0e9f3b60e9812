//! Follows a template through a model. Each way through it is a row of values by rule id.

use std::rc::Rc;

use super::{
    comparison::{Binding, Context, Row},
    expression::Expression,
    plan::{Branch, Fault, Step},
};
use crate::{
    Instance, Value,
    data::{operators::has_type, schema::Type},
};

const MOST_ROWS: usize = 100_000;

/// Every combination of a way through each step. A step that leads nowhere leaves its ids unset.
#[inline]
pub fn rows<'m>(instance: Instance<'m>, steps: &[Step<'_>]) -> Result<Vec<Row<'m>>, Fault> {
    let mut all: Vec<Row<'m>> = vec![Vec::new()];
    for step in steps {
        let ways = step.ways(instance)?;
        check_count(all.len().saturating_mul(ways.len()))?;
        if !ways.is_empty() {
            all = all
                .iter()
                .flat_map(|row| ways.iter().map(move |way| [&row[..], &way[..]].concat()))
                .collect();
        }
    }
    Ok(all)
}

#[inline]
fn check_count(rows: usize) -> Result<(), Fault> {
    match rows {
        ..=MOST_ROWS => Ok(()),
        _ => Err(format!("its template matches in over {MOST_ROWS} ways")),
    }
}

impl Step<'_> {
    #[inline]
    pub fn ways<'m>(&self, instance: Instance<'m>) -> Result<Vec<Row<'m>>, Fault> {
        let whole = instance.get(self.attribute).unwrap_or(Value::Unset);
        let member = instance.layout().member(self.attribute);
        let declared = member.map_or(Type::Generic, |member| member.attribute.ty);
        let mut values: Vec<Value<'m>> =
            whole.as_aggregate().map_or_else(|| vec![whole], |elements| elements.iter().collect());
        values.retain(|&value| {
            !value.is_indeterminate()
                && (self.branches.is_empty()
                    || self.branches.iter().any(|branch| branch.suits(value)))
        });

        let mut ways = Vec::new();
        for &value in &values {
            let own = Binding { id: Rc::default(), value, size: values.len(), declared };
            let bind = |id: &Option<Rc<str>>| Some(Binding { id: id.clone()?, ..own });
            let meets = |row: &Row<'m>, constraints: &[Expression]| {
                // The plan has no constraint that asks what is unique.
                let context =
                    Context { schema: instance.schema(), row, own: &own, is_unique: &|_| true };
                constraints.iter().all(|constraint| constraint.holds(&|term| context.holds(term)))
            };
            let mut found =
                Vec::from_iter(self.branches.is_empty().then(|| Vec::from_iter(bind(&self.id))));
            for branch in self.branches.iter().filter(|branch| branch.suits(value)) {
                let below = value.as_instance().map(|next| rows(next, &branch.steps));
                for mut row in below.unwrap_or(Ok(vec![Vec::new()]))? {
                    row.extend(bind(&self.id).into_iter().chain(bind(&branch.id)));
                    found.extend(meets(&row, &branch.constraints).then_some(row));
                }
            }
            ways.extend(found.into_iter().filter(|row| meets(row, &self.constraints)));
            check_count(ways.len())?;
        }
        Ok(ways)
    }
}

impl Branch<'_> {
    #[inline]
    fn suits(&self, value: Value<'_>) -> bool {
        match value {
            Value::Instance(_) | Value::Typed(_) => {
                self.entity.is_some_and(|id| has_type(value, id))
            }
            // The attribute's own type says what a plain value is.
            _ => true,
        }
    }
}
