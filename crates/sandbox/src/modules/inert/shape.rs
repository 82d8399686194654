//! What is known of a value that a module makes as it loads.

use std::{collections::BTreeMap, rc::Rc};

use mstudio_document::Value;

pub(super) type Fields = BTreeMap<String, ValueShape>;

#[derive(Clone)]
pub(super) enum ValueShape {
    Primitive,
    /// A function or a class.
    Function,
    /// With the flag `g` or `y`, a regular expression remembers where it last matched.
    Pattern {
        is_global: bool,
        is_sticky: bool,
    },
    Record(Rc<Fields>),
    List(Rc<[ValueShape]>),
    /// A `Set` or a `Map`, whose keys and values are all free.
    Collection,
}

impl ValueShape {
    pub fn of_json(value: &Value) -> Self {
        match value {
            Value::Array(items) => Self::List(items.iter().map(Self::of_json).collect()),
            Value::Object(members) => Self::Record(Rc::new(
                members.iter().map(|(key, value)| (key.to_string(), Self::of_json(value))).collect(),
            )),
            _ => Self::Primitive,
        }
    }

    /// Whether the value is free: it may be passed anywhere, since it holds no data that ordinary use would change.
    pub fn is_free(&self) -> bool {
        matches!(self, Self::Primitive | Self::Function | Self::Pattern { is_global: false, is_sticky: false })
    }

    /// Whether a shallow copy shares no data with it.
    pub fn is_flat(&self) -> bool {
        self.members(None).is_empty()
    }

    pub fn fields(&self) -> Option<&Fields> {
        if let Self::Record(fields) = self { Some(fields) } else { None }
    }

    pub fn field(&self, name: &str) -> Option<&Self> {
        self.fields()?.get(name)
    }

    pub fn items(&self) -> Option<&[Self]> {
        if let Self::List(items) = self { Some(items) } else { None }
    }

    /// All that reading a property may give, apart from what is free. `None` is any property.
    pub fn members(&self, name: Option<&str>) -> Vec<&Self> {
        let all: Vec<_> = match (self, name) {
            (Self::Record(fields), Some(name)) => fields.get(name).into_iter().collect(),
            (Self::Record(fields), None) => fields.values().collect(),
            (Self::List(_), Some("length")) => Vec::new(),
            (Self::List(items), _) => items.iter().collect(),
            _ => Vec::new(),
        };
        all.into_iter().filter(|member| !member.is_free()).collect()
    }
}
