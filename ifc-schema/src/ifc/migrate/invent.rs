//! Values that the new version demands, and that say as little as they can.

use super::{
    change::ChangeKind::{self, Changed, Invented},
    draft::{Draft, Gap},
    plan::Wanted,
    steps::{IFC2X3, IFC4},
};
use crate::{Error, Id, Instance, OwnedValue, Value, data::schema::Type, ifc::names::*};

const APPLICATION: &str = "ifc-express";

/// A value for a gap, and what to report of it.
struct Filling {
    kind: ChangeKind,
    value: OwnedValue,
    shown: String,
}

impl Filling {
    fn invented(value: impl Into<OwnedValue>, shown: &str) -> Self {
        Self { kind: Invented, value: value.into(), shown: shown.to_owned() }
    }
}

/// A gap for which nothing is neutral stays open, and makes its instance invalid.
pub fn mandatory_values<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    let mut origins = Origins::default();
    for gap in std::mem::take(&mut draft.unmatched.gaps) {
        let (name, successor) = (gap.attribute.name, draft.successor(gap.instance));
        let is_open = |&id: &Id| matches!(draft.get(id).get(name), Some(Value::Unset));
        let Some(id) = successor.filter(is_open) else { continue };
        let filling = match neutral(draft, gap) {
            None if !gap.is_vacated => neutral_instance(draft, gap, &mut origins)?,
            filling => filling,
        };
        if let Some(Filling { kind, value, shown }) = filling {
            draft.model.set(id, name, value)?;
            draft.note(kind, id, Some(name), format!("it must be set, and is now {shown}"));
        }
    }
    Ok(())
}

fn neutral<V>(draft: &Draft<'_, V>, Gap { instance, attribute, .. }: Gap<'_>) -> Option<Filling> {
    let wanted = Wanted::of(attribute.ty, draft.schema());
    let of_type = instance.type_object().and_then(|owner| owner.get(attribute.name));
    if let (Some(Value::Real(real)), Wanted::Simple(Type::Real)) = (of_type, wanted) {
        return Some(Filling {
            kind: Changed,
            value: real.into(),
            shown: "that of its type".to_owned(),
        });
    }
    let items = ["NOTDEFINED", "UNSPECIFIED", "NOCHANGE", "ELEMENT", "TRUE_LENGTH"];
    if let Some(item) = items.into_iter().find(|item| wanted.has_item(item)) {
        return Some(Filling::invented(OwnedValue::item(item), item));
    }
    Some(match (wanted, instance.guid()) {
        (Wanted::Simple(Type::Boolean), _) => Filling::invented(false, "FALSE"),
        // Most of the strings that objects must have are identifiers, and must be unique.
        (Wanted::Simple(Type::String(_)), Some(guid)) => Filling::invented(guid, "the GlobalId"),
        (Wanted::Simple(Type::String(_)), None) => Filling::invented("", "blank"),
        _ if attribute.name == IfcRelSequence::TimeLag.name() => Filling::invented(0.0, "0"),
        _ => return None,
    })
}

fn neutral_instance<V>(
    draft: &mut Draft<'_, V>,
    gap: Gap<'_>,
    origins: &mut Origins,
) -> Result<Option<Filling>, Error> {
    let is = |key: &AttributeKey| key.name() == gap.attribute.name;
    Ok(Some(if is(any::Position) {
        let value = origins.placement(draft, gap.instance.is(IfcProfileDef))?.into();
        Filling { kind: Changed, value, shown: "the origin, as was implied".to_owned() }
    } else if is(IfcProject::RepresentationContexts) {
        let attributes = [
            (IfcRepresentationContext::ContextType, "Model".into()),
            (IfcGeometricRepresentationContext::CoordinateSpaceDimension, 3.into()),
        ];
        let mut contexts: Vec<Id> = (draft.model.scope().all(IfcRepresentationContext))
            .filter(|context| !context.is(IfcGeometricRepresentationSubContext))
            .map(Instance::to_id)
            .collect();
        if contexts.is_empty() {
            let origin = origins.placement(draft, false)?.into();
            let origin = (IfcGeometricRepresentationContext::WorldCoordinateSystem, origin);
            let attributes = attributes.into_iter().chain([origin]);
            contexts.push(draft.model.add(IfcGeometricRepresentationContext, attributes)?);
        }
        Filling::invented(contexts, "the model's contexts, or else a new one")
    } else if is(IfcProject::UnitsInContext) {
        let metre = [
            (IfcNamedUnit::UnitType, OwnedValue::item("LENGTHUNIT")),
            (IfcSIUnit::Name, OwnedValue::item("METRE")),
        ];
        let metre = draft.model.add(IfcSIUnit, metre)?;
        let units =
            draft.model.add(IfcUnitAssignment, [(IfcUnitAssignment::Units, [metre].into())])?;
        Filling::invented(units, "the metre")
    } else {
        return Ok(None);
    }))
}

