//! Doors and windows against the usage that their official pages describe.

use super::Filling;
use crate::{Finding, FindingKind, Instance, Model, Report, Value, validate};

impl<V> Model<V> {
    /// Warns where a door or a window is not contained, placed, drawn or typed as it should be.
    pub fn check_concepts(&self) -> Report {
        let schema = self.store().schema();
        let ids = |names: [&str; 2]| names.map(|it| schema.find(it));
        let (occurrences, types) =
            (ids(["IfcDoor", "IfcWindow"]), ids(["IfcDoorType", "IfcWindowType"]));
        validate::each_instance(self.scope(), |instance, findings| {
            let position = |ids: [Option<_>; 2]| {
                ids.iter().position(|it| it.is_some_and(|id| instance.has_type(id)))
            };
            let (owner, faults) = match (position(occurrences), position(types)) {
                (Some(it), _) => (["IfcDoor", "IfcWindow"][it], Filling(instance).faults()),
                (_, Some(it)) => (
                    ["IfcDoorType", "IfcWindowType"][it],
                    vec![("UserDefinedName", user_defined_name(instance))],
                ),
                _ => return,
            };
            for (label, message) in
                faults.into_iter().filter_map(|(label, fault)| Some((label, fault?)))
            {
                let finding = Finding::warning(FindingKind::Concept, message);
                findings.push(
                    Finding { rule: Some(format!("{owner}.{label}")), ..finding }.about(instance),
                );
            }
        })
    }
}

impl Filling<'_> {
    fn faults(self) -> Vec<(&'static str, Option<String>)> {
        vec![
            ("SpatialContainment", self.containment()),
            ("RelativePlacement", self.placement()),
            ("ProfileGeometry", self.profile()),
            ("UserDefinedName", user_defined_name(self.0)),
            ("TypeOverridden", self.overridden()),
        ]
    }

    fn containment(self) -> Option<String> {
        let is_held =
            self.0.many("ContainedInStructure").chain(self.0.many("Decomposes")).next().is_some();
        (!is_held).then(|| "it must be contained in the spatial structure or be part of an assembly; filling an opening is not enough".to_owned())
    }

    fn placement(self) -> Option<String> {
        let parent = self
            .0
            .one("ObjectPlacement")
            .filter(|it| it.is_of("IfcLocalPlacement"))?
            .one("PlacementRelTo")?;
        let (what, allowed): (&str, Vec<Instance<'_>>) =
            match (self.opening(), self.0.and_wholes().nth(1)) {
                (Some(opening), _) => ("the opening that it fills", vec![opening]),
                (None, Some(assembly)) => ("its assembly", vec![assembly]),
                (None, None) => {
                    ("its container, or one above that", self.0.container()?.and_wholes().collect())
                }
            };
        let is_right = allowed.iter().any(|it| it.one("ObjectPlacement") == Some(parent));
        (!is_right).then(|| format!("its placement must be relative to that of {what}"))
    }

    fn profile(self) -> Option<String> {
        let all = self.0.related("Representation", "Representations");
        let is_right = |it: Instance<'_>| {
            let items = it.many("Items").flat_map(|item| {
                if item.is_of("IfcGeometricSet") {
                    item.many("Elements").collect()
                } else {
                    vec![item]
                }
            });
            matches!(it.stored_text("RepresentationType"), Some("Curve3D" | "GeometricCurveSet"))
                && matches!(items.collect::<Vec<_>>()[..], [curve] if corners(curve).is_some_and(|it| is_upright_rectangle(&it)))
        };
        let mut profiles =
            all.filter(|it| it.stored_text("RepresentationIdentifier") == Some("Profile"));
        (!profiles.all(is_right)).then(|| "a Profile must be a Curve3D or a GeometricCurveSet with one closed rectangle at y = 0".to_owned())
    }

    fn overridden(self) -> Option<String> {
        let type_object = self.0.type_object()?;
        let is_given = |name: &str| match name {
            "PredefinedType" => type_object.item(name).is_some_and(|it| it != "NOTDEFINED"),
            _ => super::defined_operation(type_object).is_some(),
        };
        let twice: Vec<&str> = ["PredefinedType", "OperationType", "PartitioningType"]
            .into_iter()
            .filter(|it| self.0.item(it).is_some() && is_given(it))
            .collect();
        (!twice.is_empty()).then(|| {
            format!("{} must not be set where the type object gives it", twice.join(" and "))
        })
    }
}

fn user_defined_name(object: Instance<'_>) -> Option<String> {
    let is_stray = |name: &&str| {
        object.stored_text(&format!("UserDefined{name}")).is_some()
            && object.item(name) != Some("USERDEFINED")
    };
    let name = ["OperationType", "PartitioningType"].into_iter().find(is_stray)?;
    Some(format!("UserDefined{name} may be set only if {name} is USERDEFINED"))
}

/// The points of a curve made of straight lines in three dimensions, in order.
fn corners(curve: Instance<'_>) -> Option<Vec<[f64; 3]>> {
    let point = |value: Value<'_>| {
        value
            .as_aggregate()?
            .iter()
            .map(Value::as_f64)
            .collect::<Option<Vec<f64>>>()?
            .try_into()
            .ok()
    };
    if curve.is_of("IfcPolyline") {
        return curve.many("Points").map(|it| point(it.get("Coordinates")?)).collect();
    }
    let points = curve.one("Points")?.get("CoordList")?.as_aggregate()?;
    let Some(segments) = curve.get("Segments")?.as_aggregate() else {
        return points.iter().map(point).collect();
    };
    let mut indices = Vec::new();
    for segment in segments {
        let Value::Typed(line) = segment else { return None };
        indices.extend(
            (line.type_name() == "IfcLineIndex")
                .then_some(segment.as_aggregate()?)?
                .iter()
                .map(Value::as_i64),
        );
    }
    indices.dedup();
    indices
        .into_iter()
        .map(|it| point(points.get(usize::try_from(it?).ok()?.checked_sub(1)?)?))
        .collect()
}

fn is_upright_rectangle(points: &[[f64; 3]]) -> bool {
    let [a, b, c, d, last] = points else { return false };
    let distance =
        |p: &[f64; 3], q: &[f64; 3]| (0..3).map(|it| (p[it] - q[it]).powi(2)).sum::<f64>().sqrt();
    // Exporters round, so this allows a millionth of its size.
    let is_near = |x: f64, y: f64| (x - y).abs() <= 1e-6 * distance(a, c);
    // Diagonals of one length that halve each other.
    is_near(distance(a, last), 0.0)
        && points.iter().all(|it| is_near(it[1], 0.0))
        && is_near(distance(a, c), distance(b, d))
        && (0..3).all(|it| is_near(a[it] + c[it], b[it] + d[it]))
        && !is_near(distance(a, b).min(distance(b, c)), 0.0)
}
