//! A tile as an archive, a source tree, a `tile.yml`, or one file.

use std::io::{Cursor, Write};

use serde_json::json;

use super::*;
use crate::harness::real_data;

fn pivotal(files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored).large_file(true);
    for (name, text) in files {
        zip.start_file(*name, options).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Changes stored bytes, so that their checksum fails if they are read.
fn damage(mut archive: Vec<u8>, text: &str) -> Vec<u8> {
    let at = archive.windows(text.len()).position(|bytes| bytes == text.as_bytes()).unwrap();
    archive[at] ^= 1;
    archive
}

fn run(scratch: &Scratch, bundle: &str) -> (Value, Value) {
    preview(scratch, &format!("{bundle} --applied-through 200001010000"), &document(json!({ "a": 1 })))
}

#[test]
fn an_archive_runs_in_name_order_and_its_releases_are_never_read() {
    let (metadata, script) = (metadata("2.0.0", ""), script(""));
    let files = [
        ("releases/big.tgz", "gigabytes"),
        ("migrations/v1/202402010000_b.js", &script),
        ("metadata/demo.yml", &metadata),
        ("migrations/v1/202401010000_a.js", &script),
    ];
    let (report, _) = run(Scratch::new().write("demo.pivotal", damage(pivotal(&files), "gigabytes")), "demo.pivotal");
    quiet(&report);
    assert_eq!(steps(&report), ["202401010000_a.js", "202402010000_b.js"]);
    assert_eq!(report["bundle"], json!({ "name": "demo", "version": "2.0.0" }));
}

#[test]
fn a_damaged_or_escaping_archive_is_refused() {
    let metadata = metadata("2.0.0", "");
    let whole = pivotal(&[("metadata/demo.yml", &metadata), ("migrations/v1/202401010000_a.js", &script(""))]);
    let scratch = Scratch::new();
    scratch
        .write("cut.pivotal", &whole[..whole.len() / 2])
        .run("check cut.pivotal")
        .exits(2)
        .says("damaged or cut short");
    scratch
        .write("page.pivotal", "<html>Sign in</html>")
        .run("check page.pivotal")
        .exits(2)
        .says("is not a zip archive");
    scratch
        .write("script.pivotal", damage(whole.clone(), "exports"))
        .run("check script.pivotal")
        .exits(1)
        .says("the archive is damaged");
    scratch
        .write("metadata.pivotal", damage(whole, "product_version"))
        .run("check metadata.pivotal")
        .exits(1)
        .says("the archive is damaged");
    scratch.write("out.pivotal", pivotal(&[("metadata/demo.yml", &metadata), ("../escaped.js", "")]));
    scratch.run("check out.pivotal").exits(2).says("'../escaped.js' points outside the archive");
}

#[test]
fn a_source_tree_skips_tests_and_asks_about_subfolders() {
    let scratch = Scratch::new();
    for path in ["202401010000_a_test.js", "tests/202401010000_a.js", "node_modules/202401010000_x.js", "all_test.js"] {
        scratch.write(&format!("src/migrations/{path}"), "throw 1;");
    }
    scratch
        .write("src/migrations/202401010000_a.js", script(""))
        .write("src/migrations/202403010000_smoke_test.js", script(""));
    let (report, _) = run(&scratch, "src");
    quiet(&report);
    assert_eq!(steps(&report), ["202401010000_a.js", "202403010000_smoke_test.js"]);

    scratch
        .write("src/migrations/full/202402010000_full.js", script(""))
        .write("src/migrations/small/202402010000_small.js", script(""));
    only(&run(&scratch, "src").0, "unchosen-folder", "migrations/full, migrations/small");
    let (report, _) = run(&scratch, "src --migrations migrations,migrations/small");
    quiet(&report);
    assert_eq!(steps(&report), ["202401010000_a.js", "202402010000_small.js", "202403010000_smoke_test.js"]);
}

#[test]
fn a_template_is_not_taken_for_metadata() {
    let scratch = upgrade("", "", "p['.properties.a'].value = 2;");
    scratch.write("new/metadata/demo.yml", "name: demo\nproduct_version: $( version )\nproperty_blueprints:\n- $( property \"a\" )\n- {name: b, type: boolean}\n");
    let (report, result) = run(&scratch, "new");
    quiet(&report);
    assert_eq!(result.get("product_version"), None);
    scratch.write("new/metadata/demo.yml", "name: demo\nproduct_version: 1\n{% if small %}\na: b\n");
    only(&run(&scratch, "new").0, "unrendered-metadata", "template");
    scratch.write("new/metadata/demo.yml", "name: demo\nproduct_version: [1\n");
    only(&scratch.report("check new"), "unreadable-bundle", "not valid YAML");
    std::fs::remove_file(scratch.path("new/metadata/demo.yml")).unwrap();
    scratch.write("new/metadata/demo.yml.erb", "name: demo\n<% if small %>\na: b\n<% end %>\n");
    only(&run(&scratch, "new").0, "unrendered-metadata", "demo.yml.erb");
}

#[test]
fn a_generators_migration_runs_on_every_upgrade_and_fails_on_its_own_line() {
    let scratch = Scratch::new();
    scratch.write(
        "gen/tile.yml",
        "name: demo\nmigration: |\n  properties.properties['.properties.a'].value += 1;\nproperties: [{name: a, type: integer}]\n",
    );
    scratch.write("gen/tile-history.yml", "version: 0.0.7\n");
    let (report, first) = preview(&scratch, "gen", &document(json!({ "a": 1 })));
    quiet(&report);
    assert_eq!(first["product_version"], "0.0.7");
    assert_eq!(preview(&scratch, "gen/tile.yml", &first).1["properties"][".properties.a"]["value"], 3);
    let (report, _) = preview(&scratch, "gen", &document(json!({})));
    let error = only(&report, "script-error", "TypeError");
    assert_eq!((&error["file"], &error["line"]), (&json!("tile.yml"), &json!(3)));
}

#[test]
fn a_name_needs_twelve_digits_and_should_be_a_date() {
    for (name, severity) in [
        ("20240101000_short.js", "error"),
        ("2024010100000_long.js", "error"),
        ("rename.js", "error"),
        ("202302290000_x.js", "warning"),
    ] {
        let scratch = upgrade("", "", "");
        scratch
            .write("new/migrations/v1/202402292359_leap.js", script(""))
            .write(&format!("new/migrations/v1/{name}"), script(""));
        assert_eq!(
            only(&scratch.report("check new"), "migration-name", "YYYYMMDDHHMM")["severity"],
            severity,
            "{name}"
        );
    }
}

#[test]
fn one_script_opens_alone() {
    let scratch = upgrade("", "", "p['.properties.a'].value = 2;");
    assert_eq!(run(&scratch, SCRIPT).1["properties"][".properties.a"]["value"], 2);
}

#[test]
#[ignore = "needs STUDIO_REAL_DATA"]
fn real_metadata_loads_and_its_defaults_fit_it() {
    let folder = real_data("tile");
    let scratch = Scratch::new();
    for (name, version) in [
        ("cf", "2.1.3"),
        ("cf", "2.2.2"),
        ("example-product", "1.0-build.0"),
        ("p-rabbitmq", "1.13.0"),
        ("p-rabbitmq", "1.14.4"),
    ] {
        let file = format!("{name}-{version}.yml");
        let text = std::fs::read(folder.join(&file)).unwrap();
        let report = scratch.write(&file, &text).report(&format!("check {file}"));
        quiet(&report);
        assert_eq!(report["bundle"], json!({ "name": name, "version": version }));
        scratch.write("new/metadata/real.yml", &text).write(SCRIPT, script("console.log(Object.keys(p).length > 30);"));
        let report = scratch.report(&format!("preview new --from {file} --applied-through 200001010000"));
        quiet(&report);
        assert!(report["documents"][0]["steps"][0]["logs"].to_string().contains("true"), "{file}");
    }
}
