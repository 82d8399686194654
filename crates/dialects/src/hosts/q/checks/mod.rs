//! Q's own checks, one a file.

pub mod false_change_flag;
pub mod schema_mismatch;
pub mod script_order;
pub mod skips_zero;
pub mod unawaited_promise;
pub mod unguarded_read;

pub const CODES: &[&crate::Code] = &[
    &false_change_flag::CODE,
    &script_order::CODE,
    &skips_zero::CODE,
    &unawaited_promise::CODE,
    &unguarded_read::CODE,
];
