//! How often each part of the scripts ran, summed over the documents of a traced run.

use std::collections::BTreeMap;

use mstudio_sandbox::{Reach, SiteKind};

use crate::DocumentReport;

#[derive(Clone, Debug, Default)]
pub struct Coverage {
    files: BTreeMap<String, Vec<Reach>>,
    /// The documents that came without a trace. They may have reached more than is counted here.
    pub untraced: usize,
}

impl Coverage {
    /// All reports must come from one [`crate::OpenBundle`], run with [`crate::Tracing::Everything`].
    pub fn add(&mut self, report: &DocumentReport) {
        let Some(trace) = &report.trace else { return self.untraced += 1 };
        for reach in &trace.files {
            let Some(sums) = self.files.get_mut(&reach.file) else {
                self.files.insert(reach.file.clone(), reach.sites.clone());
                continue;
            };
            sums.iter_mut().zip(&reach.sites).for_each(|(sum, site)| sum.count = sum.count.saturating_add(site.count));
        }
    }

    /// The scripts that were loaded.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.files.keys().map(String::as_str)
    }

    pub fn assignments(&self, file: &str) -> Vec<Reach> {
        self.sites(file).filter(|site| site.kind == SiteKind::Assignment).collect()
    }

    pub fn branches(&self, file: &str) -> Vec<Reach> {
        self.sites(file).filter(|site| site.kind != SiteKind::Assignment).collect()
    }

    /// The branches that no document reached, without those that lie in another of them.
    pub fn unreached(&self, file: &str) -> Vec<Reach> {
        let mut covered = (0, 0);
        let mut branches = self.branches(file);
        branches.retain(|site| {
            let is_outermost = site.count == 0 && (site.line, site.column) >= covered;
            if is_outermost {
                covered = (site.end_line, site.end_column);
            }
            is_outermost
        });
        branches
    }

    fn sites(&self, file: &str) -> impl Iterator<Item = Reach> {
        self.files.get(file).into_iter().flatten().copied()
    }
}
