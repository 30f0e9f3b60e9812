//! `cargo xtask`, run in a small checkout of its own whose one schema is the starter schema.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    net::TcpListener,
    path::PathBuf,
    process::Command,
    sync::Arc,
    thread,
};

use sha2::{Digest, Sha256};
use tempfile::TempDir;

const STARTER: &str = include_str!("../schemas/starter.exp");

fn hash(text: &str) -> String {
    Sha256::digest(text).iter().map(|byte| format!("{byte:02x}")).collect()
}

struct Checkout(TempDir);

impl Checkout {
    fn new(urls: &[String]) -> Self {
        let checkout = Self(tempfile::tempdir().unwrap());
        let hash = hash(STARTER);
        let entry =
            format!("module = 'yard'\nfile = 'yard.exp'\nsha256 = '{hash}'\nurls = {urls:?}");
        checkout.write(
            "xtask/schemas/manifest.toml",
            &format!("credit = 'Ours.'\n[[schema]]\n{entry}"),
        );
        checkout.write("xtask/schemas/starter.exp", STARTER);
        for empty in [
            "xtask/schemas/deprecated.toml",
            "xtask/schemas/errata.toml",
            "xtask/schemas/meanings.toml",
            "generated/src/ext/mod.rs",
            "ifc-schema/Cargo.toml",
        ] {
            checkout.write(empty, "");
        }
        checkout
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Checks the outcome, and that the output holds `text`.
    #[track_caller]
    fn run(&self, arguments: &str, succeeds: bool, text: &str) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
        command
            .args(arguments.split(' '))
            .current_dir(self.0.path())
            .env_remove("IFC_SOURCES")
            .env("NO_PROXY", "127.0.0.1")
            .env("no_proxy", "127.0.0.1");
        command.arg("--root").arg(self.0.path()).env("SSL_CERT_FILE", self.path("roots.pem"));
        let output = command.output().unwrap();
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(output.status.success() == succeeds && printed.contains(text), "{printed}");
    }
}

/// The address of a server on this machine that answers one request, or with `None` never does.
fn serve(response: Option<(u16, String)>) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/yard.exp", listener.local_addr().unwrap());
    thread::spawn(move || {
        let (mut stream, _) = listener.accept().unwrap();
        let is_more = |line: &String| response.is_none() || !line.is_empty();
        BufReader::new(&stream).lines().map_while(Result::ok).take_while(is_more).for_each(drop);
        if let Some((status, body)) = response {
            write!(stream, "HTTP/1.1 {status} X\r\nContent-Length: {}\r\n\r\n{body}", body.len())
                .unwrap();
        }
    });
    url
}

#[test]
fn a_second_run_changes_nothing_and_check_finds_every_difference() {
    let checkout = Checkout::new(&[]);
    checkout.write("in/yard.exp", &STARTER.replace('\n', "\r\n"));
    checkout.run("gen --check --sources in", false, "missing: generated/src/yard/");
    assert!(!checkout.path("generated/Cargo.toml").exists());
    checkout.run(
        "gen --sources in",
        true,
        "yard: 6 entities, 5 types, 1 functions, 4 entity WHERE",
    );
    checkout.run("gen --sources in", true, "files changed: 0");
    checkout.run("gen --check --sources in", true, "up to date");

    for (name, difference) in [
        ("yard/entities/door.rs", "changed"),
        ("yard/old.rs", "left over"),
        ("gone/mod.rs", "left over"),
    ] {
        checkout.write(&format!("generated/src/{name}"), "");
        checkout.run(
            "gen --check --sources in",
            false,
            &format!("{difference}: generated/src/{name}"),
        );
        checkout.run("gen --sources in", true, "files changed: 1");
    }
    assert!(
        checkout.path("generated/src/ext/mod.rs").exists()
            && !checkout.path("generated/src/gone").exists()
    );
}

#[test]
fn without_its_source_only_output_with_the_pinned_hash_is_kept() {
    let checkout = Checkout::new(&[]);
    checkout.run("gen", false, "yard.exp is needed for yard and cannot be had");
    checkout.write("in/yard.exp", STARTER);
    checkout.run("gen --sources in", true, "files changed");
    checkout.run("gen", true, "yard: kept as it is");
    checkout.run("gen --check", false, "--sources DIR");
}

