//! The changes between two designs. One breaks documents when it removes, renames or retypes something that they store.

use super::{Break, Component, ContentType, Design, DesignChange, Directive, DirectiveKind, NameFate, settings};
use crate::shared::near_names::likely_renames;

/// What became of each old name that is gone, and the new names that no rename explains.
fn fates<'n, T: PartialEq + Clone>(
    old: &[(&'n str, T)],
    new: &[(&'n str, T)],
) -> (Vec<(&'n str, NameFate)>, Vec<&'n str>) {
    let only_in = |names: &[(&'n str, T)], other: &[(&str, T)]| -> Vec<_> {
        names.iter().filter(|(name, _)| other.iter().all(|known| known.0 != *name)).cloned().collect()
    };
    let (removed, added) = (only_in(old, new), only_in(new, old));
    let renames = likely_renames(&removed, &added);
    let gone = removed.iter().enumerate().map(|(index, (name, _))| {
        let rename = renames.iter().find(|rename| rename.removed == index);
        (
            *name,
            rename.map_or(NameFate::Removed, |rename| NameFate::Renamed {
                to: added[rename.added].0.to_owned(),
                names_agree: rename.names_agree,
            }),
        )
    });
    let introduced = added.iter().enumerate().filter(|(index, _)| renames.iter().all(|rename| rename.added != *index));
    (gone.collect(), introduced.map(|(_, (name, _))| *name).collect())
}

pub fn compare(old: &Design, new: &Design) -> Vec<DesignChange> {
    fn kinds(component: &Component) -> (&str, Vec<usize>) {
        let mut kinds: Vec<_> = component.directives().iter().map(|directive| directive.kind as usize).collect();
        kinds.sort_unstable();
        kinds.dedup();
        (&component.name, kinds)
    }
    let (gone, introduced) = fates(
        &old.components.iter().map(kinds).collect::<Vec<_>>(),
        &new.components.iter().map(kinds).collect::<Vec<_>>(),
    );
    let mut changes = Vec::new();
    for before in &old.components {
        let fate = gone.iter().find(|(name, _)| *name == before.name).map(|(_, fate)| fate);
        let after = new.component(if let Some(NameFate::Renamed { to, .. }) = fate { to } else { &before.name });
        changes.extend(fate.map(|fate| {
            let breaks = Break::Component { name: before.name.clone(), fate: fate.clone() };
            DesignChange::breaking(
                &format!("the component '{}'", before.name),
                fate,
                after.map_or("/components", |component| &component.at),
                breaks,
            )
        }));
        changes.extend(after.into_iter().flat_map(|after| component(before, after)));
    }
    for added in introduced.into_iter().filter_map(|name| new.component(name)) {
        changes.push(DesignChange::harmless(
            format!("added the component '{}'", added.name),
            "No document uses it yet.",
            &added.at,
        ));
    }
    for after in &new.content_types {
        match old.content_type(&after.handle) {
            Some(before) => changes.extend(content_type(before, after)),
            None => changes.push(DesignChange::harmless(
                format!("added the content type '{}'", after.handle),
                "No document has it yet.",
                &after.at,
            )),
        }
    }
    for before in old.content_types.iter().filter(|before| new.content_type(&before.handle).is_none()) {
        let reason = "A migration cannot change a document's content type, and its documents keep their data.";
        changes.push(DesignChange::harmless(
            format!("removed the content type '{}'", before.handle),
            reason,
            "/contentTypes",
        ));
    }
    changes.extend(settings::compare(
        &old.json,
        &new.json,
        &["v", "version", "components", "contentTypes", "layouts"],
        "",
        "",
    ));
    changes
}

fn component(old: &Component, new: &Component) -> Vec<DesignChange> {
    fn kinds(component: &Component) -> Vec<(&str, DirectiveKind)> {
        component.directives().iter().map(|directive| (directive.name.as_str(), directive.kind)).collect()
    }
    let (html, mut changes) = (format!("{}/html", new.at), Vec::new());
    let subject = |name: &str| format!("the directive '{name}' of '{}'", new.name);
    let (gone, introduced) = fates(&kinds(old), &kinds(new));
    for before in old.directives() {
        let Directive { name, kind, .. } = before;
        let fate = match new.directive(name) {
            Some(after) if after.kind != *kind => {
                Some(NameFate::Retyped { from: kind.attribute().to_owned(), to: after.kind.attribute().to_owned() })
            }
            Some(after) => {
                if after.tag != before.tag {
                    let what = format!("moved {} from <{}> to <{}>", subject(name), before.tag, after.tag);
                    changes.push(DesignChange::harmless(
                        what,
                        "Its content is stored by name, whatever the tag.",
                        &html,
                    ));
                }
                if after.is_optional != before.is_optional {
                    let what = format!(
                        "{} {}",
                        if after.is_optional { "added doc-optional to" } else { "removed doc-optional from" },
                        subject(name)
                    );
                    changes.push(DesignChange::harmless(what, "It stores nothing.", &html));
                }
                let (owner, at) = (format!(" of {}", subject(name)), format!("{}/directives", new.at));
                changes.extend(settings::compare(&old.settings_of(name), &new.settings_of(name), &[], &owner, &at));
                None
            }
            None => gone.iter().find(|(gone, _)| gone == name).map(|(_, fate)| fate.clone()),
        };
        changes.extend(fate.map(|fate| {
            let breaks =
                Break::Directive { component: old.name.clone(), name: name.clone(), kind: *kind, fate: fate.clone() };
            DesignChange::breaking(&subject(name), &fate, &html, breaks)
        }));
    }
    changes.extend(
        introduced
            .into_iter()
            .map(|name| DesignChange::harmless(format!("added {}", subject(name)), "It starts empty.", &html)),
    );
    // Other changes to the directives bring markup with them, which needs no line of its own.
    if changes.iter().all(|change| change.at != html) && old.json["html"] != new.json["html"] {
        let what = if old.template.markup == new.template.markup {
            "the formatting, or which tag has which directive,"
        } else {
            "the HTML"
        };
        changes.push(DesignChange::harmless(
            format!("changed {what} in '{}'", new.name),
            "Its directives are the same.",
            &html,
        ));
    }
    changes.extend(settings::compare(
        &old.json,
        &new.json,
        &["name", "html", "directives"],
        &format!(" of '{}'", new.name),
        &new.at,
    ));
    changes
}

fn content_type(old: &ContentType, new: &ContentType) -> Vec<DesignChange> {
    let (owner, at) = (format!(" of the content type '{}'", new.handle), format!("{}/metadata", new.at));
    let subject = |name: &str| format!("the metadata property '{name}'{owner}");
    let (before, after): (Vec<_>, Vec<_>) =
        (old.metadata().into_iter().flatten().collect(), new.metadata().into_iter().flatten().collect());
    let (mut gone, introduced) = fates(&before, &after);
    let mut changes = Vec::new();
    for (index, (name, to)) in after.iter().enumerate() {
        match before.iter().position(|(handle, _)| handle == name) {
            Some(was) if before[was].1 != *to => {
                gone.push((name, NameFate::Retyped { from: before[was].1.to_owned(), to: (*to).to_owned() }))
            }
            Some(was) => {
                let (old, new) = (&old.json["metadata"].items()[was], &new.json["metadata"].items()[index]);
                changes.extend(settings::compare(
                    old,
                    new,
                    &[],
                    &format!(" of {}", subject(name)),
                    &format!("{at}/{index}"),
                ));
            }
            None => {}
        }
    }
    changes.extend(gone.into_iter().map(|(name, fate)| {
        DesignChange::breaking(
            &subject(name),
            &fate,
            &at,
            Break::Metadata { content_type: new.handle.clone(), name: name.to_owned(), fate: fate.clone() },
        )
    }));
    changes.extend(
        introduced
            .into_iter()
            .map(|name| DesignChange::harmless(format!("added {}", subject(name)), "It starts empty.", &at)),
    );
    changes.extend(settings::compare(
        &old.json,
        &new.json,
        &["handle", "name", "metadata", "migrations"],
        &owner,
        &new.at,
    ));
    changes
}
