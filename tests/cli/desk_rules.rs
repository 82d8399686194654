//! Desk's rules, and our decisions where its documentation is silent.

use serde_json::{Value, json};

use crate::{
    desk::*,
    harness::{codes, finding},
};

fn stamp() -> Value {
    json!({ "name": "b", "version": "1.1" })
}

#[test]
fn the_documented_example_gives_the_documented_result() {
    let scratch = bundle(
        "async function upgrade({ bundle, parameter }) {
           if (bundle.version !== '1.0') return
           Object.assign(parameter, { new_param_with_default: 'foo', new_param_without_default: null, new_param_2: parameter.param_2 })
           delete parameter.param_1
           delete parameter.param_2
           parameter.param_3 *= 100
         }
         export default { my_app: upgrade }",
    );
    scratch.write(
        "b/sources/my_app.lf",
        "my_app { parameterType { string new_param_with_default; string new_param_without_default; string new_param_2; float param_3; } }",
    );
    let (_, result) =
        preview(&scratch, &[app("my_app", json!({ "param_1": "a", "param_2": "b", "param_3": 0.5 }))], "");
    let expected = json!({ "new_param_with_default": "foo", "new_param_without_default": null, "new_param_2": "b", "param_3": 50 });
    assert_eq!((&result[0]["parameter"], &result[0]["bundle"]), (&expected, &stamp()));
}

#[test]
fn elements_run_depth_first_and_see_migrated_parents_nearest_first() {
    let scratch = bundle(
        "const visit = async (element, parents) => {
           console.log(element.id, parents.map((parent) => `${parent.name}@${parent.bundle.version}`).join())
           element.name += '!'
         }
         export default { outer: visit, inner: visit, a: visit, z: visit }",
    );
    let inner = group("inner", json!({}), &[app("a", json!({}))]);
    let (report, _) =
        preview(&scratch, &[group("outer", json!({}), &[inner, app("z", json!({}))]), app("a", json!({}))], "");
    assert_eq!(logs(&report), ["outer ", "inner outer!@1.1", "a inner!@1.1,outer!@1.1", "z outer!@1.1", "a "]);
    assert_eq!(
        steps(&report, "pointer")[2],
        "/containers/0/elements/0/containers/0/elements/0/containers/0/elements/0"
    );
}

#[test]
fn a_script_sees_only_the_documented_fields_and_the_others_are_kept() {
    let scratch = bundle(
        "export default {
           async g(element) { console.log(JSON.stringify(element)) },
           async a(element, [parent]) { console.log(Object.keys(parent).join(), parent.containers[0].elements.length) },
         }",
    );
    let link = json!({ "id": "l", "name": "L", "timelineLink": "0_x", "enabled": true });
    let elements = [with(app("a", json!({})), "enabled", json!(false)), link.clone()];
    let (report, result) =
        preview(&scratch, &[with(group("g", json!({}), &elements), "isTracePoint", json!(true))], "");
    let mut seen =
        group("g", json!({}), &[app("a", json!({})), json!({ "id": "l", "name": "L", "timelineLink": "0_x" })]);
    seen["containers"][0].as_object_mut().unwrap().remove("relativePath");
    assert_eq!(serde_json::from_str::<Value>(logs(&report)[0]).unwrap(), seen);
    assert_eq!(logs(&report)[1], "id,name,libraryItemId,bundle,parameter,containers 2");
    let children = &result[0]["containers"][0]["elements"];
    assert_eq!(
        (&result[0]["isTracePoint"], &children[0]["enabled"], &children[1]),
        (&json!(true), &json!(false), &link)
    );
}

#[test]
fn only_the_modifiable_fields_change() {
    let scratch = bundle(
        "const rewrite = async (element) => Object.assign(element, { id: 'x', name: 'N', link: 'l', libraryItemId: 'i', parameter: { p: 1 }, bundle: {} })
         export default { a: rewrite, g: rewrite }",
    );
    let (report, result) = preview(&scratch, &[app("a", json!({})), group("g", json!({}), &[])], "");
    assert_eq!(result[0], json!({ "id": "a", "name": "N", "link": "l", "bundle": stamp(), "parameter": { "p": 1 } }));
    assert_eq!(
        (&result[1]["id"], &result[1]["libraryItemId"], result[1].get("link")),
        (&json!("g"), &json!("i"), None)
    );
    assert_eq!(finding(&report, "ignored-write")["pointer"], "/containers/0/elements/0/id");
}

#[test]
fn a_function_is_chosen_by_the_stored_link_and_called_once() {
    let scratch = bundle(
        "export default { async a(element) { element.link = 'c' }, async c(element) { element.name = 'twice' } }",
    );
    let (_, result) =
        preview(&scratch, &[with(app("a", json!({})), "id", json!("c")), app("constructor", json!({}))], "");
    assert_eq!((&result[0]["link"], &result[0]["name"]), (&json!("c"), &json!("a")));
    assert_eq!(result[1]["bundle"], stamp());
}

