//! Any model takes every further check and every migration without a panic, and the result reads back.

#![no_main]

use ifc_express::{AnyVersion, Format, Model, ReadOptions, migrate::Migration, psets};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = ReadOptions::new().max_unzipped_size(1 << 20);
    let Ok(model) = Model::<AnyVersion>::read_with(bytes, &options) else { return };
    let _reports = [model.check_deprecated(), model.check_concepts(), psets::check(&model)];
    for version in ["IFC2X3", "IFC4", "IFC4X3"] {
        let Ok(Migration { model: migrated, .. }) = model.migrate(version) else { continue };
        let mut written = Vec::new();
        migrated.write(&mut written, Format::Step).expect("a vector takes all");
        let again = Model::<AnyVersion>::read(&written[..]).expect("the writer writes a model");
        assert_eq!(again.len(), migrated.len());
        model.diff(&migrated);
    }
});
