//! Results that b973b51 accepted. It had no `rounded-integer`, which today's code finds in `q/ids/samples/long.json`.

use serde_json::json;

use crate::{BUNDLES, counter::files_in, harness::codes, store};

const SCRIPT: &str = "q/ids/migration-scripts/to-v2.0.0.js";
const LONG: &str = "q/ids/accepted/long.json";

#[test]
fn every_dialects_results_pass_and_are_not_written_again() {
    let scratch = store();
    for bundle in BUNDLES.map(|(_, bundle)| bundle).into_iter().chain(["q/count"]) {
        let accepted = files_in(&scratch, &format!("{bundle}/accepted"));
        let report = scratch.run(&format!("test {bundle} --format json")).exits(0).json();
        assert_eq!(report["tests"].as_array().unwrap().len(), accepted.len(), "{bundle}");
        scratch.run(&format!("test {bundle} --accept")).exits(0);
        assert!(files_in(&scratch, &format!("{bundle}/accepted")) == accepted, "{bundle}");
    }
}

#[test]
fn a_later_checks_warning_is_shown_and_fails_only_a_strict_test() {
    let scratch = store();
    let accepted = files_in(&scratch, "q/ids/accepted");
    scratch.run("test q/ids").exits(0).says("3 as accepted").says("rounded-integer at key");
    assert!(codes(&scratch.report("test q/ids")).contains(&"rounded-integer"));
    scratch.run("test q/ids --format junit").exits(0).says(r#"failures="0""#).says("rounded-integer");
    let strict = scratch.run("test q/ids --strict --format json").exits(1).json();
    assert_eq!([&strict["tests"][0]["file"], &strict["tests"][0]["verdict"]], ["accepted/long.json", "differs"]);
    assert!(files_in(&scratch, "q/ids/accepted") == accepted);
}

#[track_caller]
fn assert_differs_after(old: &str, new: &str, why: &str) {
    store().replace(SCRIPT, old, new).run("test q/ids").exits(1).says("differs from accepted/long.json").says(why);
}

#[test]
fn a_changed_document_a_known_warning_and_a_new_failure_still_differ() {
    assert_differs_after("account-", "customer-", "customer-9007199254740992");
    assert_differs_after("return {", "item.lost = undefined; item.n = NaN; return {", "New finding: not-json");
    assert_differs_after("item.broken", "item.broken || item.account", "accepted as changed, and is now failed");
}

#[test]
fn accepting_rewrites_only_the_result_with_the_warning_which_counts_from_then_on() {
    let scratch = store();
    // The script always sets its flag, which a corrected check now sees in the other sample.
    scratch
        .run("test q/ids")
        .exits(0)
        .says("its check was corrected after this was accepted: false-change-flag is new");
    scratch.replace(SCRIPT, "if (item.broken)", "const isChanged = !item.key && item.ratio !== null; if (item.broken)");
    scratch.replace(SCRIPT, "isChanged: true", "isChanged");
    assert_eq!(scratch.report("test q/ids --accept")["accepted"], json!(["accepted/long.json"]));
    let mut file = scratch.read_json(LONG);
    assert_eq!(file["documents"][0]["findings"], json!([{ "code": "rounded-integer", "pointer": "/key" }]));
    assert_eq!(scratch.report("test q/ids")["tests"][0]["notes"], json!([]));
    file["documents"][0]["findings"] = json!([]);
    scratch.write(LONG, file.to_string()).run("test q/ids").exits(1).says("New finding: rounded-integer");
}

#[test]
fn a_result_lists_the_codes_that_were_added_since_and_the_release_had_all_others() {
    let scratch = store();
    let released: Vec<_> = include_str!("fixtures/b973b51/codes.txt").split_whitespace().collect();
    for code in &released {
        assert!(mstudio_engine::codes::named(code).is_some(), "{code} is gone");
    }
    for (dialect, bundle) in BUNDLES {
        let folder = format!("{bundle}/accepted");
        std::fs::remove_dir_all(scratch.path(&folder)).unwrap();
        scratch.run(&format!("test {bundle} --accept")).exits(0);
        let file = scratch.read_json(&format!("{folder}/{}", files_in(&scratch, &folder).keys().next().unwrap()));
        let codes = mstudio_engine::codes::SHARED.iter().chain(mstudio_engine::dialect_named(dialect).unwrap().codes());
        let mut added: Vec<_> = codes.map(|code| code.name).filter(|code| !released.contains(code)).collect();
        added.push("corrections-1");
        added.sort();
        assert_eq!(file["addedCodes"], added.join(" "), "{dialect}");
    }
}
