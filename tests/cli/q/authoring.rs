//! Drafts, new tools and generated cases.
