//! Compiles the schemas in `schemas/`, as any crate's build script may.

use std::{collections::BTreeSet, env, error::Error, fs, path::PathBuf};

use ifc_express_codegen::{Options, Schema};

/// What `skipped.exp` cannot be translated with.
const DEFECTIVE: [&str; 7] = [
    "size.odd",
    "tray.spare",
    "tray.known",
    "tray.misplaced",
    "TRAY.UNBALANCED",
    "is_full",
    "few.where1",
];

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for name in ["algorithms", "inheritance", "interfaces", "names", "pairs", "skipped"] {
        let path = format!("schemas/{name}.exp");
        println!("cargo::rerun-if-changed={path}");
        let mut options = Options::new(format!("crate::{name}"));
        if name == "skipped" {
            options.skipped_rules = DEFECTIVE.map(str::to_owned).into();
        }
        let schema = Schema::compile_with(&path, fs::read(&path)?, &[], &options)?;
        fs::write(out.join(format!("{name}.rs")), schema.emit_module(&options))?;
    }
    fs::write(out.join("faults.rs"), faults()?)?;
    Ok(())
}

/// A module for each schema in `schemas/faults` that is not `bad-`, and a table of them.
fn faults() -> Result<String, Box<dyn Error>> {
    println!("cargo::rerun-if-changed=schemas/faults");
    let entries = fs::read_dir("schemas/faults")?.map(|entry| entry.map(|entry| entry.path()));
    let paths: BTreeSet<PathBuf> = entries.collect::<Result<_, _>>()?;
    let (mut modules, mut cases) = (String::new(), String::new());
    for path in paths {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().replace('-', "_");
        if name.starts_with("bad_") {
            continue;
        }
        let (text, options) =
            (fs::read_to_string(&path)?, Options::new(format!("crate::faults::{name}")));
        let schema = Schema::compile(&name, &text, &[])?;
        modules += &schema.emit_module(&options);
        let marker = schema.marker(&options);
        cases += &format!(
            "Case {{ name: {name:?}, text: {text:?}, findings: findings::<{name}::{marker}> }},\n"
        );
    }
    Ok(format!("{modules}\n/// All of them.\npub const CASES: &[Case] = &[\n{cases}];\n"))
}
