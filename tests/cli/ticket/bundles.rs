//! `--also`: one walk of a Task with all its bundles.

use super::*;
use crate::desk::{logs, preview};

const OUTER: &str = "export default {
  async cell(group) { console.log('b:cell'); group.parameter.speed *= 10 },
  async move(app, [parent]) { console.log('b:move'); app.parameter.saw = [parent.parameter.reach, parent.bundle.version] },
}";
const INNER: &str = "export default {
  async arm(group, [parent]) { console.log('c:arm'); group.parameter.reach = parent.parameter.speed + 1 },
  async tool(app) { console.log('c:tool'); app.parameter.n += 1; app.parameter.saw = app.bundle.version },
}";

fn both() -> Scratch {
    let scratch = bundle(OUTER);
    add_bundle(&scratch, "others/c-folder", "c", INNER);
    scratch
}

fn tool() -> Value {
    of("c", "1.5", app("tool", json!({ "n": 0 })))
}

#[test]
fn each_element_gets_its_own_bundle_and_sees_migrated_parents() {
    let arm = of("c", "1.5", group("arm", json!({}), &[app("move", json!({}))]));
    let elements = [group("cell", json!({ "speed": 2 }), &[arm, tool()]), tool()];
    for flags in
        ["--also others/c-folder", "--also others", "--also . --also others/c-folder", "--also others --runtime both"]
    {
        let (report, result) = preview(&both(), &elements, flags);
        assert_eq!(logs(&report), ["b:cell", "c:arm", "b:move", "c:tool", "c:tool"], "{flags}");
        let arm = &result[0]["containers"][0]["elements"][0];
        assert_eq!(arm["containers"][0]["elements"][0]["parameter"]["saw"], json!([21, "2.0"]));
        assert_eq!((&result[0]["bundle"]["version"], &result[1]["bundle"]["version"]), (&json!("1.1"), &json!("2.0")));
        assert_eq!(report["also"], json!([{ "name": "c", "version": "2.0" }]));
    }
}

#[test]
fn it_makes_no_difference_which_comes_first() {
    let scratch = Scratch::with_sample("desk");
    scratch.run("migrate pick_and_place ticket.zip --also clamping --out one.zip").exits(1);
    scratch.run("migrate clamping ticket.zip --also pick_and_place --out two.zip").exits(1);
    assert!(unzipped(&scratch, "one.zip") == unzipped(&scratch, "two.zip"));
}

#[test]
fn there_is_one_run_and_one_undo_and_a_second_bundle_can_follow_the_first() {
    let (scratch, stored) = (both(), task(&[group("cell", json!({ "speed": 2 }), &[]), tool()]).to_string());
    let values = || {
        let elements = &scratch.read_json("t.task")["containers"][0]["elements"];
        [elements[0]["parameter"]["speed"].clone(), elements[1]["parameter"]["n"].clone()]
    };
    scratch.write("t.task", &stored).run("migrate b t.task --also others --in-place").exits(0);
    assert_eq!(
        (values(), runs(&scratch).len(), &runs(&scratch)[0]["also"]),
        ([json!(20), json!(1)], 1, &json!(["c 2.0"]))
    );
    // A redo with one bundle would drop what the other did.
    scratch
        .replace("b/migrations/index.mjs", "*= 10", "*= 100")
        .run("migrate b t.task --in-place --redo")
        .exits(1)
        .says("would be lost");
    scratch.run("migrate b t.task --also others --in-place --redo").exits(0);
    assert_eq!(values(), [json!(200), json!(1)]);
    scratch.run("undo").exits(0);
    scratch.run("undo").exits(0);
    assert_eq!(scratch.read("t.task"), stored);

    scratch.run("migrate b t.task --in-place").exits(0);
    let report = scratch.report("migrate b t.task --also others --in-place");
    assert_eq!((values(), codes(&report)), ([json!(200), json!(1)], Vec::new()));
    assert_eq!(codes(&scratch.report("migrate b t.task --also others --in-place")), ["already-migrated"]);
}

