//! A bundle in memory, and short ways to run it.

use std::{
    collections::{BTreeMap, BTreeSet},
    rc::Rc,
    sync::Arc,
    time::Duration,
};

use mstudio_sandbox::{
    Call, Declared, Entry, Failure, Files, Handle, Location, Mount, Name, Packages, Realm, Rules, Scripts, Source,
    Wait, process,
};

/// Long enough for a loaded machine.
pub const LONG_TIME_LIMIT: Duration = Duration::from_secs(120);

/// A dependency's files are named `../NAME/…`.
struct Memory(BTreeMap<String, String>);

impl Source for Memory {
    fn entry(&self, mount: &Mount, path: &str) -> Entry {
        let path = match mount {
            Mount::Dependency(name) => format!("../{name}/{path}").trim_end_matches('/').to_owned(),
            _ => path.to_owned(),
        };
        if let Some(text) = self.0.get(&path) {
            return Entry::File(text.as_bytes().into());
        }
        let folder = if path.is_empty() { path } else { path + "/" };
        let below = self.0.keys().filter_map(|path| path.strip_prefix(&folder)).filter(|rest| !rest.starts_with("../"));
        let name =
            |rest: &str| Name { name: rest.split('/').next().unwrap().to_owned(), is_folder: rest.contains('/') };
        let names: BTreeSet<_> = below.map(name).collect();
        if names.is_empty() { Entry::Missing } else { Entry::Folder(names.into_iter().collect()) }
    }
}

pub fn files(files: &[(&str, &str)]) -> Files {
    let files = files.iter().map(|(path, text)| ((*path).to_owned(), (*text).to_owned()));
    Files::new(Arc::new(Memory(files.collect())), Mount::Own)
}

/// As a host that runs on Node.
pub fn node_rules() -> Rules {
    Rules { time_limit: LONG_TIME_LIMIT, reach: vec![String::new()], packages: Packages::NodeModules }
}

/// As a host that offers a part of each bundle, and the dependencies in `needs.txt`, or else `shared` and `absent`.
pub fn narrow_rules() -> Rules {
    let names = |files: &Files| {
        let declared = files.text("needs.txt").unwrap_or("shared absent".to_owned());
        declared.split(' ').map(str::to_owned).collect()
    };
    let packages = Packages::Dependencies(Declared { file: "needs.txt", names });
    Rules { time_limit: LONG_TIME_LIMIT, reach: vec!["migrations".to_owned(), "manifest.json".to_owned()], packages }
}

pub fn scripts(rules: Rules, bundle: &[(&str, &str)]) -> Rc<Scripts> {
    Scripts::new(files(bundle), rules)
}

pub fn realm(rules: Rules, bundle: &[(&str, &str)]) -> Realm {
    Realm::new(&scripts(rules, bundle)).unwrap()
}

pub fn json(handle: &Handle) -> String {
    handle.realm().export(handle, None).unwrap().value.map_or("undefined".to_owned(), |value| value.to_json())
}

/// Loads the first file, and gives what it exports as `result`, in JSON.
pub fn result(rules: Rules, bundle: &[(&str, &str)]) -> Result<String, Failure> {
    Ok(json(&realm(rules, bundle).load(bundle[0].0).result?.get("result")?))
}

/// Calls an async function with this body, which begins on line 2 of `main.mjs`.
pub fn run_with(rules: Rules, body: &str) -> Call {
    let realm = realm(rules, &[("main.mjs", &format!("export async function main() {{\n{body}\n}}"))]);
    let main = realm.load("main.mjs").result.unwrap().get("main").unwrap();
    realm.call(&main, None, &[], Wait::Promise)
}

pub fn run(body: &str) -> Call {
    run_with(node_rules(), body)
}

pub fn failure(call: Call) -> Failure {
    call.result.map(|handle| json(&handle)).unwrap_err()
}

/// `file:line`.
pub fn line(location: &Option<Location>) -> String {
    location.as_ref().map_or("nowhere".to_owned(), |at| format!("{}:{}", at.file, at.line))
}

/// `file:line:column`.
pub fn place(location: &Option<Location>) -> String {
    format!("{}:{}", line(location), location.as_ref().map_or(0, |at| at.column))
}

/// Runs a test on the stack that a worker has.
pub fn on_worker_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(process::STACK_BYTES).spawn(test).unwrap().join().unwrap();
}
