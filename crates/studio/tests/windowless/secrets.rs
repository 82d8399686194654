//! No pane and no saved report shows a credential, and no error a URL's password.

use serde_json::{Value, json};

use crate::window::Window;

tests![
    the_review_and_its_report_mask_an_undeclared_password,
    no_pane_of_the_author_shows_a_secret,
    a_sample_that_cannot_be_read_stays_out_of_the_editor,
    a_sample_is_sent_and_edited_once_revealed,
    credentials_are_hidden_again_also_while_the_bundle_does_not_open,
    no_completion_is_a_secret,
    no_field_echoes_the_password_of_a_url,
];

const SAMPLE: &str = "product-name: mail
product-properties:
  .properties.smtp_host: {value: mail.example}
  .properties.smtp_password: {value: hush-mail}
";
const SCRIPT: &str = "exports.migrate = function (input) {
  const p = input.properties, password = p['.properties.smtp_password'].value;
  p['.properties.logins'] = { value: { [password]: btoa(password), host: p['.properties.smtp_host'].value } };
  delete p['.properties.smtp_password'];
  console.log(password);
  return input;
};";
const SCRIPT_PATH: &str = "migrations/v1/202401010000_a.js";

fn opened(sample: &str) -> Window {
    let window = Window::with_files(&[(&format!("tile/{SCRIPT_PATH}"), SCRIPT), ("tile/samples/a.yml", sample)]);
    window.open("tile");
    window
}

fn view() -> Value {
    json!({ "offset": 0, "limit": 100 })
}

#[track_caller]
fn assert_masked(shown: &str) {
    // From Node: btoa('hush-mail').
    assert!(!shown.contains("hush") && !shown.contains("aHVzaC1tYWls"), "{shown}");
    assert!(shown.contains("***") && shown.contains("mail.example"), "{shown}");
}

fn the_review_and_its_report_mask_an_undeclared_password() {
    let window = opened(SAMPLE);
    window.migrate(json!({ "step": "add", "sources": [window.path("tile/samples/a.yml")] })).unwrap();
    window.migrate(json!({ "step": "review", "again": false })).unwrap();
    window.wait_for("migration", |state| state["review"].is_object() && state["work"].is_null());
    window.query(json!({ "kind": "account", "entry": 0, "view": view() }));
    window.query(json!({ "kind": "forAuthor", "entry": 0 }));
    assert_masked(&window.received());

    let report = window.path("report.html");
    window.migrate(json!({ "step": "export", "path": report, "replace": false, "made": "today" })).unwrap();
    assert_masked(&std::fs::read_to_string(report).unwrap());
}

fn no_pane_of_the_author_shows_a_secret() {
    let window = opened(SAMPLE);
    let document = window.path("tile/samples/a.yml").canonicalize().unwrap();
    for selection in [json!({ "document": document }), json!({ "document": document, "step": 0 })] {
        let ask = |kind: &str| {
            window.query(json!({ "kind": kind, "selection": selection, "view": view(), "hidden": [], "unfolded": [],
                "turned": [], "part": { "kind": "patch" }, "path": SCRIPT_PATH }))
        };
        for kind in ["changes", "sides", "text"] {
            assert_masked(&ask(kind).to_string());
        }
        for kind in ["overview", "problems", "console", "tests", "marks"] {
            ask(kind);
        }
    }
    assert_masked(&window.received());
    assert_eq!(window.query(json!({ "kind": "marks", "path": "samples/a.yml" }))["masked"], true);
}

fn a_sample_that_cannot_be_read_stays_out_of_the_editor() {
    for (sample, is_masked) in [(&*format!("{SAMPLE}  ]"), true), ("product-name: mail\n]", false)] {
        let (window, marks) = (opened(sample), json!({ "kind": "marks", "path": "samples/a.yml" }));
        assert_eq!(window.query(marks.clone())["masked"], is_masked);
        window.act(json!({ "kind": "choose", "choices": { "reveal": true } })).unwrap();
        window.wait_for("run", |run| run["phase"] == "done");
        assert_eq!(window.query(marks)["masked"], false);
    }
}

