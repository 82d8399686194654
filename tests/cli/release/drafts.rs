//! A draft for a later version continues the script, and the gate then passes from every version.

use super::{problems, story_in_git, texts};
use crate::harness::Scratch;

/// The story with its third version released too.
fn released(dialect: &str, tag: &str) -> Scratch {
    let scratch = story_in_git(dialect);
    scratch.remove("bundle/samples").release_as(tag);
    scratch
}

#[track_caller]
fn passes_from(scratch: &Scratch, count: usize) {
    let release = scratch.gate("bundle --strict");
    assert_eq!(texts(&release["versions"], "status"), vec!["passed"; count], "{release:#}");
}

#[test]
fn a_desk_draft_adds_a_step_for_each_release() {
    const INDEX: &str = "bundle/migrations/index.mjs";
    let scratch = released("desk", "v1.1");
    let before = scratch.read(INDEX);
    // One App was renamed earlier, and one parameter came with a default that Tasks of 1.0 never got.
    scratch
        .replace("bundle/manifest.json", "1.1", "1.2")
        .replace("bundle/sources/release.lf", "float gap;", "float gaps;")
        .replace("bundle/sources/release.lf", "  gap: 0.08", "  gaps: 0.08");
    scratch.replace("bundle/sources/grasp.lf", "int retries", "int max_retries").replace(
        "bundle/sources/grasp.lf",
        "retries: 3",
        "max_retries: 5",
    );
    scratch.run("draft bundle --from git:v1.1 --write").exits(0);
    let kept: Vec<_> = before.lines().filter(|line| !line.starts_with("export default")).collect();
    assert!(kept.iter().all(|line| scratch.read(INDEX).contains(line)));
    passes_from(&scratch, 3);
    scratch.run("draft bundle --from git:v1.1 --write").exits(2);

    scratch.release_as("v1.2").replace("bundle/manifest.json", "1.2", "1.10");
    scratch.replace("bundle/sources/pick_cycle.lf", "float travel_speed", "float travel_speeds").replace(
        "bundle/sources/pick_cycle.lf",
        "travel_speed:",
        "travel_speeds:",
    );
    scratch.run("draft bundle --from git:v1.2 --write").exits(0);
    assert_eq!(scratch.read(INDEX).matches("function continued").count(), 1);
    passes_from(&scratch, 4);
}

#[test]
fn a_changed_unit_becomes_a_question() {
    let scratch = released("desk", "v1.1");
    scratch.replace("bundle/sources/pallet_layer.lf", "-- [m]", "-- in millimetres");
    scratch.run("draft bundle --from git:v1.1").exits(2).says("Give it the new version");
    scratch.replace("bundle/manifest.json", "1.1", "1.2");
    scratch.run("draft bundle --from git:v1.1 --write").exits(0).says("one decision");
    assert!(
        scratch
            .read("bundle/migrations/index.mjs")
            .contains("QUESTION: parameter.part_width was in [m] and is now in [mm].")
    );
    assert_eq!(problems(&scratch.gate("bundle")), ["unconverted pallet_layer.part_width"]);
}

#[test]
fn a_q_draft_joins_the_route_in_its_own_idiom() {
    const ROUTE: &str = "bundle/routes/migration.js";
    let scratch = released("q", "v3.0.0");
    scratch.replace("bundle/package.json", "3.0.0", "3.1.0").replace(
        "bundle/resources/schema.json",
        "\"institute\"",
        "\"institutes\"",
    );
    scratch.run("draft bundle --from git:v3.0.0").exits(0).says("to-v3.1.0.js").says("adds it to routes/migration.js");
    for (route, expected) in [
        ("const migrationScripts = [];", r#"const migrationScripts = [require("../migration-scripts/to-v3.1.0.js")];"#),
        (
            "import * as three from '../migration-scripts/to-v3.0.0.js'\nconst migrationScripts = [three]",
            "import * as three from '../migration-scripts/to-v3.0.0.js'\nimport * as toV3_1_0 from '../migration-scripts/to-v3.1.0.js'\nconst migrationScripts = [three, toV3_1_0]",
        ),
        (
            "const v3 = require('../migration-scripts/to-v3.0.0');\r\nconst migrationScripts = [\r\n\tv3 // last\r\n];",
            "const v3 = require('../migration-scripts/to-v3.0.0');\r\nconst toV3_1_0 = require('../migration-scripts/to-v3.1.0');\r\nconst migrationScripts = [\r\n\tv3,\r\n\ttoV3_1_0 // last\r\n];",
        ),
    ] {
        scratch.write(ROUTE, route).run("draft bundle --from git:v3.0.0 --write").exits(0);
        assert_eq!(scratch.remove("bundle/migration-scripts/to-v3.1.0.js").read(ROUTE), expected);
    }
    scratch.git(&format!("checkout -q {ROUTE}"));
    scratch.run("draft bundle --from git:v3.0.0 --write").exits(0);
    passes_from(&scratch, 3);
}

#[test]
fn the_other_hosts_drafts_bring_every_version_through() {
    for (dialect, tag, file, edits) in [
        ("tile", "v2.4.0", "metadata/larder.yml", [("2.4.0", "2.5.0"), ("max_memory_mb", "max_memory_mib")]),
        ("livingdocs", "v2.0.0", "design.json", [("\"2.0.0\"", "\"3.0.0\""), (r#"\"credit\""#, r#"\"credits\""#)]),
        (
            "lsfusion",
            "v2.1",
            "Billing.lsf",
            [("hourlyRate 'Hourly", "hourlyRates 'Hourly"), ("hourlyRate(", "hourlyRates(")],
        ),
    ] {
        let scratch = released(dialect, tag);
        edits.iter().for_each(|(old, new)| _ = scratch.replace(&format!("bundle/{file}"), old, new));
        assert_eq!(texts(&scratch.gate("bundle")["versions"], "status"), ["failed"; 3], "{dialect}");
        scratch.run(&format!("draft bundle --from git:{tag} --write")).exits(0);
        passes_from(&scratch, 3);
    }
}

#[test]
fn a_livingdocs_step_leaves_a_document_of_a_later_design_alone() {
    let scratch = Scratch::with_sample("livingdocs");
    scratch.remove("magazine-2.0.0/data-migrations").run("draft magazine-2.0.0 --write").exits(0);
    scratch.replace("magazine-2.0.0/samples/night-shift.json", "\"2.0.0\"", "\"10.0.0\"");
    assert_eq!(
        scratch.report("preview magazine-2.0.0 magazine-2.0.0/samples/night-shift.json")["summary"]["unchanged"],
        1
    );
}

#[test]
fn a_first_desk_draft_covers_the_versions_that_needed_no_script() {
    let scratch = Scratch::with_sample("desk");
    scratch.release_as("v1.0").replace("pick_and_place-1.0/manifest.json", "\"1.0\"", "\"1.0.5\"").release_as("v1.0.5");
    scratch.replace("pick_and_place-1.0/manifest.json", "1.0.5", "1.1");
    scratch.replace("pick_and_place-1.0/sources/grasp.lf", "float width", "float widths").replace(
        "pick_and_place-1.0/sources/grasp.lf",
        "width:",
        "widths:",
    );
    scratch.run("draft pick_and_place-1.0 --from git:v1.0.5 --write").exits(0);
    assert_eq!(texts(&scratch.gate("pick_and_place-1.0")["versions"], "status"), ["passed"; 2]);
}
