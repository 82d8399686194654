//! Livingdocs' own checks, one a file.

pub mod design_change;
pub mod duplicate_id;
pub mod half_renamed;
pub mod ignored_write;
pub mod migration_list;
pub mod schema_mismatch;

pub const CODES: &[&crate::Code] = &[
    &design_change::VERSION_BUMP,
    &design_change::DATA_MIGRATION,
    &design_change::BUMP_NOT_ENOUGH,
    &duplicate_id::CODE,
    &half_renamed::CODE,
    &migration_list::CODE,
];
