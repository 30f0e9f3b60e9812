//! Each stage, on a model that is made here: `cargo bench`.

use std::{fmt::Write, sync::LazyLock};

use divan::{Bencher, counter::BytesCount};
use ifc_express::{Format, Model, ReadOptions, common, ifc4::*, properties::PropertyValue};

const WALLS: u32 = 20_000;

/// Walls with a placement, an extruded outline and a property set: 16 instances for each.
static TEXT: LazyLock<String> = LazyLock::new(|| {
    let mut data = "#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCAXIS2PLACEMENT3D(#1,$,$);#3=IFCDIRECTION((0.,0.,1.));\
        #4=IFCDIRECTION((1.,0.,0.));#5=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#2,$);\n".to_owned();
    for n in 1..=WALLS {
        let x = f64::from(n) * 0.37;
        _ = write!(
            data,
            "#{n}01=IFCCARTESIANPOINT(({x:?},1.5,0.));\n#{n}02=IFCAXIS2PLACEMENT3D(#{n}01,#3,#4);\n\
             #{n}03=IFCLOCALPLACEMENT($,#{n}02);\n#{n}04=IFCCARTESIANPOINT((0.,0.));\n\
             #{n}05=IFCCARTESIANPOINT(({x:?},0.));\n#{n}06=IFCCARTESIANPOINT(({x:?},0.24));\n\
             #{n}07=IFCPOLYLINE((#{n}04,#{n}05,#{n}06,#{n}04));\n#{n}08=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#{n}07);\n\
             #{n}09=IFCEXTRUDEDAREASOLID(#{n}08,#2,#3,2.75);\n#{n}10=IFCSHAPEREPRESENTATION(#5,'Body','SweptSolid',(#{n}09));\n\
             #{n}11=IFCPRODUCTDEFINITIONSHAPE($,$,(#{n}10));\n#{n}12=IFCWALL('1{n:021}',$,'Wall {n}',$,$,#{n}03,#{n}11,$,.STANDARD.);\n\
             #{n}13=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.T.),$);\n\
             #{n}14=IFCPROPERTYSINGLEVALUE('Reference',$,IFCIDENTIFIER('Au\\X2\\00DF\\X0\\enwand'),$);\n\
             #{n}15=IFCPROPERTYSET('2{n:021}',$,'Pset_WallCommon',$,(#{n}13,#{n}14));\n\
             #{n}16=IFCRELDEFINESBYPROPERTIES('3{n:021}',$,$,$,(#{n}12),#{n}15);\n"
        );
    }
    ifc_express_tests::file("IFC4", &data)
});

fn main() {
    assert!(model(0).validate().findings().is_empty());
    divan::main();
}

fn model(threads: usize) -> Model<Ifc4> {
    Model::read_with(TEXT.as_bytes(), &ReadOptions::new().threads(threads)).expect("it is a model")
}

fn xml() -> Vec<u8> {
    let mut bytes = Vec::new();
    model(0).write(&mut bytes, Format::Xml).expect("XML can hold it");
    bytes
}

#[divan::bench(args = [1, 2], sample_count = 20)]
fn read(bencher: Bencher<'_, '_>, threads: usize) {
    bencher.counter(BytesCount::of_str(&*TEXT)).bench(|| model(threads));
}

#[divan::bench(args = [1, 2], sample_count = 20)]
fn index_inverses(bencher: Bencher<'_, '_>, threads: usize) {
    let look_up = |model: &mut Model<Ifc4>| {
        model.all::<IfcWall>().next().map(|wall| wall.is_defined_by().len())
    };
    bencher.with_inputs(|| model(threads)).bench_local_refs(look_up);
}

#[divan::bench(args = [1, 2], sample_count = 20)]
fn validate(bencher: Bencher<'_, '_>, threads: usize) {
    bencher
        .counter(BytesCount::of_str(&*TEXT))
        .with_inputs(|| model(threads))
        .bench_local_refs(|model| model.validate());
}

#[divan::bench(args = [1, 2], sample_count = 20)]
fn write(bencher: Bencher<'_, '_>, threads: usize) {
    let model = model(threads);
    bencher
        .counter(BytesCount::of_str(&*TEXT))
        .bench(|| model.write(std::io::sink(), Format::Step));
}

