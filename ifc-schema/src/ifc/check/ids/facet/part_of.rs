//! What an object is a part of, directly or through others.

use std::fmt;

use rustc_hash::FxHashMap;

use super::{Context, EntityFacet, Facet, Verdict};
use crate::{
    Instance,
    data::store::{Kind, Kinds},
    ifc::{
        check::ids::{
            auditor::Auditor,
            words::{LISTED, listed},
        },
        graph::membership::Relation,
        names::*,
    },
};

#[derive(Debug)]
pub struct PartOfFacet {
    pub whole: EntityFacet,
    /// Without one, all are followed.
    pub relation: Option<Relation>,
}

/// How many wholes of one object a finding looks at.
const MOST_WHOLES: usize = 32;

fn wholes(part: Instance<'_>, relation: Option<Relation>) -> impl Iterator<Item = Instance<'_>> {
    let followed =
        Relation::ALL.into_iter().filter(move |&other| relation.is_none_or(|only| only == other));
    followed.flat_map(move |relation| part.wholes_by(relation))
}

/// The nearest wholes first.
fn nearest_wholes(part: Instance<'_>, relation: Option<Relation>) -> Vec<Instance<'_>> {
    let (mut all, mut next) = (vec![part], 0);
    while let Some(&current) = all.get(next) {
        for whole in wholes(current, relation).take(MOST_WHOLES) {
            if all.len() <= MOST_WHOLES && !all.contains(&whole) {
                all.push(whole);
            }
        }
        next += 1;
    }
    all.split_off(1)
}

impl PartOfFacet {
    /// For each whole above any of `objects`, those of its parts that lead to them. All by index.
    fn parts_by_whole(&self, objects: &[Instance<'_>]) -> FxHashMap<u32, Vec<u32>> {
        let mut parts: FxHashMap<_, Vec<_>> =
            objects.iter().map(|object| (object.index, Vec::new())).collect();
        let mut pending = objects.to_vec();
        while let Some(part) = pending.pop() {
            for whole in wholes(part, self.relation) {
                let met_first = || {
                    pending.push(whole);
                    Vec::new()
                };
                parts.entry(whole.index).or_insert_with(met_first).push(part.index);
            }
        }
        parts
    }

    fn verb(&self) -> &'static str {
        match self.relation {
            None => "part of",
            Some(Relation::Aggregation) => "aggregated into",
            Some(Relation::Nesting) => "nested in",
            Some(Relation::Containment) => "contained in",
            Some(Relation::Grouping) => "grouped in",
            Some(Relation::Opening) => "a void or a filling of",
        }
    }
}

impl Facet for PartOfFacet {
    fn topic(&self) -> &'static str {
        "a whole"
    }

    fn concerns(&self, kinds: &Kinds, kind: Kind) -> bool {
        IfcObjectDefinition.covers(kinds, kind)
    }

    /// It goes down from the matching wholes, as going up from each object is quadratic in a long chain.
    fn judge<'m>(&self, objects: &[Instance<'m>], model: &Context<'m>) -> Vec<Verdict> {
        let parts = self.parts_by_whole(objects);
        let mut is_match = self.whole.selector();
        // In a cycle, one matching whole above an object may be that object. So two are kept.
        let mut matches_above: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
        for &matching in parts.keys().filter(|&&whole| is_match(model.scope.instance(whole))) {
            let mut pending = vec![matching];
            while let Some(whole) = pending.pop() {
                for &part in &parts[&whole] {
                    let known = matches_above.entry(part).or_default();
                    if known.len() < 2 && !known.contains(&matching) {
                        known.push(matching);
                        pending.push(part);
                    }
                }
            }
        }
        let verdict = |object: &Instance<'m>| {
            if matches_above
                .get(&object.index)
                .is_some_and(|known| known.iter().any(|&whole| whole != object.index))
            {
                Verdict::Met
            } else {
                Verdict::of_any(wholes(*object, self.relation).take(1).map(|_| false))
            }
        };
        objects.iter().map(verdict).collect()
    }

    fn found<'m>(&self, object: Instance<'m>, _: &Context<'m>) -> Vec<String> {
        let mut is_match = self.whole.selector();
        let found = nearest_wholes(object, self.relation);
        if let Some(whole) = found.iter().find(|&&whole| is_match(whole)) {
            return vec![format!("it is {} {whole}", self.verb())];
        }
        let names = listed(found.iter().take(LISTED).map(Instance::to_string), "and");
        let what =
            format!("it is {} {}", self.verb(), if found.is_empty() { "nothing" } else { &names });
        let near = match nearest_wholes(object, None).into_iter().find(|&whole| is_match(whole)) {
            Some(whole) => {
                Some(format!("it is part of {whole}, but not through this relation alone"))
            }
            None => found.iter().find_map(|&whole| self.whole.supertype_note(whole)),
        };
        [what].into_iter().chain(near).collect()
    }

    fn audit(&self, auditor: &mut Auditor<'_>) {
        let classes = self.whole.audited_classes(auditor);
        let possible: &[&TypeKey] = match self.relation {
            Some(Relation::Containment) => &[IfcSpatialElement, IfcSpatialStructureElement],
            Some(Relation::Grouping) => &[IfcGroup],
            Some(Relation::Opening) => &[IfcElement],
            Some(Relation::Aggregation | Relation::Nesting) | None => &[IfcObjectDefinition],
        };
        let can_be_whole =
            classes.iter().any(|class| possible.iter().any(|key| class.is(key, auditor.schema)));
        if !classes.is_empty() && !can_be_whole {
            let message = format!("in a valid model, nothing is {} this entity", self.verb());
            auditor.report(self.whole.name.line, false, &message);
        }
    }
}

impl fmt::Display for PartOfFacet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "be {} an object of ", self.verb())?;
        self.whole.write_noun(f)
    }
}
