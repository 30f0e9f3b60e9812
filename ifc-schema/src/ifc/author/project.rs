//! The project, with its units, its contexts and its owner history.

use crate::{
    Error, Id, Instance, Model, OwnedValue,
    data::header::seconds_since_1970,
    ifc::{graph::Placement, names::*},
};

/// The unit of a new project's lengths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LengthUnit {
    /// With square and cubic metres.
    Metre,
    /// With square and cubic metres.
    Millimetre,
    /// With square and cubic feet.
    Foot,
    /// With square and cubic feet.
    Inch,
}

impl LengthUnit {
    /// A hundredth of a millimetre, roughly.
    fn precision(self) -> f64 {
        match self {
            Self::Metre => 1e-5,
            Self::Millimetre => 1e-2,
            Self::Foot => 3e-5,
            Self::Inch => 4e-4,
        }
    }
}

/// A power of length: its `UnitType`, its SI unit and its measure.
type Dimension = (&'static str, &'static str, &'static TypeKey);

static DIMENSIONS: [Dimension; 3] = [
    ("LENGTHUNIT", "METRE", IfcLengthMeasure),
    ("AREAUNIT", "SQUARE_METRE", IfcAreaMeasure),
    ("VOLUMEUNIT", "CUBIC_METRE", IfcVolumeMeasure),
];

impl<V> Model<V> {
    /// Adds the `IfcProject`, with its units and the contexts of its geometry. Angles are in radians.
    ///
    /// # Errors
    ///
    /// If the model has a project already, or is not of a version of IFC.
    pub fn add_project(&mut self, name: &str, unit: LengthUnit) -> Result<Id, Error> {
        if let Some(project) = self.scope().all(IfcProject).next() {
            return Err(Error::Unsupported(format!(
                "the model has a project already: {project:?}"
            )));
        }
        self.atomically(|model| {
            let units = model.add_units(unit)?;
            let world = model.add_axes(Placement::WORLD)?;
            let context = model.add(
                IfcGeometricRepresentationContext,
                [
                    (IfcRepresentationContext::ContextType, "Model".into()),
                    (IfcGeometricRepresentationContext::CoordinateSpaceDimension, 3.into()),
                    (IfcGeometricRepresentationContext::Precision, unit.precision().into()),
                    (IfcGeometricRepresentationContext::WorldCoordinateSystem, world.into()),
                ],
            )?;
            model.body_context()?;
            if model.header().description().all(str::is_empty) {
                let view = match model.needs_owner_history() {
                    true => "ViewDefinition [CoordinationView]",
                    false => "ViewDefinition [DesignTransferView]",
                };
                model.header_mut().set_description([view]);
            }
            model.add_root(
                IfcProject.name(),
                None,
                [
                    (IfcRoot::Name, name.into()),
                    (IfcProject::RepresentationContexts, [context].into()),
                    (IfcProject::UnitsInContext, units.into()),
                ],
            )
        })
    }

    fn add_units(&mut self, unit: LengthUnit) -> Result<Id, Error> {
        let mut units = Vec::new();
        for (power, &(unit_type, si_name, measure)) in (1..).zip(&DIMENSIONS) {
            let prefix = (unit == LengthUnit::Millimetre && power == 1).then_some("MILLI");
            let si_unit = self.add_si_unit(unit_type, prefix, si_name)?;
            let (name, factor) = match (unit, power) {
                (LengthUnit::Metre | LengthUnit::Millimetre, _) => {
                    units.push(si_unit);
                    continue;
                }
                (LengthUnit::Inch, 1) => ("inch", 0.0254),
                (_, 1) => ("foot", 0.3048),
                (_, 2) => ("square foot", 0.092_903_04),
                _ => ("cubic foot", 0.028_316_846_592),
            };
            let factor = self.add(
                IfcMeasureWithUnit,
                [
                    (IfcMeasureWithUnit::ValueComponent, OwnedValue::typed(measure.name(), factor)),
                    (IfcMeasureWithUnit::UnitComponent, si_unit.into()),
                ],
            )?;
            let dimensions = self.add_power_of_length(power)?;
            units.push(self.add(
                IfcConversionBasedUnit,
                [
                    (IfcNamedUnit::Dimensions, dimensions.into()),
                    (IfcNamedUnit::UnitType, OwnedValue::item(unit_type)),
                    (IfcConversionBasedUnit::Name, name.into()),
                    (IfcConversionBasedUnit::ConversionFactor, factor.into()),
                ],
            )?);
        }
        units.push(self.add_si_unit("PLANEANGLEUNIT", None, "RADIAN")?);
        self.add(IfcUnitAssignment, [(IfcUnitAssignment::Units, units.into())])
    }

    fn add_si_unit(
        &mut self,
        unit_type: &str,
        prefix: Option<&str>,
        name: &str,
    ) -> Result<Id, Error> {
        self.add(
            IfcSIUnit,
            [
                (IfcNamedUnit::UnitType, OwnedValue::item(unit_type)),
                (IfcSIUnit::Prefix, prefix.map(OwnedValue::item).into()),
                (IfcSIUnit::Name, OwnedValue::item(name)),
            ],
        )
    }

    fn add_power_of_length(&mut self, power: i32) -> Result<Id, Error> {
        let schema = self.store().schema();
        let exponents = schema.slots(schema.find_entity(IfcDimensionalExponents.name())?);
        let zeros = exponents.iter().map(|exponent| (exponent.name, 0.into()));
        let length = (IfcDimensionalExponents::LengthExponent.name(), power.into());
        self.create(IfcDimensionalExponents.name(), zeros.chain([length]))
    }

    /// The context for bodies. It is made if the model has only the one for all 3D geometry.
    pub(super) fn body_context(&mut self) -> Result<Id, Error> {
        let is_named = |context: &Instance<'_>, attribute: &AttributeKey, name: &str| {
            context.text(attribute).is_some_and(|text| text.eq_ignore_ascii_case(name))
        };
        let is_spatial = |context: &Instance<'_>| {
            context.integer(IfcGeometricRepresentationContext::CoordinateSpaceDimension) == Some(3)
        };
        let contexts: Vec<Instance<'_>> =
            self.scope().all(IfcGeometricRepresentationContext).filter(is_spatial).collect();
        let for_bodies = contexts
            .iter()
            .find(|context| is_named(context, IfcRepresentationContext::ContextIdentifier, "Body"));
        if let Some(context) = for_bodies {
            return Ok(context.to_id());
        }
        let parent = contexts
            .iter()
            .filter(|context| !context.is(IfcGeometricRepresentationSubContext))
            .min_by_key(|context| {
                !is_named(context, IfcRepresentationContext::ContextType, "Model")
            })
            .map(|context| context.to_id())
            .ok_or_else(|| Error::Unsupported("the model has no context for 3D geometry".into()))?;
        self.add(
            IfcGeometricRepresentationSubContext,
            [
                (IfcRepresentationContext::ContextIdentifier, "Body".into()),
                (IfcRepresentationContext::ContextType, "Model".into()),
                (IfcGeometricRepresentationSubContext::ParentContext, parent.into()),
                (IfcGeometricRepresentationSubContext::TargetView, OwnedValue::item("MODEL_VIEW")),
            ],
        )
    }

    fn needs_owner_history(&self) -> bool {
        let schema = self.store().schema();
        let root = IfcRoot.find(schema).map(|root| schema.layout(root));
        let history = root.and_then(|root| root.member(IfcRoot::OwnerHistory.name()));
        history.is_some_and(|history| !history.attribute.is_optional)
    }

    /// That of `neighbour` or, where the version demands one, the model's first or else a new one.
    pub(super) fn owner_history(&mut self, neighbour: Option<Id>) -> Result<Option<Id>, Error> {
        let near = neighbour.and_then(|id| self.instance(id)?.one(IfcRoot::OwnerHistory));
        if near.is_some() || !self.needs_owner_history() {
            return Ok(near.map(Instance::to_id));
        }
        let first = self.scope().all(IfcOwnerHistory).next().map(Instance::to_id);
        first.map_or_else(|| self.add_owner_history(), Ok).map(Some)
    }

    fn add_owner_history(&mut self) -> Result<Id, Error> {
        const LIBRARY: &str = "ifc-express";
        const UNKNOWN: &str = "Unknown";
        let given = |name: Option<&str>| {
            OwnedValue::from(name.filter(|name| !name.is_empty()).unwrap_or(UNKNOWN))
        };
        let author = given(self.header().authors().next());
        let employer = given(self.header().organizations().next());
        let person = self.add(IfcPerson, [(IfcPerson::FamilyName, author)])?;
        let employer = self.add(IfcOrganization, [(IfcOrganization::Name, employer)])?;
        let user = self.add(
            IfcPersonAndOrganization,
            [
                (IfcPersonAndOrganization::ThePerson, person.into()),
                (IfcPersonAndOrganization::TheOrganization, employer.into()),
            ],
        )?;
        let developer = self.add(IfcOrganization, [(IfcOrganization::Name, LIBRARY.into())])?;
        let application = self.add(
            IfcApplication,
            [
                (IfcApplication::ApplicationDeveloper, developer.into()),
                (IfcApplication::Version, env!("CARGO_PKG_VERSION").into()),
                (IfcApplication::ApplicationFullName, LIBRARY.into()),
                (IfcApplication::ApplicationIdentifier, LIBRARY.into()),
            ],
        )?;
        self.add(
            IfcOwnerHistory,
            [
                (IfcOwnerHistory::OwningUser, user.into()),
                (IfcOwnerHistory::OwningApplication, application.into()),
                (IfcOwnerHistory::ChangeAction, OwnedValue::item("NOCHANGE")),
                (IfcOwnerHistory::CreationDate, (seconds_since_1970() as i64).into()),
            ],
        )
    }
}
