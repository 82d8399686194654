//! Both forms of a document come back as they came.

use serde_json::json;

use super::*;

const MIGRATED: &str = "\
# record_format: 1
# product_version: 2.4.0
# applied_migrations:
# - 202403111015_broker_port.js
# - 202409020930_memory_and_eviction.js
# - 202409161400_backup_key_as_secret.js
# - 202410071120_client_networks.js

product-name: larder
product-properties:
  .broker.port:
    value: 8080 # the load balancer ends TLS
  .properties.backups:
    selected_option: s3
    value: Amazon S3
  .properties.backups.s3.bucket:
    value: larder-backups-eu
  .properties.backups.s3.secret_key:
    value:
      secret: ((backups_secret_key))
  .properties.client_networks:
    value:
    - cidr: 10.0.8.0/22
      read_only: false
    - cidr: 10.0.16.0/22
      read_only: false
  .properties.eviction:
    value: allkeys-lru
  # Sized for the autumn sale.
  .properties.max_memory_mb:
    value: 4096
network-properties:
  network:
    name: services
resource-config:
  broker:
    instances: 2
";

/// The properties that `input` becomes, and the record above them.
fn migrate(scratch: &Scratch, input: &str) -> (String, String) {
    scratch
        .write("in.yml", format!("product-properties:\n{input}"))
        .run("migrate new in.yml --from old --out out")
        .exits(0);
    let output = scratch.read("out/in.yml");
    let (record, properties) = output.split_once("product-properties:\n").unwrap();
    (properties.to_owned(), record.to_owned())
}

#[test]
fn yaml_keeps_its_bytes_and_its_encoding_and_carries_the_record() {
    let scratch = Scratch::with_sample("tile");
    let clean = scratch.read("larder-2.4.0/samples/production.yml");
    let windows = |text: &str| format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let utf16 = |text: &str| windows(text).encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    scratch
        .write("in/a.yml", &clean)
        .write("in/b.YAML", windows(&clean))
        .write("in/c.yml", utf16(&clean))
        .write("in/d.yml", clean.trim_end());
    scratch.run("migrate larder-2.4.0 in --out out").exits(0);
    assert_eq!(scratch.read("out/a.yml"), MIGRATED);
    assert_eq!(scratch.read("out/b.YAML"), windows(MIGRATED));
    assert_eq!(std::fs::read(scratch.path("out/c.yml")).unwrap(), utf16(MIGRATED));
    assert_eq!(scratch.read("out/d.yml"), MIGRATED.trim_end());
    let again = scratch.report("preview larder-2.4.0 out --again");
    quiet(&again);
    assert_eq!(again["summary"]["unchanged"], 4);
}

#[test]
fn a_later_upgrade_rewrites_the_record_in_its_place() {
    let scratch = upgrade("", "", "");
    scratch.write("in.yml", "# Ours.\n# applied_migrations: []\n# Theirs.\nproduct-name: demo\n");
    scratch.run("migrate new in.yml --out out").exits(0);
    let record = "# record_format: 1\n# product_version: 2.0.0\n# applied_migrations:\n# - 202401010000_step.js\n";
    assert_eq!(scratch.read("out/in.yml"), format!("# Ours.\n{record}# Theirs.\nproduct-name: demo\n"));
}

#[test]
fn json_keeps_and_gains_the_apis_descriptions() {
    let scratch = Scratch::with_sample("tile");
    scratch.run("migrate larder-2.4.0 larder-2.4.0/samples/staging.json --out out").exits(0);
    let properties = &scratch.read_json("out/staging.json")["properties"];
    let described = |kind, credential, value| json!({ "type": kind, "configurable": true, "credential": credential, "value": value, "optional": false });
    assert_eq!(properties[".properties.max_memory_mb"], described("integer", false, json!(1024)));
    assert_eq!(
        properties[".properties.backups.s3.secret_key"],
        described("secret", true, json!({ "secret": "example-key-for-staging" }))
    );
    assert_eq!(
        properties[".properties.client_networks"]["value"][0]["cidr"],
        described("string", false, json!("192.168.40.0/24"))
    );
}

const SELECTOR: &str = "{name: mode, type: selector, configurable: true, default: One, option_templates: [
  {name: one, select_value: One, property_blueprints: [{name: size, type: integer, configurable: true, default: 1}]},
  {name: two, select_value: Two, property_blueprints: [{name: size, type: integer, configurable: true, default: 2}]}]}";

