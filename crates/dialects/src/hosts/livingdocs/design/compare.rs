//! Compares two designs. A change breaks documents when it removes, renames or retypes something that they store.

use std::collections::BTreeSet;

use super::{Break, Component, ContentType, Design, DesignChange, DesignChanges, DirectiveKind, NameFate, NameRole};
use crate::shared::near_names::likely_renames;

const MOST_NAMED: usize = 10;

pub fn compare(old: &Design, new: &Design) -> Vec<DesignChange> {
    let mut changes = DesignChanges::default();
    changes.compare_components(old, new);
    for after in &new.content_types {
        match old.content_type(&after.handle) {
            Some(before) => changes.compare_content_type(before, after),
            None => {
                let what = format!("added the content type '{}'", after.handle);
                changes.harmless(what, "No document has it yet.", &after.at);
            }
        }
    }
    for before in old.content_types.iter().filter(|before| new.content_type(&before.handle).is_none()) {
        let reason = "A migration cannot change a document's content type, and its documents keep their data.";
        changes.harmless(format!("removed the content type '{}'", before.handle), reason, "/contentTypes");
    }
    changes.compare_settings(
        &old.source.json,
        &new.source.json,
        &["v", "version", "components", "contentTypes", "layouts"],
        "",
        "",
    );
    changes.0
}

type Fates<'n> = Vec<(&'n str, NameFate)>;

