//! Going through the cells of a sheet, and writing those that have changed.

use rustc_hash::FxHashMap;

use super::{
    header::Header,
    number::Mark,
    outcome::{Applied, BadCell, Edit, TableError},
    plan::{Planner, Write},
    sheet::{Line, Sheet},
    target::{Likeness, Present, Target},
    text::is_error,
};
use crate::{
    Error, Finding, Id, Instance, Model, Severity,
    ifc::{
        graph::{PlainValue, units::Units},
        names::*,
        properties::SetTemplate,
        query::{CsvOptions, spelling::Spelling},
    },
    printable, validate,
};

pub struct Run<'s> {
    sheet: &'s Sheet,
    /// Each with its position in the sheet.
    headers: Vec<(usize, Header)>,
    /// Each with the index of its object.
    rows: Vec<(&'s Line, u32)>,
    mark: Mark,
    units: Units,
    templates: &'s [SetTemplate],
    applied: Applied,
    pub bad_cells: Vec<BadCell>,
    /// The cells that get a warning, by its text.
    remarks: FxHashMap<&'static str, Vec<Cell<'s>>>,
}

#[derive(Clone, Copy)]
struct Cell<'s> {
    row: &'s Line,
    /// The position in `headers`.
    header: usize,
    object: u32,
}

/// A cell that is to be written.
struct Pending<'s> {
    cell: Cell<'s>,
    write: Write,
    edit: Edit,
}

const MANGLED: &str = "the text differs only as a spreadsheet changes it, as 007 becomes 7 or 7.0, \
    so it is kept; an apostrophe before a number makes it count";
const INHERITED: &str =
    "the cell is empty, but the object has the value from its type, and keeps it";
const MISPLACED: &str =
    "the official set is not meant for such an object, but the value is written all the same";

impl<'s> Run<'s> {
    pub fn new<V>(
        model: &Model<V>,
        sheet: &'s Sheet,
        options: &CsvOptions,
        templates: &'s [SetTemplate],
    ) -> Self {
        let (mut spelling, mut bad_cells, units) =
            (Spelling::new(model.scope()), Vec::new(), model.units());
        let guess = |page| format!("the table is not in UTF-8, and was read as {page}");
        let mut warnings = Vec::from_iter(sheet.guessed_encoding.map(guess));
        let headers = sheet.headers(&mut spelling, templates, &mut bad_cells, &mut warnings);
        let mut rows = Vec::new();
        for row in &sheet.rows {
            match sheet.object_of(row, model.scope(), &headers, &units) {
                Ok(object) => rows.extend(object.map(|object| (row, object))),
                Err(cell) => bad_cells.push(cell),
            }
        }
        let mark = sheet.mark(options, &rows, &headers, &units);
        // A set that the model lacks is about to be made, so only a likely misspelling is told of.
        warnings.extend(spelling.near_misses);
        let rows = rows.into_iter().map(|(row, object)| (row, object.index)).collect();
        let applied = Applied { edits: Vec::new(), warnings };
        Self {
            sheet,
            headers,
            rows,
            mark,
            units,
            templates,
            applied,
            bad_cells,
            remarks: FxHashMap::default(),
        }
    }

    pub fn write_all<V>(&mut self, model: &mut Model<V>) {
        let columns = 0..self.headers.len();
        let cells = self.rows.iter().flat_map(|&(row, object)| {
            columns.clone().map(move |header| Cell { row, header, object })
        });
        let (mut fixed, mut of_types, mut of_others) = (Vec::new(), Vec::new(), Vec::new());
        for cell in cells {
            let (object, present) = self.present(model, cell);
            if !matches!(present.target(object, self.header(cell)), Target::Fixed(_)) {
                if object.is(IfcTypeObject) { &mut of_types } else { &mut of_others }.push(cell);
            } else if matches!(self.likeness(cell, &present), Likeness::Changed) {
                fixed.push(cell);
            }
        }
        // Occurrences are held against their types as those have become. A computed cell may show
        // what was there before the edits, or what they have made of it.
        for cells in [of_types, of_others, fixed] {
            let pending = self.plan(model, cells);
            pending
                .chunk_by(|a, b| a.cell.object == b.cell.object)
                .for_each(|row| self.write_row(model, row));
        }
    }

