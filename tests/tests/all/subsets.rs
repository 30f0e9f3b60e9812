//! Removing and extracting.

use std::collections::BTreeSet;

use fastrand::Rng;
use ifc_express::{Id, OwnedValue, author::LengthUnit};

use crate::{data, ifc4, read, scenes::*};

fn ids(model: &AnyModel, numbers: &[u64]) -> Vec<Id> {
    numbers.iter().map(|&number| model.by_number(number).unwrap().to_id()).collect()
}

fn numbers(model: &AnyModel) -> Vec<u64> {
    model.instances().map(|instance| instance.number()).collect()
}

fn removed(mut model: AnyModel, numbers: &[u64]) -> AnyModel {
    model.remove_objects(ids(&model, numbers)).unwrap();
    model
}

fn extracted(model: &AnyModel, numbers: &[u64]) -> AnyModel {
    model.extract(ids(model, numbers)).unwrap()
}

#[test]
fn extract_and_remove_of_one_selection_together_hold_every_element() {
    for seed in 0..30 {
        let mut rng = Rng::with_seed(seed);
        let model = random(VERSIONS[seed as usize % 3], LengthUnit::Metre, seed);
        let products = model.instances_of("IfcProduct").unwrap();
        let chosen: BTreeSet<String> = (products.map(|product| name(product).to_owned()))
            .filter(|name| name.starts_with("Ifc") && rng.u8(..5) == 0)
            .collect();
        let part = model.extract(chosen.iter().map(|name| id(&model, name))).unwrap();
        let mut rest = copy(&model);
        rest.remove_objects(Vec::from_iter(chosen.iter().map(|name| id(&rest, name)))).unwrap();

        let [all, taken, left] = [&model, &part, &rest].map(|model| names(model, "IfcProduct"));
        assert_eq!(&taken | &left, all, "seed {seed}");
        assert!(chosen.is_subset(&taken) && chosen.is_disjoint(&left), "seed {seed}");
        for half in [&part, &rest] {
            assert_valid(half);
            assert_unmoved(&model, half);
            assert_eq!(litter(half), [""; 0], "seed {seed}");
        }
    }
}

#[test]
fn removing_nothing_changes_nothing() {
    let mut model = ifc4(
        "#1=IFCWALLTYPE('a');#2=IFCCARTESIANPOINT((0.,0.));#3=IFCRELAGGREGATES('b',$,$,$,#1,(#99));
        #4=IFCBOOLEANRESULT(.UNION.,#5,#5);#5=IFCBOOLEANRESULT(.UNION.,#4,#4);#6=IFCSOMETHING(#2);",
    );
    let before = data(&model);
    model.remove_objects([] as [Id; 0]).unwrap();
    assert_eq!(data(&model), before);
}

/// Two walls with one type, one material, one layer and one group. Each has a style and a set of its own.
const WALLS: &str = "#1=IFCWALL('a',$,$,$,$,$,#2);#2=IFCPRODUCTDEFINITIONSHAPE($,$,(#3));
    #3=IFCSHAPEREPRESENTATION($,$,$,(#4));#4=IFCBLOCK();#5=IFCSTYLEDITEM(#4,(#6));#6=IFCSURFACESTYLE();
    #7=IFCPROPERTYSET('b');#8=IFCRELDEFINESBYPROPERTIES('c',$,$,$,(#1),#7);
    #11=IFCWALL('d',$,$,$,$,$,#12);#12=IFCPRODUCTDEFINITIONSHAPE($,$,(#13));
    #13=IFCSHAPEREPRESENTATION($,$,$,(#14));#14=IFCBLOCK();#15=IFCSTYLEDITEM(#14,(#16));#16=IFCSURFACESTYLE();
    #17=IFCPROPERTYSET('e');#18=IFCRELDEFINESBYPROPERTIES('f',$,$,$,(#11),#17);
    #20=IFCPRESENTATIONLAYERASSIGNMENT('Walls',$,(#3,#13));
    #21=IFCWALLTYPE('g');#22=IFCRELDEFINESBYTYPE('h',$,$,$,(#1,#11),#21);
    #23=IFCMATERIAL('Brick');#24=IFCRELASSOCIATESMATERIAL('i',$,$,$,(#21),#23);
    #25=IFCMATERIALDEFINITIONREPRESENTATION($,$,(#26),#23);#26=IFCSTYLEDREPRESENTATION();
    #27=IFCGROUP('j');#28=IFCRELASSIGNSTOGROUP('k',$,$,$,(#1,#11),$,#27);
    #30=IFCRELCONNECTSPATHELEMENTS('l',$,$,$,$,#1,#11);#31=IFCSLABTYPE('m');";

