//! Models for the tests of authoring, removing, extracting and merging, and questions about them.

use std::collections::BTreeSet;

use fastrand::Rng;
use ifc_express::{
    AnyVersion, Error, Id, Instance, Model, OwnedValue,
    author::{LengthUnit, Profile},
    graph::Placement,
    properties::PropertyValue,
};

pub type AnyModel = Model<AnyVersion>;

pub const VERSIONS: [&str; 3] = ["IFC2X3", "IFC4", "IFC4X3"];

/// A project with a site, a building and one storey, all of which are named after their entity.
pub fn bare(schema: &str, unit: LengthUnit) -> AnyModel {
    let mut model = Model::of_schema(schema).unwrap();
    let mut parent = model.add_project("Project", unit).unwrap();
    for name in ["Site", "Building", "BuildingStorey"] {
        parent = model.create_object(&format!("Ifc{name}"), parent, name).unwrap();
    }
    model
}

/// A building in which everything has a random place, and a name of its own.
pub fn random(schema: &str, unit: LengthUnit, seed: u64) -> AnyModel {
    let mut scene = Scene { model: bare(schema, unit), rng: Rng::with_seed(seed), seed };
    scene.build().unwrap();
    scene.model
}

struct Scene {
    model: AnyModel,
    rng: Rng,
    seed: u64,
}

impl Scene {
    fn build(&mut self) -> Result<(), Error> {
        let [project, building] = ["Project", "Building"].map(|name| id(&self.model, name));
        let wall_type = self.model.create_object("IfcWallType", project, "Wall type")?;
        let brick = self.model.create("IfcMaterial", [("Name", "Brick".into())])?;
        let mut bodies = Vec::new();
        for _ in 0..2 {
            let storey = self.add("IfcBuildingStorey", building)?;
            let space = self.add("IfcSpace", storey)?;
            let stair = self.add("IfcStair", storey)?;
            bodies.extend([self.add("IfcStairFlight", stair)?, self.add("IfcRailing", stair)?]);
            let terminal = self.add("IfcFlowTerminal", space)?;
            self.add("IfcDistributionPort", terminal)?;
            for _ in 0..self.rng.usize(1..4) {
                let wall = self.add("IfcWall", storey)?;
                if self.rng.bool() {
                    self.model.assign_type([wall], wall_type)?;
                }
                for _ in 0..self.rng.usize(0..3) {
                    let opening = self.add("IfcOpeningElement", wall)?;
                    bodies.push(self.add("IfcDoor", opening)?);
                }
                bodies.push(wall);
            }
        }
        for &body in &bodies {
            self.model.extrude(body, Profile::rectangle(1.0 + self.rng.f64(), 0.2), 3.0)?;
        }
        self.rng.shuffle(&mut bodies);
        let width = ("Width", PropertyValue::single("IfcLengthMeasure", 0.2));
        self.model.assign_properties(bodies[..3].to_vec(), "Sizes", [width])?;
        self.model.assign_material(bodies[2..5].to_vec(), brick)
    }

    fn add(&mut self, entity: &str, parent: Id) -> Result<Id, Error> {
        let name = format!("{entity} {}.{}", self.seed, self.model.len());
        let object = self.model.create_object(entity, parent, &name)?;
        let origin = [0; 3].map(|_| self.rng.f64() * 20.0 - 10.0);
        self.model.place(object, Placement::at(origin).turned(self.rng.f64() * 360.0))?;
        Ok(object)
    }
}

pub fn name(instance: Instance<'_>) -> &str {
    instance.get("Name").and_then(|name| name.as_str()).unwrap_or_default()
}

pub fn named<'m>(model: &'m AnyModel, wanted: &str) -> Instance<'m> {
    let mut roots = model.instances_of("IfcRoot").unwrap();
    roots.find(|&root| name(root) == wanted).unwrap_or_else(|| panic!("there is no {wanted}"))
}

pub fn id(model: &AnyModel, name: &str) -> Id {
    named(model, name).to_id()
}

pub fn names(model: &AnyModel, entity: &str) -> BTreeSet<String> {
    model.instances_of(entity).unwrap().map(|instance| name(instance).to_owned()).collect()
}

pub fn count(model: &AnyModel, entity: &str) -> usize {
    model.instances_of(entity).unwrap().count()
}

pub fn first(model: &AnyModel, entity: &str) -> Id {
    model.instances_of(entity).unwrap().next().unwrap().to_id()
}

/// An instance of `IfcRoot` that authoring has no call for.
pub fn root<const N: usize>(
    model: &mut AnyModel,
    entity: &str,
    attributes: [(&str, OwnedValue); N],
) -> Id {
    let history = named(model, "Project").get("OwnerHistory").into();
    let own = [
        ("GlobalId", ifc_express::GlobalId::random().to_string().into()),
        ("OwnerHistory", history),
    ];
    model.create(entity, own.into_iter().chain(attributes)).unwrap()
}

pub fn copy(model: &AnyModel) -> AnyModel {
    Model::read(crate::text(model).as_bytes()).unwrap()
}

/// It is judged as it is saved.
#[track_caller]
pub fn assert_valid(model: &AnyModel) {
    assert_eq!(crate::messages(&copy(model)), [""; 0], "{:?}", model.schema());
}

/// Each product of `before` that `after` has is where it was, in metres, and turned as it was.
#[track_caller]
pub fn assert_unmoved(before: &AnyModel, after: &AnyModel) {
    let matrix = |model: &AnyModel, product: Instance<'_>| {
        let metres = model.units().of_measure("IfcLengthMeasure").unwrap();
        let rows = product.world_placement().unwrap().matrix().into_iter().take(3);
        Vec::from_iter(rows.flat_map(|[x, y, z, origin]| [x, y, z, metres.to_si(origin)]))
    };
    for old in before.instances_of("IfcProduct").unwrap() {
        let Some(new) = after.by_global_id(old.get("GlobalId").unwrap().as_str().unwrap()) else {
            continue;
        };
        let [old_matrix, new_matrix] = [matrix(before, old), matrix(after, new)];
        let is_near = old_matrix.iter().zip(&new_matrix).all(|(old, new)| (old - new).abs() < 1e-8);
        assert!(is_near, "{} moved from {old_matrix:?} to {new_matrix:?}", name(old));
    }
}

/// The instances that nothing refers to, and that are not there for their own sake.
pub fn litter(model: &AnyModel) -> Vec<String> {
    let stands_alone = |instance: &Instance<'_>| {
        let entities = ["IfcRelationship", "IfcObjectDefinition", "IfcRepresentationContext"];
        entities.iter().any(|entity| instance.is_of(entity))
    };
    let unused = model.instances().filter(|instance| instance.referrers().next().is_none());
    unused
        .filter(|instance| !stands_alone(instance))
        .map(|instance| format!("{instance:?}"))
        .collect()
}
