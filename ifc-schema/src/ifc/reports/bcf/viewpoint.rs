//! The viewpoint of a topic: which elements it selects, and where its camera stands.

use rustc_hash::FxHashSet;

use super::{
    DECLARATION,
    topic::{Topic, guid},
};
use crate::ifc::reports::{
    product::Product,
    words::{counted, grouped},
};

/// The standard advises against more, as tools become slow.
const MOST_SELECTED: usize = 1000;

pub struct Viewpoint<'r> {
    pub guid: String,
    /// Each with its GlobalId.
    selected: Vec<(&'r str, &'r Product)>,
    /// How many it would select without a cap.
    elements: usize,
    /// How many findings have no product with a well-formed GlobalId.
    unplaced: usize,
}

impl<'r> Viewpoint<'r> {
    pub fn of(topic: &Topic<'r>) -> Self {
        let (mut selected, mut seen, mut unplaced) = (Vec::new(), FxHashSet::default(), 0);
        for entry in topic.entries() {
            match entry.product.and_then(|product| Some((product.global_id.as_deref()?, product))) {
                Some((id, product)) if seen.insert(id) && selected.len() < MOST_SELECTED => {
                    selected.push((id, product));
                }
                Some(_) => {}
                None => unplaced += 1,
            }
        }
        // A tool keeps the viewpoint that it has under a GUID, so another selection needs another.
        let ids = selected.iter().map(|&(id, _)| id);
        let guid = guid(&Vec::from_iter(["viewpoint", &topic.guid].into_iter().chain(ids)));
        Self { guid, selected, elements: seen.len(), unplaced }
    }

    pub fn is_empty(&self) -> bool {
        self.selected.is_empty()
    }

    /// What it selects and what it leaves out, in sentences.
    pub fn summary(&self) -> String {
        let elements = counted(self.elements, "element");
        let selection = match self.elements {
            0 => return "There is no element to select, so the topic has no viewpoint.".to_owned(),
            1..=MOST_SELECTED => format!("The viewpoint selects {elements}."),
            _ => format!(
                "The viewpoint selects only the first {} of {elements}.",
                grouped(MOST_SELECTED as u64)
            ),
        };
        match self.unplaced {
            0 => selection,
            count => format!(
                "{selection} There is no element to select for {}.",
                counted(count, "finding")
            ),
        }
    }

    pub fn markup(&self) -> String {
        let component =
            |(id, _): &(&str, &Product)| format!("      <Component IfcGuid=\"{id}\"/>\n");
        let components: String = self.selected.iter().map(component).collect();
        // Tools hide spaces and openings unless they are asked for.
        let has_spaces = self.selected.iter().any(|(_, product)| product.is_space);
        let has_openings = self.selected.iter().any(|(_, product)| product.is_opening);
        let (guid, camera) = (&self.guid, self.camera());
        format!(
            r#"{DECLARATION}
<VisualizationInfo Guid="{guid}">
  <Components>
    <ViewSetupHints SpacesVisible="{has_spaces}" SpaceBoundariesVisible="false" OpeningsVisible="{has_openings}"/>
    <Selection>
{components}    </Selection>
    <Visibility DefaultVisibility="true"/>
  </Components>
{camera}</VisualizationInfo>
"#
        )
    }

    /// It looks down at the placements of the elements from the south-east. Tools need a camera to
    /// open a view, so without any placement it looks at the origin.
    fn camera(&self) -> String {
        /// Metres around the placements, for the bodies of the elements.
        const MARGIN: f64 = 5.0;
        let is_usable = |origin: &[f64; 3]| origin.iter().all(|length| length.abs() < 1e12);
        let origins =
            self.selected.iter().filter_map(|(_, product)| product.origin).filter(is_usable);
        let bound = |pick: fn(f64, f64) -> f64| {
            [0, 1, 2]
                .map(|axis| origins.clone().map(|origin| origin[axis]).reduce(pick).unwrap_or(0.0))
        };
        let (low, high) = (bound(f64::min), bound(f64::max));
        let diagonal = (0..3).map(|axis| (high[axis] - low[axis]).powi(2)).sum::<f64>().sqrt();
        // With a field of view of 60 degrees, a sphere fits at twice its radius.
        let distance = diagonal + 2.0 * MARGIN;
        let direction = [-1.0, 1.0, -1.0].map(|part| part / 3_f64.sqrt());
        let up = [-1.0, 1.0, 2.0].map(|part| part / 6_f64.sqrt());
        let eye = [0, 1, 2].map(|axis| low[axis].midpoint(high[axis]) - distance * direction[axis]);
        let vector = |name: &str, [x, y, z]: [f64; 3]| {
            format!("    <{name}><X>{x:.6}</X><Y>{y:.6}</Y><Z>{z:.6}</Z></{name}>\n")
        };
        format!(
            "  <PerspectiveCamera>\n{}{}{}    <FieldOfView>60</FieldOfView>\n  </PerspectiveCamera>\n",
            vector("CameraViewPoint", eye),
            vector("CameraDirection", direction),
            vector("CameraUpVector", up),
        )
    }
}
