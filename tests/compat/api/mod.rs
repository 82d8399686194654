//! Names every public item of b973b51's libraries, with its signature. Nothing here runs: the test is that it compiles.
//! `studio.rs` is compiled with `window.rs`, which has that crate.

#![allow(dead_code, unused_imports, clippy::all)]

#[macro_use]
mod macros;

#[rustfmt::skip]
mod dialects;
#[rustfmt::skip]
mod document;
#[rustfmt::skip]
mod engine;
#[rustfmt::skip]
mod sandbox;
