//! Reading and writing models, as JSON and as CSV.

use super::{assert_findings, model, renames, with_model, with_script};
use crate::harness::{codes, findings};

const SCRIPT: &str = "V1 { STORED PROPERTY A.a[A.X] -> A.b[A.X,A.Y]  TABLE A.t -> A.u }\n";

#[test]
fn what_is_not_renamed_keeps_its_bytes_and_a_second_run_changes_nothing() {
    for (name, before, after) in [
        (
            "m.json",
            "{ \"rows\": 1.0,\r\n\t\"version\":\"0.3\", \"elements\": [ {\"name\": \"A.a[A.X]\", \"kind\": \"Stored Property\", \"table\": \"A.t\"} ] }",
            "{ \"rows\": 1.0,\r\n\t\"version\":\"1\", \"elements\": [ {\"name\": \"A.b[A.X,A.Y]\", \"kind\": \"Stored Property\", \"table\": \"A.u\"} ] }",
        ),
        (
            "m.csv",
            "kind,name,table\nstored property,A.a[A.X],A.t\n\nclass,A.X",
            "kind,name,table,version\nstored property,\"A.b[A.X,A.Y]\",A.u,1\n\nclass,A.X,,1",
        ),
        (
            "m.csv",
            "\u{feff}sep=;\r\nVersion;Name;Kind;Note;Table\r\n0.3;A.a[A.X];stored property;\"пол;\r\n\"\"x\"\"\";\"A.t\"\r\n;;;;\r\n",
            "\u{feff}sep=;\r\nVersion;Name;Kind;Note;Table\r\n1;A.b[A.X,A.Y];stored property;\"пол;\r\n\"\"x\"\"\";\"A.u\"\r\n;;;;\r\n",
        ),
    ] {
        let scratch = with_script(SCRIPT);
        scratch
            .write(name, before)
            .run(&format!("migrate migration.script {name} --from-version 0.3 --out out"))
            .exits(0);
        assert_eq!(scratch.read(&format!("out/{name}")), after);
        let again = scratch.report(&format!("preview migration.script out/{name} --from-version 0.3 --again"));
        assert_eq!(again["summary"]["unchanged"], 1);
    }
}

#[test]
fn a_malformed_model_is_refused_with_its_cause_and_place() {
    for (name, text, message, place) in [
        ("m.json", r#"{"title": "x"}"#, "This is no model", ""),
        ("m.json", r#"{"format": 2, "elements": []}"#, "in format 2", "/format"),
        ("m.json", r#"{"format": "1", "elements": []}"#, "Write the number 1", "/format"),
        ("m.json", r#"{"version": 1.10, "elements": []}"#, "Put it in quotes", "/version"),
        ("m.json", r#"{"elements": []}"#, "--from-version", ""),
        (
            "m.json",
            r#"{"elements": [{"kind": "column", "name": "A.a"}]}"#,
            "'column' is not a kind",
            "/elements/0/kind",
        ),
        (
            "m.json",
            r#"{"elements": [{"kind": "table", "name": "A.a; DROP"}]}"#,
            "no canonical table name",
            "/elements/0/name",
        ),
        ("m.csv", "a,b\n1,2\n", "no row has the headings", "1:1"),
        ("m.csv", "kind,name,table\nclass,A.C\nproperty,A.a[A.X,A.Y]\n", "in quotes", "3:10"),
        ("m.csv", "kind,name,version\r\nclass,A.C,1\r\nclass,A.D,2\r\n", "A model has one version", "3:11"),
        ("m.csv", "kind,name,note\nclass,A.C,\"5 inch\nclass,A.D,\n", "never closed", "2:11"),
        ("m.csv", "kind,name,\"note\nclass,A.C,\n", "never closed", "1:11"),
    ] {
        let scratch = with_script(SCRIPT);
        let report = scratch.write(name, text).report(&format!("preview migration.script {name}"));
        assert_eq!(codes(&report), ["unreadable-input"], "{text}");
        let finding = findings(&report)[0];
        assert!(finding["message"].as_str().unwrap().contains(message), "{finding}");
        let position = || format!("{}:{}", finding["line"], finding["column"]);
        let reported =
            if name == "m.csv" { position() } else { finding["pointer"].as_str().unwrap_or_default().to_owned() };
        assert_eq!(reported, place, "{finding}");
    }
}

#[test]
fn a_models_own_version_counts_and_a_note_says_so() {
    let scratch = with_model("V1 { TABLE A.a -> A.b } V2 { TABLE A.b -> A.c }", "1", &["table: A.b"]);
    let report = scratch.report("preview migration.script old.json --from-version 0.5");
    assert_findings(&report, &[("version-ignored", 0, "starts there and not at 0.5")]);
    assert_eq!(renames(&report), ["1: table/A.b -> table/A.c"]);
    assert_findings(&scratch.report("preview migration.script old.json --from-version 1.0"), &[]);
}

#[test]
fn the_old_version_is_a_model_a_folder_or_a_script() {
    let scratch = with_model("V1 { TABLE A.a -> A.b } V2 { TABLE A.b -> A.c }", "1", &["table: A.b"]);
    let released = "V1 { TABLE A.a -> A.b }";
    scratch.write("was/model.csv", "kind,name\ntable,A.b\n").write("was/migration.script", released);
    scratch.write("bare/migration.script", released);
    for old in ["old.json", "was", "bare"] {
        let report = scratch.report(&format!("preview migration.script --from {old}"));
        assert_findings(&report, &[]);
        assert_eq!(renames(&report), ["1: table/A.b -> table/A.c"]);
    }
}

#[test]
fn a_model_json_that_is_behind_the_script_is_not_taken_for_the_new_model() {
    let scratch = with_script("V1 { STORED PROPERTY A.a[A.X] -> A.b }");
    scratch.write("model.json", model("0.3", &["stored: A.a[A.X] in A.t"]).to_string());
    assert_findings(
        &scratch.report("preview migration.script model.json"),
        &[("older-model", 0, "counts as the old model")],
    );
    scratch.write("model.json", "{\n  \"elements\": [,]\n}");
    assert_findings(&scratch.report("check migration.script"), &[("unreadable-bundle", 2, "model.json")]);
}