    pub fn finish(mut self) -> Result<Applied, TableError> {
        if !self.bad_cells.is_empty() {
            self.bad_cells.sort();
            return Err(TableError { cells: self.bad_cells });
        }
        for reason in [MANGLED, INHERITED, MISPLACED] {
            let Some([first, more @ ..]) = self.remarks.get(reason).map(Vec::as_slice) else {
                continue;
            };
            let more = if more.is_empty() {
                String::new()
            } else {
                format!(" ({} more like it)", more.len())
            };
            let warning = self.bad_cell(*first, format!("{reason}{more}")).to_string();
            self.applied.warnings.push(warning);
        }
        self.applied.edits.sort_by_key(|edit| edit.row);
        Ok(self.applied)
    }

    fn header(&self, cell: Cell<'_>) -> &Header {
        &self.headers[cell.header].1
    }

    /// `None` if the row ends before it.
    fn text(&self, cell: Cell<'s>) -> Option<&'s str> {
        cell.row.cells.get(self.headers[cell.header].0).map(String::as_str)
    }

    fn bad_cell(&self, cell: Cell<'_>, message: String) -> BadCell {
        self.sheet.bad_cell(cell.row.number, self.headers[cell.header].0, message)
    }

    fn present<'m, V>(&self, model: &'m Model<V>, cell: Cell<'_>) -> (Instance<'m>, Present<'m>) {
        let object = model.scope().instance(cell.object);
        (object, Present::of(object, self.header(cell), &self.units))
    }

    fn likeness(&self, cell: Cell<'s>, present: &Present<'_>) -> Likeness {
        present.likeness(
            self.text(cell).unwrap_or_default(),
            self.header(cell),
            self.mark,
            &self.units,
        )
    }

