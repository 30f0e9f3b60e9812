//! Turns what inverse attributes have said into the explicit attributes that they stand in for.

use rustc_hash::FxHashSet;

use super::ids::Ids;
use crate::data::{
    schema::{RoleId, Type},
    store::{Cell, Slot, Store, Tag},
};

/// `referrer` stands in an inverse attribute of `target`.
pub struct Link {
    pub referrer: Cell,
    pub target: Cell,
    pub role: RoleId,
    /// The place of `target` among all that `referrer` refers to in this role.
    pub position: u32,
    pub line: u32,
}

/// Gives the links that cannot be made: a line, and why.
pub fn apply(store: &mut Store, ids: &Ids, mut links: Vec<Link>) -> Vec<(u32, String)> {
    let mut faults = Vec::new();
    for link in &mut links {
        for cell in [&mut link.referrer, &mut link.target] {
            *cell = ids.resolve(*cell);
            if let Some(index) = cell.is(Tag::Number).then(|| store.find(cell.payload())).flatten()
            {
                *cell = store.reference(index);
            }
        }
    }
    links.retain(|link| {
        let missing = [link.referrer, link.target].into_iter().find(|cell| !cell.is(Tag::Instance));
        let number = missing.filter(|cell| cell.is(Tag::Number)).map(Cell::payload);
        faults.extend(number.map(|number| {
            (link.line, format!("an inverse attribute names #{number}, which does not exist"))
        }));
        missing.is_none()
    });
    links.sort_by_key(|link| (link.referrer.low(), link.role, link.position));
    for group in links.chunk_by(|a, b| (a.referrer, a.role) == (b.referrer, b.role)) {
        fill(store, group, &mut faults);
    }
    faults
}

/// All of `links` have one referrer and one role.
fn fill(store: &mut Store, links: &[Link], faults: &mut Vec<(u32, String)>) {
    let (index, role) = (links[0].referrer.low(), links[0].role);
    let (schema, layout, number) =
        (store.schema(), store.layout(index), store.numbers[index as usize]);
    let described = &schema.roles[usize::from(role.0)];
    let Some(&(slot, _)) = layout.links.iter().find(|&&(_, linked)| linked == role) else {
        let (wanted, found) = (schema.declaration(described.entity).name(), &layout.name);
        let message = format!("this inverse attribute holds {wanted}, but #{number} is {found}");
        return faults.push((links[0].line, message));
    };
    let (old, mut seen) = (store.values(index)[slot].get(), FxHashSet::default());
    store.targets(old, &mut |target| _ = seen.insert(target));
    let mut new = links.iter().filter(|link| seen.insert(link.target.low()));
    let value = match schema.underlying(layout.slots[slot].ty) {
        Type::Aggregate(_) if old.is(Tag::List) || old == Cell::UNSET => {
            let kept = if old.is(Tag::List) { old.elements(&store.cells) } else { &[] };
            let all: Vec<Cell> =
                kept.iter().map(Slot::get).chain(new.by_ref().map(|link| link.target)).collect();
            Cell::list(&all, &mut store.cells)
        }
        _ if old == Cell::UNSET => new.next().map_or(old, |link| link.target),
        _ => old,
    };
    store.values(index)[slot].set(value);
    faults.extend(new.map(|link| {
        let (name, other) = (described.attribute, store.numbers[link.target.low() as usize]);
        (link.line, format!("the {name} of #{number} cannot be #{other}, as it has another value"))
    }));
}
