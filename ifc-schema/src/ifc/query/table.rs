//! The values of some instances under some keys, and their CSV.

use std::io::Write;

use rustc_hash::FxHashSet;

use super::{
    QueryError,
    operands::is_numeric,
    path::Found,
    spelling::Spelling,
    syntax::{self, Step},
};
use crate::{
    Error, Instance, Model,
    base::{csv::csv_text, encoding::Encoding},
    data::{
        schema::{Schema, Type},
        store::Scope,
    },
    ifc::{
        graph::{
            PlainValue,
            plain::{Reader, common_symbol},
            sets,
            units::{NamedUnit, Units},
        },
        names::*,
        properties::{PropertyKind, SetTemplate},
    },
    printable,
};

/// Stands in a header for whichever SI unit each number has.
pub const ANY_SI_UNIT: &str = "SI";

/// A row for each of some instances, and a column for each of some keys, such as `type.Name`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Table<'m> {
    /// The columns, in the order of the keys.
    pub columns: Vec<Column>,
    /// The rows, in the order of the instances.
    pub rows: Vec<Row<'m>>,
    /// What makes a column less useful than it seems, such as a set that the model lacks, as sentences.
    pub warnings: Vec<String>,
}

/// A column of a [`Table`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Column {
    /// The key, as it was given.
    pub key: String,
    /// The unit of its numbers, such as `mm`. In a table in SI, it is `SI` if no one symbol fits.
    pub unit: Option<String>,
    /// The key, so written that its end is not taken for a unit.
    title: String,
}

/// A row of a [`Table`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row<'m> {
    /// The instance that it is about.
    pub instance: Instance<'m>,
    /// One for each column.
    pub values: Vec<PlainValue>,
}

/// How a CSV file is written or read.
#[derive(Clone, Debug, Default)]
pub struct CsvOptions {
    pub(super) delimiter: Option<char>,
    pub(super) has_decimal_comma: Option<bool>,
    pub(super) encoding: Option<Encoding>,
}

impl CsvOptions {
    /// Writes commas between cells and points in numbers. Reading finds out what a file has.
    pub fn new() -> Self {
        Self::default()
    }

    /// The character between cells.
    #[must_use]
    pub fn delimiter(self, delimiter: char) -> Self {
        Self { delimiter: Some(delimiter), ..self }
    }

    /// Whether numbers have a decimal comma, as in `2,5`, or a point. With a comma, cells are written
    /// with semicolons between them, unless a [`delimiter`](Self::delimiter) is given.
    #[must_use]
    pub fn decimal_comma(self, has_decimal_comma: bool) -> Self {
        Self { has_decimal_comma: Some(has_decimal_comma), ..self }
    }

    /// The code page of a file that is read. A file is always written in UTF-8.
    #[must_use]
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }
}

