//! Doors and windows against the usage that their official pages describe.

use crate::{
    FindingKind, Instance, Model, Report, Severity, Value,
    ifc::{names::*, openings::defined_operation},
    validate::{Check, CheckRule, Inspection},
};

/// Warns where a door or a window is not contained, placed, drawn or typed as it should be.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Concepts;

impl Concepts {
    /// The check, for [`Checks::with`](crate::check::Checks::with).
    #[inline]
    pub fn new() -> Self {
        Self
    }
}

struct Concept {
    label: &'static str,
    sentence: &'static str,
    /// What is wrong with an object, if anything is.
    fault: fn(Instance<'_>) -> Option<String>,
}

// The labels of the concepts that normative rules test too.
pub(super) const SPATIAL_CONTAINMENT: &str = "SpatialContainment";
pub(super) const RELATIVE_PLACEMENT: &str = "RelativePlacement";
pub(super) const USER_DEFINED_NAME: &str = "UserDefinedName";
pub(super) const TYPE_OVERRIDDEN: &str = "TypeOverridden";

const OF_ALL: Concept = Concept {
    label: USER_DEFINED_NAME,
    sentence: "a user-defined operation or partitioning may be named only with USERDEFINED",
    fault: user_defined_name,
};

const OF_OCCURRENCES: &[Concept] = &[
    Concept {
        label: SPATIAL_CONTAINMENT,
        sentence: "it must be contained in the spatial structure or be part of an assembly",
        fault: containment,
    },
    Concept {
        label: RELATIVE_PLACEMENT,
        sentence: "its placement must be relative to that of its opening, assembly or container",
        fault: placement,
    },
    Concept {
        label: "ProfileGeometry",
        sentence: "its Profile must be one closed rectangle at y = 0",
        fault: profile,
    },
    OF_ALL,
    Concept {
        label: TYPE_OVERRIDDEN,
        sentence: "it must not repeat the predefined type or the operation of its type object",
        fault: overridden,
    },
];

#[inline]
fn owners() -> [(&'static TypeKey, &'static [Concept]); 4] {
    [
        (IfcDoor, OF_OCCURRENCES),
        (IfcDoorType, &[OF_ALL]),
        (IfcWindow, OF_OCCURRENCES),
        (IfcWindowType, &[OF_ALL]),
    ]
}

impl Concept {
    #[inline]
    fn rule(&self, owner: &TypeKey) -> CheckRule {
        CheckRule::new(format!("{owner}.{}", self.label), self.sentence)
            .with_kind(FindingKind::Concept)
            .with_severity(Severity::Warning)
    }
}

impl Check for Concepts {
    #[inline]
    fn title(&self) -> String {
        "Usage of doors and windows".to_owned()
    }

    #[inline]
    fn rules(&self) -> Vec<CheckRule> {
        owners()
            .iter()
            .flat_map(|(owner, concepts)| concepts.iter().map(|concept| concept.rule(owner)))
            .collect()
    }

