//! What is too large or too deep gets `limit`: a result, a script, or a document that would take all memory.

use super::*;
#[cfg(target_os = "linux")]
use crate::harness::codes;
use crate::harness::finding;

#[test]
fn a_result_that_could_not_be_read_again() {
    let nest = |levels| format!("for (let level = 0; level < {levels}; level++) deep = [deep]");
    for body in [
        "item.text = 'x'.repeat(70e6)".to_owned(),
        "item.list = Array(9000).fill('x'.repeat(1e5))".to_owned(),
        format!("let deep; {}; item.deep = deep", nest(500)),
        format!("let deep; {}; item.deep = new Proxy(deep, {{}})", nest(500)),
    ] {
        refused(&tool(&body), "a.json", "{}", "limit");
    }
    migrated(&tool(&format!("let deep = 1; {}; item.deep = deep", nest(499))), "a.json", "{}");
    // These count from the root of the document, of which the script has only a part.
    let deep = format!("(() => {{ let deep = 1; {}; return {{ deep }} }})()", nest(499));
    refused(&livingdocs(&deep), "a.json", &article("{}"), "limit");
    refused(&tile(&format!("let deep = 1; {}; value = deep", nest(98))), "a.yml", &yaml("1"), "limit");
}

#[test]
fn a_result_counts_in_the_encoding_of_its_file() {
    let scratch = tool("item.text = 'x'.repeat(34e6)");
    scratch.write("a.json", b"\xFF\xFE{\0}\0").run("migrate t a.json --in-place").exits(1).says("error[limit]");
}

#[test]
fn a_result_that_contains_itself_is_the_scripts_error() {
    refused(&tool("item.a = { b: {} }; item.self = item"), "a.json", "{}", "script-error");
}

/// A start, what nests, the middle, and what ends each level. With a count that the limit allows.
const NESTINGS: [(&str, &str, &str, &str, usize); 12] = [
    ("x = ", "(", "1", ")", 1800),
    ("x = ", "[", "1", "]", 1800),
    ("x = ", "{ a: ", "1", "}", 1300),
    ("x = ", "`${", "1", "}`", 1600),
    ("x = ", "!", "1", "", 4900),
    ("x = ", "a => ", "1", "", 2400),
    ("x = ", "a ? b : ", "1", "", 2400),
    ("x = ", "", "a", " + a", 19_900),
    ("x = ", "", "a", ".a", 19_900),
    ("x = ", "", "a", "()", 19_900),
    ("", "if (a)\n", "b", "", 3900),
    ("", "if (a) b, c;\nelse ", "d", "", 3900),
];

quickjs_only! {
    #[test]
    fn a_script_runs_or_is_past_the_limit_however_it_nests() {
        for (start, opening, middle, closing, allowed) in NESTINGS {
            for path in [SCRIPT, &SCRIPT.replace(".js", ".ts")] {
                for count in [allowed, 200_000] {
                    let scratch = Scratch::new();
                    let nested = [start, &opening.repeat(count), middle, &closing.repeat(count)].concat();
                    let migrate = "exports.migrate = (item) => ({ isChanged: true, item: { n: 1 } })";
                    scratch.write(path, format!("{migrate}\nfunction unused() {{ {nested} }}")).write("a.json", "{}");
                    let ran = scratch.run("preview t a.json --time-limit 60000 --format json");
                    match count == allowed {
                        true => _ = ran.exits(0),
                        false => assert!(
                            finding(&ran.exits(1).json(), "limit")["file"]
                                .as_str()
                                .unwrap()
                                .ends_with(path.trim_start_matches("t/"))
                        ),
                    }
                }
            }
        }
    }
}

#[test]
fn a_deep_script_is_named_in_every_dialect() {
    let deep = format!("// mstudio-ignore value-lost\nx = {}1{}", "(".repeat(200_000), ")".repeat(200_000));
    for (story, bundle, file) in [
        ("desk", "pick_and_place", "migrations/gripper.mjs"),
        ("livingdocs", "magazine-2.0.0", "data-migrations/02-teaser.js"),
        ("livingdocs", "magazine-2.0.0", "data-migrations/lib/tree.js"),
        ("q", "poll-3.0.0", "migration-scripts/to-v2.0.0.js"),
        ("tile", "larder-2.4.0", "migrations/v1/202410071120_client_networks.js"),
    ] {
        let (scratch, path) = (Scratch::with_sample(story), format!("{bundle}/{file}"));
        scratch.write(&path, scratch.read(&path) + &deep);
        for command in ["check", "preview"] {
            let report = scratch.run(&format!("{command} {bundle} --format json")).exits(1).json();
            assert!(finding(&report, "limit")["message"].as_str().unwrap().contains(file), "{command} {path}");
        }
    }
}

/// Gives the report of migrating `list` and a small document, with so many kilobytes of address space.
#[cfg(target_os = "linux")]
fn under_a_cap(kilobytes: u32, list: &str) -> serde_json::Value {
    let scratch = tool("item.n = item.list.length");
    scratch.write("in/a.json", format!(r#"{{"list":[{list}]}}"#)).write("in/b.json", r#"{"list":[]}"#);
    let line = format!(r#"ulimit -v {kilobytes} && exec "$0" migrate t in --out out --jobs 1 --format json"#);
    let mut command = std::process::Command::new("sh");
    command.args(["-c", &line, env!("CARGO_BIN_EXE_mstudio")]);
    let output = command.current_dir(scratch.path("")).env("MSTUDIO_HOME", scratch.home()).output().unwrap();
    assert_eq!(output.status.code(), Some(1), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(scratch.read("out/b.json"), r#"{"list":[],"n":0}"#);
    serde_json::from_slice(&output.stdout).unwrap()
}

#[cfg(target_os = "linux")]
#[test]
fn sixty_megabytes_of_zeros_under_a_cap_of_three_gigabytes() {
    assert_eq!(codes(&under_a_cap(3_000_000, &("0,".repeat(30_000_000) + "0"))), ["limit"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_document_that_needs_more_memory_than_there_is() {
    let report = under_a_cap(1_000_000, &("{},".repeat(12_000_000) + "0"));
    assert!(finding(&report, "limit")["message"].as_str().unwrap().contains("memory"), "{report:#}");
}
