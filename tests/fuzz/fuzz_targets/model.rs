//! Any bytes are read and validated without a panic, and what is written reads back the same.

#![no_main]

use ifc_express::{Format, Model, ReadOptions, ifc4::Ifc4};

fn write(model: &Model<Ifc4>) -> Vec<u8> {
    let mut bytes = Vec::new();
    model.write(&mut bytes, Format::Step).expect("a vector takes all");
    bytes
}

fn values(model: &Model<Ifc4>) -> Vec<String> {
    model.instances().flat_map(|it| it.values()).map(|it| it.to_string()).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = ReadOptions::new().schema("IFC4").max_unzipped_size(1 << 20).chunk_size(1 << 14);
    let Ok(model) = Model::<Ifc4>::read_with(bytes, &options) else { return };
    let (report, written) = (model.validate(), write(&model));

    let cut = Model::<Ifc4>::read_with(bytes, &options.clone().chunk_size(1 + bytes.len() % 200));
    let cut = cut.expect("chunks change nothing");
    assert!(cut.validate() == report && write(&cut) == written, "chunks change nothing");

    let again =
        Model::<Ifc4>::read_with(&written[..], &options).expect("the writer writes a model");
    assert_eq!(values(&again), values(&model));
});
