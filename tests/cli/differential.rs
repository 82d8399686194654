//! The sample scripts give the same documents under Node as in the studio.

use std::process::Command;

use serde_json::Value;

use crate::harness::{Scratch, copy, repository};

/// `host` is a function of `under-node.cjs`. Gives how many documents changed.
fn agree(scratch: &Scratch, host: &str, bundle: &str, samples: &str) -> usize {
    scratch.run(&format!("migrate {bundle} {samples} --out out")).exits(0);
    let mut changed = 0;
    for entry in scratch.path(samples).read_dir().unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        let mut node = Command::new("node");
        node.arg(repository("tests/cli/under-node.cjs")).arg(host).arg(scratch.path(bundle)).arg(entry.path());
        let output = node.output().expect("Node is installed");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let expected: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(scratch.read_json(&format!("out/{name}")), expected, "{name}");
        changed += usize::from(expected != scratch.read_json(&format!("{samples}/{name}")));
    }
    changed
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
