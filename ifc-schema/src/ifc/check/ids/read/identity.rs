//! What tells a specification or a facet from others, wherever it stands in its file.

use crate::{GlobalId, ifc::check::document::Element};

/// The attributes that change what a facet demands. The others only explain it.
const DECISIVE: [&str; 6] =
    ["cardinality", "minOccurs", "maxOccurs", "dataType", "relation", "value"];

/// It comes from the name and the facets of the applicability.
pub fn of_specification(name: &str, applicability: &Element) -> GlobalId {
    GlobalId::derived(&format!("{name}\n{}", children(applicability)))
}

pub fn of_facet(element: &Element) -> GlobalId {
    let (name, text) = (&element.name, element.text.trim());
    let attributes = DECISIVE.map(|attribute| element.get(attribute)).join("\n");
    GlobalId::derived(&format!("{name}\n{text}\n{attributes}\n{}", children(element)))
}

/// Their order means nothing.
fn children(parent: &Element) -> String {
    let decisive = parent.children.iter().filter(|child| child.name != "annotation");
    let mut identities = Vec::from_iter(decisive.map(|child| of_facet(child).to_string()));
    identities.sort_unstable();
    identities.concat()
}
