//! Builds a small house in IFC4 and in IFC4X3: `cargo run --example house -- FOLDER`.
//!
//! The building itself is in `tests/src/house.rs`.

use std::path::PathBuf;

use ifc_express_tests::house;

fn main() -> Result<(), ifc_express::Error> {
    let folder = PathBuf::from(std::env::args_os().nth(1).unwrap_or(".".into()));
    house::ifc4()?.save(folder.join("house-ifc4.ifc"))?;
    house::ifc4x3()?.save(folder.join("house-ifc4x3.ifc"))
}
