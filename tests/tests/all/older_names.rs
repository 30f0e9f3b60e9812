//! The `common` views on a model of IFC2X3.

use ifc_express::{AnyVersion, Model, common::*};

use crate::read;

fn model() -> Model<AnyVersion> {
    read(
        "IFC2X3",
        "#1=IFCDOOR('a');#2=IFCDOORSTYLE('b',$,'Style',$,$,$,$,$,.SINGLE_SWING_LEFT.);#3=IFCPROPERTYSET('c');
        #4=IFCRELDEFINESBYPROPERTIES('d',$,$,$,(#1),#3);#5=IFCRELDEFINESBYTYPE('e',$,$,$,(#1),#2);
        #6=IFCRELDEFINESBYPROPERTIES('f',$,$,$,(#1),#3);#7=IFCGROUP('g');#8=IFCRELASSIGNSTOGROUP('h',$,$,$,(#1),$,#7);
        #9=IFCPERSON('P1');#10=IFCRELNESTS('i',$,$,$,#7,(#1));",
    )
}

#[test]
fn a_door_style_is_a_door_type() {
    let model = model();
    let (door, style): (IfcDoor, IfcDoorType) =
        (model.views().next().unwrap(), model.views().next().unwrap());
    let typed_by = door.is_typed_by();
    assert_eq!(
        (typed_by.len(), typed_by.first().unwrap().relating_type().unwrap().number()),
        (1, 2)
    );
    assert_eq!(style.operation_type(), Some(IfcDoorTypeOperationEnum::SingleSwingLeft));
    assert_eq!((style.types().len(), model.views::<IfcElementType>().count()), (1, 1));
}

#[test]
fn each_accessor_gives_its_own_kind_of_relationship() {
    let model = model();
    let door: IfcDoor = model.views().next().unwrap();
    assert_eq!((door.is_defined_by().len(), door.is_defined_by().get(1).unwrap().number()), (2, 6));
    assert_eq!((door.decomposes().len(), door.nests().len()), (0, 1));
    assert_eq!(model.views::<IfcGroup>().next().unwrap().is_grouped_by().len(), 1);
    assert_eq!(model.views::<IfcPerson>().next().unwrap().identification(), Some("P1"));
}
