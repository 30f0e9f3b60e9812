//! Rules that are left untranslated, and schemas that extend another.

use ifc_express_codegen::{Diagnostics, Options, Schema};

const TRAY: &str = "SCHEMA s;
ENTITY tray; slots : LIST OF INTEGER;
WHERE
  misplaced : SIZEOF(QUERY(slot <* slots | slot > 9) = 0);
  unbalanced : (SIZEOF(slots) > 0;
  sound : SIZEOF(slots) < 3;
END_ENTITY;
END_SCHEMA;";

fn skipping(rules: &[&str]) -> Options {
    let mut options = Options::new("crate::s");
    options.skipped_rules = rules.iter().map(|&rule| rule.to_owned()).collect();
    options
}

fn compile(rules: &[&str]) -> Result<Schema, Diagnostics> {
    Schema::compile_with("s.exp", TRAY, &[], &skipping(rules))
}

#[test]
fn an_error_in_a_rule_says_how_to_skip_it() {
    let errors = compile(&[]).unwrap_err().to_string();
    for part in [
        "s.exp:4:",
        "`--skip-rule tray.misplaced`",
        "s.exp:5:34",
        "found `;`",
        "`--skip-rule tray.unbalanced`",
    ] {
        assert!(errors.contains(part), "{errors}");
    }
    assert_eq!(compile(&["TRAY.Misplaced"]).unwrap_err().len(), 1);
}

#[test]
fn a_name_that_skips_nothing_is_an_error() {
    let errors =
        compile(&["tray.misplaced", "tray.unbalanced", "tray.sond"]).unwrap_err().to_string();
    assert!(errors.contains("no rule `tray.sond` to skip; did you mean `tray.sound`?"), "{errors}");
}

#[test]
fn a_sound_rule_can_be_skipped_when_the_code_is_written() {
    let schema = compile(&["tray.misplaced", "tray.unbalanced"]).unwrap();
    let code = |rules: &[&str]| schema.emit_module(&skipping(rules));
    assert!(code(&[]).contains("pub fn sound("));
    assert!(!code(&["tray.sound"]).contains("pub fn sound("));
    assert!(code(&["tray.none"]).contains("compile_error!"));
}

#[test]
fn a_missing_semicolon_hides_no_rule() {
    let text = TRAY.replace("> 0;", "> 0)");
    let options = skipping(&["tray.misplaced", "tray.unbalanced"]);
    let errors = Schema::compile_with("s.exp", text, &[], &options).unwrap_err().to_string();
    assert!(errors.contains("found `sound`"), "{errors}");
}

#[test]
fn an_extension_is_told_of_its_own_faults_and_of_those_that_it_causes() {
    let text = "SCHEMA s;\nENTITY part; size : REAL; WHERE 'S.NONE' IN TYPEOF(SELF); END_ENTITY;
        ENTITY bolt SUBTYPE OF (part); WHERE size > 0; END_ENTITY; END_SCHEMA;";
    let base = Schema::compile("base.exp", text, &[]).unwrap();
    let extend = |text: &str| base.extend("part.exp", text, &skipping(&[]));

    let schema =
        extend("SCHEMA own; USE FROM s; ENTITY nut SUBTYPE OF (part); END_ENTITY; END_SCHEMA;")
            .unwrap();
    assert_eq!((schema.name(), schema.counts().entities), ("own", 3));
    assert_eq!((base.warnings().len(), schema.warnings().len()), (1, 0));

    let errors = extend("\nENTITY Part; width : lenght; END_ENTITY;").unwrap_err().to_string();
    assert!(errors.contains("part.exp:2:22") && errors.contains("base.exp:3:"), "{errors}");
    let errors =
        extend("ENTITY bolt; END_ENTITY; ENTITY bolt; END_ENTITY;").unwrap_err().to_string();
    assert!(errors.contains("`bolt` is declared twice"), "{errors}");
    assert!(extend("ENTITY nut").unwrap_err().to_string().contains("part.exp:1:11"));
}
