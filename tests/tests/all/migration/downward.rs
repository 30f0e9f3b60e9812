//! From a later version to an earlier one.

use super::{CONTEXT, entity, follow, losses, lossless, migrated, properties};
use crate::{data, get};

/// A wall, which is #1, with a representation #3 of this type and of the item #4.
fn wall_of(representation_type: &str, item: &str) -> String {
    format!(
        "{CONTEXT}#83=IFCLOCALPLACEMENT($,#81);#1=IFCWALL(@,$,$,$,$,#83,#2,$,$);#2=IFCPRODUCTDEFINITIONSHAPE($,$,(#3));\
         #3=IFCSHAPEREPRESENTATION(#80,'Body','{representation_type}',(#4));{item}"
    )
}

#[test]
fn what_ifc2x3_demands_is_made_up_and_what_it_lacks_is_kept() {
    let text = "#1=IFCPROJECT(@,$,'P',$,$,$,$,$,$);#2=IFCAIRTERMINAL(@,$,$,$,$,$,$,$,.GRILLE.);\
        #3=IFCDOORTYPE(@,$,'D',$,$,$,$,$,$,.DOOR.,.REVOLVING.,$,$);#4=IFCRELDECLARES(@,$,$,$,#1,(#3));\
        #5=IFCCIRCLEPROFILEDEF(.AREA.,$,$,1.);#6=IFCWALL(@,$,$,$,$,$,$,$,.NOTDEFINED.);";
    let model = lossless("IFC4", "IFC2X3", text);
    assert_eq!(
        [2, 3, 4].map(|number| entity(&model, number)),
        ["IfcFlowTerminal", "IfcDoorStyle", "nothing"]
    );
    assert_eq!(
        properties(&model, 2),
        ["Migrated_IFC4.Entity=\"IfcAirTerminal\"", "Migrated_IFC4.PredefinedType=\"GRILLE\""]
    );
    assert_eq!(properties(&model, 6), [""; 0]);
    assert_eq!(follow(&model, 6, "OwnerHistory.OwningUser.ThePerson.FamilyName"), "\"Unknown\"");
    assert_eq!(follow(&model, 5, "Position.Location.Coordinates"), "(0.0, 0.0)");
}

#[test]
fn a_mesh_becomes_a_solid_if_it_is_closed() {
    let points = "#5=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1.,0.,0.),(0.,1.,0.),(0.,0.,1.)));";
    let mesh = |triangles: &str| {
        wall_of(
            "Tessellation",
            &format!("#4=IFCTRIANGULATEDFACESET(#5,$,$,({triangles}),(4,3,2,1));{points}"),
        )
    };
    let closed = lossless("IFC4", "IFC2X3", &mesh("(1,3,2),(1,2,4),(2,3,4),(1,4,3),(1,1,2)"));
    assert_eq!(
        (entity(&closed, 4), &*get(&closed, 3, "RepresentationType")),
        ("IfcFacetedBrep", "\"Brep\"")
    );
    assert_eq!(
        follow(&closed, 4, "Outer.CfsFaces.Bounds.Bound.Polygon.Coordinates"),
        "(0.0, 0.0, 1.0)"
    );
    let count = |entity| closed.instances_of(entity).unwrap().count();
    assert_eq!(["IfcFace", "IfcCartesianPoint"].map(count), [4, 5]);

    let open = lossless("IFC4", "IFC2X3", &mesh("(1,3,2)"));
    assert_eq!(entity(&open, 4), "IfcShellBasedSurfaceModel");
    assert_eq!(get(&open, 3, "RepresentationType"), "\"SurfaceModel\"");
    assert!(!migrated("IFC4", "IFC2X3", &mesh("(1,3,9)")).is_lossless());
}

#[test]
fn an_indexed_curve_becomes_lines_and_arcs() {
    let curve = |segments: &str| {
        let points = "#5=IFCCARTESIANPOINTLIST2D(((0.,0.),(1.,1.),(2.,0.),(0.,0.)));";
        let text = format!("#4=IFCINDEXEDPOLYCURVE(#5,{segments},$);{points}");
        lossless("IFC4", "IFC2X3", &wall_of("Curve2D", &text))
    };
    assert!(data(&curve("$")).contains("#4=IFCPOLYLINE((#84,#85,#86,#84));"));
    let round = curve("(IFCARCINDEX((1,2,3)),IFCLINEINDEX((3,4)))");
    let arc = |path: &str| follow(&round, 4, &format!("Segments.ParentCurve.{path}"));
    assert_eq!(
        ["BasisCurve.Radius", "BasisCurve.Position.Location.Coordinates", "SenseAgreement"]
            .map(arc),
        ["1.0", "(1.0, 0.0)", "FALSE"]
    );
}

