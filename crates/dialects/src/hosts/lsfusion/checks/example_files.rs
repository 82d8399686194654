//! The files that the examples and tests of lsFusion's checks have in common.

use crate::{hosts::lsfusion::SCRIPT, markers::CONFIG};

/// The text of a model: its version, then each element's kind and name.
macro_rules! model_json {
    ($version:literal, $first_kind:literal $first_name:literal $(, $kind:literal $name:literal)*) => {
        concat!(
            r#"{ "version": ""#, $version, r#"", "elements": ["#,
            "\n", r#"  { "kind": ""#, $first_kind, r#"", "name": ""#, $first_name, r#"" }"#,
            $(",\n", r#"  { "kind": ""#, $kind, r#"", "name": ""#, $name, r#"" }"#,)*
            "\n] }"
        )
    };
}
pub(super) use model_json;

pub const DATABASE: &str = "samples/database.json";
pub const CLIENT_DATABASE: (&str, &str) = (DATABASE, model_json!("1.0", "class" "Shop.Client"));
pub const TITLE_DATABASE: (&str, &str) = (DATABASE, model_json!("1.0", "stored property" "Shop.title[Shop.Item]"));

pub const CLIENT_SCRIPT: (&str, &str) = (SCRIPT, "V1.1 { CLASS Shop.Client -> Shop.Customer }");
pub const TITLE_SCRIPT: (&str, &str) = (SCRIPT, "V1.1 { STORED PROPERTY Shop.title[Shop.Item] -> Shop.name }");

pub const WITH_OLD_VERSION: (&str, &str) = (CONFIG, r#"from = "../old""#);
pub const SHOP: &str = "Shop.lsf";
pub const OLD_MODULE: &str = "../old/Shop.lsf";
