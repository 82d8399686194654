//! A tile's configuration and an lsFusion model carry their own record, which counts with no journal.

use serde_json::Value;

use crate::{counter::counts, store};

/// The names of each document's steps that changed it.
fn changing_steps(report: &Value) -> Vec<Vec<&Value>> {
    let documents = report["documents"].as_array().unwrap().iter();
    let steps = documents.map(|document| document["steps"].as_array().unwrap().iter());
    steps.map(|steps| steps.filter(|step| step["status"] == "changed").map(|step| &step["name"]).collect()).collect()
}

#[test]
fn a_tiles_record_in_yaml_and_in_json_lets_only_a_later_migration_run() {
    let scratch = store();
    let preview = "preview tile/larder-2.4.0 migrated/tile";
    assert_eq!(counts(&scratch.report(preview)), [0, 2, 0, 0]);
    // Were an earlier migration run again, it would fail.
    let folder = "tile/larder-2.4.0/migrations/v1";
    for script in scratch.path(folder).read_dir().unwrap() {
        std::fs::write(script.unwrap().path(), "exports.migrate = () => abortMigration('ran again');").unwrap();
    }
    let later =
        "exports.migrate = (input) => { input.properties['.properties.max_memory_mb'].value += 1; return input; };";
    scratch.write(&format!("{folder}/202501010000_later.js"), later);
    scratch.run("migrate tile/larder-2.4.0 migrated/tile --in-place").exits(0);
    let (yaml, json) = (scratch.read("migrated/tile/production.yml"), scratch.read_json("migrated/tile/staging.json"));
    assert!(yaml.contains("# - 202410071120_client_networks.js\n# - 202501010000_later.js\n"), "{yaml}");
    assert!(yaml.contains("value: 4097"), "{yaml}");
    assert_eq!(json["applied_migrations"][4], "202501010000_later.js");
}

#[test]
fn a_models_version_in_json_and_in_csv_lets_only_a_later_block_run() {
    let scratch = store();
    let preview = "preview lsfusion/rental-2.1 migrated/lsfusion";
    assert_eq!(counts(&scratch.report(preview)), [0, 2, 0, 0]);
    let script = "lsfusion/rental-2.1/migration.script";
    scratch.write(script, scratch.read(script) + "V2.2 {\n    CLASS Rental.Bike -> Rental.Cycle\n}\n");
    assert_eq!(changing_steps(&scratch.report(preview)), [["V2.2"], ["V2.2"]]);
}
