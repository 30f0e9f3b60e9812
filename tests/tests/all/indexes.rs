//! Look-ups by entity, by GlobalId and by key.

use ifc_express::{AnyVersion, Instance, Model, Version};
use proptest::prelude::*;

use crate::ifc4;

#[test]
fn every_key_is_in_the_versions_that_it_claims() {
    assert_eq!(ifc_express_schema::disagreeing_names(AnyVersion::SCHEMAS), [""; 0]);
}

#[test]
fn a_version_that_lacks_a_key_is_named() {
    let [old, middle, _] = *AnyVersion::SCHEMAS else { panic!("there are three versions") };
    let faults = ifc_express_schema::disagreeing_names(&[middle, old]);
    assert!(faults.contains(&"IFC2X3 lacks IfcDoorType".to_owned()), "{faults:?}");
}

#[test]
fn of_two_instances_with_one_global_id_the_first_is_found() {
    let mut model = ifc4(
        "#7=IFCWALL('a',$,$,$,$,$,$,$,$);#2=IFCSLAB('a',$,$,$,$,$,$,$,$);#3=IFCWALL(1,$,'a');",
    );
    assert_eq!(model.by_global_id("a").map(Instance::number), Some(7));
    assert_eq!(model.by_global_id("A"), None);
    model.remove(model.by_number(7).unwrap().to_id()).unwrap();
    assert_eq!(model.by_global_id("a").map(Instance::number), Some(2));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(40))]

    #[test]
    fn the_indexes_agree_with_a_scan_after_any_edits(
        edits in prop::collection::vec((0..4_u8, 0..3_usize, 0..5_u8, any::<prop::sample::Index>()), 1..40),
    ) {
        let mut model = Model::<AnyVersion>::of_schema("IFC4").unwrap();
        for (edit, entity, id, pick) in edits {
            let (entity, id) = (["IfcWall", "IfcSlab", "IfcSite"][entity], id.to_string());
            let picked = model.instances().nth(pick.index(model.len().max(1))).map(Instance::to_id);
            match (edit, picked) {
                (0, Some(picked)) => model.remove(picked).unwrap(),
                (1, Some(picked)) => model.set(picked, "GlobalId", &*id).unwrap(),
                _ => drop(model.create(entity, [("GlobalId", (&*id).into())]).unwrap()),
            }
            let elements: Vec<_> = model.instances().filter(|one| one.is_of("IfcElement")).collect();
            prop_assert_eq!(Vec::from_iter(model.instances_of("IfcElement").unwrap()), elements);
            for id in ["0", "1", "2", "3", "4"] {
                let first = model.instances().find(|one| one.get("GlobalId").unwrap().as_str() == Some(id));
                prop_assert_eq!(model.by_global_id(id), first);
            }
        }
    }
}
