//! Remarks and summaries become doc comments.

use ifc_express_codegen::{Options, Schema};

const YARD: &str = r#"
(* Copyright the yard. *)

SCHEMA yard;

-- How a gate moves.
-- Seen from the street.
TYPE swing = ENUMERATION OF (
  left,  -- Hinged on the left.
  (* Hinged on the right. *)
  right,
  sliding);
END_TYPE; -- swing

TYPE paint = ENUMERATION OF (matt (* Dull. *), gloss (* Shiny. *)); END_TYPE;

(*********************
 * A way through     *
 * the fence.        *
 *********************)
ENTITY gate;
  width, height : REAL; -- In metres.
  -- colour : paint;
  motto : STRING;

  -- A section, not a description.

  age : INTEGER;
  (*"age" Years since it was hung. *)
WHERE
  -- A cart must pass.
  wide : (width > 2.0) AND (motto <> '-- no remark');
END_ENTITY;

ENTITY post; -- Holds a gate.
  depth : REAL;
END_ENTITY;

--"yard.post.depth" Below the ground.

-- Twice the argument.
FUNCTION double (x : REAL) : REAL; RETURN (2.0 * x); END_FUNCTION;
END_SCHEMA;
"#;

fn emit(text: &str, options: &Options) -> String {
    Schema::compile("yard.exp", text, &[]).unwrap().emit_module(options)
}

#[test]
fn a_remark_documents_what_it_stands_at_or_names() {
    for line_end in ["\n", "\r\n", "\r"] {
        let code = emit(&YARD.replace('\n', line_end), &Options::new("crate::yard"));
        for expected in [
            "/// How a gate moves. Seen from the street.\n///\n/// An enumeration",
            "/// `LEFT`: Hinged on the left.\n",
            "/// `RIGHT`: Hinged on the right.\n",
            "/// `SLIDING`.\n",
            "/// `MATT`: Dull.\n",
            "/// `GLOSS`: Shiny.\n",
            "/// A way through the fence.\n///\n/// An entity",
            "/// A way through the fence.\n///\n/// Reads an instance",
            "/// `width`: In metres.\n    pub width",
            "/// `height`: In metres.\n    ///\n    /// Real.\n",
            "/// `motto`.\n",
            "/// `age`: Years since it was hung.\n",
            "/// A cart must pass.\n",
            "/// Holds a gate.\n",
            "/// `depth`: Below the ground.\n",
            "/// `double`: Twice the argument.\n",
        ] {
            assert!(code.contains(expected), "{expected:?} with {line_end:?}");
        }
        for stray in ["Copyright", "colour", "A section", "/// swing", "/// no remark"] {
            assert!(!code.contains(stray), "{stray}");
        }
    }
}

#[test]
fn a_remark_stays_text() {
    let text = "(* # ``` [x] <b> https://a.example \u{202E}Tür *)\nENTITY gate; END_ENTITY;";
    let code = emit(text, &Options::new("crate::yard"));
    assert!(code.contains(r"/// \# \`\`\` \[x\] \<b\> https\://a.example Tür"), "{code}");
}

#[test]
fn summaries_fill_in_where_there_is_no_remark() {
    let mut options = Options::new("crate::yard");
    let summaries = [("GATE.Motto", "Painted on it."), ("post", "Not shown.")];
    options.summaries = summaries.map(|(name, text)| (name.to_owned(), text.to_owned())).into();
    let aliases = ["Tor", " porte d'entrée ", "Gate", ""].map(str::to_owned);
    options.search_aliases.insert("gate".to_owned(), aliases.into());
    let code = emit(YARD, &options);
    assert!(code.contains("/// `motto`: Painted on it.\n") && !code.contains("Not shown"));
    assert!(code.contains("#[doc(alias(\"Tor\", \"porte d’entrée\"))]\npub struct Gate"));
}
