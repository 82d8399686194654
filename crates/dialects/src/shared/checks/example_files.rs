//! The files that the examples of checks have in common. Most are Q tools, since one script is a whole bundle there.

use crate::markers::CONFIG;

pub const Q_SCRIPT: &str = "migration-scripts/to-v2.0.0.js";
pub const Q_ITEM: &str = "samples/item.json";

pub const Q_RAIN: (&str, &str) = (Q_ITEM, r#"{ "title": "Rain" }"#);
pub const Q_ADD_UNIT: (&str, &str) =
    (Q_SCRIPT, r#"exports.migrate = (item) => ({ item: { unit: "mm", ...item }, isChanged: !item.unit })"#);

pub const TILE_SCRIPT: &str = "migrations/v1/202401010000_plan.js";
pub const TILE_CONFIG: (&str, &str) = (CONFIG, "dialect = \"tile\"\n[options]\napplied-through = \"202301010000\"");
pub const TILE_SITE: (&str, &str) =
    ("samples/site.json", r#"{ "properties": { ".properties.plan": { "value": "small" } } }"#);
