//! Any ifcXML is read and validated without a panic, and what is written of it reads back the same.

#![no_main]

use ifc_express::{Format, Model, ReadOptions, ifc4::Ifc4};

fn values(model: &Model<Ifc4>) -> Vec<String> {
    model
        .instances()
        .flat_map(|instance| instance.values())
        .map(|value| value.to_string())
        .collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = ReadOptions::new().schema("IFC4").max_unzipped_size(1 << 20);
    let Ok(model) = Model::<Ifc4>::read_with(bytes, &options) else { return };
    let cut = Model::<Ifc4>::read_with(bytes, &options.clone().chunk_size(1 + bytes.len() % 200));
    let cut = cut.expect("pieces change nothing");
    assert!(cut.validate() == model.validate(), "pieces change nothing");
    assert_eq!(values(&cut), values(&model));

    let mut written = Vec::new();
    model.write(&mut written, Format::Step).expect("a vector takes all");
    let again =
        Model::<Ifc4>::read_with(&written[..], &options).expect("the writer writes a model");
    assert_eq!(again.len(), model.len());

    // Of two instances with one number, references lead to the first.
    let is_unambiguous =
        model.instances().all(|instance| model.by_number(instance.number()) == Some(instance));
    written.clear();
    if bytes.starts_with(b"<") && is_unambiguous && model.write(&mut written, Format::Xml).is_ok() {
        let again =
            Model::<Ifc4>::read_with(&written[..], &options).expect("the writer writes a model");
        assert_eq!(values(&again), values(&model));
    }
});
