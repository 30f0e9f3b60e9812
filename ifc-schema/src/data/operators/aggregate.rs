//! The operators and functions on aggregates.

use super::{Operand, compare::value_equal};
use crate::data::typed::Datum;
use crate::data::{schema::AggregateKind, typed::View};
use crate::{
    Aggregate, Logical, Value,
    data::{
        store::{Cell, Scope},
        value::{Elements, aggregate::kind},
    },
};

/// An [`Aggregate`] of any element type and kind.
pub trait AnyAggregate<'m>: Datum<'m> + From<Elements<'m>> {
    type Element: Datum<'m>;

    fn into_elements(self) -> Elements<'m>;
}

impl<'m, T: Datum<'m>, K: kind::Kind> AnyAggregate<'m> for Aggregate<'m, T, K> {
    type Element = T;

    #[inline]
    fn into_elements(self) -> Elements<'m> {
        self.elements
    }
}

type ElementOf<'m, O> = <<O as Operand<'m>>::Datum as AnyAggregate<'m>>::Element;

/// An aggregate that may be `?`.
#[expect(clippy::manual_map, reason = "`map` would be compiled once more for each element type")]
pub trait AggregateOperand<'m>: Operand<'m, Datum: AnyAggregate<'m>> {
    #[inline]
    fn to_elements(self) -> Option<Elements<'m>> {
        match self.known() {
            Some(aggregate) => Some(aggregate.into_elements()),
            None => None,
        }
    }

    /// `SIZEOF`.
    #[inline]
    fn sizeof(self) -> Option<i64> {
        Some(self.to_elements()?.len() as i64)
    }

    /// `LOINDEX`.
    #[inline]
    fn loindex(self) -> Option<i64> {
        Some(self.to_elements()?.lower.into())
    }

    /// `HIINDEX`.
    #[inline]
    fn hiindex(self) -> Option<i64> {
        Some(self.loindex()? + self.sizeof()? - 1)
    }

    /// `LOBOUND`, of a value whose type does not tell it.
    fn lobound(self) -> Option<i64> {
        self.to_elements()?.with_known_bounds()?;
        self.loindex()
    }

    /// `HIBOUND`, of a value whose type does not tell it.
    fn hibound(self) -> Option<i64> {
        self.to_elements()?.with_known_bounds()?;
        self.hiindex()
    }

    /// `aggregate[index]`.
    #[inline]
    fn at(self, index: impl Operand<'m, Datum = i64>) -> Option<ElementOf<'m, Self>> {
        match cell_at(self.to_elements(), index.known()) {
            Some((scope, cell)) => Datum::from_cell(scope, cell),
            None => None,
        }
    }

    /// The array with another first index.
    #[inline]
    fn starting_at(self, lower: impl Operand<'m, Datum = i64>) -> Option<Self::Datum> {
        Some(Elements { lower: lower.known()?.try_into().ok()?, ..self.to_elements()? }.into())
    }

    /// `SIZEOF(QUERY(…))`.
    #[inline]
    fn count_where<L: Into<Logical>>(
        self,
        mut condition: impl FnMut(ElementOf<'m, Self>) -> L,
    ) -> Option<i64> {
        let (elements, mut count) = (self.to_elements()?, 0);
        if elements.is_array() {
            return Some(elements.len() as i64);
        }
        for slot in elements.slots {
            if let Some(element) = Datum::from_cell(elements.scope, slot.get()) {
                count += i64::from(condition(element).into().is_true());
            }
        }
        Some(count)
    }

    /// `QUERY`.
    #[inline]
    fn query<L: Into<Logical>>(
        self,
        scope: &'m Scope<'m>,
        mut condition: impl FnMut(ElementOf<'m, Self>) -> L,
    ) -> Option<Self::Datum> {
        let mut holds = |value: Value<'m>| {
            Datum::from_value(value).is_some_and(|element| condition(element).into().is_true())
        };
        scope.queried(self.to_elements()?, &mut holds).map(Into::into)
    }

    /// Of the instances of an entity, those for which `test` may hold. See [`query`](super::query).
    #[inline]
    fn related_by<V: View<'m>, L: Into<Logical>>(
        self,
        scope: &'m Scope<'m>,
        mut test: impl FnMut(V) -> L,
    ) -> Option<Self::Datum>
    where
        Self::Datum: AnyAggregate<'m, Element = V>,
    {
        let mut test = |stranger| test(V::wrap(stranger)).into();
        scope.related(self.to_elements()?, V::OF.id(), &mut test).map(Into::into)
    }

    /// Of the instances of an entity, those that may lead to `target` by this many references.
    #[inline]
    fn leading_to(
        self,
        scope: &'m Scope<'m>,
        target: impl Operand<'m>,
        references: usize,
    ) -> Option<Self::Datum> {
        scope.leading(self.to_elements()?, target.to_value(), references).map(Into::into)
    }

    /// `aggregate + element`.
    #[inline]
    fn including(self, scope: &'m Scope<'m>, element: impl Operand<'m>) -> Option<Self::Datum> {
        scope.appended(self.to_elements()?, element.to_value()).map(Into::into)
    }

    /// `element + aggregate`.
    #[inline]
    fn preceded_by(self, scope: &'m Scope<'m>, element: impl Operand<'m>) -> Option<Self::Datum> {
        scope.prepended(self.to_elements()?, element.to_value()).map(Into::into)
    }

    /// `aggregate - element`.
    #[inline]
    fn excluding(self, scope: &'m Scope<'m>, element: impl Operand<'m>) -> Option<Self::Datum> {
        scope.without(self.to_elements()?, element.to_value()).map(Into::into)
    }

    /// `aggregate + aggregate`.
    #[inline]
    fn union(self, scope: &'m Scope<'m>, other: impl Operand<'m>) -> Option<Self::Datum> {
        scope.union(self.to_elements()?, other.to_value()).map(Into::into)
    }

    /// `aggregate - aggregate`.
    #[inline]
    fn difference(self, scope: &'m Scope<'m>, other: impl Operand<'m>) -> Option<Self::Datum> {
        scope.matched(self.to_elements()?, other.to_value(), false).map(Into::into)
    }

    /// `aggregate * aggregate`.
    #[inline]
    fn intersection(self, scope: &'m Scope<'m>, other: impl Operand<'m>) -> Option<Self::Datum> {
        scope.matched(self.to_elements()?, other.to_value(), true).map(Into::into)
    }

    /// The aggregate without its repeats, as it becomes when it is assigned to a set.
    #[inline]
    fn distinct(self, scope: &'m Scope<'m>) -> Option<Self::Datum> {
        scope.distinct(self.to_elements()?).map(Into::into)
    }

    /// `INSERT`.
    #[inline]
    fn inserted(
        self,
        scope: &'m Scope<'m>,
        element: impl Operand<'m>,
        after: impl Operand<'m, Datum = i64>,
    ) -> Option<Self::Datum> {
        let position = usize::try_from(after.known()?).ok()?;
        scope
            .spliced(self.to_elements()?, position..position, &[element.to_value()])
            .map(Into::into)
    }

    /// `REMOVE`.
    #[inline]
    fn removed(
        self,
        scope: &'m Scope<'m>,
        index: impl Operand<'m, Datum = i64>,
    ) -> Option<Self::Datum> {
        let position = self.to_elements()?.position(index.known()?)?;
        scope.spliced(self.to_elements()?, position..position + 1, &[]).map(Into::into)
    }

    /// A copy that shares no storage with the aggregate.
    #[inline]
    fn copied(self, scope: &'m Scope<'m>) -> Option<Self::Datum> {
        scope.copy(self.to_elements()?).map(Into::into)
    }

    /// `aggregate[index] := element`, on storage that nothing shares.
    #[inline]
    fn set_at(
        self,
        scope: &'m Scope<'m>,
        index: impl Operand<'m, Datum = i64>,
        element: impl Operand<'m>,
    ) -> Option<Self::Datum> {
        scope.assign(self.to_elements()?, index.known()?, element.to_value()).map(Into::into)
    }

    /// `VALUE_IN`.
    #[inline]
    fn value_in(self, value: impl Operand<'m>) -> Logical {
        let equal = |all: Elements<'m>| {
            all.values().map(|element| value_equal(element, value.to_value())).max()
        };
        let found = self.to_elements().filter(|_| value.exists());
        found.map(|elements| equal(elements).unwrap_or(Logical::False)).into()
    }

    /// `VALUE_UNIQUE`.
    #[inline]
    fn value_unique(self) -> Logical {
        self.to_elements().map(value_unique).into()
    }
}