/// The placements at the origin, each made once.
#[derive(Default)]
struct Origins {
    plane: Option<Id>,
    space: Option<Id>,
}

impl Origins {
    fn placement<V>(&mut self, draft: &mut Draft<'_, V>, is_plane: bool) -> Result<Id, Error> {
        let (made, entity, coordinates) = if is_plane {
            (&mut self.plane, IfcAxis2Placement2D, vec![0.0; 2])
        } else {
            (&mut self.space, IfcAxis2Placement3D, vec![0.0; 3])
        };
        if let Some(placement) = *made {
            return Ok(placement);
        }
        let coordinates = [(IfcCartesianPoint::Coordinates, coordinates.into())];
        let point = draft.model.add(IfcCartesianPoint, coordinates)?;
        Ok(*made.insert(draft.model.add(entity, [(IfcPlacement::Location, point.into())])?))
    }
}

/// IFC2X3 demands one of every `IfcRoot`. To borrow another's would name someone as the author.
pub fn owner_history<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    if !draft.step.goes(IFC4, IFC2X3) {
        return Ok(());
    }
    let lacking: Vec<Id> = (draft.model.scope().all(IfcRoot))
        .filter(|root| matches!(root.value(IfcRoot::OwnerHistory), Value::Unset))
        .map(Instance::to_id)
        .collect();
    if lacking.is_empty() {
        return Ok(());
    }
    let history = add_history(draft)?;
    let message = format!("it names nobody, and is for the {} that had none", lacking.len());
    draft.note(Invented, history, None, message);
    lacking.into_iter().try_for_each(|root| draft.model.put(root, IfcRoot::OwnerHistory, history))
}

fn add_history<V>(draft: &mut Draft<'_, V>) -> Result<Id, Error> {
    let model = &mut draft.model;
    let person = model.add(IfcPerson, [(IfcPerson::FamilyName, "Unknown".into())])?;
    let organization = model.add(IfcOrganization, [(IfcOrganization::Name, "Unknown".into())])?;
    let user = [
        (IfcPersonAndOrganization::ThePerson, person.into()),
        (IfcPersonAndOrganization::TheOrganization, organization.into()),
    ];
    let user = model.add(IfcPersonAndOrganization, user)?;
    // An identifier is unique, and an earlier migration may have used this one.
    let earlier = (model.scope().all(IfcApplication))
        .find(|other| other.text(IfcApplication::ApplicationIdentifier) == Some(APPLICATION));
    let application = match earlier.map(Instance::to_id) {
        Some(application) => application,
        None => {
            let attributes = [
                (IfcApplication::ApplicationDeveloper, organization.into()),
                (IfcApplication::Version, env!("CARGO_PKG_VERSION").into()),
                (IfcApplication::ApplicationFullName, APPLICATION.into()),
                (IfcApplication::ApplicationIdentifier, APPLICATION.into()),
            ];
            model.add(IfcApplication, attributes)?
        }
    };
    let attributes = [
        (IfcOwnerHistory::OwningUser, user.into()),
        (IfcOwnerHistory::OwningApplication, application.into()),
        (IfcOwnerHistory::ChangeAction, OwnedValue::item("NOCHANGE")),
        (IfcOwnerHistory::CreationDate, 0.into()),
    ];
    model.add(IfcOwnerHistory, attributes)
}
