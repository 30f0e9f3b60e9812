//! Seeded property tests of the reader and the writer.

use ifc_express::{AnyVersion, Model, ReadOptions};
use ifc_express_tests::file;
use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};

use crate::{ifc4, text};

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(10303),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// What a cut between chunks could be fooled by, sound or broken.
const PIECES: [&str; 22] = [
    "#@=IFCMATERIAL('a);#1=B(''',$,$);",
    "#@=IFCMATERIAL('/*','*/;',$);",
    "#@=IFCMATERIAL('\\S\\');',$,$);",
    "#@=IFCMATERIALLIST((#1,/* ); ' */#2));",
    "#@=ifcdirection((1,2.5e3));",
    "#@=(A(1)B('ü;'));",
    "#@=IFCMATERIAL(-1.#IND,$,$);",
    "#@=IFCMATERIAL('open,$,$);",
    "#@=IFCMATERIAL('a',$,$)",
    "#@=IFCMATERIAL('a',(",
    "/* #3=A(); it's */",
    "/*",
    "'",
    ";",
    "\n",
    "\r",
    "\r\n",
    "ENDSEC;DATA;",
    "#@=IFCMAT\nERIAL('a);#2=',1\n.#IND,$);",
    "#\n@=A(1\n",
    "*\n/",
    "/\n*",
];

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn strings_survive(name in prop_oneof![any::<String>(), r"['\\SXP024;\n\x00ä😀]{0,12}"]) {
        let mut model = ifc4("");
        model.create("IfcMaterial", [("Name", name.as_str().into())]).unwrap();
        let written = text(&model);
        let again = Model::<AnyVersion>::read(written.as_bytes()).unwrap();
        prop_assert!(written.is_ascii() && again.read_findings().is_empty());
        prop_assert_eq!(again.by_number(1).unwrap().get("Name").unwrap().as_str(), Some(&*name));
    }

    #[test]
    fn reals_survive_bit_for_bit(reals in vec(any::<u64>().prop_map(f64::from_bits).prop_filter("finite", |real| real.is_finite()), 50)) {
        let mut model = ifc4("");
        model.create("IfcDirection", [("DirectionRatios", reals.clone().into())]).unwrap();
        let again = Model::<AnyVersion>::read(text(&model).as_bytes()).unwrap();
        let read = again.by_number(1).unwrap().get("DirectionRatios").unwrap().as_aggregate().unwrap();
        prop_assert!(again.read_findings().is_empty());
        prop_assert!(read.iter().map(|value| value.as_f64().unwrap().to_bits()).eq(reals.iter().map(|real| real.to_bits())));
    }

    #[test]
    fn reals_are_rounded_as_the_standard_library_does(digits in r"-?[0-9]{1,12}\.[0-9]{0,12}(E[+-]?[0-3]?[0-9])?") {
        let model = ifc4(&format!("#1=A({digits});"));
        let read = model.by_number(1).unwrap().values().next().unwrap().as_f64();
        prop_assert_eq!(read.map(f64::to_bits), Some(digits.parse::<f64>().unwrap().to_bits()));
    }

    #[test]
    fn threads_and_chunks_change_nothing(pieces in vec(select(&PIECES[..]), 0..25), size in 1..90_usize, threads in 1..5_usize) {
        let data: String = pieces.iter().zip(1..).map(|(piece, number)| piece.replace('@', &number.to_string())).collect();
        let outcome = |options: ReadOptions| {
            let model = Model::<AnyVersion>::read_with(file("IFC4", &data).as_bytes(), &options).unwrap();
            (text(&model), model.validate(), model.instances().map(|instance| instance.line()).collect::<Vec<_>>())
        };
        prop_assert_eq!(outcome(ReadOptions::new().threads(1)), outcome(ReadOptions::new().threads(threads).chunk_size(size)));
    }
}
