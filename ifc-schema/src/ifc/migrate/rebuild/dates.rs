//! Dates and times, which are entities in IFC2X3 and strings of ISO 8601 after it.

use crate::{
    Error, Id, Instance, OwnedValue, Value,
    data::schema::Type,
    ifc::{
        migrate::{
            change::{Change, ChangeKind},
            draft::{Draft, Leftover},
            plan::Wanted,
        },
        names::*,
    },
};

static DATE: [&AttributeKey; 3] = [
    IfcCalendarDate::YearComponent,
    IfcCalendarDate::MonthComponent,
    IfcCalendarDate::DayComponent,
];
static TIME: [&AttributeKey; 3] =
    [IfcLocalTime::HourComponent, IfcLocalTime::MinuteComponent, IfcLocalTime::SecondComponent];
static ZONE: [&AttributeKey; 3] = [
    IfcCoordinatedUniversalTimeOffset::HourOffset,
    IfcCoordinatedUniversalTimeOffset::MinuteOffset,
    IfcCoordinatedUniversalTimeOffset::Sense,
];
static BOTH: [&AttributeKey; 2] = [IfcDateAndTime::DateComponent, IfcDateAndTime::TimeComponent];

pub fn to_strings<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    for leftover in draft.unmatched.leftovers.clone() {
        let (Value::Instance(moment), Some(target)) = (leftover.value, leftover.target) else {
            continue;
        };
        let Some((own, mut text)) = string_of(moment).filter(|_| !leftover.is_element) else {
            continue;
        };
        let schema = draft.schema();
        let is_wanted =
            |key: &TypeKey| matches!(target.ty, Type::Named(id) if key.find(schema) == Some(id));
        let is_member =
            own.find(schema).is_some_and(|id| Wanted::of(target.ty, schema).takes(id, schema));
        let mut kind = ChangeKind::Changed;
        if own == IfcDate && is_wanted(IfcDateTime) {
            (kind, text) = (ChangeKind::Invented, text + "T00:00:00");
        } else if !is_wanted(own) && !is_member {
            continue;
        }
        let message = format!("it is now the string {text:?}");
        let value = if is_member { OwnedValue::typed(own.name(), text) } else { text.into() };
        replace(draft, leftover, value, kind, message)?;
        absorb(draft, moment);
    }
    Ok(())
}

pub fn to_instances<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    for leftover in draft.unmatched.leftovers.clone() {
        let text = leftover.value.as_str().filter(|_| !leftover.is_element);
        let (Some(moment), Some(target)) = (text.and_then(Moment::parse), leftover.target) else {
            continue;
        };
        let (schema, entity) = (draft.schema(), moment.entity());
        if entity.find(schema).is_some_and(|id| Wanted::of(target.ty, schema).takes(id, schema)) {
            let (id, message) = (moment.add(draft)?, format!("it is now an {entity}"));
            replace(draft, leftover, id.into(), ChangeKind::Changed, message)?;
        }
    }
    Ok(())
}

fn replace<'m, V>(
    draft: &mut Draft<'m, V>,
    Leftover { instance, attribute, target, .. }: Leftover<'m>,
    value: OwnedValue,
    kind: ChangeKind,
    message: String,
) -> Result<(), Error> {
    let (Some(id), Some(target)) = (draft.successor(instance), target) else { return Ok(()) };
    draft.place_attribute(instance, attribute);
    draft.changes.push(Change::new(kind, instance, Some(attribute.name), message));
    draft.model.set(id, target.name, value)
}

/// The new type, and the string.
#[inline]
fn string_of(moment: Instance<'_>) -> Option<(&'static TypeKey, String)> {
    if moment.is(IfcCalendarDate) {
        return Some((IfcDate, date_string(moment)?));
    }
    if moment.is(IfcLocalTime) {
        return Some((IfcTime, time_string(moment)?));
    }
    let [date, time] = BOTH.map(|part| moment.one(part));
    Some((IfcDateTime, format!("{}T{}", date_string(date?)?, time_string(time?)?)))
}

#[inline]
fn date_string(date: Instance<'_>) -> Option<String> {
    let [year, month, day] = DATE.map(|part| date.integer(part));
    Some(format!("{:04}-{:02}-{:02}", year?, month?, day?))
}

#[inline]
fn time_string(time: Instance<'_>) -> Option<String> {
    let hour = time.integer(IfcLocalTime::HourComponent)?;
    let minute = or_zero(time, IfcLocalTime::MinuteComponent)?;
    let second = or_zero(time, IfcLocalTime::SecondComponent)?;
    let text = format!("{hour:02}:{minute:02}:{}{second}", if second < 10.0 { "0" } else { "" });
    let Some(zone) = time.one(IfcLocalTime::Zone) else { return Some(text) };

    let [hours, minutes, sense] = ZONE;
    let minutes = or_zero(zone, hours)? * 60.0 + or_zero(zone, minutes)?;
    let summer = or_zero(time, IfcLocalTime::DaylightSavingOffset)? * 60.0;
    let offset = if zone.item(sense)? == "BEHIND" { summer - minutes } else { summer + minutes };
    let sign = if offset < 0.0 { '-' } else { '+' };
    Some(format!("{text}{sign}{:02}:{:02}", (offset.abs() / 60.0).floor(), offset.abs() % 60.0))
}

