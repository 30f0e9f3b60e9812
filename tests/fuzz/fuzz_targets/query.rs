//! Any text is a selector and a key or else an error, and never a panic.

#![no_main]

use std::sync::LazyLock;

use ifc_express::{AnyVersion, Model, psets, query::Table};

static MODEL: LazyLock<Model<AnyVersion>> = LazyLock::new(|| {
    Model::read(&include_bytes!("../../samples/office.ifc")[..]).expect("the sample is a model")
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let objects = Vec::from_iter(MODEL.instances());
    let table = Table::in_si(&MODEL, &objects, &[text], psets::templates);
    for error in [MODEL.select(text).err(), table.err()] {
        assert!(error.is_none_or(|error| error.to_string().lines().count() == 3));
    }
});
