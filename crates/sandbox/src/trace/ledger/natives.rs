//! The native functions under `js/trace/probes.js` and `js/trace/mutators.js`.

use std::{
    cell::RefCell,
    rc::{Rc, Weak},
};

use rquickjs::{
    Ctx, Object, Result, Value,
    function::{Func, Rest},
};

use super::{Author, ItemEffect, Ledger, plain};
use crate::{
    Tracer,
    raw::{Context, Raw},
};

/// What each function holds. The ledger is held weakly, since it must drop before the interpreter does.
#[derive(Clone)]
struct Probe {
    tracer: Rc<Tracer>,
    ledger: Weak<RefCell<Ledger>>,
    /// The address of `host.absent`, which stands for a property that is not there.
    absent: usize,
}

/// A probe gives -1 for a write in a built-in or a package.
fn site_of(id: i32) -> Option<u32> {
    id.try_into().ok()
}

fn items<'a>(list: &Raw<'a>) -> Vec<Raw<'a>> {
    let mut items = Vec::new();
    list.all_members(|_, item| {
        items.push(item);
        true
    });
    items
}

impl Probe {
    fn with<T>(&self, work: impl FnOnce(&mut Ledger) -> T) -> Option<T> {
        Some(work(&mut self.ledger.upgrade()?.borrow_mut()))
    }

    /// Counts an assignment, and keeps its values if they are wanted. Says whether it changed anything.
    fn count(&self, site: i32, [before, after]: [Option<&Raw<'_>>; 2]) -> bool {
        let is_change = !plain::is_same(before, after);
        if let Some(site) = site_of(site).filter(|site| self.tracer.assigned(*site as usize, is_change)) {
            self.tracer.show(site as usize, [before, after].map(|value| value.map(plain::shown)));
        }
        is_change
    }

    fn wrote(&self, site: i32, [holder, key, before, after]: [Raw<'_>; 4]) {
        let values = [before, after].map(|value| (!value.is_open() || value.address() != self.absent).then_some(value));
        if self.count(site, values.each_ref().map(Option::as_ref))
            && let Some(key) = key.as_atom()
        {
            self.with(|ledger| ledger.note(site_of(site), &holder, key, values));
        }
    }

    /// A value that is copied from a place which a line wrote stays attributed to that line.
    fn copied(&self, [source, holder, key]: [Raw<'_>; 3]) -> Option<()> {
        let key = key.as_atom().filter(|_| source.is_open() && !holder.is_array())?;
        let value = holder.peek(key.get());
        self.with(|ledger| {
            let earlier = ledger.last_write(&source, key.get(), value.as_ref()).filter(|_| !ledger.is_full())?;
            ledger.note_member(ledger.write(earlier).author.clone(), &holder, key, value.as_ref());
            Some(())
        })?
    }

    /// Each property comes as its name, its site, and whether a later spread may have replaced it.
    fn made(&self, site: u32, literal: &Raw<'_>, properties: &[Value<'_>]) {
        self.with(|ledger| {
            let Some(birth) = ledger.note_birth(Some(site), literal) else { return };
            for [name, site, may_copy] in properties.as_chunks().0 {
                let Some(key) = literal.context().share(name).as_atom() else { continue };
                let (site, may_copy) = (site.as_int().and_then(site_of), may_copy.as_bool() == Some(true));
                let value = literal.peek(key.get());
                ledger.note_member(Author { site, may_copy, ..birth.clone() }, literal, key, value.as_ref());
            }
        });
    }
}

pub(crate) fn install<'js>(host: &Object<'js>, tracer: &Rc<Tracer>, ledger: &Rc<RefCell<Ledger>>) -> Result<()> {
    let absent = Object::new(host.ctx().clone())?.into_value();
    let address = Context::of(host.ctx()).share(&absent).address();
    host.set("absent", absent)?;
    let probe = Probe { tracer: tracer.clone(), ledger: Rc::downgrade(ledger), absent: address };
    add_looking(host)?;
    add_writes(host, &probe)?;
    add_calls(host, &probe)
}

fn add_looking<'js>(host: &Object<'js>) -> Result<()> {
    let peek = |holder: Value<'js>, key: Value<'js>, absent: Value<'js>| {
        let context = Context::of(holder.ctx());
        let found = context.share(&key).as_atom().and_then(|key| context.share(&holder).peek(key.get()));
        found.map_or(absent, |value| value.into_value(holder.ctx()))
    };
    host.set("peek", Func::from(peek))?;
    host.set("isOpen", Func::from(|value: Value<'js>| Context::of(value.ctx()).share(&value).is_open()))
}

fn add_writes<'js>(host: &Object<'js>, shared: &Probe) -> Result<()> {
    let probe = shared.clone();
    let variable = move |site: i32, before: Value<'js>, result: Value<'js>, after: Value<'js>| {
        let context = Context::of(before.ctx());
        probe.count(site, [Some(&context.share(&before)), Some(&context.share(&after))]);
        result
    };
    host.set("variable", Func::from(variable))?;

    let probe = shared.clone();
    let wrote = move |site: i32, holder: Value<'js>, key: Value<'js>, before: Value<'js>, after: Value<'js>| {
        probe.wrote(site, [&holder, &key, &before, &after].map(|value| Context::of(holder.ctx()).share(value)));
    };
    host.set("wrote", Func::from(wrote))?;

    let probe = shared.clone();
    let copied = move |source: Value<'js>, holder: Value<'js>, key: Value<'js>| {
        probe.copied([&source, &holder, &key].map(|value| Context::of(holder.ctx()).share(value))).is_some()
    };
    host.set("copied", Func::from(copied))?;

    let probe = shared.clone();
    let made = move |site: u32, literal: Value<'js>, properties: Rest<Value<'js>>| {
        probe.made(site, &Context::of(literal.ctx()).share(&literal), &properties);
        literal
    };
    host.set("made", Func::from(made))?;

    let probe = shared.clone();
    let changed = move |array: Value<'js>, added: Value<'js>, removed: Value<'js>, reorders: bool, shortens: bool| {
        let [array, added, removed] = [&array, &added, &removed].map(|value| Context::of(value.ctx()).share(value));
        let (added, removed) = (items(&added).into_iter().map(Some).collect(), items(&removed));
        probe.with(|ledger| ledger.note_items(None, &array, ItemEffect { added, removed, reorders, shortens }));
    };
    host.set("changedItems", Func::from(changed))
}

fn add_calls<'js>(host: &Object<'js>, shared: &Probe) -> Result<()> {
    let probe = shared.clone();
    host.set("hit", Func::from(move |site: usize| probe.tracer.hit(site)))?;
    let probe = shared.clone();
    host.set("isInCall", Func::from(move || probe.with(|ledger| !ledger.calls.is_empty())))?;
    let probe = shared.clone();
    host.set("isInStep", Func::from(move || probe.with(|ledger| ledger.step.is_some())))?;
    let probe = shared.clone();
    host.set("enter", Func::from(move |site: u32| probe.with(|ledger| ledger.enter(site))))?;
    let probe = shared.clone();
    host.set("pause", Func::from(move || probe.with(Ledger::pause)))?;

    let probe = shared.clone();
    let leave = move |ctx: Ctx<'js>, depth: usize, result: Value<'js>| {
        probe.with(|ledger| ledger.leave(depth, &Context::of(&ctx).share(&result)));
        result
    };
    host.set("leave", Func::from(leave))?;

    let probe = shared.clone();
    let resume = move |paused: usize, result: Value<'js>| {
        probe.with(|ledger| ledger.resume(paused));
        result
    };
    host.set("resume", Func::from(resume))
}
