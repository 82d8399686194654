//! One Task's migration: depth first, each element a step, and each Group before its children.

use std::{cell::OnceCell, cmp::Ordering};

use mstudio_document::{Cause, Rule, Value};
use mstudio_sandbox::{Handle, Wait};

use super::{
    bundle::{DeskBundle, UNKNOWN_BUNDLE, migrations_of, stamp},
    checks::{
        ambiguous_bundle, newer_version, not_async,
        subjects::{DeclaredElement, FinishedCall, MigratedElement},
    },
    element::{self, ElementKind},
    installed, writes,
};
use crate::{Finding, Holding, Run, Step, StepHead, versions};

/// The Task, or a Group that the walk is inside.
pub struct Ancestor {
    pub pointer: String,
    /// The ancestor as the Task stored it.
    pub stored: Value,
    /// The ancestor after its own step.
    pub migrated: Value,
    /// What a script sees of it, made when first needed.
    view: OnceCell<Value>,
}

pub struct TaskWalk<'w> {
    bundle: &'w DeskBundle,
    /// The default export of each installed bundle. Each Task starts with fresh module state, and so does the element after one that hit a limit.
    migrations: Vec<Option<Handle>>,
    /// The Task, then each enclosing Group.
    ancestors: Vec<Ancestor>,
}

impl<'w> TaskWalk<'w> {
    /// `migrations` may come from an earlier Task, if that cannot have left anything behind.
    pub fn new(bundle: &'w DeskBundle, migrations: Vec<Option<Handle>>) -> Self {
        Self { bundle, migrations, ancestors: Vec::new() }
    }

    /// Gives the result, and the default exports that were loaded.
    pub fn task(mut self, task: &Value, run: &mut Run) -> (Value, Vec<Option<Handle>>) {
        (self.inside(task, task, "", run), self.migrations)
    }

    /// Migrates the children of the Task or of a Group, which is `migrated` after its own step.
    fn inside(&mut self, stored: &Value, migrated: &Value, pointer: &str, run: &mut Run) -> Value {
        self.ancestors.push(Ancestor {
            pointer: pointer.to_owned(),
            stored: stored.clone(),
            migrated: migrated.clone(),
            view: OnceCell::new(),
        });
        let mut parent = migrated.clone();
        // No function can add, remove or move an element, so the two lists agree.
        for ((container, index, before), (.., stored)) in element::children(migrated).zip(element::children(stored)) {
            let pointer = [pointer, &element::child_pointer(container, index)].concat();
            let after = self.element(stored, before, &pointer, run);
            if !after.eq_in_order(before) {
                element::set_child(&mut parent, container, index, after);
            }
        }
        self.ancestors.pop();
        parent
    }

    /// `before` is `stored` after the writes of its enclosing Groups.
    fn element(&mut self, stored: &Value, before: &Value, pointer: &str, run: &mut Run) -> Value {
        let (kind, depth) = (ElementKind::of(before), self.ancestors.len() as u32 - 1);
        let head = StepHead { name: element::title(before), pointer, depth, kind: kind.word() };
        let after = run.step(head, before, |step| {
            let after = self.migrate(before, pointer, step)?;
            let Self { bundle, ancestors, .. } = self;
            MigratedElement { base: pointer, stored, after: &after, ancestors, bundle }.check(step);
            Ok(after)
        });
        let after = after.unwrap_or_else(|| before.clone());
        if kind == ElementKind::Group { self.inside(stored, &after, pointer, run) } else { after }
    }

    fn migrate(&mut self, before: &Value, pointer: &str, step: &mut Step) -> Result<Value, Finding> {
        let mut after = before.clone();
        if ElementKind::of(before) == ElementKind::TimelineLink {
            step.note("a link to another Task");
            return Ok(after);
        }
        let mut owners = self.bundle.owners(before);
        let Some((place, bundle)) = owners.next() else {
            step.note("of another bundle");
            return Ok(after);
        };
        if let Some((_, rival)) = owners.next() {
            return Err(ambiguous_bundle::finding(before, [&bundle.release.name, &rival.release.name]));
        }
        bundle.functions()?;
        let version = bundle.release.version.as_deref().unwrap_or_default();
        let seen = bundle.bundle_of(before);
        let seen_version = seen["version"].as_str().unwrap_or(UNKNOWN_BUNDLE.1);
        match versions::compare(seen_version, version) {
            Ordering::Greater => return Err(newer_version::finding(before, seen_version, version)),
            Ordering::Equal if !step.run.is_next_upgrade => {
                step.note(format_args!("already at {version}"));
                return Ok(after);
            }
            Ordering::Equal | Ordering::Less => {}
        }
        let function = bundle.function(element::link(before));
        if let Some(function) = function {
            not_async::check(function)?;
            after = self.call((place, bundle), before, seen, pointer, step)?;
        }
        let stamped_as = match function {
            None => &mut step.run.stamping.without_script,
            Some(_) if after == *before => &mut step.run.stamping.passed_over,
            Some(_) => &mut step.run.stamping.converted,
        };
        Holding::add_to(stamped_as, Some(&bundle.release.name), installed::stated_version(before));
        if let Some(machine) = bundle.release.machines.get(element::link(&after)) {
            let written = after["parameter"].clone();
            machine.apply_defaults(&mut after, step);
            DeclaredElement { base: pointer, before, written: &written, after: &after, machine }.check(step);
        }
        let mut stamped =
            if before["bundle"].as_object().is_some() { before["bundle"].clone() } else { stamp(UNKNOWN_BUNDLE) };
        stamped.set("name", bundle.release.name.as_str());
        stamped.set("version", version);
        after.set("bundle", stamped);
        step.caused("/bundle", Cause::Rule(Rule::Stamp));
        Ok(after)
    }

    /// `owner` is the element's bundle, after its place among the installed ones.
    fn call(
        &mut self,
        owner: (usize, &DeskBundle),
        before: &Value,
        seen: Value,
        base: &str,
        step: &mut Step,
    ) -> Result<Value, Finding> {
        let (place, owner) = owner;
        let migrations = match self.migrations[place].take().filter(|migrations| !migrations.realm().is_spent()) {
            Some(migrations) => migrations,
            None => migrations_of(&step.load(&owner.new_realm()?, &owner.index())?)?,
        };
        self.migrations[place] = Some(migrations.clone());
        let (realm, bundle_of) = (migrations.realm(), |element: &Value| self.bundle.bundle_of(element));
        let view = element::view(before, seen, &bundle_of);
        let groups = &self.ancestors[1..];
        let view_of = |group: &Value| element::view(group, bundle_of(group), &bundle_of);
        let parent_views: Value =
            groups.iter().rev().map(|group| group.view.get_or_init(|| view_of(&group.migrated)).clone()).collect();
        let (element, parents) = (realm.import(&view)?, realm.import(&parent_views)?);
        let parent_handles = (0..groups.len()).map(|at| parents.get(&at.to_string())).collect::<Result<Vec<_>, _>>()?;

        let function = migrations.get(element::link(before))?;
        let returned = &step.call(&function, Some(&migrations), &[&element, &parents], Wait::Promise)?;
        let result = step.export(&element, Some(&view), base)?.unwrap_or_default();
        step.idle_with_remedies(|| owner.idle_reason(before));
        if !step.run.has_written && owner.misses_version_of(before) {
            step.doubt_idleness();
        }
        let (parents, parent_views) = (&parent_handles, parent_views.items());
        FinishedCall { base, view: &view, result: &result, returned, groups, parents, parent_views }.check(step);
        Ok(writes::kept(before, &result))
    }
}
