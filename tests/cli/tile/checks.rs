//! Each check fires on its mistake, and stays quiet on a correct script that looks alike.

use serde_json::json;

use super::*;

fn report(old: &str, new: &str, body: &str, values: Value) -> Value {
    preview(&upgrade(old, new, body), "new --from old", &document(values)).0
}

/// On tiles that declare nothing.
fn on_port(body: &str) -> Value {
    report("", "", body, json!({ "port": 22 }))
}

#[test]
fn a_copy_of_a_missing_property() {
    let misspelt = on_port("p['.properties.new'] = p['.properties.prot'];");
    assert_eq!(only(&misspelt, "undefined-property", "Did you mean '.properties.port'?")["line"], 2);
    only(
        &on_port("delete p['.properties.port'];\np['.properties.new'] = p['.properties.port'];"),
        "undefined-property",
        "deleted on line 2",
    );
    quiet(&on_port("p['.properties.new'] = p['.properties.port'];\ndelete p['.properties.port'];"));
    quiet(&on_port("if (p['.properties.prot']) p['.properties.new'] = p['.properties.prot'];"));
}

#[test]
fn a_forgotten_value() {
    only(&on_port("p['.properties.port'] = 80;"), "forgotten-value", "{ value: … }");
    only(&on_port("p['.properties.new'] = { value: p['.properties.port'] };"), "forgotten-value", "whole property");
    only(
        &on_port("if (p['.properties.port'] == 22) p['.properties.port'].value = 80;"),
        "forgotten-value",
        "Add `.value`",
    );
    only(&on_port("p['.properties.rows'] = { value: [{ name: 'x' }] };"), "forgotten-value", "In a row");
    quiet(&on_port(
        "if (p['.properties.port'] != null && p['.properties.port'].value == 22) p['.properties.new'] = { value: p['.properties.port'].value };",
    ));
}

#[test]
fn a_variable_from_nothing_or_to_nothing() {
    let check = |from: &str, to: &str| {
        let scratch =
            upgrade("", "", &format!("input.variable_migrations.push({{ from: {from}, to_variable: '{to}' }});"));
        scratch.write(
            "new/metadata/demo.yml",
            metadata("2.0.0", "{name: key, type: secret}") + "variables: [{name: key}]\n",
        );
        preview(&scratch, "new --from old", &document(json!({ "key": { "secret": "s" } }))).0
    };
    only(&check("p['.properties.keys']", "key"), "undefined-variable", "Did you mean '.properties.key'?");
    only(&check("p['.properties.key'].value", "key"), "undefined-variable", "not a property");
    only(&check("p['.properties.key']", "kye"), "undefined-variable", "no variable 'kye'");
    quiet(&check("p['.properties.key']", "key"));
}

#[test]
fn a_write_beside_the_properties() {
    only(
        &on_port("input['.properties.port'] = { value: 1 };"),
        "ignored-write",
        "input.properties['.properties.port']",
    );
    quiet(&on_port("input.properties['.properties.port'] = { value: 1 };"));
}

#[test]
fn a_selector_deleted_without_its_children() {
    let check = |body| report("", "", body, json!({ "tls": "on", "tls.on.ca": "x" }));
    only(&check("delete p['.properties.tls'];"), "orphaned-option", "'.properties.tls.on.ca'");
    quiet(&check("delete p['.properties.tls']; delete p['.properties.tls.on.ca'];"));
}

#[test]
fn a_value_that_does_not_fit_its_blueprint() {
    let rows = "collection, property_blueprints: [{name: id, type: integer, configurable: true}]";
    for (blueprint, wrong, says, right) in [
        ("selector, option_templates: [{name: s3, select_value: Amazon}]", "'s3'", "select_value", "'Amazon'"),
        ("dropdown_select, options: [{name: 2}, {name: 4}]", "3", "options: 2, 4", "'4'"),
        ("multi_select_options, options: [{name: x}]", "['x', 'z']", "\"z\"", "['x']"),
        ("boolean", "'true'", "true or false", "true"),
        ("integer", "1.5", "whole number", "'((count))'"),
        ("port", "65536", "65535", "65535"),
        ("integer, constraints: {min: 2}", "1", "at least 2", "2"),
        ("integer, constraints: {max: 2}", "3", "at most 2", "2"),
        ("integer, constraints: {may_only_be_odd_or_zero: true}", "2", "odd or 0", "0"),
        ("integer, constraints: {may_only_increase: true}", "4", "may only increase", "6"),
        ("integer, constraints: {modulo: 4}", "6", "multiple of 4", "8"),
        ("integer, constraints: {power_of_two: true}", "6", "power of two", "8"),
        ("integer, constraints: {zero_or_min: 3}", "2", "0 or at least 3", "0"),
        (
            r"string, constraints: [{must_match_regex: '\A[^0-9]*\z', error_message: No digits.}]",
            "'a1'",
            "No digits",
            "'a'",
        ),
        ("string_list", "1", "a string", "'a,b'"),
        ("secret", "'bare'", "{ secret }", "{ secret: 'kept' }"),
        ("simple_credentials", "{ password: 'p' }", "{ identity, password }", "{ identity: 'i', password: 'p' }"),
        (rows, "[{ id: { value: 1 } }]", "no guid", "[{ guid: { value: generateGuid() }, id: { value: 1 } }]"),
        (rows, "[{ guid: { value: 'g' } }]", "required field 'id'", "[]"),
    ] {
        let new = format!("{{name: a, type: {blueprint}}}");
        let check = |value| report("", &new, &format!("p['.properties.a'].value = {value};"), json!({ "a": 5 }));
        assert_eq!(only(&check(wrong), "schema-mismatch", says)["line"], 2);
        quiet(&check(right));
    }
}

