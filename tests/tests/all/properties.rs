//! Property sets, units, doors and windows.

use ifc_express::{
    AnyVersion, Id, Model, OwnedValue, Report, SingleVersion,
    ifc4x3::Ifc4x3,
    openings::{Constituent, DinHand, Filling, Inside, UsHand},
    properties::{Bounded, PropertySet, PropertyValue},
    psets::{self, ifc4x3::*},
};

use crate::{codes, data, get, ifc4, read, sample_house};

/// Two doors of one type, which share a set of their own too.
const DOORS: &str = "#1=IFCDOOR('0000000000000000000001',$,$,$,$,$,$,$,$,$,$,$,$);#2=IFCDOOR('0000000000000000000002',$,$,$,$,$,$,$,$,$,$,$,$);\
    #3=IFCDOORTYPE('0000000000000000000003',$,'t',$,$,(#4),$,$,$,.DOOR.,.SINGLE_SWING_LEFT.,$,$);\
    #4=IFCPROPERTYSET('0000000000000000000004',$,'Pset_DoorCommon',$,(#5,#6));#5=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('T30'),$);\
    #6=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.T.),$);#7=IFCRELDEFINESBYTYPE('0000000000000000000007',$,$,$,(#1,#2),#3);\
    #8=IFCPROPERTYSET('0000000000000000000008',$,'Pset_DoorCommon',$,(#9));#9=IFCPROPERTYSINGLEVALUE('FireRating','kept',IFCLABEL('T90'),$);\
    #10=IFCRELDEFINESBYPROPERTIES('0000000000000000000010',$,$,$,(#1,#2),#8);";

fn id(model: &Model<AnyVersion>, number: u64) -> Id {
    model.by_number(number).unwrap().to_id()
}

fn door_common(model: &Model<AnyVersion>, number: u64) -> PsetDoorCommon {
    model.by_number(number).unwrap().property_set().unwrap()
}

fn rules(report: Report) -> Vec<String> {
    report
        .findings()
        .iter()
        .map(|finding| format!("{} #{}", finding.code(), finding.number.unwrap()))
        .collect()
}

#[test]
fn the_tables_have_every_set() {
    assert_eq!((TEMPLATES.len(), PsetDoorCommon::TEMPLATE.properties.len()), (760, 19));
    let schema = Ifc4x3::SCHEMA;
    let sets = |kind: Option<&str>| -> Vec<&str> {
        TEMPLATES
            .iter()
            .filter(|template| template.applies(schema, schema.find("IfcDoor").unwrap(), kind))
            .map(|template| template.name)
            .collect()
    };
    let more = |kind: &str| -> Vec<&str> {
        sets(Some(kind)).into_iter().filter(|set| !sets(None).contains(set)).collect()
    };
    assert_eq!(sets(None).len(), 28);
    assert_eq!(more("BOOM_BARRIER"), ["Pset_TicketProcessing"]);
    assert_eq!(more("TURNSTILE"), ["Pset_DoorTypeTurnstile", "Pset_TicketProcessing"]);
}

#[test]
fn an_occurrence_overrides_its_type_property_by_property() {
    let model = ifc4(DOORS);
    assert_eq!(
        door_common(&model, 1),
        PsetDoorCommon {
            fire_rating: Some("T90".into()),
            is_external: Some(true),
            ..Default::default()
        }
    );
    assert_eq!(door_common(&model, 3).fire_rating.as_deref(), Some("T30"));
    assert!(
        model.by_number(1).unwrap().property("Pset_DoorCommon", "IsExternal").unwrap().is_inherited
    );
    assert_eq!(model.by_number(1).unwrap().property_set::<PsetWallCommon>(), None);
}

