//! Lining up an old list with a new one.

use std::collections::BTreeMap;

/// Takes each pair of equals out of two short lists.
pub fn pair_off<T>(olds: &mut Vec<T>, news: &mut Vec<T>, mut is_same: impl FnMut(&T, &T) -> bool) {
    olds.retain(|old| {
        let partner = news.iter().position(|new| is_same(old, new));
        partner.map(|position| news.remove(position)).is_none()
    });
}

/// Old and new things by the key that says which are the same thing, in the order of the keys.
pub fn by_key<K: Ord, T>(
    sides: [impl IntoIterator<Item = (K, T)>; 2],
) -> impl Iterator<Item = (K, [Vec<T>; 2])> {
    let mut all = BTreeMap::<K, [Vec<T>; 2]>::new();
    for (side, things) in sides.into_iter().enumerate() {
        for (key, thing) in things {
            all.entry(key).or_default()[side].push(thing);
        }
    }
    all.into_iter()
}

/// The first of each list together, then the second, and so on until both have ended.
pub fn side_by_side<'a, T: Copy>(
    olds: &'a [T],
    news: &'a [T],
) -> impl Iterator<Item = [Option<T>; 2]> {
    (0..olds.len().max(news.len()))
        .map(move |position| [olds, news].map(|all| all.get(position).copied()))
}
