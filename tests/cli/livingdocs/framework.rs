//! Livingdocs' own framework, from npm, says what a document may hold.

use std::process::Command;

use super::*;
use crate::harness::{Ran, codes, finding, with_packages};

/// A project whose script changes only metadata, with a component for each kind of directive.
fn with_design() -> Scratch {
    let scratch = project("return { metadata: { ...metadata, seen: true } };");
    let component =
        |(kind, tag)| json!({ "name": kind, "html": format!("<div><{tag} doc-{kind}=\"it\"></{tag}></div>") });
    let mut components = KINDS.map(component).to_vec();
    components[0]["directives"] = json!({ "it": { "properties": ["color"] } });
    let properties = json!({ "color": { "type": "style", "cssProperty": "color", "label": "Colour" } });
    let design =
        json!({ "name": "d", "version": "1.0.0", "componentProperties": properties, "components": components });
    scratch.write("project/design.json", design.to_string());
    scratch
}

const KINDS: [(&str, &str); 7] = [
    ("style", "p"),
    ("editable", "p"),
    ("html", "div"),
    ("link", "a"),
    ("image", "img"),
    ("video", "video"),
    ("audio", "audio"),
];

/// What the framework prints. `program` has `load(content)`, which gives a document of the project's design.
fn by_framework(scratch: &Scratch, program: &str) -> Value {
    let program = format!(
        "const load = (content) => require('@livingdocs/node-sdk').document.create({{ design: require('./project/design.json'), content }});
        require('fs').writeFileSync('answer.json', JSON.stringify((() => {{ {program} }})()));"
    );
    let mut node = Command::new("node");
    node.args(["-e", &program]).env("NODE_PATH", with_packages("tests/packages").join("node_modules"));
    Ran::from(node.current_dir(scratch.path("")).output().unwrap()).exits(0);
    scratch.read_json("answer.json")
}

fn stored(content: &Value) -> Value {
    json!({ "serializedLivingdoc": { "design": { "name": "d", "version": "1.0.0" }, "content": content }, "metadata": {} })
}

#[test]
fn what_it_writes_fits_and_component_wins_over_identifier() {
    let scratch = with_design();
    let answer = by_framework(
        &scratch,
        "const sound = { url: 'https://example.com/a.mp3', mimeType: 'audio/mpeg' };
        const doc = load([{ id: 'a', identifier: 'd.style' }, { id: 'b', identifier: 'd.audio', content: { it: sound } }]);
        doc.componentTree.first().directives.get('it').setStyle('color', 'red');
        const odd = { id: 'c', component: 'editable', identifier: 'd.gone', content: { it: 'Text' } };
        return { content: [...doc.serialize().content, odd], readAs: load([odd]).serialize().content[0].identifier };",
    );
    assert_eq!(
        (&answer["readAs"], &answer["content"][0]["content"]["it"]),
        (&json!("d.editable"), &json!({ "color": "red" }))
    );
    scratch.write("doc.json", stored(&answer["content"]).to_string());
    assert_eq!(
        codes(&scratch.run("migrate project doc.json --out out --strict --format json").exits(0).json()),
        [""; 0]
    );
}

#[test]
fn a_text_or_an_object_is_a_mismatch_exactly_where_it_discards_it() {
    let scratch = with_design();
    let object =
        json!({ "url": "https://example.com/a", "href": "https://example.com/a", "html": "<b>a</b>", "color": "red" });
    let values = [json!("https://example.com/a"), object];
    let all: Vec<_> = KINDS
        .iter()
        .flat_map(|(kind, _)| {
            values
                .iter()
                .map(move |value| json!([{ "id": "a", "identifier": format!("d.{kind}"), "content": { "it": value } }]))
        })
        .collect();
    let is_kept = "(content) => { try { return JSON.stringify(load(content).serialize().content[0].content ?? {}).match(/example|red|<b>/) !== null } catch { return false } }";
    let kept = by_framework(&scratch, &format!("return {}.map({is_kept});", json!(all)));
    scratch.write("doc.json", Value::from_iter(all.iter().map(stored)).to_string());
    let report = preview(&scratch);
    for (index, content) in all.iter().enumerate() {
        assert_eq!(report["documents"][index]["findings"] == json!([]), kept[index], "{content}");
    }
}

#[test]
fn a_removed_audio_directive_needs_a_data_migration() {
    let scratch = with_design();
    scratch.write("new.json", scratch.read("project/design.json").replace("doc-audio", "title"));
    let report = scratch.report("check new.json --from project/design.json");
    assert!(finding(&report, "data-migration")["message"].as_str().unwrap().contains("the directive 'it' of 'audio'"));
}
