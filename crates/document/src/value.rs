//! The JSON tree. Containers are shared, so a clone is cheap and so is comparing with a clone.

use std::{
    ops::{Deref, Index},
    sync::Arc,
};

use crate::{Number, Object, Text, pointer};

#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Null,
    Bool(bool),
    Number(Number),
    String(Text),
    Array(Arc<Array>),
    Object(Arc<Object>),
}

#[derive(Clone, Default)]
pub struct Array {
    pub(crate) items: Vec<Value>,
    /// The length of the text that this was parsed from, or 0.
    pub(crate) source_length: u32,
}

impl Deref for Array {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.items
    }
}

impl Value {
    pub fn object<K: Into<Text>>(members: impl IntoIterator<Item = (K, Value)>) -> Self {
        members.into_iter().collect::<Object>().into()
    }

    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(flag) = self { Some(*flag) } else { None }
    }

    pub fn as_f64(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(number.as_f64()) } else { None }
    }

    pub fn as_i64(&self) -> Option<i64> {
        if let Self::Number(number) = self { number.as_i64() } else { None }
    }

    pub fn as_str(&self) -> Option<&str> {
        if let Self::String(text) = self { Some(text) } else { None }
    }

    pub fn as_array(&self) -> Option<&[Value]> {
        if let Self::Array(array) = self { Some(array) } else { None }
    }

    pub fn as_object(&self) -> Option<&Object> {
        if let Self::Object(object) = self { Some(object) } else { None }
    }

    /// An array's items, and none for anything else.
    pub fn items(&self) -> &[Value] {
        self.as_array().unwrap_or_default()
    }

    /// An object's members, and none for anything else.
    pub fn members(&self) -> &[(Text, Value)] {
        self.as_object().map(Object::members).unwrap_or_default()
    }

    pub fn as_array_mut(&mut self) -> Option<&mut Vec<Value>> {
        let Self::Array(array) = self else { return None };
        let array = Arc::make_mut(array);
        array.source_length = 0;
        Some(&mut array.items)
    }

    pub fn as_object_mut(&mut self) -> Option<&mut Object> {
        let Self::Object(object) = self else { return None };
        let object = Arc::make_mut(object);
        object.source_length = 0;
        Some(object)
    }

    pub fn get(&self, key: &str) -> Option<&Value> {
        self.as_object()?.get(key)
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Value> {
        self.as_object_mut()?.get_mut(key)
    }

    /// Sets a key of an object, and leaves anything else alone.
    pub fn set(&mut self, key: impl Into<Text>, value: impl Into<Value>) {
        if let Some(object) = self.as_object_mut() {
            object.insert(key, value);
        }
    }

    /// The value at an RFC 6901 pointer.
    pub fn at(&self, path: &str) -> Option<&Value> {
        pointer::segments(path).try_fold(self, |value, segment| match value {
            Self::Array(array) => array.get(segment.parse::<usize>().ok()?),
            _ => value.get(&segment),
        })
    }

    pub fn at_mut(&mut self, path: &str) -> Option<&mut Value> {
        pointer::segments(path).try_fold(self, |value, segment| match value {
            Self::Array(_) => value.as_array_mut()?.get_mut(segment.parse::<usize>().ok()?),
            _ => value.get_mut(&segment),
        })
    }

    /// For messages: "a number", "an object".
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Bool(_) => "a boolean",
            Self::Number(_) => "a number",
            Self::String(_) => "a string",
            Self::Array(_) => "an array",
            Self::Object(_) => "an object",
        }
    }

    /// For libraries that speak `serde_json`. How numbers were written is lost.
    pub fn to_serde(&self) -> serde_json::Value {
        match self {
            Self::Null => serde_json::Value::Null,
            Self::Bool(flag) => (*flag).into(),
            Self::Number(number) => number.as_i64().map_or_else(|| number.as_f64().into(), Into::into),
            Self::String(text) => text.as_str().into(),
            Self::Array(array) => array.iter().map(Self::to_serde).collect(),
            Self::Object(object) => object.iter().map(|(key, value)| (key.as_str(), value.to_serde())).collect(),
        }
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Bool(left), Self::Bool(right)) => left == right,
            (Self::Number(left), Self::Number(right)) => left == right,
            (Self::String(left), Self::String(right)) => left == right,
            (Self::Array(left), Self::Array(right)) => Arc::ptr_eq(left, right) || left.items == right.items,
            (Self::Object(left), Self::Object(right)) => Arc::ptr_eq(left, right) || left == right,
            _ => false,
        }
    }
}

/// A missing key reads as null.
impl Index<&str> for Value {
    type Output = Value;

    fn index(&self, key: &str) -> &Value {
        static NULL: Value = Value::Null;
        self.get(key).unwrap_or(&NULL)
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self::Bool(flag)
    }
}

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Self::Number(number.into())
    }
}

/// NaN and the infinities become null, as in `JSON.stringify`.
impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Number::from_f64(number).map_or(Self::Null, Self::Number)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::String(text.into())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::String(text.into())
    }
}

impl From<Vec<Value>> for Value {
    fn from(items: Vec<Value>) -> Self {
        Self::Array(Arc::new(Array { items, source_length: 0 }))
    }
}

impl From<Object> for Value {
    fn from(object: Object) -> Self {
        Self::Object(Arc::new(object))
    }
}

impl FromIterator<Value> for Value {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        items.into_iter().collect::<Vec<_>>().into()
    }
}

impl From<&serde_json::Value> for Value {
    fn from(value: &serde_json::Value) -> Self {
        match value {
            serde_json::Value::Null => Self::Null,
            serde_json::Value::Bool(flag) => Self::Bool(*flag),
            serde_json::Value::Number(number) => {
                Self::Number(Number::written(&number.to_string(), number.as_f64().unwrap_or_default()))
            }
            serde_json::Value::String(text) => text.as_str().into(),
            serde_json::Value::Array(items) => items.iter().map(Self::from).collect(),
            serde_json::Value::Object(members) => {
                Self::object(members.iter().map(|(key, value)| (key.as_str(), value.into())))
            }
        }
    }
}