#[test]
fn an_undeclared_property() {
    let check =
        |body: &str| report("{name: port, type: port}", "{name: listen_port, type: port}", body, json!({ "port": 22 }));
    let rename = |name: &str| format!("p['.properties.{name}'] = p['.properties.port']; delete p['.properties.port'];");
    only(&check(""), "schema-mismatch", "'.properties.port' is not declared in demo 2.0.0");
    only(&check(&rename("listen_prot")), "schema-mismatch", "Did you mean '.properties.listen_port'?");
    quiet(&check(&rename("listen_port")));

    let dropped = |configurable: bool| {
        let old = format!("{{name: token, type: secret, configurable: {configurable}}}");
        report(&old, "{name: port, type: port}", "", json!({ "token": { "secret": "s" } }))
    };
    only(&dropped(true), "schema-mismatch", "would be dropped");
    quiet(&dropped(false));
}

#[test]
fn a_new_required_property_that_stays_unset() {
    let (old, required) = ("{name: a, type: integer}", "{name: zone, type: string, configurable: true");
    let both = |new: &str, body| {
        let scratch = upgrade(old, &format!("{old}, {new}"), body);
        [scratch.report("check new --from old"), preview(&scratch, "new --from old", &document(json!({}))).0]
    };
    both(&format!("{required}}}"), "").iter().for_each(|report| _ = only(report, "schema-mismatch", "is required"));
    both(&format!("{required}}}"), "p['.properties.zone'] = { value: 'z' };").iter().for_each(quiet);
    both(&format!("{required}, default: z}}"), "").iter().for_each(quiet);
    both(&format!("{{name: s, type: selector, default: x, option_templates: [{{name: x}}, {{name: z, property_blueprints: [{required}}}]}}]}}"), "").iter().for_each(quiet);
}

#[test]
fn a_type_that_changes_with_no_migration() {
    let tiles =
        |kind: &str, body| upgrade("{name: token, type: string}", &format!("{{name: token, type: {kind}}}"), body);
    only(&tiles("secret", "").report("check new --from old"), "unmigrated-type", "from string to secret");
    only(
        &preview(&tiles("secret", ""), "new --from old", &document(json!({ "token": "t" }))).0,
        "schema-mismatch",
        "no migration converts it",
    );
    quiet(&tiles("text", "").report("check new --from old"));
    quiet(
        &tiles("secret", "var t = p['.properties.token']; t.value = { secret: t.value };")
            .report("check new --from old"),
    );
}

#[test]
fn an_installed_version_below_the_minimum() {
    let scratch = upgrade("", "", "");
    scratch.write("new/metadata/demo.yml", metadata("2.0.0", "") + "minimum_version_for_upgrade: 1.10\n");
    assert_eq!(
        only(&scratch.report("check new --from-version 1.9.3"), "below-minimum", "from 1.10 or later")["line"],
        3
    );
    quiet(&scratch.report("check new --from-version 1.10.0-build.2"));
    let stored = json!({ "properties": {}, "applied_migrations": [], "product_version": "1.2" });
    only(&preview(&scratch, "new", &stored).0, "below-minimum", "Version 1.2 is installed");
}

#[test]
fn an_installed_version_above_the_tiles() {
    let scratch = upgrade("", "", "");
    assert_eq!(only(&scratch.report("check new --from-version 2.1"), "downgrade", "this tile is 2.0.0")["line"], 2);
    quiet(&scratch.report("check new --from-version 2.0.0-build.3"));
    let stored = json!({ "properties": {}, "applied_migrations": [], "product_version": "10.0" });
    only(&preview(&scratch, "new", &stored).0, "downgrade", "Version 10.0 is installed");
}

#[test]
fn a_rerun_that_resets_a_setting() {
    let check = |line: &str| {
        Scratch::new().write("gen/tile.yml", format!("name: demo\nmigration: |\n  {line}\n")).report("check gen")
    };
    let reset = "properties.properties['.properties.org'] = { value: 'system' };";
    assert_eq!(only(&check(reset), "rerun-resets", "'.properties.org'")["line"], 3);
    quiet(&check(&format!("if (!properties.properties['.properties.org']) {reset}")));
    quiet(&on_port("p['.properties.port'] = { value: 1 };"));
}

#[test]
fn a_decision_made_on_a_placeholder() {
    let check = |body| report("", "", body, json!({ "off": "((is_off))" }));
    only(&check("p['.properties.on'] = { value: !p['.properties.off'].value };"), "placeholder-read", "om interpolate");
    quiet(&check("p['.properties.on'] = { value: p['.properties.off'].value };"));
}

#[test]
fn another_products_configuration() {
    let check = |name: &str| {
        upgrade("", "", "").write("in.yml", format!("product-name: {name}\n")).report("preview new in.yml --from old")
    };
    only(&check("cf"), "other-product", "is for 'cf'");
    quiet(&check("demo"));
}
