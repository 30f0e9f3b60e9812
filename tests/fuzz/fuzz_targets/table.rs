//! Any bytes are a table that leaves the model valid, or else an error that leaves it as it was.

#![no_main]

use ifc_express::{AnyVersion, Model, psets, query::CsvOptions};

fn office() -> Model<AnyVersion> {
    Model::read(&include_bytes!("../../samples/office.ifc")[..]).expect("the sample is a model")
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut model = office();
    match model.apply_csv(bytes, &CsvOptions::new(), psets::templates) {
        Ok(_) => assert!(model.validate().is_valid()),
        Err(_) => assert!(model.diff(&office()).is_empty()),
    }
});
