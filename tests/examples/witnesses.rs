//! Writes the witnesses of all rules, for another validator to judge:
//! `cargo run --release --example witnesses -- FOLDER`.

use std::{error::Error, fs, path::PathBuf};

use ifc_express::{AnyVersion, Version};
use ifc_express_tests::witness;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("name a folder")?);
    fs::create_dir_all(&folder)?;
    for schema in AnyVersion::SCHEMAS {
        let all = witness::search(schema);
        for found in &all {
            for (verdict, model) in [("true", &found.holds), ("false", &found.fails)] {
                match model {
                    Some(model) => model.save(folder.join(format!(
                        "{}-{}-{verdict}.ifc",
                        schema.name(),
                        found.rule
                    )))?,
                    None => println!("{}\t{}\tnever {verdict}", schema.name(), found.rule),
                }
            }
        }
        let reached = all.iter().filter(|witness| witness.is_complete()).count();
        println!(
            "{}: {reached} of {} rules are seen both TRUE and FALSE",
            schema.name(),
            all.len()
        );
    }
    Ok(())
}
