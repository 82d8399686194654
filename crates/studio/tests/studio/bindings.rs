//! The UI's types are generated from the Rust ones, and must not fall behind them.

use std::collections::BTreeMap;

use mstudio_studio::{Action, Answer, Error, Event, Query};
use ts_rs::{Config, TS, TypeVisitor};

struct Declarations(Config, BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        T::visit_generics(self);
        if T::output_path().is_some() {
            let declaration = T::decl(&self.0);
            match self.1.insert(T::ident(&self.0), declaration.clone()) {
                Some(other) => assert_eq!(declaration, other, "Two types share a name. Give one #[ts(rename = ..)]."),
                None => T::visit_dependencies(self),
            }
        }
    }
}

#[test]
fn the_generated_types_are_up_to_date() {
    let mut found = Declarations(Config::new().with_large_int("number"), BTreeMap::new());
    found.visit::<(Action, Query, Answer, Event, Error)>();
    let declarations: String = found.1.values().map(|declaration| format!("\nexport {declaration}\n")).collect();
    let text = format!("// Generated from crates/studio by `UPDATE_TYPES=1 cargo test --test studio`.\n{declarations}");
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../ui/src/backend/generated.ts");
    if std::env::var_os("UPDATE_TYPES").is_some() {
        std::fs::write(path, &text).unwrap();
    }
    let is_current = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n") == text;
    assert!(is_current, "ui/src/backend/generated.ts is stale. Run `UPDATE_TYPES=1 cargo test --test studio`.");
}
