//! What the rules of the new version demand and the model can supply.

mod names;
mod values;

use super::{change::ChangeKind::Invented, draft::Draft};
use crate::{
    Error, Id, Instance, Logical, OwnedValue, Value,
    data::{schema::Rule, store::Scope},
    ifc::names::*,
};

struct Repair<V> {
    /// The rule is declared by this entity or by a subtype.
    entity: &'static TypeKey,
    /// The labels that the rule has in any version.
    labels: &'static [&'static str],
    mend: Mend<V>,
}

enum Mend<V> {
    /// Gives a value to an attribute that has none.
    Fill {
        attribute: &'static AttributeKey,
        value: fn(Instance<'_>) -> Option<OwnedValue>,
        message: &'static str,
    },
    Each(fn(&mut Draft<'_, V>, Id) -> Result<(), Error>),
    /// For instances that share what must be edited, which is then edited once.
    Together(fn(&mut Draft<'_, V>, &[Id]) -> Result<(), Error>),
}

fn repairs<V>() -> Vec<Repair<V>> {
    vec![
        Repair {
            entity: IfcBuildingElementProxy,
            labels: &["WR1", "HasObjectName"],
            mend: blank_name(),
        },
        Repair {
            entity: IfcCurveStyle,
            labels: &["IdentifiableCurveStyle"],
            mend: Mend::Fill {
                attribute: IfcCurveStyle::CurveWidth,
                value: |_| Some(OwnedValue::typed(IfcDescriptiveMeasure.name(), "by layer")),
                message: "a style must say something, so it is now \"by layer\"",
            },
        },
        Repair {
            entity: IfcElectricDistributionPoint,
            labels: &["WR31"],
            mend: Mend::Fill {
                attribute: IfcElectricDistributionPoint::UserDefinedFunction,
                value: |point| Some(point.text(IfcObject::ObjectType)?.into()),
                message: "USERDEFINED needs it, and it is now the ObjectType",
            },
        },
        Repair {
            entity: IfcElementQuantity,
            labels: &["UniqueQuantityNames"],
            mend: Mend::Each(names::quantities),
        },
        Repair {
            entity: IfcElementType,
            labels: &["CorrectPredefinedType"],
            mend: user_defined(IfcElementType::ElementType),
        },
        Repair {
            entity: IfcFeatureElement,
            labels: &["NotContained"],
            mend: Mend::Together(values::contained_features),
        },
        Repair {
            entity: IfcGeometricRepresentationContext,
            labels: &["North2D"],
            mend: Mend::Each(values::true_north),
        },
        Repair {
            entity: IfcObject,
            labels: &["CorrectPredefinedType", "HasObjectType"],
            mend: user_defined(IfcObject::ObjectType),
        },
        Repair {
            entity: IfcObjectDefinition,
            labels: &["UniquePropertySetNames"],
            mend: Mend::Together(names::property_sets),
        },
        Repair {
            entity: IfcOwnerHistory,
            labels: &["CorrectChangeAction"],
            mend: Mend::Fill {
                attribute: IfcOwnerHistory::LastModifiedDate,
                value: |history| Some(history.integer(IfcOwnerHistory::CreationDate)?.into()),
                message: "ChangeAction needs it, and it is now the CreationDate",
            },
        },
        Repair {
            entity: IfcPerson,
            labels: &["WR1"],
            mend: Mend::Fill {
                attribute: IfcPerson::FamilyName,
                value: |person| Some(person.text(IfcPerson::Id)?.into()),
                message: "a person must have a name, and it is now the Id",
            },
        },
        Repair {
            entity: IfcPhysicalComplexQuantity,
            labels: &["UniqueQuantityNames"],
            mend: Mend::Each(names::quantities),
        },
        Repair { entity: IfcProxy, labels: &["WR1"], mend: blank_name() },
        Repair {
            entity: IfcRelConnectsPathElements,
            labels: &["NormalizedRelatingPriorities", "NormalizedRelatedPriorities"],
            mend: Mend::Each(values::priorities),
        },
        Repair {
            entity: IfcShapeRepresentation,
            labels: &["HasRepresentationIdentifier"],
            mend: Mend::Fill {
                attribute: IfcRepresentation::RepresentationIdentifier,
                value: values::representation_identifier,
                message: "it must be set, and now follows from the context or the type",
            },
        },
        Repair {
            entity: IfcShapeRepresentation,
            labels: values::ITEMS_SUIT_TYPE,
            mend: Mend::Each(values::representation_type),
        },
    ]
}

fn blank_name<V>() -> Mend<V> {
    Mend::Fill {
        attribute: IfcRoot::Name,
        value: |_| Some("".into()),
        message: "a proxy must have one, and it is now blank",
    }
}

fn user_defined<V>(attribute: &'static AttributeKey) -> Mend<V> {
    Mend::Fill {
        attribute,
        value: |object| Some(object.label()?.into()),
        message: "USERDEFINED needs it, and it is now the Name",
    }
}

pub fn broken_rules<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    values::tessellations(draft)?;
    let repairs = repairs();
    for (repair, ids) in repairs.iter().zip(failures(draft.model.scope(), &repairs)) {
        match repair.mend {
            Mend::Fill { attribute, value, message } => {
                for id in ids {
                    let instance = draft.get(id);
                    let is_unset = matches!(instance.value(attribute), Value::Unset);
                    let Some(value) = value(instance).filter(|_| is_unset) else { continue };
                    draft.amend(Invented, id, attribute, value, message)?;
                }
            }
            Mend::Each(mend) => ids.into_iter().try_for_each(|id| mend(draft, id))?,
            Mend::Together(mend) => mend(draft, &ids)?,
        }
    }
    Ok(())
}

/// For each repair, the instances that need it.
fn failures<'m, V>(scope: &'m Scope<'m>, repairs: &[Repair<V>]) -> Vec<Vec<Id>> {
    let (store, schema) = (scope.store(), scope.store().schema());
    let applies = |repair: &Repair<V>, owner: &str, rule: &Rule| {
        let entities = schema.find(owner).zip(repair.entity.find(schema));
        repair.labels.contains(&rule.label)
            && entities.is_some_and(|(owner, entity)| schema.is_a(owner, entity))
    };
    // By kind: each rule, with the position of its repair.
    let mut watched: Vec<Vec<(usize, &Rule)>> = vec![Vec::new(); store.kinds.len()];
    for (kind, _) in store.kind_counts().filter(|&(kind, _)| store.kinds.type_id(kind).is_some()) {
        for &(owner, rule) in &store.kinds.layout(kind).rules {
            let position = repairs.iter().position(|repair| applies(repair, owner, rule));
            watched[usize::from(kind.0)].extend(position.map(|position| (position, rule)));
        }
    }

    // Built here, it has all threads; on first use, it would keep the others waiting.
    store.build_inverses();
    let blocks = store.blocks().map(|range| {
        let mut failed = Vec::new();
        for instance in store.live(range).map(|index| scope.instance(index)) {
            for &(position, rule) in &watched[usize::from(instance.kind.0)] {
                if rule.evaluate(Value::Instance(instance)) == Logical::False {
                    failed.push((position, instance.to_id()));
                }
            }
        }
        failed.dedup();
        failed
    });
    let mut failures = vec![Vec::new(); repairs.len()];
    for (position, id) in blocks.into_iter().flatten() {
        failures[position].push(id);
    }
    failures
}
