//! The native functions with which the sandbox's own JavaScript keeps the marks of long integers.

use std::rc::Rc;

use rquickjs::{Ctx, Object, Result, Value, function::Func};

use super::Bridge;
use crate::{
    raw::{Context, ValueKind},
    values::NO_MARK,
};

impl Bridge {
    pub fn add_mark_functions<'js>(self: &Rc<Self>, host: &Object<'js>) -> Result<()> {
        let bridge = Rc::downgrade(self);
        let has_long_numbers =
            move || bridge.upgrade().is_some_and(|bridge| bridge.long_numbers.borrow_mut().has_any());
        host.set("hasLongNumbers", Func::from(has_long_numbers))?;

        let bridge = Rc::downgrade(self);
        let mark_as_key = move |ctx: Ctx<'js>, key: Value<'js>| {
            let context = Context::of(&ctx);
            let raw = context.share(&key);
            let (ValueKind::Number(number), Some(bridge)) = (raw.kind(), bridge.upgrade()) else { return key };
            let mark = bridge.long_numbers.borrow_mut().mark_as_key(number, raw.mark());
            context.marked_number(number, mark).into_value(&ctx)
        };
        host.set("markAsKey", Func::from(mark_as_key))?;

        let has_mark = |ctx: Ctx<'js>, number: Value<'js>| Context::of(&ctx).share(&number).mark() != NO_MARK;
        host.set("hasMark", Func::from(has_mark))?;

        let address_of = |ctx: Ctx<'js>, text: Value<'js>| Context::of(&ctx).share(&text).address() as f64;
        host.set("addressOf", Func::from(address_of))
    }
}
