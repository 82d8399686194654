//! What a migration keeps of a file.

use crate::harness::Scratch;

fn migrate(name: &str, body: &str, text: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("bundle/migrations.js", format!("export default {{ 2(d) {{ {body} }} }}")).write(name, text);
    scratch
}

#[test]
fn comments_and_untouched_bytes_stay_and_a_second_run_changes_nothing() {
    for (name, before, after) in [
        (
            "a.yaml",
            "# head\r\nversion: 1 # old\r\nn:   1\r\nlist: [1,2 ]  # я\r\n",
            "# head\r\nversion: 2 # old\r\nn:   2\r\nlist: [1,2 ]  # я\r\n",
        ),
        (
            "a.json",
            "{ \"big\":12345678901234567890,\n\t\"version\":1, \"n\":1, \"x\":1.50}",
            "{ \"big\":12345678901234567890,\n\t\"version\":2, \"n\":2, \"x\":1.50}",
        ),
        (
            "a.jsonl",
            "{\"version\":1,\"n\":1}\n{\"version\": 2, \"n\": 1}\n",
            "{\"version\":2,\"n\":2}\n{\"version\": 2, \"n\": 1}\n",
        ),
    ] {
        let scratch = migrate(name, "d.n += 1", before);
        for _ in 0..2 {
            scratch.run(&format!("migrate bundle {name} --in-place")).exits(0);
            assert_eq!(scratch.read(name), after);
        }
    }
}

#[test]
fn yaml_is_read_by_its_version() {
    let body = "d.seen = JSON.stringify([d.country, d.mode, d.size])";
    for (head, seen) in [("", r#"["NO",755,"1_000"]"#), ("%YAML 1.1\n---\n", "[false,493,1000]")] {
        let scratch = migrate("a.yml", body, &format!("{head}version: 1\ncountry: NO\nmode: 0755\nsize: 1_000\n"));
        let report = scratch.report("preview bundle a.yml");
        assert!(
            report["documents"][0]["patch"].as_array().unwrap().iter().any(|step| step["value"] == seen),
            "{report:#}"
        );
    }
}

#[test]
fn a_tag_stays_or_the_document_fails() {
    let text = "version: 1\nbucket: !Ref Logs\n";
    let scratch = migrate("a.yml", "d.n = 1", text);
    scratch.run("migrate bundle a.yml --in-place").exits(0);
    assert_eq!(scratch.read("a.yml"), "version: 2\nbucket: !Ref Logs\n\"n\": 1\n");
    let scratch = migrate("a.yml", "d.store = { name: d.bucket }; delete d.bucket", text);
    scratch.run("migrate bundle a.yml --in-place").exits(1).says("a value with a tag");
    assert_eq!(scratch.read("a.yml"), text);
}
