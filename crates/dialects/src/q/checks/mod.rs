//! Q's own checks, one a file.

pub(super) mod false_change_flag;
pub(super) mod schema_mismatch;
pub(super) mod script_order;
pub(super) mod skips_zero;
pub(super) mod unawaited_promise;
pub(super) mod unguarded_read;

pub(super) const CODES: &[&crate::Code] = &[
    &false_change_flag::CODE,
    &script_order::CODE,
    &skips_zero::CODE,
    &unawaited_promise::CODE,
    &unguarded_read::CODE,
];
