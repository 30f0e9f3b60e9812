//! Any bytes are refused with a message, or become Rust, without a panic.

#![no_main]

use ifc_express_codegen::{Options, Schema};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Schema::compile("fuzz.exp", bytes, &[]) {
        Ok(schema) => assert!(!schema.emit(&Options::new("crate::fuzz")).is_empty()),
        Err(errors) => assert!(!errors.is_empty()),
    }
});
