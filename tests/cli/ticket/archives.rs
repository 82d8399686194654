//! Archives as inputs.

use super::*;

fn three() -> [(&'static str, String); 3] {
    [
        ("a.json", item("a", 0)),
        ("Линия 1/装置.json", item("b", 0)),
        ("deep/many.jsonl", [item("c", 0), item("d", 0)].join("\n")),
    ]
}

#[test]
fn each_kind_of_archive_gives_the_files_of_its_folder() {
    let migrated = three().map(|(name, text)| (name, text.replace(":0", ":1")));
    let tar = tar_of(&three());
    // Several gzip streams in a row are one file, as pigz and `cat` make them.
    let joined = [gzip(&tar[..700]), gzip(&tar[700..])].concat();
    for (name, bytes) in [
        ("t.zip", zip_of(&three())),
        ("t.tar.gz", gzip(&tar)),
        ("t.tgz", joined),
        ("t.tar", tar.clone()),
        ("attachment", zip_of(&three())),
    ] {
        let scratch = counter();
        let report =
            scratch.write(name, &bytes).run(&format!("migrate t {name} --out out --format json")).exits(0).json();
        assert_eq!(
            (counts(&report), &report["documents"][1]["source"]),
            ([4, 0, 0, 0], &json!(format!("{name}/Линия 1/装置.json")))
        );
        assert_eq!(files_in(&scratch, "out"), files(&migrated), "{name}");
        scratch.run("undo").exits(0);
        assert!(!scratch.path("out").exists() && std::fs::read(scratch.path(name)).unwrap() == bytes);
    }
}

#[test]
fn a_gzipped_file_is_the_file_within() {
    let (scratch, lines) = (counter(), |n| (0..40_000).map(|id| item(id, n) + "      \n").collect::<String>());
    assert!(lines(0).len() > 1 << 20, "it is too large to be held in memory");
    scratch.write("export.jsonl.gz", gzip(lines(0).as_bytes())).run("migrate t export.jsonl.gz --out out").exits(0);
    assert!(files_in(&scratch, "out") == files(&[("export.jsonl", lines(1))]));
}

#[test]
fn litter_is_passed_over_and_other_files_are_named() {
    let scratch = counter();
    let litter = ["__MACOSX/._a.json", "._a.json", "sub/.DS_Store", "Thumbs.db", "notes.txt", "old.zip"]
        .map(|name| (name, "\0\u{5}".to_owned()));
    scratch.write("t.zip", zip_of(&[&litter[..], &[("a.json", item("a", 0))]].concat()));
    let ran = scratch
        .run("preview t t.zip --format json")
        .exits(0)
        .says("without looking inside: t.zip/notes.txt, t.zip/old.zip.");
    assert_eq!((counts(&ran.json()), &ran.json()["skipped"]), ([1, 0, 0, 0], &json!(2)));
}

#[test]
fn what_cannot_be_read_whole_is_refused_with_its_own_message() {
    let (good, tar) = (zip_of(&three()), tar_of(&three()));
    let beside = |name| [("a.json", item("a", 0)), (name, item("b", 0))];
    let in_directory = |offset: usize, bytes: &[u8]| {
        let (mut zip, at) = (good.clone(), good.windows(4).position(|start| start == b"PK\x01\x02").unwrap() + offset);
        zip[at..at + bytes.len()].copy_from_slice(bytes);
        zip
    };
    let mut wrong_checksum = gzip(&tar);
    *wrong_checksum.iter_mut().nth_back(6).unwrap() ^= 1;
    for (bytes, message) in [
        (zip_of(&beside("../evil.json")), "the entry '../evil.json', which points outside"),
        (zip_of(&beside("sub\\..\\..\\evil.json")), "points outside"),
        (zip_of(&beside("C:\\evil.json")), "points outside"),
        (gzip(&tar_of(&beside("/tmp/evil.json"))), "the entry '/tmp/evil.json', which points outside"),
        (in_directory(8, &[1, 0]), "is protected by a password"),
        (in_directory(10, &[14, 0]), "has a.json in a compression that cannot be read"),
        (good[..good.len() - 30].to_vec(), "is damaged or cut short"),
        (gzip(&tar)[..100].to_vec(), "is damaged or cut short"),
        (tar[..1024].to_vec(), "is damaged or cut short"),
        (wrong_checksum, "is damaged or cut short"),
        (tar_of(&beside("./a.json")), "holds a.json twice"),
    ] {
        let scratch = counter();
        scratch.write("in", bytes).run("migrate t in --out out").exits(2).says(message);
        assert!(!scratch.path("out").exists() && runs(&scratch).is_empty(), "{message}");
    }
}

#[test]
fn a_file_past_the_limit_is_not_unpacked() {
    let mut header = tar::Header::new_ustar();
    header.set_path("a.jsonl").unwrap();
    header.set_size(5 << 30);
    header.set_cksum();
    counter()
        .write("t.tar", header.as_bytes())
        .run("preview t t.tar")
        .exits(2)
        .says("past the limit of 4 GB for one file, with a.jsonl");
}

#[test]
fn one_damaged_entry_of_a_zip_fails_alone() {
    let (scratch, mut zip) = (counter(), zip::ZipWriter::new(Cursor::new(Vec::new())));
    for id in ["a", "b"] {
        zip.start_file(
            format!("{id}.json"),
            SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored),
        )
        .unwrap();
        zip.write_all(item(id, 0).as_bytes()).unwrap();
    }
    // Still JSON, so only the checksum shows it.
    scratch.write("t.zip", replaced(&zip.finish().unwrap().into_inner(), br#""a","n":0"#, br#""a","n":7"#));
    let report = scratch.run("migrate t t.zip --out back.zip --format json").exits(1).json();
    assert_eq!(
        (counts(&report), &finding(&report, "unreadable-input")["reason"]),
        ([1, 0, 1, 0], &json!("not-unpacked"))
    );
    assert_eq!(unzipped(&scratch, "back.zip"), files(&[("b.json", item("b", 1))]));
}

#[test]
fn a_name_in_a_code_page_goes_back_as_it_came() {
    let scratch = counter();
    // "Тест" in code page 866, with the flag for UTF-8 unset since the name was ASCII.
    scratch.write("t.zip", replaced(&zip_of(&[("name.json", item("a", 0))]), b"name", b"\x92\xa5\xe1\xe2"));
    scratch.run("migrate t t.zip --out back.zip").exits(0);
    let mut back = zip::ZipArchive::new(std::fs::File::open(scratch.path("back.zip")).unwrap()).unwrap();
    assert_eq!(back.by_index(0).unwrap().name_raw(), b"\x92\xa5\xe1\xe2.json");
    scratch.run("migrate t t.zip --out named --encoding windows-1251").exits(0);
    scratch.run("migrate t t.zip --out usual").exits(0);
    assert!(scratch.path("named/Тест.json").exists() && scratch.path("usual/ÆÑßΓ.json").exists());
}

#[test]
fn an_archive_is_not_migrated_in_place() {
    let scratch = counter();
    scratch.write("t.zip", zip_of(&three())).run("migrate t t.zip --in-place").exits(2).says("ends in .zip");
    scratch.run("migrate t t.zip --out t.zip --overwrite").exits(2).says("would replace the input");
}

#[test]
fn beside_other_inputs_it_gets_a_folder_of_its_name() {
    let scratch = counter_with_files(1);
    scratch.write("one.tar.gz", gzip(&tar_of(&three()[..1]))).write("two.zip", zip_of(&[("a.json", item("x", 0))]));
    scratch.run("migrate t one.tar.gz two.zip in --out out").exits(0);
    assert_eq!(Vec::from_iter(files_in(&scratch, "out").into_keys()), ["00.json", "one/a.json", "two/a.json"]);
    scratch
        .write("in/two/a.json", item("y", 0))
        .run("migrate t two.zip in --out other")
        .exits(2)
        .says("would share the folder");
}

#[cfg(unix)]
#[test]
fn no_link_leads_a_file_out_of_the_folder() {
    let scratch = counter();
    scratch.write("elsewhere/kept", "").write("out/kept", "").write("t.zip", zip_of(&[("sub/a.json", item("a", 0))]));
    std::os::unix::fs::symlink("../elsewhere", scratch.path("out/sub")).unwrap();
    scratch.run("migrate t t.zip --out out").exits(1).says("leads out of the folder");
    assert_eq!(files_in(&scratch, "elsewhere").len(), 1);
}

#[test]
fn nothing_unpacked_is_left_on_the_disk() {
    let (scratch, large) = (counter(), format!(r#"{{"_id":"a","n":0,"text":"{}"}}"#, "x".repeat(3 << 20)));
    scratch.write("t.zip", zip_of(&[("a.json", large)])).write("tmp/kept", "");
    for line in ["preview t t.zip", "migrate t t.zip --out back.zip"] {
        let arguments: Vec<_> = line.split(' ').collect();
        assert!(scratch.command(&arguments).env("TMPDIR", scratch.path("tmp")).output().unwrap().status.success());
    }
    let names = Vec::from_iter(files_in(&scratch, ".").into_keys());
    assert_eq!(names, ["back.zip", "t.zip", SCRIPT_PATH, "tmp/kept"]);
    assert_eq!(
        runs(&scratch)[0]["bytes"].as_u64().map(|bytes| bytes < 1 << 20),
        Some(true),
        "nor is it in the journal"
    );
}

#[test]
fn a_link_is_named_and_a_document_that_is_a_hard_link_is_refused() {
    let with_link = |kind| {
        let (mut tar, mut header) = (tar::Builder::new(Vec::new()), tar::Header::new_ustar());
        header.set_size(item("a", 0).len() as u64);
        tar.append_data(&mut header, "a.json", item("a", 0).as_bytes()).unwrap();
        header.set_size(0);
        header.set_entry_type(kind);
        tar.append_link(&mut header, "b.json", "a.json").unwrap();
        tar.into_inner().unwrap()
    };
    let scratch = counter();
    scratch.write("soft.tar", with_link(tar::EntryType::Symlink)).write("hard.tar", with_link(tar::EntryType::Link));
    scratch.run("preview t soft.tar").exits(0).says("without looking inside: soft.tar/b.json");
    scratch.run("migrate t hard.tar --out back.zip").exits(2).says("b.json only as a second name");
}
