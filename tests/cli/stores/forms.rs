//! Documents as people save them: the result is that of a clean file, in the input's own form.

use super::{saved::SAVINGS, *};

fn layouts(n: u32) -> [(&'static str, String); 7] {
    let [first, second] = [item("é😀", n), item("b", n)];
    [
        ("one é.json", format!("\n{{\n\t\"_id\": \"é😀\",\n\t\"n\": {n}\n}}\n\n")),
        ("LIST.JSON", format!("[\n  {first},\n\n  {second}\n]\n")),
        ("lines.jsonl", format!("\n{first}\n\n  \n{second}")),
        ("a folder/LINES.NDJSON", format!("{first}  \n{second}\n")),
        ("lines under another name.json", format!("{first}\n{second}\n")),
        ("a list under another name.jsonl", format!("[{first},{second}]")),
        ("none.json", "[ ]\n".to_owned()),
    ]
}

#[test]
fn every_layout_in_every_encoding_keeps_its_form() {
    let scratch = counter();
    let store = |n| -> Files {
        let saved = |(way, save): &(&str, fn(&str) -> Vec<u8>)| {
            layouts(n).map(|(name, text)| (format!("{way}/{name}"), save(&text)))
        };
        SAVINGS.iter().flat_map(saved).collect()
    };
    store(0).iter().for_each(|(name, bytes)| _ = scratch.write(&format!("in/{name}"), bytes));
    assert_eq!(counts(&scratch.report("migrate t in --in-place")), [11 * SAVINGS.len() as u64, 0, 0, 0]);
    assert_eq!(files_in(&scratch, "in"), store(1));
    scratch.run("undo").exits(0);
    assert_eq!(files_in(&scratch, "in"), store(0));
}

#[test]
fn standard_input_keeps_its_form() {
    let scratch = counter();
    for (way, save) in SAVINGS {
        for index in [1, 2] {
            let [before, after] = [0, 1].map(|n| save(&layouts(n)[index].1));
            let ran = scratch.run_with(&["migrate", "t", "-", "--out", "-"], &before).exits(0);
            assert_eq!(ran.stdout, String::from_utf8_lossy(&after), "{way}");
        }
    }
}

#[test]
fn what_a_script_adds_takes_the_files_indentation_and_line_ends() {
    let scratch = counter();
    scratch.write(SCRIPT_PATH, SCRIPT.replace("item.n += 1", "item.more = { a: [1] }"));
    let list = |more| format!("[\n    {{\n        \"_id\": \"a\"{more}\n    }}\n]\n").replace('\n', "\r\n");
    scratch.write("in/list.json", list("")).write("in/lines.jsonl", "{\"_id\":\"a\"}\r\n{}\r\n");
    scratch.run("migrate t in --in-place").exits(0);
    let more = ",\n        \"more\": {\n            \"a\": [\n                1\n            ]\n        }";
    assert_eq!(scratch.read("in/list.json"), list(more));
    assert_eq!(scratch.read("in/lines.jsonl"), "{\"_id\":\"a\",\"more\":{\"a\":[1]}}\r\n{\"more\":{\"a\":[1]}}\r\n");
}

#[test]
fn what_is_not_json_is_refused_with_its_cause_and_place_and_stays_as_it_is() {
    let cases: [(&str, &[u8], &str, [u32; 2]); 11] = [
        ("a.json", b"{\"_id\":\"a\",\n\"t\":\"caf\xE9\"}", "code page", [2, 9]),
        ("b.json", b"{\"_id\":\"a\",\n\"n\":0,\"n\":1}", "twice", [2, 7]),
        ("c.json", b"{\"_id\":\"a\",\n// note\n\"n\":0}", "comment", [2, 1]),
        ("d.json", b"{\"_id\":\"a\",\n\"n\":0,}", "trailing comma", [2, 6]),
        ("e.json", b"[{\"_id\":\"a\",\"n\":0},\n]", "trailing comma", [1, 19]),
        ("f.json", b"[{\"_id\":\"a\",\"n\":0},\n/* note */{}]", "comment", [2, 1]),
        ("g.json", b"[{\"_id\":\"a\",\"n\":0},\n{\"_id\":", "cut short", [2, 8]),
        ("h.json", b"[{\"keep\":1},\n {\"n\":0,\"n\":1}]", "twice", [2, 9]),
        ("i.jsonl", b"{\"keep\":1}\n\n{\"t\":\"caf\xE9\"}\n", "code page", [3, 10]),
        ("j.jsonl", b"{\"keep\":1}\n{\"n\":0,}\n", "trailing comma", [2, 7]),
        ("k.json", b"", "empty", [1, 1]),
    ];
    let scratch = counter();
    cases.iter().for_each(|(name, bytes, ..)| _ = scratch.write(&format!("in/{name}"), bytes));
    let before = files_in(&scratch, "in");
    let report = scratch.run("migrate t in --in-place --format json").exits(1).json();
    let found = crate::harness::findings(&report).into_iter().filter(|finding| finding["code"] == "unreadable-input");
    assert_eq!(counts(&report), [0, 3, 11, 0]);
    for (found, (name, _, cause, place)) in found.zip(cases) {
        assert!(found["file"].as_str().unwrap().ends_with(name), "{found}");
        assert!(found["message"].as_str().unwrap().contains(cause), "{found}");
        assert_eq!([&found["line"], &found["column"]], place, "{found}");
    }
    assert!(files_in(&scratch, "in") == before);
}