#[test]
fn a_further_bundle_reads_its_own_files_and_imports_what_is_installed() {
    let scratch = both();
    let script = "import { readFileSync } from 'node:fs'
      import { rate } from 'b/migrations/rates.mjs'
      const own = (path) => JSON.parse(readFileSync(path, 'utf8')).name
      export default { async tool(app) { app.parameter = { rate, names: [own('manifest.json'), own(new URL('../manifest.json', import.meta.url))] } } }";
    scratch
        .write("others/c-folder/migrations/index.mjs", script)
        .write("b/migrations/rates.mjs", "export const rate = 7");
    scratch.write("others/c-folder/manifest.json", r#"{"name":"c","version":"2.0","dependencies":["b"]}"#);
    scratch
        .write("others/b/manifest.json", r#"{"version":"1.0"}"#)
        .write("others/b/migrations/index.mjs", "")
        .write("others/b/migrations/rates.mjs", "export const rate = 1");
    assert_eq!(
        preview(&scratch, &[tool()], "--also others").1[0]["parameter"],
        json!({ "rate": 7, "names": ["c", "c"] })
    );
}

#[test]
fn a_fault_is_placed_in_its_own_bundle_and_fails_only_its_tasks() {
    let scratch = both();
    scratch.replace("others/c-folder/migrations/index.mjs", "app.parameter.n += 1", "app.nothing.n += 1");
    scratch
        .write("in/a.task", task(&[tool()]).to_string())
        .write("in/b.task", task(&[group("cell", json!({ "speed": 2 }), &[])]).to_string());
    scratch.run("preview b in --also others").exits(1).says("others/c-folder/migrations/index.mjs:3");
    scratch.write("others/c-folder/migrations/index.mjs", "export default {");
    let report = scratch.report("migrate b in --also others --out out");
    assert_eq!((counts(&report), &report["findings"][0]["file"]), ([1, 0, 1, 0], &json!("../c/migrations/index.mjs")));
}

#[test]
fn each_bundle_has_its_own_starting_version() {
    let (scratch, old) = (both(), [unstamped(tool())]);
    let saw = |flags| preview(&scratch, &old, flags).1[0]["parameter"]["saw"].clone();
    assert_eq!(saw("--also others --from-version 1.0"), "0.0");
    assert_eq!(saw("--also others --also-from-version c=1.5"), "1.5");
    scratch.write("others/c-folder/studio.toml", "from-version = '1.2'");
    assert_eq!(saw("--also others"), "1.2");
    scratch
        .run("preview b t.task --also others --also-from-version d=1")
        .exits(2)
        .says("'d', which is no further bundle");
}

#[test]
fn what_is_not_known_is_refused() {
    let scratch = both();
    scratch.write("t.task", task(&[unstamped(tool())]).to_string()).write("empty/kept", "");
    add_bundle(&scratch, "rival", "d", INNER);
    assert_eq!(codes(&scratch.report("preview b t.task --also others --also rival")), ["ambiguous-bundle"]);
    scratch
        .run("migrate b rival t.task --out out")
        .exits(2)
        .says("rival is a bundle, and not Tasks. Name a further bundle with --also.");
    scratch.run("preview b t.task --also empty").exits(2).says("empty is no bundle for Franka Desk, and holds none");
    add_bundle(&scratch, "others/c-older", "c", INNER);
    scratch.run("preview b t.task --also others").exits(2).says("are both the bundle c");
    scratch.run("preview b t.task --also others --also others/c-older").exits(0);
}

#[test]
fn a_host_with_no_such_notion_refuses() {
    let scratch = counter_with_files(1);
    scratch.run("migrate t in --also t --in-place").exits(2).says("NZZ Q migrates its items with one bundle at a time");
    assert_eq!(numbers(&scratch, "in"), [0]);
}

#[test]
fn a_damaged_bundle_in_a_folder_of_them_is_not_passed_over() {
    let scratch = both();
    scratch.write("t.task", task(&[tool()]).to_string());
    scratch.write("others/d.bundle", &zip_of(&[("manifest.json", r#"{ "name": "d", "version": "1.0" }"#)])[..60]);
    scratch.run("migrate b t.task --also others --in-place").exits(2).says("d.bundle").says("damaged");
}
