//! The `unsafe` code that reaches into the interpreter. This file has thin wrappers of the calls that
//! move values across. rquickjs wraps those too, but counts a reference to the context for each value,
//! and crossing the boundary is most of a migration's cost.
#![allow(unsafe_code)]

mod allocator;
mod bytecode;
pub mod child;
mod exotic;
mod heap;
#[cfg(windows)]
pub mod job;
mod looking;
mod snapshot;
pub mod time_zone;

use std::{marker::PhantomData, mem::ManuallyDrop, ptr, slice};

use rquickjs::{Ctx, Error, Result, Value, qjs};

pub use allocator::Allocator;
pub use bytecode::Bytecode;
pub use exotic::{Exotic, ExoticClass};
pub use heap::{Budget, Heap};
pub use looking::{Identity, OwnedAtom};
pub use snapshot::PropertySnapshot;

/// An interned key. One from [`Context::atom`] lives until [`Context::free_atom`] or the realm's end.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Atom(qjs::JSAtom);

#[derive(Clone, Copy)]
pub struct Context<'a>(*mut qjs::JSContext, PhantomData<&'a ()>);

// Every method below relies on the borrow in `Context::of`, which keeps the context alive and locked.
impl<'a> Context<'a> {
    pub fn of(ctx: &'a Ctx<'_>) -> Self {
        Self(ctx.as_raw().as_ptr(), PhantomData)
    }

    /// # Safety
    /// `value` is an owned value of this context.
    unsafe fn adopt(self, value: qjs::JSValue) -> Result<Raw<'a>> {
        // SAFETY: reads the tag alone.
        if unsafe { qjs::JS_IsException(value) } { Err(Error::Exception) } else { Ok(Raw { context: self, value }) }
    }

    /// Runs one promise job, and says whether there was one.
    pub fn run_job(self) -> Result<bool> {
        // SAFETY: the runtime has one context, so a thrown error is pending on this one.
        match unsafe { qjs::JS_ExecutePendingJob(qjs::JS_GetRuntime(self.0), &mut ptr::null_mut()) } {
            ..0 => Err(Error::Exception),
            ran => Ok(ran > 0),
        }
    }

    pub fn has_job(self) -> bool {
        // SAFETY: only reads the runtime's queue.
        unsafe { qjs::JS_IsJobPending(qjs::JS_GetRuntime(self.0)) }
    }

    pub fn share(self, value: &Value<'_>) -> Raw<'a> {
        // SAFETY: the value is alive, and the new reference is ours.
        Raw { context: self, value: unsafe { qjs::JS_DupValue(self.0, value.as_raw()) } }
    }

    pub fn null(self) -> Raw<'a> {
        Raw { context: self, value: qjs::JS_NULL }
    }

    pub fn bool(self, flag: bool) -> Raw<'a> {
        Raw { context: self, value: if flag { qjs::JS_TRUE } else { qjs::JS_FALSE } }
    }

    pub fn number(self, number: f64) -> Raw<'a> {
        Raw { context: self, value: qjs::JS_NewFloat64(number) }
    }

    /// A number that scripts cannot tell from a plain one, and whose copies all have [`Raw::mark`].
    ///
    /// On a 64-bit machine a value's tag has 64 bits. The interpreter copies all of them, reads only the lower 32, and
    /// clears the upper ones in each number that it computes. Elsewhere there is no room, and the mark is lost.
    pub fn marked_number(self, number: f64, mark: u32) -> Raw<'a> {
        let value = qjs::__JS_NewFloat64(number);
        #[cfg(target_pointer_width = "64")]
        let value = qjs::JSValue { tag: value.tag | i64::from(mark) << 32, ..value };
        Raw { context: self, value }
    }

    pub fn string(self, text: &str) -> Result<Raw<'a>> {
        // SAFETY: the pointer and length describe `text`, which is copied.
        unsafe { self.adopt(qjs::JS_NewStringLen(self.0, text.as_ptr().cast(), text.len() as _)) }
    }

    pub fn string_from_utf16(self, units: &[u16]) -> Result<Raw<'a>> {
        // SAFETY: the pointer and length describe `units`, which are copied.
        unsafe { self.adopt(qjs::JS_NewStringUTF16(self.0, units.as_ptr(), units.len() as _)) }
    }

    pub fn object(self) -> Result<Raw<'a>> {
        // SAFETY: returns an owned value.
        unsafe { self.adopt(qjs::JS_NewObject(self.0)) }
    }

    pub fn array(self, items: impl ExactSizeIterator<Item = Result<Raw<'a>>>) -> Result<Raw<'a>> {
        let mut built = Vec::with_capacity(items.len());
        for item in items {
            built.push(item?);
        }
        let items: Vec<_> = built.into_iter().map(Raw::release).collect();
        // SAFETY: the array takes over the released items, also when it fails.
        unsafe { self.adopt(qjs::JS_NewArrayFrom(self.0, items.len() as _, items.as_ptr())) }
    }

    pub fn atom(self, key: &Raw<'a>) -> Result<Atom> {
        // SAFETY: the value is alive; 0 is the null atom, which means failure.
        match unsafe { qjs::JS_ValueToAtom(self.0, key.value) } {
            0 => Err(Error::Exception),
            atom => Ok(Atom(atom)),
        }
    }

    /// `atom` must come from [`Self::atom`], and must not be used again.
    pub fn free_atom(self, atom: Atom) {
        // SAFETY: gives back the reference that `atom` took.
        unsafe { qjs::JS_FreeAtom(self.0, atom.0) }
    }

    /// A string or a symbol.
    pub fn atom_value(self, atom: Atom) -> Result<Raw<'a>> {
        // SAFETY: the atom is alive.
        unsafe { self.adopt(qjs::JS_AtomToValue(self.0, atom.0)) }
    }
}

