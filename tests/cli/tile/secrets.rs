//! No report shows a credential, however a script spells it, and all that is written holds it whole.

use serde_json::{Value, json};

use super::{SCRIPT, document, preview, script, upgrade};
use crate::harness::Scratch;

const KEY: &str = "-----BEGIN KEY-----\nhushLine1/a+b\nhushLine2?>>~\n-----END KEY-----\n";
/// "hushLine" in Base64 at each of its three alignments, from Node, and in hex.
const TELLTALES: [&str; 5] = ["hush", "aHVzaExpbm", "h1c2hMaW5l", "odXNoTGluZ", "68757368"];
const ACCEPTED: &str = "new/accepted/a.json";

fn with_sample(blueprints: &str, body: &str, sample: &Value) -> Scratch {
    let scratch = upgrade("", blueprints, body);
    scratch.write("new/samples/a.json", sample.to_string());
    scratch
}

#[track_caller]
fn assert_hidden(scratch: &Scratch, lines: &[&str]) {
    for line in lines {
        let ran = scratch.run(line);
        let shown = [ran.stdout, ran.stderr].concat();
        assert!(shown.contains("***"), "{line}\n{shown}");
        assert!(!TELLTALES.iter().any(|telltale| shown.contains(telltale)), "{line}\n{shown}");
    }
}

const PREVIEWS: [&str; 3] = ["preview new", "preview new --format json", "preview new --format html"];

#[test]
fn no_line_of_a_private_key_shows_in_any_spelling() {
    let body = r#"const k = p['.properties.c'].value.private_key_pem, base64 = (text, form) => Buffer.from(text).toString(form);
        const spellings = ['CERT\n' + k.trim(), k.split('\n')[1], k.split('\n').join(''), k.split('\n').join(' '),
          k.replaceAll('\n', '\r\n'), JSON.stringify({ key: k }), JSON.stringify(JSON.stringify(k)),
          encodeURIComponent(k), encodeURI(k), new URLSearchParams({ k }).toString(), base64(k, 'hex'),
          base64(JSON.stringify({ k }), 'base64'), base64(k, 'base64').replace(/.{16}/g, '$&\n'),
          ...['', 'a', 'ab'].flatMap((head) => ['base64', 'base64url'].map((form) => base64(head + k, form)))];
        spellings.forEach((text, at) => {
          p['.properties.value' + at] = { value: text };
          p['.properties.map'].value[text] = at;
          console.log(text, { [text]: [text] });
        });
        p['.properties.lines'] = { value: k.split('\n') };
        p['.properties.' + k.split('\n')[1]] = { value: { [k]: NaN, [k.trim()]: Math.random() } };
        try { JSON.parse(k.split('\n')[2]) } catch (error) { console.log(error.message) }"#;
    let sample = document(json!({ "c": { "cert_pem": "a-certificate", "private_key_pem": KEY }, "map": {} }));
    let scratch = with_sample("", body, &sample);
    assert_hidden(&scratch, &PREVIEWS);
    assert_hidden(&scratch, &["test new --format junit", "migrate new new/samples --out out --format json"]);
    assert_eq!(
        scratch.read_json("out/a.json")["properties"][".properties.value0"]["value"],
        format!("CERT\n{}", KEY.trim())
    );

    scratch.run("test new --accept").exits(0);
    let accepted = scratch.read(ACCEPTED);
    assert!(
        accepted.contains("a-certificate") && !TELLTALES.iter().any(|telltale| accepted.contains(telltale)),
        "{accepted}"
    );
    scratch.run("test new").exits(0);
    scratch.write(SCRIPT, script("abortMigration('Not ' + btoa(p['.properties.c'].value.private_key_pem));"));
    assert_hidden(&scratch, &["test new", "test new --format json", "test new --format junit"]);
}

#[test]
fn a_string_that_a_later_script_makes_a_secret_is_masked_in_the_earlier_steps() {
    let body = "p['.properties.copy'] = { value: p['.properties.plain'].value };";
    let scratch = with_sample("", body, &document(json!({ "plain": "hush-later" })));
    let later = script("p['.properties.copy'].value = { secret: p['.properties.copy'].value };");
    scratch.write("new/migrations/v1/202402010000_later.js", later);
    assert_hidden(&scratch, &PREVIEWS);
}

#[test]
fn a_secret_within_a_secret_or_a_url_is_masked() {
    let body = "p['.properties.copy'] = { value: p['.properties.db'].value };
        p['.properties.pem'] = { value: JSON.parse(p['.properties.account'].value.secret).private_key };";
    let account = json!({ "type": "service_account", "private_key": KEY }).to_string();
    let sample = document(json!({ "account": { "secret": account }, "db": "postgres://ann:hush@it@db.example/app" }));
    let scratch = with_sample("", body, &sample);
    assert_hidden(&scratch, &PREVIEWS);
    scratch.run("preview new").says("postgres://ann:***@db.example/app");
}

