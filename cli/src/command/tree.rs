//! `ifc tree`.

use std::{
    collections::{BTreeMap, HashSet},
    io::{self, Write},
    path::PathBuf,
};

use clap::Args;
use ifc_express::{AnyVersion, Instance, Model, graph, printable};
use serde::Serialize;

use super::query::Identity;
use crate::{
    failure::{Failure, Status},
    input::{self, Input},
    output::{self, BOLD, Format},
};

/// Print the spatial structure, with the number of elements in each part of it
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifc tree house.ifc
  ifc tree house.ifc --elements")]
pub struct Arguments {
    /// The model; `-` is standard input
    file: PathBuf,
    /// List each element too, with its parts and openings
    #[arg(long)]
    elements: bool,
    /// How to print it
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    input: Input,
}

#[derive(Serialize)]
struct Node<'m> {
    #[serde(skip)]
    object: Instance<'m>,
    #[serde(flatten)]
    identity: Identity<'m>,
    depth: usize,
    parent: Option<u64>,
    /// The objects below it that have no node of their own, by entity.
    elements: BTreeMap<&'m str, usize>,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let model = input::read_one(&arguments.file, &arguments.input.options())?;
    let (nodes, outside) = nodes(&model, arguments.elements)?;
    let mut out = output::stdout(arguments.format == Format::Text);
    match arguments.format {
        Format::Text => print(&mut out, &nodes, &outside)?,
        Format::Json => nodes.iter().try_for_each(|node| output::json_line(&mut out, node))?,
    }
    out.flush()?;
    Ok(Status::Done)
}

/// The nodes from the top down, and the number of products of each entity that are under none.
fn nodes(
    model: &Model<AnyVersion>,
    lists_elements: bool,
) -> Result<(Vec<Node<'_>>, BTreeMap<&str, usize>), Failure> {
    let is_listed = |object: Instance<'_>| {
        let structure = ["IfcProject", "IfcSpatialElement", "IfcSpatialStructureElement"];
        lists_elements || structure.iter().any(|entity| object.is_of(entity))
    };
    let all = |entity| model.instances_of(entity).map_err(Failure::of);
    let tops =
        all("IfcProduct")?.filter(|&product| is_listed(product) && product.parent().is_none());
    // What is still left after those hangs in a cycle.
    let rest = all("IfcProduct")?.filter(|&product| is_listed(product));

    let (mut nodes, mut seen) = (Vec::<Node<'_>>::new(), HashSet::new());
    for root in all("IfcProject")?.chain(tops).chain(rest) {
        if seen.contains(&root) {
            continue;
        }
        // For each level above the present object, the node that stands for it.
        let mut path: Vec<usize> = Vec::new();
        for graph::Node { instance: object, depth, .. } in root.subtree() {
            path.truncate(depth);
            let above = path.last().copied();
            match above {
                Some(above) if !seen.insert(object) => path.push(above),
                Some(above) if !is_listed(object) => {
                    *nodes[above].elements.entry(object.entity_name()).or_default() += 1;
                    path.push(above);
                }
                _ => {
                    seen.insert(object);
                    path.push(nodes.len());
                    nodes.push(Node {
                        object,
                        identity: Identity::of(object),
                        depth: above.map_or(0, |above| nodes[above].depth + 1),
                        parent: above.map(|above| nodes[above].identity.id),
                        elements: BTreeMap::new(),
                    });
                }
            }
        }
    }
    let mut outside = BTreeMap::new();
    for product in all("IfcProduct")?.filter(|product| !seen.contains(product)) {
        *outside.entry(product.entity_name()).or_default() += 1;
    }
    Ok((nodes, outside))
}

fn print(
    out: &mut impl Write,
    nodes: &[Node<'_>],
    outside: &BTreeMap<&str, usize>,
) -> io::Result<()> {
    /// Only a broken model is deeper, and its margins would take the square of its size.
    const DEEPEST: usize = 40;
    let counts = |counts: &BTreeMap<&str, usize>| {
        Vec::from_iter(counts.iter().map(|(entity, count)| format!("{count} {entity}"))).join(", ")
    };
    for node in nodes {
        let margin = "  ".repeat(node.depth.min(DEEPEST));
        write!(out, "{margin}{BOLD}{}{BOLD:#}", node.object)?;
        let long_name = node.object.get("LongName").and_then(|name| name.as_str());
        if let Some(name) =
            long_name.filter(|name| !name.is_empty() && Some(*name) != node.identity.name)
        {
            write!(out, " ({})", printable(name))?;
        }
        match node.elements.is_empty() {
            true => writeln!(out)?,
            false => writeln!(out, ": {}", counts(&node.elements))?,
        }
    }
    if !outside.is_empty() {
        writeln!(out, "Outside the spatial structure: {}", counts(outside))?;
    }
    Ok(())
}
