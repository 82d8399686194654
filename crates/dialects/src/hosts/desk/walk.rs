//! One Task's migration: depth first, each element a step, and each Group before its children.

use std::cmp::Ordering;

use mstudio_document::{Cause, Rule, Value};
use mstudio_sandbox::{Handle, Wait};

use super::{
    INDEX,
    bundle::{DeskBundle, UNKNOWN_BUNDLE, migrations_of, stamp},
    checks::{
        newer_version, not_async,
        subjects::{DeclaredElement, FinishedCall, MigratedElement},
    },
    element::{self, ElementKind},
    version, writes,
};
use crate::{Finding, Run, Step, StepHead};

/// The Task, or a Group that the walk is inside.
pub struct Ancestor {
    pub pointer: String,
    /// As the Task stored it.
    pub stored: Value,
    /// After its own step.
    pub migrated: Value,
    /// What a script sees of it, made when first needed.
    view: std::cell::OnceCell<Value>,
}

pub struct TaskWalk<'w, 'r> {
    run: &'w mut Run<'r>,
    migrator: ElementMigrator<'w>,
}

/// The part of the walk that a step may use while it borrows the run.
struct ElementMigrator<'w> {
    bundle: &'w DeskBundle,
    version: &'w str,
    /// The default export. Each Task starts with fresh module state, and so does the element after one that hit a limit.
    migrations: Option<Handle>,
    /// The Task, then each enclosing Group.
    ancestors: Vec<Ancestor>,
}

impl<'w, 'r> TaskWalk<'w, 'r> {
    /// `migrations` may come from an earlier Task, if that cannot have left anything behind.
    pub fn new(bundle: &'w DeskBundle, version: &'w str, migrations: Option<Handle>, run: &'w mut Run<'r>) -> Self {
        Self { run, migrator: ElementMigrator { bundle, version, migrations, ancestors: Vec::new() } }
    }

    /// Gives the result, and the default export if it was loaded.
    pub fn task(mut self, task: &Value) -> (Value, Option<Handle>) {
        (self.inside(task, task.clone(), String::new()), self.migrator.migrations)
    }

    /// Migrates the children of `parent`, whose own step is over.
    fn inside(&mut self, stored: &Value, mut parent: Value, pointer: String) -> Value {
        let migrated = parent.clone();
        let ancestor = Ancestor {
            pointer: pointer.clone(),
            stored: stored.clone(),
            migrated: migrated.clone(),
            view: Default::default(),
        };
        self.migrator.ancestors.push(ancestor);
        // No function can add, remove or move an element, so the two lists agree.
        for ((container, index, before), (.., stored)) in element::children(&migrated).zip(element::children(stored)) {
            let after = self.element(stored, before, pointer.clone() + &element::child_pointer(container, index));
            if !after.eq_in_order(before) {
                element::set_child(&mut parent, container, index, after);
            }
        }
        self.migrator.ancestors.pop();
        parent
    }

    /// `before` is `stored` after the writes of its enclosing Groups.
    fn element(&mut self, stored: &Value, before: &Value, pointer: String) -> Value {
        let (kind, depth) = (ElementKind::of(before), self.migrator.ancestors.len() as u32 - 1);
        let head = StepHead { name: element::title(before), pointer: &pointer, depth, kind: kind.word() };
        let after = self.run.step(head, before, |step| {
            let after = self.migrator.migrate(before, &pointer, step)?;
            let ElementMigrator { bundle, ancestors, .. } = &self.migrator;
            MigratedElement { base: &pointer, stored, after: &after, ancestors, bundle }.check(step);
            Ok(after)
        });
        let after = after.unwrap_or_else(|| before.clone());
        if kind == ElementKind::Group { self.inside(stored, after, pointer) } else { after }
    }
}

impl ElementMigrator<'_> {
    fn migrate(&mut self, before: &Value, pointer: &str, step: &mut Step<'_, '_>) -> Result<Value, Finding> {
        let (bundle, mut after) = (self.bundle, before.clone());
        if ElementKind::of(before) == ElementKind::TimelineLink {
            step.note("a link to another Task");
            return Ok(after);
        }
        if !bundle.owns(before) {
            step.note("of another bundle");
            return Ok(after);
        }
        let seen = bundle.bundle_of(before);
        let seen_version = seen["version"].as_str().unwrap_or(UNKNOWN_BUNDLE.1);
        match version::compare(seen_version, self.version) {
            Ordering::Greater => return Err(newer_version::finding(before, seen_version, self.version)),
            Ordering::Equal if !step.run.is_next_upgrade => {
                step.note(format_args!("already at {}", self.version));
                return Ok(after);
            }
            Ordering::Equal | Ordering::Less => {}
        }
        if let Some(function) = bundle.function(element::link(before)) {
            not_async::check(function)?;
            after = self.call(before, seen, pointer, step)?;
        }
        if let Some(machine) = bundle.release.machines.get(element::link(&after)) {
            DeclaredElement { base: pointer, before, after: &after, machine }.check_before_defaults(step);
            machine.apply_defaults(&mut after, step);
            DeclaredElement { base: pointer, before, after: &after, machine }.check_after_defaults(step);
        }
        let mut stamped =
            if before["bundle"].as_object().is_some() { before["bundle"].clone() } else { stamp(UNKNOWN_BUNDLE) };
        stamped.set("name", bundle.release.name.as_str());
        stamped.set("version", self.version);
        after.set("bundle", stamped);
        step.caused("/bundle", Cause::Rule(Rule::Stamp));
        Ok(after)
    }

    fn call(&mut self, before: &Value, seen: Value, pointer: &str, step: &mut Step<'_, '_>) -> Result<Value, Finding> {
        let migrations = match self.migrations.take().filter(|migrations| !migrations.realm().is_spent()) {
            Some(migrations) => migrations,
            None => migrations_of(&step.load(&self.bundle.new_realm()?, INDEX)?)?,
        };
        self.migrations = Some(migrations.clone());
        let (realm, bundle_of) = (migrations.realm(), |element: &Value| self.bundle.bundle_of(element));
        let view = element::view(before, seen, &bundle_of);
        let groups = &self.ancestors[1..];
        let view_of = |group: &Value| element::view(group, bundle_of(group), &bundle_of);
        let parent_views: Value =
            groups.iter().rev().map(|group| group.view.get_or_init(|| view_of(&group.migrated)).clone()).collect();
        let (element, parents) = (realm.import(&view)?, realm.import(&parent_views)?);
        let parent_handles = (0..groups.len()).map(|at| parents.get(&at.to_string())).collect::<Result<Vec<_>, _>>()?;

        let returned = step.call(
            &migrations.get(element::link(before))?,
            Some(&migrations),
            &[&element, &parents],
            Wait::Promise,
        )?;
        let result = step.export(&element, Some(&view), pointer)?.unwrap_or_default();
        step.idle_with_remedies(|| self.bundle.idle_reason(before));
        let (parents, parent_views) = (&parent_handles, parent_views.items());
        FinishedCall {
            base: pointer,
            view: &view,
            result: &result,
            returned: &returned,
            groups,
            parents,
            parent_views,
        }
        .check(step);
        Ok(writes::kept(before, &result))
    }
}
