//! Each of Desk's checks fires on a mistake, and stays quiet on a correct script that looks alike.

use serde_json::{Value, json};

use crate::{
    desk::*,
    harness::{Scratch, findings},
};

/// The pointers of one code's findings, where `body` is the function of both `a` and `g`.
fn found(code: &str, body: &str, machine: &str, element: &Value) -> Vec<String> {
    let scratch = bundle(&format!(
        "const f = async (element) => {{ const p = element.parameter; {body} }}\nexport default {{ a: f, g: f }}"
    ));
    if !machine.is_empty() {
        scratch.write("b/sources/a.lf", machine);
    }
    let (report, _) = preview(&scratch, std::slice::from_ref(element), "");
    assert_eq!(report["summary"]["failed"], 0, "{report:#}");
    let matching = findings(&report).into_iter().filter(|finding| finding["code"] == code);
    matching.map(|finding| finding["pointer"].as_str().unwrap().replace("/containers/0/elements/0", "")).collect()
}

const QUIET: [&str; 0] = [];

#[test]
fn ignored_write() {
    let (machine, element) = ("a { parameterType { float gap; } }", app("a", json!({ "width": 1 })));
    assert_eq!(found("ignored-write", "p.gapp = p.width", machine, &element), ["/parameter/gapp"]);
    assert_eq!(found("ignored-write", "element.bundle.version = '1.1'", machine, &element), ["/bundle/version"]);
    assert_eq!(found("ignored-write", "p.gap = p.width; element.id = element.id", machine, &element), QUIET);
}

#[test]
fn not_json() {
    let element = app("a", json!({ "force": path("speed"), "n": 1 }));
    assert_eq!(found("not-json", "p.force *= 100", "", &element), ["/parameter/force"]);
    assert_eq!(found("not-json", "p.n = p.missing", "", &element), ["/parameter/n"]);
    assert_eq!(found("not-json", "if (typeof p.force === 'number') p.force *= 100; delete p.n", "", &element), QUIET);
}

#[test]
fn unparameterized() {
    let machine = "a { parameterType { float x; float y; } }";
    assert_eq!(found("unparameterized", "", machine, &app("a", json!({ "x": 1 }))), ["/parameter/y"]);
    assert_eq!(found("unparameterized", "p.y = 0", machine, &app("a", json!({ "x": 1 }))), QUIET);
    assert_eq!(
        found("unparameterized", "", machine, &app("a", json!({ "x": null }))),
        QUIET,
        "it could not run before"
    );
}

#[test]
fn schema_mismatch() {
    let machine = "a { parameterType { int n; [2]float at; { bool on; } mode; } }";
    let element = app("a", json!({ "n": 3, "at": [0, 0], "mode": {} }));
    let wrong = ["/parameter/n", "/parameter/at", "/parameter/mode/on"];
    assert_eq!(found("schema-mismatch", "p.n /= 2; p.at.push(0)", machine, &element), wrong);
    assert_eq!(
        found(
            "schema-mismatch",
            "p.n *= 2; p.at[1] = { access: ['parameter', 'speed'] }; p.mode.on = true",
            machine,
            &element
        ),
        QUIET
    );
}

#[test]
fn dangling_access_path() {
    let element = group("g", json!({ "v": 1 }), &[app("other", json!({ "p": path("v"), "old": path("never") }))]);
    let rename = "p.w = p.v; delete p.v;";
    assert_eq!(found("dangling-access-path", rename, "", &element), ["/parameter/p"]);
    let repoint = "element.containers[0].elements[0].parameter.p.access[2] = 'w'";
    assert_eq!(found("dangling-access-path", &[rename, repoint].concat(), "", &element), QUIET);
}

#[test]
fn an_access_path_that_an_outer_parameter_takes_over() {
    let with_outer = |outer: i32| {
        let inner = group("g", json!({ "v": 1 }), &[app("other", json!({ "p": path("v") }))]);
        found("dangling-access-path", "p.w = p.v; delete p.v;", "", &group("outer", json!({ "v": outer }), &[inner]))
    };
    assert_eq!(with_outer(2), ["/parameter/p"]);
    assert_eq!(with_outer(1), QUIET);
}

#[test]
fn indices_in_access_paths_start_at_one() {
    let element = app("a", json!({}));
    let at = |index| {
        found("dangling-access-path", &format!("p.at = {{ access: ['parameter', 'poses', {index}] }}"), "", &element)
            .len()
    };
    assert_eq!([at(0), at(1), at(2), at(3)], [1, 0, 0, 1]);
}

#[test]
fn unknown_function() {
    let check = |key: &str| {
        let scratch = bundle(&format!("export default {{ async {key}() {{}} }}"));
        scratch.write("old/manifest.json", r#"{"version":"1.0"}"#).write("old/sources/a.lf", "gripper_move { }");
        scratch.run("check b --from old").exits(0).stdout.contains("Did you mean gripper_move?")
    };
    assert_eq!([check("gripper_mvoe"), check("gripper_move"), check("older_app")], [true, false, false]);
}

#[test]
fn misnamed_index() {
    let scratch = Scratch::new();
    scratch.write("b/manifest.json", r#"{"version":"1"}"#).write("b/migrations/shared.mjs", "");
    scratch.run("check b --strict").exits(0);
    scratch.write("b/migrations/index.js", "").run("check b --strict").exits(1).says("misnamed-index");
}