#[test]
fn what_om_drops_is_filled_in_for_scripts_and_not_written() {
    let blueprints = format!(
        "{SELECTOR}, {{name: login, type: simple_credentials}}, {{name: fixed, type: string, default: x}},
  {{name: note, type: string, configurable: true, optional: true}}, {{name: key, type: secret, configurable: true}},
  {{name: rows, type: collection, configurable: true, property_blueprints: [{{name: id, type: integer}}, {{name: tag, type: string, default: t}}]}}"
    );
    let body = "var row = p['.properties.rows'].value[0]; row.id.value++; p['.properties.fixed'].value = 'y';
        p['.properties.key'] = { value: { secret: p['.properties.login'].value.password } };
        p['.properties.note'].value = [p['.properties.note'].value === null, p['.properties.mode.two.size'].value, row.guid.value.length, row.tag.value].join('/');";
    let (properties, record) =
        migrate(&upgrade(&blueprints, &blueprints, body), "  .properties.rows:\n    value:\n    - id: 1\n");
    assert_eq!(
        properties,
        "  .properties.rows:\n    value:\n    - id: 2\n  .properties.note:\n    value: true/2/36/t\n"
    );
    assert!(!record.contains("set_aside"), "{record}");
}

#[test]
fn a_users_value_that_om_would_refuse_is_set_aside_and_not_lost() {
    let scratch = upgrade(
        &format!("{SELECTOR}, {{name: gone, type: string, configurable: true}}"),
        SELECTOR,
        "p['.properties.mode'].value = 'Two';",
    );
    let input = "  .properties.mode:\n    selected_option: one\n    value: One\n  .properties.mode.one.size:\n    value: 11\n  .properties.gone:\n    value: mine\n";
    let (properties, record) = migrate(&scratch, input);
    assert_eq!(properties, "  .properties.mode:\n    selected_option: two\n    value: Two\n");
    assert!(
        record.contains(
            "# set_aside:\n#   .properties.mode.one.size:\n#     value: 11\n#   .properties.gone:\n#     value: mine\n"
        ),
        "{record}"
    );
}

#[test]
fn with_no_document_the_installed_tiles_defaults_are_previewed() {
    let scratch = upgrade(SELECTOR, SELECTOR, "p['.properties.mode.two.size'].value *= 10;");
    let patch = &scratch.report("preview new --from old")["documents"][0]["patch"];
    assert_eq!(
        patch[0],
        json!({ "op": "replace", "path": "/properties/.properties.mode.two.size/value", "value": 20 })
    );
}

#[test]
fn a_file_that_is_no_configuration_is_refused_with_its_place() {
    let scratch = upgrade("", "", "");
    for (name, text, line, says) in [
        ("package.json", "{ \"name\": \"x\" }", 1, "neither 'properties' nor 'product-properties'"),
        ("schema.json", "{ \"properties\": {\n\"title\": {} } }", 2, "'title' is not a reference"),
        ("list.yml", "a: 1\nproduct-properties: [1]\n", 2, "is an array"),
        ("twice.yml", "product-properties:\n  .a.b: {value: 1}\n  .a.b: {value: 2}\n", 3, "appears twice"),
        ("broken.yml", "product-properties:\n  .a.b: 'open\n", 2, "not valid YAML"),
        ("newer.yml", "product-name: demo\n# record_format: 2\n# applied_migrations: []\n", 2, "format 2"),
    ] {
        let report =
            scratch.write(name, text).run(&format!("preview new {name} --from old --format json")).exits(1).json();
        assert_eq!(only(&report, "unreadable-input", says)["line"], line, "{name}");
    }
}

#[test]
#[ignore = "needs STUDIO_REAL_DATA"]
fn real_configurations_change_only_where_the_script_wrote() {
    let folder = crate::harness::real_data("tile");
    for name in ["p-fim.yml", "cf-2.8.6-config-template.yml"] {
        let text = std::fs::read_to_string(folder.join(name)).unwrap();
        let scratch = upgrade("", "", "p['.zz.added'] = { value: 1 };");
        scratch.write(name, &text).run(&format!("migrate new {name} --from old --out out")).exits(0);
        let output = scratch.read(&format!("out/{name}"));
        assert_eq!(output.split_once("\n\n").unwrap().1.replacen("  .zz.added:\n    value: 1\n", "", 1), text);
        assert!(output.contains(".zz.added"));
    }
}