#[test]
fn a_failed_run_leaves_the_output_as_it_was() {
    let checkout = Checkout::new(&[]);
    checkout.write("in/yard.exp", STARTER);
    checkout.run("gen --sources in", true, "files changed");
    checkout.write("generated/src/yard/id.rs", "as it was");
    checkout.write("xtask/schemas/starter.exp", "SCHEMA broken");
    checkout.run("gen --sources in", false, "starter.exp:1:14");
    checkout.write("xtask/schemas/starter.exp", STARTER);
    let erratum = "[[erratum]]\nname = 'x'\nversions = ['yard']\nrule = 'Door.SwingIsNamed'\ndeclaration = 'Door'\ndefect = 'gone'\nreason = ''\ncorrection = 'TRUE'";
    checkout.write("xtask/schemas/errata.toml", erratum);
    checkout.run(
        "gen --sources in",
        false,
        "erratum `x` does not match: `Door` does not contain `gone`",
    );
    checkout.write("in/yard.exp", "other");
    checkout.run("gen --sources in", false, "is not the pinned file");
    assert_eq!(fs::read_to_string(checkout.path("generated/src/yard/id.rs")).unwrap(), "as it was");
}

#[test]
fn a_download_passes_over_dead_addresses_and_is_cached() {
    let checkout = Checkout::new(&[
        serve(None),
        serve(Some((403, String::new()))),
        serve(Some((200, STARTER.to_owned()))),
    ]);
    checkout.run("gen", true, "yard: 6 entities");
    checkout.run("gen --check --offline", true, "up to date");
}

#[test]
fn a_download_with_a_wrong_hash_is_refused() {
    let checkout = Checkout::new(&[serve(Some((200, "<html>".to_owned())))]);
    checkout.run("gen", false, "is not the pinned file");
    assert!(!checkout.path("target/ifc-sources/yard.exp").exists());
}

#[test]
fn a_wrong_hash_says_what_to_do_and_the_next_place_is_tried() {
    let checkout = Checkout::new(&[
        serve(Some((200, "<html>".to_owned()))),
        serve(Some((200, STARTER.to_owned()))),
    ]);
    checkout.write("in/yard.exp", "other");
    checkout.run(
        "gen --offline --sources in",
        false,
        "put its hash in xtask/schemas/manifest.toml",
    );
    checkout.run("gen --offline --sources in", false, &hash("other"));
    checkout.run("gen --sources in", true, "yard: 6 entities");
}

/// A server on this machine that answers each request, and its own certificate.
fn serve_with_tls() -> (String, String) {
    let rcgen::CertifiedKey { cert, signing_key } =
        rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
    let key = rustls::pki_types::PrivatePkcs8KeyDer::from(signing_key.serialize_der());
    let provider = Arc::new(rustls::crypto::aws_lc_rs::default_provider());
    let config = rustls::ServerConfig::builder_with_provider(provider);
    let config = config.with_safe_default_protocol_versions().unwrap().with_no_client_auth();
    let config = Arc::new(config.with_single_cert(vec![cert.der().clone()], key.into()).unwrap());
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("https://{}/yard.exp", listener.local_addr().unwrap());
    thread::spawn(move || {
        for socket in listener.incoming().flatten() {
            let connection = rustls::ServerConnection::new(config.clone()).unwrap();
            let mut stream = rustls::StreamOwned::new(connection, socket);
            BufReader::new(&mut stream)
                .lines()
                .map_while(Result::ok)
                .take_while(|line| !line.is_empty())
                .for_each(drop);
            _ = write!(
                stream,
                "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n{STARTER}",
                STARTER.len()
            );
        }
    });
    (url, cert.pem())
}

#[test]
fn a_download_trusts_the_certificates_of_the_system() {
    let (url, certificate) = serve_with_tls();
    let checkout = Checkout::new(&[url]);
    checkout.run("gen", false, "certificate");
    checkout.write("roots.pem", &certificate);
    checkout.run("gen", true, "yard: 6 entities");
}

/// A checkout whose schema has two errata, two deprecations and pages.
fn with_history() -> Checkout {
    let checkout = Checkout::new(&[]);
    checkout.write("in/yard.exp", STARTER);
    let manifest = checkout.read("xtask/schemas/manifest.toml");
    checkout.write(
        "xtask/schemas/manifest.toml",
        &(manifest + "\npage = 'pages/{Name}'\nxml-namespace = 'yard'\n"),
    );
    let erratum = |name: &str, declaration: &str, defect: &str| {
        format!(
            "[[erratum]]\nname = '{name}'\nversions = ['yard']\nrule = 'Door.SwingIsNamed'\n\
             declaration = '{declaration}'\ndefect = '{defect}'\nreason = 'a slip'\ncorrection = 'TRUE'\n"
        )
    };
    checkout.write(
        "xtask/schemas/errata.toml",
        &(erratum("lasting", "Door", "SwingName") + &erratum("mended", "Swing", "SLIDING")),
    );
    checkout
        .write("xtask/schemas/deprecated.toml", "[yard]\nWindow = 'Door'\n'Swing.SLIDING' = ''");
    checkout
}

