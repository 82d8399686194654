//! Desk's checks, one a file.

pub mod dangling_access_path;
pub mod ignored_write;
pub mod misnamed_index;
pub mod newer_version;
pub mod not_async;
pub mod schema_mismatch;
pub mod unknown_function;
pub mod unparameterized;

pub const CODES: &[&crate::Code] = &[
    &not_async::CODE,
    &newer_version::CODE,
    &unparameterized::CODE,
    &dangling_access_path::CODE,
    &unknown_function::CODE,
    &misnamed_index::CODE,
];
