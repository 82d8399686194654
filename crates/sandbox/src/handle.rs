//! A JavaScript value that Rust holds.

use std::{cell::Cell, rc::Rc};

use rquickjs::{
    Coerced, Ctx, Object, Persistent, Value,
    function::This,
    object::{Accessor, Property},
};

use crate::{Failure, Location, Realm};

/// Keeps its realm alive. Reading a property may run a getter, so it can fail.
#[derive(Clone)]
pub struct Handle {
    // Declared first, so that it drops before the realm.
    value: Persistent<Value<'static>>,
    realm: Realm,
}

impl Handle {
    pub(crate) fn new(realm: Realm, value: Value<'_>) -> Self {
        Self { value: Persistent::save(&value.ctx().clone(), value), realm }
    }

    pub(crate) fn value<'js>(&self, ctx: &Ctx<'js>) -> rquickjs::Result<Value<'js>> {
        self.value.clone().restore(ctx)
    }

    fn test(&self, test: impl FnOnce(Value<'_>) -> bool) -> bool {
        self.realm.0.context.with(|ctx| self.value(&ctx).is_ok_and(test))
    }

    pub fn realm(&self) -> &Realm {
        &self.realm
    }

    /// `undefined` or `null`.
    pub fn is_nothing(&self) -> bool {
        self.test(|value| value.is_undefined() || value.is_null())
    }

    pub fn is_truthy(&self) -> bool {
        self.test(|value| value.get::<Coerced<bool>>().is_ok_and(|flag| flag.0))
    }

    pub fn is_object(&self) -> bool {
        self.test(|value| value.is_object())
    }

    pub fn is_function(&self) -> bool {
        self.test(|value| value.is_function())
    }

    pub fn is_promise(&self) -> bool {
        self.test(|value| value.is_promise())
    }

    /// Whether this function was declared `async`.
    pub fn is_async(&self) -> Result<bool, Failure> {
        Ok(self.is_function() && self.get("constructor")?.get("name")?.as_string().as_deref() == Some("AsyncFunction"))
    }

    pub fn as_string(&self) -> Option<String> {
        self.realm.0.context.with(|ctx| self.value(&ctx).ok()?.as_string()?.to_string().ok())
    }

    /// A property, which is `undefined` on anything but an object.
    pub fn get(&self, key: &str) -> Result<Handle, Failure> {
        self.realm.limited(|ctx| {
            let property = self.value(ctx)?.as_object().map(|object| object.get(key)).transpose()?;
            Ok(self.realm.keep(property.unwrap_or_else(|| Value::new_undefined(ctx.clone()))))
        })
    }

    pub fn set(&self, key: &str, value: &Handle) -> Result<(), Failure> {
        self.realm.limited(|ctx| self.value(ctx)?.get::<rquickjs::Object>()?.set(key, value.value(ctx)?))
    }

    /// Sets a property that is built only when the script first reads it. The flag is raised by that, or by a write.
    pub fn set_lazily(&self, key: &'static str, value: mstudio_document::Value) -> Result<Rc<Cell<bool>>, Failure> {
        let was_touched = Rc::new(Cell::new(false));
        self.realm.limited(|ctx| lazy_property(&self.value(ctx)?.get()?, key, value, was_touched.clone()))?;
        Ok(was_touched)
    }

    /// What `Object.keys` gives, and none for anything but an object.
    pub fn keys(&self) -> Result<Vec<String>, Failure> {
        self.realm.limited(|ctx| self.value(ctx)?.as_object().map_or(Ok(Vec::new()), |object| object.keys().collect()))
    }

    /// Where this function is declared. It answers in a spent realm too, to place what stopped it.
    pub fn location(&self) -> Option<Location> {
        let state = &self.realm.0.state;
        let rquickjs::convert::List((file, line, column)) = self.realm.0.context.with(|ctx| {
            let place_of =
                self.realm.0.host.clone().restore(&ctx).and_then(|host| host.get::<_, rquickjs::Function>("placeOf"));
            let place = place_of.and_then(|place_of| place_of.call((self.value(&ctx)?,)));
            place.map_err(|error| state.catch(&ctx, error)).ok()
        })?;
        let file: String = file;
        state.scripts.place(&file, line, column)
    }
}

fn lazy_property<'js>(
    object: &Object<'js>,
    key: &'static str,
    value: mstudio_document::Value,
    was_touched: Rc<Cell<bool>>,
) -> rquickjs::Result<()> {
    let set = move |This(own): This<Object<'js>>, value: Value<'js>| {
        was_touched.set(true);
        own.prop(key, Property::from(value).writable().enumerable().configurable())
    };
    let settle = set.clone();
    // By way of text, since an export may be what reads it.
    let get = move |ctx: Ctx<'js>, own: This<Object<'js>>| {
        let value = ctx.json_parse(value.to_json())?;
        // A frozen object cannot settle, and still gives the value.
        if settle(own, value.clone()).is_err() {
            ctx.catch();
        }
        rquickjs::Result::Ok(value)
    };
    object.prop(key, Accessor::new(get, set).enumerable().configurable())
}
