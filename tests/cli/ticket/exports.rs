//! Saved replies of CouchDB, objects in a row, empty exports and damaged files.

use super::*;

fn reply(n: u32) -> String {
    let row =
        |id: &str, document: &str| format!(r#"{{"id":"{id}","key":"{id}","value":{{"rev":"1-a"}},"doc":{document}}}"#);
    let rows = [
        row("_design/items", r#"{"_id":"_design/items","n":0,"views":{}}"#),
        row("a", &item("a", n)),
        row("gone", "null"),
        r#"{"key":"missing","error":"not_found"}"#.to_owned(),
        format!(r#"{{ "doc": {}, "id": "b", "key": "b" }}"#, item("b", n)),
    ];
    format!("{{\"total_rows\":4,\"offset\":0,\"rows\":[\r\n{}\r\n]}}\n", rows.join(",\r\n"))
}

#[test]
fn the_documents_of_a_saved_reply_are_migrated_where_they_stand() {
    let found = |n| format!(r#"{{"docs":[{},{}],"bookmark":"g1"}}"#, item("a", n), item("b", n));
    for (old, new) in [(reply(0), reply(1)), (found(0), found(1))] {
        let scratch = counter();
        let report = scratch.write("all.json", old).run("migrate t all.json --in-place --format json").exits(0).json();
        assert_eq!(
            (counts(&report), &report["documents"][1]["id"], scratch.read("all.json")),
            ([2, 0, 0, 0], &json!("b"), new)
        );
        assert_eq!(counts(&scratch.report("migrate t all.json --in-place")), [0, 2, 0, 0]);
    }
    let lines = counter().write("all.json", reply(0)).run("migrate t all.json --out -").exits(0).stdout;
    assert_eq!(lines, format!("{}\n{}\n", item("a", 1), item("b", 1)));
}

#[test]
fn a_reply_that_cannot_be_used_says_why() {
    let names_only = r#"{"total_rows":1,"offset":0,"rows":[{"id":"a","key":"a","value":{"rev":"1-a"}}]}"#.to_owned();
    for (text, message) in [
        (names_only, "include_docs=true"),
        (reply(0)[..150].to_owned(), "cut short"),
        (reply(0).repeat(2), "Give each reply a file"),
    ] {
        let scratch = counter();
        scratch.write("all.json", &text).run("migrate t all.json --in-place").exits(1).says(message);
        assert_eq!(scratch.read("all.json"), text);
    }
}

#[test]
fn a_tool_gets_only_its_own_items_of_a_whole_database() {
    let row = |tool: &str, n: u32| json!({ "id": tool, "key": tool, "doc": { "_id": tool, "tool": tool, "n": n } });
    let all = |table, chart| json!({ "total_rows": 2, "rows": [row("table", table), row("chart", chart)] }).to_string();
    let scratch = counter();
    scratch
        .write("all.json", all(0, 0))
        .run("migrate t all.json --in-place")
        .exits(1)
        .says("differ in their tool (chart, table), and none has 't'");
    scratch.run("migrate t all.json --in-place --tool chart").exits(0).says("also holds 1 document of another bundle");
    assert_eq!(scratch.read("all.json"), all(0, 1));
}

#[test]
fn objects_in_a_row_are_documents() {
    let pretty = |id: &str, n| format!("{{\n  \"_id\": \"{id}\",\n  \"n\": {n},\n  \"text\": \"}}{{\"\n}}\n");
    let forms = |n| {
        [pretty("a", n) + &pretty("b", n), item("a", n) + &item("b", n), format!("{} {}", item("a", n), pretty("b", n))]
    };
    for (old, new) in forms(0).into_iter().zip(forms(1)) {
        let scratch = counter();
        assert_eq!(counts(&scratch.write("all.json", old).report("migrate t all.json --in-place")), [2, 0, 0, 0]);
        assert_eq!(scratch.read("all.json"), new);
    }
    let scratch = counter();
    assert_eq!(counts(&scratch.write("one.json", pretty("a", 0)).report("preview t one.json")), [1, 0, 0, 0]);
    let cut = pretty("a", 0) + &pretty("b", 0)[..20];
    let report = scratch.write("cut.json", &cut).report("migrate t cut.json --in-place");
    assert_eq!(
        (&finding(&report, "unreadable-input")["reason"], &finding(&report, "unreadable-input")["line"]),
        (&json!("cut-short"), &json!(6))
    );
    assert_eq!(scratch.read("cut.json"), cut);
}

#[test]
fn an_empty_export_of_any_form_is_a_warning() {
    for (name, bytes) in [
        ("a.jsonl", b"\n".to_vec()),
        ("a.json", b"[]".to_vec()),
        ("a.json", br#"{"total_rows":0,"offset":0,"rows":[]}"#.to_vec()),
        ("a.jsonl.gz", gzip(b"")),
        ("a.zip", zip_of(&[("notes.txt", "")])),
        ("a.zip", zip_of(&[("b.jsonl", "")])),
    ] {
        let scratch = counter();
        let report = scratch.write(name, bytes).run(&format!("preview t {name} --format json")).exits(0).json();
        assert_eq!(
            (&report["findings"][0]["severity"], &report["findings"][0]["reason"]),
            (&json!("warning"), &json!("empty")),
            "{name}"
        );
        scratch.run(&format!("migrate t {name} --out out --strict")).exits(1).says("Check that the export worked");
    }
}

#[test]
fn each_damaged_file_has_its_own_cause() {
    let damaged: [(&[u8], Value); 9] = [
        (b"", json!("empty")),
        (br#"{"_id":"a","n":"#, json!("cut-short")),
        (br#"{"_id":"a","n":tr"#, json!("cut-short")),
        (b"{\"_id\":\"\xe2\x82", json!("cut-short")),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", json!("binary")),
        (&[0; 64], json!("binary")),
        (b"7z\xbc\xaf\x27\x1c", json!("packed")),
        (b"{\"_id\":\"gr\xfcn\"}", json!("other-encoding")),
        (br#"{"_id":"a",}"#, Value::Null),
    ];
    let scratch = counter();
    damaged.iter().zip(0..).for_each(|((bytes, _), at)| _ = scratch.write(&format!("in/{at}.json"), bytes));
    let report = scratch.report("preview t in");
    let reasons =
        report["documents"].as_array().unwrap().iter().map(|document| document["findings"][0]["reason"].clone());
    assert_eq!(Vec::from_iter(reasons), damaged.map(|(_, reason)| reason));
}