#[test]
fn a_property_that_no_blueprint_declares_is_masked_by_its_name() {
    let secrets = json!({ "smtp_password": "hush-1", "apiToken": "hush-2", "client_secret": "hush-3", "ssh_keys": ["hush-4"],
        "users": [{ "name": { "value": "shown-1" }, "access_key": { "value": "hush-5" } }], "options": { "token": "hush-6" },
        "monkey": "shown-2", "public_key": "shown-3", "token_url": "shown-4", "sort_key": "shown-5", "password_max_retry": 77 });
    let mut sample = document(secrets);
    sample["syslog_configuration"] = json!({ "auth_token": "hush-7" });
    let scratch = with_sample(
        "{name: sort_key, type: string}",
        "console.log(JSON.stringify(input)); delete p['.properties.apiToken'];",
        &sample,
    );
    assert_hidden(&scratch, &PREVIEWS);
    let harmless = ["shown-1", "shown-2", "shown-3", "shown-4", "shown-5", r#"{"value":77}"#];
    harmless.into_iter().fold(scratch.run("preview new"), |ran, text| ran.says(text));
    scratch.run("preview new --reveal").says("hush-1");
}

/// The value that the preview shows for a script's `expression`.
fn shown(values: Value, expression: &str) -> Value {
    let body = format!(
        "const v = (name) => p['.properties.' + name].value; p['.properties.out'] = {{ value: {expression} }};"
    );
    preview(&upgrade("", "", &body), "new", &document(values)).1["properties"][".properties.out"]["value"].take()
}

#[test]
fn a_password_is_masked_in_latin_1_in_html_and_with_doubled_quotes() {
    let spellings = r#"((pw) => [btoa(pw), escape(pw), btoa(escape(pw)), unescape(encodeURIComponent(pw)),
        Buffer.from(pw, 'latin1').toString('hex'), pw.replaceAll("'", "''"), pw.replaceAll('"', '""'),
        pw.replaceAll('&', '&amp;').replaceAll('"', '&quot;').replaceAll("'", '&#39;'), btoa('adm:' + pw)])(v('c').secret)"#;
    let shown = shown(json!({ "c": { "secret": "Zürich'20\"24&hunter" } }), spellings);
    assert_eq!(shown, json!(["***", "***", "***", "***", "***", "***", "***", "***", "YWRtO***"]));
}

#[test]
fn an_undeclared_secret_is_found_in_rows_in_sets_and_in_texts() {
    let values = json!({ "public_repo_private_key": "hush-1", "secretvalue": "hush-2", "keyfile": "hush-3",
        "db": "postgres://adm:hush/4#a@h/db", "config": r#"{"password":"hush-5"}"#, "list": r#"[{"apiKey":"hush-6"}]"#,
        "args": r#"--a={"token":"hush-7"} --b={"token":"hush-8"}"#, "secrets": { "url": "hush-9" },
        "env": [{ "name": "DB_PASSWORD", "value": "hush-a" }, { "Key": "token", "Value": "hush-b" }, { "name": "HOST", "value": "shown" }],
        "rows": [{ "key": { "value": "API_TOKEN" }, "value": { "value": "hush-c" } }], "more": { "tokens": { "path": "hush-d" } } });
    let shown = shown(values, "JSON.stringify(p)").to_string();
    assert!(!shown.contains("hush"), "{shown}");
    assert!(["DB_PASSWORD", "API_TOKEN", "shown", "adm:***@h/db"].iter().all(|text| shown.contains(text)), "{shown}");
}

#[test]
fn a_guess_by_name_leaves_ordinary_text_readable() {
    let values = json!({ "tags": [{ "key": "team", "value": "blue" }], "use_token": "enabled", "db_password": "boat",
        "rows": [{ "key": { "value": "owner" }, "value": { "value": "ann" } }], "api_token": "hush-1" });
    let copies = "['steamboat team blue owner', 'enabled', 'pw=' + v('db_password'), 'a' + v('api_token') + 'z']";
    assert_eq!(shown(values, copies), json!(["steamboat team blue owner", "enabled", "pw=***", "a***z"]));
}

#[test]
fn a_number_is_masked_as_javascript_writes_it() {
    let scratch =
        upgrade("", "", "p['.properties.copy'] = { value: 'pw=' + p['.properties.pin'].value.secret + ';' };");
    for number in ["98765432109876543210", "1234567.10"] {
        scratch
            .write("in.yml", format!("product-properties:\n  .properties.pin:\n    value:\n      secret: {number}\n"));
        scratch.run("preview new in.yml").says("pw=***;");
    }
}

#[test]
fn a_password_that_is_an_ordinary_word_leaves_the_names_readable() {
    let scratch = upgrade("", "", "p['.properties.smtp_password'].value = { secret: 'password' };");
    let (_, result) = preview(&scratch, "new", &document(json!({ "smtp_password": "password" })));
    assert_eq!(result["properties"][".properties.smtp_password"]["value"], json!({ "secret": "***" }));
}

