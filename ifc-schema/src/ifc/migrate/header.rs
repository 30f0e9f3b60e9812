//! The header of a migrated model.

use super::{
    change::{Change, ChangeKind},
    steps::IFC2X3,
};
use crate::Header;

const KEYWORD: &str = "viewdefinition";
const NO_VIEW: &str = "NotAssigned";
/// IFC4 and IFC4X3 both have it. With a number after it, it is that of one version.
const SHARED_VIEW: &str = "ReferenceView";

#[inline]
pub fn update(header: &mut Header, from: &str, to: &str) -> Vec<Change> {
    let change = |field, message| Change {
        kind: ChangeKind::Changed,
        number: None,
        entity: None,
        attribute: Some(field),
        message,
    };
    let mut changes = Vec::new();
    if from != to {
        let mut description: Vec<String> = header.description().map(str::to_owned).collect();
        for view in description.iter_mut().filter_map(|line| withdraw_view(line, to)) {
            let message = format!("the header no longer claims {view:?}, a model view of {from}");
            changes.push(change("description", message));
        }
        if !changes.is_empty() {
            header.set_description(description);
        }
    }
    for field in header.fill_blanks() {
        let message = "this field of the header was left out, and is now blank";
        changes.push(change(field, message.to_owned()));
    }
    changes
}

/// Takes the view out of `ViewDefinition [View]`, and gives it. A view is defined for one version.
#[inline]
fn withdraw_view(line: &mut String, to: &str) -> Option<String> {
    let keyword_end = line.to_ascii_lowercase().find(KEYWORD)? + KEYWORD.len();
    let rest = line[keyword_end..].trim_start().strip_prefix('[')?;
    let start = line.len() - rest.len();
    let end = rest.find(']').map_or(line.len(), |length| start + length);
    let view = line[start..end].trim().to_owned();
    if view.is_empty() || view.eq_ignore_ascii_case(NO_VIEW) || view == SHARED_VIEW && to != IFC2X3
    {
        return None;
    }
    line.replace_range(start..end, NO_VIEW);
    Some(view)
}
