//! What real exports hold that a later version says in another way.

use super::{CONTEXT, HISTORY, entity, follow, losses, lossless, migrated, properties};
use crate::{data, get};

const WALLS: &str = "#10=IFCWALL(@,#90,$,$,$,$,$,$);#11=IFCWALL(@,#90,$,$,$,$,$,$);\
    #30=IFCPROPERTYSINGLEVALUE('A',$,IFCINTEGER(1),$);#31=IFCPROPERTYSINGLEVALUE('B',$,IFCINTEGER(2),$);\
    #32=IFCPROPERTYSINGLEVALUE('A',$,IFCINTEGER(3),$);#33=IFCPROPERTYSINGLEVALUE('B',$,IFCINTEGER(2),$);";

/// A set called `S` with these properties, for these objects. Its relationship has the next number.
fn set(number: u64, members: &str, objects: &str) -> String {
    format!(
        "#{number}=IFCPROPERTYSET(@,#90,'S',$,({members}));\
         #{}=IFCRELDEFINESBYPROPERTIES(@,#90,$,$,({objects}),#{number});",
        number + 1
    )
}

#[test]
fn sets_of_one_name_are_merged_for_the_object_that_has_both() {
    let text = [WALLS, &set(20, "#30", "#10"), &set(22, "#31", "#10,#11")].concat();
    let model = lossless("IFC2X3", "IFC4", &text);
    assert_eq!(properties(&model, 10), ["S.A=1", "S.B=2"]);
    assert_eq!(properties(&model, 11), ["S.B=2"]);
}

#[test]
fn of_two_values_for_one_name_neither_is_lost() {
    let sets =
        [set(20, "#30,#31", "#10,#11"), set(22, "#32,#33", "#10,#12"), set(24, "#31", "#12")];
    let text = format!("{WALLS}#12=IFCWALL(@,#90,$,$,$,$,$,$);{}", sets.concat());
    let model = lossless("IFC2X3", "IFC4X3", &text);
    assert_eq!(properties(&model, 10), ["S (2).A=1", "S.A=3", "S.B=2"]);
    assert_eq!(properties(&model, 11), ["S.A=1", "S.B=2"]);
    assert_eq!(properties(&model, 12), ["S.A=3", "S.B=2"]);
    assert_eq!([22, 23].map(|number| entity(&model, number)), ["nothing"; 2]);
}

#[test]
fn the_sets_of_a_type_object_are_merged_too() {
    let text = "#1=IFCWALLTYPE(@,#90,'T',$,$,(#20,#21),$,$,$,.STANDARD.);\
        #20=IFCPROPERTYSET(@,#90,'S',$,(#30));#21=IFCPROPERTYSET(@,#90,'S',$,(#31));";
    let model = lossless("IFC2X3", "IFC4", &[WALLS, text].concat());
    assert_eq!(properties(&model, 1), ["S.A=1", "S.B=2"]);
}

#[test]
fn an_override_becomes_a_set_of_the_objects_own() {
    let overriding = "#19=IFCRELOVERRIDESPROPERTIES(@,#90,$,$,(#10),#20,(#32));";
    let text = [HISTORY, WALLS, overriding, &set(20, "#30,#31", "#10,#11")].concat();
    let migration = migrated("IFC2X3", "IFC4", &text);
    assert!(migration.is_lossless() && migration.report.is_valid());
    let model = migration.model;
    assert_eq!(properties(&model, 10), ["S.A=3", "S.B=2"]);
    assert_eq!(properties(&model, 11), ["S.A=1", "S.B=2"]);
}

#[test]
fn quantities_of_one_name_are_told_apart() {
    let text = "#1=IFCELEMENTQUANTITY(@,#90,'Q',$,$,(#2,#3,#4));#2=IFCQUANTITYLENGTH('L',$,$,1.);\
        #3=IFCQUANTITYLENGTH('L',$,$,2.);#4=IFCQUANTITYLENGTH('L',$,$,2.);\
        #5=IFCRELDEFINESBYPROPERTIES(@,#90,$,$,(#10),#1);";
    let model = lossless("IFC2X3", "IFC4", &[WALLS, text].concat());
    assert_eq!(properties(&model, 10), ["Q.L (2)=1.0", "Q.L=2.0"]);
}

