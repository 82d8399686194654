//! A record of objects' own properties, to tell later whether any has changed. It runs no getter.

use std::{ffi::c_int, mem::MaybeUninit, ptr};

use rquickjs::{Error, Result, qjs};

use super::{Context, HeldValue, Raw};

/// Must drop before its realm's context.
pub struct PropertySnapshot(Vec<ObjectRecord>);

struct ObjectRecord {
    object: HeldValue,
    prototype: HeldValue,
    is_extensible: bool,
    properties: Vec<Property>,
}

struct Property {
    /// Lives until the realm's end, so that no other key gets its number.
    key: qjs::JSAtom,
    flags: c_int,
    /// The value, the getter and the setter.
    parts: [HeldValue; 3],
}

impl PropertySnapshot {
    pub fn of<'a>(objects: impl Iterator<Item = Result<Raw<'a>>>) -> Result<Self> {
        objects.map(|object| ObjectRecord::of(&object?)).collect::<Result<_>>().map(Self)
    }

    pub fn holds(&self, context: Context<'_>) -> Result<bool> {
        for record in &self.0 {
            if !record.holds(context)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl ObjectRecord {
    fn of(object: &Raw<'_>) -> Result<Self> {
        let mut properties = Vec::new();
        object.all_properties(|key, flags, parts| {
            // SAFETY: the atom is alive, and the new reference is never given back.
            let key = unsafe { qjs::JS_DupAtom(object.context.0, key) };
            properties.push(Property { key, flags, parts: parts.each_ref().map(Raw::hold) });
            true
        })?;
        let (prototype, is_extensible) = (object.prototype()?.hold(), object.is_extensible());
        Ok(Self { object: object.hold(), prototype, is_extensible, properties })
    }

    fn holds(&self, context: Context<'_>) -> Result<bool> {
        let (object, mut recorded) = (self.object.get(context), self.properties.iter());
        let are_same = object.all_properties(|key, flags, [value, getter, setter]| {
            recorded.next().is_some_and(|old| {
                (old.key, old.flags) == (key, flags)
                    && value.is(&old.parts[0])
                    && getter.is(&old.parts[1])
                    && setter.is(&old.parts[2])
            })
        })?;
        Ok(are_same
            && recorded.next().is_none()
            && object.is_extensible() == self.is_extensible
            && object.prototype()?.is(&self.prototype))
    }
}

impl<'a> Raw<'a> {
    /// As `Object.is`.
    fn is(&self, other: &HeldValue) -> bool {
        // SAFETY: both values are alive.
        unsafe { qjs::JS_IsSameValue(self.context.0, self.value, other.value) }
    }

    fn prototype(&self) -> Result<Raw<'a>> {
        // SAFETY: returns an owned value.
        unsafe { self.context.adopt(qjs::JS_GetPrototype(self.context.0, self.value)) }
    }

    fn is_extensible(&self) -> bool {
        // SAFETY: the value is alive.
        unsafe { qjs::JS_IsExtensible(self.context.0, self.value) > 0 }
    }

    /// Whether `test` holds for the key, the flags and the parts of each own property, in order.
    fn all_properties(&self, mut test: impl FnMut(qjs::JSAtom, c_int, &[Raw<'a>; 3]) -> bool) -> Result<bool> {
        let (context, mut table, mut length) = (self.context, ptr::null_mut(), 0);
        let kinds = (qjs::JS_GPN_STRING_MASK | qjs::JS_GPN_SYMBOL_MASK) as c_int;
        // SAFETY: on success the table holds `length` entries, whose atoms live until it is freed. A descriptor is
        // filled, with owned values, only where the status is positive.
        unsafe {
            if qjs::JS_GetOwnPropertyNames(context.0, &mut table, &mut length, self.value, kinds) < 0 {
                return Err(Error::Exception);
            }
            let holds = (0..length as usize).all(|at| {
                let (key, mut found) = ((*table.add(at)).atom, MaybeUninit::uninit());
                qjs::JS_GetOwnProperty(context.0, found.as_mut_ptr(), self.value, key) > 0 && {
                    let qjs::JSPropertyDescriptor { flags, value, getter, setter } = found.assume_init();
                    let adopt = |value| Raw { context, value };
                    test(key, flags, &[adopt(value), adopt(getter), adopt(setter)])
                }
            });
            qjs::JS_FreePropertyEnum(context.0, table, length);
            Ok(holds)
        }
    }
}