    fn plan<V>(&mut self, model: &Model<V>, cells: Vec<Cell<'s>>) -> Vec<Pending<'s>> {
        let mut planners: Vec<_> = (self.headers.iter())
            .map(|(column, header)| Planner {
                sheet: self.sheet,
                column: *column,
                header,
                mark: self.mark,
                units: &self.units,
                templates: self.templates,
                new_form: None,
            })
            .collect();
        // For each value of the model, the first cell that stands for it and what that would write.
        let mut firsts: FxHashMap<(u32, String), (Cell<'s>, Option<Write>)> = FxHashMap::default();
        let (mut pending, mut bad_cells, mut left) = (Vec::new(), Vec::new(), Vec::new());
        for cell in cells {
            let (object, present) = self.present(model, cell);
            let target = present.target(object, self.header(cell));
            let (key, was_inherited) = (target.key(), target.is_inherited());
            let mut leave = |reason| {
                left.push((reason, cell));
                Ok(None)
            };
            let write = match (self.likeness(cell, &present), self.text(cell)) {
                (Likeness::Same, _) => Ok(None),
                (Likeness::Mangled, _) => leave(MANGLED),
                (_, None) => Err("the row ends before this column".to_owned()),
                (_, Some(text)) if is_error(text) => Err(format!(
                    "{} is what a spreadsheet shows for a formula that fails",
                    text.trim()
                )),
                (_, Some(text)) if was_inherited && text.trim().is_empty() => leave(INHERITED),
                (_, Some(text)) => {
                    planners[cell.header].write(object, target, &present, text).map(Some)
                }
            };
            let write = match write {
                Ok(write) => write,
                Err(message) => {
                    bad_cells.push(self.bad_cell(cell, message));
                    continue;
                }
            };
            let Some(key) = key else { continue };
            if let Some((first, other)) = firsts.get(&(cell.object, key.clone())) {
                let message =
                    format!("row {} has another value for {key} of this object", first.row.number);
                bad_cells.extend((*other != write).then(|| self.bad_cell(cell, message)));
                continue;
            }
            firsts.insert((cell.object, key.clone()), (cell, write.clone()));
            let (row, old, new) = (cell.row.number, present.value, PlainValue::Null);
            let unit = present.unit.map(|unit| unit.symbol().to_owned());
            let edit = Edit { row, object: object.to_id(), key, old, new, unit, was_inherited };
            pending.extend(write.map(|write| Pending { cell, write, edit }));
        }
        self.bad_cells.append(&mut bad_cells);
        left.into_iter()
            .for_each(|(reason, cell)| self.remarks.entry(reason).or_default().push(cell));
        pending
    }

    /// The rules of an object are held against it once all its cells are written, since one value
    /// may need another, as `USERDEFINED` needs an `ObjectType`.
    fn write_row<V>(&mut self, model: &mut Model<V>, row: &[Pending<'s>]) {
        let touched = |model: &Model<V>, pending: &Pending<'_>| match &pending.write {
            Write::Attribute { holder, .. } => errors(model.instance(*holder)),
            Write::Property { set, name, .. } => {
                errors(own_property(model, pending.edit.object, set, name))
            }
        };
        let before: Vec<_> = row.iter().map(|pending| touched(model, pending)).collect();
        for pending in row {
            if let Err(error) = write(model, pending.edit.object, &pending.write) {
                self.bad_cells.push(self.bad_cell(pending.cell, error.to_string()));
            }
        }
        for (pending, before) in row.iter().zip(before) {
            let is_new = |finding: &Finding| {
                before
                    .iter()
                    .all(|old| (&old.rule, old.attribute) != (&finding.rule, finding.attribute))
            };
            let is_about_it = |finding: &Finding| match (&pending.write, finding.attribute) {
                (Write::Attribute { name, .. }, Some(attribute)) => *name == attribute,
                _ => true,
            };
            if let Some(finding) = touched(model, pending)
                .into_iter()
                .find(|finding| is_new(finding) && is_about_it(finding))
            {
                let rule = finding.rule.map(|rule| format!("{rule}: ")).unwrap_or_default();
                let message = format!("the model would not be valid: {rule}{}", finding.message);
                self.bad_cells.push(self.bad_cell(pending.cell, printable(&message)));
            }
            if self.is_misplaced(model, pending) {
                self.remarks.entry(MISPLACED).or_default().push(pending.cell);
            }
            let (_, now) = self.present(model, pending.cell);
            let unit = now.unit.map(|unit| unit.symbol().to_owned()).or(pending.edit.unit.clone());
            // A cell such as `door` for `DOOR` differs from the model, and yet changes nothing.
            if now.value != pending.edit.old {
                self.applied.edits.push(Edit { new: now.value, unit, ..pending.edit.clone() });
            }
        }
    }

    /// Whether it adds a property of an official set that is for other objects.
    fn is_misplaced<V>(&self, model: &Model<V>, pending: &Pending<'_>) -> bool {
        let Write::Property { set, value: Some(_), .. } = &pending.write else { return false };
        let object = model.scope().instance(pending.cell.object);
        let official = || self.templates.iter().filter(|template| template.name == set);
        pending.edit.old == PlainValue::Null
            && official().next().is_some()
            && !official().any(|template| template.applies_to_object(object))
    }
}

fn write<V>(model: &mut Model<V>, object: Id, write: &Write) -> Result<(), Error> {
    match write {
        Write::Attribute { holder, name, value } => model.set(*holder, name, value.clone()),
        Write::Property { set, name, value, kept } => {
            model.write_properties(object, set, &[(name, value.clone())])?;
            let Some(property) = own_property(model, object, set, name).map(Instance::to_id) else {
                return Ok(());
            };
            kept.iter()
                .try_for_each(|(attribute, value)| model.set(property, attribute, value.clone()))
        }
    }
}

fn own_property<'m, V>(
    model: &'m Model<V>,
    object: Id,
    set: &str,
    name: &str,
) -> Option<Instance<'m>> {
    let property = model.instance(object)?.property(set, name)?;
    (!property.is_inherited).then_some(property.instance)
}

fn errors(instance: Option<Instance<'_>>) -> Vec<Finding> {
    let mut findings = instance.map(validate::own_findings).unwrap_or_default();
    findings.retain(|finding| finding.severity == Severity::Error);
    findings
}
