//! What several hosts use. Only the examples of the checks name a host.

pub mod checks;
pub mod drafting;
pub mod examples;
pub mod json_schema;
pub mod mask;
pub mod near_names;
pub mod released;
pub mod syntax;
#[cfg(test)]
pub mod trial;
pub mod versions;
pub mod yaml;