#[test]
fn a_new_release_inherits_what_still_applies_and_warns_of_the_rest() {
    let (checkout, text) = (with_history(), STARTER.replace("SLIDING, ", ""));
    checkout.write("in/next.exp", &text);
    let entry = format!(
        "[[schema]]\nmodule = 'yard2_rc1'\nprevious = 'yard'\nfile = 'next.exp'\nsha256 = '{}'\n",
        hash(&text)
    );
    let manifest = checkout.read("xtask/schemas/manifest.toml") + &entry;
    checkout.write("xtask/schemas/manifest.toml", &manifest);
    for warning in [
        "the erratum `mended` is not carried over",
        "the deprecation of Swing.SLIDING is not carried over",
        "no `page`",
        "`xml-namespace`",
    ] {
        checkout.run("gen --sources in", true, warning);
    }
    let file = |name: &str| checkout.read(&format!("generated/src/yard2_rc1/{name}.rs"));
    assert!(
        file("entities/door").contains("\"lasting\"") && !file("entities/door").contains("mended")
    );
    assert!(
        file("entities/window").contains("#[deprecated")
            && file("entities/window").contains("pages/Window")
    );
    assert!(file("mod").contains("pub enum Yard2Rc1 "));

    checkout.write("xtask/schemas/manifest.toml", &(manifest + "inherits = false"));
    checkout.run("gen --sources in", true, "files changed");
    assert!(!file("entities/door").contains("lasting"));
}

#[test]
fn summaries_are_inherited_and_their_gaps_and_strays_are_warned_of() {
    let (checkout, text) = (Checkout::new(&[]), STARTER.replace("SwingName", "Hand"));
    checkout.write("in/yard.exp", STARTER);
    checkout.write("in/next.exp", &text);
    let entry = format!(
        "\n[[schema]]\nmodule = 'next'\nprevious = 'yard'\nfile = 'next.exp'\nsha256 = '{}'\n",
        hash(&text)
    );
    let manifest = checkout.read("xtask/schemas/manifest.toml") + &entry;
    checkout.write("xtask/schemas/manifest.toml", &manifest);
    checkout.write(
        "xtask/schemas/summaries/d.toml",
        "[Door]\nsummary = 'A way in.'\nSwing = 'For all.'\nSwingName = 'Words.'\nKnob = 'Gone.'\n\
         [Door.yard]\nSwing = 'For the yard.'\n[Door.yart]\nSwing = 'Mistyped.'",
    );
    checkout.write("xtask/schemas/concepts/yard.tsv", "Filling\tHosting\tHost=Wall\n");
    for warning in
        [" Door.Hand,", "has Door.Knob, which names nothing", "has Door.yart.Swing, which names"]
    {
        checkout.run("gen --sources in", true, warning);
    }
    let door = checkout.read("generated/src/next/entities/door.rs");
    for line in ["/// A way in.", "`Swing`: For the yard.", "From [`Filling`]: Hosting ([`Wall`])"]
    {
        assert!(door.contains(line), "{line}");
    }
    let table = checkout.read("generated/src/descriptions/next-summaries.tsv");
    assert!(table.ends_with("Door\tA way in.\nDoor.Swing\tFor the yard.\n"));

    checkout.write("xtask/schemas/manifest.toml", &(manifest + "inherits = false"));
    checkout.run("gen --sources in", true, "files changed");
    assert!(checkout.read("generated/src/next/entities/door.rs").contains("`Swing`: For all."));

    checkout.write("xtask/schemas/summaries/e.toml", "[Door]\nsummary = 'Again.'");
    checkout.run("gen --sources in", false, "another file has [Door] too");
}

#[test]
fn a_declaration_is_tried_against_a_release() {
    let checkout = with_history();
    checkout.write("part.exp", "ENTITY Gate SUBTYPE OF (Door); Bars : INTEGER; END_ENTITY;\nTYPE Label = STRING(9); END_TYPE;");
    checkout.run("lint part.exp", false, "`Door` is not declared");
    checkout.run("lint part.exp --base yard --sources in", true, "Starter: 7 entities, 5 types");
    checkout.run("lint part.exp --base in/yard.exp", true, "Starter: 7 entities, 5 types");
    checkout.run("lint part.exp --base yart", false, "neither a file nor one of yard");
    checkout.run("diff part.exp --base yard --sources in", true, "entities: 1 added, 0 removed");
    checkout.run("diff yard part.exp --base yard --sources in", true, "STRING(9)");
    checkout.run("gen --schema part.exp --base yard --sources in --out own", true, "files changed");
    assert!(checkout.read("own/src/generated/entities/gate.rs").contains("pub bars: i64"));
    assert!(checkout.read("own/src/generated/entities/door.rs").contains("\"lasting\""));
}

