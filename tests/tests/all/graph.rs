//! What an object is related to, in each version.

use ifc_express::{AnyVersion, Instance, Model};

use crate::{ifc4, read};

fn at(model: &Model<AnyVersion>, number: u64) -> Instance<'_> {
    model.by_number(number).unwrap()
}

const TYPED_WALLS: &str = "#1=IFCWALL('a');#2=IFCWALL('b');#3=IFCWALLTYPE('c');
    #4=IFCRELDEFINESBYTYPE('d',$,$,$,(#1,#2),#3);";

#[test]
fn materials_come_from_the_object_or_else_its_type() {
    let data = format!(
        "{TYPED_WALLS}#10=IFCMATERIAL('Brick');#11=IFCMATERIAL('Oak');
        #12=IFCMATERIALLAYER(#10,115.,$);#13=IFCMATERIALLAYER($,40.,.T.);
        #14=IFCMATERIALLAYERSET((#12,#13),'Cavity');#15=IFCMATERIALLAYERSETUSAGE(#14,.AXIS2.,.POSITIVE.,0.);
        #16=IFCRELASSOCIATESMATERIAL('e',$,$,$,(#1),#15);#17=IFCRELASSOCIATESMATERIAL('f',$,$,$,(#3),#11);"
    );
    for schema in ["IFC2X3", "IFC4", "IFC4X3_ADD2"] {
        let model = read(schema, &data);
        let materials = |number| {
            let all = at(&model, number).used_materials();
            Vec::from_iter(all.iter().map(|used| (used.name, used.thickness)))
        };
        assert_eq!(materials(1), [(Some("Brick"), Some(115.0)), (None, Some(40.0))], "{schema}");
        assert_eq!(materials(2), [(Some("Oak"), None)], "{schema}");
    }
}

#[test]
fn an_own_classification_replaces_the_types_in_its_system() {
    let data = format!(
        "{TYPED_WALLS}#10=IFCCLASSIFICATION($,$,$,'A');#11=IFCCLASSIFICATION($,$,$,'B');
        #12=IFCCLASSIFICATIONREFERENCE($,'a1',$,#10);#13=IFCCLASSIFICATIONREFERENCE($,'a2',$,#10);
        #14=IFCCLASSIFICATIONREFERENCE($,'b1',$,#11);#15=IFCRELASSOCIATESCLASSIFICATION('e',$,$,$,(#1),#12);
        #16=IFCRELASSOCIATESCLASSIFICATION('f',$,$,$,(#3),#13);#17=IFCRELASSOCIATESCLASSIFICATION('g',$,$,$,(#3),#14);"
    );
    for schema in ["IFC2X3", "IFC4", "IFC4X3_ADD2"] {
        let model = read(schema, &data);
        let all = at(&model, 1).classifications();
        let found = all.iter().map(|entry| {
            (entry.system_name.unwrap(), entry.identification.unwrap(), entry.is_inherited)
        });
        assert_eq!(Vec::from_iter(found), [("A", "a1", false), ("B", "b1", true)], "{schema}");
    }
}

#[test]
fn a_placement_goes_through_all_above_it() {
    let model = ifc4(
        "#1=IFCCARTESIANPOINT((10.,0.,3.));#2=IFCDIRECTION((0.,2.,0.));#3=IFCAXIS2PLACEMENT3D(#1,$,#2);
        #4=IFCLOCALPLACEMENT($,#3);#5=IFCCARTESIANPOINT((1.,0.));#6=IFCAXIS2PLACEMENT2D(#5,$);
        #7=IFCLOCALPLACEMENT(#4,#6);#8=IFCWALL('a',$,$,$,$,#7);
        #9=IFCGRIDPLACEMENT($,$);#10=IFCLOCALPLACEMENT(#9,#6);#11=IFCWALL('b',$,$,$,$,#10);
        #12=IFCLOCALPLACEMENT(#99,#6);#13=IFCWALL('c',$,$,$,$,#12);",
    );
    assert_eq!(
        at(&model, 8).world_placement().unwrap().matrix(),
        [[0., -1., 0., 10.], [1., 0., 0., 1.], [0., 0., 1., 3.], [0., 0., 0., 1.]]
    );
    assert_eq!(at(&model, 11).world_placement(), None, "it is on a grid");
    assert_eq!(at(&model, 13).world_placement(), None, "it is relative to nothing that exists");
}

#[test]
fn cycles_end() {
    let model = ifc4(
        "#1=IFCCARTESIANPOINT((1.,0.));#2=IFCAXIS2PLACEMENT2D(#1,$);#3=IFCLOCALPLACEMENT(#4,#2);
        #4=IFCLOCALPLACEMENT(#3,#2);#5=IFCWALL('a',$,$,$,$,#3);#6=IFCWALL('b');
        #7=IFCRELAGGREGATES('c',$,$,$,#5,(#6));#8=IFCRELAGGREGATES('d',$,$,$,#6,(#5));
        #9=IFCCLASSIFICATIONREFERENCE($,'x',$,#9);#10=IFCRELASSOCIATESCLASSIFICATION('e',$,$,$,(#5),#9);",
    );
    let wall = at(&model, 5);
    assert_eq!((wall.world_placement(), wall.container(), wall.storey()), (None, None, None));
    assert_eq!(wall.whole(), Some(at(&model, 6)));
    assert_eq!(Vec::from_iter(wall.classifications()[0].identifications()), ["x"]);
}

#[test]
fn openings_spaces_and_nested_objects_have_a_storey() {
    let data = "#1=IFCBUILDINGSTOREY('a');#2=IFCSPACE('b');#3=IFCWALL('c');#4=IFCOPENINGELEMENT('d');#5=IFCDOOR('e');#6=IFCMEMBER('f');
        #7=IFCRELAGGREGATES('g',$,$,$,#1,(#2));#8=IFCRELCONTAINEDINSPATIALSTRUCTURE('h',$,$,$,(#3),#2);
        #9=IFCRELVOIDSELEMENT('i',$,$,$,#3,#4);#10=IFCRELFILLSELEMENT('j',$,$,$,#4,#5);#11=IFCRELNESTS('k',$,$,$,#3,(#6));";
    for schema in ["IFC2X3", "IFC4", "IFC4X3_ADD2"] {
        let model = read(schema, data);
        for number in 2..=6 {
            assert_eq!(at(&model, number).storey(), Some(at(&model, 1)), "#{number} in {schema}");
        }
        assert_eq!((at(&model, 1).storey(), at(&model, 6).whole()), (None, None), "{schema}");
    }
}
