//! The words by which a bundle speaks to the studio.

/// Begins a comment in a draft where the author must decide.
pub const QUESTION: &str = "QUESTION:";

/// Begins a comment that silences the codes after it.
pub const SILENCE: &str = "mstudio-ignore";

/// The file in which a bundle keeps its settings for the studio.
pub const CONFIG: &str = "studio.toml";
