//! YAML in and out without loss: a reader that remembers where each node stands, and a writer that
//! touches only the nodes that changed.

mod emit;
mod node;
mod pair;
mod read;
mod rewrite;
mod scalar;
#[cfg(test)]
mod tests;

pub use emit::emit;
pub use node::YamlNode;
pub use read::{Duplicates, MAX_DEPTH, count_tags, read, read_as};
pub use rewrite::{rewrite, rewrite_as};
pub use scalar::YamlVersion;
