//! What the editor needs to know of a script: its versions, its words and the names to offer.

use std::collections::BTreeMap;

use super::{
    bundle::LsFusionBundle,
    draft,
    model::{Known, KnownModels, Model},
    name::NameKind,
    syntax::{KEYWORDS, TYPES},
    version::DbVersion,
};
use crate::{About, Completion, TextFile, Unchecked, UncheckedKind};

pub fn about(bundle: &LsFusionBundle) -> About {
    let LsFusionBundle { root, script, models, .. } = bundle;
    let start = bundle.start().unwrap_or_else(DbVersion::first);
    let exists = root.files.is_file(&script.path);
    let old_at_start = bundle.old().filter(|old| old.model.version.as_ref() == Some(&start));
    let implied = old_at_start.map_or_else(|| Model::implied(script, &start), |old| old.model);
    let samples = KnownModels::samples(root);
    let is_elsewhere = |sample: &Known| sample.model.version.as_ref().is_some_and(|version| *version != start);
    let new_version = models.new.as_ref().and_then(|new| new.version.clone());
    let first_block = || draft::block(&new_version.clone().unwrap_or_else(|| start.next()), &[]);
    About {
        name: root.name.clone(),
        version: script.highest().or(new_version.as_ref()).map(DbVersion::to_string),
        from_version: bundle.start().as_ref().map(DbVersion::to_string),
        starting_versions: script.starting_versions().iter().map(DbVersion::to_string).collect(),
        scripts: exists.then(|| script.path.clone()).into_iter().collect(),
        files: models.file.iter().cloned().collect(),
        implied_document: Some(TextFile::new(format!("names-at-{start}.json"), implied.to_value().to_pretty_json())),
        always_implied: bundle.chosen.is_some() && !samples.is_empty() && samples.iter().all(is_elsewhere),
        // The server reads one script, so there is never a second.
        new_script: (!exists).then(|| TextFile::new(&script.path, first_block())),
        completions: completions(bundle, &samples.iter().cloned().chain(bundle.old()).collect::<Vec<_>>()),
        keywords: KEYWORDS.iter().chain(TYPES).chain(&["CONCAT"]).map(ToString::to_string).collect(),
        reads_past_errors: true,
        unchecked: unchecked(models.new.is_some(), !samples.is_empty() || bundle.old().is_some()),
        ..About::default()
    }
}

fn unchecked(has_new_model: bool, has_old_model: bool) -> Vec<Unchecked> {
    let new = "whether the new names exist, and whether a rename is forgotten. The studio does not read .lsf modules, so it needs the new model as model.json.";
    let new = (!has_new_model).then(|| Unchecked::new(UncheckedKind::Schema, new));
    let old = || Unchecked::without_old_version(UncheckedKind::Comparison, "whether the old names exist");
    new.into_iter().chain((!has_old_model).then(old)).collect()
}

fn completions(bundle: &LsFusionBundle, old: &[Known]) -> Vec<Completion> {
    let mut names = BTreeMap::<(&str, NameKind), [bool; 2]>::new();
    let sides = old.iter().map(|known| (&known.model, 0)).chain(bundle.models.new.iter().map(|new| (new, 1)));
    for (model, side) in sides {
        for element in &model.elements {
            names.entry((&element.name, element.kind)).or_default()[side] = true;
            if let Some(table) = &element.table {
                names.entry((table, NameKind::Table)).or_default()[side] = true;
            }
        }
    }
    // A later block goes on from the names that the script gave.
    for rename in bundle.script.blocks.iter().flat_map(|block| &block.renames) {
        names.entry((&rename.to.name, rename.kind)).or_default();
    }
    let has_both = !old.is_empty() && bundle.models.new.is_some();
    let names = names.into_iter().map(|((name, kind), sides)| {
        let age = match sides {
            [true, false] if has_both => ", old model only",
            [false, true] if has_both => ", new model only",
            _ => "",
        };
        Completion::new(name, [kind.noun(), age].concat())
    });
    let changes = NameKind::ALL.map(|kind| Completion::new(kind.keyword(), format!("{} -> …", kind.example())));
    changes.into_iter().chain(names).chain(TYPES.iter().map(|name| Completion::new(*name, "built-in class"))).collect()
}
