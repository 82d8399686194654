//! A first script, from the differences between two schemas.
//!
//! Items do not say which version they have, so each statement is guarded by the shape that it expects.

mod object;
pub mod route;
mod value;

use object::object;

use super::{schema::SchemaShape, skeleton};
use crate::{
    TextFile,
    shared::drafting::{comment, question},
};

type Lines = Vec<String>;

pub fn script(old: SchemaShape<'_>, new: SchemaShape<'_>, path: &str, is_module: bool) -> TextFile {
    let mut body = object(old, new, "item", 0);
    if body.is_empty() {
        body.push(comment("The two schemas differ in nothing that a stored item holds."));
    }
    skeleton::script(path, is_module, &body)
}

fn block(head: String, body: Lines) -> Lines {
    if body.is_empty() {
        return body;
    }
    let body = body.into_iter().map(|line| format!("  {line}"));
    [format!("{head} {{")].into_iter().chain(body).chain(["}".to_owned()]).collect()
}
