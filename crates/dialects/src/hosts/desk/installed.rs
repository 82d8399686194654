//! The bundles of one run, as Desk has them installed side by side, and which of them an element belongs to.

use mstudio_document::Value;
use mstudio_sandbox::path_in;

use super::{
    INDEX,
    bundle::{DeskBundle, UNKNOWN_BUNDLE, stamp},
    element::{self, ElementKind},
};
use crate::{Finding, Holding, Setup, codes};

/// The name in an element's stamp, unless it has none or the host did not know it.
pub fn stated_bundle(element: &Value) -> Option<&str> {
    element["bundle"]["name"].as_str().filter(|name| !name.is_empty() && *name != UNKNOWN_BUNDLE.0)
}

/// `None` for an element with no stamp.
pub fn stated_version(element: &Value) -> Option<&str> {
    element["bundle"].as_object().map(|_| element["bundle"]["version"].as_str().unwrap_or(UNKNOWN_BUNDLE.1))
}

impl DeskBundle {
    pub fn load_others(setup: &Setup) -> Result<Vec<Self>, Finding> {
        let load = |other| {
            let mut bundle = Self::load(&setup.for_other(other))?;
            bundle.home = format!("../{}", bundle.release.name);
            match bundle.release.version {
                Some(_) => Ok(bundle),
                None => Err(codes::UNREADABLE_BUNDLE
                    .finding(format!("In the bundle {}: {}", bundle.release.name, bundle.release.findings[0].message))),
            }
        };
        setup.also.iter().map(load).collect()
    }

    /// This bundle, and then the others.
    pub fn installed(&self) -> impl Iterator<Item = &Self> + Clone {
        [self].into_iter().chain(&self.others)
    }

    /// The path under which its script runs.
    pub fn index(&self) -> String {
        path_in(&self.home, INDEX)
    }

    /// Each with its place in [`Self::installed`]. Only an element that names no bundle can have several.
    pub fn owners<'b>(&'b self, element: &Value) -> impl Iterator<Item = (usize, &'b Self)> {
        self.installed().enumerate().filter(|(_, bundle)| bundle.owns(element))
    }

    pub fn owner(&self, element: &Value) -> Option<&Self> {
        let mut owners = self.owners(element).map(|(_, bundle)| bundle);
        owners.next().filter(|_| self.others.is_empty() || owners.next().is_none())
    }

    /// The `bundle` that a script sees on an element.
    pub fn bundle_of(&self, element: &Value) -> Value {
        if let stored @ Value::Object(_) = &element["bundle"] {
            return stored.clone();
        }
        let start = self.owner(element).and_then(|owner| Some((&*owner.release.name, owner.from_version.as_deref()?)));
        stamp(start.unwrap_or(UNKNOWN_BUNDLE))
    }

    /// Counts the Apps and Groups within the Task or a Group.
    pub fn count_elements(&self, parent: &Value, holdings: &mut Vec<Holding>) {
        for (.., child) in element::children(parent) {
            let kind = ElementKind::of(child);
            if kind != ElementKind::TimelineLink {
                let bundle = stated_bundle(child).or_else(|| Some(&self.owner(child)?.release.name));
                Holding::add_to(holdings, bundle, stated_version(child));
            }
            if kind == ElementKind::Group {
                self.count_elements(child, holdings);
            }
        }
    }

    /// Makes a finding of a further bundle say which one it is about.
    pub fn placed(&self, mut finding: Finding) -> Finding {
        match &mut finding.location {
            Some(at) if at.file.starts_with("../") => {}
            Some(at) => at.file = path_in(&self.home, &at.file),
            None => finding.message = format!("In the bundle {}: {}", self.release.name, finding.message),
        }
        finding
    }
}
