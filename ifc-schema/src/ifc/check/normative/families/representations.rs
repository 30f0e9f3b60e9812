//! BBX, MPD and most of GEM: how representations and their contexts are labelled.

use rustc_hash::FxHashMap;

use super::prelude::*;
use crate::base::text::near_miss;

pub static RULES: &[Rule] = &[
    Rule::new("BBX001", Agreement, "Bounding box",
        "A representation has the identifier Box if and only if it has the type BoundingBox.",
        Each(&[IfcProduct], bounding_box),
    ),
    Rule::new("GEM002", Proposition, "Body of a space",
        "A space has a Body of the type SweptSolid, Clipping, Brep or Tessellation, and with a Brep it also has a FootPrint.",
        Each(&[IfcSpace], body_of_space),
    ).with_difference("The service misses what comes after a space with a representation that has no identifier."),
    Rule::new("GEM003", Proposition, "Unique identifiers",
        "No two representations of a product have the same identifier.",
        Each(&[IfcProduct], unique_identifiers),
    ),
    Rule::new("GEM004", Proposition, "Known identifiers and types",
        "The identifier and the type of a product's representation are among those that the specification lists.",
        Each(&[IfcProduct], known_labels),
    ).with_erratum("incomplete-label-lists", "its lists lack SurfaceOrSolidModel, and spell Body-FallBack as Body-Fallback"),
    Rule::new("GEM051", Practice, "There is a geometric context",
        "A project has representation contexts, which are geometric and of the type Model, Plan or NotDefined.",
        Once(geometric_contexts),
    ),
    Rule::new("GEM052", Practice, "Subcontexts",
        "A geometric context has subcontexts, and each of those has an identifier that the specification lists.",
        Each(&[IfcGeometricRepresentationContext], subcontexts),
    ).only(SINCE_IFC4)
    .with_erratum("incomplete-label-lists", "its list spells Body-FallBack as Body-Fallback"),
    Rule::new("MPD001", Agreement, "Mapped representations agree",
        "The representations that one maps have its identifier and one type among them, and it has no other items.",
        Each(&[IfcShapeRepresentation], mapped_representations_agree),
    ),
];

/// Labels that are known, by the version since which they are.
type Labels = [(&'static str, &'static str); 3];

const IDENTIFIERS: Labels = [
    (IFC2X3, ""),
    (IFC4, "Annotation Axis Body Box Clearance CoG FootPrint Lighting Profile Reference Surface"),
    (IFC4X3, "Body-Fallback"),
];

const SHAPE_TYPES: Labels = [
    (
        IFC2X3,
        "AdvancedSweptSolid Annotation2D BoundingBox Brep Clipping CSG Curve2D GeometricCurveSet \
         GeometricSet MappedRepresentation SectionedSpine SolidModel SurfaceModel SweptSolid",
    ),
    (
        IFC4,
        "AdvancedBrep AdvancedSurface Curve Curve3D FillArea LightSource Point PointCloud Surface \
         Surface2D Surface3D Tessellation Text",
    ),
    (IFC4X3, "SectionedSurface Segment"),
];

const TOPOLOGY_TYPES: Labels =
    [(IFC2X3, "Edge Face Path Shell Undefined Vertex"), (IFC4, ""), (IFC4X3, "")];

fn labels_of(labels: &'static Labels, version: &str) -> impl Iterator<Item = &'static str> + use<> {
    let later = labels.iter().rev().take_while(|&&(since, _)| since != version).count();
    labels[..labels.len() - later].iter().flat_map(|(_, names)| names.split_ascii_whitespace())
}

fn expect_label<'m>(
    owner: Instance<'m>,
    attribute: &AttributeKey,
    labels: &'static Labels,
    audit: &mut Audit<'_, 'm>,
) {
    let (version, value) = (audit.model.version(), owner.value(attribute));
    let label = value.as_str().unwrap_or_default();
    if labels_of(labels, version).any(|known| known == label) {
        return;
    }
    let found = format!("{} is {}", audit.place(owner, attribute), Brief(value));
    let is_right = match label {
        "SurfaceOrSolidModel" => *labels == SHAPE_TYPES && version != IFC2X3,
        "Body-FallBack" => *labels == IDENTIFIERS && version == IFC4X3,
        _ => false,
    };
    if is_right {
        audit.excuse(format!("{found}, which is allowed"));
    } else {
        let advice = near_miss(label, labels_of(labels, version));
        audit.fail(format!("{found}, which is none of those that {version} lists{advice}"));
    }
}

