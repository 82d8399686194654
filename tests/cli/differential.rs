//! The sample scripts give the same documents under Node as in the studio.

use std::{path::Path, process::Command};

use serde_json::{Value, json};

use crate::harness::{Scratch, copy, repository};

/// `host` is a function of `under-node.cjs`.
fn under_node(host: &str, bundle: &Path, document: &Path) -> Value {
    let mut node = Command::new("node");
    node.arg(repository("tests/cli/under-node.cjs")).arg(host).arg(bundle).arg(document);
    let output = node.output().expect("Node is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

/// Gives how many documents changed.
fn agree(scratch: &Scratch, host: &str, bundle: &str, samples: &str) -> usize {
    scratch.run(&format!("migrate {bundle} {samples} --out out")).exits(0);
    let mut changed = 0;
    for entry in scratch.path(samples).read_dir().unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        let expected = under_node(host, &scratch.path(bundle), &entry.path());
        assert_eq!(scratch.read_json(&format!("out/{name}")), expected, "{name}");
        changed += usize::from(expected != scratch.read_json(&format!("{samples}/{name}")));
    }
    changed
}

#[test]
fn tile() {
    let scratch = Scratch::with_sample("tile");
    let mut document = scratch.read_json("larder-2.4.0/samples/staging.json");
    document["properties"]
        .as_object_mut()
        .unwrap()
        .values_mut()
        .for_each(|property| *property = json!({ "value": property["value"] }));
    scratch.write("in.json", document.to_string()).run("migrate larder-2.4.0 in.json --out out").exits(0);
    let results =
        [scratch.read_json("out/in.json"), under_node("tile", &scratch.path("larder-2.4.0"), &scratch.path("in.json"))];
    let [ours, nodes] = results.map(|mut result| {
        let guid = result["properties"][".properties.client_networks"]["value"][0]["guid"]["value"].take();
        assert_eq!(guid.as_str().map(str::len), Some(36));
        result["properties"].take()
    });
    assert_eq!(ours, nodes);
}

#[test]
fn q() {
    assert_eq!(agree(&Scratch::with_sample("q"), "q", "poll-3.0.0", "poll-3.0.0/samples"), 3);
}

#[test]
fn livingdocs() {
    assert_eq!(agree(&Scratch::with_sample("livingdocs"), "livingdocs", "magazine-2.0.0", "magazine-2.0.0/samples"), 3);
}

#[test]
fn livingdocs_with_lodash() {
    let (scratch, lodash) = (Scratch::with_sample("livingdocs"), repository("").join("node_modules/lodash"));
    assert!(lodash.is_dir(), "lodash is missing: run `npm ci` first");
    copy(&lodash, &scratch.path("with-lodash/node_modules/lodash"));
    assert_eq!(agree(&scratch, "livingdocs", "with-lodash", "magazine-2.0.0/samples"), 4);
}
