//! Compiled code, which a new realm reads much faster than source.

use std::{ffi::CString, slice};

use rquickjs::{Ctx, Error, Module, Result, Value, qjs};

use super::Context;

/// Only the interpreter makes these, which is what makes reading one back sound.
pub struct Bytecode(Vec<u8>);

impl Bytecode {
    pub fn of_module(module: &Module<'_>) -> Result<Self> {
        module.write(Default::default()).map(Self)
    }

    pub fn to_module<'js>(&self, ctx: &Ctx<'js>) -> Result<Module<'js>> {
        // SAFETY: this interpreter wrote the bytes, and reading copies them.
        unsafe { Module::load(ctx.clone(), &self.0) }
    }

    /// Compiles a sloppy-mode script.
    pub fn of_script(ctx: &Ctx<'_>, name: &str, source: &str) -> Result<Self> {
        let (context, name, terminated) = (Context::of(ctx), CString::new(name)?, [source, "\0"].concat());
        let flags = (qjs::JS_EVAL_TYPE_GLOBAL | qjs::JS_EVAL_FLAG_COMPILE_ONLY) as i32;
        // SAFETY: both strings end in NUL. The written buffer holds `length` bytes, and is freed once.
        unsafe {
            let code = qjs::JS_Eval(context.0, terminated.as_ptr().cast(), source.len() as _, name.as_ptr(), flags);
            let (code, mut length) = (context.adopt(code)?, 0);
            let bytes = qjs::JS_WriteObject(context.0, &mut length, code.value, qjs::JS_WRITE_OBJ_BYTECODE as i32);
            if bytes.is_null() {
                return Err(Error::Exception);
            }
            let copy = slice::from_raw_parts(bytes, length as usize).to_vec();
            qjs::js_free(context.0, bytes.cast());
            Ok(Self(copy))
        }
    }

    pub fn run_script<'js>(&self, ctx: &Ctx<'js>) -> Result<Value<'js>> {
        let context = Context::of(ctx);
        // SAFETY: this interpreter wrote the bytes, and evaluation takes over the function read from them.
        unsafe {
            let code =
                qjs::JS_ReadObject(context.0, self.0.as_ptr(), self.0.len() as _, qjs::JS_READ_OBJ_BYTECODE as i32);
            Ok(context.adopt(qjs::JS_EvalFunction(context.0, context.adopt(code)?.release()))?.into_value(ctx))
        }
    }
}