fn bounding_box<'m>(product: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    for shape in representations(product) {
        if identifier(shape) == Some("Box") {
            audit.expect_text(shape, IfcRepresentation::RepresentationType, &["BoundingBox"]);
        } else if shape_type(shape) == Some("BoundingBox") {
            audit.expect_text(shape, IfcRepresentation::RepresentationIdentifier, &["Box"]);
        }
    }
}

fn body_of_space<'m>(space: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    const TYPES: [&str; 4] = ["SweptSolid", "Clipping", "Brep", "Tessellation"];
    let named = |name| representations(space).filter(move |&shape| identifier(shape) == Some(name));
    let Some(body) = named("Body").next() else {
        audit.fail("it must have a representation with the identifier Body");
        return;
    };
    if !named("Body").filter_map(shape_type).any(|found| TYPES.contains(&found)) {
        audit.expect_text(body, IfcRepresentation::RepresentationType, &TYPES);
    }
    if let Some(brep) = named("Body").find(|&body| shape_type(body) == Some("Brep"))
        && named("FootPrint").next().is_none()
    {
        audit.fail(format!("its Body {brep} is a Brep, so it must also have a FootPrint"));
    }
}

fn unique_identifiers<'m>(product: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let mut seen = FxHashMap::default();
    let repeats = representations(product).filter_map(|shape| {
        let earlier = seen.insert(identifier(shape), shape)?;
        let name = Brief(shape.value(IfcRepresentation::RepresentationIdentifier));
        Some(format!("that of both {earlier} and {shape} is {name}"))
    });
    if let Some(repeat) = some_of(repeats) {
        audit.fail(format!("the identifiers of its representations must differ, but {repeat}"));
    }
}

fn known_labels<'m>(product: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let is_given = |label: Option<&str>| label.is_some_and(|label| !label.is_empty());
    for shape in representations(product) {
        if is_given(identifier(shape)) && audit.model.version() != IFC2X3 {
            expect_label(shape, IfcRepresentation::RepresentationIdentifier, &IDENTIFIERS, audit);
        }
        for (entity, types) in
            [(IfcShapeRepresentation, &SHAPE_TYPES), (IfcTopologyRepresentation, &TOPOLOGY_TYPES)]
        {
            if shape.is(entity) && is_given(shape_type(shape)) {
                expect_label(shape, IfcRepresentation::RepresentationType, types, audit);
            }
        }
    }
}

fn geometric_contexts(audit: &mut Audit<'_, '_>) {
    let entity = if audit.model.version() == IFC2X3 { IfcProject } else { IfcContext };
    let projects = Vec::from_iter(audit.model.all(entity));
    if let Some(&first) = projects.first()
        && !projects.iter().any(|&project| is_set(project, any::RepresentationContexts))
    {
        audit.about(first).fail("it should have RepresentationContexts");
    }
    audit.each(projects, |project, audit| {
        for context in project.many(any::RepresentationContexts) {
            if !context.is(IfcGeometricRepresentationContext) {
                audit.fail(format!("its contexts should be geometric ones, unlike {context}"));
            }
            audit.expect_text(
                context,
                IfcRepresentationContext::ContextType,
                &["Model", "Plan", "NotDefined"],
            );
        }
    });
}

fn subcontexts<'m>(context: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    if context.is(IfcGeometricRepresentationSubContext) {
        expect_label(context, IfcRepresentationContext::ContextIdentifier, &IDENTIFIERS, audit);
    } else if !is_set(context, IfcGeometricRepresentationContext::HasSubContexts) {
        audit.fail("it should have subcontexts, such as one for Body");
    }
}

fn mapped_representations_agree<'m>(shape: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let source = |item: Instance<'m>| {
        item.one(IfcMappedItem::MappingSource)?.one(IfcRepresentationMap::MappedRepresentation)
    };
    let items = || shape.many(IfcRepresentation::Items);
    let Some(first) = items().find_map(source) else { return };
    if let Some(wanted) = identifier(shape) {
        let mut sources = items().filter_map(source);
        if let Some(other) =
            sources.find(|&other| identifier(other).is_some_and(|found| found != wanted))
        {
            audit.expect_text(other, IfcRepresentation::RepresentationIdentifier, &[wanted]);
        }
    }
    let spell = |source: Instance<'m>| {
        format!("{} in {source}", Brief(source.value(IfcRepresentation::RepresentationType)))
    };
    let mut intact = items().filter(|&item| !item.is(IfcMappedItem) || source(item).is_some());
    if let Some(item) = intact.find(|&item| source(item).and_then(shape_type) != shape_type(first))
    {
        audit.fail(match source(item) {
            Some(other) => format!(
                "what it maps must be of one type, but is {} and {}",
                spell(first),
                spell(other)
            ),
            None => format!("it has mapped items, so it must have no other, but has {item}"),
        });
    }
}