#[test]
fn a_lost_shape_takes_its_holders_with_it_but_not_its_object() {
    let sphere = wall_of("Surface3D", "#4=IFCSPHERICALSURFACE(#81,1.);");
    let migration = migrated("IFC4", "IFC2X3", &sphere);
    assert!(!migration.is_lossless() && migration.report.is_valid());
    assert_eq!(
        [1, 2, 3].map(|number| entity(&migration.model, number)),
        ["IfcWall", "nothing", "nothing"]
    );
}

#[test]
fn constituents_and_profiles_become_materials() {
    let text = "#1=IFCBEAM(@,$,$,$,$,$,$,$,$);#2=IFCRELASSOCIATESMATERIAL(@,$,$,$,(#1),#3);\
        #3=IFCMATERIALPROFILESETUSAGE(#4,$,$);#4=IFCMATERIALPROFILESET($,$,(#5),$);#5=IFCMATERIALPROFILE('Steel',$,#7,#6,$,$);\
        #6=IFCCIRCLEPROFILEDEF(.AREA.,'R1',$,1.);#7=IFCMATERIAL('Steel',$,'Metal');#8=IFCMATERIAL('Glass',$,$);\
        #11=IFCDOOR(@,$,$,$,$,$,$,$,$,$,$,$,$);#12=IFCRELASSOCIATESMATERIAL(@,$,$,$,(#11),#13);\
        #13=IFCMATERIALCONSTITUENTSET($,$,(#14,#15));#14=IFCMATERIALCONSTITUENT($,$,#7,$,$);#15=IFCMATERIALCONSTITUENT('Pane',$,#8,$,$);";
    let model = lossless("IFC4", "IFC2X3", text);
    assert_eq!(follow(&model, 2, "RelatingMaterial.Name"), "\"Steel\"");
    let written = data(&model);
    assert!(
        written.contains("IFCMATERIALLIST((#7,#8))")
            && written.contains("PROFILEPROPERTIES('R1',#6,")
    );
    assert_eq!(properties(&model, 7), ["Migrated_IFC4.Category=\"Metal\""]);
    assert_eq!(properties(&model, 8), ["Migrated_IFC4_IfcMaterialConstituent_15.Name=\"Pane\""]);
    assert_eq!(get(&model.migrate("IFC4").unwrap().model, 7, "Category"), "\"Metal\"");
}

#[test]
fn a_map_conversion_becomes_properties_of_the_project() {
    let text = "#1=IFCPROJECT(@,$,'P',$,$,$,$,(#80),$);#2=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,$);\
        #3=IFCMAPCONVERSION(#80,#2,1.,2.,3.,$,$,$);";
    assert_eq!(
        properties(&lossless("IFC4", "IFC2X3", &[CONTEXT, text].concat()), 1),
        [
            "ePSet_MapConversion.Eastings=1.0",
            "ePSet_MapConversion.Northings=2.0",
            "ePSet_MapConversion.OrthogonalHeight=3.0",
            "ePSet_ProjectedCRS.Name=\"EPSG:25832\""
        ]
    );
}

#[test]
fn a_map_conversion_comes_back_from_its_properties() {
    let text = "#1=IFCPROJECT(@,$,'P',$,$,$,$,(#80),$);#2=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,#4);\
        #3=IFCMAPCONVERSION(#80,#2,1.,2.,3.,$,$,0.001);#4=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);";
    let back = lossless("IFC4", "IFC2X3", &[CONTEXT, text].concat()).migrate("IFC4").unwrap();
    assert!(back.is_lossless() && back.report.is_valid(), "{:#?}", back.changes);
    let conversion = back.model.instances_of("IfcMapConversion").unwrap().next().unwrap().number();
    let paths = ["Northings", "Scale", "TargetCRS.Name", "TargetCRS.MapUnit.Name"];
    let values = paths.map(|path| follow(&back.model, conversion, path));
    assert_eq!(values, ["2.0", "0.001", "\"EPSG:25832\"", "METRE"]);
    assert_eq!(properties(&back.model, 1), [""; 0]);
}

