//! Old versions from git.

#[cfg(unix)]
use super::tool;
use super::{story_in_git, texts};
use crate::harness::Scratch;

#[test]
fn a_reference_gives_what_its_folder_gives_and_leaves_the_checkout_alone() {
    let (scratch, unpacked) = (story_in_git("desk"), Scratch::with_sample("desk"));
    scratch.remove("bundle/migrations");
    let (status, index) = (scratch.git("status --porcelain"), std::fs::read(scratch.path(".git/index")).unwrap());
    let drafted = unpacked.remove("pick_and_place/migrations").run("draft pick_and_place").exits(0).stdout;
    for reference in ["v1.0", "HEAD~1", "v1.0:bundle", scratch.git("rev-parse --short v1.0").trim()] {
        assert_eq!(
            scratch.run(&format!("draft bundle --from git:{reference}")).exits(0).stdout,
            drafted,
            "{reference}"
        );
    }
    scratch.write("bundle/studio.toml", "from = 'git:v1.0'");
    assert_eq!(scratch.run("draft bundle").stdout, drafted);
    scratch.run("migrate bundle bundle/samples --out ../out --from git:v9").exits(2);
    scratch.remove("bundle/studio.toml");
    assert_eq!(std::fs::read(scratch.path(".git/index")).unwrap(), index);
    assert_eq!(scratch.git("status --porcelain"), status);
}

#[test]
fn a_migration_takes_its_old_version_from_git() {
    let scratch = story_in_git("tile");
    scratch.run("migrate bundle bundle/samples/production.yml --from git:v2.3.1 --out new").exits(0);
    let migrated = scratch.read("new/production.yml");
    assert!(migrated.contains(".properties.max_memory_mb:") && migrated.contains("value: 8080"), "{migrated}");
}

#[test]
fn what_is_missing_is_named_with_what_to_fetch() {
    let scratch = story_in_git("q");
    scratch.release_as("v3.0.0").git("config uploadpack.allowFilter true");
    scratch
        .run("check bundle --from git:v1.5")
        .exits(2)
        .says("no tag, branch or commit 'v1.5'")
        .says("v2.0.0")
        .says("git fetch --tags");
    scratch.run("check bundle --from git:v1.4.0:tool").exits(2).says("At v1.4.0, the repository has no tool");
    scratch.run("check bundle --from git:").exits(2).says("needs a tag");
    let origin = format!("file://{}", scratch.path("").display());
    scratch.git(&format!("clone -q --depth 1 {origin} shallow"));
    for command in ["release shallow/bundle", "check shallow/bundle --from git:v1.4.0"] {
        scratch.run(command).exits(2).says("shallow clone").says("git fetch --unshallow --tags");
    }
    scratch.git("-C shallow fetch -q --unshallow --tags");
    assert_eq!(texts(&scratch.gate("shallow/bundle")["versions"], "name"), ["v1.4.0", "v2.0.0"]);

    scratch.git(&format!("clone -q --filter=blob:none {origin} partial"));
    for command in ["release partial/bundle", "check partial/bundle --from git:v1.4.0"] {
        scratch.run(command).exits(2).says("lacks the files of v1.4.0").says("git fetch --refetch --no-filter --tags");
    }
    scratch.git("-C partial fetch -q --refetch --no-filter --tags");
    assert_eq!(texts(&scratch.gate("partial/bundle")["versions"], "name"), ["v1.4.0", "v2.0.0"]);

    scratch.git(&format!("clone -q --no-tags {origin} untagged"));
    scratch.run("release untagged/bundle").exits(2).says("git fetch --tags").says("--from");
    Scratch::with_sample("q").run("release poll-2.0.0").exits(2).says("not in a git repository");
}

