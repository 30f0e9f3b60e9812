//! The rules on models that are broken, that have cycles, and that are large. A search of all
//! pairs would take hours on the large ones.

use std::f64::consts::TAU;

use super::{BUILDING, COORDINATION, RAILWAY, changed, checks, codes, findings};

const MANY: usize = 100_000;
/// The samples have no instance with this number or a higher one.
const FIRST: usize = 1000;

/// References to every `step`th of the added instances.
fn references(count: usize, step: usize) -> String {
    Vec::from_iter((0..count).map(|place| format!("#{}", FIRST + place * step))).join(",")
}

fn numbers(code: &str, base: &str, changes: &str) -> Vec<u64> {
    findings(&changed(base, changes), code).iter().filter_map(|finding| finding.number).collect()
}

#[test]
fn no_damaged_instance_leads_to_a_panic_or_a_flood() {
    for sample in [BUILDING, COORDINATION, RAILWAY] {
        for line in sample.lines().filter(|line| line.starts_with('#')) {
            let (number, instance) = line.split_once('=').unwrap();
            let (entity, values) = instance.split_once('(').unwrap();
            let to_itself =
                |piece: &str| format!("{number}{}", piece.trim_start_matches(char::is_numeric));
            let mut pieces = values.split('#');
            let cyclic =
                pieces.next().unwrap().to_owned() + &String::from_iter(pieces.map(to_itself));
            for values in
                [");", &cyclic, &values.replace("0.,", "1.E308,"), &values.replace('#', "#9999")]
            {
                let changes = format!("{number}={entity}({values}");
                // What the instance no longer uses is rightly reported as unused.
                let found = codes(&changed(sample, &changes), &checks().ignore("IFC106"));
                assert!(found.len() <= 8, "{changes}: {found:?}");
            }
        }
    }
}

#[test]
fn just_the_groups_on_a_long_cycle_are_reported() {
    let ring = (0..MANY / 10).map(|place| {
        let (group, next) = (FIRST + 2 * place, FIRST + 2 * ((place + 1) % (MANY / 10)));
        format!(
            "#{group}=IFCSYSTEM(@);#{}=IFCRELASSIGNSTOGROUP(@,$,$,$,(#{group},#35),$,#{next});",
            group + 1
        )
    });
    let found = numbers("GRP001", BUILDING, &String::from_iter(ring));
    assert_eq!((found.len(), found[0]), (MANY / 10, FIRST as u64));
}

#[test]
fn alignments_in_a_cycle_belong_to_no_project() {
    assert_eq!(
        numbers("ALB004", RAILWAY, "#128=IFCRELAGGREGATES(@,$,$,$,#121,(#120));"),
        [120, 121]
    );
}

#[test]
fn a_repeat_is_found_among_many_points_of_a_loop() {
    let point = |place: usize| {
        format!("#{}=IFCCARTESIANPOINT((0.,{}.,{}.));", FIRST + place, place % 317, place / 317)
    };
    let points = String::from_iter((0..MANY).map(point));
    let changes = format!(
        "{points}#900=IFCPOLYLOOP(({},#901));#901=IFCCARTESIANPOINT((-1.E-6,7.,300.));",
        references(MANY, 1)
    );
    let [finding] = &findings(&changed(BUILDING, &changes), "GEM111")[..] else { panic!() };
    assert!(
        finding.message.starts_with("its points 95108 (#96107) and 100001 (#901)"),
        "{finding}"
    );
}

#[test]
fn a_crossing_is_found_among_the_many_rays_of_a_star() {
    let star = |last_turn: f64| {
        let corner = |place: usize| {
            let turn = if place == MANY - 1 { last_turn } else { 0.0 };
            let angle = TAU * (place as f64 + turn) / MANY as f64;
            let radius = [100.0, 300.0][place % 2];
            format!("({:.9},{:.9})", radius * angle.cos(), radius * angle.sin())
        };
        let corners = Vec::from_iter((0..MANY).map(corner)).join(",");
        format!("#65=IFCINDEXEDPOLYCURVE(#66,$,$);#66=IFCCARTESIANPOINTLIST2D(({corners}));")
    };
    assert_eq!([0.0, 5.0].map(|turn| numbers("SWE001", BUILDING, &star(turn)).len()), [0, 1]);
}

#[test]
fn the_open_side_is_found_among_many_faces_of_a_shell() {
    let face = |place: usize| {
        let [face, bound, ring, point] = [0, 1, 2, 3].map(|offset| FIRST + 4 * place + offset);
        let next = FIRST + 4 * ((place + 1) % MANY) + 3;
        format!(
            "#{face}=IFCFACE((#{bound}));#{bound}=IFCFACEOUTERBOUND(#{ring},.T.);
            #{ring}=IFCPOLYLOOP((#88,#{point},#{next}));#{point}=IFCCARTESIANPOINT(({place}.,9.,0.));"
        )
    };
    let changes = format!(
        "#83=IFCCLOSEDSHELL(({}));{}",
        references(MANY, 4),
        String::from_iter((0..MANY).map(face))
    );
    let report = changed(BUILDING, &changes).check_with(&checks().ignore("IFC106"));
    let [finding] = report.findings() else { panic!("{report:?}") };
    assert!(finding.message.ends_with("only once (and 99999 more)"), "{finding}");
}

#[test]
fn a_gap_is_found_among_many_segments_with_many_placements() {
    let segment = |place: usize| {
        let [segment, axes, point, placement, linear, station] =
            [0, 1, 2, 3, 4, 5].map(|offset| FIRST + 6 * place + offset);
        let y = u8::from(place == MANY - 1);
        let placed = format!(
            "#{placement}=IFCLINEARPLACEMENT($,#{linear},#{axes});#{linear}=IFCAXIS2PLACEMENTLINEAR(#{station},$,$);
            #{station}=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE({place}.),$,$,$,#60);"
        );
        format!(
            "#{segment}=IFCCURVESEGMENT(.CONTINUOUS.,#{axes},IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(1.),#67);
            #{axes}=IFCAXIS2PLACEMENT2D(#{point},$);#{point}=IFCCARTESIANPOINT(({place}.,{y}.));{}",
            if place % 10 == 9 { &placed } else { "" }
        )
    };
    let changes = format!(
        "#101=;#60=IFCCOMPOSITECURVE(({}),.F.);{}",
        references(MANY, 6),
        String::from_iter((0..MANY).map(segment))
    );
    let checks = checks().ignore("IFC106").ignore("ALB").ignore("ALS015");
    assert_eq!(codes(&changed(RAILWAY, &changes), &checks), ["ALS016", "LIP002"]);
}
