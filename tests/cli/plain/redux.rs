//! The same results as redux-persist's own `createMigrate`, in Node.

use std::process::Command;

use serde_json::{Value, json};

use crate::harness::{Scratch, with_packages};

const MIGRATIONS: &str = "module.exports = {
  0: (state) => ({ ...state, todos: state.todos ?? [] }),
  1: (state) => ({ ...state, todos: state.todos.map((text, id) => ({ id, text })), saw: state._persist.version }),
  10: ({ filter, ...state }) => ({ ...state, view: { filter, since: new Date(state.at) } }),
  2: (state) => { state.todos.reverse(); return { ...state, count: state.todos.length, gone: undefined } },
};";

/// `persistReducer` writes the new version after `createMigrate` has run, and the storage holds JSON.
const ORACLE: &str = "
const [, packages, migrations, states] = process.argv;
const migrate = require(`${packages}/node_modules/redux-persist`).createMigrate(require(migrations));
(async () => {
  for (const line of require('fs').readFileSync(states, 'utf8').trim().split('\\n')) {
    const state = await migrate(JSON.parse(line), 10);
    console.log(JSON.stringify({ ...state, _persist: { ...state._persist, version: 10 } }));
  }
})();";

#[test]
fn each_stored_state_ends_as_create_migrate_leaves_it() {
    let mut random = fastrand::Rng::with_seed(20);
    let state = |_| {
        let todos: Vec<_> = (0..random.usize(..4)).map(|_| format!("é{}", random.u16(..))).collect();
        let persist = json!({ "version": random.i32(-1..=10), "rehydrated": true });
        json!({ "todos": todos, "filter": random.bool(), "at": random.u32(..), "_persist": persist }).to_string() + "\n"
    };
    let scratch = Scratch::new();
    scratch.write("app/migrations.js", MIGRATIONS).write("states.jsonl", (0..300).map(state).collect::<String>());
    let paths = [with_packages("tests/packages"), scratch.path("app/migrations.js"), scratch.path("states.jsonl")];
    let oracle = Command::new("node").args(["-e", ORACLE]).args(paths).output().unwrap();
    assert!(oracle.status.success(), "{}", String::from_utf8_lossy(&oracle.stderr));

    scratch.run("migrate app states.jsonl --version-at /_persist/version --in-place").exits(0);
    let lines = |text: &str| text.lines().map(|line| serde_json::from_str(line).unwrap()).collect::<Vec<Value>>();
    let theirs = lines(&String::from_utf8(oracle.stdout).unwrap());
    assert_eq!((lines(&scratch.read("states.jsonl")), 300), (theirs.clone(), theirs.len()));
}
