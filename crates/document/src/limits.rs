//! How large a value may be. The parser refuses what is past these limits, so a result must stay within them too.

use crate::Value;

/// How deep arrays and objects may nest. Everything that walks a value relies on this bound.
pub const MAX_DEPTH: usize = 500;

/// How many items and members a document may hold. Each takes some 100 bytes of memory on its way through a script,
/// however short its text.
pub const MAX_VALUES: usize = 16_000_000;

/// What the limits measure.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Extent {
    /// The items and members, at all levels.
    pub values: usize,
    /// 0 for a plain value.
    pub depth: usize,
    /// The length of all keys and strings, which is a lower bound on the length of the text.
    pub text_bytes: usize,
}

impl Value {
    pub fn extent(&self) -> Extent {
        let mut extent = Extent::default();
        extent.add(self, 1);
        extent
    }
}

impl Extent {
    fn add(&mut self, value: &Value, depth: usize) {
        match value {
            Value::String(text) => self.text_bytes += text.len(),
            Value::Array(array) => {
                (self.values, self.depth) = (self.values + array.len(), self.depth.max(depth));
                array.iter().for_each(|item| self.add(item, depth + 1));
            }
            Value::Object(object) => {
                (self.values, self.depth) = (self.values + object.len(), self.depth.max(depth));
                for (key, member) in object.iter() {
                    self.text_bytes += key.len();
                    self.add(member, depth + 1);
                }
            }
            Value::Null | Value::Bool(_) | Value::Number(_) => {}
        }
    }
}
