//! Puts a fixture's journal and its files in a scratch folder, as if the runs had happened there.

use serde_json::Value;

use crate::harness::{Scratch, copy, repository};

/// A journal holds whole paths. In a fixture they begin with `/STORE`, which becomes the scratch folder.
pub fn restore(fixture: &str) -> Scratch {
    let (scratch, fixture) = (Scratch::new(), repository(&format!("tests/compat/fixtures/{fixture}")));
    let (journal, store) = (scratch.home().join("journal"), scratch.path("").canonicalize().unwrap());
    copy(&fixture.join("store"), &store);
    copy(&fixture.join("journal"), &journal);
    for run in journal.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let read = |name| std::fs::read_to_string(run.join(name)).unwrap().replace("/STORE", store.to_str().unwrap());
        // The results must be older than their copies, whatever this machine's clock says.
        std::fs::write(run.join("log.jsonl"), read("log.jsonl").replace(r#""modified":17"#, r#""modified":10"#))
            .unwrap();
        let text = read("run.json");
        let header: Value = serde_json::from_str(&text).unwrap();
        let text = text.replace(header["command"].as_str().unwrap(), &command_digest(&header));
        std::fs::write(run.join("run.json"), text).unwrap();
    }
    scratch
}

/// A resume finds its run by this digest, which covers paths. It is made as b973b51 made it.
fn command_digest(header: &Value) -> String {
    let flags = ["again", "allOrNothing"].map(|flag| if header[flag] == true { "1" } else { "0" }).concat();
    let command = [header["bundle"]["name"].as_str().unwrap(), header["out"].as_str().unwrap_or_default(), &flags];
    let inputs = header["inputs"].as_array().unwrap().iter().map(|input| input.as_str().unwrap());
    let mut hasher = blake3::Hasher::new();
    for part in command.into_iter().chain(inputs) {
        hasher.update(&(part.len() as u64).to_le_bytes()).update(part.as_bytes());
    }
    hasher.finalize().to_string()
}
