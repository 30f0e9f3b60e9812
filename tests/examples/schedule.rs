//! Prints the doors and windows of a model of any version: `cargo run --example schedule -- FILE`.

use std::io::{self, Write};

use ifc_express::{AnyVersion, Instance, Model, Value, openings::Filling, printable};

fn name(instance: Option<Instance<'_>>) -> &str {
    instance.and_then(|instance| instance.get("Name")?.as_str()).unwrap_or_default()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let model = Model::<AnyVersion>::open(std::env::args_os().nth(1).ok_or("name a file")?)?;
    let unit = model.units().of_measure("IfcLengthMeasure");
    let mut out = io::stdout().lock();
    writeln!(out, "Name\tStorey\tHost\tWidth × height (mm)\tOperation\tHand\tFire rating")?;
    for filling in model.instances_of("IfcElement")?.filter_map(Filling::new) {
        let element = filling.instance();
        let millimetres = |attribute: &str| {
            let metres = element
                .get(attribute)
                .and_then(Value::as_f64)
                .zip(unit)
                .map(|(length, unit)| unit.to_si(length));
            metres.map_or("?".to_owned(), |metres| format!("{:.0}", metres * 1000.0))
        };
        let rating = ["Pset_DoorCommon", "Pset_WindowCommon"]
            .iter()
            .find_map(|set| element.property(set, "FireRating"));
        let row = [
            name(Some(element)),
            name(element.storey()),
            name(filling.host()),
            &format!("{} × {}", millimetres("OverallWidth"), millimetres("OverallHeight")),
            filling.operation().unwrap_or_default(),
            &filling.din_hand().map(|hand| format!("DIN {hand:?}")).unwrap_or_default(),
            rating.and_then(|property| property.simple_value()?.as_str()).unwrap_or_default(),
        ];
        writeln!(out, "{}", row.map(printable).join("\t"))?;
    }
    Ok(())
}
