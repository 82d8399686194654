//! What Operations Manager refuses is an error, and what the studio writes is what `om configure-product` takes.

use super::*;
use crate::harness::codes;

#[test]
fn a_variable_from_nothing_and_the_options_of_a_deleted_selector_fail_the_upgrade() {
    let old = "{name: door, type: secret}, {name: cooling, type: selector, default: warm, option_templates: [
        {name: warm_option, select_value: warm, property_blueprints: [{name: degrees, type: integer, default: 4}]}]}";
    for (body, code) in [
        ("input.variable_migrations.push({ from: p['.properties.dor'], to_variable: 'code' });", "undefined-variable"),
        ("delete p['.properties.cooling'];", "orphaned-option"),
    ] {
        let scratch = upgrade(old, "{name: door, type: secret}", body);
        let ran = scratch.run("preview new --from old").exits(1);
        ran.says(&format!("error[{code}]")).says("the upgrade fails");
        assert!(scratch.run(&format!("explain {code}")).stdout.replace('\n', " ").contains("the upgrade fails"));
    }
}

/// Migrates a configuration between tiles that have these keys, and gives what is written below the record.
fn written([old, new]: [&str; 2], body: &str, configuration: &str) -> (String, Scratch) {
    let blueprints = "{name: host, type: string, configurable: true, default: logs}, {name: plans, type: collection,
        configurable: true, optional: true, property_blueprints: [{name: name, type: string, configurable: true}]}";
    let scratch = upgrade(blueprints, blueprints, body);
    for (path, keys) in [("old/metadata/demo.yml", old), ("new/metadata/demo.yml", new)] {
        scratch.write(path, scratch.read(path) + keys);
    }
    scratch.write("config.yml", format!("product-name: demo\n{configuration}"));
    scratch.run("migrate new config.yml --from old --out out").exits(0);
    (scratch.read("out/config.yml").split_once("product-name: demo\n").unwrap().1.to_owned(), scratch)
}

#[test]
fn a_renamed_job_keeps_its_resources_and_those_of_a_removed_job_or_errand_are_set_aside() {
    let old = "job_types: [{name: web}, {name: cache}]\npost_deploy_errands: [{name: smoke}, {name: seed}]";
    let new = "job_types: [{name: server, migrated_from: [{name: web}]}]\npost_deploy_errands: [{name: smoke}]";
    let configuration = "product-properties: {}\nresource-config:\n  web:\n    instances: 2\n  cache:\n    instances: 7\n\
        errand-config:\n  smoke:\n    post-deploy-state: true\n  seed:\n    post-deploy-state: false\n";
    let (text, scratch) = written([old, new], "", configuration);
    let taken = "product-properties: {}\nresource-config:\n  server:\n    instances: 2\nerrand-config:\n  smoke:\n    post-deploy-state: true\n";
    assert_eq!(text, taken);
    let whole = scratch.read("out/config.yml");
    assert!(
        ["resource-config.cache", "instances: 7", "errand-config.seed"].iter().all(|kept| whole.contains(kept)),
        "{whole}"
    );
}

#[test]
fn a_cleared_collection_is_an_empty_list() {
    let configuration = "product-properties:\n  .properties.plans:\n    value:\n    - name: small\n";
    let (text, _) = written(["", ""], "p['.properties.plans'].value = null;", configuration);
    assert_eq!(text, "product-properties:\n  .properties.plans:\n    value: []\n");
}

#[test]
fn syslog_settings_are_plain_values() {
    let body = "input.syslog_configuration = { enabled: true, address: p['.properties.host'], port: 514 };";
    let (text, scratch) = written(["", "opsmanager_syslog: true"], body, "product-properties: {}\n");
    assert_eq!(text, "product-properties: {}\nsyslog-properties:\n  enabled: true\n  address: logs\n  port: 514\n");
    assert_eq!(codes(&scratch.report("preview new config.yml --from old")), [""; 0]);
}
