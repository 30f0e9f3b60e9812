//! Any bytes are refused with a message, or become an IDS that checks a model, without a panic.

#![no_main]

use std::sync::LazyLock;

use ifc_express::{AnyVersion, Model, check::Checks, ids::Ids, psets};

static HOUSE: LazyLock<Model<AnyVersion>> =
    LazyLock::new(|| Model::read(&include_bytes!("../../samples/house.ifc")[..]).unwrap());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Ids::read::<AnyVersion>(bytes, psets::templates) {
        Ok(ids) => {
            let report = HOUSE.check_with(&Checks::new().with(ids));
            let outcomes = report.specifications();
            assert!(outcomes.iter().all(|outcome| outcome.failed <= outcome.applicable));
            assert_eq!(report.is_valid(), outcomes.iter().all(|outcome| outcome.has_passed));
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
