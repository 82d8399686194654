//! `--encoding`. The bytes are those of Python's codecs.

use super::*;

fn shouting() -> Scratch {
    let scratch = Scratch::new();
    let script =
        "exports.migrate = (item) => ({ isChanged: true, item: { ...item, loud: item.t.toUpperCase() + item.add } })";
    scratch.write(SCRIPT_PATH, script);
    scratch
}

#[test]
fn a_file_is_read_in_its_code_page_and_written_back_in_it() {
    for (name, small, large) in [
        ("windows-1252", &b"gr\xfcn\x80"[..], &b"GR\xdcN\x80"[..]),
        ("latin1", b"\xe9", b"\xc9"),
        ("cp1251", b"\xf2\xe5\xf1\xf2", b"\xd2\xc5\xd1\xd2"),
        // Each ends in the byte of a backslash or a bracket.
        ("Shift_JIS", b"\x95\x5c\x83\x7b\x83\x5c", b"\x95\x5c\x83\x7b\x83\x5c"),
        ("950", b"\xb3\x5c", b"\xb3\x5c"),
    ] {
        let one = |id: &[u8], loud: &[&[u8]]| {
            [&[b"{\"_id\":\"", id, b"\",\"add\":\"\",\"t\":\"", small], loud, &[b"\"}"]].concat().concat()
        };
        let list = |loud: &[&[u8]]| [&b"["[..], &one(b"a", loud), b",\r\n", &one(b"b", loud), b"]"].concat();
        let scratch = shouting();
        scratch.write("in.json", list(&[])).run("migrate t in.json --in-place").exits(1).says("--encoding");
        scratch.run(&format!("migrate t in.json --in-place --encoding {name}")).exits(0);
        assert_eq!(std::fs::read(scratch.path("in.json")).unwrap(), list(&[b"\",\"loud\":\"", large]), "{name}");
        assert_eq!(counts(&scratch.report(&format!("migrate t in.json --in-place --encoding {name}"))), [0, 2, 0, 0]);
        scratch.run("undo").exits(0);
        assert_eq!(std::fs::read(scratch.path("in.json")).unwrap(), list(&[]));
    }
}

#[test]
fn files_that_are_utf8_stay_so_and_what_a_code_page_lacks_is_escaped() {
    let scratch = shouting();
    scratch.write("in/legacy.json", b"{\"t\":\"\xe9\",\"add\":\"\\u0416\\ud83d\\ude00\"}");
    scratch.write("in/modern.json", r#"{"t":"é","add":"Ж"}"#).write("in/either.json", r#"{"t":"\u00e9","add":""}"#);
    scratch.run("migrate t in --in-place --encoding windows-1252").exits(0);
    let now = files_in(&scratch, "in");
    assert!(now["legacy.json"].ends_with(b"\"loud\":\"\xc9\\u0416\\ud83d\\ude00\"}"));
    assert!(now["modern.json"].ends_with(r#""loud":"ÉЖ"}"#.as_bytes()));
    assert!(now["either.json"].ends_with(br#""loud":"\u00c9"}"#), "it is right in both");
}

#[test]
fn a_redo_starts_from_the_original_in_its_code_page() {
    let scratch = shouting();
    scratch
        .write("a.json", b"{\"_id\":\"a\",\"add\":\"\",\"t\":\"\xe9\"}")
        .run("migrate t a.json --in-place --encoding 1252")
        .exits(0);
    scratch.replace(SCRIPT_PATH, "item.add", "'!'").run("migrate t a.json --in-place --encoding 1252 --redo").exits(0);
    assert!(std::fs::read(scratch.path("a.json")).unwrap().ends_with(b"\"loud\":\"\xc9!\"}"));
}

#[test]
fn yaml_fails_where_the_code_page_lacks_a_character() {
    let (scratch, stored) = (Scratch::new(), b"# gr\xfcn\nproduct-properties:\n  .properties.name:\n    value: a\n");
    let script = |text: &str| {
        format!(
            "exports.migrate = (input) => {{ input.properties['.properties.name'].value = '{text}'; return input }}"
        )
    };
    scratch.write("a.yml", stored).write("t/migrations/v1/202401010000_a.js", script("Ж"));
    scratch
        .run("migrate t a.yml --in-place --encoding windows-1252")
        .exits(1)
        .says("holds 'Ж', which windows-1252 does not have");
    scratch
        .write("t/migrations/v1/202401010000_a.js", script("é"))
        .run("migrate t a.yml --in-place --encoding windows-1252")
        .exits(0);
    let now = std::fs::read(scratch.path("a.yml")).unwrap();
    assert!([&b"# gr\xfcn"[..], b"value: \xe9"].iter().all(|part| now.windows(part.len()).any(|bytes| bytes == *part)));
}

#[test]
fn a_wrong_code_page_is_refused() {
    let scratch = shouting();
    scratch
        .write("a.json", b"{\"t\":\"\x83\x81\"}")
        .run("preview t a.json --encoding klingon")
        .exits(2)
        .says("windows-1252, windows-1250");
    scratch.run("preview t a.json --encoding windows-1252").exits(1).says("not in windows-1252 here");
}
