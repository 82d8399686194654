//! Each public item of `mstudio-document` at b973b51. See the README before you edit a line.

use std::borrow::Cow;
use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::ops::Deref;
use std::ops::Index;
use std::sync::Arc;

use mstudio_document as document;

fn compiles() {
    fn pointer_join(parent: &str, segment: impl Display) -> String { document::pointer::join(parent, segment) }
    let _: fn(&mut String, &str) = document::pointer::push;
    fn pointer_segments(pointer: &str) -> impl DoubleEndedIterator<Item = Cow<'_, str>> { document::pointer::segments(pointer) }
    fn pointer_below<'a>(pointer: &'a str, ancestor: &str) -> Option<&'a str> { document::pointer::below(pointer, ancestor) }
    let _: fn(&str) -> String = document::pointer::readable;
    let _: fn(&[u8]) -> Result<(Cow<'_, str>, document::Encoding), document::ReadError> = document::decode;
    let _: fn(&document::Value, &document::Value) -> Vec<document::Edit> = document::diff;
    let _: usize = document::MAX_DEPTH;
    let _: fn(&str) -> Result<document::Value, document::ReadError> = document::parse;
    let _: fn(&[document::Edit]) -> Vec<document::Operation> = document::patch;
    let _: fn(&str, &document::Value, &document::Value) -> String = document::rewrite;
    let _: fn(&str, &str) -> Vec<document::Span> = document::words;

    implements!(document::Cause: Send + Sync + Clone + Debug + PartialEq + Eq + Hash + serde::Serialize + serde::Deserialize<'static>);
    variant!(document::Cause::Line { file: String, line: u32 });
    let _: fn(document::Rule) -> _ = document::Cause::Rule;

    implements!(document::Change: Send + Sync + Clone + Debug + PartialEq + serde::Serialize + serde::Deserialize<'static>);
    fields!(document::Change { kind: document::ChangeKind, pointer: String, old_pointer: Option<String>, before: Option<String>, after: Option<String>, words: Vec<document::Span>, cause: Option<document::Cause> });
    let _: fn(&document::Edit, &str) -> document::Change = document::Change::new;
    let _: fn(&document::Change) -> bool = document::Change::is_stamp;

    implements!(document::ChangeKind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash + serde::Serialize + serde::Deserialize<'static>);
    let _ = [document::ChangeKind::Added, document::ChangeKind::Removed, document::ChangeKind::Changed, document::ChangeKind::Renamed, document::ChangeKind::Moved];

    implements!(document::Rule: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash + serde::Serialize + serde::Deserialize<'static>);
    let _ = [document::Rule::Default, document::Rule::Undeclared, document::Rule::Stamp];

    implements!(document::Encoding: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + serde::Serialize + serde::Deserialize<'static>);
    variant!(document::Encoding::Utf16 { big_endian: bool, mark: bool });
    let _ = [document::Encoding::Utf8, document::Encoding::Utf8WithMark];
    let _: fn(&[u8]) -> document::Encoding = document::Encoding::of;
    let _: fn(document::Encoding) -> &'static [u8] = document::Encoding::mark;
    let _: fn(document::Encoding, &str) -> Cow<'_, [u8]> = document::Encoding::encode;
    let _: fn(document::Encoding, &str) -> Cow<'_, [u8]> = document::Encoding::encode_part;
    let _: fn(document::Encoding, &[u8]) -> Result<Cow<'_, str>, document::ReadError> = document::Encoding::decode_part;

    implements!(document::Edit: Send + Sync + Clone + Debug);
    fields!(document::Edit { kind: document::ChangeKind, pointer: String, old_pointer: Option<String>, before: Option<document::Value>, after: Option<document::Value> });

    implements!(document::Number: Send + Sync + Clone + From<i64> + PartialEq + Display);
    let _: fn(f64) -> Option<document::Number> = document::Number::from_f64;
    let _: fn(&document::Number) -> f64 = document::Number::as_f64;
    let _: fn(&document::Number) -> Option<i64> = document::Number::as_i64;
    let _: fn(&document::Number) -> bool = document::Number::is_rounded;

    implements!(document::Object: Send + Sync + Clone + Default + PartialEq + FromIterator<(String, document::Value)>);
    let _: fn(Vec<(document::Text, document::Value)>) -> document::Object = document::Object::from_unique;
    let _: fn(&document::Object) -> &[(document::Text, document::Value)] = document::Object::members;
    let _: fn(&document::Object) -> usize = document::Object::len;
    let _: fn(&document::Object) -> bool = document::Object::is_empty;
    fn object_iter(this: &document::Object) -> impl DoubleEndedIterator<Item = (&document::Text, &document::Value)> { document::Object::iter(this) }
    fn object_iter_mut(this: &mut document::Object) -> impl Iterator<Item = (&document::Text, &mut document::Value)> { document::Object::iter_mut(this) }
    fn object_keys(this: &document::Object) -> impl Iterator<Item = &document::Text> { document::Object::keys(this) }
    let _: fn(&document::Object, &str) -> Option<usize> = document::Object::position;
    let _: fn(&document::Object, &str, usize) -> Option<usize> = document::Object::position_near;
    fn object_get<'this>(this: &'this document::Object, key: &str) -> Option<&'this document::Value> { document::Object::get(this, key) }
    fn object_get_mut<'this>(this: &'this mut document::Object, key: &str) -> Option<&'this mut document::Value> { document::Object::get_mut(this, key) }
    let _: fn(&document::Object, &str) -> bool = document::Object::contains;
    fn object_insert(this: &mut document::Object, key: impl Into<document::Text>, value: impl Into<document::Value>) { document::Object::insert(this, key, value) }
    let _: fn(&mut document::Object, &str) -> Option<document::Value> = document::Object::remove;
    fn object_retain(this: &mut document::Object, keep: impl FnMut(&document::Text, &document::Value) -> bool) { document::Object::retain(this, keep) }
    implements!(document::Value: From<document::Object>);

    implements!(document::Operation: Send + Sync + Clone + Debug + PartialEq + serde::Serialize + serde::Deserialize<'static>);
    fields!(document::Operation { 0: String });

    implements!(document::Position: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + serde::Serialize + serde::Deserialize<'static>);
    fields!(document::Position { line: u32, column: u32 });
    let _: document::Position = document::Position::START;
    let _: fn(&str, usize) -> document::Position = document::Position::of;
    let _: fn(document::Position, &str) -> usize = document::Position::offset_in;
    let _: fn(document::Position, document::Position) -> document::Position = document::Position::after;

    implements!(document::ReadError: Send + Sync + Clone + Debug + PartialEq + serde::Serialize + serde::Deserialize<'static> + std::error::Error + Display);
    fields!(document::ReadError { fault: document::ReadFault, message: String, position: document::Position });
    fn readerror_at(text: &str, offset: usize, message: impl Into<String>) -> document::ReadError { document::ReadError::at(text, offset, message) }

    implements!(document::ReadFault: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + serde::Serialize + serde::Deserialize<'static>);
    let _ = [document::ReadFault::Malformed, document::ReadFault::PastLimit];

    implements!(document::Text: Send + Sync + Clone + Default + PartialEq + Eq + PartialOrd + Ord + Hash + From<&'static str> + From<String> + Deref + std::borrow::Borrow<str> + Display + Debug);
    let _: fn(&str) -> document::Text = document::Text::verbatim;
    let _: fn(&[u16]) -> document::Text = document::Text::from_utf16;
    let _: fn(&document::Text) -> &str = document::Text::as_str;
    let _: fn(&document::Text) -> bool = document::Text::is_plain;
    let _: fn(&document::Text) -> Vec<u16> = document::Text::to_utf16;

    implements!(document::Array: Send + Sync + Clone + Default + Deref);

    implements!(document::Value: Send + Sync + Clone + Default + PartialEq + Index<&'static str> + From<bool> + From<i64> + From<f64> + From<&'static str> + From<String> + From<Vec<document::Value>> + From<document::Object> + FromIterator<document::Value> + From<&'static serde_json::Value> + Display + Debug);
    let _: fn(bool) -> _ = document::Value::Bool;
    let _: fn(document::Number) -> _ = document::Value::Number;
    let _: fn(document::Text) -> _ = document::Value::String;
    let _: fn(Arc<document::Array>) -> _ = document::Value::Array;
    let _: fn(Arc<document::Object>) -> _ = document::Value::Object;
    let _ = [document::Value::Null];
    let _: fn(&document::Value) -> u64 = document::Value::fingerprint;
    fn value_object<K: Into<document::Text>>(members: impl IntoIterator<Item = (K, document::Value)>) -> document::Value { document::Value::object::<K>(members) }
    let _: fn(&document::Value) -> bool = document::Value::is_null;
    let _: fn(&document::Value) -> Option<bool> = document::Value::as_bool;
    let _: fn(&document::Value) -> Option<f64> = document::Value::as_f64;
    let _: fn(&document::Value) -> Option<i64> = document::Value::as_i64;
    let _: fn(&document::Value) -> Option<&str> = document::Value::as_str;
    let _: fn(&document::Value) -> Option<&[document::Value]> = document::Value::as_array;
    let _: fn(&document::Value) -> Option<&document::Object> = document::Value::as_object;
    let _: fn(&document::Value) -> &[document::Value] = document::Value::items;
    let _: fn(&document::Value) -> &[(document::Text, document::Value)] = document::Value::members;
    let _: fn(&mut document::Value) -> Option<&mut Vec<document::Value>> = document::Value::as_array_mut;
    let _: fn(&mut document::Value) -> Option<&mut document::Object> = document::Value::as_object_mut;
    fn value_get<'this>(this: &'this document::Value, key: &str) -> Option<&'this document::Value> { document::Value::get(this, key) }
    fn value_get_mut<'this>(this: &'this mut document::Value, key: &str) -> Option<&'this mut document::Value> { document::Value::get_mut(this, key) }
    fn value_set(this: &mut document::Value, key: impl Into<document::Text>, value: impl Into<document::Value>) { document::Value::set(this, key, value) }
    fn value_at<'this>(this: &'this document::Value, path: &str) -> Option<&'this document::Value> { document::Value::at(this, path) }
    fn value_at_mut<'this>(this: &'this mut document::Value, path: &str) -> Option<&'this mut document::Value> { document::Value::at_mut(this, path) }
    let _: fn(&document::Value) -> &'static str = document::Value::kind;
    let _: fn(&document::Value) -> serde_json::Value = document::Value::to_serde;
    let _: fn(&document::Value) -> String = document::Value::to_json;
    let _: fn(&document::Value) -> String = document::Value::to_pretty_json;
    let _: fn(&document::Value) -> String = document::Value::to_brief;

    implements!(document::Span: Send + Sync + Clone + Debug + PartialEq + serde::Serialize + serde::Deserialize<'static>);
    fields!(document::Span { kind: document::SpanKind, text: String });

    implements!(document::SpanKind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + serde::Serialize + serde::Deserialize<'static>);
    let _ = [document::SpanKind::Kept, document::SpanKind::Removed, document::SpanKind::Added];
}
