//! The files that several examples and tests have in common.

use crate::markers::CONFIG;

pub const METADATA: &str = "metadata/larder.yml";
pub const OLD_METADATA: &str = "../old/metadata/larder.yml";
pub const SCRIPT: &str = "migrations/v1/202401010000_upgrade.js";
pub const SAMPLE: &str = "samples/site.json";

pub const FROM_OLD: (&str, &str) = (CONFIG, r#"from = "../old""#);
pub const TILE: (&str, &str) = (METADATA, "name: larder\nproduct_version: 2.0.0");

/// A configuration at version 1.0.0, which has had no migration.
pub const SITE: (&str, &str) = (
    SAMPLE,
    r#"
    { "product_version": "1.0.0", "applied_migrations": [],
      "properties": { ".properties.port": { "value": 9000 } } }"#,
);

/// A correct migration of [`SITE`].
pub const RENAME_PORT: &str = "
    exports.migrate = function (input) {
      input.properties['.properties.listen_port'] = input.properties['.properties.port'];
      delete input.properties['.properties.port'];
      return input;
    };";

#[cfg(test)]
impl crate::shared::trial::Trial {
    /// A migration with this body, in which `p` is the properties.
    pub fn with_tile_body(self, body: &str) -> Self {
        let start = "exports.migrate = function (input) { const p = input.properties;";
        self.with(SCRIPT, &format!("{start}\n{body}\nreturn input; }};"))
    }
}
