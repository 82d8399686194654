//! The release gate, old versions from git, and documents from a schema.

mod breaks;
mod drafts;
mod formats;
mod generated;
mod history;
mod judging;
mod parts;

use std::process::Command;

use serde_json::Value;

use crate::harness::{Scratch, copy, repository};

/// Each dialect's sample: the folders of its three versions, and the tags of the first two.
const STORIES: [(&str, [&str; 3], [&str; 2]); 6] = [
    ("desk", ["pick_and_place-1.0", "pick_and_place-1.0.1", "pick_and_place"], ["v1.0", "v1.0.1"]),
    ("q", ["poll-1.4.0", "poll-2.0.0", "poll-3.0.0"], ["v1.4.0", "v2.0.0"]),
    ("tile", ["larder-2.3.1", "larder-2.3.2", "larder-2.4.0"], ["v2.3.1", "v2.3.2"]),
    ("livingdocs", ["magazine-1.3.0", "magazine-2.0.0-beta", "magazine-2.0.0"], ["v1.3.0", "v2.0.0-beta"]),
    ("lsfusion", ["rental-1.4", "rental-2.0", "rental-2.1"], ["v1.4", "v2.0"]),
    ("plain", ["recipes-1", "recipes-2", "recipes-3"], ["v1", "v2"]),
];

impl Scratch {
    /// `line` is split at spaces. No setting of the machine's own git applies.
    #[track_caller]
    fn git(&self, line: &str) -> String {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=Test", "-c", "user.email=test@example.com"]).args(line.split(' '));
        git.env("GIT_CONFIG_GLOBAL", self.home().join("none")).env("GIT_CONFIG_NOSYSTEM", "1");
        let ran = git.current_dir(self.path("")).output().unwrap();
        assert!(ran.status.success(), "git {line}: {}", String::from_utf8_lossy(&ran.stderr));
        String::from_utf8(ran.stdout).unwrap()
    }

    fn release_as(&self, tag: &str) -> &Self {
        for line in ["init -q", "add -A", "commit -q --allow-empty -m Release", &format!("tag {tag}")] {
            self.git(line);
        }
        self
    }

    fn remove(&self, path: &str) -> &Self {
        let path = self.path(path);
        if path.is_dir() { std::fs::remove_dir_all(path) } else { std::fs::remove_file(path) }.unwrap();
        self
    }

    /// The key `release` of the report, once the exit code is seen to agree with it.
    #[track_caller]
    fn gate(&self, arguments: &str) -> Value {
        let ran = self.run(&format!("release {arguments} --format json"));
        let release = ran.json()["release"].clone();
        ran.exits(i32::from(release["passed"] == false));
        release
    }
}

/// A repository whose folder `bundle` was released twice, and now holds the third version with no settings.
fn story_in_git(dialect: &str) -> Scratch {
    let (_, folders, tags) = STORIES.iter().find(|story| story.0 == dialect).unwrap();
    let (scratch, sample) = (Scratch::new(), |folder: &str| repository(&format!("sample-bundles/{dialect}/{folder}")));
    if dialect == "desk" {
        copy(&sample("workcell"), &scratch.path("workcell"));
    }
    for (folder, tag) in folders.iter().zip(tags) {
        copy(&sample(folder), &scratch.path("bundle"));
        scratch.release_as(tag).remove("bundle");
    }
    copy(&sample(folders[2]), &scratch.path("bundle"));
    scratch.remove("bundle/studio.toml").remove("bundle/accepted");
    scratch
}

fn texts<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|entry| entry[key].as_str().unwrap_or_default()).collect()
}

/// "kind subject" of each problem.
fn problems(release: &Value) -> Vec<String> {
    let both = texts(&release["problems"], "kind").into_iter().zip(texts(&release["problems"], "subject"));
    both.map(|(kind, subject)| format!("{kind} {subject}")).collect()
}

/// "status name change" of each difference.
fn differences(release: &Value) -> Vec<String> {
    let words =
        |difference: &Value| ["status", "name", "change"].map(|key| difference[key].as_str().unwrap()).join(" ");
    release["differences"].as_array().unwrap().iter().map(words).collect()
}

/// A Q tool `new` with a script, beside `old`. The schemas are the JSON of their `properties`.
fn tool(old: &str, new: &str, script: &str) -> Scratch {
    let scratch = Scratch::new();
    for (folder, version, properties) in [("old", "1.0.0", old), ("new", "2.0.0", new)] {
        scratch.write(&format!("{folder}/package.json"), format!(r#"{{ "name": "q-tool", "version": "{version}" }}"#));
        scratch.write(
            &format!("{folder}/resources/schema.json"),
            format!(r#"{{ "type": "object", "properties": {properties} }}"#),
        );
    }
    let script = format!(
        "exports.migrate = (item) => {{\nconst before = JSON.stringify(item);\n{script}\nreturn {{ item, isChanged: JSON.stringify(item) !== before }};\n}};\n"
    );
    scratch.write("new/migration-scripts/to-v2.0.0.js", script).write("new/studio.toml", "from = '../old'\n");
    scratch
}
