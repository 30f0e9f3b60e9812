//! What the compiler accepts, and what it says of the rest.

use ifc_express_codegen::{Options, Schema};

fn errors(declarations: &str) -> Vec<String> {
    let all = Schema::compile("s.exp", format!("SCHEMA s;\n{declarations}\nEND_SCHEMA;"), &[])
        .unwrap_err()
        .to_string();
    all.lines().filter_map(|line| line.strip_prefix("error: ")).map(str::to_owned).collect()
}

fn code(text: impl AsRef<[u8]>) -> String {
    Schema::compile("s.exp", text, &[]).unwrap().emit_module(&Options::new("crate::s"))
}

#[test]
fn a_syntax_error_shows_its_place_in_the_words_of_express() {
    let error = Schema::compile(
        "door.exp",
        "SCHEMA s;\nENTITY door;\n  width REAL;\nEND_ENTITY;\nEND_SCHEMA;",
        &[],
    )
    .unwrap_err();
    assert_eq!(
        error.to_string(),
        "error: expected `,` or `:`, found `REAL`\n --> door.exp:3:9\n  |\n3 |   width REAL;\n  |         ^^^^"
    );
    assert_eq!(errors("(* (* *)"), ["this remark never ends: `*)` is missing"]);
    assert_eq!(errors("TYPE t = STRING; WHERE SELF = 'a; END_TYPE;"), ["this string never ends"]);
}

#[test]
fn all_undeclared_names_come_in_one_run() {
    assert_eq!(
        errors(
            "ENTITY door SUBTYPE OF (part); width : lenght; WHERE a : f(height); b : SELF.widht > 0; END_ENTITY; TYPE length = REAL; END_TYPE;"
        ),
        [
            "`part` is not declared",
            "`lenght` is not declared; did you mean `length`?",
            "`f` is not declared",
            "`height` is not declared",
            "door has no attribute `widht`; did you mean `width`?",
        ]
    );
}

#[test]
fn what_cannot_be_right_is_an_error() {
    let cases = [
        (
            "ENTITY a SUBTYPE OF (b); END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;",
            "inheritance runs in a cycle: a → b → a",
        ),
        (
            "TYPE a = b; END_TYPE; TYPE b = LIST OF a; END_TYPE;",
            "these types are defined in a cycle: a → b → a",
        ),
        ("ENTITY a; END_ENTITY; TYPE A = REAL; END_TYPE;", "`A` is declared twice"),
        ("ENTITY a; x : REAL; WHERE x > 'a'; END_ENTITY;", "`>` does not apply to REAL and STRING"),
        ("ENTITY a; x : REAL; WHERE x; END_ENTITY;", "expected LOGICAL, found REAL"),
        ("ENTITY a; WHERE SIZEOF() > 0; END_ENTITY;", "`SIZEOF` takes 1 argument, not 0"),
        (
            "ENTITY a; n : INTEGER; x : LIST OF STRING(n); END_ENTITY;",
            "the width of an element must be constant",
        ),
        ("USE FROM other;", "schema `other` is not in this file: add it, or give a long form"),
        ("FUNCTION f : REAL; ESCAPE; END_FUNCTION;", "this statement belongs within a REPEAT"),
    ];
    for (declarations, error) in cases {
        assert_eq!(errors(declarations), [error]);
    }
}

#[test]
fn a_defect_in_a_defined_aggregate_is_a_warning() {
    let text = "TYPE row = LIST [1:unknown_size] OF tray; END_TYPE;
        ENTITY part; INVERSE trays : row FOR content; END_ENTITY; ENTITY tray; content : part; END_ENTITY;";
    let warnings = Schema::compile("s.exp", text, &[]).unwrap().warnings().to_string();
    assert!(warnings.contains("the bound is left open") && warnings.contains("taken as a SET"));
    assert!(code(text).contains("nested(|| None::<i64>)"));
}

#[test]
fn deep_nesting_is_refused_and_less_is_quick() {
    let nested = |depth: usize| {
        format!(
            "TYPE t = REAL; WHERE {}SELF{} > 0; END_TYPE;",
            "-(".repeat(depth),
            ")".repeat(depth)
        )
    };
    assert_eq!(errors(&nested(100_000)), ["this is nested more than 100 levels deep"]);
    assert_eq!(code(nested(90)).matches(".negated()").count(), 90);
    let chain = format!("TYPE t = REAL; WHERE SELF{} > 0; END_TYPE;", " + 1".repeat(1000));
    assert_eq!(errors(&chain), ["this expression chains more than 256 operators"]);
}

