//! The version that the customer has now.

use super::*;

fn migrated(scratch: &Scratch, flags: &str) -> String {
    _ = std::fs::remove_dir_all(scratch.path("out"));
    scratch.run(&format!("migrate larder-2.4.0 larder-2.4.0/samples/production.yml --out out {flags}")).exits(0);
    scratch.read("out/production.yml")
}

#[test]
fn the_number_of_a_version_at_hand_means_that_version() {
    let scratch = Scratch::with_sample("tile");
    let usual = migrated(&scratch, "");
    assert!(usual.contains("value: 8080"), "the migration of the port ran before 2.3.1");
    assert_eq!(migrated(&scratch, "--from-version 2.3.1"), usual);
    let steps = |flags| {
        scratch.report(&format!("preview larder-2.4.0 larder-2.4.0/samples/production.yml {flags}"))["documents"][0]["steps"][0]["name"].clone()
    };
    assert_eq!(steps("--from-version 2.3.2"), "202409161400_backup_key_as_secret.js");
}

#[test]
fn a_bundle_opens_without_its_old_version_and_asks_where_it_is_needed() {
    let scratch = Scratch::with_sample("tile");
    let usual = migrated(&scratch, "");
    scratch.run("undo").exits(0);
    std::fs::remove_dir_all(scratch.path("larder-2.3.1")).unwrap();
    for flags in ["", "--from-version 2.3.1"] {
        let line = format!("migrate larder-2.4.0 larder-2.4.0/samples/production.yml --out out {flags}");
        scratch.run(&line).exits(1).says("error[unknown-record]").says("--applied-through");
    }
    assert!(migrated(&scratch, "--from-version 2.3.1 --applied-through 202403111015").contains("value: 8080"));
    scratch.write("recorded.yml", usual).run("preview larder-2.4.0 recorded.yml").exits(0);
}

#[test]
fn a_task_needs_no_old_version() {
    let scratch = Scratch::with_sample("desk");
    std::fs::remove_dir_all(scratch.path("pick_and_place-1.0")).unwrap();
    let report = scratch.run("migrate pick_and_place pick_and_place/samples --out out --format json").exits(0).json();
    assert_eq!((counts(&report), &report["findings"][0]["severity"]), ([3, 1, 0, 0], &json!("note")));
}

#[test]
fn what_is_no_version_is_refused_and_an_unknown_one_is_named() {
    let (scratch, line) =
        (Scratch::with_sample("desk"), "migrate pick_and_place pick_and_place/samples --out out --from-version");
    scratch
        .run(&format!("{line} banana"))
        .exits(2)
        .says("'banana' is not a version. Those that pick_and_place knows are 1.0.1, 1.0, 0.0.");
    scratch.run(&format!("{line} 1,0")).exits(2);
    assert!(!scratch.path("out").exists());
    scratch.run(&format!("{line} 0.7")).says("taken as 0.7, which the bundle does not name").says("warning[no-effect]");
}

#[test]
fn scripts_get_a_version_in_the_bundles_own_spelling() {
    for (version, has_old_bundle) in [("1.0.0", true), ("v1.0", true), ("1", false)] {
        let scratch = Scratch::with_sample("desk");
        if !has_old_bundle {
            std::fs::remove_file(scratch.path("pick_and_place/studio.toml")).unwrap();
        }
        let input = "pick_and_place/samples/tending-before-5.7.task";
        scratch.run(&format!("migrate pick_and_place {input} --in-place --from-version {version}")).exits(0);
        assert!(scratch.read(input).replace(' ', "").contains(r#""force":70,"#), "{version}");
    }
}
