//! SPS: the spatial structure, and the place of elements in it.

use super::prelude::*;
use crate::ifc::check::concepts::{SPATIAL_CONTAINMENT, is_homeless};

const NESTED_ELEMENTS: &str = "SPS007 wants a nested element contained and SPS005 forbids that, so no such element passes both";

pub static RULES: &[Rule] = &[
    Rule::new("SPS001", Agreement, "Site and building",
        "A model of Coordination View 2.0 has at most one site and at least one building, which is part of the site, or of the project if there is none.",
        Once(site_and_building),
    ).only(&[IFC2X3]),
    Rule::new("SPS002", Agreement, "Spatial breakdown",
        "Each spatial element is part of a whole that suits it, and a project or a spatial element has only parts that suit it.",
        Each(&[IfcProject, IfcSpatialElement], breakdown),
    ).only(SINCE_IFC4)
    .with_erratum("marine-part-misspelt", "a stray blank in its table keeps an IfcMarinePart from being part of another"),
    Rule::new("SPS003", Agreement, "Parts are not contained",
        "An element that is part of a whole is not also contained in the spatial structure.",
        Each(&[IfcElement], part_is_not_contained),
    ),
    Rule::new("SPS005", Agreement, "Exactly one place in the structure",
        "An element is just one of these: contained, a part, nested, an opening in an element, or a feature that adheres to one.",
        Each(&[IfcElement], one_place),
    ).with_erratum("nested-elements", NESTED_ELEMENTS),
    Rule::new("SPS007", Agreement, "Spatial containment",
        "Grids, annotations and elements are contained in the spatial structure, except for parts, features and nested annotations. Parts and other products are not.",
        Each(&[IfcProduct], containment),
    ).with_erratum("nested-elements", NESTED_ELEMENTS),
    Rule::new("SPS008", Practice, "Containers have no geometry",
        "A storey has no representation. Since IFC4 a site has none, and neither has a bridge, a marine facility, a railway or a road.",
        Each(&[IfcBuildingStorey, IfcSite, IfcBridge, IfcMarineFacility, IfcRailway, IfcRoad], no_geometry),
    ),
];

/// Parts, with the wholes that they may have. An entity also has the rows of its supertypes, so
/// that of `IfcFacility` serves bridges, roads and the like. In IFC4 a building is no facility.
static WHOLES: &[(&TypeKey, &[&TypeKey])] = &[
    (IfcAlignment, &[IfcProject]),
    (IfcBridgePart, &[IfcBridge, IfcBridgePart]),
    (IfcBuilding, &[IfcProject, IfcSite, IfcBuilding]),
    (IfcBuildingStorey, &[IfcBuilding, IfcBuildingStorey]),
    (IfcExternalSpatialElement, &[IfcProject, IfcSite, IfcExternalSpatialElement]),
    (IfcFacility, &[IfcProject, IfcSite, IfcFacility]),
    (IfcFacilityPartCommon, &[IfcFacility, IfcFacilityPartCommon]),
    (IfcMarinePart, &[IfcMarineFacility, IfcMarinePart]),
    (IfcRailwayPart, &[IfcRailway, IfcRailwayPart]),
    (IfcRoadPart, &[IfcRoad, IfcRoadPart]),
    (IfcSite, &[IfcProject, IfcSite]),
    (
        IfcSpace,
        &[
            IfcProject,
            IfcSite,
            IfcBuilding,
            IfcBuildingStorey,
            IfcSpace,
            IfcFacility,
            IfcFacilityPart,
        ],
    ),
];

fn site_and_building(audit: &mut Audit<'_, '_>) {
    let model = audit.model;
    let description = model.scope.store().header.description().next().unwrap_or_default();
    let view = description.split_once(' ').map(|(_, view)| view);
    if !view.is_some_and(|view| view.eq_ignore_ascii_case("[CoordinationView_V2.0]")) {
        return;
    }
    let sites = Vec::from_iter(model.all(IfcSite));
    if let [first, second, ..] = sites[..] {
        let count = sites.len();
        audit.about(second).fail(format!(
            "the view allows one site, but the model has {count}, the first being {first}"
        ));
    }
    if model.all(IfcBuilding).next().is_none() {
        audit.fail("the view calls for an IfcBuilding, but the model has none");
    }
    let wanted = if sites.is_empty() { IfcProject } else { IfcSite };
    audit.each(model.all(IfcBuilding), |building, audit| {
        let wholes = building.related(IfcObjectDefinition::Decomposes, any::RelatingObject);
        audit.expect_exactly("its whole", wholes, &[wanted]);
    });
}

