//! A JavaScript value that Rust holds.

use rquickjs::{Coerced, Ctx, Function, Persistent, Value, convert::List};

use crate::{Failure, Location, Realm, raw::Context};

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

    /// What `Object.keys` gives, and none for anything but an object.
    pub fn keys(&self) -> Result<Vec<String>, Failure> {
        self.realm.limited(|ctx| self.value(ctx)?.as_object().map_or(Ok(Vec::new()), |object| object.keys().collect()))
    }

    /// Those of [`Self::keys`] that a script may have added, which are all unless the host gave this object.
    pub fn added_keys(&self) -> Result<Vec<String>, Failure> {
        let parts = &self.realm.0;
        let added =
            parts.context.with(|ctx| parts.bridge.added_keys(&Context::of(&ctx).share(&self.value(&ctx).ok()?)));
        added.map_or_else(|| self.keys(), Ok)
    }

    /// Where this function is declared. It answers in a spent realm too, to place what stopped it.
    pub fn location(&self) -> Option<Location> {
        let state = &self.realm.0.state;
        let List::<(String, u32, u32)>((file, line, column)) = self.realm.0.context.with(|ctx| {
            let place_of = self.realm.host(&ctx).and_then(|host| host.get::<_, Function>("placeOf"));
            let place = place_of.and_then(|place_of| place_of.call((self.value(&ctx)?,)));
            place.map_err(|error| state.catch(&ctx, error)).ok()
        })?;
        state.scripts.place(&file, line, column)
    }
}
