//! A `tile.yml`, read as tile-generator builds it.

use super::*;
use crate::harness::{codes, finding, findings};

/// A form with one optional text.
fn form(name: &str) -> String {
    format!("forms:\n- name: main\n  properties:\n  - {{name: {name}, type: string, optional: true}}\n")
}

/// The tiles `old` and `new` with these keys. `body` is the new one's migration, in which `p` holds the properties.
fn generated(old: &str, new: &str, body: &str) -> Scratch {
    let lines: String = body.lines().map(|line| format!("  {line}\n")).collect();
    let migration = format!("migration: |\n  var p = properties.properties;\n{lines}");
    let scratch = Scratch::new();
    scratch.write("old/tile.yml", format!("name: pantry\n{old}")).write("old/tile-history.yml", "version: 1.0.0");
    scratch.write("new/tile.yml", format!("name: pantry\n{new}{}", if body.is_empty() { "" } else { &migration }));
    scratch.write("new/tile-history.yml", "version: 1.1.0");
    scratch
}

/// Each property that a script of such a tile gets on a fresh installation.
fn defaults(keys: &str) -> Value {
    let report = generated(keys, keys, "console.log(JSON.stringify(p));").report("preview new --from old");
    serde_json::from_str(report["documents"][0]["steps"][0]["logs"][0]["text"].as_str().unwrap()).unwrap()
}

#[test]
fn a_tile_has_the_properties_that_the_generator_adds() {
    let all = defaults(
        "space: shelf\npackages:\n- {name: Pantry-Broker, type: app-broker}\n- {name: jam, type: buildpack}\n",
    );
    for (reference, value) in [
        (".properties.org", json!("pantry-org")),
        (".properties.space", json!("shelf")),
        (".properties.apply_open_security_group", json!(false)),
        (".properties.allow_paid_service_plans", json!(false)),
        (".properties.pantry_broker_enable_global_access_to_plans", json!(false)),
        (".properties.jam_buildpack_order", json!(99)),
    ] {
        assert_eq!(all[reference]["value"], value, "{reference}");
    }
    assert_eq!(all[".deploy-all.vm_credentials"]["value"]["identity"], "vcap");
    assert!(all[".delete-all.app_credentials"]["value"].is_object());
    assert_eq!(defaults(&format!("standalone: true\n{}", form("a"))), json!({ ".properties.a": { "value": null } }));
}

#[test]
fn names_are_lower_case_with_underscores() {
    let body = "if (p['.properties.my_level'].value === null) p['.properties.my_level'].value = 'b';";
    let report = generated(&form("My-Level"), &form("My-Level"), body).report("preview new --from old");
    assert_eq!((codes(&report), &report["summary"]["changed"]), (vec![], &json!(1)));
}

#[test]
fn the_body_is_rendered_as_a_template() {
    let body = "if (p['.properties.a'].value === null) p['.properties.a'].value = '{{ name }}';";
    let input = document(json!({ "a": null }));
    let (_, result) = preview(&generated(&form("a"), &form("a"), body), "new --from old", &input);
    assert_eq!(result["properties"][".properties.a"]["value"], "pantry");
}

#[test]
fn a_forgotten_or_misspelt_rename_is_reported_as_in_a_built_tile() {
    let (scratch, input) = (generated(&form("proxy"), &form("proxy_url"), ""), document(json!({ "proxy": "p" })));
    only(&scratch.report("check new --from old"), "schema-mismatch", "If it is now '.properties.proxy_url'");
    let (report, _) = preview(&scratch, "new --from old", &input);
    only(&report, "schema-mismatch", "'.properties.proxy' is not declared");

    let body = "p['.properties.proxy_ulr'] = p['.properties.proxy']; delete p['.properties.proxy'];";
    let (report, _) = preview(&generated(&form("proxy"), &form("proxy_url"), body), "new --from old", &input);
    only(&report, "schema-mismatch", "Did you mean '.properties.proxy_url'?");
}

#[test]
fn a_constant_on_every_path_is_a_reset_with_no_sample() {
    let checked = |body: &str| {
        let scratch = generated(&form("a"), &form("a"), &format!("var a = p['.properties.a'];\n{body}"));
        scratch.report("check new --from old")
    };
    for body in [
        "if (a.value == true) { a.value = 'name,date'; } else { a.value = ''; }",
        "a.value = a.value ? 'on' : 'off';",
        "switch (a.value) { case 'x': a.value = 'y'; break; default: a.value = 'z'; }",
        "if (a) a.value = 'x';",
    ] {
        only(&checked(body), "rerun-resets", "'.properties.a'");
    }
    for body in [
        "if (a.value === null) a.value = 'x';",
        "if (typeof a.value === 'boolean') a.value = a.value ? 'name,date' : '';",
        "switch (a.value) { case 'x': a.value = 'y'; }",
        "a.value = String(a.value).trim();",
    ] {
        quiet(&checked(body));
    }
}

#[test]
fn a_changed_default_does_not_reach_installed_tiles() {
    let quota = |default, is_configurable| {
        format!("properties:\n- {{name: quota, type: integer, configurable: {is_configurable}, default: {default}}}\n")
    };
    for command in ["check", "preview"] {
        let report =
            generated(&quota(1024, false), &quota(4096, false), "").report(&format!("{command} new --from old"));
        assert_eq!(only(&report, "stale-default", "from 1024 to 4096")["severity"], "warning");
    }
    let report = generated(&quota(1024, true), &quota(4096, true), "").report("check new --from old");
    assert_eq!(finding(&report, "stale-default")["severity"], "note");
    let body = "if (p['.properties.quota'].value === 1024) p['.properties.quota'].value = 4096;";
    for command in ["check", "preview"] {
        quiet(&generated(&quota(1024, false), &quota(4096, false), body).report(&format!("{command} new --from old")));
    }
}

#[test]
fn a_guard_a_recorded_version_and_a_logged_date_raise_nothing() {
    let new = form("labels") + "properties:\n- {name: came_from, type: string, optional: true}\n";
    for body in [
        "var labels = p['.properties.labels']; if (typeof labels.value === 'boolean') labels.value = 'name';",
        "console.log(new Date().toISOString()); p['.properties.came_from'] = { value: getCurrentProductVersion() };",
    ] {
        let report = generated(&form("labels"), &new, body).report("preview new --from old");
        assert_eq!(findings(&report), Vec::<&Value>::new());
    }
}
