//! IFC2X3's entities for dates and times, as the strings of ISO 8601 that later versions have.

use rustc_hash::FxHashSet;

use crate::{Instance, Value};

pub const ENTITIES: [&str; 4] =
    ["IfcCalendarDate", "IfcCoordinatedUniversalTimeOffset", "IfcDateAndTime", "IfcLocalTime"];

/// The name of the new type, and the string. `used` gains the instances that went into it.
pub fn text(instance: Instance<'_>, used: &mut FxHashSet<u32>) -> Option<(&'static str, String)> {
    let number = |of: Instance<'_>, name: &str| of.get(name).and_then(Value::as_i64);
    let part =
        |name: &str, entity: &str| instance.get(name)?.as_instance().filter(|it| it.is_of(entity));
    let result = match instance.entity_name() {
        "IfcCalendarDate" => {
            let [year, month, day] =
                ["YearComponent", "MonthComponent", "DayComponent"].map(|it| number(instance, it));
            ("IfcDate", format!("{:04}-{:02}-{:02}", year?, month?, day?))
        }
        "IfcLocalTime" => {
            let (hour, minute) = (
                number(instance, "HourComponent")?,
                number(instance, "MinuteComponent").unwrap_or(0),
            );
            let second = instance.get("SecondComponent").and_then(Value::as_f64).unwrap_or(0.0);
            let mut text =
                format!("{hour:02}:{minute:02}:{}{second}", if second < 10.0 { "0" } else { "" });
            if let Some(zone) = part("Zone", ENTITIES[1]) {
                let sign = if zone.get("Sense")?.as_item()? == "BEHIND" { -1.0 } else { 1.0 };
                let [hours, minutes] =
                    ["HourOffset", "MinuteOffset"].map(|it| number(zone, it).unwrap_or(0) as f64);
                let offset = sign * (hours * 60.0 + minutes)
                    + number(instance, "DaylightSavingOffset").unwrap_or(0) as f64 * 60.0;
                text += &format!(
                    "{}{:02}:{:02}",
                    if offset < 0.0 { '-' } else { '+' },
                    (offset.abs() / 60.0).floor(),
                    offset.abs() % 60.0
                );
                used.insert(zone.index);
            }
            ("IfcTime", text)
        }
        "IfcDateAndTime" => {
            let (date, time) = (
                text(part("DateComponent", ENTITIES[0])?, used)?,
                text(part("TimeComponent", ENTITIES[3])?, used)?,
            );
            ("IfcDateTime", format!("{}T{}", date.1, time.1))
        }
        _ => return None,
    };
    used.insert(instance.index);
    Some(result)
}
