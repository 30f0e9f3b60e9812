//! BLT and OJT: objects and their type objects.

use super::prelude::*;
use crate::ifc::check::concepts::{TYPE_OVERRIDDEN, USER_DEFINED_NAME, needless_name};

pub static RULES: &[Rule] = &[
    Rule::new("BLT001", Agreement, "Operation of a door",
        "A door with a type object leaves the operation to that, and an operation is named by the user only with USERDEFINED.",
        Each(&[IfcDoor, IfcDoorType], |door, audit| operation(door, IfcDoor::OperationType, audit)),
    ).only(SINCE_IFC4),
    Rule::new("BLT002", Agreement, "Partitioning of a window",
        "A window with a type object leaves the partitioning to that, and a partitioning is named by the user only with USERDEFINED.",
        Each(&[IfcWindow, IfcWindowType], |window, audit| operation(window, IfcWindow::PartitioningType, audit)),
    ).only(SINCE_IFC4),
    Rule::new("BLT003", Practice, "Parts of a stair",
        "The parts of a stair are flights, slabs and railings.",
        Each(&[IfcStair], parts_of_stair),
    ),
    Rule::new("OJT001", Agreement, "Predefined types",
        "With the predefined type USERDEFINED, an object or a type object names its type. An object has no predefined type where its type object decides that.",
        Each(&[IfcObject, IfcTypeObject], predefined_types),
    ).only(SINCE_IFC4)
    .with_erratum("element-type-only", "it asks for ElementType in the types of processes and resources too, which have none"),
];

fn operation<'m>(object: Instance<'m>, attribute: &AttributeKey, audit: &mut Audit<'_, 'm>) {
    match (object.type_object(), object.item(attribute)) {
        (Some(type_object), Some(item)) => audit
            .fail(format!("its {attribute} must be unset, but is {item}; its type object {type_object} decides that"))
            .shares(TYPE_OVERRIDDEN, Some(object)),
        (Some(_), None) => {}
        (None, _) => {
            if let Some([name, choice]) = needless_name(object).filter(|[name, _]| object.text(name) != Some("")) {
                let (text, item) = (Brief(object.value(name)), Brief(object.value(choice)));
                audit
                    .fail(format!("it has the {name} {text}, so its {choice} must be USERDEFINED, but is {item}"))
                    .shares(USER_DEFINED_NAME, Some(object));
            }
        }
    }
}

fn parts_of_stair<'m>(stair: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let allowed = [IfcStairFlight, IfcSlab, IfcRailing];
    for part in first_parts(stair).filter(|&part| !is_any(part, &allowed)) {
        audit.fail(format!("its parts should be {}, unlike {part}", either(&allowed)));
    }
}

fn predefined_types<'m>(object: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let Some(item) = object.item(any::PredefinedType) else { return };
    if let Some(type_object) = object.type_object() {
        if type_object.has(any::PredefinedType)
            && type_object.item(any::PredefinedType) != Some("NOTDEFINED")
        {
            let decided = Brief(type_object.value(any::PredefinedType));
            audit
                .fail(format!("its PredefinedType must be unset, but is {item}; its type object {type_object} decides that, and there it is {decided}"))
                .shares(TYPE_OVERRIDDEN, Some(object));
        }
    } else if item == "USERDEFINED" {
        let names = [
            IfcObject::ObjectType,
            any::ElementType,
            IfcTypeProcess::ProcessType,
            IfcTypeResource::ResourceType,
        ];
        let Some(name) = names.into_iter().find(|name| object.has(name)) else { return };
        if !is_set(object, name) {
            audit.fail(format!("its PredefinedType is USERDEFINED, so its {name} must be set"));
        } else if is_any(object, &[IfcTypeProcess, IfcTypeResource]) {
            audit.excuse(format!(
                "its PredefinedType is USERDEFINED, and its {name} rightly names the type"
            ));
        }
    }
}
