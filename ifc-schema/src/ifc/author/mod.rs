//! Making a model in a few lines, in any version.
//!
//! The methods are those of [`Model`](crate::Model). They make the GlobalIds, the relationships and
//! IFC2X3's owner history, and one that fails leaves the model as it was.
//!
//! | To | Call |
//! |---|---|
//! | Begin, with units and contexts | [`add_project`](crate::Model::add_project) |
//! | Add a site, storey, element, opening, filling or type | [`add_object`](crate::Model::add_object), or [`create_object`](crate::Model::create_object) by name |
//! | Move or turn it | [`place`](crate::Model::place) |
//! | Give it a body | [`extrude`](crate::Model::extrude) |
//! | Give many a type, a material or a set | [`assign_type`](crate::Model::assign_type), [`assign_material`](crate::Model::assign_material), [`assign_properties`](crate::Model::assign_properties) |

mod assign;
mod body;
mod object;
mod place;
mod project;
mod relate;

pub use self::{body::Profile, project::LengthUnit};
use crate::{Error, Id, Instance, Model};

impl<V> Model<V> {
    /// [`instance`](Self::instance), with the reason if there is none.
    fn resolve<E>(&self, id: Id<E>) -> Result<Instance<'_>, Error> {
        Ok(self.scope().instance(self.store().index_of(id)?))
    }
}
