//! Lets the validator read the studio's own values, so that no item is copied to be validated.

use std::{borrow::Cow, iter::Map, slice::Iter};

use jsonschema::{
    JsonType,
    json::{Array, Json, JsonNumber, Node, NodeIdentity, Object},
};
use mstudio_document::{Text, Value};

pub struct Items;

impl Json for Items {
    type Node<'a> = &'a Value;
    type PreparedKey = String;
    type StringBuffer = ();

    const ACYCLIC: bool = true;

    fn prepare_key(key: &str) -> String {
        key.to_owned()
    }

    fn with_string_node<T>((): &mut (), string: &str, read: impl FnOnce(&Value) -> T) -> T {
        read(&Value::String(Text::verbatim(string)))
    }
}

/// A number as JavaScript sees it, where `1.0` is an integer.
pub struct Double(f64);

impl JsonNumber for Double {
    fn as_u64(&self) -> Option<u64> {
        self.as_i64()?.try_into().ok()
    }

    fn as_i64(&self) -> Option<i64> {
        (self.is_integer() && self.0.abs() < 9e18).then_some(self.0 as i64)
    }

    fn as_f64(&self) -> Option<f64> {
        Some(self.0)
    }

    fn as_str(&self) -> Cow<'_, str> {
        self.0.to_string().into()
    }

    fn to_number(&self) -> Cow<'_, serde_json::Number> {
        let number = self.as_i64().map(Into::into).or_else(|| serde_json::Number::from_f64(self.0));
        Cow::Owned(number.unwrap_or_else(|| 0.into()))
    }

    fn is_integer(&self) -> bool {
        self.0.fract() == 0.0
    }

    fn is_written_as_integer(&self) -> bool {
        self.is_integer()
    }
}

impl<'a> Node<'a, Items> for &'a Value {
    type Object = &'a mstudio_document::Object;
    type Array = &'a [Value];
    type Number = Double;

    fn as_object(&self) -> Option<Self::Object> {
        Value::as_object(self)
    }

    fn as_array(&self) -> Option<Self::Array> {
        Value::as_array(self)
    }

    fn as_string(&self) -> Option<Cow<'a, str>> {
        Value::as_str(self).map(Cow::Borrowed)
    }

    fn as_number(&self) -> Option<Double> {
        self.as_f64().map(|number| Double(number.clamp(f64::MIN, f64::MAX)))
    }

    fn as_boolean(&self) -> Option<bool> {
        self.as_bool()
    }

    fn is_null(&self) -> bool {
        Value::is_null(self)
    }

    fn json_type(&self) -> JsonType {
        match self {
            Value::Null => JsonType::Null,
            Value::Bool(_) => JsonType::Boolean,
            Value::Number(_) => JsonType::Number,
            Value::String(_) => JsonType::String,
            Value::Array(_) => JsonType::Array,
            Value::Object(_) => JsonType::Object,
        }
    }

    fn equals_value(&self, expected: &serde_json::Value) -> bool {
        match self {
            Value::String(text) => expected.as_str() == Some(text),
            _ => jsonschema::json::cmp::equal(&self.to_serde(), expected),
        }
    }

    fn to_value(&self) -> Cow<'a, serde_json::Value> {
        Cow::Owned(self.to_serde())
    }

    fn identity(&self) -> Option<NodeIdentity> {
        Some(NodeIdentity::new(std::ptr::from_ref::<Value>(self).addr()))
    }
}

type ItemMember = (Text, Value);

impl<'a> Object<'a, Items> for &'a mstudio_document::Object {
    type Node = &'a Value;
    type MemberName = &'a str;
    type MembersIter = Map<Iter<'a, ItemMember>, fn(&'a ItemMember) -> (&'a str, &'a Value)>;

    fn len(&self) -> usize {
        mstudio_document::Object::len(self)
    }

    fn get(&self, key: &String) -> Option<&'a Value> {
        mstudio_document::Object::get(self, key)
    }

    fn members(&self) -> Self::MembersIter {
        mstudio_document::Object::members(self).iter().map(|(key, value)| (key.as_str(), value))
    }
}

impl<'a> Array<'a, Items> for &'a [Value] {
    type Node = &'a Value;
    type ElementsIter = Iter<'a, Value>;

    fn len(&self) -> usize {
        <[Value]>::len(self)
    }

    fn elements(&self) -> Iter<'a, Value> {
        self.iter()
    }
}
