//! Builds the plain JavaScript data that `JSON.parse` would.

use mstudio_document::Value;
use rquickjs::{Ctx, Persistent, Result};

use super::{Bridge, string};
use crate::raw::{Context, Raw};

impl Bridge {
    pub fn import<'js>(&mut self, ctx: &Ctx<'js>, value: &Value) -> Result<rquickjs::Value<'js>> {
        self.forget_earlier_documents(Context::of(ctx));
        let mut import = Import { bridge: self, ctx, context: Context::of(ctx), items: Vec::new() };
        Ok(import.value(value, &mut false)?.into_value(ctx))
    }
}

struct Import<'a, 'js> {
    bridge: &'a mut Bridge,
    ctx: &'a Ctx<'js>,
    context: Context<'a>,
    /// The items of all open arrays.
    items: Vec<Raw<'a>>,
}

impl<'a> Import<'a, '_> {
    /// Sets `rounded` when `value` is a number that loses digits.
    fn value(&mut self, value: &Value, rounded: &mut bool) -> Result<Raw<'a>> {
        let mut holds_rounded = false;
        let container = match value {
            Value::Null => return Ok(self.context.null()),
            Value::Bool(flag) => return Ok(self.context.bool(*flag)),
            Value::String(text) => return string(self.context, text),
            Value::Number(number) => {
                if number.is_rounded() {
                    *rounded = true;
                    let known = self.bridge.rounded.numbers.entry(number.as_f64().to_bits());
                    known.or_insert_with(|| Some(number.clone())).take_if(|known| known != number);
                }
                return Ok(self.context.number(number.as_f64()));
            }
            Value::Array(array) => {
                let base = self.items.len();
                for item in array.iter() {
                    let item = self.value(item, &mut holds_rounded)?;
                    self.items.push(item);
                }
                self.context.array(self.items.drain(base..))?
            }
            Value::Object(members) => {
                let object = self.context.object()?;
                for (key, member) in members.iter() {
                    object.define(self.bridge.atom(self.context, key)?, self.value(member, &mut holds_rounded)?)?;
                }
                object
            }
        };
        if holds_rounded {
            let kept = Persistent::save(self.ctx, container.to_value(self.ctx));
            self.bridge.rounded.holders.insert(container.address(), (kept, value.clone()));
        }
        Ok(container)
    }
}
