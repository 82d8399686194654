//! An author silences a warning on its line, at its function, or in `studio.toml`.

use serde_json::json;

use crate::{
    checks::tool,
    harness::{Scratch, codes, finding, findings},
};

fn losing(top: &str, body: &str) -> Scratch {
    tool(top, body, &[json!({ "a": "one", "b": "two" })])
}

fn lost(scratch: &Scratch) -> Vec<String> {
    findings(&scratch.report("preview t"))
        .iter()
        .map(|finding| finding["pointer"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn a_comment_silences_its_own_line_or_the_next() {
    assert_eq!(lost(&losing("", "delete item.a // mstudio-ignore value-lost: unused\ndelete item.b")), ["/b"]);
    let above = "delete item.a\n/* mstudio-ignore not-json, value-lost */\n// It was never shown.\ndelete item.b";
    assert_eq!(lost(&losing("", above)), ["/a"]);
    assert_eq!(lost(&losing("", "delete item.a // mstudio-ignore not-json")), ["/a"], "another code");
    assert_eq!(lost(&losing("", "delete item.a; '// mstudio-ignore value-lost '")), ["/a"], "no comment");
}

#[test]
fn a_comment_above_a_function_silences_all_of_its_step() {
    assert!(lost(&losing("// mstudio-ignore value-lost", "delete item.a\ndelete item.b")).is_empty());
}

#[test]
fn a_migration_is_silenced_as_its_preview_is() {
    let scratch = losing("", "item.a = NaN // mstudio-ignore not-json");
    assert!(!scratch.run("migrate t t/samples --out plain").exits(0).stdout.contains("not-json"));
    scratch.run("migrate t t/samples --out strict --strict").exits(0);
    assert_eq!(scratch.read_json("strict/0.json"), json!({ "a": null, "b": "two" }));
}

#[test]
fn studio_toml_silences_warnings_everywhere_and_never_an_error() {
    let silence = "silence = ['value-lost', 'open-question', 'no-effect', 'script-error']";
    for body in ["// QUESTION: why?\ndelete item.a", ""] {
        assert!(codes(&losing("", body).write("t/studio.toml", silence).report("preview t")).is_empty(), "{body}");
    }
    let throwing = losing("", "item.c.d = 1 // mstudio-ignore script-error");
    throwing.write("t/studio.toml", silence).run("preview t").exits(1).says("script-error");
}

#[test]
fn unknown_code_is_a_misspelt_silence() {
    let scratch = losing("", "// mstudio-ignore value-lots\ndelete item.a");
    assert_eq!(finding(&scratch.report("check t"), "unknown-code")["line"], 4);
    scratch.run("check t").says("Did you mean value-lost?");
    let scratch = losing("", "// mstudio-ignore value-lost since nothing, anywhere, reads it\ndelete item.a");
    scratch.run("check t --strict").exits(0);
    scratch
        .write("t/studio.toml", "format = 1\nsilence = ['quiet']")
        .run("check t --strict")
        .exits(1)
        .says("studio.toml:2");
}
