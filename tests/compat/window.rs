//! Holds the window's crate to what release b973b51 offered.

#[macro_use]
#[path = "api/macros.rs"]
mod macros;
#[allow(dead_code, unused_imports, clippy::all)]
#[rustfmt::skip]
#[path = "api/studio.rs"]
mod api;

fn main() {}
