//! Values, variables and the way around the scripts, for the selected document.

use serde_json::{Value, json};

use crate::{author::SCRIPT, window::Window};

tests![
    a_name_has_the_value_of_the_selection_in_each_pass,
    a_pin_has_the_value_of_its_expression,
    imports_are_listed_searched_and_led_to,
    the_console_can_follow_the_selection,
    no_value_is_a_credential,
    the_fields_of_the_function_s_element_are_offered_first,
];

const TEXT: &str = "const { double } = require('../helpers/numbers');
exports.migrate = (item) => {
  console.log(item._id);
  for (const row of item.rows) {
    row.size = double(row.size); //?
  }
  return { isChanged: true, item };
};";

fn opened() -> Window {
    let window = Window::with_files(&[
        (&format!("q/{SCRIPT}"), TEXT),
        ("q/helpers/numbers.js", "// Sizes\nfunction double(size) { return 2 * size; }\nmodule.exports = { double };"),
        ("q/samples/a.json", r#"{"_id":"a","rows":[{"size":1},{"size":5},{"size":9}]}"#),
        ("q/samples/b.json", r#"{"_id":"b","rows":[{"size":70}]}"#),
    ]);
    window.open("q");
    window
}

fn selection(window: &Window, file: &str) -> Value {
    json!({ "document": window.key(file), "step": null })
}

fn view() -> Value {
    json!({ "offset": 0, "limit": 99 })
}

fn seen(window: &Window, file: &str, target: &Value, passes: Value) -> Value {
    let selection = selection(window, file);
    window.query(json!({ "kind": "values", "selection": selection, "target": target, "passes": passes }))[0].clone()
}

fn a_name_has_the_value_of_the_selection_in_each_pass() {
    let window = opened();
    let size = json!({ "name": { "file": SCRIPT, "line": 5, "column": 27 } });
    let first = seen(&window, "q/samples/a.json", &size, json!([]));
    assert_eq!([&first["expression"], &first["value"]["text"]], ["row.size", "1"]);
    assert_eq!(first["repeat"], json!({ "line": 4, "isLoop": true, "pass": 1, "passes": 3 }));
    assert_eq!(seen(&window, "q/samples/a.json", &size, json!([[4, 3]]))["value"]["text"], "9");
    assert_eq!(seen(&window, "q/samples/b.json", &size, json!([]))["value"]["text"], "70");

    let item = json!({ "name": { "file": SCRIPT, "line": 2, "column": 20 } });
    let tree = seen(&window, "q/samples/a.json", &item, json!([]))["value"].take();
    assert_eq!(tree["members"][1]["members"][1]["members"][0]["text"], "5", "as it was then, not as it ends");
}

fn a_pin_has_the_value_of_its_expression() {
    let (window, pins) = (opened(), json!({ "pins": { "file": SCRIPT } }));
    assert_eq!(seen(&window, "q/samples/a.json", &pins, json!([[4, 2]]))["value"]["text"], "10");
    window.type_into(SCRIPT, &TEXT.replace("double(row.size)", "double(row.size"));
    window.wait_for("run", |run| run["phase"] == "blocked");
    assert_eq!(seen(&window, "q/samples/a.json", &pins, json!([])), Value::Null, "not that of an older text");
}

fn imports_are_listed_searched_and_led_to() {
    let window = opened();
    assert_eq!(window.project()["files"][1], json!({ "path": "helpers/numbers.js", "kind": "import" }));
    let found = window.query(json!({ "kind": "search", "text": "size", "view": view() }));
    let in_helper = found["rows"].as_array().unwrap().iter().filter(|row| row["at"]["file"] == "helpers/numbers.js");
    assert_eq!((in_helper.count(), &found["total"]), (3, &json!(5)));
    let definition = |line, column| {
        window.query(json!({ "kind": "definition", "at": { "file": SCRIPT, "line": line, "column": column } }))
    };
    assert_eq!(definition(5, 16), json!({ "file": "helpers/numbers.js", "line": 2, "column": 10 }));
    assert_eq!(definition(3, 3), Value::Null);
}

fn the_console_can_follow_the_selection() {
    let window = opened();
    let selection = selection(&window, "q/samples/b.json");
    let console = |follows| {
        window.query(json!({ "kind": "console", "selection": selection, "follows": follows, "view": view() }))
    };
    assert_eq!([&console(false)["total"], &console(true)["total"]], [2, 1]);
    assert_eq!(console(true)["rows"][0]["log"]["text"], "b");
}

fn no_value_is_a_credential() {
    let path = "migrations/v1/202401010000_a.js";
    let script =
        "exports.migrate = function (input) {\nvar all = input.properties; //?\nreturn input.nothing.here;\n};";
    let sample = r#"{"properties":{".properties.smtp_password":{"value":"hush-mail"}}}"#;
    let window = Window::with_files(&[(&format!("tile/{path}"), script), ("tile/samples/a.json", sample)]);
    window.open("tile");
    let pinned = seen(&window, "tile/samples/a.json", &json!({ "pins": { "file": path } }), json!([]));
    let locals = window.query(json!({ "kind": "locals", "selection": selection(&window, "tile/samples/a.json") }));
    assert!(pinned.to_string().contains("***") && locals.to_string().contains("***"), "{pinned} {locals}");
    assert!(!window.received().contains("hush"));
}

fn the_fields_of_the_function_s_element_are_offered_first() {
    let window = Window::with_files(&[
        ("b/manifest.json", r#"{"version":"1.1"}"#),
        ("b/migrations/index.mjs", "export default {}"),
        ("b/sources/grasp.lf", "grasp { parameterType { float force; float gap; } }"),
        ("b/sources/wait.lf", "wait { parameterType { float seconds; } }"),
    ]);
    window.open("b");
    let own = |within: &str| {
        let offers = window.query(json!({ "kind": "completions", "owner": "parameter", "within": [within] }));
        let own = offers.as_array().unwrap().iter().take_while(|offer| offer["own"] == true);
        Value::from_iter(own.map(|offer| offer["label"].clone()))
    };
    assert_eq!((own("grasp"), own("wait"), own("helper")), (json!(["force", "gap"]), json!(["seconds"]), json!([])));
}