#[test]
fn the_releases_are_the_bundles_own_earlier_tags() {
    let scratch = story_in_git("q");
    let names = |scratch: &Scratch| texts(&scratch.gate("bundle")["versions"], "name").join(" ");
    scratch.release_as("v3.0.0").git("tag latest v2.0.0");
    assert_eq!(names(&scratch), "v1.4.0 v2.0.0");
    scratch.replace("bundle/resources/schema.json", "\"Survey\"", "\"The survey\"");
    assert_eq!(names(&scratch), "v1.4.0 v2.0.0 v3.0.0", "an edit makes the last tag an earlier release");
    scratch.git("checkout -q -f -b maintenance v1.4.0");
    scratch.replace("bundle/package.json", "1.4.0", "1.4.1").release_as("v1.4.1").git("checkout -q v2.0.0");
    assert_eq!(names(&scratch), "v1.4.0 v1.4.1", "another branch counts, and a later release does not");
    assert_eq!(scratch.gate("bundle")["versions"][1]["like"], "v1.4.0");

    scratch.git("tag q-poll@1.4.0 v1.4.0");
    assert_eq!(names(&scratch), "q-poll@1.4.0");
    assert_eq!(texts(&scratch.gate("bundle --from git:q-poll@1.4.0")["versions"], "name"), ["q-poll@1.4.0"]);
}

#[test]
fn named_versions_are_sorted_and_tags_that_the_settings_leave_out_are_named() {
    let scratch = story_in_git("desk");
    assert_eq!(
        texts(&scratch.gate("bundle --from git:v1.0.1 --from git:v1.0")["versions"], "name"),
        ["v1.0", "v1.0.1"]
    );
    scratch.write("bundle/studio.toml", "from = 'git:v1.0.1'");
    scratch
        .run("release bundle")
        .exits(0)
        .says("Not checked: the upgrade from v1.0, since studio.toml names other versions");
    scratch.run("release bundle --strict").exits(1);
    scratch.run("check bundle --from git:v1.0 --from git:v1.0.1").exits(2);
    scratch.run("release bundle --from-version 1.0").exits(2).says("--from");
}

#[test]
fn a_release_runs_with_the_dependency_of_its_own_commit() {
    let scratch = story_in_git("desk");
    scratch.replace(
        "workcell/migrations/parameters.mjs",
        "object[to] = object[from]",
        "object[to] = to === 'gap' && object[from] > 0 ? object[from] + 1 : object[from]",
    );
    assert!(super::problems(&scratch.gate("bundle")).contains(&"differs release.gap".to_owned()));
}

#[cfg(unix)]
#[test]
fn links_are_followed_inside_the_bundle_and_packages_come_from_the_checkout() {
    let scratch =
        tool(r#"{ "a": { "type": "string" } }"#, r#"{ "b": { "type": "string" } }"#, "require('mover')(item);");
    scratch.write(
        "new/node_modules/mover/index.js",
        "module.exports = (item) => { if ('a' in item) item.b = item.a; delete item.a }",
    );
    std::fs::rename(scratch.path("new/resources"), scratch.path("new/real")).unwrap();
    std::os::unix::fs::symlink("real", scratch.path("new/resources")).unwrap();
    scratch.write(".gitignore", "node_modules\n").release_as("v2.0.0").replace("new/package.json", "2.0.0", "2.1.0");
    let release = scratch.gate("new --from old --from git:v2.0.0 --strict");
    assert_eq!(
        (texts(&release["versions"], "stepwise"), &release["notes"]),
        (vec!["passed", "none"], &serde_json::json!([]))
    );
}

#[test]
fn a_version_below_a_tiles_minimum_fails_only_where_it_is_named() {
    let scratch = story_in_git("tile");
    scratch.replace("bundle/metadata/larder.yml", "upgrade: 2.2.0", "upgrade: 2.3.2");
    assert_eq!(texts(&scratch.gate("bundle")["versions"], "status"), ["none", "passed"]);
    assert_eq!(texts(&scratch.gate("bundle --from git:v2.3.1")["problems"], "code"), ["below-minimum"]);
}

#[test]
fn a_moved_bundle_is_followed_and_a_tag_without_it_is_named() {
    let scratch = story_in_git("q");
    scratch.release_as("v3.0.0").git("mv bundle poll");
    scratch.replace("poll/package.json", "3.0.0", "3.0.1").release_as("v3.0.1");
    assert_eq!(texts(&scratch.gate("poll")["versions"], "name"), ["v1.4.0", "v2.0.0", "v3.0.0"]);

    crate::harness::copy(&scratch.path("poll"), &scratch.path("quiz"));
    scratch.release_as("v3.0.2").replace("quiz/resources/schema.json", "\"Survey\"", "\"The quiz\"");
    assert_eq!(texts(&scratch.gate("quiz")["versions"], "name"), ["v3.0.2"], "a copy has no history");
    scratch.run("release quiz").exits(0).says("The bundle is not there at v1.4.0, v2.0.0, v3.0.0, v3.0.1.");
}