fn a_sample_is_sent_and_edited_once_revealed() {
    let (window, file) = (opened(SAMPLE), json!({ "kind": "file", "path": "samples/a.yml" }));
    assert!(window.refuses(file.clone()) && !window.received().contains("hush"));
    assert_eq!(window.query(json!({ "kind": "file", "path": SCRIPT_PATH }))["text"], SCRIPT);

    window.act(json!({ "kind": "choose", "choices": { "reveal": true } })).unwrap();
    let (sent, text) = (window.query(file.clone()), SAMPLE.replace("hush-mail", "hush-new"));
    assert_eq!(sent["text"], SAMPLE);
    let opening = window.query(json!({ "kind": "workspace" }))["project"]["opening"].take();
    let edit = json!({ "kind": "edit", "path": "samples/a.yml", "text": text, "version": sent["version"] });
    for action in [edit, json!({ "kind": "save", "path": "samples/a.yml" })] {
        window.act(json!({ "kind": "inBundle", "opening": opening, "action": action })).unwrap();
    }
    assert_eq!(std::fs::read_to_string(window.path("tile/samples/a.yml")).unwrap(), text);

    window.wait_for("run", |run| run["phase"] == "done");
    window.act(json!({ "kind": "choose", "choices": { "reveal": false } })).unwrap();
    assert!(window.refuses(file));
}

fn credentials_are_hidden_again_also_while_the_bundle_does_not_open() {
    let window = opened(SAMPLE);
    let selection = json!({ "document": window.key("tile/samples/a.yml") });
    let sides = json!({ "kind": "sides", "selection": selection, "view": view(), "hidden": [], "unfolded": [] });
    window.act(json!({ "kind": "choose", "choices": { "reveal": true } })).unwrap();
    window.wait_for("run", |run| run["phase"] == "done");
    assert!(window.query(sides.clone()).to_string().contains("hush"));

    // No new run can replace the revealed results while the bundle does not open.
    window.in_bundle(json!({ "kind": "propose", "path": "studio.toml", "text": "[" })).unwrap();
    window.wait_for("run", |run| run["phase"] == "blocked");
    window.act(json!({ "kind": "choose", "choices": { "reveal": false } })).unwrap();
    assert!(!window.query(sides).to_string().contains("hush"));
}

fn no_completion_is_a_secret() {
    let sample = json!({ "properties": { ".properties.smtp_password": { "value": "hush-mail" },
        ".properties.logins": { "value": { "hush-mail": 1, "guest": 2 } } } });
    let window =
        Window::with_files(&[(&format!("tile/{SCRIPT_PATH}"), SCRIPT), ("tile/samples/a.json", &sample.to_string())]);
    window.open("tile");
    let offers = window.query(json!({ "kind": "completions", "owner": "value" })).to_string();
    assert!(offers.contains("guest") && !offers.contains("hush"), "{offers}");
}

fn no_field_echoes_the_password_of_a_url() {
    let window = opened(SAMPLE);
    // Each lacks a host, or is no URL at all.
    for url in ["http://ops:hush@/", "http://ops:hush/#@/", "http:/ops:hush@/db", "http//ops:hush@/db", "ops:hush@/db"]
    {
        let actions = [
            json!({ "kind": "open", "path": url, "inputs": [] }),
            json!({ "kind": "addSamples", "paths": [url] }),
            json!({ "kind": "drop", "paths": [url, url] }),
            json!({ "kind": "choose", "choices": { "from": url } }),
            json!({ "kind": "create", "dialect": "tile", "sample": false, "parent": window.path(""), "name": url }),
        ];
        actions.into_iter().for_each(|action| assert!(window.act(action).is_err(), "{url}"));
        let steps = [
            json!({ "step": "add", "sources": [url] }),
            json!({ "step": "addView", "database": url }),
            json!({ "step": "salvage", "run": "0", "folder": url }),
            json!({ "step": "export", "path": format!("{url}.html"), "replace": false, "made": "" }),
        ];
        steps.into_iter().for_each(|step| assert!(window.migrate(step).is_err(), "{url}"));
    }
    assert!(window.act(json!({ "kind": "choose", "choices": { "fromVersion": "http://ops:hush@/" } })).is_err());
    assert!(!window.received().contains("hush"), "{}", window.received());
}
