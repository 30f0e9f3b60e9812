//! Text for messages.

/// `text` with escapes for the characters that would steer a terminal or reorder a line.
///
/// A model may hold any character, so pass its text through this before printing it.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders = matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || reorders {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// How many letters `name` is from `other`, in any letter case, if it may be a misspelling of that.
pub fn spelling_distance(name: &str, other: &str) -> Option<usize> {
    let most = (name.len() / 4).clamp(1, 3);
    if other.len().abs_diff(name.len()) > most {
        return None;
    }
    let distance = strsim::osa_distance(&name.to_ascii_uppercase(), &other.to_ascii_uppercase());
    (distance <= most).then_some(distance)
}

/// The end of a message that suggests the nearest of `known`, if one is near.
pub fn near_miss<'k>(name: &str, known: impl IntoIterator<Item = &'k str>) -> String {
    nearest(name, &mut known.into_iter())
}

fn nearest(name: &str, known: &mut dyn Iterator<Item = &str>) -> String {
    let near = known.filter_map(|other| Some((spelling_distance(name, other)?, other)));
    near.min().map_or_else(String::new, |(_, nearest)| format!("; did you mean {nearest}?"))
}