pub enum ValueKind {
    Undefined,
    Null,
    Bool(bool),
    Number(f64),
    String,
    /// With the id of its class.
    Object(u32),
    Symbol,
    BigInt,
}

/// An owned value.
pub struct Raw<'a> {
    context: Context<'a>,
    value: qjs::JSValue,
}

impl Drop for Raw<'_> {
    fn drop(&mut self) {
        // SAFETY: we own one reference.
        unsafe {
            if qjs::JS_VALUE_HAS_REF_COUNT(self.value) {
                qjs::JS_FreeValue(self.context.0, self.value);
            }
        }
    }
}

/// An owned value that outlives a call. Its holder must drop before the realm's context, or with an object in it.
pub struct HeldValue {
    runtime: *mut qjs::JSRuntime,
    value: qjs::JSValue,
}

impl HeldValue {
    pub fn get<'a>(&self, context: Context<'a>) -> Raw<'a> {
        // SAFETY: the value is alive, and the new reference is ours.
        Raw { context, value: unsafe { qjs::JS_DupValue(context.0, self.value) } }
    }
}

impl Drop for HeldValue {
    fn drop(&mut self) {
        // SAFETY: we own one reference, and the runtime frees its objects before it ends.
        unsafe { qjs::JS_FreeValueRT(self.runtime, self.value) }
    }
}

impl<'a> Raw<'a> {
    pub fn hold(&self) -> HeldValue {
        // SAFETY: the context and the value are alive, and the new reference is handed over.
        unsafe {
            HeldValue {
                runtime: qjs::JS_GetRuntime(self.context.0),
                value: qjs::JS_DupValue(self.context.0, self.value),
            }
        }
    }

    fn release(self) -> qjs::JSValue {
        ManuallyDrop::new(self).value
    }

