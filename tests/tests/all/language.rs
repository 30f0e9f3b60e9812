//! The parts of EXPRESS that IFC does not use, on the schemas in `tests/schemas`.

use ifc_express::Model;
use ifc_express_tests::{algorithms, inheritance, interfaces, names};

use crate::{codes, data, get, messages, read};

#[test]
fn statements_and_built_in_functions() {
    let model: Model<algorithms::Algorithms> = read("ALGORITHMS", "#1=PROBE(6);");
    let results = [
        ("Swapped", "(12, 6)"),
        ("Factorial", "720"),
        ("Evens", "(6, 4)"),
        ("Halvings", "2"),
        ("Edited", "(0, 7, 9, 2, 1, 9, 2)"),
        ("Moved", "(0.0, 5.0, 0.0, 0.0)"),
        ("Last", "\"ä\""),
        ("Size", "\"half a dozen\""),
        ("Squares", "(0, 0, 2)"),
        ("Parsed", "17.0"),
        ("Formatted", r#"("    +10", "  123.46", "1,234.50")"#),
        ("Powers", "(1024, 3, 2, 0.25, 3, 3.0, 3)"),
        ("Kinds", "(TRUE, TRUE, FALSE, FALSE, TRUE, TRUE)"),
    ];
    for (attribute, value) in results {
        assert_eq!(get(&model, 1, attribute), value, "{attribute}");
    }
    assert_eq!(codes(&model), [""; 0]);
}

#[test]
fn a_rule_that_cannot_end_is_reported() {
    let model: Model<algorithms::Algorithms> =
        read("ALGORITHMS", "#1=PROBE(30);#2=PROBE(1000000);#3=LINK(#3);");
    let reasons =
        ["an integer overflows", "it recurses too deeply", "a derived value depends on itself"];
    assert_eq!(
        messages(&model),
        reasons.map(|reason| format!("the rule could not be evaluated: {reason}"))
    );
}

#[test]
fn sparse_arrays_and_extensible_types() {
    let shelves = "#1=SHELF(('AB12',$,$),.BLUE.,#2,\"0A5\");#2=SPOT((0.,0.));#3=SHELF(('ab12',$,'ab12'),.RED.,COUNT(1),$);";
    let model: Model<algorithms::Algorithms> = read("ALGORITHMS", shelves);
    let values =
        ["FirstSlot", "Bounds", "IsAfterRed", "Nibble"].map(|attribute| get(&model, 1, attribute));
    assert_eq!(values, ["\"AB12\"", "(0, 2, 0, 2)", "TRUE", "binary 229"]);
    assert_eq!(codes(&model), ["Code.Form #3", "Code.Form #3", "attribute #3"]);
}

#[test]
fn roles_and_bags() {
    let model: Model<algorithms::Algorithms> =
        read("ALGORITHMS", "#1=LINK($);#2=LINK(#1);#3=LINK(#1);");
    assert_eq!(
        ["Roles", "Users", "Previous"].map(|attribute| get(&model, 1, attribute)),
        ["(\"ALGORITHMS.LINK.NEXT\")", "2", "(#2, #3)"]
    );
    assert_eq!(codes(&model), ["inverse #1"]);
}

#[test]
fn several_supertypes_and_redeclarations() {
    use inheritance::*;
    let mut model = Model::<Inheritance>::new();
    let window = model.insert(Window::new("w".into())).unwrap();
    let door = model.insert(ShopDoor::new("a".into(), 2, "b".into(), 300.0, window)).unwrap();
    let gift = model.insert(Gift::new("g".into())).unwrap();
    for goods in [door.upcast(), gift.upcast()] {
        model.insert(Offer::new(goods)).unwrap();
    }
    model.update(door.upcast(), |priced: &mut Priced| priced.name = "c".into()).unwrap();
    assert_eq!(
        data(&model),
        "#1=WINDOW('w');\n#2=SHOP_DOOR('a',2,'c',300.,#1);\n#3=GIFT('g',*,$);\n#4=OFFER(#2);\n#5=OFFER(#3);"
    );
    let view = model.get(door).unwrap();
    assert_eq!(
        (view.name(), view.clear_width(), view.price_by_width(), view.offers().len()),
        (Some("a"), Some(2), Some(150.0), 1)
    );
    assert_eq!(
        model
            .all::<Priced>()
            .map(|priced| (priced.name().unwrap(), priced.price().unwrap()))
            .collect::<Vec<_>>(),
        [("c", 300.0), ("g", 1.0)]
    );
    assert_eq!(codes(&model), ["offer.cheap #4"]);

    model.set(door, "clear_width", 1.5).unwrap();
    assert!(messages(&model).contains(&"clear_width must be an INTEGER, but is 1.5".to_owned()));
}

#[test]
fn complex_instances_are_read_built_and_written() {
    let written = "#1=(DOOR(0)DRIED()ITEM('red')PAINTED('red'));\n#2=OFFER($);";
    let model: Model<inheritance::Inheritance> = read("INHERITANCE", written);
    assert_eq!(data(&model), written);
    assert_eq!(codes(&model), ["door.wide #1", "painted.named #1", "attribute #2"]);
    assert_eq!(model.all::<inheritance::Painted>().next().unwrap().name(), Some("red"));
    assert_eq!(get(&model, 2, "sample"), "door+dried+item+painted(2, \"a\", \"red\")");
}

#[test]
fn supertype_constraints_are_checked() {
    let cases = [
        ("(DOOR(1)ITEM('a')WINDOW())", "no instance may be both door and window"),
        ("PAINTED('a','b')", "an instance of painted must also be one of dried"),
        ("VEHICLE()", "vehicle is abstract: an instance must be of one of its subtypes"),
        ("RENTED()", "this instance must also be one of car or boat"),
        (
            "(CAR()ITEM('a')VEHICLE())",
            "no instance may be both vehicle and item, as they are not related",
        ),
    ];
    for (instance, message) in cases {
        let model: Model<inheritance::Inheritance> =
            read("INHERITANCE", &format!("#1={instance};#2=(CAR()RENTED()VEHICLE());"));
        assert_eq!(messages(&model), [message]);
    }
}

#[test]
fn schemas_use_each_other() {
    let model: Model<interfaces::Fences> = read("FENCES", "#1=FENCE(-2.);");
    assert_eq!(
        (get(&model, 1, "both_sides"), codes(&model)),
        ("-4.0".to_owned(), vec!["distance.positive #1".to_owned()])
    );
}

#[test]
fn names_that_rust_has_taken() {
    use names::*;
    let mut model = Model::<Names2>::new();
    let id =
        model.insert(Id_::new(Option_::Self_, Vec_(vec![Option_::AB2]).into(), 1, 2, 2)).unwrap();
    assert_eq!(data(&model), "#1=ID(.SELF_.,VEC((.A__B.)),$,1,2,2,$);");
    let view: IdRef2<'_> = model.get(id).unwrap();
    assert_eq!((view.foo_bar(), view.foo_bar2(), view.group_()), (Some(1), Some(2), Some(2)));
    assert_eq!(
        (rules::id::fn_(view).to_bool(), rules::id::range_(view).to_bool()),
        (Some(false), Some(true))
    );
    assert!(Value_::new("\"#]; */ panic!() /* \\ [`x`] <b>\n//! ```").is_err());
}