#[test]
fn the_values_of_materials_and_profiles_become_properties() {
    let text = "#1=IFCMATERIAL('Brick');#2=IFCGENERALMATERIALPROPERTIES(#1,$,$,1800.);\
        #3=IFCTHERMALMATERIALPROPERTIES(#1,$,$,$,$);#4=IFCAXIS2PLACEMENT2D(#5,$);#5=IFCCARTESIANPOINT((0.,0.));\
        #6=IFCLSHAPEPROFILEDEF(.AREA.,$,#4,9.,9.,1.,$,$,$,2.,$);";
    let model = lossless("IFC2X3", "IFC4", text);
    assert_eq!(properties(&model, 1), ["IfcGeneralMaterialProperties.MassDensity=1800.0"]);
    assert!(data(&model).contains("IFCMASSDENSITYMEASURE(1800.)"));
    assert_eq!(entity(&model, 3), "nothing");
    assert_eq!(properties(&model, 6), ["Migrated_IFC2X3.CentreOfGravityInX=2.0"]);
}

#[test]
fn true_north_gets_two_dimensions() {
    let text = |ratios: &str| {
        CONTEXT.replacen("#81,$", "#81,#1", 1) + &format!("#1=IFCDIRECTION({ratios});")
    };
    for ratios in ["(2.,0.6,0.8)", "(0.6,0.8,0.)"] {
        let model = lossless("IFC2X3", "IFC4", &text(ratios));
        assert_eq!(follow(&model, 80, "TrueNorth.DirectionRatios"), "(0.6, 0.8)");
    }
    assert!(!migrated("IFC2X3", "IFC4", &text("(0.,1.,1.)")).is_lossless());
}

/// A wall, which is #1, with a representation #3 that has these attributes.
fn wall_with(representation: &str) -> String {
    format!(
        "{CONTEXT}#83=IFCLOCALPLACEMENT($,#81);#1=IFCWALL(@,#90,$,$,$,#83,#2,$);#2=IFCPRODUCTDEFINITIONSHAPE($,$,(#3));#3={representation};\
         #4=IFCFACETEDBREP(#5);#5=IFCCLOSEDSHELL((#6));#6=IFCFACE((#7));#7=IFCFACEOUTERBOUND(#8,.T.);\
         #8=IFCPOLYLOOP((#82,#9,#10));#9=IFCCARTESIANPOINT((1.,0.,0.));#10=IFCCARTESIANPOINT((0.,1.,0.));"
    )
}

#[test]
fn a_representation_gets_the_type_that_suits_its_items() {
    let text = wall_with("IFCSHAPEREPRESENTATION(#80,$,'SurfaceModel',(#4))");
    let model = lossless("IFC2X3", "IFC4", &text);
    let names = ["RepresentationIdentifier", "RepresentationType"];
    assert_eq!(names.map(|name| get(&model, 3, name)), ["\"Body\"", "\"Brep\""]);
}

#[test]
fn a_layer_keeps_its_geometry_and_topology_keeps_the_layers_name() {
    let topology = wall_with("IFCTOPOLOGYREPRESENTATION(#80,'Reference','Face',(#6))");
    for layer in [
        "IFCPRESENTATIONLAYERASSIGNMENT('L',$,(#3,#4),$)",
        "IFCPRESENTATIONLAYERWITHSTYLE('L',$,(#3,#4),$,.T.,.F.,.F.,())",
    ] {
        let model = lossless("IFC2X3", "IFC4", &format!("{topology}#20={layer};"));
        assert!(data(&model).contains("('L',$,(#4),$"));
        assert_eq!(properties(&model, 1), ["Migrated_IFC2X3.Layer=\"L\""]);
    }
    let only_topology = format!("{topology}#20=IFCPRESENTATIONLAYERASSIGNMENT('L',$,(#3),$);");
    assert_eq!(entity(&lossless("IFC2X3", "IFC4", &only_topology), 20), "nothing");
}

#[test]
fn a_null_style_goes_with_all_that_held_only_it() {
    let text = "#1=IFCMATERIAL('m');#2=IFCMATERIALDEFINITIONREPRESENTATION($,$,(#3),#1);\
        #3=IFCSTYLEDREPRESENTATION(#80,$,$,(#4));#4=IFCSTYLEDITEM($,(#5),$);\
        #5=IFCPRESENTATIONSTYLEASSIGNMENT((IFCNULLSTYLE(.NULL.)));";
    let model = lossless("IFC2X3", "IFC4X3", &[CONTEXT, text].concat());
    assert_eq!(
        [1, 2, 3, 4, 5].map(|number| entity(&model, number)),
        ["IfcMaterial", "nothing", "nothing", "nothing", "nothing"]
    );
}

#[test]
fn priorities_keep_their_order() {
    let text =
        "#1=IFCRELCONNECTSPATHELEMENTS(@,#90,$,$,$,#10,#11,(800,-1),(50,800),.ATEND.,.ATSTART.);";
    let model = lossless("IFC2X3", "IFC4", &[WALLS, text].concat());
    assert!(data(&model).contains("(2,0),(1,2)"));
}