    pub fn into_value<'js>(self, ctx: &Ctx<'js>) -> Value<'js> {
        // SAFETY: hands our reference over, within the realm's one context.
        unsafe { Value::from_raw(ctx.clone(), self.release()) }
    }

    pub fn kind(&self) -> ValueKind {
        // SAFETY: each payload is read under its own tag.
        unsafe {
            match qjs::JS_VALUE_GET_NORM_TAG(self.value) {
                qjs::JS_TAG_OBJECT => ValueKind::Object(qjs::JS_GetClassID(self.value)),
                qjs::JS_TAG_STRING | qjs::JS_TAG_STRING_ROPE => ValueKind::String,
                qjs::JS_TAG_INT => ValueKind::Number(qjs::JS_VALUE_GET_INT(self.value).into()),
                qjs::JS_TAG_FLOAT64 => ValueKind::Number(qjs::JS_VALUE_GET_FLOAT64(self.value)),
                qjs::JS_TAG_BOOL => ValueKind::Bool(qjs::JS_VALUE_GET_BOOL(self.value)),
                qjs::JS_TAG_NULL => ValueKind::Null,
                qjs::JS_TAG_SYMBOL => ValueKind::Symbol,
                qjs::JS_TAG_BIG_INT | qjs::JS_TAG_SHORT_BIG_INT => ValueKind::BigInt,
                _ => ValueKind::Undefined,
            }
        }
    }

    /// What [`Context::marked_number`] gave this number, or 0.
    pub fn mark(&self) -> u32 {
        #[cfg(target_pointer_width = "64")]
        return (self.value.tag >> 32) as u32;
        #[cfg(not(target_pointer_width = "64"))]
        0
    }

    /// Tells one live object from another.
    pub fn address(&self) -> usize {
        // SAFETY: the pointer is only compared, never followed.
        unsafe { qjs::JS_VALUE_GET_PTR(self.value) as usize }
    }

    pub fn get(&self, key: Atom) -> Result<Raw<'a>> {
        // SAFETY: the value and the atom are alive.
        unsafe { self.context.adopt(qjs::JS_GetProperty(self.context.0, self.value, key.0)) }
    }

    pub fn item(&self, index: u32) -> Result<Raw<'a>> {
        // SAFETY: the value is alive.
        unsafe { self.context.adopt(qjs::JS_GetPropertyUint32(self.context.0, self.value, index)) }
    }

    /// Adds a plain property as `JSON.parse` does, so that a key named `__proto__` is only a key.
    pub fn define(&self, key: Atom, value: Raw<'a>) -> Result<()> {
        // SAFETY: the object and the atom are alive, and the call takes over the released value.
        let status = unsafe {
            qjs::JS_DefinePropertyValue(self.context.0, self.value, key.0, value.release(), qjs::JS_PROP_C_W_E as i32)
        };
        if status < 0 { Err(Error::Exception) } else { Ok(()) }
    }

    /// Lends the keys that `Object.keys` gives.
    pub fn with_keys<T>(&self, read: impl FnOnce(&mut dyn ExactSizeIterator<Item = Atom>) -> T) -> Result<T> {
        let (mut table, mut length) = (ptr::null_mut(), 0);
        let flags = (qjs::JS_GPN_STRING_MASK | qjs::JS_GPN_ENUM_ONLY) as i32;
        // SAFETY: on success the table holds `length` entries, whose atoms live until it is freed.
        unsafe {
            if qjs::JS_GetOwnPropertyNames(self.context.0, &mut table, &mut length, self.value, flags) < 0 {
                return Err(Error::Exception);
            }
            let result = read(&mut (0..length as usize).map(|at| Atom((*table.add(at)).atom)));
            qjs::JS_FreePropertyEnum(self.context.0, table, length);
            Ok(result)
        }
    }

    /// Lends a string's UTF-8, in which a lone surrogate is an invalid sequence.
    pub fn with_bytes<T>(&self, read: impl FnOnce(&[u8]) -> T) -> Result<T> {
        let mut length = 0;
        // SAFETY: on success the buffer holds `length` bytes until it is freed.
        unsafe {
            let bytes = qjs::JS_ToCStringLen2(self.context.0, &mut length, self.value, false);
            if bytes.is_null() {
                return Err(Error::Exception);
            }
            let result = read(slice::from_raw_parts(bytes.cast(), length as usize));
            qjs::JS_FreeCString(self.context.0, bytes);
            Ok(result)
        }
    }

    pub fn to_utf16(&self) -> Result<Vec<u16>> {
        let mut length = 0;
        // SAFETY: on success the buffer holds `length` units until it is freed.
        unsafe {
            let units = qjs::JS_ToCStringLenUTF16(self.context.0, &mut length, self.value);
            if units.is_null() {
                return Err(Error::Exception);
            }
            let copy = slice::from_raw_parts(units, length as usize).to_vec();
            qjs::JS_FreeCStringUTF16(self.context.0, units);
            Ok(copy)
        }
    }
}

pub fn bytes_of(array: &rquickjs::TypedArray<'_, u8>) -> Vec<u8> {
    // SAFETY: the bytes are copied before any JavaScript can run and detach them.
    unsafe { array.as_bytes() }.unwrap_or_default().to_vec()
}

// SAFETY: `Changed` is the same type with only its lifetime replaced.
unsafe impl<'js> rquickjs::JsLifetime<'js> for crate::quickjs::host::HostObject<'js> {
    type Changed<'to> = crate::quickjs::host::HostObject<'to>;
}
