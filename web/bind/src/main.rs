//! The one job of the `wasm-bindgen` command that `web/build` needs, so that nobody has to install
//! that command in the right version.

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let [_, module, folder] = &Vec::from_iter(std::env::args_os())[..] else {
        bail!("usage: ifc-express-bind MODULE.wasm FOLDER");
    };
    Bindgen::new()
        .input_path(module)
        .out_name("checker")
        .no_modules(true)?
        .typescript(true)
        .demangle(false)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(folder)
}
