//! Writing properties keeps what belongs to them, and fails as a whole.

use ifc_express::{AnyVersion, Id, Model, OwnedValue, properties::PropertyValue};
use proptest::prelude::*;

use crate::{data, ifc4, text};

fn id(model: &Model<AnyVersion>, number: u64) -> Id {
    model.by_number(number).unwrap().to_id()
}

fn length(value: f64) -> PropertyValue {
    PropertyValue::single("IfcLengthMeasure", value)
}

fn complex(parts: impl IntoIterator<Item = PropertyValue>) -> PropertyValue {
    PropertyValue::Complex(["a", "b", "c"].map(str::to_owned).into_iter().zip(parts).collect())
}

/// `count` walls from #100 up, which share the set `S` with the lengths `A` and `B`.
fn walls(count: u64) -> Model<AnyVersion> {
    let numbers = 100..100 + count;
    let walls: String = numbers
        .clone()
        .map(|number| format!("#{number}=IFCWALL('{number:022}',$,$,$,$,$,$,$,$);"))
        .collect();
    let list = Vec::from_iter(numbers.map(|number| format!("#{number}"))).join(",");
    ifc4(&format!(
        "#1=IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.);#2=IFCPROPERTYSINGLEVALUE('A','about',IFCLENGTHMEASURE(1.),#1);
        #3=IFCPROPERTYSINGLEVALUE('B',$,IFCLENGTHMEASURE(2.),$);#4=IFCPROPERTYSET('0000000000000000000004',$,'S','told',(#2,#3));
        #5=IFCRELDEFINESBYPROPERTIES('0000000000000000000005',$,$,$,({list}),#4);{walls}"
    ))
}

#[test]
fn an_unknown_type_is_refused() {
    let mut model = walls(1);
    let mut refusal =
        |value| model.set_property(id(&model, 100), "T", "A", value).unwrap_err().to_string();
    assert!(refusal(PropertyValue::single("IfcLable", "x")).ends_with("did you mean IfcLabel?"));
    assert!(refusal(PropertyValue::single("IfcWall", "x")).starts_with("`IfcWall` is no type"));
    assert!(
        refusal(PropertyValue::Quantity("IfcWall".into(), 1.0.into()))
            .starts_with("`IfcWall` is no quantity")
    );
}

#[test]
fn a_copy_keeps_what_its_set_says_of_itself() {
    let mut model = ifc4(
        "#1=IFCWALL('a');#2=IFCWALL('b');#3=IFCQUANTITYLENGTH('L',$,$,1.,$);
        #4=IFCELEMENTQUANTITY('c',$,'Q','told','measured',(#3));#5=IFCRELDEFINESBYPROPERTIES('d',$,$,$,(#1,#2),#4);",
    );
    let quantity = PropertyValue::Quantity("IfcQuantityLength".into(), 2.0.into());
    model.set_property(id(&model, 1), "Q", "L", quantity).unwrap();
    assert_eq!(data(&model).matches(",'Q','told','measured',(").count(), 2);
}

#[test]
fn a_unit_stays_with_a_length_but_not_with_a_label() {
    let mut model = walls(1);
    model
        .set_property(
            id(&model, 100),
            "S",
            "A",
            PropertyValue::single("IfcPositiveLengthMeasure", 5.0),
        )
        .unwrap();
    assert!(data(&model).contains("('A','about',IFCPOSITIVELENGTHMEASURE(5.),#1)"));
    model.set_property(id(&model, 100), "S", "A", PropertyValue::single("IfcLabel", "x")).unwrap();
    assert!(data(&model).contains("('A','about',IFCLABEL('x'),$)"));
}

#[test]
fn the_parts_of_a_complex_property_go_with_it() {
    let mut model = walls(1);
    let (wall, size) = (id(&model, 100), model.len());
    model.set_property(wall, "S", "C", complex([length(1.0), complex([length(2.0)])])).unwrap();
    model.set_property(wall, "S", "C", complex([length(3.0)])).unwrap();
    assert_eq!(model.len(), size + 2);
    model.remove_property(wall, "S", "C").unwrap();
    assert_eq!(model.len(), size);
}

#[test]
fn of_two_sets_of_one_name_the_one_with_the_property_changes() {
    let mut model = ifc4(
        "#1=IFCWALLTYPE('a',$,$,$,$,(#2,#3));#2=IFCPROPERTYSET('b',$,'S',$,(#4));#3=IFCPROPERTYSET('c',$,'S',$,(#5));
        #4=IFCPROPERTYSINGLEVALUE('A',$,$,$);#5=IFCPROPERTYSINGLEVALUE('B',$,$,$);",
    );
    model.set_property(id(&model, 1), "S", "B", length(1.0)).unwrap();
    let properties = model.by_number(1).unwrap().properties();
    assert_eq!(
        Vec::from_iter(properties.iter().map(|property| property.value())),
        [PropertyValue::Single(OwnedValue::Unset), length(1.0)]
    );
}

/// Gives each wall its own `A`, in a scattered order, and then its own `B`.
fn unshare(count: u64) -> Model<AnyVersion> {
    let mut model = walls(count);
    for name in ["A", "B"] {
        for number in (0..count).map(|step| 100 + step * 7919 % count) {
            model.set_property(id(&model, number), "S", name, length(number as f64)).unwrap();
        }
    }
    model
}

#[test]
fn each_object_of_a_shared_set_gets_its_own_value() {
    let model = unshare(300);
    assert_eq!((model.len(), model.validate().findings()), (1 + 300 * 5, &[][..]));
    for wall in model.instances_of("IfcWall").unwrap() {
        let values = Vec::from_iter(wall.properties().iter().map(|property| property.value()));
        assert_eq!(values, [length(wall.number() as f64), length(wall.number() as f64)]);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: prop::test_runner::RngSeed::Fixed(14), ..Default::default() })]

    #[test]
    fn a_failed_edit_leaves_the_written_bytes_the_same(
        edits in prop::collection::vec((100..170_u64, 0..2_usize, 0..3_usize, prop::option::of(0..3_usize)), 1..12),
    ) {
        let mut model = walls(70);
        for (wall, set, name, bad) in edits {
            let parts = (0..3).map(|part| length(if Some(part) == bad { f64::NAN } else { 1.0 }));
            let (before, last) = (text(&model), model.instances().last().unwrap().number());
            let result = model.set_property(id(&model, wall), ["S", "T"][set], ["A", "B", "C"][name], complex(parts));
            prop_assert_eq!(result.is_err(), bad.is_some());
            if result.is_err() {
                prop_assert_eq!(text(&model), before);
                prop_assert_eq!(model.by_number(last + 1), None);
            }
        }
        let report = model.validate();
        prop_assert_eq!(report.findings(), []);
    }
}
