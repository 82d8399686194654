//! Answers the interpreter when a script imports or requires a module.

use std::rc::Rc;

use rquickjs::{
    Ctx, Exception, Function, Module, Result, Value,
    loader::{ImportAttributes, Loader, Resolver},
};

use super::{errors::throw_error, facade, host::HostObject};
use crate::{
    modules::{ModuleFormat, Unit, paths},
    raw::{Bytecode, Context},
    state::RealmState,
};

pub(crate) struct ModuleHook(pub Rc<RealmState>);

impl Resolver for ModuleHook {
    fn resolve<'js>(
        &mut self,
        ctx: &Ctx<'js>,
        from: &str,
        specifier: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> Result<String> {
        let state = &self.0;
        // Code from `eval` has no file, so only the sandbox itself may name a module by its path.
        if state.importing.take().is_some_and(|path| path == specifier) {
            return Ok(specifier.to_owned());
        }
        let path = state.resolve(specifier, from, ModuleFormat::Module);
        let path = path.map_err(|unresolved| throw_error(ctx, unresolved.into()))?;
        Ok(if state.off_the_clock(|| state.needs_facade(&path)) { facade::name(&path, from, specifier) } else { path })
    }
}

impl Loader for ModuleHook {
    fn load<'js>(&mut self, ctx: &Ctx<'js>, path: &str, _: Option<ImportAttributes<'js>>) -> Result<Module<'js>> {
        if let Some(parts) = facade::parts(path) {
            return facade::declare(ctx, &self.0, path, parts);
        }
        let unit = self.0.unit(ctx, path)?;
        load_helpers(ctx, &unit)?;
        let module = match unit.bytecode.get() {
            Some(bytecode) => bytecode.to_module(ctx)?,
            None => {
                let module = Module::declare(ctx.clone(), path, unit.code.as_str())?;
                let _ = unit.bytecode.set(Bytecode::of_module(&module)?);
                module
            }
        };
        let real_path = self.0.off_the_clock(|| self.0.scripts.real_path(path));
        let (meta, filename) = (module.meta()?, paths::absolute(&real_path));
        meta.set("url", paths::url(&real_path))?;
        meta.set("dirname", paths::folder_of(&filename))?;
        meta.set("filename", &filename)?;
        if paths::is_typescript(path) {
            meta.set("commonjs", HostObject::of(ctx)?.get::<_, Function>("scopeOf")?.call::<_, Value>((path,))?)?;
        }
        Ok(module)
    }
}

/// Loads the modules of the sandbox that only this unit's code needs.
fn load_helpers(ctx: &Ctx<'_>, unit: &Unit) -> Result<()> {
    unit.helpers.iter().try_for_each(|helper| HostObject::of(ctx)?.get::<_, Function>("load")?.call((*helper,)))
}

impl RealmState {
    pub(crate) fn unit(&self, ctx: &Ctx<'_>, path: &str) -> Result<Rc<Unit>> {
        self.off_the_clock(|| self.scripts.unit(path)).map_err(|failure| self.throw(ctx, &failure))
    }

    /// Starts an ES module by its path.
    pub(crate) fn import<'js>(&self, ctx: &Ctx<'js>, path: &str) -> Result<rquickjs::Promise<'js>> {
        self.importing.set(Some(path.to_owned()));
        Module::import(ctx, path)
    }

    /// For `require`: a CommonJS module's function, or else the module's finished exports.
    pub(crate) fn compile<'js>(&self, ctx: &Ctx<'js>, path: &str) -> Result<Value<'js>> {
        let unit = self.unit(ctx, path)?;
        match unit.format {
            ModuleFormat::Json => ctx.json_parse(unit.code.as_str()),
            ModuleFormat::Module => {
                let namespace = self.import(ctx, path)?;
                while namespace.result::<Value>().transpose()?.is_none() && Context::of(ctx).run_job()? {}
                let waits = format!("{path} awaits at its top level, so it cannot be required");
                namespace.result().unwrap_or_else(|| Err(Exception::throw_message(ctx, &waits)))
            }
            ModuleFormat::CommonJs => {
                load_helpers(ctx, &unit)?;
                match unit.bytecode.get() {
                    Some(bytecode) => bytecode.run_script(ctx),
                    None => {
                        let bytecode = self.off_the_clock(|| Bytecode::of_script(ctx, path, &unit.code))?;
                        unit.bytecode.get_or_init(|| bytecode).run_script(ctx)
                    }
                }
            }
        }
    }
}