#[test]
fn what_is_shared_stays_until_its_last_user_goes() {
    for schema in VERSIONS {
        let model: AnyModel = read(schema, WALLS);
        let one_wall = Vec::from_iter((11..=18).chain(20..=28));
        assert_eq!(numbers(&extracted(&model, &[11])), one_wall);

        let rest = removed(model, &[1]);
        assert_eq!(numbers(&rest), [one_wall, vec![31]].concat());
        assert!(data(&rest).contains("('Walls',$,(#13))"));
        assert_eq!(numbers(&removed(rest, &[11])), [31]);
    }
}

#[test]
fn a_group_brings_its_members_but_does_not_take_them_away() {
    let model = ifc4(WALLS);
    assert_eq!(count(&extracted(&model, &[27]), "IfcWall"), 2);
    assert_eq!(count(&removed(model, &[27]), "IfcWall"), 2);
}

#[test]
fn a_set_or_a_type_can_be_removed() {
    let rest = removed(ifc4(WALLS), &[7, 21]);
    let gone = Vec::from_iter(
        numbers(&ifc4(WALLS)).into_iter().filter(|&number| rest.by_number(number).is_none()),
    );
    assert_eq!(gone, [7, 8, 21, 22, 23, 24, 25, 26]);

    let typed = ifc4("#1=IFCWALLTYPE('a',$,$,$,$,(#2));#2=IFCPROPERTYSET('b');");
    assert_eq!(data(&removed(typed, &[2])), "#1=IFCWALLTYPE('a',$,$,$,$,$);");
}

#[test]
fn a_type_that_the_project_declares_stays() {
    let mut model = random("IFC4", LengthUnit::Metre, 2);
    let walls = Vec::from_iter(model.instances_of("IfcWall").unwrap().map(|wall| wall.to_id()));
    model.remove_objects(walls).unwrap();
    assert_eq!([count(&model, "IfcWallType"), count(&model, "IfcRelDefinesByType")], [1, 0]);
}

#[test]
fn a_storey_takes_its_contents_and_a_space_passes_them_on() {
    for schema in VERSIONS {
        let mut model = bare(schema, LengthUnit::Metre);
        let storey = id(&model, "BuildingStorey");
        let [kitchen, hall] =
            ["Kitchen", "Hall"].map(|name| model.create_object("IfcSpace", storey, name).unwrap());
        model.create_object("IfcFurnishingElement", kitchen, "Table").unwrap();
        model.create_object("IfcFurnishingElement", hall, "Bench").unwrap();
        assert_eq!(count(&model.extract([storey]).unwrap(), "IfcElement"), 2);

        model.remove_objects([kitchen]).unwrap();
        assert_eq!(named(&model, "Table").container().unwrap().to_id(), storey);
        model.remove_objects([storey]).unwrap();
        assert_eq!(names(&model, "IfcProduct"), ["Building", "Site"].map(String::from).into());
        assert_valid(&model);
    }
}

#[test]
fn a_filling_without_a_container_gets_that_of_its_host() {
    let model = ifc4(
        "#1=IFCBUILDINGSTOREY('a');#2=IFCWALL('b');#3=IFCOPENINGELEMENT('c');#4=IFCDOOR('d');
        #5=IFCRELCONTAINEDINSPATIALSTRUCTURE('e',$,$,$,(#2),#1);
        #6=IFCRELVOIDSELEMENT('f',$,$,$,#2,#3);#7=IFCRELFILLSELEMENT('g',$,$,$,#3,#4);",
    );
    assert_eq!(numbers(&extracted(&model, &[3])), [1, 2, 3, 5, 6]);
    let rest = removed(model, &[2]);
    assert_eq!(rest.by_number(4).unwrap().container().unwrap().number(), 1);
}

