//! What has one GlobalId or one unique name in both models: it becomes one, or gets another.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Merge, MergeError, Warning, structure::is_spatial};
use crate::{
    Error, GlobalId, Instance, Model,
    data::store::Places,
    ifc::{
        compare::{Aspect, Change, Equality},
        graph::{PlainValue, sets},
        names::*,
    },
    printable,
};

/// The attributes, beside `GlobalId`, that a `UNIQUE` rule is about.
static UNIQUE_NAMES: &[(&TypeKey, &AttributeKey)] = &[
    (IfcActionRequest, IfcActionRequest::RequestID),
    (IfcApplication, IfcApplication::ApplicationIdentifier),
    (IfcCostSchedule, IfcCostSchedule::ID),
    (IfcOrderAction, IfcOrderAction::ActionID),
    (IfcPermit, IfcPermit::PermitID),
    (IfcProjectOrder, IfcProjectOrder::ID),
    (IfcPropertyEnumeration, IfcPropertyEnumeration::Name),
];

impl<V> Merge<'_, V> {
    pub(super) fn join_identities(&mut self) -> Result<(), MergeError> {
        let (own, incoming) = (self.own.scope(), self.incoming.scope());
        let mut equality = Equality::new(own, incoming);
        let namesakes = |root: Instance<'_>| {
            let indices = root.guid().into_iter().flat_map(|id| own.store().with_global_id(id));
            Vec::from_iter(indices.map(|index| own.instance(index)))
        };

        // Relationships are united, so a difference in them is none between the objects.
        let mut changes = |twin, object| {
            let all = equality.changes(twin, object).into_iter();
            all.filter(|change| change.aspect != Aspect::Relationship)
        };
        let mut unequal = Vec::new();
        for object in incoming.all(IfcObjectDefinition).filter(|object| !object.is(IfcProject)) {
            if let Some(&twin) = self.joined.get(&object.index).filter(|_| is_spatial(object)) {
                let twin = own.instance(twin);
                let conflicts = changes(twin, object).filter(|change| is_conflict(twin, change));
                self.differences.extend(conflicts.map(|change| {
                    Warning::about(twin, format!("{}; the first holds", difference(&change)))
                }));
                continue;
            }
            let mut conflict = None;
            for twin in namesakes(object) {
                if let Some(change) = changes(twin, object).next() {
                    conflict.get_or_insert_with(|| Warning::about(twin, difference(&change)));
                } else {
                    self.joined.insert(object.index, twin.index);
                    conflict = None;
                    break;
                }
            }
            unequal.extend(conflict.filter(|_| object.is(IfcProduct)));
        }
        if !unequal.is_empty() {
            return Err(MergeError::UnequalElements { elements: unequal });
        }

        // Products are placed on the axes of a grid, and an axis is not valid without its grid.
        for grid in incoming.all(IfcGrid) {
            let Some(twin) = self.twin(grid) else { continue };
            for axes in [IfcGrid::UAxes, IfcGrid::VAxes, IfcGrid::WAxes] {
                let pairs = grid.many(axes).zip(twin.many(axes));
                self.joined.extend(pairs.map(|(axis, twin)| (axis.index, twin.index)));
            }
        }

        for set in incoming.all(IfcPropertyDefinition) {
            // In IFC2X3, two type objects cannot share a set.
            let mut types = set.many(IfcPropertySetDefinition::DefinesType);
            if types.all(|owner| self.joined.contains_key(&owner.index))
                && let Some(twin) =
                    namesakes(set).into_iter().find(|&twin| equality.same(twin, set))
            {
                self.joined.insert(set.index, twin.index);
            }
        }

        let enumerations: FxHashMap<_, _> =
            own.all(IfcPropertyEnumeration).map(|twin| (twin.label(), twin)).collect();
        for enumeration in incoming.all(IfcPropertyEnumeration) {
            let namesake = enumerations.get(&enumeration.label());
            if let Some(twin) = namesake.filter(|&&twin| equality.same(twin, enumeration)) {
                self.joined.insert(enumeration.index, twin.index);
            }
        }

        let applications: FxHashMap<_, _> =
            own.all(IfcApplication).map(|twin| (release(twin), twin.index)).collect();
        for application in incoming.all(IfcApplication) {
            let twin = applications.get(&release(application));
            self.joined.extend(twin.map(|&twin| (application.index, twin)));
        }
        Ok(())
    }

    /// New GlobalIds and names for the incoming instances whose own are taken.
    pub(super) fn renamings(&self) -> Vec<Renaming> {
        let (own, incoming) = (self.own.scope(), self.incoming.scope());
        let mut renamings = Vec::new();
        let is_apart = |instance: &Instance<'_>| self.twin(*instance).is_none();

        let is_free = |id: &String| {
            [self.own, &self.incoming].iter().all(|model| model.by_global_id(id).is_none())
        };
        for root in incoming.all(IfcRoot).filter(is_apart) {
            let Some(old) = root.guid().filter(|id| self.own.by_global_id(id).is_some()) else {
                continue;
            };
            // The same models give the same ids on every run.
            let ids =
                (2_u64..).map(|count| GlobalId::derived(&format!("{old} {count}")).to_string());
            let is_reported = root.is(IfcObjectDefinition);
            renamings.extend(Renaming::new(
                root,
                IfcRoot::GlobalId,
                ids.filter(is_free),
                is_reported,
            ));
        }

        for &(entity, attribute) in UNIQUE_NAMES {
            let [taken, coming]: [FxHashSet<&str>; 2] = [own, incoming]
                .map(|scope| scope.all(entity).filter_map(|named| named.text(attribute)).collect());
            let is_free = |name: &String| !taken.contains(&**name) && !coming.contains(&**name);
            for named in incoming.all(entity).filter(is_apart) {
                if let Some(old) = named.text(attribute).filter(|name| taken.contains(name)) {
                    let names = (2_u64..).map(|count| format!("{old} ({count})")).filter(is_free);
                    renamings.extend(Renaming::new(named, attribute, names, true));
                }
            }
        }
        renamings
    }
}

