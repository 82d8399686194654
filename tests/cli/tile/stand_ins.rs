//! Credentials as the API and `om` give them: masked, as placeholders, or not at all.

use super::*;
use crate::harness::{codes, findings};

const TOKEN: &str =
    "{name: token, type: secret, configurable: true}, {name: user, type: string, configurable: true, optional: true}";

#[test]
fn a_value_computed_from_one_is_reported_in_each_form() {
    let scratch =
        upgrade(TOKEN, TOKEN, "p['.properties.user'] = { value: p['.properties.token'].value.secret.split('.')[0] };");
    let nested = "product-name: demo\nproduct-properties:\n  .properties.token:\n    value:\n      secret: ((properties_token.secret))\n";
    scratch.write("placeholders.yml", nested).write("none.yml", "product-name: demo\nproduct-properties: {}\n");
    scratch.write("masked.json", document(json!({ "token": { "secret": "***" }, "user": null })).to_string());
    for input in ["placeholders.yml", "none.yml", "masked.json"] {
        let report = scratch.report(&format!("migrate new {input} --from old --out plain"));
        only(&report, "placeholder-read", "the secret of '.properties.token'");
        scratch.run(&format!("migrate new {input} --from old --out strict --strict")).exits(1);
        assert!(!scratch.path("strict").join(input).exists());
    }
}

#[test]
fn each_type_fits_as_the_api_masks_it_and_comes_back_as_it_was() {
    for (kind, masked) in [
        ("secret", json!({ "secret": "***" })),
        ("simple_credentials", json!({ "password": "***" })),
        ("salted_credentials", json!({ "password": "***", "salt": "***" })),
        ("rsa_cert_credentials", json!({ "private_key_pem": "***" })),
        ("rsa_pkey_credentials", json!({ "private_key_pem": "***" })),
    ] {
        let blueprints = |name| {
            format!(
                "{{name: {name}, type: {kind}}}, {{name: rows, type: collection, property_blueprints: [{{name: key, type: {kind}}}]}}"
            )
        };
        let scratch = upgrade(
            &blueprints("a"),
            &blueprints("b"),
            "p['.properties.b'] = p['.properties.a']; delete p['.properties.a'];",
        );
        let rows = json!([{ "guid": { "value": "g" }, "key": { "value": masked } }]);
        scratch.write("in.json", document(json!({ "a": masked, "rows": rows })).to_string());
        let report = scratch.run("migrate new in.json --from old --out out --strict --format json").json();
        assert_eq!(codes(&report), [""; 0], "{kind}");
        assert_eq!(
            scratch.read_json("out/in.json")["properties"],
            document(json!({ "b": masked, "rows": rows }))["properties"]
        );
    }
}

#[test]
fn one_that_moves_to_a_variable_is_not_dropped() {
    let body = "input.variable_migrations.push({ from: p['.properties.door'], to_variable: 'door-code' });";
    let scratch = upgrade("{name: door, type: secret, configurable: true}", "{name: gate, type: secret}", body);
    scratch.replace(
        "new/metadata/demo.yml",
        "name: demo",
        "name: demo\nvariables: [{name: door-code, type: password}]",
    );
    for command in ["check", "preview"] {
        assert_eq!(findings(&scratch.report(&format!("{command} new --from old"))), Vec::<&Value>::new());
    }
    scratch.write(SCRIPT, script(""));
    only(&scratch.report("preview new --from old"), "schema-mismatch", "would be dropped");
}

#[test]
#[ignore = "needs STUDIO_REAL_DATA"]
fn the_masked_credentials_of_a_real_tile_raise_nothing() {
    let metadata = std::fs::read(crate::harness::real_data("tile/cf-2.2.2.yml")).unwrap();
    let scratch = Scratch::new();
    scratch.write("old/metadata/cf.yml", &metadata).write("new/metadata/cf.yml", &metadata);
    let masking = "const masked = {};
        for (const [key, { value }] of Object.entries(p)) {
          const parts = ['secret', 'password', 'salt', 'private_key_pem'].filter((part) => value?.[part]);
          if (parts.length) masked[key] = { value: Object.fromEntries(parts.map((part) => [part, '***'])) };
        }
        console.log(JSON.stringify({ properties: masked }));";
    let report = scratch.write(SCRIPT, script(masking)).report("preview new --from old --reveal");
    let logged = report["documents"][0]["steps"][0]["logs"][0]["text"].as_str().unwrap();
    let input: Value = serde_json::from_str(logged).unwrap();
    assert!(input["properties"].as_object().unwrap().len() > 50);
    // With no old version, each value is judged as it stands.
    scratch.write(SCRIPT, script(""));
    let (report, result) = preview(&scratch, "new", &input);
    assert!(findings(&report).iter().all(|finding| finding["reason"] != "wrong-value"), "{report:#}");
    assert_eq!(result["properties"], input["properties"]);
}
