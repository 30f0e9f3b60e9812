//! GRF: coordinate reference systems, and the operations that lead to them.

use rustc_hash::FxHashSet;

use super::{
    super::tables::epsg::{self, Kind},
    prelude::*,
};
use crate::OwnedValue;

const DATUM_CODES: &str = "it knows only the codes of reference systems, and not those of datums";

pub static RULES: &[Rule] = &[
    Rule::new("GRF001", Agreement, "One coordinate operation for all contexts",
        "Either no geometric context has a coordinate operation, or all have equal ones.",
        Once(equal_operations),
    ).only(SINCE_IFC4X3),
    Rule::new("GRF003", Practice, "Facilities are georeferenced",
        "A model with a building or another facility has a coordinate reference system.",
        Once(georeferenced),
    ).only(SINCE_IFC4),
    Rule::new("GRF004", Agreement, "EPSG codes exist",
        "A name or a datum of a reference system that starts with EPSG: goes on with a current code of the EPSG dataset, and nothing else.",
        Each(&[IfcCoordinateReferenceSystem], existing_codes),
    ).only(SINCE_IFC4)
    .with_erratum("datum-codes-unknown", DATUM_CODES),
    Rule::new("GRF005", Practice, "Scale of the map conversion",
        "A map conversion leads to a projected system, and its Scale is the quotient of that system's unit and the project's.",
        Each(&[IfcMapConversion], scale_of_conversion),
    ).only(SINCE_IFC4)
    .with_erratum("scale-inverted", "it wants the map's unit divided by the project's, where IFC has the inverse")
    .with_difference("The service also resolves the names of systems in words, and here only EPSG codes are."),
    Rule::new("GRF006", Agreement, "Well-known text where there is no EPSG code",
        "A reference system either is named by an EPSG code, or is named WKT and has well-known text.",
        Each(&[IfcCoordinateReferenceSystem], code_or_text),
    ).only(SINCE_IFC4X3),
    Rule::new("GRF007", Agreement, "The vertical datum is vertical",
        "An EPSG code for a vertical datum is that of a vertical or a compound system.",
        Each(&[IfcProjectedCRS], vertical_datum),
    ).only(SINCE_IFC4)
    .with_erratum("datum-codes-unknown", DATUM_CODES),
    Rule::new("GRF008", Agreement, "Measures of a rigid operation",
        "The coordinates of a rigid operation are written as IfcLengthMeasure or IfcPlaneAngleMeasure.",
        Each(&[IfcRigidOperation], lengths_or_angles),
    ).only(SINCE_IFC4X3)
    .with_erratum("angle-measure-misspelt", "it misspells IfcPlaneAngleMeasure, which it means to allow"),
];

fn equal_operations(audit: &mut Audit<'_, '_>) {
    let contexts = audit.model.all(IfcGeometricRepresentationContext);
    let mut contexts =
        contexts.filter(|&context| is_exactly(context, IfcGeometricRepresentationContext));
    let Some(first) = contexts.next() else { return };
    let fault = contexts.find_map(|context| {
        let fault =
            match [context, first].map(|owner| owner.many(any::HasCoordinateOperation).next()) {
                [None, None] => return None,
                [Some(own), None] => format!("it has {own}, and {first} has none"),
                [None, Some(other)] => format!("it has none, and {first} has {other}"),
                [Some(own), Some(other)] => difference(own, other)?,
            };
        Some((context, fault))
    });
    if let Some((context, fault)) = fault {
        audit
            .about(context)
            .fail(format!("all contexts must have equal coordinate operations, but {fault}"));
    }
}

/// Where two operations differ in value, apart from their sources.
fn difference<'m>(one: Instance<'m>, other: Instance<'m>) -> Option<String> {
    let (mut open, mut seen) = (vec![(one, other)], FxHashSet::default());
    while let Some((one, other)) = open.pop() {
        if one == other || !seen.insert((one, other)) {
            continue;
        }
        if one.kind != other.kind {
            return Some(format!("{one} and {other} are of different entities"));
        }
        for (attribute, (left, right)) in
            one.attributes().iter().zip(one.values().zip(other.values()))
        {
            let is_source = attribute.name == IfcCoordinateOperation::SourceCRS.name();
            if !is_source && !are_alike(left, right, &mut open) {
                return Some(format!(
                    "the {} is {} in {one} and {} in {other}",
                    attribute.name,
                    Brief(left),
                    Brief(right)
                ));
            }
        }
    }
    None
}

/// Whether two values are equal, provided that the instances are which this adds to `open`.
fn are_alike<'m>(
    left: Value<'m>,
    right: Value<'m>,
    open: &mut Vec<(Instance<'m>, Instance<'m>)>,
) -> bool {
    match (left, right) {
        (Value::Instance(left), Value::Instance(right)) => {
            open.push((left, right));
            true
        }
        (Value::Aggregate(left), Value::Aggregate(right)) => {
            left.len() == right.len()
                && left.iter().zip(right).all(|(left, right)| are_alike(left, right, open))
        }
        (Value::Real(_) | Value::Integer(_), Value::Real(_) | Value::Integer(_)) => {
            left.as_f64() == right.as_f64()
        }
        _ => OwnedValue::from(left) == OwnedValue::from(right),
    }
}

