//! What published schemas need beyond IFC's part of EXPRESS, and what is done with their defects.

use std::time::{Duration, Instant};

use ifc_express::{Complex, Model, OwnedValue};
use ifc_express_tests::{faults, file, inheritance, pairs, skipped};
use proptest::{collection::vec, prelude::*};

use crate::{codes, data, messages, read};

/// The first remark of each schema has its model-labelled answers.
#[test]
fn each_small_schema_gives_the_answers_of_its_remark() {
    let mut answers = 0;
    for faults::Case { name, text, findings } in faults::CASES {
        let schema = text.split("\nSCHEMA ").nth(1).unwrap().split(';').next().unwrap();
        for line in text.lines().map(|line| line.trim().trim_end_matches(" *)")) {
            let Some((answer @ ("Valid" | "Invalid"), samples)) = line.split_once(':') else {
                continue;
            };
            for sample in samples.split(" and ") {
                let findings = findings(&file(schema, sample));
                assert_eq!(
                    findings.is_empty(),
                    answer == "Valid",
                    "{name}: {sample}: {findings:#?}"
                );
                answers += 1;
            }
        }
    }
    assert!(answers >= 30, "{answers}");
}

#[test]
fn a_bound_that_varies_is_named_by_its_value() {
    let model: Model<faults::ok_bound_from_attribute::BoundFromAttribute> =
        read("BOUND_FROM_ATTRIBUTE", "#1=STAIR(2,(1.,2.,3.));#2=STAIR($,(1.,2.,3.));");
    assert_eq!(
        messages(&model),
        [
            "rises must have 1 to 2 elements, but has 3",
            "flights is mandatory (INTEGER), but is unset"
        ]
    );
}

#[test]
fn a_renamed_entity_is_read_by_both_names_and_written_by_the_new() {
    let model: Model<faults::ok_renamed_in_file::Top> = read("TOP", "#1=PART();#2=PIECE();");
    assert_eq!(model.all::<faults::ok_renamed_in_file::Part>().count(), 2);
    assert_eq!(data(&model), "#1=PIECE();\n#2=PIECE();");
}

#[test]
fn a_skipped_rule_is_reported_once_if_it_has_instances() {
    let model = |data: &str| read::<skipped::Skipped>("SKIPPED", data);
    assert_eq!(codes(&model("")), [""; 0]);
    assert_eq!(codes(&model("#1=BOX();")), ["box.calls #1"]);

    // Enough for several blocks, which threads check apart.
    let trays: String = (1..40_000).map(|number| format!("#{number}=TRAY((1,2));")).collect();
    let model = model(&(trays + "#40000=TRAY((1,2,3));"));
    assert_eq!(
        codes(&model),
        [
            "size.odd #1",
            "tray.misplaced #1",
            "tray.unbalanced #1",
            "tray.known #1",
            "tray.sound #40000",
            "few.WHERE1"
        ]
    );
    let report = model.validate();
    let kinds = report.findings().iter().map(|finding| finding.kind.as_str());
    assert_eq!(kinds.filter(|kind| *kind == "unevaluated").count(), 5);
}

/// A model of `pairs.exp`. All lists hold indices.
#[derive(Debug)]
struct Scene {
    /// The parts of each item, which come before it.
    parts: Vec<Vec<usize>>,
    /// The items and the space of each shape.
    shapes: Vec<(Vec<usize>, usize)>,
    sizes: Vec<usize>,
}

impl Scene {
    fn model(&self, tallies: &str) -> Model<pairs::Pairs> {
        let list = |items: &[usize]| {
            items.iter().map(|item| format!("#1{item:06}")).collect::<Vec<_>>().join(",")
        };
        let items = self
            .parts
            .iter()
            .enumerate()
            .map(|(index, parts)| format!("#1{index:06}=ITEM(({}));", list(parts)));
        let shapes = (self.shapes.iter().enumerate()).map(|(index, (items, space))| {
            format!("#2{index:06}=SHAPE(({}),#3{space:06});", list(items))
        });
        let spaces = self
            .sizes
            .iter()
            .enumerate()
            .map(|(index, size)| format!("#3{index:06}=SPACE({size});"));
        read("PAIRS", &(items.chain(shapes).chain(spaces).collect::<String>() + tallies))
    }