#[test]
fn writing_never_changes_what_others_share() {
    let mut model = ifc4(DOORS);
    let rating =
        |text: &str| PsetDoorCommon { fire_rating: Some(text.into()), ..Default::default() };
    model.set_properties(id(&model, 1), rating("T60")).unwrap();
    assert_eq!(
        [1, 2, 3].map(|number| door_common(&model, number).fire_rating.unwrap()),
        ["T60", "T90", "T30"]
    );
    assert!(data(&model).contains("('FireRating','kept',IFCLABEL('T60'),$)"));

    // Now the set is its own, so nothing piles up.
    let size = model.len();
    model.set_properties(id(&model, 1), rating("T120")).unwrap();
    assert_eq!((model.len(), codes(&model)), (size, vec![]));
    model.remove_property(id(&model, 1), "Pset_DoorCommon", "FireRating").unwrap();
    assert_eq!((door_common(&model, 1).fire_rating.unwrap(), model.len()), ("T30".to_owned(), 10));
    model
        .set_property(id(&model, 3), "Own", "Colour", PropertyValue::single("IfcLabel", "red"))
        .unwrap();
    assert!(
        model.by_number(2).unwrap().property("Own", "Colour").is_some() && codes(&model).is_empty()
    );
}

#[test]
fn every_form_of_property_is_written_and_read_back() {
    fn round_trip<S: PropertySet + Clone + PartialEq + std::fmt::Debug>(
        schema: &str,
        entity: &str,
        set: impl FnOnce(Id) -> S,
    ) {
        let mut model: Model<AnyVersion> = read(schema, "#1=IFCPERSON('a','a',$,$,$,$,$,$);");
        let (object, set) = (model.create(entity, []).unwrap(), set(id(&model, 1)));
        model.set_properties(object, set.clone()).unwrap();
        assert_eq!(model.instance(object).unwrap().property_set(), Some(set));
        assert!(codes(&model).iter().all(|code| code.ends_with("#2")), "{:?}", model.validate());
        assert!(
            psets::check(&model)
                .findings()
                .iter()
                .all(|finding| finding.code() == "Properties.Applicability")
        );
    }
    round_trip("IFC4X3_ADD2", "IfcDoor", |_| PsetDoorCommon {
        status: vec![PEnumElementStatus::New],
        thermal_transmittance: Some(1.1),
        ..Default::default()
    });
    round_trip("IFC4X3_ADD2", "IfcDoor", |_| QtoDoorBaseQuantities {
        width: Some(0.9),
        ..Default::default()
    });
    round_trip("IFC4X3_ADD2", "IfcSite", |_| PsetAddress {
        address_lines: vec!["a".into(), "b".into()],
        ..Default::default()
    });
    round_trip("IFC4X3_ADD2", "IfcActionRequest", |person| PsetActionRequest {
        request_source_name: Some(person),
        ..Default::default()
    });
    round_trip("IFC4X3_ADD2", "IfcAirTerminal", |_| PsetAirTerminalPHistory {
        induction_ratio: vec![(1.0, 2.0)],
        ..Default::default()
    });
    let range = Bounded { lower: Some(1.0), upper: Some(2.0), set_point: None };
    round_trip("IFC4X3_ADD2", "IfcAirTerminalBox", |_| PsetAirTerminalBoxTypeCommon {
        air_flow_rate_range: range,
        ..Default::default()
    });
    round_trip("IFC4", "IfcBeam", |_| {
        let mut set = psets::ifc4::PsetMaterialWoodBasedBeam::default();
        set.in_plane.young_modulus = Some(1.0);
        set
    });
}

