//! A JavaScript value that Rust holds.

use std::sync::Arc;

use crate::{
    Asked, Failure, Location, Realm,
    runtime::{RuntimeValue, ValueTest},
};

/// Keeps its realm alive. Reading a property may run a getter, so it can fail.
#[derive(Clone)]
pub struct Handle {
    // Declared first, so that it drops before the realm.
    pub(crate) value: RuntimeValue,
    realm: Realm,
}

impl Handle {
    pub(crate) fn new(realm: Realm, value: RuntimeValue) -> Self {
        Self { value, realm }
    }

    fn is(&self, test: ValueTest) -> bool {
        self.realm.0.is(&self.value, test)
    }

    pub fn realm(&self) -> &Realm {
        &self.realm
    }

    /// `undefined` or `null`.
    pub fn is_nothing(&self) -> bool {
        self.is(ValueTest::Nothing)
    }

    pub fn is_truthy(&self) -> bool {
        self.is(ValueTest::Truthy)
    }

    pub fn is_object(&self) -> bool {
        self.is(ValueTest::Object)
    }

    pub fn is_function(&self) -> bool {
        self.is(ValueTest::Function)
    }

    pub fn is_promise(&self) -> bool {
        self.is(ValueTest::Promise)
    }

    /// Whether this function was declared `async`.
    pub fn is_async(&self) -> Result<bool, Failure> {
        Ok(self.is_function() && self.get("constructor")?.get("name")?.as_string().as_deref() == Some("AsyncFunction"))
    }

    pub fn as_string(&self) -> Option<String> {
        self.realm.0.as_string(&self.value)
    }

    /// A property, which is `undefined` on anything but an object.
    pub fn get(&self, key: &str) -> Result<Handle, Failure> {
        self.realm.limited(|| self.realm.0.get(&self.value, key)).map(|value| self.realm.keep(value))
    }

    pub fn set(&self, key: &str, value: &Handle) -> Result<(), Failure> {
        self.realm.limited(|| self.realm.0.set(&self.value, key, &value.value))
    }

    /// What `Object.keys` gives, and none for anything but an object.
    pub fn keys(&self) -> Result<Vec<String>, Failure> {
        self.realm.limited(|| self.realm.0.keys(&self.value))
    }

    /// Those of [`Self::keys`] that a script may have added, which are all unless the host gave this object.
    pub fn added_keys(&self) -> Result<Vec<String>, Failure> {
        self.realm.0.added_keys(&self.value).map_or_else(|| self.keys(), Ok)
    }

    /// Where this function is declared. It answers in a spent realm too, to place what stopped it.
    pub fn location(&self) -> Option<Location> {
        let (file, line, column) = self.realm.0.place_of(&self.value)?;
        self.realm.0.state().scripts.place(&file, line, column)
    }

    /// In a traced run, the place in the script that is behind what happened at a pointer below this
    /// value, in the present step.
    pub fn writer(&self, pointer: &str, asked: Asked<'_>) -> Option<Location> {
        self.shared_writer(pointer, asked).map(Arc::unwrap_or_clone)
    }

    /// As [`Self::writer`], for a caller that keeps very many.
    pub fn shared_writer(&self, pointer: &str, asked: Asked<'_>) -> Option<Arc<Location>> {
        self.realm.0.writer(&self.value, pointer, asked)
    }
}