fn wholes_for(part: Instance<'_>) -> impl Iterator<Item = &'static TypeKey> {
    let rows = WHOLES.iter().filter(move |(entity, _)| part.is(entity));
    rows.flat_map(|(_, wholes)| wholes.iter().copied())
}

fn suits(part: Instance<'_>, whole: Instance<'_>) -> bool {
    wholes_for(part).any(|entity| whole.is(entity))
}

fn breakdown<'m>(element: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let whole = element.whole();
    if wholes_for(element).next().is_some() && !whole.is_some_and(|whole| suits(element, whole)) {
        let known = wholes_for(element).filter(|entity| entity.find(element.schema()).is_some());
        let mut allowed = Vec::from_iter(known.map(TypeKey::name));
        allowed.sort_unstable();
        allowed.dedup();
        let found = whole.map_or("nothing".to_owned(), |whole| whole.to_string());
        audit.fail(format!("it must be part of {}, but is part of {found}", either(&allowed)));
    } else if let Some(whole) =
        whole.filter(|whole| whole.is(IfcMarinePart) && element.is(IfcMarinePart))
    {
        audit.excuse(format!("it is part of {whole}, which is allowed"));
    }
    if WHOLES.iter().any(|(_, wholes)| is_any(element, wholes))
        && let Some(part) = some_of(first_parts(element).filter(|&part| !suits(part, element)))
    {
        audit.fail(format!("an {} must not have the part {part}", element.entity_name()));
    }
}

fn part_is_not_contained<'m>(element: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    if let Some(whole) =
        element.related(IfcObjectDefinition::Decomposes, any::RelatingObject).next()
    {
        expect_uncontained(element, format_args!("it is part of {whole}"), audit);
    }
}

fn expect_uncontained<'m>(
    product: Instance<'m>,
    reason: std::fmt::Arguments<'_>,
    audit: &mut Audit<'_, 'm>,
) {
    if let Some(container) = product.own_container() {
        audit.fail(format!("{reason}, so it must not be contained, but is in {container}"));
    }
}

fn one_place<'m>(element: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let ways = [
        IfcElement::ContainedInStructure,
        IfcObjectDefinition::Nests,
        IfcObjectDefinition::Decomposes,
        IfcSurfaceFeature::AdheresToElement,
        IfcFeatureElementSubtraction::VoidsElements,
    ];
    let places = Vec::from_iter(ways.into_iter().filter_map(|way| element.many(way).next()));
    match places[..] {
        [_] => {}
        [] => audit
            .fail("it must be contained in the spatial structure or belong to another object")
            .shares(SPATIAL_CONTAINMENT, Some(element)),
        [container, nesting]
            if container.is(IfcRelContainedInSpatialStructure)
                && is_set(element, IfcObjectDefinition::Nests) =>
        {
            audit.excuse(format!("it is both contained, by {container}, and nested, by {nesting}"));
        }
        [one, other, ..] => {
            audit.fail(format!(
                "it must have one place in the structure, but has one by {one} and one by {other}"
            ));
        }
    }
}

fn containment<'m>(product: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    if product.is(IfcElement) {
        containment_of_element(product, audit);
    } else if !is_any(product, &[IfcGrid, IfcAnnotation]) {
        expect_uncontained(product, format_args!("it is no element, grid or annotation"), audit);
    } else if product.is(IfcGrid) || product.nest().is_none() {
        let container = product.own_container();
        if !container.is_some_and(|container| container.is(IfcSpatialStructureElement)) {
            let found = container.map_or("nothing".to_owned(), |container| container.to_string());
            audit.fail(format!(
                "it must be contained in an {IfcSpatialStructureElement}, but is in {found}"
            ));
        }
    }
}

fn containment_of_element<'m>(element: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    if let Some(whole) = element.whole() {
        expect_uncontained(element, format_args!("it is part of {whole}"), audit);
    } else if is_homeless(element) && !element.is(IfcFeatureElement) {
        let finding = match element.nest() {
            Some(nest) => audit.excuse(format!("it is not contained, but nested in {nest}")),
            None => audit
                .fail("it is part of nothing, so it must be contained in the spatial structure"),
        };
        finding.shares(SPATIAL_CONTAINMENT, Some(element));
    }
}

fn no_geometry<'m>(container: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let is_exempt = container.is(IfcSite) && audit.model.version() == IFC2X3;
    if let Some(shape) = container.one(IfcProduct::Representation).filter(|_| !is_exempt) {
        audit.fail(format!("it should have no Representation, but has {shape}"));
    }
}