#[test]
fn an_element_belongs_to_the_bundle_that_it_names_or_that_knows_it() {
    let scratch = bundle("export default { async a(element) { element.name = 'ran' } }");
    scratch.write("b/sources/m.lf", "m { }");
    let named = |name| with(app("a", json!({})), "bundle", json!({ "name": name, "version": "0.0" }));
    let bare = |link| unstamped(app(link, json!({})));
    let (report, _) =
        preview(&scratch, &[named("b"), named("other"), named("unknown"), bare("a"), bare("m"), bare("x")], "");
    assert_eq!(steps(&report, "status"), ["changed", "unchanged", "changed", "changed", "changed", "unchanged"]);
}

#[test]
fn a_script_sees_the_stored_version_then_the_given_one_then_unknown() {
    let scratch = bundle("export default { async a({ bundle }) { console.log(bundle.name, bundle.version) } }");
    scratch.write("old/manifest.json", r#"{"version":"0.7"}"#);
    let elements = [app("a", json!({})), unstamped(app("a", json!({})))];
    for (flags, seen) in [("", "unknown 0.0"), ("--from-version 0.9", "b 0.9"), ("--from old", "b 0.7")] {
        assert_eq!(logs(&preview(&scratch, &elements, flags).0), ["b 1.0", seen]);
    }
}

#[test]
fn the_present_version_is_left_alone_and_a_newer_one_fails() {
    let scratch = bundle("export default { async a(element) { element.name = 'ran' } }");
    let at = |version| [with(app("a", json!({})), "bundle", json!({ "name": "b", "version": version }))];
    assert_eq!(preview(&scratch, &at("1.1"), "").0["summary"]["unchanged"], 1);
    let (report, _) = preview(&scratch, &at("1.10"), "");
    assert_eq!((&report["summary"]["failed"], codes(&report)), (&json!(1), vec!["newer-version"]));
}

#[test]
fn writes_to_parents_are_discarded() {
    let scratch = bundle(
        "export default { async a(element, [parent]) {
           console.log(parent.parameter.v)
           parent.parameter.v = 2
           parent.containers[0].elements[0].name = 'x'
         } }",
    );
    let (report, result) =
        preview(&scratch, &[group("g", json!({ "v": 1 }), &[app("a", json!({})), app("a", json!({}))])], "");
    assert_eq!(logs(&report), ["1", "1"]);
    assert_eq!(
        (&result[0]["parameter"]["v"], &result[0]["containers"][0]["elements"][0]["name"]),
        (&json!(1), &json!("a"))
    );
    assert_eq!(finding(&report, "ignored-write")["pointer"], "/containers/0/elements/0/parameter/v");
}

const PRESS: &str = "press { parameterType { float force; int retries; bool slow; { float x; float y; } at; } }
                     where { force: 1.0; retries: 3; at: { x: 0.; y: 0.; }; }";

#[test]
fn the_defaults_pass_runs_with_no_script_and_only_at_the_top_level() {
    let scratch = crate::harness::Scratch::new();
    scratch.write("b/manifest.json", r#"{"version":"1.1"}"#).write("b/sources/Press.lf", PRESS);
    let (report, result) =
        preview(&scratch, &[app("press", json!({ "force": 7, "gone": 1.5, "at": { "x": 1, "z": 2 } }))], "");
    assert_eq!(result[0]["parameter"], json!({ "force": 7, "at": { "x": 1, "z": 2 }, "retries": 3, "slow": null }));
    let rules: Vec<_> = steps(&report, "changes")[0]
        .as_array()
        .unwrap()
        .iter()
        .map(|change| change["rule"].as_str().unwrap())
        .collect();
    assert_eq!(rules, ["stamp", "undeclared", "default", "default"]);
}

#[test]
fn the_defaults_are_those_of_the_new_name() {
    let scratch = bundle("export default { async push(element) { element.link = 'press' } }");
    scratch.write("b/sources/press.lf", PRESS);
    assert_eq!(preview(&scratch, &[app("push", json!({}))], "").1[0]["parameter"]["retries"], 3);
}

#[test]
fn a_group_may_change_only_the_fields_that_held_a_path_to_it() {
    let scratch = bundle(
        "const overwrite = (element) => {
           for (const child of element.containers[0].elements) {
             for (const key of ['mine', 'roots', 'plain']) if (key in child.parameter) child.parameter[key] = 'new'
             if (child.parameter.list) child.parameter.list = ['new', 'new']
             if (child.containers) overwrite(child)
           }
         }
         export default { async g(element) { overwrite(element); delete element.parameter.v; element.containers[0].elements[0].name = 'x' } }",
    );
    let child = app("a", json!({ "mine": path("v"), "roots": path("speed"), "plain": 1, "list": [0, path("v")] }));
    let nested = |parameter| group("h", parameter, &[app("a", json!({ "mine": path("v") }))]);
    let (report, result) =
        preview(&scratch, &[group("g", json!({ "v": 1 }), &[child, nested(json!({})), nested(json!({ "v": 2 }))])], "");
    let children = &result[0]["containers"][0]["elements"];
    assert_eq!(
        children[0]["parameter"],
        json!({ "mine": "new", "roots": path("speed"), "plain": 1, "list": [0, "new"] })
    );
    assert_eq!(children[0]["name"], "a");
    let grandchild = |at: usize| &children[at]["containers"][0]["elements"][0]["parameter"]["mine"];
    assert_eq!((grandchild(1), grandchild(2)), (&json!("new"), &path("v")), "the nearer Group is the target");
    assert!(codes(&report).contains(&"ignored-write"));
}

