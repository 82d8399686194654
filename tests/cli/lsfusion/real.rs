//! Outcomes recorded from the platform, and a real project's script.

use serde_json::Value;

use super::{assert_findings, renames, steps, with_script};
use crate::harness::{Scratch, findings, real_data};

/// The record's maps, as `(kind, old name, new name)`.
fn recorded_renames(detail: &str) -> Vec<(&str, String, String)> {
    let labels = ["property", "stored", "action", "form", "class", "object", "table", "navigator"];
    let mut starts: Vec<_> =
        labels.iter().filter_map(|label| Some((detail.find(&format!(" {label}={{"))?, *label))).collect();
    starts.sort();
    let ends = starts.iter().skip(1).map(|(at, _)| *at).chain([detail.len()]);
    let mut renames = Vec::new();
    for (&(start, label), end) in starts.iter().zip(ends) {
        let entries = &detail[start + label.len() + 3..end - 1];
        // No model holds a name with a blank, so those cases are judged by their warning.
        for (old, new) in entries.split(", ").filter_map(|entry| entry.split_once('=')) {
            let name =
                |key: &str| if ["class", "object"].contains(&label) { key.replacen('_', ".", 1) } else { key.into() };
            renames.push((if label == "form" { "form property" } else { label }, name(old), name(new)));
        }
    }
    renames
}

#[test]
#[ignore = "needs STUDIO_REAL_DATA"]
fn each_recorded_case_has_its_outcome() {
    let path = real_data("lsfusion/cases.tsv");
    let table = std::fs::read_to_string(path).unwrap();
    assert_eq!(table.lines().skip(1).count(), 69);
    for row in table.lines().skip(1) {
        let [case, script, database, outcome, detail] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let scratch = with_script(serde_json::from_str::<String>(script).unwrap());
        let ran = scratch.run(&format!("preview migration.script --from-version {database} --format json"));
        let report = ran.json();
        let error = findings(&report)
            .into_iter()
            .find(|finding| finding["severity"] == "error")
            .map(|finding| finding["code"].clone());
        let expected = match outcome {
            "OK" => None,
            _ if detail.contains("twice") => Some("renamed-twice"),
            _ if detail.contains("is less than") => Some("script-behind"),
            _ => Some("script-error"),
        };
        assert_eq!((error, ran.code), (expected.map(Value::from), i32::from(outcome != "OK")), "{case}");
        if ["sig_space", "object_space"].contains(&case) {
            assert_eq!(findings(&report)[0]["code"], "unmatchable-name");
        } else if outcome == "OK" {
            assert_maps(&scratch, database, detail);
        }
    }
}

fn assert_maps(scratch: &Scratch, database: &str, detail: &str) {
    let renames = recorded_renames(detail);
    let model = |version, side: for<'a> fn(&'a (&str, String, String)) -> &'a String| {
        let lines: Vec<_> = renames.iter().map(|rename| format!("{}: {}", rename.0, side(rename))).collect();
        super::model(version, &lines.iter().map(String::as_str).collect::<Vec<_>>())
    };
    scratch.write("old.json", model(database, |rename| &rename.1).to_string());
    let version = detail.strip_prefix("new=").unwrap().split(' ').next().unwrap();
    assert_eq!(super::migrated(scratch), model(version, |rename| &rename.2), "{detail}");
}

#[test]
#[ignore = "needs STUDIO_REAL_DATA"]
fn a_real_script_previews_from_each_of_its_versions() {
    let path = real_data("lsfusion/crm.migration.script");
    let (scratch, path) = (Scratch::new(), path.to_str().unwrap());
    for (version, blocks, changes) in [("0.0", 2, 23), ("0.0.2", 1, 20), ("2.0.0", 0, 0)] {
        let report =
            scratch.run_with(&["preview", path, "--from-version", version, "--format", "json"], b"").exits(0).json();
        assert_findings(&report, &[]);
        assert_eq!((steps(&report).len(), renames(&report).len()), (blocks, changes), "from {version}");
    }
    assert_findings(&scratch.run_with(&["check", path, "--format", "json"], b"").exits(0).json(), &[]);
}
