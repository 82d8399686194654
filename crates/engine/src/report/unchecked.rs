//! What each kind of run could not check, for the end of its report.

use mstudio_dialects::{Effect, Finding, Unchecked, UncheckedKind};

use super::{DocumentReport, Occasion, wording::counted};
use crate::{OpenBundle, testing::Explored};

/// How far the documents of a run let the checks get.
#[derive(Clone, Debug, Default)]
pub struct Scrutiny {
    pub effect: Effect,
    documents: usize,
    /// Those that end in an error, and so have no result to check.
    failed: usize,
}

impl Scrutiny {
    pub fn count(&mut self, report: &DocumentReport) {
        self.effect.add(&report.effect);
        self.documents += 1;
        self.failed += usize::from(report.findings.iter().any(Finding::is_error));
    }

    pub fn unchecked(&self, bundle: &OpenBundle, occasion: Occasion) -> Vec<Unchecked> {
        let bears = |unchecked: &&Unchecked| match occasion {
            Occasion::Check => true,
            Occasion::Preview => unchecked.kind != UncheckedKind::Comparison,
            Occasion::Migration => unchecked.kind == UncheckedKind::Schema,
        };
        let mut all: Vec<_> = bundle.about.unchecked.iter().filter(bears).cloned().collect();
        if occasion != Occasion::Preview {
            return all;
        }
        let nouns = bundle.dialect.nouns();
        let (document, documents) = (nouns.document, nouns.documents);
        if self.documents == 0 {
            let message =
                format!("what the scripts do, since there is no {document} to run them on. Add some {documents}.");
            all.push(Unchecked::new(UncheckedKind::Documents, message));
        }
        if self.failed > 0 {
            let failed = counted(self.failed, &format!("{document} that fails"), &format!("{documents} that fail"));
            let message = format!("the rest of the migration of {failed}. Mend each error to see further.");
            all.push(Unchecked::new(UncheckedKind::FailedDocuments, message));
        }
        all.extend(idle(&self.effect, bundle));
        all
    }
}

fn idle(effect: &Effect, bundle: &OpenBundle) -> Option<Unchecked> {
    let Effect::NothingToDo(seen) = effect else { return None };
    let (nouns, seen) = (bundle.dialect.nouns(), seen.as_ref().map(|seen| format!(" {seen}")).unwrap_or_default());
    let message = format!(
        "what the scripts change, since they had nothing to do in these {}.{seen} Add one that is not migrated yet.",
        nouns.documents
    );
    Some(Unchecked::new(UncheckedKind::Scripts, message))
}

impl Explored {
    pub fn unchecked(&self, bundle: &OpenBundle) -> Vec<Unchecked> {
        let mut all = bundle.about.unchecked.clone();
        all.retain(|unchecked| unchecked.kind != UncheckedKind::Comparison);
        if let [first, others @ ..] = &self.failing[..] {
            let which = match others.len() {
                0 if self.samples == 1 => format!("the only sample, {first}, which fails already"),
                0 => format!("{first}, which fails already"),
                count => format!("{first} and {}, which fail already", counted(count, "other sample", "other samples")),
            };
            let message =
                format!("the variants of {which}, so they can show no later fault. Mend what a preview reports.");
            all.push(Unchecked::new(UncheckedKind::FailedDocuments, message));
        }
        if self.variants == 0 {
            let message = format!("any variant, since none could be made: {}.", bundle.dialect.without_variants());
            all.push(Unchecked::new(UncheckedKind::Variants, message));
        }
        all.extend(idle(&self.effect, bundle));
        all
    }

    /// Whether there were samples, and each fails by itself.
    pub fn is_blocked(&self) -> bool {
        self.samples > 0 && self.failing.len() == self.samples
    }
}
