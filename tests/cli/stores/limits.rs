//! Past a stated limit the answer is a `limit` finding, and what is beside it is still migrated.

use std::io::Write;

use super::*;
use crate::harness::{codes, finding};

const MEGABYTE: u64 = 1 << 20;

#[test]
fn a_document_past_the_size_limit() {
    let scratch = counter_with_files(1);
    scratch.write("in/large.json", "{\n\"text\":\"").write("in/lines.jsonl", format!("{}\n", item("a", 0)));
    let grow = |name: &str| {
        let file = std::fs::File::options().append(true).open(scratch.path(name)).unwrap();
        file.set_len(65 * MEGABYTE).map(|()| file).unwrap()
    };
    grow("in/large.json");
    write!(grow("in/lines.jsonl"), "\n{}", item("b", 0)).unwrap();
    let report = scratch.run("migrate t in --out out --format json").exits(1).says("64 MB").json();
    assert_eq!((counts(&report), codes(&report)), ([3, 0, 2, 0], vec!["limit"; 2]));
    let [before, after] = ["in", "out"].map(|folder| scratch.read(&format!("{folder}/lines.jsonl")));
    assert!(after.len() == before.len() && after.starts_with(&item("a", 1)) && after.ends_with(&item("b", 1)));
}

#[test]
fn a_document_past_the_nesting_limit() {
    let scratch = counter();
    let nested =
        |depth: usize| format!(r#"{{"_id":"a","n":0,"deep":{}{}}}"#, "[".repeat(depth - 1), "]".repeat(depth - 1));
    scratch.write("in.jsonl", [500, 501, 100_000].map(nested).join("\n"));
    let report = scratch.report("migrate t in.jsonl --in-place");
    assert_eq!((counts(&report), codes(&report)), ([1, 0, 2, 0], vec!["limit"; 2]));
}

#[test]
fn log_output_past_the_limit_is_cut() {
    let scratch = counter_with_files(1);
    scratch.write(SCRIPT_PATH, SCRIPT.replace("item.n += 1", "for (; item.n < 5000; item.n++) console.log(item.n)"));
    let report = scratch.report("preview t in");
    assert_eq!(report["documents"][0]["steps"][0]["logs"].as_array().unwrap().len(), 1000);
    assert!(finding(&report, "limit")["message"].as_str().unwrap().contains("1000 lines"));
}

#[test]
fn a_bundles_files_past_their_limits() {
    let scratch = counter_with_files(1);
    let sized = |name: &str, megabytes| {
        std::fs::File::create(scratch.path(name)).unwrap().set_len(megabytes * MEGABYTE).unwrap()
    };
    sized("t/large.js", 65);
    scratch.write(SCRIPT_PATH, format!("require('../large.js');\n{SCRIPT}"));
    let report = scratch.run("migrate t in --in-place --format json").exits(1).json();
    assert!(finding(&report, "limit")["message"].as_str().unwrap().contains("large.js is past the limit of 64 MB"));
}

#[test]
fn an_archive_that_states_too_great_a_size_is_not_unpacked() {
    let mut header = tar::Header::new_ustar();
    header.set_path("zeros").unwrap();
    header.set_size(4096 * MEGABYTE);
    header.set_cksum();
    let scratch = Scratch::new();
    scratch.write("b.bundle", header.as_bytes()).run("check b.bundle").exits(2).says("error[limit]").says("256 MB");
}

#[test]
fn a_link_in_an_archive_leads_nowhere() {
    let scratch = counter_with_files(1);
    scratch.write("secret.js", "module.exports = 'the secret'");
    let script = format!("throw new Error(require('../link.js'));\n{SCRIPT}");
    let (mut zip, options) =
        (zip::ZipWriter::new(std::io::Cursor::new(Vec::new())), zip::write::SimpleFileOptions::default());
    zip.start_file(SCRIPT_PATH, options).unwrap();
    zip.write_all(script.as_bytes()).unwrap();
    zip.add_symlink("t/link.js", scratch.path("secret.js").to_str().unwrap(), options).unwrap();
    scratch.write("t.zip", zip.finish().unwrap().into_inner());
    let report = scratch.report("preview t.zip in");
    assert!(codes(&report).contains(&"import-denied") && !report.to_string().contains("the secret"), "{report:#}");
}