/// Whether a joined element cannot have it both ways. It can have the sets of both models, and the
/// type object or the material that only the other one gives it.
fn is_conflict(twin: Instance<'_>, change: &Change) -> bool {
    let is_in_own_set = || {
        let mut rests = twin.own_sets().filter_map(|set| change.name.strip_prefix(sets::name(set)));
        rests.any(|rest| rest.starts_with('.'))
    };
    match (change.aspect, &change.old, &change.new) {
        (Aspect::Property, PlainValue::Null, _) => is_in_own_set(),
        (Aspect::Property, _, PlainValue::Null)
        | (Aspect::Type | Aspect::Material, PlainValue::Null, _) => false,
        _ => true,
    }
}

/// Without the arrow of a change, as the one value does not become the other.
fn difference(change: &Change) -> String {
    let subject = printable(format!("{} {}", change.aspect, change.name).trim_end());
    let [first, other] =
        [&change.old, &change.new].map(|value| value.shown(change.unit.as_deref()));
    format!("its {subject} is {first} in the first model and {other} in the other")
}

fn release(application: Instance<'_>) -> [Option<&str>; 2] {
    [IfcApplication::ApplicationFullName, IfcApplication::Version]
        .map(|part| application.text(part))
}

/// A new value for an attribute that must be unique.
pub struct Renaming {
    pub index: u32,
    attribute: &'static AttributeKey,
    old: String,
    new: String,
    is_reported: bool,
}

impl Renaming {
    fn new(
        instance: Instance<'_>,
        attribute: &'static AttributeKey,
        mut free: impl Iterator<Item = String>,
        is_reported: bool,
    ) -> Option<Self> {
        let old = instance.text(attribute)?.to_owned();
        Some(Self { index: instance.index, attribute, old, new: free.next()?, is_reported })
    }

    pub fn apply<V>(self, model: &mut Model<V>, places: &Places) -> Result<Option<Warning>, Error> {
        let place = places.get(self.index).ok_or(Error::ForeignId)?;
        model.put(model.id_at(place), self.attribute, self.new.as_str())?;
        let what = format!(
            "its {} is now {}, as the first model has a different one with {}",
            self.attribute,
            printable(&self.new),
            printable(&self.old)
        );
        Ok(self.is_reported.then(|| Warning::about(model.scope().instance(place), what)))
    }
}