#[test]
fn a_type_object_becomes_the_one_that_its_occurrences_need() {
    let text = "#1=IFCSTAIR(@,#90,$,$,$,$,$,$,.NOTDEFINED.);#2=IFCTYPEOBJECT(@,#90,'T',$,$,$);\
        #3=IFCRELDEFINESBYTYPE(@,#90,$,$,(#1),#2);#4=IFCFOOTING(@,#90,$,$,$,$,$,$,.PAD_FOOTING.);\
        #5=IFCSLABTYPE(@,#90,'U',$,$,$,$,$,$,.BASESLAB.);#6=IFCRELDEFINESBYTYPE(@,#90,$,$,(#4),#5);";
    let model = lossless("IFC2X3", "IFC4", text);
    assert_eq!([2, 5].map(|number| entity(&model, number)), ["IfcStairType", "IfcFootingType"]);
    assert_eq!(properties(&model, 5), ["Migrated_IFC2X3.Entity=\"IfcSlabType\""]);
    assert_eq!(entity(&model.migrate("IFC2X3").unwrap().model, 5), "IfcSlabType");
}

#[test]
fn a_long_label_stays_whole() {
    let long = "x".repeat(300);
    let text = format!(
        "#1=IFCWALL(@,#90,'{long}',$,$,$,$,$);#2=IFCPROPERTYSINGLEVALUE('a',$,IFCLABEL('{long}'),$);"
    );
    let model = lossless("IFC2X3", "IFC4", &text);
    assert_eq!(get(&model, 1, "Name").len(), 255 + 2);
    assert_eq!(properties(&model, 1), [format!("Migrated_IFC2X3.Name=\"{long}\"")]);
    assert!(data(&model).contains(&format!("('a',$,IFCTEXT('{long}')")));
}

#[test]
fn ifc4x3_has_numbers_where_ifc4_counts_fractions() {
    let text = "#1=IFCQUANTITYCOUNT('a',$,$,2.5,$);#2=IFCPROPERTYSINGLEVALUE('a',$,IFCCOUNTMEASURE(2.5),$);";
    assert_eq!(
        data(&lossless("IFC4", "IFC4X3", text)),
        "#1=IFCQUANTITYNUMBER('a',$,$,2.5,$);\n#2=IFCPROPERTYSINGLEVALUE('a',$,IFCNUMERICMEASURE(2.5),$);"
    );
}

#[test]
fn what_the_objects_themselves_say_is_left_out() {
    let text = "#1=IFCWALL(@,$,$,$,$,$,$,$,$);#2=IFCOPENINGELEMENT(@,$,$,$,$,$,$,$,$);\
        #3=IFCRELVOIDSELEMENT(@,$,$,$,#1,#2);#4=IFCGROUP(@,$,$,$,$);#5=IFCRELASSIGNSTOGROUP(@,$,$,$,(#1),.PRODUCT.,#4);\
        #6=IFCPROJECT(@,$,'P',$,$,$,$,$,$);#7=IFCSITE(@,$,$,$,$,$,$,$,$,$,$,$,$,$);#8=IFCRELAGGREGATES(@,$,$,$,#6,(#7));\
        #9=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#1,#2),#7);";
    let written = data(&lossless("IFC4", "IFC4X3", text));
    assert!(written.contains("(#1),$,#4)") && written.contains("(#1),#7)"), "{written}");
}

#[test]
fn summer_time_without_a_zone_is_a_loss() {
    let text = "#1=IFCAPPROVAL($,#2,$,$,$,'a','b');#2=IFCDATEANDTIME(#3,#4);#3=IFCCALENDARDATE(3,2,2001);\
        #4=IFCLOCALTIME(4,5,$,$,1);";
    let migration = migrated("IFC2X3", "IFC4", &[HISTORY, text].concat());
    assert_eq!(get(&migration.model, 1, "TimeOfApproval"), "\"2001-02-03T04:05:00\"");
    assert_eq!(losses(&migration), ["1 has no place in IFC4"]);
}

#[test]
fn a_reference_to_nothing_does_not_go_without_a_word() {
    let data = "#1=IFCSTYLEDITEM($,(#2,#99),$);#2=IFCPRESENTATIONSTYLEASSIGNMENT((#3));#3=IFCFILLAREASTYLE('a',(),$);";
    let migration = super::migrated("IFC4", "IFC4X3", data);
    assert!(!crate::data(&migration.model).contains("#99"));
    assert!(migration.changes.iter().any(|change| change.message.contains("#99")));
}