fn georeferenced(audit: &mut Audit<'_, '_>) {
    let (facility, system) = match audit.model.version() {
        IFC4 => (IfcBuilding, IfcProjectedCRS),
        _ => (IfcFacility, IfcCoordinateReferenceSystem),
    };
    if let Some(first) = audit.model.all(facility).next()
        && audit.model.all(system).next().is_none()
    {
        audit
            .about(first)
            .fail(format!("the model should have an {system}, which says where on earth this is"));
    }
}

fn existing_codes<'m>(system: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let attributes = [
        (IfcCoordinateReferenceSystem::Name, None),
        (IfcCoordinateReferenceSystem::GeodeticDatum, Some(Kind::GeodeticDatum)),
        (IfcProjectedCRS::VerticalDatum, Some(Kind::VerticalDatum)),
    ];
    for (attribute, datum) in attributes {
        let Some(name) = system.text(attribute).filter(|name| name.starts_with("EPSG:")) else {
            continue;
        };
        let found = format!("its {attribute} is {}", Brief(Value::String(name)));
        let Some(code) = epsg::code(name) else {
            audit.fail(format!("{found}, but only the digits of one code may follow EPSG:"));
            continue;
        };
        match epsg::system(code) {
            Some(entry) if !entry.is_deprecated => continue,
            _ if datum.is_some_and(|datum| epsg::is_of_kind(code, datum)) => {
                audit.excuse(format!("{found}, which is the code of a datum"))
            }
            Some(_) => audit.fail(format!("{found}, which is deprecated")),
            None => audit.fail(format!("{found}, which is the code of no reference system")),
        };
    }
}

fn scale_of_conversion<'m>(conversion: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let target = conversion.one(IfcCoordinateOperation::TargetCRS);
    let Some(name) = target.and_then(|target| target.text(IfcCoordinateReferenceSystem::Name))
    else {
        return;
    };
    // In `EPSG:25832+5783`, the horizontal system comes first.
    let horizontal = name.split('+').next().unwrap_or(name).replace(' ', "").to_ascii_uppercase();
    let Some(entry) = epsg::code(&horizontal).and_then(epsg::system) else { return };
    let Some(map_unit) = entry.unit else {
        audit.fail(format!("its target {horizontal} should be a projected system"));
        return;
    };
    let project_unit = audit.model.length_unit;
    let scale =
        conversion.real(IfcMapConversion::Scale).filter(|&scale| scale != 0.0).unwrap_or(1.0);
    let is_scale = |wanted: f64| (scale - wanted).abs() <= 1e-9 * scale.abs().max(wanted);
    let (for_service, for_ifc) = (map_unit / project_unit, project_unit / map_unit);
    if is_scale(for_service) {
        return;
    }
    let found = Brief(conversion.value(IfcMapConversion::Scale));
    let units = format!(
        "the project's unit is {project_unit:?} m and that of {horizontal} is {map_unit:?} m"
    );
    if is_scale(for_ifc) {
        audit.excuse(format!(
            "its Scale {found} is right, as {units}, but the service wants {for_service:?}"
        ));
        return;
    }
    let finding = audit.fail(format!("its Scale is {found}, but {units}"));
    if for_service != for_ifc {
        finding.notes.push(format!("IFC calls for {for_ifc:?}; the service has the quotient upside down, and wants {for_service:?}"));
    }
}

fn code_or_text<'m>(system: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let name = system.value(IfcCoordinateReferenceSystem::Name);
    let is_code = name.as_str().is_some_and(|name| name.starts_with("EPSG:"));
    if is_set(system, IfcCoordinateReferenceSystem::WellKnownText) {
        audit.expect_text(system, IfcCoordinateReferenceSystem::Name, &["WKT"]);
    } else if !is_code {
        audit.fail(format!(
            "it has no IfcWellKnownText, so its Name must be an EPSG code, but is {}",
            Brief(name)
        ));
    }
}

fn vertical_datum<'m>(system: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let Some(code) = system.text(IfcProjectedCRS::VerticalDatum).and_then(epsg::code) else {
        return;
    };
    if epsg::system(code).is_some_and(|entry| entry.kind == Kind::System && !entry.is_deprecated) {
        match epsg::is_of_kind(code, Kind::VerticalDatum) {
            true => audit.excuse(format!("its VerticalDatum EPSG:{code} is a vertical datum, but a horizontal system has the same code")),
            false => audit.fail(format!("its VerticalDatum EPSG:{code} is neither a vertical nor a compound system")),
        };
    }
}

fn lengths_or_angles<'m>(operation: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let mut has_angle = false;
    for attribute in [IfcRigidOperation::FirstCoordinate, IfcRigidOperation::SecondCoordinate] {
        match operation.value(attribute) {
            Value::Typed(typed) if typed.type_name() == IfcLengthMeasure.name() => {}
            Value::Typed(typed) if typed.type_name() == IfcPlaneAngleMeasure.name() => {
                has_angle = true
            }
            other => {
                audit.fail(format!("its {attribute} must be an {IfcLengthMeasure} or an {IfcPlaneAngleMeasure}, but is {}", Brief(other)));
            }
        }
    }
    if has_angle {
        audit.excuse("it is given in angles, which is allowed");
    }
}
