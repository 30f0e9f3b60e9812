//! IFC2X3's entities for dates and times, as the strings of ISO 8601 that later versions have.

use rustc_hash::FxHashSet;

use crate::{Instance, ifc::names::*};

pub static ENTITIES: [&TypeKey; 4] =
    [IfcCalendarDate, IfcCoordinatedUniversalTimeOffset, IfcDateAndTime, IfcLocalTime];

/// The new type, and the string. `used` gains the instances that went into it.
pub fn text(
    instance: Instance<'_>,
    used: &mut FxHashSet<u32>,
) -> Option<(&'static TypeKey, String)> {
    if instance.is(IfcCalendarDate) {
        return Some((IfcDate, date(instance, used)?));
    }
    if instance.is(IfcLocalTime) {
        return Some((IfcTime, time(instance, used)?));
    }
    let date = date(instance.one(IfcDateAndTime::DateComponent)?, used)?;
    let time = time(instance.one(IfcDateAndTime::TimeComponent)?, used)?;
    used.insert(instance.index);
    Some((IfcDateTime, format!("{date}T{time}")))
}

fn date(date: Instance<'_>, used: &mut FxHashSet<u32>) -> Option<String> {
    let year = date.integer(IfcCalendarDate::YearComponent)?;
    let month = date.integer(IfcCalendarDate::MonthComponent)?;
    let day = date.integer(IfcCalendarDate::DayComponent)?;
    used.insert(date.index);
    Some(format!("{year:04}-{month:02}-{day:02}"))
}

fn time(time: Instance<'_>, used: &mut FxHashSet<u32>) -> Option<String> {
    let hour = time.integer(IfcLocalTime::HourComponent)?;
    let minute = time.integer(IfcLocalTime::MinuteComponent).unwrap_or(0);
    let second = time.real(IfcLocalTime::SecondComponent).unwrap_or(0.0);
    let mut text =
        format!("{hour:02}:{minute:02}:{}{second}", if second < 10.0 { "0" } else { "" });
    if let Some(zone) =
        time.one(IfcLocalTime::Zone).filter(|zone| zone.is(IfcCoordinatedUniversalTimeOffset))
    {
        let is_behind = zone.item(IfcCoordinatedUniversalTimeOffset::Sense)? == "BEHIND";
        let minutes = zone.real(IfcCoordinatedUniversalTimeOffset::HourOffset).unwrap_or(0.0)
            * 60.0
            + zone.real(IfcCoordinatedUniversalTimeOffset::MinuteOffset).unwrap_or(0.0);
        let summer = time.real(IfcLocalTime::DaylightSavingOffset).unwrap_or(0.0) * 60.0;
        let offset = if is_behind { summer - minutes } else { summer + minutes };
        let sign = if offset < 0.0 { '-' } else { '+' };
        text += &format!("{sign}{:02}:{:02}", (offset.abs() / 60.0).floor(), offset.abs() % 60.0);
        used.insert(zone.index);
    }
    used.insert(time.index);
    Some(text)
}
