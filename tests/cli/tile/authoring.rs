//! The sample, its mistakes, drafts, and a new tile.

use super::*;
use crate::harness::codes;

#[test]
fn the_sample_previews_with_changes_and_no_finding() {
    let scratch = Scratch::with_sample("tile");
    let report = scratch.report("preview larder-2.4.0");
    assert_eq!((codes(&report), &report["summary"]["changed"]), (vec![], &3.into()));
    quiet(&scratch.report("check larder-2.4.0"));
}

#[test]
fn the_bundle_of_mistakes_shows_each_at_its_line() {
    insta::assert_snapshot!("mistakes", Scratch::with_sample("tile").run("preview mistakes").exits(1).untimed());
}

#[test]
fn the_draft_between_the_samples_versions_does_what_its_author_did() {
    let scratch = Scratch::with_sample("tile");
    let settings = |out: &str| {
        scratch.run(&format!("migrate larder-2.4.0 larder-2.4.0/samples/production.yml --out {out}")).exits(0);
        scratch.read(&format!("{out}/production.yml")).split_once("product-name").unwrap().1.to_owned()
    };
    let by_the_author = settings("authored");
    std::fs::remove_dir_all(scratch.path("larder-2.4.0/migrations")).unwrap();
    crate::harness::copy(&scratch.path("larder-2.3.1/migrations"), &scratch.path("larder-2.4.0/migrations"));
    insta::assert_snapshot!("draft", scratch.run("draft larder-2.4.0 --from larder-2.3.1").exits(0).stdout);
    scratch.run("draft larder-2.4.0 --write").exits(0);
    scratch.assert_only_questions("larder-2.4.0");
    assert_eq!(settings("drafted"), by_the_author);
    scratch.run("test larder-2.4.0 --explore").exits(0);
}

#[test]
fn a_draft_follows_values_into_a_new_selectors_option() {
    let options = |names: &str| format!("configurable: true, option_templates: [{names}]");
    let old = format!("{{name: alarm, type: selector, {}}}", options("{name: low}, {name: high}"));
    let inner = "{name: alarm, type: dropdown_select, configurable: true, options: [(low), (high)]}";
    let shared =
        options(&format!("{{name: none}}, {{name: shared, select_value: Shared, property_blueprints: [{inner}]}}"));
    let scratch = upgrade(&old, &format!("{{name: plan, type: selector, default: none, {shared}}}"), "");
    scratch.run("draft new --from old --write").exits(0).says("3 decisions");
    let (_, result) = preview(&scratch, "new --from old", &document(json!({ "alarm": "high" })));
    assert_eq!(
        result["properties"],
        document(json!({ "plan": "Shared", "plan.shared.alarm": "(high)" }))["properties"]
    );
}

#[test]
fn with_no_document_and_no_installed_tile_a_preview_says_what_to_give() {
    upgrade("", "", "").run("preview new").says("With --from, the installed tile's defaults");
}

#[test]
fn a_new_tile_previews_at_once() {
    let scratch = Scratch::new();
    scratch.run("new tile queue").exits(0);
    let report = scratch.report("preview queue");
    assert_eq!((codes(&report), &report["summary"]["changed"]), (vec![], &1.into()));
    assert!(scratch.read("queue/operations-manager.d.ts").contains("abortMigration"));
    scratch.run("test queue --explore").exits(0).says("--from");
}

#[test]
fn exploring_finds_the_optional_property_that_every_sample_sets() {
    Scratch::with_sample("tile").run("test larder-2.4.0 --explore").exits(0).says("none shows a new fault");

    let zone = "{name: zone, type: string, configurable: true, optional: true}";
    let scratch = upgrade(zone, zone, "p['.properties.zone'].value = p['.properties.zone'].value.toLowerCase();");
    scratch.write("new/samples/east.json", document(json!({ "zone": "East" })).to_string());
    scratch.run("preview new --from old").exits(0);
    scratch.run("test new --from old --explore --keep 1").exits(1).says(".properties.zone is unset").says("step.js:2");
    assert_eq!(scratch.report("preview new --from old")["summary"]["failed"], 1);
}