#[test]
fn a_defective_rule_is_skipped_by_name() {
    let checkout = Checkout::new(&[]);
    checkout.write("a.exp", &STARTER.replace("EXISTS(SwingName)", "EXISTS(SwingName"));
    checkout.run("gen --schema a.exp --out own", false, "--skip-rule Door.SwingIsNamed");
    checkout.run(
        "gen --schema a.exp --out own --skip-rule DOOR.SWINGISNAMED",
        true,
        "files changed",
    );
    checkout.run(
        "diff a.exp xtask/schemas/starter.exp --skip-rule door.swingisnamed",
        true,
        "SwingIsNamed changed",
    );
    checkout.run("gen --skip-rule Door.SwingIsNamed", false, "need --schema");
}

#[test]
fn a_stand_alone_crate_overwrites_only_its_own_files() {
    let checkout = Checkout::new(&[]);
    checkout.run("gen --schema xtask/schemas/starter.exp --out own", true, "Starter: 6 entities");
    checkout.run("gen --check --schema xtask/schemas/starter.exp --out own", true, "up to date");
    assert!(checkout.path("own/examples/validate.rs").exists());
    checkout.write("theirs/Cargo.toml", "[package]");
    checkout.run("gen --schema xtask/schemas/starter.exp --out theirs", false, "was not generated");
}

#[test]
fn lint_warns_of_a_type_string_that_names_nothing() {
    let checkout = Checkout::new(&[]);
    checkout.write(
        "a.exp",
        &STARTER.replace("EXISTS(SwingName)", "('STARTER.WINDOWW' IN TYPEOF(SELF))"),
    );
    checkout.run("lint a.exp", true, "`WINDOWW` names no entity or type; did you mean `Window`?");
    checkout.run("lint absent.exp", false, "cannot read absent.exp");
}

#[test]
fn diff_takes_names_and_files_in_three_formats() {
    let checkout = Checkout::new(&[]);
    checkout.write("in/yard.exp", STARTER);
    checkout.write("new.exp", &STARTER.replace("SLIDING, ", ""));
    checkout.run(
        "diff yard new.exp --sources in",
        true,
        "Swing\n  item SLIDING removed [breaking]",
    );
    checkout.run(
        "diff yard new.exp --sources in --format markdown",
        true,
        "## Swing\n- item SLIDING removed **(breaking)**",
    );
    checkout.run("diff new.exp yard --sources in --format json", true, r#""breaking":false"#);
}

#[test]
fn translations_are_kept_when_their_source_is_absent() {
    let checkout = Checkout::new(&[]);
    let manifest = fs::read_to_string(checkout.path("xtask/schemas/manifest.toml")).unwrap();
    checkout.write(
        "xtask/schemas/manifest.toml",
        &(manifest + "\n[translations]\nfolder = 'doc'\nproperties = 'yard'"),
    );
    checkout.write("in/yard.exp", STARTER);
    checkout.write(
        "in/doc/Sections/Core/Door/DocEntity.xml",
        "<DocEntity Name='Door'><Attributes><DocAttribute><Localization><DocLocalization Locale='fr' Name='Largeur'/></Localization>\
         </DocAttribute></Attributes><Localization><DocLocalization Locale='de-DE' Name='T&#252;r&#9;'/></Localization></DocEntity>",
    );
    checkout.run("gen --sources in", true, "declarations.tsv has 1 names");
    fs::remove_dir_all(checkout.path("in/doc")).unwrap();
    checkout.run("gen --sources in", true, "declarations.tsv is kept as it is");
    let table =
        fs::read_to_string(checkout.path("generated/src/translations/declarations.tsv")).unwrap();
    assert!(table.ends_with("\nDoor\tde=Tür\n"), "{table}");
}

#[test]
fn each_faulty_schema_gets_a_message_that_names_its_place() {
    let (checkout, mut count) = (Checkout::new(&[]), 0);
    for entry in fs::read_dir("../tests/schemas/faults").unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_str().unwrap();
        if !name.starts_with("ok-") {
            checkout.write(name, &fs::read_to_string(&path).unwrap());
            checkout.run(
                &format!("lint {name}"),
                name.starts_with("warn-"),
                &format!("--> {name}:"),
            );
            count += 1;
        }
    }
    assert!(count >= 14);
}
