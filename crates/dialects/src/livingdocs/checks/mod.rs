//! Livingdocs' own checks, one a file.

pub(super) mod design_change;
pub(super) mod duplicate_id;
pub(super) mod half_renamed;
pub(super) mod ignored_write;
pub(super) mod migration_list;
pub(super) mod schema_mismatch;

pub(super) const CODES: &[&crate::Code] = &[
    &design_change::VERSION_BUMP,
    &design_change::DATA_MIGRATION,
    &design_change::BUMP_NOT_ENOUGH,
    &duplicate_id::CODE,
    &half_renamed::CODE,
    &migration_list::CODE,
];