#[test]
fn the_refusal_of_a_document_quotes_no_secret() {
    let scratch = upgrade("", "", "");
    let head = "product-properties:\n  .properties.a_token: {value: hush-1}\n";
    scratch.write("stray.yml", format!("{head}  hush-1: 1\n"));
    scratch.write("twice.yml", format!("{head}  .properties.b: {{hush-1: 1, hush-1: 2}}\n"));
    scratch.write(
        "twice.json",
        r#"{"properties": {".properties.a": {"value": {"secret": "hush-1", "hush-1": 1, "hush-1": 2}}}}"#,
    );
    assert_hidden(&scratch, &["preview new stray.yml", "preview new twice.yml", "preview new twice.json"]);
}

#[test]
fn a_result_that_was_accepted_with_less_masked_still_passes() {
    let body = "const k = p['.properties.login'].value.password; p['.properties.map'] = { value: { [k]: btoa(k) } };";
    let sample =
        json!({ "smtp_password": "hush-mail", "api_token": "ann:hush-word", "login": { "password": "hush-word" } });
    let scratch = with_sample("", body, &document(sample));
    scratch.run("test new --accept").exits(0);
    // These values are as version 0.1.0 stored them.
    let stored = json!({ "smtp_password": "hush-mail", "api_token": "ann:***", "login": { "password": "***" },
        "map": { "hush-word": "aHVzaC13b3Jk" } });
    let (present, mut earlier) = (scratch.read(ACCEPTED), scratch.read_json(ACCEPTED));
    earlier["documents"][0]["result"]["properties"] = document(stored)["properties"].take();
    scratch.write(ACCEPTED, earlier.to_string()).run("test new").exits(0);
    scratch.run("test new --accept").exits(0);
    assert_eq!(scratch.read(ACCEPTED), present);

    scratch.write(ACCEPTED, earlier.to_string()).write(SCRIPT, script("delete p['.properties.smtp_password'];"));
    scratch.run("test new").exits(1);
    assert_hidden(&scratch, &["test new", "test new --format json", "test new --format junit"]);
}

/// The `masking` row of `scripts/bench` shows how the time grows.
#[test]
fn ten_thousand_secrets_are_all_masked() {
    let secrets = (0..10_000).map(|at| (format!("p{at}"), json!({ "secret": format!("hush{at:08}") })));
    let body = "for (const key in p) p[key].value = { secret: p[key].value.secret + 'x' };";
    let scratch = with_sample("", body, &document(secrets.collect()));
    let report = scratch.report("preview new --time-limit 60000");
    let patch = report["documents"][0]["patch"].as_array().unwrap();
    assert_eq!(patch.iter().filter(|operation| operation["value"] == "***").count(), 10_000);
    assert!(!report.to_string().contains("hush"));
}

#[test]
fn credentials_are_masked_until_asked_for_and_written_whole() {
    let body = "console.log(p); p['.properties.token'].value = { secret: p['.properties.token'].value };
                p['.properties.login'].value.password += '-two'; p['.properties.rows'].value.pop();";
    let scratch = upgrade("", "{name: token, type: secret}", body);
    let values = json!({ "token": "hush-token", "login": { "identity": "ann", "password": "hush-word" }, "rows": [{ "key": { "value": { "secret": "hush-row" } } }] });
    scratch.write("in.json", document(values).to_string());
    for format in ["text", "json"] {
        let ran = scratch.run(&format!("preview new in.json --from old --format {format}")).says("***");
        assert!(!ran.stdout.contains("hush") && !ran.stderr.contains("hush"), "{}", ran.stdout);
    }
    scratch.run("preview new in.json --from old --reveal").says("hush-word-two");
    scratch.run("migrate new in.json --from old --out out").exits(0);
    assert_eq!(scratch.read_json("out/in.json")["properties"][".properties.token"]["value"]["secret"], "hush-token");
}

#[test]
fn a_password_is_masked_when_a_log_escapes_it_or_an_error_cuts_it() {
    let cases = [
        ("console.log(p['.properties.key']);", "hush'word".to_owned()),
        ("throw new Error(p['.properties.key'].value.secret);", "hush".repeat(800)),
    ];
    for (body, secret) in cases {
        let scratch = upgrade("", "", body);
        scratch.write("in.json", document(json!({ "key": { "secret": secret } })).to_string());
        let ran = scratch.run("preview new in.json --from old --format json").says("***");
        assert!(!ran.stdout.contains("hush"), "{}", ran.stdout);
    }
}

#[test]
fn a_password_of_digits_is_masked_too() {
    let scratch = upgrade("", "", "p['.properties.copy'] = { value: { secret: p['.properties.pin'].value.secret } };");
    scratch.write("in.yml", "product-properties:\n  .properties.pin:\n    value:\n      secret: 98765432\n");
    for format in ["text", "json", "html"] {
        let ran = scratch.run(&format!("preview new in.yml --from old --format {format}")).says("***");
        assert!(!ran.stdout.contains("98765432"), "{}", ran.stdout);
    }
    scratch.run("preview new in.yml --from old --reveal").says("98765432");
}
