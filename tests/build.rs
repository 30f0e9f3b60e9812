//! Compiles the schemas in `schemas/`, as any crate's build script may.

use std::{env, error::Error, fs, path::Path};

use ifc_express_codegen::{Options, Schema};

fn main() -> Result<(), Box<dyn Error>> {
    for name in ["algorithms", "inheritance", "interfaces", "names"] {
        let path = format!("schemas/{name}.exp");
        println!("cargo::rerun-if-changed={path}");
        let schema = Schema::compile(&path, fs::read(&path)?, &[])?;
        let code = schema.emit_module(&Options::new(format!("crate::{name}")));
        fs::write(Path::new(&env::var("OUT_DIR")?).join(format!("{name}.rs")), code)?;
    }
    Ok(())
}