#[test]
fn values_are_had_in_si_units() {
    let model = ifc4(
        "#1=IFCPROJECT($,$,$,$,$,$,$,$,#2);#2=IFCUNITASSIGNMENT((#3,#4,#5,#6,#9));#3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);\
         #4=IFCSIUNIT(*,.AREAUNIT.,.CENTI.,.SQUARE_METRE.);#5=IFCSIUNIT(*,.MASSUNIT.,$,.GRAM.);\
         #6=IFCDERIVEDUNIT((#7,#8),.MASSDENSITYUNIT.,$);#7=IFCDERIVEDUNITELEMENT(#5,1);#8=IFCDERIVEDUNITELEMENT(#3,-3);\
         #9=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);\
         #10=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'inch',#11);#11=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(25.4),#3);\
         #12=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'cycle',#13);#13=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(1.),#12);\
         #20=IFCWALLTYPE($,$,$,$,$,(#21));#21=IFCPROPERTYSET($,$,'s',$,(#22,#23,#24,#25,#26,#27,#28));\
         #22=IFCPROPERTYSINGLEVALUE('a',$,IFCPOSITIVELENGTHMEASURE(900.),$);#23=IFCPROPERTYSINGLEVALUE('b',$,IFCLENGTHMEASURE(10.),#10);\
         #24=IFCQUANTITYAREA('c',$,$,100.);#25=IFCQUANTITYWEIGHT('d',$,$,500.);#26=IFCPROPERTYSINGLEVALUE('e',$,IFCMASSDENSITYMEASURE(0.001),$);\
         #27=IFCPROPERTYSINGLEVALUE('f',$,IFCTHERMODYNAMICTEMPERATUREMEASURE(20.),$);#28=IFCPROPERTYSINGLEVALUE('g',$,IFCLENGTHMEASURE(1.),#12);",
    );
    let units = model.units();
    let values = model
        .by_number(20)
        .unwrap()
        .properties()
        .iter()
        .map(|property| property.si_value(&units).map(|value| value as f32))
        .collect::<Vec<_>>();
    assert_eq!(
        values,
        [Some(0.9), Some(0.254), Some(0.01), Some(0.5), Some(1000.0), Some(293.15), None]
    );
}

#[test]
fn sets_are_checked_against_their_definitions() {
    let cases = [
        (
            "'Pset_DoorCommon',$,(#9)",
            "'Pset_DoorComon',$,(#9)",
            "\"Pset_DoorComon\" has a reserved prefix, but IFC4 defines no such set; did you mean Pset_DoorCommon?",
        ),
        ("#3=IFCDOORTYPE", "#3=IFCWALLTYPE", "Pset_DoorCommon is for IfcDoor"),
        (
            "'IsExternal'",
            "'IsExtrenal'",
            "Pset_DoorCommon has no property \"IsExtrenal\"; did you mean IsExternal?",
        ),
        (
            "IFCBOOLEAN(.T.)",
            "IFCLABEL('yes')",
            "Pset_DoorCommon.IsExternal must be an IfcBoolean, but is IfcLabel(\"yes\")",
        ),
        (
            "'IsExternal'",
            "'Status'",
            "Pset_DoorCommon.Status must be an IfcPropertyEnumeratedValue",
        ),
        (
            "SINGLEVALUE('IsExternal',$,IFCBOOLEAN(.T.)",
            "ENUMERATEDVALUE('Status',$,(IFCLABEL('NEU'))",
            "but is \"NEU\"; did you mean NEW?",
        ),
    ];
    assert_eq!(rules(psets::check(&ifc4(DOORS))), [""; 0]);
    for (old, new, message) in cases {
        let report = psets::check(&ifc4(&DOORS.replace(old, new)));
        assert!(
            matches!(report.findings(), [only] if only.message.ends_with(message)),
            "{report:?}"
        );
    }
}

#[test]
fn a_door_has_its_hand_from_its_type() {
    let hands = |operation: &str| {
        let model = ifc4(&DOORS.replace("SINGLE_SWING_LEFT", operation));
        let door = Filling::new(model.by_number(1).unwrap()).unwrap();
        (door.din_hand(), door.us_hand(Inside::PositiveY), door.us_hand(Inside::NegativeY))
    };
    assert_eq!(
        hands("SINGLE_SWING_LEFT"),
        (Some(DinHand::Right), Some(UsHand::LeftHand), Some(UsHand::RightHandReverse))
    );
    assert_eq!(
        hands("SINGLE_SWING_RIGHT"),
        (Some(DinHand::Left), Some(UsHand::RightHand), Some(UsHand::LeftHandReverse))
    );
    assert_eq!(hands("REVOLVING"), (None, None, None));
}

