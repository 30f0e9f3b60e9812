//! `cargo xtask`, run in a small checkout of its own whose one schema is the starter schema.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    net::TcpListener,
    path::PathBuf,
    process::Command,
    thread,
};

use sha2::{Digest, Sha256};
use tempfile::TempDir;

const STARTER: &str = include_str!("../schemas/starter.exp");

struct Checkout(TempDir);

impl Checkout {
    fn new(urls: &[String]) -> Self {
        let checkout = Self(tempfile::tempdir().unwrap());
        let hash: String = Sha256::digest(STARTER).iter().map(|it| format!("{it:02x}")).collect();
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
        if !arguments.starts_with("lint") {
            command.arg("--root").arg(self.0.path());
        }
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