/// `None` for a value that is no number.
#[inline]
fn or_zero(instance: Instance<'_>, attribute: &AttributeKey) -> Option<f64> {
    match instance.value(attribute) {
        Value::Unset => Some(0.0),
        value => value.as_f64(),
    }
}

/// Summer time can be said only as part of a zone, so without one it is left over.
fn absorb<'m, V>(draft: &mut Draft<'m, V>, moment: Instance<'m>) {
    for part in BOTH.iter().filter_map(|part| moment.one(part)).chain([moment]) {
        draft.absorb(part, &[&BOTH[..], &DATE, &TIME].concat());
        if let Some(zone) = part.one(IfcLocalTime::Zone) {
            draft.absorb(zone, &ZONE);
            draft.place(part, &[IfcLocalTime::Zone, IfcLocalTime::DaylightSavingOffset]);
        }
    }
}

/// What a string of ISO 8601 says.
enum Moment {
    Date([i64; 3]),
    Time(Time),
    Both([i64; 3], Time),
}

struct Time {
    hour: i64,
    minute: i64,
    second: f64,
    /// In minutes ahead of UTC.
    offset: Option<i64>,
}

impl Moment {
    #[inline]
    fn parse(text: &str) -> Option<Self> {
        let date = |text: &str| match numbers(text, '-')?[..] {
            [year, month @ 1..=12, day @ 1..=31] => Some([year, month, day]),
            _ => None,
        };
        match text.split_once('T') {
            Some((day, time)) => Some(Self::Both(date(day)?, Time::parse(time)?)),
            None => date(text).map(Self::Date).or_else(|| Time::parse(text).map(Self::Time)),
        }
    }

    #[inline]
    fn entity(&self) -> &'static TypeKey {
        match self {
            Self::Date(_) => IfcCalendarDate,
            Self::Time(_) => IfcLocalTime,
            Self::Both(..) => IfcDateAndTime,
        }
    }

    fn add<V>(self, draft: &mut Draft<'_, V>) -> Result<Id, Error> {
        let entity = self.entity();
        let attributes: Vec<_> = match self {
            Self::Date(date) => DATE.into_iter().zip(date.map(OwnedValue::from)).collect(),
            Self::Time(Time { hour, minute, second, offset }) => {
                let zone = offset.map(|offset| add_zone(draft, offset)).transpose()?;
                let parts = TIME.into_iter().zip([hour.into(), minute.into(), second.into()]);
                parts.chain([(IfcLocalTime::Zone, zone.into())]).collect()
            }
            Self::Both(date, time) => {
                let parts = [Self::Date(date).add(draft)?, Self::Time(time).add(draft)?];
                BOTH.into_iter().zip(parts.map(OwnedValue::from)).collect()
            }
        };
        draft.model.add(entity, attributes)
    }
}

impl Time {
    #[inline]
    fn parse(text: &str) -> Option<Self> {
        let (clock, zone) = text.split_at(text.find(['Z', '+', '-']).unwrap_or(text.len()));
        let offset = match zone {
            "" => None,
            "Z" => Some(0),
            _ => match numbers(&zone[1..], ':')?[..] {
                [hours @ 0..24, minutes @ 0..60] if zone.starts_with('-') => {
                    Some(-hours * 60 - minutes)
                }
                [hours @ 0..24, minutes @ 0..60] => Some(hours * 60 + minutes),
                _ => return None,
            },
        };
        let (minutes, second) = clock.rsplit_once(':')?;
        let [hour @ 0..24, minute @ 0..60] = numbers(minutes, ':')?[..] else { return None };
        let second = second.parse().ok().filter(|second| (0.0..60.0).contains(second))?;
        Some(Self { hour, minute, second, offset })
    }
}

#[inline]
fn numbers(text: &str, separator: char) -> Option<Vec<i64>> {
    text.split(separator).map(|digits| digits.parse().ok()).collect()
}

fn add_zone<V>(draft: &mut Draft<'_, V>, offset: i64) -> Result<Id, Error> {
    let sense = OwnedValue::item(if offset < 0 { "BEHIND" } else { "AHEAD" });
    let values = [(offset.abs() / 60).into(), (offset.abs() % 60).into(), sense];
    draft.model.add(IfcCoordinatedUniversalTimeOffset, ZONE.into_iter().zip(values))
}
