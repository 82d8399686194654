//! The sections of a configuration that go by a job's or an errand's name. `om` refuses a name that the tile lacks.

use mstudio_document::{Object, Value};

use super::{ConfigExport, trim::set_aside};
use crate::hosts::tile::metadata::Metadata;

pub const RESOURCES: &str = "resource-config";
pub const ERRANDS: &str = "errand-config";

impl ConfigExport<'_> {
    /// Moves the settings of a renamed job to its new name, and those of a job or an errand that is gone to `aside`.
    pub(super) fn follow_jobs(&self, document: &mut Value, aside: &mut Object) {
        let Some(new) = self.new else { return };
        let jobs = new.all_of("job_types");
        for (section, known) in [(RESOURCES, jobs.map(names)), (ERRANDS, errands(new))] {
            let (Some(known), stored) = (known, document[section].clone()) else { continue };
            let mut kept = Object::default();
            for (name, settings) in stored.members() {
                let is_free = |to: &&str| known.contains(to) && stored.get(to).is_none() && !kept.contains(to);
                let renamed = || successor(jobs?, name).filter(is_free);
                match known.contains(&name.as_str()).then_some(name.as_str()).or_else(renamed) {
                    Some(name) => kept.insert(name, settings.clone()),
                    None => set_aside(aside, &format!("{section}.{name}"), settings),
                }
            }
            if stored.members().iter().any(|(name, _)| !kept.contains(name)) {
                document.set(section, kept);
            }
        }
    }
}

fn names(entries: &[Value]) -> Vec<&str> {
    entries.iter().filter_map(|entry| entry["name"].as_str()).collect()
}

/// `None` where the metadata does not list them.
fn errands(tile: &Metadata) -> Option<Vec<&str>> {
    let listed =
        ["post_deploy_errands", "pre_delete_errands"].into_iter().filter(|key| !tile.declaration.value[*key].is_null());
    let lists: Vec<_> = listed.map(|key| tile.all_of(key).map(names)).collect::<Option<_>>()?;
    (!lists.is_empty()).then(|| lists.concat())
}

/// The one job whose `migrated_from` has this name.
fn successor<'m>(jobs: &'m [Value], name: &str) -> Option<&'m str> {
    let mut heirs = jobs.iter().filter(|job| names(job["migrated_from"].items()).contains(&name));
    heirs.next().filter(|_| heirs.next().is_none())?["name"].as_str()
}
