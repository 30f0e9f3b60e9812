//! Any ifcXML is read and validated without a panic, and what is written of it reads back the same.

#![no_main]

use ifc_express::{Format, Model, ReadOptions, ifc4::Ifc4};

fn values(model: &Model<Ifc4>) -> Vec<String> {
    model.instances().flat_map(|it| it.values()).map(|it| it.to_string()).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = ReadOptions::new().schema("IFC4").max_unzipped_size(1 << 20);
    let Ok(model) = Model::<Ifc4>::read_with(bytes, &options) else { return };
    model.validate();

    let mut written = Vec::new();
    model.write(&mut written, Format::Step).expect("a vector takes all");
    let again =
        Model::<Ifc4>::read_with(&written[..], &options).expect("the writer writes a model");
    assert_eq!(again.len(), model.len());

    // Of two instances with one number, references lead to the first.
    let is_unambiguous = model.instances().all(|it| model.by_number(it.number()) == Some(it));
    written.clear();
    if bytes.starts_with(b"<") && is_unambiguous && model.write(&mut written, Format::Xml).is_ok() {
        let again =
            Model::<Ifc4>::read_with(&written[..], &options).expect("the writer writes a model");
        assert_eq!(values(&again), values(&model));
    }
});
