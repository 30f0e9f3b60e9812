//! The value of an attribute, for the page to draw.

use ifc_express::{
    Aggregate, Instance, Value,
    schema::{Attribute, AttributeKind},
};
use serde::Serialize;

use crate::list::{Link, PAGE, Page, shortened};

/// How many members a list shows at first: that of an attribute, one within that, and so on.
const FIRST_MEMBERS: [usize; 2] = [10, 6];

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Shown<'m> {
    Unset,
    /// A `*` where it belongs.
    Derived,
    Text {
        text: String,
    },
    /// Our own words, such as a number with its unit.
    Words {
        text: String,
    },
    /// A number, an item or a logical value.
    Literal {
        text: String,
    },
    /// What the reader could not understand or find, or a `*` where it does not belong.
    Broken {
        text: String,
    },
    Link {
        link: Link<'m>,
    },
    Typed {
        name: &'m str,
        value: Box<Shown<'m>>,
    },
    List {
        members: Page<Shown<'m>>,
    },
}

impl<'m> Shown<'m> {
    /// The whole value of a slot. Without an attribute, it is not known whether a `*` belongs there.
    pub fn of_slot(value: Value<'m>, attribute: Option<&Attribute>) -> Self {
        match (value, attribute.map(Attribute::kind)) {
            (Value::Derived, Some(AttributeKind::Derived)) => Self::Derived,
            (Value::Derived, None) => Self::Literal { text: value.to_string() },
            _ => Self::of(value, 0),
        }
    }

    /// `depth` is the number of lists around the value.
    pub fn of(value: Value<'m>, depth: usize) -> Self {
        match value {
            Value::Unset => Self::Unset,
            Value::Derived => Self::Broken { text: "* (misplaced)".to_owned() },
            Value::String(text) => Self::Text { text: shortened(text) },
            Value::Instance(instance) => Self::Link { link: Link::to(instance) },
            Value::Typed(typed) => Self::Typed {
                name: typed.type_name(),
                value: Box::new(Self::of(typed.value(), depth)),
            },
            Value::Aggregate(all) => {
                let count = FIRST_MEMBERS.get(depth).copied().unwrap_or(0);
                Self::List { members: Self::page(all, 0, count, depth) }
            }
            Value::Dangling(_) | Value::Invalid(_) => {
                Self::Broken { text: shortened(&value.to_string()) }
            }
            _ => Self::Literal { text: shortened(&value.to_string()) },
        }
    }

    /// More of a list. `path` has its slot in `instance`, and then its position in each outer list.
    pub fn members(
        instance: Instance<'m>,
        path: &[usize],
        start: usize,
    ) -> Result<Page<Self>, &'static str> {
        let list = || {
            let (&slot, positions) = path.split_first()?;
            let outermost = instance.values().nth(slot)?.as_aggregate()?;
            positions.iter().try_fold(outermost, |list, &at| list.get(at)?.as_aggregate())
        };
        Ok(Self::page(list().ok_or("there is no such list")?, start, PAGE, 0))
    }

    fn page(all: Aggregate<'m>, start: usize, count: usize, depth: usize) -> Page<Self> {
        let members = (start..all.len()).take(count).filter_map(|position| all.get(position));
        let items = members.map(|member| Self::of(member, depth + 1)).collect();
        Page { items, total: all.len() }
    }
}
