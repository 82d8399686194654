//! Builds what `JSON.parse` would, down to the next objects, which build their own members when read.

use std::rc::Rc;

use mstudio_document::Value;
use rquickjs::Result;

use super::{Bridge, lazy::Lazy, string};
use crate::{
    raw::{Context, Raw},
    values::{may_be_index, needs_mark},
};

/// A script may hold this many copies of what it read, on top of its own allowance.
const FREE_DOCUMENT_COPIES: usize = 4;

impl Bridge {
    pub fn import<'a>(self: &Rc<Self>, context: Context<'a>, value: &Value) -> Result<Raw<'a>> {
        self.forget_earlier_documents(context);
        self.long_numbers.borrow_mut().note_input(value);
        self.build(context, value)
    }

    pub(super) fn build<'a>(self: &Rc<Self>, context: Context<'a>, value: &Value) -> Result<Raw<'a>> {
        self.budget.grow_with(FREE_DOCUMENT_COPIES, || self.value(context, value))
    }

    fn value<'a>(self: &Rc<Self>, context: Context<'a>, value: &Value) -> Result<Raw<'a>> {
        match value {
            Value::Null => Ok(context.null()),
            Value::Bool(flag) => Ok(context.bool(*flag)),
            Value::String(text) => string(context, text),
            Value::Number(number) if needs_mark(number) => {
                Ok(context.marked_number(number.as_f64(), self.long_numbers.borrow_mut().mark(number)))
            }
            Value::Number(number) => Ok(context.number(number.as_f64())),
            Value::Array(array) => context
                .array(array.iter().map(|item| self.value(context, item)))
                .inspect(|array| self.note_given(array)),
            Value::Object(members) if !members.keys().any(may_be_index) => {
                self.lazy_class.instance(context, Lazy::new(self, members.clone()))
            }
            Value::Object(members) => {
                let object = context.object()?;
                for (key, member) in members.iter() {
                    object.define(self.atom(context, key)?, self.value(context, member)?)?;
                }
                self.sources.borrow_mut().add(object.address(), members);
                self.held_sources.borrow_mut().push(object.hold());
                self.note_given(&object);
                Ok(object)
            }
        }
    }
}
