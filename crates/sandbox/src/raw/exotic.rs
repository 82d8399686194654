//! Objects whose properties Rust keeps, and which a script cannot tell from plain ones.
//!
//! Rust answers for writable, enumerable and configurable values. At anything else, such as a getter or a
//! freeze, all properties move to a hidden plain object, and the interpreter's own rules answer from then on.

use std::{cell::OnceCell, ffi::c_int, marker::PhantomData, ptr};

use rquickjs::{Error, Result, qjs};

use super::{Atom, Context, HeldValue, Raw};

/// No borrow that [`Self::each_held`] needs may last over a call into the interpreter, which may collect garbage.
pub trait Exotic: 'static {
    fn has(&self, context: Context<'_>, key: Atom) -> Result<bool>;
    fn get<'a>(&self, context: Context<'a>, key: Atom) -> Result<Option<Raw<'a>>>;
    /// Gives `false`, and changes nothing, where the property has no place here.
    fn set(&self, context: Context<'_>, key: Atom, value: &Raw<'_>, may_add: bool) -> Result<bool>;
    fn delete(&self, context: Context<'_>, key: Atom) -> Result<()>;
    /// In JavaScript's order. The atoms are lent.
    fn keys(&self, context: Context<'_>) -> Result<Vec<Atom>>;
    fn each_held(&self, visit: impl FnMut(&HeldValue));
}

struct Shell<T> {
    data: T,
    plain: OnceCell<HeldValue>,
}

pub struct ExoticClass<T>(qjs::JSClassID, PhantomData<T>);

impl<T: Exotic> ExoticClass<T> {
    const METHODS: &'static qjs::JSClassExoticMethods = &qjs::JSClassExoticMethods {
        get_own_property: Some(get::<T>),
        get_own_property_names: Some(keys::<T>),
        delete_property: Some(delete::<T>),
        define_own_property: Some(define::<T>),
        has_property: None,
        get_property: None,
        set_property: None,
    };

    pub fn new(context: Context<'_>) -> Result<Self> {
        let definition = qjs::JSClassDef {
            class_name: c"Object".as_ptr(),
            finalizer: Some(finalize::<T>),
            gc_mark: Some(mark::<T>),
            call: None,
            exotic: ptr::from_ref(Self::METHODS).cast_mut(),
        };
        let blank = context.object()?;
        // SAFETY: the methods are static and only read, and the class takes over the prototype's reference.
        unsafe {
            let runtime = qjs::JS_GetRuntime(context.0);
            let id = qjs::JS_NewClassID(runtime, &mut 0);
            if qjs::JS_NewClass(runtime, id, &definition) < 0 {
                return Err(Error::Allocation);
            }
            qjs::JS_SetClassProto(context.0, id, qjs::JS_GetPrototype(context.0, blank.value));
            Ok(Self(id, PhantomData))
        }
    }

    pub fn id(&self) -> u32 {
        self.0
    }

    pub fn instance<'a>(&self, context: Context<'a>, data: T) -> Result<Raw<'a>> {
        // SAFETY: the object owns the box, until `finalize`.
        unsafe {
            let object = context.adopt(qjs::JS_NewObjectClass(context.0, self.0))?;
            qjs::JS_SetOpaque(object.value, Box::into_raw(Box::new(Shell { data, plain: OnceCell::new() })).cast());
            Ok(object)
        }
    }

    /// An instance's data, and whether that still answers for the properties.
    pub fn data<'v>(&self, value: &'v Raw<'_>) -> Option<(&'v T, bool)> {
        // SAFETY: only this class's objects give a pointer, and it lives as long as they do.
        let shell = unsafe { qjs::JS_GetOpaque(value.value, self.0).cast::<Shell<T>>().as_ref() }?;
        Some((&shell.data, shell.plain.get().is_none()))
    }
}

/// # Safety
/// `object` is a live instance of `T`'s class. The interpreter sees to that in each function below.
unsafe fn shell<'s, T>(object: qjs::JSValue) -> &'s Shell<T> {
    // SAFETY: `instance` set the pointer before anything could see the object.
    unsafe { &*qjs::JS_GetAnyOpaque(object, &mut 0).cast() }
}

fn status(result: Result<bool>) -> c_int {
    result.map_or(-1, c_int::from)
}

unsafe extern "C" fn finalize<T>(_: *mut qjs::JSRuntime, object: qjs::JSValue) {
    // SAFETY: takes back the box of `instance`, once.
    drop(unsafe { Box::from_raw(qjs::JS_GetAnyOpaque(object, &mut 0).cast::<Shell<T>>()) });
}

unsafe extern "C" fn mark<T: Exotic>(runtime: *mut qjs::JSRuntime, object: qjs::JSValue, marker: qjs::JS_MarkFunc) {
    // SAFETY: each held value is one reference of this object's.
    unsafe {
        let (shell, visit) = (shell::<T>(object), |held: &HeldValue| qjs::JS_MarkValue(runtime, held.value, marker));
        shell.plain.get().map(visit);
        shell.data.each_held(visit);
    }
}