#[test]
fn linings_panels_and_materials_are_found_wherever_they_are() {
    let more = "#20=IFCDOORLININGPROPERTIES($,$,$,$,0.12);#21=IFCMATERIAL('Oak');#22=IFCMATERIALCONSTITUENT('Lining',$,#21);\
        #23=IFCMATERIALCONSTITUENTSET($,$,(#22));#24=IFCRELASSOCIATESMATERIAL($,$,$,$,(#3),#23);";
    let mut model = ifc4(&(DOORS.replace("(#4)", "(#4,#20)") + more));
    let panel = PsetDoorPanelProperties { panel_depth: Some(0.04), ..Default::default() };
    model.set_properties(id(&model, 1), panel).unwrap();
    let door = Filling::new(model.by_number(1).unwrap()).unwrap();
    assert_eq!(door.lining().unwrap().get("LiningDepth").unwrap().as_f64(), Some(0.12));
    assert_eq!(door.panels()[0].get("PanelDepth").unwrap().as_f64(), Some(0.04));
    let materials = [Constituent::Lining, Constituent::Framing, Constituent::Glazing]
        .map(|constituent| door.material(constituent).map(|material| material.number()));
    assert_eq!(materials, [Some(21), Some(21), None]);
}

#[test]
fn each_concept_of_a_door_is_checked() {
    type Change<'c> = &'c dyn Fn(&mut Model<AnyVersion>, Id) -> Result<(), ifc_express::Error>;
    let broken = |change: Change<'_>| {
        let mut model: Model<AnyVersion> = sample_house("IFC4X3_ADD2");
        assert_eq!(get(&model, 22, "Name"), "\"Entrance\"");
        let door = id(&model, 22);
        change(&mut model, door).unwrap();
        rules(model.check_concepts())
    };
    let profile = |y: f64| {
        move |model: &mut Model<AnyVersion>, door: Id| {
            let corners =
                [[0.0, 0.0, 0.0], [0.9, 0.0, 0.0], [0.9, y, 2.1], [0.0, y, 2.1], [0.0, 0.0, 0.0]];
            let points =
                model.create("IfcCartesianPointList3D", [("CoordList", corners.into())])?;
            let curve = model.create("IfcIndexedPolyCurve", [("Points", points.into())])?;
            let values = [
                ("RepresentationIdentifier", "Profile".into()),
                ("RepresentationType", "Curve3D".into()),
                ("Items", [curve].into()),
            ];
            let representation = model.create("IfcShapeRepresentation", values)?;
            let shape = model.create(
                "IfcProductDefinitionShape",
                [("Representations", [representation].into())],
            )?;
            model.set(door, "Representation", shape)
        }
    };
    assert_eq!(broken(&profile(0.0)), [""; 0]);
    assert_eq!(broken(&profile(0.1)), ["IfcDoor.ProfileGeometry #22"]);
    assert_eq!(
        broken(&|model, _| model.set(id(model, 38), "RelatedElements", [id(model, 31)])),
        ["IfcDoor.SpatialContainment #22"]
    );
    assert_eq!(
        broken(&|model, _| model.set(id(model, 21), "PlacementRelTo", id(model, 14))),
        ["IfcDoor.RelativePlacement #22"]
    );
    assert_eq!(
        broken(&|model, door| model.set(door, "UserDefinedOperationType", "a")),
        ["IfcDoor.UserDefinedName #22"]
    );
    assert_eq!(
        broken(&|model, door| model.set(door, "PredefinedType", OwnedValue::item("DOOR"))),
        ["IfcDoor.TypeOverridden #22"]
    );
}

#[test]
fn the_attributes_of_a_predefined_set_are_properties() {
    let model = crate::ifc4(
        "#1=IFCDOORTYPE($,$,$,$,$,(#2));#2=IFCDOORPANELPROPERTIES('g',$,'Panel',$,0.04,.SWINGING.,$,.LEFT.,$);",
    );
    let all = model.by_number(1).unwrap().properties();
    let names: Vec<_> = all.iter().map(|property| (property.set, property.name)).collect();
    assert_eq!(
        names,
        [("Panel", "PanelDepth"), ("Panel", "PanelOperation"), ("Panel", "PanelPosition")]
    );
    assert_eq!(all[0].value(), PropertyValue::single("IfcPositiveLengthMeasure", 0.04));
}
