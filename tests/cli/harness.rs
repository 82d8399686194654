//! Runs `mstudio` in a scratch folder, with a data folder of its own.

use std::{
    io::Write,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use serde_json::Value;
use tempfile::TempDir;

/// A path in the checkout.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path).canonicalize().unwrap()
}

/// A call that runs for long, and that nothing can interrupt.
pub fn endless_built_in() -> &'static str {
    // V8 sees at once that the list is empty.
    if crate::RUNTIME.is_some() { "(3n ** 300000000n).toString()" } else { "new Array(2**32-1).join('')" }
}

/// Installs the npm packages of a folder of the checkout, unless they are there.
pub fn with_packages(folder: &str) -> PathBuf {
    static INSTALLING: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let (folder, _alone) = (repository(folder), INSTALLING.lock());
    let install =
        || Command::new("npm").args(["ci", "--include=dev", "--ignore-scripts"]).current_dir(&folder).output();
    assert!(folder.join("node_modules/.package-lock.json").exists() || install().unwrap().status.success());
    folder
}

/// A path in the folder of real public files. A test that calls this is `#[ignore]`d, so that it is reported as skipped
/// until it is asked for.
pub fn real_data(path: &str) -> PathBuf {
    let folder = std::env::var_os("STUDIO_REAL_DATA").filter(|folder| !folder.is_empty());
    Path::new(&folder.expect("STUDIO_REAL_DATA must name the folder of real files")).join(path)
}

pub struct Scratch {
    folder: TempDir,
    home: TempDir,
}

pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Scratch {
    pub fn new() -> Self {
        Self { folder: TempDir::new().unwrap(), home: TempDir::new().unwrap() }
    }

    /// Holding a copy of `sample-bundles/STORY`.
    pub fn with_sample(story: &str) -> Self {
        let scratch = Self::new();
        copy(&repository(&format!("sample-bundles/{story}")), scratch.folder.path());
        scratch
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.folder.path().join(path)
    }

    pub fn home(&self) -> &Path {
        self.home.path()
    }

    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        std::fs::write(self.path(path), content).unwrap();
        self
    }

    pub fn read(&self, path: &str) -> String {
        std::fs::read_to_string(self.path(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
    }

    /// Edits a file, which must hold `old`.
    #[track_caller]
    pub fn replace(&self, path: &str, old: &str, new: &str) -> &Self {
        assert!(self.read(path).contains(old), "no {old:?} in {path}");
        self.write(path, self.read(path).replacen(old, new, 1))
    }

    pub fn read_json(&self, path: &str) -> Value {
        serde_json::from_str(&self.read(path)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_mstudio"));
        let takes_runtime = |name: &&str| ["preview", "migrate", "check", "test", "serve"].contains(name);
        let runtime = crate::RUNTIME.filter(|_| arguments.first().is_some_and(takes_runtime));
        let (name, rest) = arguments.split_at(arguments.len().min(1));
        command.args(name).args(runtime.into_iter().flat_map(|runtime| ["--runtime", runtime]));
        command.args(rest).current_dir(self.folder.path()).env("MSTUDIO_HOME", self.home());
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    /// `line` is split at spaces.
    pub fn run(&self, line: &str) -> Ran {
        self.run_with(&line.split_whitespace().collect::<Vec<_>>(), b"")
    }

    pub fn run_with(&self, arguments: &[&str], stdin: &[u8]) -> Ran {
        let mut command = self.command(arguments);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut pipe = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            scope.spawn(move || pipe.write_all(stdin));
            child.wait_with_output().unwrap()
        });
        output.into()
    }

    /// The JSON report of a command.
    pub fn report(&self, line: &str) -> Value {
        self.run(&format!("{line} --format json")).json()
    }

    /// Asserts that a drafted bundle changes its samples, with no finding but notes and its marked questions.
    #[track_caller]
    pub fn assert_only_questions(&self, bundle: &str) {
        let [preview, check] = ["preview", "check"].map(|command| self.report(&format!("{command} {bundle}")));
        assert_ne!(preview["summary"]["changed"], 0);
        for finding in [findings(&preview), findings(&check)].concat() {
            assert!(
                finding["severity"] == "note" || finding["code"].as_str().unwrap().contains("question"),
                "{finding:#}"
            );
        }
    }
}

impl From<std::process::Output> for Ran {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { code: output.status.code().unwrap_or(-1), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }
}

impl Ran {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    /// On either stream.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text) || self.stderr.contains(text),
            "no {text:?} in:\n{}\n{}",
            self.stdout,
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}:\n{}\n{}", self.stdout, self.stderr))
    }

    /// Standard output with no timings, for a snapshot.
    pub fn untimed(&self) -> String {
        let line = |line: &str| {
            let mut words: Vec<_> = line.split(' ').collect();
            while let Some(at) =
                words.windows(2).position(|pair| pair[0].parse::<f64>().is_ok() && ["µs", "ms", "s"].contains(&pair[1]))
            {
                words.splice(at..at + 2, ["TIME"]);
            }
            words.join(" ").trim_end().to_owned()
        };
        self.stdout.lines().map(line).collect::<Vec<_>>().join("\n")
    }
}

/// The bundle's findings, then each document's.
pub fn findings(report: &Value) -> Vec<&Value> {
    let owners = [report].into_iter().chain(report["documents"].as_array().unwrap());
    owners.flat_map(|owner| owner["findings"].as_array().unwrap()).collect()
}

pub fn codes(report: &Value) -> Vec<&str> {
    findings(report).into_iter().map(|finding| finding["code"].as_str().unwrap()).collect()
}

/// The first finding with a code.
#[track_caller]
pub fn finding<'a>(report: &'a Value, code: &str) -> &'a Value {
    findings(report)
        .into_iter()
        .find(|finding| finding["code"] == code)
        .unwrap_or_else(|| panic!("no {code} in {report:#}"))
}

/// `input` after a reported document's patch, applied by an independent library.
pub fn patched(input: &Value, document: &Value) -> Value {
    let mut output = input.clone();
    let patch: json_patch::Patch = serde_json::from_value(document["patch"].clone()).unwrap();
    json_patch::patch(&mut output, &patch).unwrap();
    output
}

pub fn copy(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for entry in from.read_dir().unwrap().map(Result::unwrap) {
        match entry.path().is_dir() {
            true => copy(&entry.path(), &to.join(entry.file_name())),
            false => _ = std::fs::copy(entry.path(), to.join(entry.file_name())).unwrap(),
        }
    }
}