#[derive(Clone, Copy)]
enum Numbers {
    AsWritten,
    InSi(&'static [SetTemplate]),
}

impl<'m> Table<'m> {
    /// With numbers in the model's units. A column whose numbers are in several is given in SI.
    ///
    /// # Errors
    ///
    /// If a key is malformed, or names what is no attribute, keyword or set.
    pub fn new<V>(
        model: &'m Model<V>,
        instances: &[Instance<'m>],
        keys: &[impl AsRef<str>],
    ) -> Result<Self, QueryError> {
        Self::fill(model, instances, keys, Numbers::AsWritten)
    }

    /// With numbers in SI. `templates`, for which pass `ifc_express::psets::templates`, tell whether
    /// a property that no row has yet would need a unit.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn in_si<V>(
        model: &'m Model<V>,
        instances: &[Instance<'m>],
        keys: &[impl AsRef<str>],
        templates: fn(&Schema) -> &'static [SetTemplate],
    ) -> Result<Self, QueryError> {
        Self::fill(model, instances, keys, Numbers::InSi(templates(model.store().schema())))
    }

    fn fill<V>(
        model: &'m Model<V>,
        instances: &[Instance<'m>],
        keys: &[impl AsRef<str>],
        numbers: Numbers,
    ) -> Result<Self, QueryError> {
        let rows = instances.iter().map(|&instance| Row { instance, values: Vec::new() }).collect();
        let mut table = Self { columns: Vec::new(), rows, warnings: Vec::new() };
        let (mut spelling, units) = (Spelling::new(model.scope()), model.units());
        let mut kinds = FxHashSet::default();
        let one_of_each = instances.iter().filter(|instance| kinds.insert(instance.kind));
        let entities = Vec::from_iter(one_of_each.filter_map(|instance| instance.type_id()));
        for key in keys.iter().map(AsRef::as_ref) {
            let steps = syntax::key(key).map_err(|mistake| mistake.within(key))?;
            spelling.key(&steps, &entities).map_err(|mistake| mistake.within(key))?;
            table.add_column(model.scope(), key, &steps, &units, numbers);
        }
        table.warnings.extend(spelling.warnings);
        Ok(table)
    }

    fn add_column(
        &mut self,
        scope: &'m Scope<'m>,
        key: &str,
        steps: &[Step],
        units: &Units,
        numbers: Numbers,
    ) {
        let is_si = matches!(numbers, Numbers::InSi(_));
        let found: Vec<_> = self.rows.iter().map(|row| Found::along(row.instance, steps)).collect();
        let read =
            |reader: &mut Reader<'_>| Vec::from_iter(found.iter().map(|one| one.plain(reader)));
        let mut reader = if is_si { Reader::in_si(units) } else { Reader::as_written(units) };
        let mut values = read(&mut reader);
        let met = reader.units_met;

        let own = common_symbol(&met, |unit| Some(unit.symbol()));
        let si = common_symbol(&met, NamedUnit::si_symbol);
        let unit = match (is_si, own, si) {
            (true, _, Some(symbol)) | (false, Some(symbol), _) => Some(symbol),
            (false, None, Some(symbol)) => {
                values = read(&mut Reader::in_si(units));
                Some(symbol)
            }
            (true, own, None) if !met.is_empty() => {
                for unit in met.iter().filter(|unit| unit.conversion().is_none()) {
                    self.warn(key, &format!("numbers in {} have no value in SI", unit.symbol()));
                }
                own.or(Some(ANY_SI_UNIT))
            }
            // What a user writes into a column that is still empty must be taken as SI, too.
            (true, ..) => match (steps, numbers) {
                ([set, name], Numbers::InSi(templates)) if set.keyword.is_none() => {
                    let is_empty = values.iter().all(|value| *value == PlainValue::Null);
                    (is_empty && may_hold_numbers(scope, set, name, templates))
                        .then_some(ANY_SI_UNIT)
                }
                _ => None,
            },
            (false, None, None) => {
                if !met.is_empty() {
                    let symbols = Vec::from_iter(met.iter().map(NamedUnit::symbol)).join(", ");
                    self.warn(key, &format!("its numbers are in different units: {symbols}"));
                }
                None
            }
        };
        let ends_in_keyword = steps.last().is_some_and(|last| last.keyword.is_some());
        if ends_in_keyword && values.iter().any(has_reference) {
            self.warn(
                key,
                &format!("it has the numbers of instances; `{key}.Name` has their names"),
            );
        }
        let title = match steps.last() {
            Some(last) if key.trim_end().ends_with(']') => {
                let name = last.text.replace('\\', r"\\").replace('"', "\\\"");
                format!("{}\"{name}\"", &key[..last.span.start])
            }
            _ => key.to_owned(),
        };
        self.columns.push(Column { key: key.to_owned(), unit: unit.map(str::to_owned), title });
        self.rows.iter_mut().zip(values).for_each(|(row, value)| row.values.push(value));
    }

    fn warn(&mut self, key: &str, message: &str) {
        self.warnings.push(printable(&format!("column `{key}`: {message}")));
    }

    /// Writes it for a spreadsheet, and for [`Model::apply_csv`] to read back. The columns `GlobalId`,
    /// `class` and `Name` come first, unless they are among its own.
    ///
    /// # Errors
    ///
    /// If `output` fails.
    pub fn write_csv(&self, mut output: impl Write, options: &CsvOptions) -> Result<(), Error> {
        let has_decimal_comma = options.has_decimal_comma == Some(true);
        let delimiter = options.delimiter.unwrap_or(if has_decimal_comma { ';' } else { ',' });
        // The mark tells a spreadsheet that the text is UTF-8.
        write!(output, "\u{FEFF}")?;
        let mut write = |cells: Vec<PlainValue>| {
            let cells = cells.iter().map(|value| cell(value, delimiter, has_decimal_comma));
            write!(output, "{}\r\n", Vec::from_iter(cells).join(delimiter.encode_utf8(&mut [0; 4])))
        };
        type Read = for<'i> fn(Instance<'i>) -> Option<&'i str>;
        let mut leading: Vec<(&str, Read)> = vec![
            (IfcRoot::GlobalId.name(), |instance| instance.guid()),
            ("class", |instance| Some(instance.entity_name())),
            (IfcRoot::Name.name(), |instance| instance.label()),
        ];
        leading.retain(|(key, _)| self.columns.iter().all(|column| column.key != *key));

        let titles = leading.iter().map(|(key, _)| (*key).to_owned());
        let header = titles.chain(self.columns.iter().map(Column::header)).map(PlainValue::Text);
        write(header.collect())?;
        for row in &self.rows {
            let first = leading.iter().map(|(_, read)| PlainValue::text(read(row.instance)));
            write(first.chain(row.values.iter().cloned()).collect())?;
        }
        Ok(())
    }
}

impl Column {
    /// The key with the unit, such as `OverallWidth [mm]`.
    pub fn header(&self) -> String {
        self.unit
            .as_ref()
            .map_or_else(|| self.title.clone(), |unit| format!("{} [{unit}]", self.title))
    }
}

/// By the official template, or else as other objects have it, which is how a new value gets its type.
fn may_hold_numbers<'m>(
    scope: &'m Scope<'m>,
    set: &Step,
    name: &Step,
    templates: &[SetTemplate],
) -> bool {
    let schema = scope.store().schema();
    let official = templates.iter().filter(|template| set.name() == Some(template.name));
    let mut properties = official.flat_map(|template| template.properties);
    if let Some(template) = properties.find(|template| name.name() == Some(template.name)) {
        return matches!(template.kind, PropertyKind::Quantity)
            || schema.find(template.measure).is_none_or(|id| is_numeric(schema, Type::Named(id)));
    }
    let namesakes =
        scope.all(IfcPropertySetDefinition).filter(|other| set.matches(sets::name(*other)));
    let mut values = (namesakes.flat_map(sets::members))
        .filter(|member| member.label().is_some_and(|label| name.matches(label)))
        .map(|member| member.value(IfcPropertySingleValue::NominalValue))
        .filter(|value| !value.is_indeterminate());
    values.next().is_none_or(|value| value.as_f64().is_some())
}

fn has_reference(value: &PlainValue) -> bool {
    match value {
        PlainValue::List(all) => all.iter().any(has_reference),
        _ => matches!(value, PlainValue::Reference(_)),
    }
}

fn cell(value: &PlainValue, delimiter: char, has_decimal_comma: bool) -> String {
    let bare = match value {
        PlainValue::List(all) if all.len() == 1 => {
            return cell(&all[0], delimiter, has_decimal_comma);
        }
        PlainValue::Real(_) if has_decimal_comma => value.to_string().replace('.', ","),
        PlainValue::Null | PlainValue::Bool(_) | PlainValue::Integer(_) | PlainValue::Real(_) => {
            value.to_string()
        }
        _ => return csv_text(&value.to_string()),
    };
    if bare.contains(delimiter) { format!("\"{bare}\"") } else { bare }
}
