//! `--out NAME.zip`.

use super::*;

#[test]
fn it_has_the_same_layout_and_the_originals_of_failures_apart() {
    let (scratch, lines) = (counter(), |n| [item("b", n), bad_item("c"), item("d", n)].join("\r\n"));
    let kept = r#"{ "_id": "k", "keep": 1.0 }"#;
    let unreadable = b"\xef\xbb\xbf{\"_id\":\"\xe9\"}".to_vec();
    let sent = [
        ("x/a.json", item("a", 0).into_bytes()),
        ("x/bad.json", bad_item("e").into_bytes()),
        ("x/odd.json", unreadable.clone()),
        ("kept.json", kept.into()),
        ("y/many.jsonl", lines(0).into_bytes()),
        ("y/notes.txt", b"\xff notes".to_vec()),
        ("__MACOSX/x/._a.json", Vec::new()),
    ];
    scratch.write("t.zip", zip_of(&sent));
    let ran = scratch.run("migrate t t.zip --out deep/back.zip --format json").exits(1).says("its folder not-migrated");
    assert_eq!(counts(&ran.json()), [3, 1, 3, 0]);
    let expected = [
        ("x/a.json", item("a", 1).into_bytes()),
        ("kept.json", kept.into()),
        ("y/many.jsonl", lines(1).into_bytes()),
        ("y/notes.txt", b"\xff notes".to_vec()),
        ("not-migrated/x/bad.json", bad_item("e").into_bytes()),
        ("not-migrated/x/odd.json", unreadable),
        ("not-migrated/y/many.jsonl/2.json", bad_item("c").into_bytes()),
    ];
    assert_eq!(unzipped(&scratch, "deep/back.zip"), files(&expected));
    assert_eq!(runs(&scratch).len(), 1);
    scratch.run("undo").exits(0);
    assert!(!scratch.path("deep").exists());
}

#[test]
fn a_folder_can_go_into_one_too() {
    let scratch = counter_with_files(2);
    scratch.write("in/sub/bad.json", bad_item("x")).run("migrate t in --out BACK.ZIP").exits(1);
    let expected = [("00.json", item(0, 1)), ("01.json", item(1, 1)), ("not-migrated/sub/bad.json", bad_item("x"))];
    assert_eq!(unzipped(&scratch, "BACK.ZIP"), files(&expected));
    scratch.run("undo").exits(0);
}

#[test]
fn one_that_comes_back_is_not_migrated_twice() {
    let scratch = counter();
    scratch.write("t.zip", zip_of(&[("a.json", item("a", 0)), ("b.json", bad_item("b"))]));
    scratch.run("migrate t t.zip --out back.zip").exits(1);
    let report = scratch.report("migrate t back.zip --out again.zip");
    assert_eq!((counts(&report), codes(&report)), ([0, 1, 1, 0], vec!["already-migrated", "script-error"]));
    let expected = [("a.json", item("a", 1)), ("not-migrated-2/not-migrated/b.json", bad_item("b"))];
    assert_eq!(unzipped(&scratch, "again.zip"), files(&expected));
    scratch.write("unpacked/a.json", item("a", 1));
    assert_eq!(counts(&scratch.report("migrate t unpacked --in-place")), [0, 1, 0, 0]);
    scratch
        .replace(SCRIPT_PATH, "+= 1", "+= 10")
        .run("migrate t unpacked --in-place --redo")
        .exits(1)
        .says("wrote an archive");
    assert_eq!(numbers(&scratch, "unpacked"), [1]);
}

#[test]
fn only_an_earlier_result_of_the_same_work_is_replaced_unasked() {
    let (scratch, line) = (counter(), "migrate t t.zip --out back.zip");
    scratch.write("t.zip", zip_of(&[("a.json", item("a", 0))])).write("back.zip", "someone's");
    scratch.run(line).exits(2).says("back.zip exists already").says("--overwrite");
    scratch.run(&format!("{line} --overwrite")).exits(0);
    scratch.run(line).exits(0);
    assert_eq!(runs(&scratch).len(), 1, "the same bytes are not written again");
    scratch.replace(SCRIPT_PATH, "+= 1", "+= 10").run(line).exits(2);
    scratch.run(&format!("{line} --redo")).exits(0);
    assert_eq!(unzipped(&scratch, "back.zip"), files(&[("a.json", item("a", 10))]));
    scratch.run("undo").exits(0);
    scratch.run("undo").exits(0);
    assert_eq!(scratch.read("back.zip"), "someone's");
}

#[test]
fn another_customers_zip_of_the_same_name_does_not_replace_it() {
    let (scratch, line) = (counter(), "migrate t t.zip --out back.zip");
    scratch.write("t.zip", zip_of(&[("a.json", item("a", 0))])).run(line).exits(0);
    scratch.write("t.zip", zip_of(&[("a.json", item("z", 5))])).run(line).exits(2).says("exists already");
}

#[test]
fn undo_keeps_what_may_be_the_only_copy() {
    for out in ["back.zip", "out"] {
        let scratch = counter();
        scratch
            .write("t.zip", zip_of(&[("a.json", item("a", 0))]))
            .run(&format!("migrate t t.zip --out {out}"))
            .exits(0);
        std::fs::remove_file(scratch.path("t.zip")).unwrap();
        let ran = scratch.run("undo").exits(1).says("may be the only copy");
        assert!(scratch.path(out).exists() && !ran.stderr.contains("keeps the originals"));
        scratch.run("history").says("could not be undone");
    }
}

#[test]
fn all_or_nothing_writes_no_zip() {
    let scratch = counter();
    scratch.write("t.zip", zip_of(&[("a.json", item("a", 0)), ("b.json", bad_item("b"))]));
    let ran = scratch.run("migrate t t.zip --out back.zip --all-or-nothing --format json").exits(1);
    assert_eq!((counts(&ran.json()), files_in(&scratch, ".").len()), ([0, 1, 1, 0], 2));
    assert!(!ran.stderr.contains("not-migrated"));
}

#[test]
fn more_entries_than_sixteen_bits_count() {
    const COUNT: usize = 66_000;
    let (scratch, names) = (counter(), Vec::from_iter((0..COUNT).map(|at| format!("{at}.txt"))));
    let mut sent: Vec<_> = names.iter().map(|name| (name.as_str(), String::new())).collect();
    sent.push(("last.json", item("a", 0)));
    scratch.write("t.tar", tar_of(&sent)).run("migrate t t.tar --out back.zip").exits(0);
    let back = unzipped(&scratch, "back.zip");
    assert_eq!((back.len(), &back["last.json"]), (COUNT + 1, &item("a", 1).into_bytes()));
    assert_eq!(scratch.report("preview t back.zip")["skipped"], COUNT);
}

#[test]
fn a_narrowed_run_says_that_the_rest_is_not_in_it() {
    let scratch = counter();
    scratch.write("t.zip", zip_of(&[("a.json", item("a", 0)), ("b.json", item("b", 0))]));
    scratch.run("migrate t t.zip --out back.zip --only b").exits(0).says("only the files that hold those documents");
    assert_eq!(unzipped(&scratch, "back.zip"), files(&[("b.json", item("b", 1))]));
}
