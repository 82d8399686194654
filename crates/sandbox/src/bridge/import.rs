//! Builds what `JSON.parse` would, down to the next objects, which build their own members when read.

use std::rc::Rc;

use mstudio_document::Value;
use rquickjs::Result;

use super::{
    Bridge,
    lazy::{Lazy, may_be_index},
    string,
};
use crate::raw::{Context, Raw};

/// A script may hold this many copies of what it read, on top of its own allowance.
const COPIES: usize = 4;

impl Bridge {
    pub fn import<'a>(self: &Rc<Self>, context: Context<'a>, value: &Value) -> Result<Raw<'a>> {
        self.forget_earlier_documents(context);
        self.build(context, value)
    }

    pub(super) fn build<'a>(self: &Rc<Self>, context: Context<'a>, value: &Value) -> Result<Raw<'a>> {
        self.budget.grow_with(COPIES, || self.value(context, value, &mut false))
    }

    /// Sets `rounded` when `value` is a number that loses digits.
    fn value<'a>(self: &Rc<Self>, context: Context<'a>, value: &Value, rounded: &mut bool) -> Result<Raw<'a>> {
        let mut holds_rounded = false;
        let container = match value {
            Value::Null => return Ok(context.null()),
            Value::Bool(flag) => return Ok(context.bool(*flag)),
            Value::String(text) => return string(context, text),
            Value::Number(number) => {
                if number.is_rounded() {
                    *rounded = true;
                    let numbers = &mut self.rounded.borrow_mut().numbers;
                    let known = numbers.entry(number.as_f64().to_bits());
                    known.or_insert_with(|| Some(number.clone())).take_if(|known| known != number);
                }
                return Ok(context.number(number.as_f64()));
            }
            Value::Array(array) => {
                context.array(array.iter().map(|item| self.value(context, item, &mut holds_rounded)))?
            }
            Value::Object(members) if !members.keys().any(may_be_index) => {
                return self.lazy_class.instance(context, Lazy::new(self, members.clone()));
            }
            Value::Object(members) => {
                let object = context.object()?;
                for (key, member) in members.iter() {
                    object.define(self.atom(context, key)?, self.value(context, member, &mut holds_rounded)?)?;
                }
                object
            }
        };
        if holds_rounded {
            self.rounded.borrow_mut().holders.insert(container.address(), (container.hold(), value.clone()));
        }
        Ok(container)
    }
}