#[test]
fn ports_and_sets_get_a_relationship_each() {
    let text = "#1=IFCPIPESEGMENT(@,$,$,$,$,$,$,$,$);#2=IFCDISTRIBUTIONPORT(@,$,$,$,$,$,$,$,$,$);\
        #3=IFCDISTRIBUTIONPORT(@,$,$,$,$,$,$,$,$,$);#4=IFCRELNESTS(@,$,$,$,#1,(#2,#3));\
        #5=IFCPROPERTYSET(@,$,'A',$,(#7));#6=IFCPROPERTYSET(@,$,'B',$,(#7));#7=IFCPROPERTYSINGLEVALUE('D',$,IFCDATE('2020-01-02'),$);\
        #8=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#2),IFCPROPERTYSETDEFINITIONSET((#5,#6)));";
    let model = lossless("IFC4", "IFC2X3", text);
    assert_eq!(
        follow(&model, 3, "ContainedIn.RelatedElement.GlobalId"),
        get(&model, 1, "GlobalId")
    );
    assert_eq!(properties(&model, 2), ["A.D=\"2020-01-02\"", "B.D=\"2020-01-02\""]);
}

#[test]
fn dates_styles_supports_and_documents_go_down_and_up_again() {
    let text = "#1=IFCAPPROVAL('a','b',$,'2001-02-03T04:05:06.5-03:30',$,$,$,$,$);\n\
        #2=IFCBOUNDARYNODECONDITION($,IFCBOOLEAN(.T.),IFCLINEARSTIFFNESSMEASURE(5.),$,$,$,$);\n\
        #3=IFCSTYLEDITEM($,(#4),$);\n#4=IFCCURVESTYLE($,$,IFCPOSITIVELENGTHMEASURE(1.),$,$);\n#5=IFCMONETARYUNIT('EUR');\n\
        #6=IFCDOCUMENTINFORMATION('a','b',$,$,$,$,$,$,$,$,$,$,$,$,$,$,$);\n#7=IFCDOCUMENTREFERENCE('c',$,$,$,#6);";
    let down = lossless("IFC4X3", "IFC2X3", text);
    assert_eq!(follow(&down, 1, "ApprovalDateTime.TimeComponent.Zone.Sense"), "BEHIND");
    assert_eq!(get(&down, 2, "LinearStiffnessX"), "-1.0");
    assert_eq!(data(&down.migrate("IFC4X3").unwrap().model), text);
}

#[test]
fn an_alignment_keeps_its_identity_and_reports_its_design() {
    let text = "#1=IFCALIGNMENTSEGMENT(@,$,$,$,$,$,$,#2);#3=IFCCARTESIANPOINT((0.,0.));\
        #2=IFCALIGNMENTHORIZONTALSEGMENT($,$,#3,0.,0.,0.,1.,$,.LINE.);";
    let migration = migrated("IFC4X3", "IFC4", text);
    assert_eq!(entity(&migration.model, 1), "IfcAnnotation");
    assert_eq!(
        losses(&migration),
        ["#2 IfcAlignmentHorizontalSegment has no place in IFC4", "IFC4 has no entity for it"]
    );
}

#[test]
fn what_ifc2x3_does_not_let_objects_share_is_copied() {
    let text = "#1=IFCWALL(@,$,$,$,$,#3,$,$,$);#2=IFCWALL(@,$,$,$,$,#3,$,$,$);#3=IFCLOCALPLACEMENT($,#81);\
        #4=IFCLOCALPLACEMENT($,#81);#5=IFCPROPERTYSET(@,$,'S',$,(#6));#6=IFCPROPERTYSINGLEVALUE('A',$,IFCINTEGER(1),$);\
        #7=IFCWALLTYPE(@,$,'T',$,$,(#5),$,$,$,.SHEAR.);#8=IFCWALLTYPE(@,$,'U',$,$,(#5),$,$,$,.SHEAR.);";
    let model = lossless("IFC4", "IFC2X3", &[CONTEXT, text].concat());
    assert_eq!(follow(&model, 2, "ObjectPlacement.RelativePlacement"), "#81");
    assert_eq!([7, 8].map(|number| properties(&model, number)), [["S.A=1"], ["S.A=1"]]);
    assert_eq!(entity(&model, 4), "nothing");
}
