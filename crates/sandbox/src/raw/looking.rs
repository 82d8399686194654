//! Looks at a script's values without running any of its code: no getter, no `toJSON`, no trap.

use std::{hash::BuildHasher, mem::MaybeUninit};

use foldhash::fast::FixedState;
use rquickjs::qjs;

use super::{Atom, Context, Raw, ValueKind};

/// An interned key that outlives a call. As a [`super::HeldValue`], it must drop before the realm's context.
pub struct OwnedAtom {
    runtime: *mut qjs::JSRuntime,
    atom: Atom,
}

impl OwnedAtom {
    pub fn get(&self) -> Atom {
        self.atom
    }
}

impl Drop for OwnedAtom {
    fn drop(&mut self) {
        // SAFETY: we own one reference.
        unsafe { qjs::JS_FreeAtomRT(self.runtime, self.atom.0) }
    }
}

/// Equal for two values that `Object.is` takes for the same, while both are alive. A string is known by its hash.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Identity {
    Undefined,
    Null,
    Bool(bool),
    Number(u64),
    String(u64),
    Address(usize),
}

impl Context<'_> {
    pub fn atom_of(self, key: &str) -> Option<OwnedAtom> {
        self.string(key).ok()?.as_atom()
    }

    /// The file of the function that is `level` frames down the stack. A native function has none.
    pub fn file_of_frame(self, level: i32) -> Option<String> {
        // SAFETY: the context is alive. The atom is ours, and 0 stands for none.
        let (runtime, atom) = unsafe { (qjs::JS_GetRuntime(self.0), qjs::JS_GetScriptOrModuleName(self.0, level)) };
        let file = (atom != 0).then(|| OwnedAtom { runtime, atom: Atom(atom) })?;
        self.atom_value(file.get()).ok()?.with_bytes(|bytes| String::from_utf8_lossy(bytes).into_owned()).ok()
    }
}

impl<'a> Raw<'a> {
    /// A string or a number as a key.
    pub fn as_atom(&self) -> Option<OwnedAtom> {
        matches!(self.kind(), ValueKind::String | ValueKind::Number(_)).then_some(())?;
        // SAFETY: the context is alive.
        let runtime = unsafe { qjs::JS_GetRuntime(self.context.0) };
        Some(OwnedAtom { runtime, atom: self.context.atom(self).ok()? })
    }

    pub fn is_function(&self) -> bool {
        // SAFETY: the value is alive.
        unsafe { qjs::JS_IsFunction(self.context.0, self.value) }
    }

    pub fn is_array(&self) -> bool {
        // SAFETY: the value is alive. The call does not look through a proxy.
        unsafe { qjs::JS_IsArray(self.value) }
    }

    /// Whether this is an object whose properties can be looked at.
    pub fn is_open(&self) -> bool {
        // SAFETY: the value is alive.
        matches!(self.kind(), ValueKind::Object(_)) && !self.is_function() && !unsafe { qjs::JS_IsProxy(self.value) }
    }

    /// The value of an own property, which is `undefined` for a getter.
    pub fn peek(&self, key: Atom) -> Option<Raw<'a>> {
        self.is_open().then_some(())?;
        let (context, mut descriptor) = (self.context, MaybeUninit::<qjs::JSPropertyDescriptor>::uninit());
        // SAFETY: a positive answer has filled the descriptor with three owned values. A negative one leaves an error.
        unsafe {
            match qjs::JS_GetOwnProperty(context.0, descriptor.as_mut_ptr(), self.value, key.0) {
                1.. => {
                    let qjs::JSPropertyDescriptor { value, getter, setter, .. } = descriptor.assume_init();
                    drop([Raw { context, value: getter }, Raw { context, value: setter }]);
                    Some(Raw { context, value })
                }
                0 => None,
                _ => {
                    drop(Raw { context, value: qjs::JS_GetException(context.0) });
                    None
                }
            }
        }
    }

    /// Calls `visit` with each key that `Object.keys` gives and its value, for as long as it answers `true`. Says
    /// whether it always did.
    pub fn all_members(&self, mut visit: impl FnMut(Atom, Raw<'a>) -> bool) -> bool {
        let each = |keys: &mut dyn ExactSizeIterator<Item = Atom>| {
            keys.filter_map(|key| Some((key, self.peek(key)?))).all(|(key, value)| visit(key, value))
        };
        !self.is_open() || self.with_keys(each).unwrap_or(false)
    }

    /// As `Object.is`.
    pub fn is_same(&self, other: &Self) -> bool {
        // SAFETY: both values are alive.
        unsafe { qjs::JS_IsSameValue(self.context.0, self.value, other.value) }
    }

    pub fn identity(&self) -> Identity {
        match self.kind() {
            ValueKind::Undefined => Identity::Undefined,
            ValueKind::Null => Identity::Null,
            ValueKind::Bool(flag) => Identity::Bool(flag),
            ValueKind::Number(number) => Identity::Number(if number.is_nan() { f64::NAN } else { number }.to_bits()),
            ValueKind::String => {
                Identity::String(self.with_bytes(|bytes| FixedState::default().hash_one(bytes)).unwrap_or_default())
            }
            ValueKind::Object(_) | ValueKind::Symbol | ValueKind::BigInt => Identity::Address(self.address()),
        }
    }

    pub fn context(&self) -> Context<'a> {
        self.context
    }
}

impl Clone for Raw<'_> {
    fn clone(&self) -> Self {
        // SAFETY: the value is alive, and the new reference is the clone's.
        Self { context: self.context, value: unsafe { qjs::JS_DupValue(self.context.0, self.value) } }
    }
}