unsafe extern "C" fn get<T: Exotic>(
    ctx: *mut qjs::JSContext,
    descriptor: *mut qjs::JSPropertyDescriptor,
    object: qjs::JSValue,
    key: qjs::JSAtom,
) -> c_int {
    // SAFETY: the descriptor is null or ours to fill, and takes over the released value.
    unsafe {
        let (shell, context) = (shell::<T>(object), Context(ctx, PhantomData));
        if let Some(plain) = shell.plain.get() {
            return qjs::JS_GetOwnProperty(ctx, descriptor, plain.value, key);
        }
        if descriptor.is_null() {
            return status(shell.data.has(context, Atom(key)));
        }
        let describe = |value: Raw<'_>| {
            let (flags, none) = (qjs::JS_PROP_C_W_E as c_int, qjs::JS_UNDEFINED);
            descriptor.write(qjs::JSPropertyDescriptor { flags, value: value.release(), getter: none, setter: none });
        };
        status(shell.data.get(context, Atom(key)).map(|value| value.map(describe).is_some()))
    }
}

unsafe extern "C" fn keys<T: Exotic>(
    ctx: *mut qjs::JSContext,
    table: *mut *mut qjs::JSPropertyEnum,
    length: *mut u32,
    object: qjs::JSValue,
) -> c_int {
    // SAFETY: the table has room for each key, and the interpreter frees it with a reference to each.
    unsafe {
        let shell = shell::<T>(object);
        if let Some(plain) = shell.plain.get() {
            let all = (qjs::JS_GPN_STRING_MASK | qjs::JS_GPN_SYMBOL_MASK) as c_int;
            return qjs::JS_GetOwnPropertyNames(ctx, table, length, plain.value, all);
        }
        let Ok(keys) = shell.data.keys(Context(ctx, PhantomData)) else { return -1 };
        *table = qjs::js_malloc(ctx, (size_of::<qjs::JSPropertyEnum>() * keys.len().max(1)) as _).cast();
        if (*table).is_null() {
            return -1;
        }
        for (index, key) in keys.iter().enumerate() {
            (*table).add(index).write(qjs::JSPropertyEnum { is_enumerable: true, atom: qjs::JS_DupAtom(ctx, key.0) });
        }
        *length = keys.len() as u32;
        0
    }
}

unsafe extern "C" fn delete<T: Exotic>(ctx: *mut qjs::JSContext, object: qjs::JSValue, key: qjs::JSAtom) -> c_int {
    // SAFETY: the hidden object lives as long as this one.
    unsafe {
        let shell = shell::<T>(object);
        match shell.plain.get() {
            Some(plain) => qjs::JS_DeleteProperty(ctx, plain.value, key, 0),
            None => status(shell.data.delete(Context(ctx, PhantomData), Atom(key)).map(|()| true)),
        }
    }
}

unsafe extern "C" fn define<T: Exotic>(
    ctx: *mut qjs::JSContext,
    object: qjs::JSValue,
    key: qjs::JSAtom,
    value: qjs::JSValue,
    getter: qjs::JSValue,
    setter: qjs::JSValue,
    flags: c_int,
) -> c_int {
    let wanted = flags as u32;
    let stated = (wanted >> qjs::JS_PROP_HAS_SHIFT) & qjs::JS_PROP_C_W_E;
    let is_usual = wanted & qjs::JS_PROP_HAS_VALUE != 0 && wanted & stated == stated;
    // SAFETY: the three values are lent, so the one that is kept gets a reference of its own.
    unsafe {
        let (shell, context) = (shell::<T>(object), Context(ctx, PhantomData));
        let is_extensible = qjs::JS_IsExtensible(ctx, object) > 0;
        if shell.plain.get().is_none() {
            let value = Raw { context, value: qjs::JS_DupValue(ctx, value) };
            let may_add = is_extensible && stated == qjs::JS_PROP_C_W_E;
            match if is_usual { shell.data.set(context, Atom(key), &value, may_add) } else { Ok(false) } {
                Ok(false) => {}
                done => return status(done),
            }
        }
        let Ok(plain) = shell.plain(context) else { return -1 };
        if !is_extensible {
            qjs::JS_PreventExtensions(ctx, plain.value);
        }
        qjs::JS_DefineProperty(ctx, plain.value, key, value, getter, setter, flags)
    }
}

impl<T: Exotic> Shell<T> {
    fn plain(&self, context: Context<'_>) -> Result<&HeldValue> {
        if let Some(plain) = self.plain.get() {
            return Ok(plain);
        }
        let plain = context.object()?;
        for key in self.data.keys(context)? {
            self.data.get(context, key)?.map(|value| plain.define(key, value)).transpose()?;
        }
        Ok(self.plain.get_or_init(|| plain.hold()))
    }
}
