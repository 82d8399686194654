//! What the editor needs to know of a script: its versions, its words and the names to offer.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::{
    bundle::LsFusionBundle,
    draft,
    model::{Element, Known, KnownModels, Model, Provenance, Source},
    name::NameKind,
    syntax::{KEYWORDS, TYPES},
    version::DbVersion,
};
use crate::{About, Completion, Remedy, TextFile, Unchecked, UncheckedKind};

const MOST_COMPLETIONS: usize = 5_000;
const MOST_NAMED: usize = 5;

pub fn about(bundle: &LsFusionBundle) -> About {
    let LsFusionBundle { root, script, models, .. } = bundle;
    let start = bundle.start().unwrap_or_else(DbVersion::first);
    let exists = root.files.is_file(&script.path);
    let (old, excerpt) = (bundle.old(), bundle.excerpt());
    let written = old.as_ref().map(|old| &old.model).filter(|old| old.is_from(Source::Written));
    let old_at_start =
        written.or(excerpt.map(|excerpt| &excerpt.model)).filter(|old| old.version.as_ref() == Some(&start));
    let implied = old_at_start.cloned().unwrap_or_else(|| Model::implied(script, &start));
    let samples = KnownModels::samples(root);
    let sampled: HashSet<_> = samples.iter().flat_map(|sample| sample.model.names()).collect();
    let mut lost = excerpt.iter().flat_map(|excerpt| &excerpt.lost);
    let has_unsampled_loss = lost.any(|element| !sampled.contains(&(element.kind, &element.name)));
    let headers = models.new.iter().flat_map(|new| new.provenance.modules.values().flatten());
    let modules: BTreeSet<_> =
        headers.map(|header| header.file.clone()).filter(|path| !path.starts_with("../")).collect();
    let is_elsewhere = |sample: &Known| sample.model.version.as_ref().is_some_and(|version| *version != start);
    let new_version = models.new.as_ref().and_then(|new| new.version.clone());
    let first_block = || draft::block(&new_version.clone().unwrap_or_else(|| start.next()), &[]);
    About {
        name: root.name.clone(),
        version: script.highest().or(new_version.as_ref()).map(DbVersion::to_string),
        from_version: bundle.start().as_ref().map(DbVersion::to_string),
        starting_versions: script.starting_versions().iter().map(DbVersion::to_string).collect(),
        scripts: exists.then(|| script.path.clone()).into_iter().collect(),
        files: models.file.iter().cloned().chain(modules).collect(),
        implied_document: Some(TextFile::new(format!("names-at-{start}.json"), implied.to_value().to_pretty_json())),
        always_implied: !samples.is_empty()
            && (has_unsampled_loss || (bundle.chosen.is_some() && samples.iter().all(is_elsewhere))),
        // The server reads one script, so there is never a second.
        new_script: (!exists).then(|| TextFile::new(&script.path, first_block())),
        completions: completions(bundle, &samples.iter().chain(&old).collect::<Vec<_>>()),
        keywords: KEYWORDS.iter().chain(TYPES).chain(&["CONCAT"]).map(ToString::to_string).collect(),
        reads_past_errors: true,
        unchecked: unchecked(models, !samples.is_empty() || old.is_some()),
        ..About::default()
    }
}

fn unchecked(models: &KnownModels, has_old_model: bool) -> Vec<Unchecked> {
    let of_new = match &models.new {
        None => Some(Unchecked::new(UncheckedKind::Schema, NO_NEW_MODEL)),
        Some(_) if models.hides_modules => Some(Unchecked::new(
            UncheckedKind::Schema,
            "the .lsf modules, since model.json is there and counts in their place.",
        )),
        Some(new) => unresolved(&new.provenance),
    };
    let what = if models.new.is_some() {
        "whether the old names exist, and whether a rename is forgotten"
    } else {
        "whether the old names exist"
    };
    let of_old = || match models.old {
        Some(_) => Unchecked::new(
            UncheckedKind::Comparison,
            format!("{what}, since the old version has no modules and no model."),
        ),
        None => Unchecked::without_old_version(UncheckedKind::Comparison, what),
    };
    of_new.into_iter().chain((!has_old_model).then(of_old)).collect()
}

const NO_NEW_MODEL: &str = "whether the new names exist, and whether a rename is forgotten. That needs the project's folder with its .lsf modules, or the new model as model.json.";

/// What the modules leave unknown about stored data.
pub fn unresolved(provenance: &Provenance) -> Option<Unchecked> {
    let of_data: Vec<_> =
        provenance.unresolved.iter().filter(|unresolved| unresolved.subject.may_hold_data()).collect();
    let of_names = of_data.first().map(|first| {
        let place = first.place();
        format!(
            "the declarations and calls that cannot be resolved ({} in all; the first is{place}: {})",
            of_data.len(),
            first.cause
        )
    });
    let missing: Vec<_> = provenance.missing_modules.iter().map(String::as_str).collect();
    let of_modules = (!missing.is_empty()).then(|| {
        let more = if missing.len() > MOST_NAMED {
            format!(" and {} more", missing.len() - MOST_NAMED)
        } else {
            String::new()
        };
        format!(
            "the required modules that are not there ({}{more})",
            missing[..missing.len().min(MOST_NAMED)].join(", ")
        )
    });
    let parts: Vec<_> = of_modules.into_iter().chain(of_names).collect();
    let unchecked = || Unchecked::new(UncheckedKind::Schema, parts.join(", and ") + ".");
    (!parts.is_empty()).then(|| Unchecked { remedies: vec![Remedy::AddDependency], ..unchecked() })
}

fn completions(bundle: &LsFusionBundle, old: &[&Known]) -> Vec<Completion> {
    let mut names = HashMap::<(&str, NameKind), [bool; 2]>::new();
    let sides = old.iter().map(|known| (&known.model, 0)).chain(bundle.models.new.iter().map(|new| (new, 1)));
    for (model, side) in sides {
        // A large project's forms and computed properties would crowd out the names that hold data.
        let is_offered =
            |element: &&Element| model.elements.len() <= MOST_COMPLETIONS || element.kind <= NameKind::Stored;
        for element in model.elements.iter().filter(is_offered) {
            names.entry((&element.name, element.kind)).or_default()[side] = true;
            if let Some(table) = &element.table {
                names.entry((table, NameKind::Table)).or_default()[side] = true;
            }
        }
    }
    let has_both = !old.is_empty() && bundle.models.new.is_some();
    // A line needs a name that only one version has. A large project's other names would only slow each keystroke.
    if names.len() > MOST_COMPLETIONS {
        names.retain(|(_, kind), sides| if has_both { sides[0] != sides[1] } else { *kind == NameKind::Class });
    }
    // A later block goes on from the names that the script gave.
    for rename in bundle.script.blocks.iter().flat_map(|block| &block.renames) {
        names.entry((&rename.to.name, rename.kind)).or_default();
    }
    let names = BTreeMap::from_iter(names).into_iter().map(|((name, kind), sides)| {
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
