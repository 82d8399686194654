//! Answers the interpreter when a script imports or requires a module.

use std::rc::Rc;

use rquickjs::{
    Ctx, Error, Function, Module, Object, Result, Value,
    loader::{ImportAttributes, Loader, Resolver},
};

use super::{Format, unit::Unit};
use crate::{
    Location,
    host::Host,
    raw::{Bytecode, Context},
    state::State,
};

/// Where a bundle appears to lie, for `import.meta.url` and `__dirname`.
const ROOT: &str = "/bundles/self/";

pub(crate) struct ModuleHook(pub Rc<State>);

impl Resolver for ModuleHook {
    fn resolve<'js>(
        &mut self,
        ctx: &Ctx<'js>,
        from: &str,
        specifier: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> Result<String> {
        let (state, scripts) = (&self.0, &self.0.scripts);
        // Rust imports by path, with no module on the stack or from the sandbox's own `require`.
        if from.is_empty() || from.starts_with("studio:") {
            return Ok(specifier.to_owned());
        }
        state.off_the_clock(|| scripts.resolve(specifier, from, Format::Module)).map_err(|failure| {
            let position = scripts.unit(from).ok().and_then(|unit| unit.import_position(specifier));
            state.throw(ctx, &failure.or_at(position.map(|position| Location::new(from, position))))
        })
    }
}

impl Loader for ModuleHook {
    fn load<'js>(&mut self, ctx: &Ctx<'js>, path: &str, _: Option<ImportAttributes<'js>>) -> Result<Module<'js>> {
        let unit = self.0.unit(ctx, path)?;
        if unit.format != Format::Module {
            return facade(ctx, path, unit.format);
        }
        let module = match unit.bytecode.get() {
            Some(bytecode) => bytecode.to_module(ctx)?,
            None => {
                let module = Module::declare(ctx.clone(), path, unit.code.as_str())?;
                let _ = unit.bytecode.set(Bytecode::of_module(&module)?);
                module
            }
        };
        let filename =
            path.strip_prefix("../").map_or_else(|| [ROOT, path].concat(), |path| format!("/bundles/{path}"));
        let meta = module.meta()?;
        meta.set("url", format!("file://{filename}"))?;
        meta.set("dirname", filename.rsplit_once('/').map_or("", |(folder, _)| folder))?;
        meta.set("filename", filename)?;
        Ok(module)
    }
}

/// An ES module that offers the exports of a CommonJS or JSON one.
fn facade<'js>(ctx: &Ctx<'js>, path: &str, format: Format) -> Result<Module<'js>> {
    let host = ctx.userdata::<Host>().ok_or(Error::Unknown)?.0.clone();
    let exports: Value = host.get::<_, Function>("load")?.call((path,))?;
    let names = exports.as_object().filter(|_| format == Format::CommonJs).map(Object::keys::<String>);
    let mut code = "const all = import.meta.exports; export default all;".to_owned();
    for (index, name) in names.into_iter().flatten().enumerate() {
        let name = serde_json::Value::from(name?);
        if name != "default" {
            code.push_str(&format!("const _{index} = all[{name}]; export {{ _{index} as {name} }};"));
        }
    }
    let module = Module::declare(ctx.clone(), path, code)?;
    module.meta()?.set("exports", exports)?;
    Ok(module)
}

impl State {
    fn unit(&self, ctx: &Ctx<'_>, path: &str) -> Result<Rc<Unit>> {
        self.off_the_clock(|| self.scripts.unit(path)).map_err(|failure| self.throw(ctx, &failure))
    }

    /// For `require`: a CommonJS module's function, or else the module's finished exports.
    pub(crate) fn compile<'js>(&self, ctx: &Ctx<'js>, path: &str) -> Result<Value<'js>> {
        let unit = self.unit(ctx, path)?;
        match unit.format {
            Format::Json => ctx.json_parse(unit.code.as_str()),
            Format::Module => {
                let namespace = Module::import(ctx, path)?;
                loop {
                    match namespace.result() {
                        Some(namespace) => return namespace,
                        None if Context::of(ctx).run_job()? => {}
                        None => {
                            return Err(rquickjs::Exception::throw_message(
                                ctx,
                                &format!("{path} awaits at its top level, so it cannot be required"),
                            ));
                        }
                    }
                }
            }
            Format::CommonJs => match unit.bytecode.get() {
                Some(bytecode) => bytecode.run_script(ctx),
                None => {
                    let bytecode = self.off_the_clock(|| Bytecode::of_script(ctx, path, &unit.code))?;
                    unit.bytecode.get_or_init(|| bytecode).run_script(ctx)
                }
            },
        }
    }
}