    fn is_in_space(&self, item: usize, space: usize) -> bool {
        let mut wholes = (0..self.parts.len()).filter(|&whole| self.parts[whole].contains(&item));
        self.shapes.iter().any(|(items, of)| *of == space && items.contains(&item))
            || wholes.any(|whole| self.is_in_space(whole, space))
    }

    /// What the rules count, found by trying every pair.
    fn tallies(&self) -> String {
        let count =
            |test: &dyn Fn(usize) -> bool| (0..self.parts.len()).filter(|&item| test(item)).count();
        let any_space = |test: &dyn Fn(usize) -> bool| (0..self.sizes.len()).any(test);
        format!(
            "#1=TALLY(({},{},{},{}));#2=SMALL_TALLY(({},{}));",
            count(&|item| any_space(
                &|space| self.is_in_space(item, space) && self.sizes[space] == 1
            )),
            count(
                &|item| self.shapes.iter().filter(|(items, _)| items.contains(&item)).count() == 1
            ),
            self.shapes.iter().filter(|(items, _)| items.len() == 2).count(),
            count(&|item| self.parts.iter().any(|parts| parts.contains(&item))),
            count(&|item| !any_space(&|space| self.is_in_space(item, space))),
            count(&|item| any_space(&|space| self.sizes[space] > self.parts[item].len() + 5)),
        )
    }
}

fn scenes() -> impl Strategy<Value = Scene> {
    let items = || prop::collection::btree_set(0..10_usize, 0..3).prop_map(Vec::from_iter);
    (vec(items(), 10), vec((items(), 0..6_usize), 0..8), vec(0..8_usize, 6)).prop_map(
        |(mut parts, shapes, sizes)| {
            for (whole, parts) in parts.iter_mut().enumerate() {
                parts.retain(|&part| part < whole);
            }
            Scene { parts, shapes, sizes }
        },
    )
}

proptest! {
    #[test]
    fn a_narrowed_query_finds_what_trying_every_pair_does(scene in scenes()) {
        prop_assert_eq!(codes(&scene.model(&scene.tallies())), [""; 0]);
    }
}

#[test]
fn pairs_are_not_tried_one_by_one() {
    // Each rule has 200 million pairs or more, which would take many minutes.
    const COUNT: usize = 10_000;
    let scene = Scene {
        parts: (0..2 * COUNT)
            .map(|item| Vec::from_iter((item % 2 == 1).then(|| item - 1)))
            .collect(),
        shapes: (0..COUNT).map(|index| (vec![2 * index + 1], index)).collect(),
        sizes: vec![1; COUNT],
    };
    let start = Instant::now();
    let model = scene.model(&format!("#1=TALLY(({},{COUNT},1,{COUNT}));", 2 * COUNT));
    assert_eq!(codes(&model), ["linear.by_membership"]);
    assert!(start.elapsed() < Duration::from_secs(60));
}

#[test]
fn a_complex_instance_is_inserted_from_structs() {
    use inheritance::*;
    let mut model = Model::<Inheritance>::new();
    let door = || Complex::new(Door::new("a".into(), ifc_express::Number::Real(2.0)));
    let id = model
        .insert_complex(door().with(Painted::new("a".into(), "red".into())).with_entity::<Dried>())
        .unwrap();
    assert_eq!(data(&model), "#1=(DOOR(2.)DRIED()ITEM('a')PAINTED('red'));");
    assert_eq!(model.get(id).unwrap().cast::<Painted>().unwrap().colour(), Some("red"));

    let error =
        model.insert_complex(door().with(Painted::new("b".into(), "red".into()))).unwrap_err();
    assert!(error.to_string().contains("two values for item.name"), "{error}");
    assert_eq!(model.len(), 1);
}

#[test]
fn a_complex_instance_is_created_by_names() {
    let mut model = Model::<inheritance::Inheritance>::new();
    let values = [("item.name", OwnedValue::from("a")), ("colour", "red".into())];
    model.create("painted+Dried", values).unwrap();
    model.create("vehicle+car", []).unwrap();
    assert_eq!(data(&model), "#1=(DRIED()ITEM('a')PAINTED('red'));\n#2=CAR();");
    assert!(model.create("car+rentd", []).unwrap_err().to_string().contains("rented"));
}
