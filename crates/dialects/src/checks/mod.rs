//! The checks that hold for every dialect, one a file.

pub(crate) mod no_effect;
pub(crate) mod not_json;

pub use no_effect::Effect;