#[test]
fn how_a_schema_was_saved_changes_nothing() {
    let text = "SCHEMA s; -- Tür\nTYPE t = STRING; WHERE SELF <> 'ä\n'; END_TYPE;\nEND_SCHEMA;\n";
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{text}").encode_utf16().flat_map(unit).collect::<Vec<u8>>()
    };
    let variants = [
        format!("\u{FEFF}{text}").into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace("TYPE t", "type\u{A0}t").into_bytes(),
        text.chars().map(|character| character as u8).collect(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    for variant in variants {
        assert_eq!(code(variant), code(text));
    }
}

#[test]
fn a_pasted_declaration_is_told_what_it_lacks() {
    let error = Schema::compile(
        "paste.exp",
        "ENTITY IfcDoor\u{A0}SUBTYPE OF (IfcElement); Name : IfcLabel; END_ENTITY;",
        &[],
    )
    .unwrap_err();
    assert!(error.len() == 2 && error.to_string().contains("`IfcLabel` is not declared"));
}

#[test]
fn rules_are_put_into_words() {
    let cases = [
        ("NOT EXISTS(A) OR (A > 0)", "A, if set, must be greater than 0"),
        ("(Kind <> other) OR ((Kind = other) AND EXISTS(A))", "if Kind is OTHER, A must be set"),
        ("EXISTS(A) OR EXISTS(B)", "A or B must be set"),
        ("NOT (EXISTS(A) XOR EXISTS(B))", "both or neither of A and B must be set"),
        ("{0 <= A <= 9}", "A must be from 0 to 9"),
        ("A < (B - 1) / 2", "A must be less than (B - 1) / 2"),
        ("SIZEOF(QUERY(p <* Parts | p.A <> 2)) = 0", "the A of each of Parts must be 2"),
        ("SIZEOF(QUERY(p <* Parts | 'S.SUB' IN TYPEOF(p))) = 0", "none of Parts may be a Sub"),
        (
            "SIZEOF(QUERY(p <* Parts | 'S.SUB' IN TYPEOF(p))) <= 1",
            "at most one of Parts may be a Sub",
        ),
        (
            "SIZEOF(QUERY(p <* Parts | EXISTS(p.A))) = SIZEOF(Parts)",
            "the A of each of Parts must be set",
        ),
    ];
    for (condition, sentence) in cases {
        let code = code(format!(
            "TYPE Kinds = ENUMERATION OF (one, other); END_TYPE; ENTITY Sub SUBTYPE OF (E); END_ENTITY;
             ENTITY E; A, B : OPTIONAL REAL; Kind : Kinds; Parts : SET OF E; WHERE R : {condition}; END_ENTITY;"
        ));
        assert!(code.contains(&format!("{sentence:?}")), "{sentence}");
    }
}

#[test]
fn a_diff_compares_meaning_and_says_what_can_break() {
    let old = "SCHEMA one; TYPE kind = ENUMERATION OF (a, b); END_TYPE;
        ENTITY base; x : REAL; y : LIST [1:3] OF REAL; WHERE r : 'ONE.SUB' IN TYPEOF(SELF); s : x > 0; END_ENTITY;
        ENTITY sub SUBTYPE OF (base); END_ENTITY; ENTITY gone; END_ENTITY;
        FUNCTION f (n : REAL) : REAL; RETURN (n); END_FUNCTION; FUNCTION g : REAL; RETURN (1); END_FUNCTION; END_SCHEMA;";
    let new = "SCHEMA two; TYPE kind = ENUMERATION OF (B, c); END_TYPE;
        ENTITY base; y : LIST OF REAL; X : OPTIONAL REAL; WHERE r : ('two.Sub' in typeof(self)); s : SELF\\base.x > 1; END_ENTITY;
        ENTITY sub SUBTYPE OF (base); END_ENTITY;
        FUNCTION F (m : REAL) : REAL; RETURN (m); END_FUNCTION; FUNCTION g : REAL; RETURN (2); END_FUNCTION; END_SCHEMA;";
    let [old, new] = [old, new].map(|text| Schema::compile("s.exp", text, &[]).unwrap());
    let (inherited, own): (Vec<_>, Vec<_>) =
        old.diff(&new).into_iter().partition(|change| change.inherited_from.is_some());
    let lines: Vec<String> = own
        .iter()
        .map(|change| {
            format!("{}: {change}{}", change.item, if change.is_breaking { "!" } else { "" })
        })
        .collect();
    assert_eq!(
        lines,
        [
            "base: attribute X moved from place 1 to place 2!",
            "base: attribute X made optional",
            "base: attribute y moved from place 2 to place 1!",
            "base: attribute y retyped from LIST [1:3] OF REAL to LIST [0:?] OF REAL",
            "base: rule s changed!",
            "g: function changed!",
            "gone: entity removed!",
            "kind: item a removed!",
            "kind: item c added",
        ]
    );
    assert_eq!(inherited.len(), 5);
}
