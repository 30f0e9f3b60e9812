//! The curves that rules evaluate.

use std::f64::consts::FRAC_PI_2;

use ifc_express::FindingKind;

use super::{BUILDING, RAILWAY, changed, findings};

/// A parent curve, the start and the length of a segment on it, and the point and the direction at
/// its end. IfcOpenShell 0.9.0 worked out those.
#[rustfmt::skip]
const ENDS: [(&str, f64, f64, [f64; 4]); 8] = [
    ("IFCCIRCLE(#64,300.)", 0.0, -80.0, [79.0552173, -10.6036064, 0.9646546452, -0.2635173911]),
    ("IFCCLOTHOID(#64,-150.)", 20.0, 80.0, [79.5694016, -6.6150490, 0.9773306162, -0.2117188387]),
    ("IFCSECONDORDERPOLYNOMIALSPIRAL(#64,120.,-200.,900.)", 0.0, 80.0,
        [79.8948677, 3.3949424, 0.9942108679, 0.1074464990]),
    ("IFCTHIRDORDERPOLYNOMIALSPIRAL(#64,-110.,95.,$,$)", 0.0, 80.0,
        [79.8911427, 2.8587631, 0.9916760228, 0.1287581681]),
    ("IFCSEVENTHORDERPOLYNOMIALSPIRAL(#64,-90.,85.,-88.,100.,$,$,$,800.)", 0.0, 80.0,
        [79.8403478, 4.2955853, 0.9932571510, 0.1159320148]),
    ("IFCCOSINESPIRAL(#64,-600.,600.)", 0.0, 80.0,
        [79.8711477, 3.1676605, 0.9911242720, 0.1329386226]),
    ("IFCSINESPIRAL(#64,-1900.,155.,$)", 0.0, 80.0,
        [79.8756700, 3.0117123, 0.9911427070, 0.1328011084]),
    ("IFCPOLYNOMIALCURVE(#64,(0.,1.),(0.,0.,0.,1.E-5),$)", 0.0, 80.0,
        [79.7118054, 5.0648657, 0.9823127435, 0.1872476276]),
];

#[test]
fn each_sort_of_segment_ends_where_it_should() {
    for (parent, start, length, [x, y, dx, dy]) in ENDS {
        let faults = |shift: f64| {
            let changes = format!(
                "#62=IFCCURVESEGMENT(.CONTSAMEGRADIENT.,#65,IFCLENGTHMEASURE({start:?}),IFCLENGTHMEASURE({length:?}),#68);
                #68={parent};#72=IFCCARTESIANPOINT(({:?},{:?}));#73=IFCDIRECTION(({dx:?},{:?}));",
                100.0 + x, y + shift, dy + shift
            );
            findings(&changed(RAILWAY, &changes), "ALS016")
        };
        assert_eq!(faults(0.0), [], "{parent}");
        assert_eq!(faults(1e-4).len(), 2, "{parent}");
    }
}

#[test]
fn parameters_are_steps_along_a_line_and_angles_on_a_circle() {
    let faults = |steps: f64, angle: f64| {
        let changes = format!(
            "#61=IFCCURVESEGMENT(.CONTINUOUS.,#64,IFCLENGTHMEASURE(0.),IFCPARAMETERVALUE({steps:?}),#67);
            #62=IFCCURVESEGMENT(.CONTINUOUS.,#65,IFCLENGTHMEASURE(0.),IFCPARAMETERVALUE({angle:?}),#68);
            #69=IFCVECTOR(#74,2.);"
        );
        findings(&changed(RAILWAY, &changes), "ALS016").len()
    };
    assert_eq!([faults(50.0, FRAC_PI_2), faults(100.0, 90.0)], [0, 2]);
}

/// A profile of three straight sides, which `closer` closes from (4, 0) to (4, 2), in this sense.
fn profile_faults(closer: &str, sense: char) -> usize {
    let changes = format!(
        "#65=IFCCOMPOSITECURVE((#900,#901),.F.);#900=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#902);
        #901=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.{sense}.,#903);#902=IFCPOLYLINE((#910,#911,#74,#912));
        #910=IFCCARTESIANPOINT((4.,2.));#911=IFCCARTESIANPOINT((0.,2.));#912=IFCCARTESIANPOINT((4.,0.));
        #913=IFCCARTESIANPOINT((4.,1.));#914=IFCAXIS2PLACEMENT2D(#913,$);#915=IFCCARTESIANPOINT((-9.,1.));
        #916=IFCCARTESIANPOINT((9.,1.));#920=IFCELLIPSE(#914,5.,1.);#921=IFCLINE(#912,#922);
        #922=IFCVECTOR(#73,0.5);#903={closer};"
    );
    let found = findings(&changed(BUILDING, &changes), "SWE001");
    assert!(found.iter().all(|finding| finding.kind == FindingKind::Normative), "{found:?}");
    found.len()
}

#[test]
fn a_profile_is_followed_along_trimmed_curves_and_splines() {
    let ellipse = |start: f64, end: f64, sense: char| {
        format!(
            "IFCTRIMMEDCURVE(#920,(IFCPARAMETERVALUE({start:?})),(IFCPARAMETERVALUE({end:?})),.{sense}.,.PARAMETER.)"
        )
    };
    assert_eq!(profile_faults(&ellipse(270.0, 90.0, 'T'), 'T'), 0);
    assert_eq!(profile_faults(&ellipse(90.0, 270.0, 'F'), 'F'), 0);
    assert_eq!(profile_faults(&ellipse(270.0, 90.0, 'F'), 'T'), 1);
    assert_eq!(profile_faults("IFCTRIMMEDCURVE(#920,(#912),(#910),.T.,.CARTESIAN.)", 'T'), 0);
    assert_eq!(profile_faults("IFCTRIMMEDCURVE(#920,(#912),(#910),.F.,.CARTESIAN.)", 'T'), 1);

    let line = |end: f64| {
        format!(
            "IFCTRIMMEDCURVE(#921,(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE({end:?})),.T.,.PARAMETER.)"
        )
    };
    assert_eq!([4.0, 6.0].map(|end| profile_faults(&line(end), 'T')), [0, 1]);

    let spline = |middle: &str, weight: f64| {
        format!(
            "IFCRATIONALBSPLINECURVEWITHKNOTS(2,(#912,{middle},#910),.UNSPECIFIED.,.F.,.F.,(3,3),(0.,1.),.UNSPECIFIED.,(1.,{weight:?},1.))"
        )
    };
    assert_eq!(profile_faults(&spline("#916", 1.0), 'T'), 0);
    assert_eq!(profile_faults(&spline("#915", 1.0), 'T'), 1);
    assert_eq!(profile_faults(&spline("#915", 0.2), 'T'), 0);
}

#[test]
fn a_curve_that_cannot_be_followed_is_not_passed_in_silence() {
    let offset_curve = "IFCOFFSETCURVE2D(#67,1.,.F.)";
    for (base, number, code) in
        [(BUILDING, 65, "SWE001"), (RAILWAY, 68, "ALS016"), (RAILWAY, 68, "LIP002")]
    {
        let found = findings(&changed(base, &format!("#{number}={offset_curve};")), code);
        let [finding] = &found[..] else { panic!("{code}: {found:?}") };
        assert_eq!(finding.kind, FindingKind::Unevaluated);
        assert!(finding.message.contains("IfcOffsetCurve2D"), "{finding}");
    }
}
