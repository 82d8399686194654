//! Drafts, new bundles and generated cases.
