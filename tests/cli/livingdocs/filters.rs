//! The host's filters and its report.

use serde_json::{Value, json};

use super::{article, project};
use crate::harness::Scratch;

fn four_documents(body: &str) -> Scratch {
    let scratch = project(body);
    let line = |(id, kind)| {
        let mut document = article();
        document["systemdata"] = json!({ "documentId": id, "contentType": kind });
        format!("{document}\n")
    };
    scratch.write("all.jsonl", [(1, "article"), (9, "page"), (17, "article"), (100, "gallery")].map(line).concat());
    scratch
}

#[test]
fn filters_choose_documents_and_all_are_counted() {
    let scratch = four_documents("return { metadata: { ...metadata, a: 1 } }");
    for (flags, expected) in [
        ("--filter-by-content-type article", "1 17"),
        ("--filter-by-content-type page,gallery", "9 100"),
        ("--filter-by-id 1,17", "1 17"),
        ("--filter-by-id-from 17", "17 100"),
        ("--filter-by-id-to 17", "1 9 17"),
        ("--filter-by-id-from 2 --filter-by-id-to 99 --filter-by-content-type article", "17"),
    ] {
        let report = scratch.report(&format!("preview project all.jsonl {flags}"));
        let changed = report["documents"].as_array().unwrap().iter().filter(|document| document["status"] == "changed");
        assert_eq!(
            changed.map(|document| document["id"].as_str().unwrap()).collect::<Vec<_>>().join(" "),
            expected,
            "{flags}"
        );
        assert_eq!(report["summary"]["total"], 4);
    }
    scratch.run("preview project all.jsonl --filter-by-id 1,x").exits(2).says("cannot be 'x'");
    scratch.run("preview project all.jsonl --filter-by-id-from 5 --filter-by-id-to 2").exits(2).says("Swap them");
}

#[test]
fn the_hosts_report_is_in_json_and_in_text() {
    let scratch = four_documents(
        "if (systemdata.documentId === 17) throw new Error('no'); if (systemdata.documentId > 1) return { metadata: {} }",
    );
    let expected =
        json!({ "completed": 2, "skipped": 1, "failed": 1, "failedDocumentIds": [17], "not_applied_documents": [] });
    assert_eq!(scratch.report("migrate project all.jsonl --out out")["hostReport"], expected);
    scratch
        .run("preview project all.jsonl")
        .exits(1)
        .says("completed 2 · skipped 1 · failed 1 · failedDocumentIds [17]");
    assert_eq!(scratch.report("check project")["hostReport"], Value::Null);
}