#[divan::bench(sample_count = 10)]
fn read_xml(bencher: Bencher<'_, '_>) {
    let xml = xml();
    bencher.counter(BytesCount::of_slice(&xml)).bench(|| Model::<Ifc4>::read(&xml[..]));
}

#[divan::bench(sample_count = 10)]
fn write_xml(bencher: Bencher<'_, '_>) {
    let model = model(0);
    bencher
        .counter(BytesCount::of_slice(&xml()))
        .bench(|| model.write(std::io::sink(), Format::Xml));
}

#[divan::bench(sample_count = 20)]
fn walk_views(bencher: Bencher<'_, '_>) {
    let model = model(0);
    bencher.bench(|| {
        model
            .all::<IfcCartesianPoint>()
            .filter_map(|point| point.coordinates()?.first())
            .sum::<f64>()
    });
}

/// The same walk through the views of one version, and through those of `common`.
macro_rules! walk_walls {
    ($walls:expr) => {
        $walls
            .filter_map(|wall| {
                let shape = wall.representation()?.representations()?.first()?;
                let sets = wall.is_defined_by().len();
                Some(wall.name()?.len() + shape.representation_type()?.len() + sets)
            })
            .sum::<usize>()
    };
}

#[divan::bench(sample_count = 50)]
fn walls_of_one_version(bencher: Bencher<'_, '_>) {
    let model = model(0);
    bencher.bench(|| walk_walls!(model.all::<IfcWall>()));
}

#[divan::bench(sample_count = 50)]
fn walls_of_any_version(bencher: Bencher<'_, '_>) {
    let model = model(0);
    bencher.bench(|| walk_walls!(model.views::<common::IfcWall>()));
}

#[divan::bench(sample_count = 50)]
fn walk_common_views(bencher: Bencher<'_, '_>) {
    let model = model(0);
    let points = || model.views::<common::IfcCartesianPoint>();
    bencher.bench(|| points().filter_map(|point| point.coordinates()?.first()).sum::<f64>());
}

/// With the index that the first look-up builds.
#[divan::bench(sample_count = 20)]
fn find_global_ids(bencher: Bencher<'_, '_>) {
    let ids: Vec<String> = (1..=10_000).map(|wall| format!("1{wall:021}")).collect();
    bencher
        .with_inputs(|| model(0))
        .bench_local_refs(|model| ids.iter().filter_map(|id| model.by_global_id(id)).count());
}

/// Gives each wall its own value in a set that all shared. The time for each must not grow.
#[divan::bench(args = [20_000, 200_000], sample_count = 3)]
fn unshare_a_set(bencher: Bencher<'_, '_>, count: u32) {
    let numbers = 10..10 + count;
    let walls = String::from_iter(
        numbers.clone().map(|number| format!("#{number}=IFCWALL('{number:022}');\n")),
    );
    let list = Vec::from_iter(numbers.map(|number| format!("#{number}"))).join(",");
    let data = format!(
        "#1=IFCPROPERTYSINGLEVALUE('Mark',$,$,$);#2=IFCPROPERTYSET('a',$,'Own',$,(#1));\
         #3=IFCRELDEFINESBYPROPERTIES('b',$,$,$,({list}),#2);\n{walls}"
    );
    let text = ifc_express_tests::file("IFC4", &data);
    let read = || Model::<Ifc4>::read(text.as_bytes()).expect("it is a model");
    bencher.counter(count).with_inputs(read).bench_local_refs(|model| {
        let walls: Vec<_> = model.all::<IfcWall>().map(|wall| wall.to_id()).collect();
        for (wall, mark) in walls.into_iter().zip(0..) {
            let value = PropertyValue::single("IfcInteger", mark);
            model.set_property(wall, "Own", "Mark", value).expect("a wall has sets");
        }
    });
}

#[divan::bench(sample_count = 20)]
fn update_structs(bencher: Bencher<'_, '_>) {
    bencher.counter(WALLS).with_inputs(|| model(0)).bench_local_refs(|model| {
        let walls: Vec<_> = model.all::<IfcWall>().map(|wall| wall.to_id()).collect();
        walls.into_iter().try_for_each(|id| model.update(id, |wall| wall.tag = Some("W".into())))
    });
}
