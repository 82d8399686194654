//! One property as the metadata declares it.

use std::{cell::RefCell, collections::HashMap};

use mstudio_document::Value;
use regex::Regex;

/// The form of a value. Many types share one, and a change of type within it needs no migration.
#[derive(Clone, Copy, PartialEq)]
pub enum PropertyShape {
    Text,
    Integer,
    Boolean,
    /// Text with commas, or an array.
    List,
    Dropdown,
    MultiSelect,
    Selector,
    Collection,
    /// An object with these keys.
    Credential(&'static [&'static str]),
    Unknown,
}

pub const SECRET: PropertyShape = PropertyShape::Credential(&["secret"]);

/// The keys of a credential's value, of any type.
pub const CREDENTIAL_PARTS: [&str; 7] =
    ["secret", "identity", "password", "salt", "cert_pem", "private_key_pem", "public_key_pem"];

impl PropertyShape {
    pub fn of(kind: &str) -> Self {
        match kind {
            "string" | "text" | "ca_certificate" | "smtp_authentication" | "uuid" | "email" => Self::Text,
            "domain" | "wildcard_domain" | "http_url" | "ldap_url" | "ip_address" | "network_address" => Self::Text,
            "integer" | "port" => Self::Integer,
            "boolean" => Self::Boolean,
            "string_list" | "network_address_list" | "ip_ranges" => Self::List,
            "dropdown_select" => Self::Dropdown,
            "multi_select_options" => Self::MultiSelect,
            "selector" => Self::Selector,
            "collection" => Self::Collection,
            "secret" => SECRET,
            "simple_credentials" => Self::Credential(&["identity", "password"]),
            "salted_credentials" => Self::Credential(&["identity", "password", "salt"]),
            "rsa_cert_credentials" => Self::Credential(&["cert_pem", "private_key_pem"]),
            "rsa_pkey_credentials" => Self::Credential(&["private_key_pem"]),
            _ => Self::Unknown,
        }
    }
}

/// One option of a dropdown or a selector.
pub struct Choice {
    pub name: String,
    /// What the property holds when this is chosen.
    pub value: Value,
}

/// A `must_match_regex`.
pub struct TextRule {
    pub pattern: String,
    /// The author's.
    pub message: String,
}

thread_local! {
    /// By pattern. Each is made on first use and kept, since a tile may have hundreds that each take milliseconds.
    static COMPILED: RefCell<HashMap<String, Option<Regex>>> = RefCell::default();
}
const MOST_COMPILED: usize = 1000;

impl TextRule {
    /// Ruby's `^` and `$` match at each line. A pattern that only Ruby can read is not checked.
    pub fn is_broken_by(&self, text: &str) -> bool {
        let compile = || Regex::new(&format!("(?m){}", self.pattern.replace(r"\Z", r"\n?\z"))).ok();
        COMPILED.with_borrow_mut(|compiled| {
            if compiled.len() > MOST_COMPILED {
                compiled.clear();
            }
            compiled
                .entry(self.pattern.clone())
                .or_insert_with(compile)
                .as_ref()
                .is_some_and(|pattern| !pattern.is_match(text))
        })
    }
}

pub struct Blueprint {
    /// The whole reference, `.properties.port`, or a collection field's own name.
    pub key: String,
    pub kind: String,
    pub shape: PropertyShape,
    pub configurable: bool,
    pub optional: bool,
    pub default: Value,
    pub choices: Vec<Choice>,
    /// Of a collection's rows.
    pub fields: Vec<Blueprint>,
    /// The selector above this property, and the name of the option that it belongs to.
    pub parent: Option<(String, String)>,
    /// Of an integer.
    pub bounds: Value,
    /// Of a string.
    pub patterns: Vec<TextRule>,
    /// Within the metadata.
    pub pointer: String,
}

/// A name or a version, which YAML may have read as a number.
pub fn text_of(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.to_string()),
        Value::Number(_) | Value::Bool(_) => Some(value.to_json()),
        _ => None,
    }
}

/// The part of a reference after its last dot.
pub fn last_name(key: &str) -> &str {
    key.rsplit('.').next().unwrap_or(key)
}

impl Blueprint {
    /// `configurable` holds where the declaration does not say.
    pub fn new(key: String, declared: &Value, pointer: String, configurable: bool) -> Self {
        let kind = declared["type"].as_str().unwrap_or_default().to_owned();
        let choices = declared["options"].items().iter().chain(declared["option_templates"].items());
        let choices = choices.filter_map(|option| {
            let name = option.get("name").unwrap_or(option);
            Some(Choice { name: text_of(name)?, value: option.get("select_value").unwrap_or(name).clone() })
        });
        let fields = declared["property_blueprints"].items().iter().enumerate().filter_map(|(index, field)| {
            let pointer = format!("{pointer}/property_blueprints/{index}");
            Some(Self::new(text_of(&field["name"])?, field, pointer, configurable))
        });
        let patterns = declared["constraints"].items().iter().filter_map(|constraint| {
            let pattern = constraint["must_match_regex"].as_str()?;
            let message = constraint["error_message"].as_str().unwrap_or(pattern).to_owned();
            Some(TextRule { pattern: pattern.to_owned(), message })
        });
        Self {
            key,
            shape: PropertyShape::of(&kind),
            kind,
            configurable: declared["configurable"].as_bool().unwrap_or(configurable),
            optional: declared["optional"].as_bool().unwrap_or(false),
            default: declared["default"].clone(),
            choices: choices.collect(),
            fields: fields.collect(),
            parent: None,
            bounds: declared["constraints"].clone(),
            patterns: patterns.collect(),
            pointer,
        }
    }

    pub fn field(&self, name: &str) -> Option<&Self> {
        self.fields.iter().find(|field| field.key == name)
    }

    pub fn is_credential(&self) -> bool {
        matches!(self.shape, PropertyShape::Credential(_))
    }

    /// Whether the operator must give it a value before the tile can be deployed.
    pub fn is_required(&self) -> bool {
        let sets_itself = matches!(self.shape, PropertyShape::Boolean | PropertyShape::Unknown) || self.kind == "uuid";
        self.configurable && !self.optional && self.default.is_null() && !sets_itself
    }

    /// `2` and `"2"` choose the same option.
    pub fn choice(&self, value: &Value) -> Option<&Choice> {
        let text = text_of(value);
        self.choices.iter().find(|choice| text_of(&choice.value) == text)
    }

    /// Whether values of the old blueprint need converting for this one.
    pub fn changes_shape_from(&self, old: &Self) -> bool {
        use PropertyShape::{Dropdown, List, Selector, Text, Unknown};
        match (old.shape, self.shape) {
            (Unknown, _) | (_, Unknown) | (List, Text) => false,
            (Text | Dropdown | Selector, Text | List | Dropdown | Selector) => false,
            (old, new) => old != new,
        }
    }
}
