//! Extruded bodies.

use std::f64::consts::PI;

use crate::{
    Error, Id, Instance, Model, OwnedValue,
    ifc::{graph::Placement, names::*},
};

/// An area in the XY plane of a product, in the project's unit.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile(Outline);

#[derive(Clone, Debug, PartialEq)]
enum Outline {
    Rectangle([f64; 2]),
    Circle(f64),
    Polygon(Vec<[f64; 2]>),
}

impl Profile {
    /// The rectangle with one corner at the origin and the opposite one at (`x`, `y`).
    pub fn rectangle(x: f64, y: f64) -> Self {
        Self(Outline::Rectangle([x, y]))
    }

    /// The circle around the origin.
    pub fn circle(radius: f64) -> Self {
        Self(Outline::Circle(radius))
    }

    /// The polygon with these corners, whose sides must not cross. It need not repeat the first.
    pub fn polygon(corners: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let mut corners: Vec<[f64; 2]> = corners.into_iter().collect();
        corners.dedup();
        if corners.first() == corners.last() {
            corners.pop();
        }
        Self(Outline::Polygon(corners))
    }

    /// It is negative or zero if a size is.
    fn area(&self) -> f64 {
        match &self.0 {
            Outline::Rectangle([x, y]) => x.max(0.0) * y,
            Outline::Circle(radius) => PI * radius * radius.abs(),
            Outline::Polygon(corners) => {
                let sides = corners.iter().zip(corners.iter().cycle().skip(1));
                sides.map(|(from, to)| from[0] * to[1] - to[0] * from[1]).sum::<f64>().abs() / 2.0
            }
        }
    }
}

const BODY: &str = "Body";
const SWEPT_SOLID: &str = "SweptSolid";

impl<V> Model<V> {
    /// Gives a product a solid: `profile`, drawn out along its Z axis. A further call adds another.
    /// Returns the id of the solid, an `IfcExtrudedAreaSolid`.
    ///
    /// # Errors
    ///
    /// If `product` is not a product of this model, if a size is not positive, or if it has a body of
    /// another kind or shares its shape with other products.
    pub fn extrude(
        &mut self,
        product: Id<impl Sized>,
        profile: Profile,
        height: f64,
    ) -> Result<Id, Error> {
        let id = product.erase();
        let product = self.resolve(id)?;
        if !(profile.area() > 0.0 && height > 0.0) {
            return Err(Error::InvalidValue(format!(
                "the body of {product:?} needs positive sizes, and a profile with an area"
            )));
        }
        let shape = product.one(IfcProduct::Representation);
        let is_body = |representation: &Instance<'_>| {
            representation.text(IfcRepresentation::RepresentationIdentifier) == Some(BODY)
        };
        let body = shape.and_then(|shape| shape.many(any::Representations).find(is_body));
        if let Some(obstacle) = obstacle(product, shape, body) {
            return Err(Error::Unsupported(format!("{product:?} cannot be extruded: {obstacle}")));
        }
        let is_placed = product.one(IfcProduct::ObjectPlacement).is_some();
        let [shape, body] = [shape, body].map(|instance| instance.map(Instance::to_id));

        self.atomically(|model| {
            if !is_placed {
                model.place(id, Placement::WORLD)?;
            }
            let solid = model.add_solid(&profile, height)?;
            match (shape, body) {
                (_, Some(body)) => model.append(body, IfcRepresentation::Items, &[solid])?,
                (Some(shape), None) => {
                    let body = model.add_body(solid)?;
                    model.append(shape, any::Representations, &[body])?;
                }
                (None, None) => {
                    let bodies = [(any::Representations, [model.add_body(solid)?].into())];
                    let shape = model.add(IfcProductDefinitionShape, bodies)?;
                    model.put(id, IfcProduct::Representation, shape)?;
                }
            }
            Ok(solid)
        })
    }

    fn add_body(&mut self, solid: Id) -> Result<Id, Error> {
        let context = self.body_context()?;
        self.add(
            IfcShapeRepresentation,
            [
                (IfcRepresentation::ContextOfItems, context.into()),
                (IfcRepresentation::RepresentationIdentifier, BODY.into()),
                (IfcRepresentation::RepresentationType, SWEPT_SOLID.into()),
                (IfcRepresentation::Items, [solid].into()),
            ],
        )
    }

    fn add_solid(&mut self, profile: &Profile, height: f64) -> Result<Id, Error> {
        let attributes = [
            (IfcSweptAreaSolid::SweptArea, self.add_profile(profile)?.into()),
            (IfcSweptAreaSolid::Position, self.add_axes(Placement::WORLD)?.into()),
            (IfcExtrudedAreaSolid::ExtrudedDirection, self.add_direction(&[0.0, 0.0, 1.0])?.into()),
            (IfcExtrudedAreaSolid::Depth, height.into()),
        ];
        self.add(IfcExtrudedAreaSolid, attributes)
    }

    fn add_profile(&mut self, profile: &Profile) -> Result<Id, Error> {
        let area = (IfcProfileDef::ProfileType, OwnedValue::item("AREA"));
        match profile.0 {
            Outline::Rectangle([x, y]) => {
                let centre = self.add_planar_axes([x / 2.0, y / 2.0, 0.0].into())?;
                let attributes = [
                    area,
                    (IfcParameterizedProfileDef::Position, centre.into()),
                    (IfcRectangleProfileDef::XDim, x.into()),
                    (IfcRectangleProfileDef::YDim, y.into()),
                ];
                self.add(IfcRectangleProfileDef, attributes)
            }
            Outline::Circle(radius) => {
                let centre = self.add_planar_axes(Placement::WORLD)?;
                let attributes = [
                    area,
                    (IfcParameterizedProfileDef::Position, centre.into()),
                    (IfcCircleProfileDef::Radius, radius.into()),
                ];
                self.add(IfcCircleProfileDef, attributes)
            }
            Outline::Polygon(ref corners) => {
                let points = corners.iter().map(|corner| self.add_point(corner));
                let mut points = points.collect::<Result<Vec<Id>, Error>>()?;
                points.extend(points.first().copied());
                let curve = self.add(IfcPolyline, [(IfcPolyline::Points, points.into())])?;
                let outline = (IfcArbitraryClosedProfileDef::OuterCurve, curve.into());
                self.add(IfcArbitraryClosedProfileDef, [area, outline])
            }
        }
    }
}

/// Why a solid cannot join the shape that a product has.
fn obstacle(
    product: Instance<'_>,
    shape: Option<Instance<'_>>,
    body: Option<Instance<'_>>,
) -> Option<&'static str> {
    let kind = body.map(|body| body.text(IfcRepresentation::RepresentationType));
    if !product.is(IfcProduct) {
        Some("it is no product")
    } else if shape.is_some_and(|shape| shape.many(any::ShapeOfProduct).count() > 1) {
        Some("other products have the same shape")
    } else if kind.is_some_and(|kind| kind != Some(SWEPT_SOLID)) {
        Some("it has a body of another kind")
    } else {
        None
    }
}
