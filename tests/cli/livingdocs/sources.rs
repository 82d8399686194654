//! Designs as their authors write them.

use super::*;
use crate::harness::{codes, finding, findings};

#[track_caller]
fn assert_renamed(report: &Value, file: &str, line: u32) {
    let found = finding(report, "bump-not-enough");
    assert!(found["message"].as_str().unwrap().contains("'title' of 'head', or renamed it to 'heading'"), "{found}");
    assert_eq!((&found["file"], &found["line"]), (&json!(file), &json!(line)));
}

#[test]
fn a_config_with_html_components_is_a_design() {
    let scratch = Scratch::new();
    for (folder, version, directive) in [("old", "1.0.0", "title"), ("new", "2.0.0", "heading")] {
        scratch
            .write(&format!("{folder}/source/config.json"), json!({ "name": "paper", "version": version }).to_string());
        let html = format!(
            "<script type=\"ld-conf\">\n{{ \"label\": \"Head\" }}\n</script>\n<h1 doc-editable=\"{directive}\">Text</h1>"
        );
        scratch.write(&format!("{folder}/source/components/text/head.html"), html);
    }
    assert_renamed(&scratch.report("check new --from old"), "source/components/text/head.html", 4);
    assert_renamed(
        &scratch.report("check new/source/config.json --from old/source/config.json"),
        "components/text/head.html",
        4,
    );
    scratch.replace("new/source/components/text/head.html", "\"Head\"", "Head");
    scratch.run("check new").says("The ld-conf of source/components/text/head.html is no JSON").says("head.html:2:12");
}

#[test]
fn a_module_with_its_imports_is_a_design() {
    for (export, import) in
        [("module.exports =", "const head = require('./head.js')"), ("export default", "import head from './head.js'")]
    {
        let scratch = Scratch::new();
        for (folder, version, directive) in [("old", "1.0.0", "title"), ("new", "2.0.0", "heading")] {
            let design = format!("{import}\n{export} {{ name: 'paper', version: '{version}', components: [head] }}");
            scratch.write(&format!("{folder}/design.js"), design);
            scratch.write(
                &format!("{folder}/head.js"),
                format!("{export} {{\n  name: 'head', html: '<h1 doc-editable=\"{directive}\"></h1>' }}"),
            );
        }
        assert_renamed(&scratch.report("check new/design.js --from old/design.js"), "head.js", 2);
    }
}

#[test]
fn white_space_is_one_note_for_all_components() {
    let scratch = Scratch::new();
    for (file, text) in [("old.json", "\n  Text\n  "), ("new.json", "Text")] {
        let components =
            ["a", "b", "c"].map(|name| json!({ "name": name, "html": format!("<p doc-editable=\"text\">{text}</p>") }));
        scratch.write(file, json!({ "name": "paper", "version": "1.0.0", "components": components }).to_string());
    }
    let report = scratch.report("check new.json --from old.json");
    assert_eq!(codes(&report), ["version-bump"; 2]);
    let [note, verdict] = [0, 1].map(|index| findings(&report)[index]["message"].as_str().unwrap());
    assert!(note.contains("'a', 'b', 'c'") && verdict.starts_with("In all"), "{note} {verdict}");
}