impl<'m, O: Operand<'m, Datum: AnyAggregate<'m>>> AggregateOperand<'m> for O {}

impl Elements<'_> {
    #[inline]
    fn is_array(self) -> bool {
        self.kind == Some(AggregateKind::Array)
    }

    /// Only an array carries its bounds with it.
    fn with_known_bounds(self) -> Option<Self> {
        match self.kind {
            Some(AggregateKind::Array) => Some(self),
            _ => super::give_up(
                "it asks for the declared bounds of a list, set or bag that is passed without them",
            ),
        }
    }

    /// From an index in EXPRESS to one from 0. It may lie beyond the end.
    #[inline]
    pub(crate) fn position(self, index: i64) -> Option<usize> {
        index.checked_sub(self.lower.into())?.try_into().ok()
    }
}

#[inline]
fn cell_at<'m>(
    elements: Option<Elements<'m>>,
    index: Option<i64>,
) -> Option<(&'m Scope<'m>, Cell)> {
    let elements = elements?;
    Some((elements.scope, elements.slots.get(elements.position(index?)?)?.get()))
}

#[inline]
fn value_unique(elements: Elements<'_>) -> Logical {
    let mut result = Logical::True;
    for (index, left) in elements.values().enumerate() {
        for right in elements.values().take(index) {
            result = result.min(!value_equal(left, right));
            if result == Logical::False || !super::step() {
                return result;
            }
        }
    }
    result
}