#[test]
fn what_is_invalid_without_the_removed_goes_too() {
    let model = ifc4(
        "#1=IFCSTRUCTURALCURVEMEMBER('a');#2=IFCSTRUCTURALCURVEMEMBER('b');
        #3=IFCSTRUCTURALPOINTCONNECTION('c');#4=IFCSTRUCTURALPOINTCONNECTION('d');
        #5=IFCRELCONNECTSSTRUCTURALMEMBER('e',$,$,$,#1,#3);#6=IFCRELCONNECTSSTRUCTURALMEMBER('f',$,$,$,#1,#4);
        #7=IFCRELCONNECTSSTRUCTURALMEMBER('g',$,$,$,#2,#4);",
    );
    assert_eq!(numbers(&extracted(&model, &[3])), [1, 3, 5]);
    assert_eq!(numbers(&removed(model, &[1])), [2, 4, 7]);
}

#[test]
fn a_grid_goes_with_what_is_placed_on_it_and_not_without() {
    let mut model = ifc4(
        "#1=IFCGRID('a',$,$,$,$,$,$,(#2),(#3));#2=IFCGRIDAXIS('A');#3=IFCGRIDAXIS('1');
        #4=IFCVIRTUALGRIDINTERSECTION((#2,#3),(0.,0.));#5=IFCGRIDPLACEMENT(#4);#6=IFCCOLUMN('b',$,$,$,$,#5);",
    );
    assert_eq!(numbers(&extracted(&model, &[6])), numbers(&model));
    let before = data(&model);
    let message = model.remove_objects(ids(&model, &[1])).unwrap_err().to_string();
    assert!(
        message.starts_with("#1 IfcGrid cannot be removed: what stays still uses"),
        "{message}"
    );
    assert_eq!(data(&model), before);
    assert!(removed(model, &[1, 6]).is_empty());
}

#[test]
fn cycles_end() {
    let model = ifc4(
        "#1=IFCWALL('a',$,$,$,$,#11);#2=IFCWALL('b',$,$,$,$,#12);#3=IFCDOOR('c',$,$,$,$,#13);
        #4=IFCRELAGGREGATES('d',$,$,$,#1,(#2));#5=IFCRELAGGREGATES('e',$,$,$,#2,(#1));
        #11=IFCLOCALPLACEMENT(#12,#14);#12=IFCLOCALPLACEMENT(#11,#14);#13=IFCLOCALPLACEMENT(#11,#14);
        #14=IFCAXIS2PLACEMENT3D(#15);#15=IFCCARTESIANPOINT((1.,0.,0.));",
    );
    assert_eq!(count(&extracted(&model, &[1]), "IfcProduct"), 2);
    assert_eq!(count(&removed(model, &[1]), "IfcProduct"), 1);
}

#[test]
fn only_objects_can_be_named() {
    let mut model = bare("IFC4", LengthUnit::Metre);
    let [project, point] = ["IfcProject", "IfcCartesianPoint"].map(|entity| first(&model, entity));
    assert!(model.remove_objects([project]).unwrap_err().to_string().contains("needs its project"));
    assert!(model.extract([point]).unwrap_err().to_string().contains("is neither an object"));
    assert_eq!(data(&model.extract([project]).unwrap()), data(&model));
}

#[test]
fn the_ids_of_what_stays_are_still_good() {
    let mut model = random("IFC4", LengthUnit::Metre, 3);
    let [stair, wall] = ["IfcStair", "IfcWall"].map(|entity| first(&model, entity));
    model.remove_objects([stair]).unwrap();
    model.set(wall, "Tag", OwnedValue::from("W1")).unwrap();
    assert!(model.instance(stair).is_none() && model.instance(wall).unwrap().storey().is_some());
}