    #[inline]
    fn run(&self, model: &mut Inspection<'_>) {
        for (owner, concepts) in owners() {
            model.each(model.scope.all(owner), |object, findings| {
                for concept in concepts {
                    let Some(message) = (concept.fault)(object) else { continue };
                    let mut finding = concept.rule(owner).finding(message).about(object);
                    finding.shares(concept.label, Some(object));
                    findings.push(finding);
                }
            });
        }
    }
}

impl<V> Model<V> {
    /// Warns where a door or a window is not contained, placed, drawn or typed as it should be.
    pub fn check_concepts(&self) -> Report {
        self.findings_of(&Concepts)
    }
}

/// Whether an element is neither contained nor a part.
#[inline]
pub(super) fn is_homeless(element: Instance<'_>) -> bool {
    let ways = [IfcElement::ContainedInStructure, IfcObjectDefinition::Decomposes];
    ways.into_iter().all(|way| element.many(way).next().is_none())
}

#[inline]
fn containment(filling: Instance<'_>) -> Option<String> {
    let message = "it must be contained in the spatial structure or be part of an assembly; \
                   filling an opening is not enough";
    is_homeless(filling).then(|| message.to_owned())
}

#[inline]
fn placement(filling: Instance<'_>) -> Option<String> {
    let parent =
        filling.one(IfcProduct::ObjectPlacement)?.one(IfcLocalPlacement::PlacementRelTo)?;
    let (what, allowed) = match (filling.filled_opening(), filling.whole()) {
        (Some(opening), _) => ("the opening that it fills", vec![opening]),
        (None, Some(assembly)) => ("its assembly", vec![assembly]),
        (None, None) => {
            ("its container, or one above that", filling.container()?.and_wholes().collect())
        }
    };
    let is_right =
        allowed.iter().any(|product| product.one(IfcProduct::ObjectPlacement) == Some(parent));
    (!is_right).then(|| format!("its placement must be relative to that of {what}"))
}

#[inline]
fn profile(filling: Instance<'_>) -> Option<String> {
    let mut profiles = filling
        .related(IfcProduct::Representation, IfcProductRepresentation::Representations)
        .filter(|shape| shape.text(IfcRepresentation::RepresentationIdentifier) == Some("Profile"));
    let message =
        "a Profile must be a Curve3D or a GeometricCurveSet with one closed rectangle at y = 0";
    (!profiles.all(is_one_rectangle)).then(|| message.to_owned())
}

#[inline]
fn is_one_rectangle(shape: Instance<'_>) -> bool {
    let mut curves = Vec::new();
    for item in shape.many(IfcRepresentation::Items) {
        match item.is(IfcGeometricSet) {
            true => curves.extend(item.many(IfcGeometricSet::Elements)),
            false => curves.push(item),
        }
    }
    let [curve] = curves[..] else { return false };
    matches!(
        shape.text(IfcRepresentation::RepresentationType),
        Some("Curve3D" | "GeometricCurveSet")
    ) && corners(curve).is_some_and(|corners| is_upright_rectangle(&corners))
}

#[inline]
fn overridden(filling: Instance<'_>) -> Option<String> {
    let type_object = filling.type_object()?;
    let has_operation = defined_operation(type_object).is_some();
    let given = [
        (
            any::PredefinedType,
            type_object.item(any::PredefinedType).is_some_and(|item| item != "NOTDEFINED"),
        ),
        (IfcDoor::OperationType, has_operation),
        (IfcWindow::PartitioningType, has_operation),
    ];
    let twice: Vec<&str> = given
        .into_iter()
        .filter(|&(attribute, is_given)| is_given && filling.item(attribute).is_some())
        .map(|(attribute, _)| attribute.name())
        .collect();
    (!twice.is_empty())
        .then(|| format!("{} must not be set where the type object gives it", twice.join(" and ")))
}

/// The attribute that names a user-defined choice and that of the choice, if that is another.
#[inline]
pub(super) fn needless_name(object: Instance<'_>) -> Option<[&'static AttributeKey; 2]> {
    let pairs = [
        [any::UserDefinedOperationType, any::OperationType],
        [any::UserDefinedPartitioningType, any::PartitioningType],
    ];
    pairs.into_iter().find(|[name, choice]| {
        object.text(name).is_some() && object.item(choice) != Some("USERDEFINED")
    })
}

#[inline]
fn user_defined_name(object: Instance<'_>) -> Option<String> {
    let [name, choice] = needless_name(object)?;
    Some(format!("{name} may be set only if {choice} is USERDEFINED"))
}

/// The points of a curve made of straight lines in three dimensions, in order.
#[inline]
fn corners(curve: Instance<'_>) -> Option<Vec<[f64; 3]>> {
    let point = |coordinates: Value<'_>| {
        let coordinates: Option<Vec<f64>> =
            coordinates.as_aggregate()?.iter().map(Value::as_f64).collect();
        coordinates?.try_into().ok()
    };
    if curve.is(IfcPolyline) {
        let corners = curve.many(IfcPolyline::Points);
        return corners.map(|corner| point(corner.value(IfcCartesianPoint::Coordinates))).collect();
    }
    let points = curve.one(IfcIndexedPolyCurve::Points)?.value(any::CoordList).as_aggregate()?;
    let Some(segments) = curve.value(IfcIndexedPolyCurve::Segments).as_aggregate() else {
        return points.iter().map(point).collect();
    };
    let mut indices = Vec::new();
    for segment in segments {
        let line = segment.as_aggregate().filter(|_| segment.is(IfcLineIndex))?;
        indices.extend(line.iter().map(Value::as_i64));
    }
    indices.dedup();
    let position = |index: Option<i64>| usize::try_from(index?).ok()?.checked_sub(1);
    indices.into_iter().map(|index| point(points.get(position(index)?)?)).collect()
}

#[inline]
fn is_upright_rectangle(points: &[[f64; 3]]) -> bool {
    let [a, b, c, d, last] = points else { return false };
    let distance = |p: &[f64; 3], q: &[f64; 3]| {
        (0..3).map(|axis| (p[axis] - q[axis]).powi(2)).sum::<f64>().sqrt()
    };
    // Exporters round, so this allows a millionth of its size.
    let is_near = |x: f64, y: f64| (x - y).abs() <= 1e-6 * distance(a, c);
    // Diagonals of one length that halve each other.
    is_near(distance(a, last), 0.0)
        && points.iter().all(|&[_, y, _]| is_near(y, 0.0))
        && is_near(distance(a, c), distance(b, d))
        && (0..3).all(|axis| is_near(a[axis] + c[axis], b[axis] + d[axis]))
        && !is_near(distance(a, b).min(distance(b, c)), 0.0)
}
