//! The writer. Every instance is a child of the root, in the model's order, with its number as its id.

mod instance;
mod order;
mod text;

use std::{io::Write, sync::OnceLock};

use self::{instance::Encoder, order::Order};
use super::{HEADER, mapping::Mapping};
use crate::{
    Error, Header,
    data::{header::REQUIRED, store::Store},
};

#[inline]
pub fn write(store: &Store, output: &mut (dyn Write + Send)) -> Result<(), Error> {
    let mapping = Mapping::of(store.schema())?;
    let namespace = mapping.namespace;
    let mut out = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<ifcXML xmlns=\"{namespace}\" \
         xmlns:ifc=\"{namespace}\" xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\">\n"
    );
    header(&store.header, &mut out)?;
    output.write_all(out.as_bytes())?;

    store.build_inverses();
    let fields: Vec<OnceLock<_>> = store.schema().declarations().map(|_| OnceLock::new()).collect();
    let order = Order::of(store, mapping);
    store.places().write(output, |places, out| {
        let mut encoder = Encoder { store, mapping, fields: &fields, order: &order, out };
        for (fragments, index) in store.statements(places) {
            fragments.iter().for_each(|(_, fragment)| text::comment(fragment, encoder.out));
            index.map_or(Ok(()), |index| encoder.instance(index))?;
        }
        Ok(())
    })?;
    output.write_all(b"</ifcXML>\n")?;
    Ok(output.flush()?)
}

#[inline]
fn header(header: &Header, text: &mut String) -> Result<(), Error> {
    let mut out = b"  <header>\n".to_vec();
    for (name, place) in HEADER {
        let lines: Vec<&str> = header.texts(place).collect();
        match lines[..] {
            [] | [""] => continue,
            [stamp] if name == "time_stamp" && !is_date_time(stamp) => {
                text::comment(&format!("time_stamp: {stamp}"), &mut out);
                continue;
            }
            _ => {}
        }
        out.extend(format!("    <{name}>").bytes());
        for (index, line) in lines.iter().enumerate() {
            out.extend((index > 0).then_some(b'\n'));
            text::string(line, false, &mut out)
                .map_err(|why| Error::Unwritable(format!("the {name} of the header {why}")))?;
        }
        out.extend(format!("</{name}>\n").bytes());
    }
    for entity in header
        .entities()
        .iter()
        .filter(|entity| REQUIRED.iter().all(|known| known.0 != entity.name))
    {
        text::comment(&crate::format::step::record(&entity.name, &entity.values), &mut out);
    }
    *text += &String::from_utf8_lossy(&out);
    text.push_str("  </header>\n");
    Ok(())
}

/// Whether it has the form of `xs:dateTime`.
#[inline]
fn is_date_time(text: &str) -> bool {
    let form: String = text
        .chars()
        .map(|character| if character.is_ascii_digit() { '0' } else { character })
        .collect();
    let Some(rest) = form.strip_prefix("0000-00-00T00:00:00") else { return false };
    let zone = rest.strip_prefix(".0").map_or(rest, |fraction| fraction.trim_start_matches('0'));
    let ranges = [(5, 1..=12), (8, 1..=31), (11, 0..=23), (14, 0..=59), (17, 0..=59)];
    ["", "Z", "+00:00", "-00:00"].contains(&zone)
        && ranges.iter().all(|(at, range)| {
            text[*at..at + 2].parse().is_ok_and(|number: u8| range.contains(&number))
        })
}
