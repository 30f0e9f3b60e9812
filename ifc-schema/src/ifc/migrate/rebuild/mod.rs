//! What the versions say in different ways.
//!
//! Each pass reads the old model, writes the new one, and tells the draft which old values have
//! found their place. If it cannot make sense of an instance it leaves it, to be reported as lost.

pub mod curves;
mod dates;
mod georeference;
mod layers;
mod materials;
pub mod meshes;
mod points;
mod relationships;
mod shapes;
mod sharing;
mod stiffness;
mod styles;

use super::{
    draft::Draft,
    steps::{IFC2X3, IFC4, IFC4X3},
};
use crate::Error;

type Pass<V> = fn(&mut Draft<'_, V>) -> Result<(), Error>;

pub fn all<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    let passes: &[Pass<V>] = match (draft.step.from, draft.step.to) {
        (Some(IFC2X3), Some(IFC4)) => &[
            dates::to_strings,
            georeference::from_properties,
            materials::attributes_to_properties,
            relationships::overrides,
            relationships::virtual_elements,
            relationships::references_to_sources,
            shapes::annotation_surfaces,
            shapes::bezier_knots,
            stiffness::to_booleans,
            layers::geometry_only,
        ],
        (Some(IFC4), Some(IFC4X3)) => &[styles::unwrap, shapes::grid_placements],
        (Some(IFC4X3), Some(IFC4)) => &[shapes::grid_placements, shapes::linear_placements],
        (Some(IFC4), Some(IFC2X3)) => &[
            dates::to_instances,
            styles::wrap,
            meshes::to_faces,
            curves::to_segments,
            curves::sweep_parameters,
            shapes::mirrored_profiles,
            materials::sets_to_lists,
            materials::membranes,
            georeference::to_properties,
            relationships::declarations,
            relationships::ports,
            relationships::one_set_each,
            relationships::sources_to_references,
            relationships::classifications,
            sharing::copies,
            sharing::unused_placements,
            stiffness::to_numbers,
        ],
        _ => &[],
    };
    passes.iter().try_for_each(|pass| pass(draft))
}
