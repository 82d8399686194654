//! The documents that the preview runs on.

mod import;
mod loaded;

pub use loaded::Samples;