/// What became of each old name that is gone, and the new names that no rename explains.
fn fates<'n, T: PartialEq + Clone>(old: &[(&'n str, T)], new: &[(&'n str, T)]) -> (Fates<'n>, Vec<&'n str>) {
    let only_in = |names: &[(&'n str, T)], other: &[(&str, T)]| -> Vec<_> {
        names.iter().filter(|(name, _)| other.iter().all(|known| known.0 != *name)).cloned().collect()
    };
    let (removed, added) = (only_in(old, new), only_in(new, old));
    let renames = likely_renames(&removed, &added);
    let mut gone: Fates = removed.iter().map(|(name, _)| (*name, NameFate::Removed)).collect();
    for rename in &renames {
        let to = added[rename.added].0.to_owned();
        gone[rename.removed].1 = NameFate::Renamed { to, names_agree: rename.names_agree };
    }
    let introduced = added.iter().enumerate().filter(|(index, _)| renames.iter().all(|rename| rename.added != *index));
    (gone, introduced.map(|(_, (name, _))| *name).collect())
}

impl DesignChanges {
    fn compare_components(&mut self, old: &Design, new: &Design) {
        let (gone, introduced) = fates(&kinds_by_component(old), &kinds_by_component(new));
        let mut reformatted = Vec::new();
        for before in &old.components {
            let name = &before.name;
            let fate = gone.iter().find(|(gone, _)| gone == name).map(|(_, fate)| fate.clone());
            let after = new.component(if let Some(NameFate::Renamed { to, .. }) = &fate { to } else { name });
            if let Some(fate) = fate {
                let breaks = Break { name: name.clone(), role: NameRole::Component, fate };
                self.breaking(&format!("the component '{name}'"), breaks, after.map_or("/components", |new| &new.at));
            }
            if let Some(after) = after {
                reformatted.extend(self.compare_component(before, after).then_some(after));
            }
        }
        if let Some(first) = reformatted.first() {
            let names: Vec<_> = reformatted.iter().map(|component| format!("'{}'", component.name)).collect();
            let names = crate::first_few(&names, MOST_NAMED);
            let what = format!("changed the formatting, or which tag has which directive, in {names}");
            self.harmless(what, "The directives are the same.", &format!("{}/html", first.at));
        }
        for added in introduced.into_iter().filter_map(|name| new.component(name)) {
            self.harmless(format!("added the component '{}'", added.name), "No document uses it yet.", &added.at);
        }
    }

    /// Says whether its markup is only written in another way. One change stands for all such components.
    fn compare_component(&mut self, old: &Component, new: &Component) -> bool {
        let (owner, html) = (format!(" of '{}'", new.name), format!("{}/html", new.at));
        let (gone, introduced) = fates(&kinds_by_directive(old), &kinds_by_directive(new));
        for before in old.directives() {
            let (name, kind) = (&before.name, before.kind);
            let subject = format!("the directive '{name}'{owner}");
            let fate = match new.directive(name) {
                Some(after) if after.kind != kind => {
                    Some(NameFate::Retyped { from: kind.attribute().to_owned(), to: after.kind.attribute().to_owned() })
                }
                Some(after) => {
                    if after.tag != before.tag {
                        let what = format!("moved {subject} from <{}> to <{}>", before.tag, after.tag);
                        self.harmless(what, "Its content is stored by name, whatever the tag.", &html);
                    }
                    if after.is_optional != before.is_optional {
                        let verb =
                            if after.is_optional { "added doc-optional to" } else { "removed doc-optional from" };
                        self.harmless(format!("{verb} {subject}"), "It stores nothing.", &html);
                    }
                    let (owner, at) = (format!(" of {subject}"), format!("{}/directives", new.at));
                    self.compare_settings(&old.settings_of(name), &new.settings_of(name), &[], &owner, &at);
                    None
                }
                None => gone.iter().find(|(gone, _)| gone == name).map(|(_, fate)| fate.clone()),
            };
            if let Some(fate) = fate {
                let role = NameRole::Directive { component: old.name.clone(), kind };
                self.breaking(&subject, Break { name: name.clone(), role, fate }, &html);
            }
        }
        for name in introduced {
            self.harmless(format!("added the directive '{name}'{owner}"), "It starts empty.", &html);
        }
        // Other changes to the directives bring markup with them, which needs no line of its own.
        let is_other = self.0.iter().all(|change| change.at != html) && old.json["html"] != new.json["html"];
        let is_same_markup = old.template.markup == new.template.markup;
        if is_other && !is_same_markup {
            self.harmless(format!("changed the HTML in '{}'", new.name), "Its directives are the same.", &html);
        }
        self.compare_settings(&old.json, &new.json, &["name", "html", "directives"], &owner, &new.at);
        is_other && is_same_markup
    }

    fn compare_content_type(&mut self, old: &ContentType, new: &ContentType) {
        let (owner, at) = (format!(" of the content type '{}'", new.handle), format!("{}/metadata", new.at));
        let subject = |name: &str| format!("the metadata property '{name}'{owner}");
        let (before, after) = (Vec::from_iter(old.metadata()), Vec::from_iter(new.metadata()));
        let (mut gone, introduced) = fates(&before, &after);
        for (index, &(name, to)) in after.iter().enumerate() {
            let Some(was) = before.iter().position(|(handle, _)| *handle == name) else { continue };
            if before[was].1 != to {
                gone.push((name, NameFate::Retyped { from: before[was].1.to_owned(), to: to.to_owned() }));
            } else {
                let (old, new) = (&old.json["metadata"].items()[was], &new.json["metadata"].items()[index]);
                self.compare_settings(old, new, &[], &format!(" of {}", subject(name)), &format!("{at}/{index}"));
            }
        }
        for (name, fate) in gone {
            let role = NameRole::Metadata { content_type: new.handle.clone() };
            self.breaking(&subject(name), Break { name: name.to_owned(), role, fate }, &at);
        }
        for name in introduced {
            self.harmless(format!("added {}", subject(name)), "It starts empty.", &at);
        }
        self.compare_settings(&old.json, &new.json, &["handle", "name", "metadata", "migrations"], &owner, &new.at);
    }
}

/// Each component with the kinds of directive that it has, which a rename keeps.
fn kinds_by_component(design: &Design) -> Vec<(&str, BTreeSet<DirectiveKind>)> {
    let kinds = |component: &Component| component.directives().iter().map(|directive| directive.kind).collect();
    design.components.iter().map(|component| (component.name.as_str(), kinds(component))).collect()
}

fn kinds_by_directive(component: &Component) -> Vec<(&str, DirectiveKind)> {
    component.directives().iter().map(|directive| (directive.name.as_str(), directive.kind)).collect()
}
