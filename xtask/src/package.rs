//! `cargo xtask package`: packs the crates, and uses them as someone without this checkout would.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};

/// In the order of their dependencies.
const PACKAGES: [&str; 4] =
    ["ifc-express-codegen", "ifc-express-schema", "ifc-express", "ifc-express-cli"];
const VERSION: &str = env!("CARGO_PKG_VERSION");
/// What a registry takes.
const LARGEST: u64 = 10 << 20;

struct Trial {
    /// Outside the checkout, so that none of its settings count.
    folder: PathBuf,
    /// A git repository with the files of the checkout as they are now.
    repository: PathBuf,
    /// It outlasts the trial, so that dependencies are built once.
    target: PathBuf,
}

pub fn run(root: &Path) -> Result<()> {
    let temporary = tempfile::tempdir()?;
    let folder = temporary.path().to_owned();
    let trial = Trial {
        repository: folder.join("repository"),
        target: root.join("target/packaging"),
        folder,
    };
    trial.copy(root)?;
    let unpacked = trial.pack()?;

    let path = |name: &str| unpacked.join(format!("{name}-{VERSION}")).display().to_string();
    let patches: Vec<String> = PACKAGES[1..3]
        .iter()
        .map(|package| format!("--config=patch.crates-io.{package}.path={:?}", path(package)))
        .collect();
    trial.use_library("packages", &format!("{VERSION:?}"), &patches)?;
    trial.use_command(&path("ifc-express-cli"), &patches)?;
    let manifest = format!("--manifest-path={}/Cargo.toml", path("ifc-express-codegen"));
    execute(trial.cargo(&trial.folder).args(["check", &manifest]))?;

    let url = format!("file://{}", trial.repository.display());
    trial.use_library("git", &format!("{{ git = {url:?} }}"), &[])?;
    trial.check_features()
}

/// Gives its standard output.
fn execute(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(
        output.status.success(),
        "{command:?} failed:\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

impl Trial {
    fn cargo(&self, folder: &Path) -> Command {
        let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        command.current_dir(folder).env("CARGO_TARGET_DIR", &self.target);
        command.env("CARGO_INCREMENTAL", "0").env("CARGO_PROFILE_DEV_DEBUG", "false");
        command
    }

    fn copy(&self, root: &Path) -> Result<()> {
        let listing = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
        let names = execute(Command::new("git").current_dir(root).args(listing))?;
        for name in names.split_terminator('\0').filter(|name| root.join(name).is_file()) {
            let (file, copy) = (&root.join(name), self.repository.join(name));
            copy.parent().map_or(Ok(()), fs::create_dir_all)?;
            fs::copy(file, copy).with_context(|| format!("cannot copy {}", file.display()))?;
        }
        let identity = [
            "-c",
            "user.name=xtask",
            "-c",
            "user.email=xtask@localhost",
            "-c",
            "commit.gpgsign=false",
        ];
        for arguments in [&["init"][..], &["add", "."], &["commit", "--message=Trial"]] {
            execute(
                Command::new("git").current_dir(&self.repository).args(identity).args(arguments),
            )?;
        }
        Ok(())
    }

    /// Gives the folder in which the packages have been unpacked.
    fn pack(&self) -> Result<PathBuf> {
        // The steps that follow build each package, which is all that Cargo's own check would do.
        let packages = PACKAGES.map(|package| format!("--package={package}"));
        execute(self.cargo(&self.repository).args(["package", "--no-verify"]).args(packages))?;
        let unpacked = self.folder.join("unpacked");
        fs::create_dir(&unpacked)?;
        for name in PACKAGES {
            let file = self.target.join(format!("package/{name}-{VERSION}.crate"));
            let size =
                file.metadata().with_context(|| format!("cannot find {}", file.display()))?.len();
            ensure!(size < LARGEST, "{name} packs to {size} bytes, and {LARGEST} are allowed");
            execute(Command::new("tar").current_dir(&unpacked).arg("-xzmf").arg(&file))?;
            for wanted in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
                ensure!(
                    unpacked.join(format!("{name}-{VERSION}/{wanted}")).is_file(),
                    "{name} lacks {wanted}"
                );
            }
            println!("{}: {} KiB", file.display(), size >> 10);
        }
        Ok(unpacked)
    }

    /// Runs the README's example in a new crate with this one dependency.
    fn use_library(&self, source: &str, dependency: &str, options: &[String]) -> Result<()> {
        let readme = fs::read_to_string(self.repository.join("README.md"))?;
        let example =
            readme.split("```rust,no_run\n").nth(1).and_then(|rest| rest.split("```").next());
        let user = self.folder.join(format!("user-of-{source}"));
        fs::create_dir_all(user.join("src"))?;
        fs::write(user.join("src/main.rs"), example.context("the README has no example")?)?;
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n\n[dependencies]\nifc-express = {dependency}\n"
        );
        fs::write(user.join("Cargo.toml"), manifest)?;
        fs::create_dir_all(user.join("tests/samples"))?;
        fs::copy(self.sample("house.ifc"), user.join("tests/samples/house.ifc"))?;
        execute(self.cargo(&user).arg("run").args(options))?;
        let written = fs::read_to_string(user.join("house.ifc")).unwrap_or_default();
        ensure!(written.contains("'Back door'"), "the README's example has not written its door");
        println!("from {source}: the README's example builds and runs");
        Ok(())
    }

    fn use_command(&self, package: &str, options: &[String]) -> Result<()> {
        let root = self.folder.join("installed");
        execute(
            self.cargo(&self.folder)
                .args(["install", "--debug", "--path", package, "--root"])
                .arg(&root)
                .args(options),
        )?;
        for (sample, status) in [("house.ifc", 0), ("house-with-mistakes.ifc", 1)] {
            let output = Command::new(root.join("bin/ifc"))
                .arg("validate")
                .arg(self.sample(sample))
                .output()?;
            ensure!(
                output.status.code() == Some(status),
                "`ifc validate {sample}` gave {}",
                output.status
            );
        }
        println!("from packages: `ifc` installs and validates");
        Ok(())
    }

    fn sample(&self, name: &str) -> PathBuf {
        self.repository.join("tests/samples").join(name)
    }

    fn check_features(&self) -> Result<()> {
        let manifest: toml::Table =
            toml::from_slice(&crate::read(&self.repository.join("generated/Cargo.toml"))?)?;
        let features = manifest
            .get("features")
            .and_then(|features| features.as_table())
            .context("the library has no features")?;
        let names: Vec<&str> =
            features.keys().map(String::as_str).filter(|feature| *feature != "default").collect();
        for name in [""].iter().chain(&names) {
            let mut command = self.cargo(&self.repository);
            command.args([
                "clippy",
                "--package=ifc-express",
                "--no-default-features",
                "--features",
                name,
            ]);
            execute(command.args(["--", "--deny=warnings"]))?;
        }
        println!("each feature builds alone: {}", names.join(", "));
        Ok(())
    }
}
