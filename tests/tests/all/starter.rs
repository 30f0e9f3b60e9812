//! The output of the starter schema, compiled and run.

use ifc_express::{Error, Model};
use ifc_express_tests::starter::*;

use crate::{codes, data};

#[test]
fn a_wall_is_built_checked_and_mended() -> Result<(), Error> {
    let (mut model, length) = (Model::<Starter>::new(), PositiveLength::new);
    let wall = model.insert(Wall {
        finish: Some(Label::from("Lime").into()),
        ..Wall::new("W".into(), length(4.0)?, length(2.5)?)
    })?;
    assert_eq!(codes(&model), ["WayIn.WallsHaveADoor"]);

    let door = Door::new("W".into(), wall, length(1.0)?, length(3.0)?);
    let door = model.insert(Door { swing: Some(Swing::Userdefined), ..door })?;
    assert_eq!(codes(&model), ["Wall.FillingsFit #1", "Door.SwingIsNamed #2", "Element.OwnTag #2"]);

    model.update(door, |door| {
        (door.tag, door.height, door.swing) = ("D".into(), PositiveLength(2.0), None)
    })?;
    assert_eq!((codes(&model), model.get(wall).unwrap().solid_area()), (vec![], Some(8.0)));
    assert_eq!(data(&model), "#1=WALL('W',LABEL('Lime'),4.,2.5);\n#2=DOOR('D',$,#1,1.,2.,$,$);");
    Ok(())
}
