//! Each dialect's sample story, with every file saved another way: scripts, manifests, schemas, YAML and CSV.

use serde_json::Value;

use super::*;
use crate::harness::{finding, repository};

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

type Saving = (&'static str, fn(&str) -> Vec<u8>);

pub(super) const SAVINGS: [Saving; 6] = [
    ("clean", |text| text.into()),
    ("mark", |text| format!("\u{feff}{text}").into()),
    ("crlf", |text| text.replace('\n', "\r\n").into()),
    ("no last newline", |text| text.trim_end().into()),
    ("utf-16 le", |text| utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes)),
    ("utf-16 be", |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
];

/// Each document's status, patch and findings with their places.
fn outcome(report: &Value) -> Vec<Value> {
    let documents = report["documents"].as_array().unwrap().iter();
    documents
        .flat_map(|document| ["status", "patch", "findings"].map(|key| document[key].clone()))
        .chain([report["findings"].clone()])
        .collect()
}

#[test]
fn each_story_gives_the_same_result_however_its_files_were_saved() {
    for dialect in mstudio_engine::DIALECTS {
        let (story, bundle) = (repository(&format!("sample-bundles/{}", dialect.name())), dialect.sample().bundle);
        let outcomes = SAVINGS.map(|(_, save)| {
            let scratch = Scratch::new();
            for (name, bytes) in files_in(&scratch, story.to_str().unwrap()) {
                let saved = (!name.ends_with(".zip")).then(|| save(str::from_utf8(&bytes).unwrap()));
                // Its host refuses any other encoding, and so the studio does too.
                let saved = saved.filter(|saved| !name.ends_with(".script") || saved[0].is_ascii());
                scratch.write(&format!("mes données/{name}"), saved.unwrap_or(bytes));
            }
            outcome(&scratch.run_with(&["preview", &format!("mes données/{bundle}"), "--format", "json"], b"").json())
        });
        assert!(outcomes[0].contains(&"changed".into()));
        for ((way, _), outcome) in SAVINGS.iter().zip(&outcomes) {
            assert_eq!(*outcome, outcomes[0], "{}, {way}", dialect.name());
        }
    }
}

#[test]
fn a_script_in_a_legacy_code_page_is_refused_at_its_place() {
    let scratch = counter_with_files(1);
    scratch.write(SCRIPT_PATH, [b"\nconst name = 'caf\xE9';\n", SCRIPT.as_bytes()].concat());
    let report = scratch.run("migrate t in --in-place --format json").exits(1).says("code page").json();
    let found = finding(&report, "script-error");
    assert_eq!((&found["line"], &found["column"], numbers(&scratch, "in")), (&2.into(), &18.into(), vec![0]));
}

#[test]
fn a_manifest_that_is_not_json_is_refused_at_its_place() {
    let stories = [
        ("q", "poll-3.0.0", "package.json"),
        ("q", "poll-3.0.0", "resources/schema.json"),
        ("desk", "pick_and_place", "manifest.json"),
        ("livingdocs", "magazine-2.0.0", "design.json"),
        ("livingdocs", "with-lodash", "package.json"),
        ("lsfusion", "mistakes", "model.json"),
    ];
    for (story, bundle, manifest) in stories {
        let (scratch, path) = (Scratch::with_sample(story), format!("{bundle}/{manifest}"));
        scratch.write(&path, scratch.read(&path).replacen('{', "{\n// note\n", 1));
        let ran = scratch.run(&format!("check {bundle}"));
        assert_ne!(ran.code, 0, "{path}");
        ran.says("comment").says(manifest);
    }
}
