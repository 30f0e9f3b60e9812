//! Selecting objects, and tables of their values.
//!
//! [`Model::select`] takes a selector in the syntax of IfcOpenShell's, such as
//! `IfcWall, Pset_WallCommon.IsExternal=TRUE`. `docs/queries.md` describes it. A [`Table`] has the
//! values of what was selected, and [`Model::apply_csv`] writes back what was changed in it.

mod apply;
mod condition;
mod error;
mod keyword;
mod operands;
mod path;
mod select;
mod spelling;
mod syntax;
mod table;

pub use self::{
    apply::{Applied, BadCell, Edit, TableError},
    error::QueryError,
    table::{Column, CsvOptions, Row, Table},
};
use self::{spelling::Spelling, syntax::Facet};
#[doc(hidden)]
pub use crate::base::csv::csv_text;
use crate::{Instance, Model};

/// A selector that has been parsed, and may serve for any number of models of any version.
#[derive(Clone, Debug)]
pub struct Query {
    text: String,
    groups: Vec<Vec<Facet>>,
}

/// What a [`Query`] has found in a model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Selection<'m> {
    /// The instances that match, in file order.
    pub instances: Vec<Instance<'m>>,
    /// What it names and the model lacks, and comparisons that no value could meet, as sentences.
    pub warnings: Vec<String>,
}

impl Query {
    /// Reads a selector.
    ///
    /// # Errors
    ///
    /// If its syntax is wrong.
    pub fn parse(text: &str) -> Result<Self, QueryError> {
        let groups = syntax::selector(text).map_err(|mistake| mistake.within(text))?;
        Ok(Self { text: text.to_owned(), groups })
    }

    /// Finds what it matches in a model.
    ///
    /// # Errors
    ///
    /// If it names an entity or an attribute that the model's schema does not have, or compares an
    /// attribute that holds numbers with text.
    pub fn run<'m, V>(&self, model: &'m Model<V>) -> Result<Selection<'m>, QueryError> {
        let mut spelling = Spelling::new(model.scope());
        for facets in &self.groups {
            spelling.group(facets).map_err(|mistake| mistake.within(&self.text))?;
        }
        let instances = select::select(model.scope(), &self.groups, &mut spelling.warnings);
        Ok(Selection { instances, warnings: spelling.warnings })
    }
}

impl<V> Model<V> {
    /// The instances that a selector matches, in file order. [`Query`] also gives warnings.
    ///
    /// # Errors
    ///
    /// If its syntax is wrong, or for the reasons of [`Query::run`].
    pub fn select(&self, selector: &str) -> Result<Vec<Instance<'_>>, QueryError> {
        Ok(Query::parse(selector)?.run(self)?.instances)
    }
}