#[test]
fn a_group_cannot_add_or_remove_children() {
    let scratch = bundle("export default { async g(element) { element.containers[0].elements.shift() } }");
    let (report, result) =
        preview(&scratch, &[group("g", json!({}), &[app("a", json!({ "p": 1 })), app("c", json!({}))])], "");
    assert_eq!(result[0]["containers"][0]["elements"][0]["parameter"], json!({ "p": 1 }));
    assert_eq!(codes(&report), ["ignored-write"]);
}

#[test]
fn a_function_must_be_declared_async() {
    let scratch = bundle("export default {\n  a: () => Promise.resolve(),\n}");
    let (report, _) = preview(&scratch, &[app("a", json!({}))], "");
    assert_eq!(finding(&report, "not-async")["line"], 2);
    scratch.run("check b").exits(1).says("not-async");
}

#[test]
fn timers_work_and_count_toward_the_second() {
    let scratch = bundle(
        "export default { async a(element) { await new Promise((done) => setTimeout(done, element.parameter.wait)); element.name = 'woke' } }",
    );
    assert_eq!(preview(&scratch, &[app("a", json!({ "wait": 5 }))], "").1[0]["name"], "woke");
    assert_eq!(codes(&preview(&scratch, &[app("a", json!({ "wait": 1100 }))], "").0), ["timeout"]);
}

#[test]
fn one_failed_element_fails_its_task_and_the_others_are_still_shown() {
    let scratch =
        bundle("export default { async a() { throw new Error('no') }, async c(element) { element.name = 'ran' } }");
    let (report, _) = preview(&scratch, &[app("a", json!({})), app("c", json!({}))], "");
    assert_eq!(steps(&report, "status"), ["failed", "changed"]);
    assert_eq!((&report["documents"][0]["status"], &report["documents"][0]["patch"]), (&json!("failed"), &json!([])));
    scratch.run("migrate b t.task --out out").exits(1);
    assert!(!scratch.path("out/t.task").exists());
}

#[test]
fn each_task_starts_with_fresh_module_state() {
    for (top, count) in [
        ("let calls = 0", "++calls"),
        ("const rows = [{ calls: 0 }]", "rows.map((row) => ++row.calls)[0]"),
        ("function next() {}", "next.calls = (next.calls ?? 0) + 1"),
        ("", "this.calls = (this.calls ?? 0) + 1"),
        ("", "Math.calls = (Math.calls ?? 0) + 1"),
    ] {
        let scratch =
            bundle(&format!("{top}\nexport default {{ async a(element) {{ element.parameter.n = {count} }} }}"));
        let two = task(&[app("a", json!({})), app("a", json!({}))]).to_string();
        scratch.write("in/1.task", &two).write("in/2.task", &two).run("migrate b in --out out --jobs 1").exits(0);
        let second = &scratch.read_json("out/2.task")["containers"][0]["elements"];
        assert_eq!((&second[0]["parameter"]["n"], &second[1]["parameter"]["n"]), (&json!(1), &json!(2)), "{count}");
    }
}

#[test]
fn a_default_that_equals_a_dropped_value_is_no_rename() {
    let scratch = bundle("export default {}");
    scratch.write("b/sources/a.lf", "a { parameterType { float grip; } } where { grip: 0.5; }");
    let (report, _) = preview(&scratch, &[app("a", json!({ "force": 0.5 }))], "");
    let changes = report["documents"][0]["steps"][0]["changes"].as_array().unwrap().iter();
    let rules: Vec<_> =
        changes.filter(|change| change["rule"] != "stamp").map(|change| [&change["kind"], &change["rule"]]).collect();
    assert_eq!(json!(rules), json!([["removed", "undeclared"], ["added", "default"]]));
}
