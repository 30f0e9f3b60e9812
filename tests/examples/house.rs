//! Builds a small house in each version: `cargo run --example house -- FOLDER`.
//!
//! The building itself is in `tests/src/house.rs`.

use std::path::PathBuf;

use ifc_express_tests::house;

fn main() -> Result<(), ifc_express::Error> {
    let folder = PathBuf::from(std::env::args_os().nth(1).unwrap_or_default());
    for version in ["ifc2x3", "ifc4", "ifc4x3"] {
        house::build(version)?.save(folder.join(format!("house-{version}.ifc")))?;
    }
    Ok(())
}
