//! What a run's documents are made of: how many parts of which bundle at which version, and what becomes of them.

use std::collections::BTreeMap;

use mstudio_dialects::{Detail, Effect, Finding, Holding, Remedy, Status, codes, versions};
use serde::Serialize;
use ts_rs::TS;

use super::wording::{counted, first_few};
use crate::{Cancel, Document, DocumentReport, Engine, Error, OpenBundle, RunOptions, store::Inputs};

/// Bounds memory where no two documents state the same version.
const MOST_ROWS: usize = 500;
/// In one sentence.
const MOST_NAMED: usize = 6;

#[derive(Clone, Debug, Default)]
pub struct Inventory {
    /// By bundle and stated version.
    counts: BTreeMap<(Option<String>, Option<String>), Counts>,
    /// How many documents have parts that no bundle of the run looks after.
    pub incomplete: usize,
}

#[derive(Clone, Copy, Debug, Default)]
struct Counts {
    parts: usize,
    documents: usize,
    converted: usize,
    passed_over: usize,
    without_script: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Fate {
    Migrated,
    /// The parts state no version, so they are taken to have the starting version.
    Unstamped,
    Current,
    Newer,
    /// Their bundle is not in the run, so they stay as they are.
    NotSupplied,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct InventoryRow {
    /// `None` where the parts name no bundle, and no bundle of the run knows them.
    pub bundle: Option<String>,
    pub version: Option<String>,
    pub count: usize,
    pub documents: usize,
    pub fate: Fate,
    /// How many were stamped as current although no script changed them.
    pub unconverted: usize,
    /// "812 elements in 200 Tasks".
    pub amount: String,
    /// "goes to 1.1".
    pub remark: String,
}

/// What a run leaves undone, or does without a script.
#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct Caveat {
    pub message: String,
    pub remedies: Vec<Remedy>,
}

/// "a, b and c".
fn listed(names: &[&str]) -> String {
    match names {
        [first @ .., last] if (1..MOST_NAMED).contains(&first.len()) => format!("{} and {last}", first.join(", ")),
        _ => first_few(names, MOST_NAMED),
    }
}

fn supplied<'b>(bundle: &'b OpenBundle, name: &Option<String>) -> Option<&'b OpenBundle> {
    bundle.bundles().iter().find(|bundle| Some(&bundle.about.name) == name.as_ref())
}

fn fate_of(own: Option<&OpenBundle>, version: Option<&str>) -> (Fate, String) {
    let Some(own) = own else { return (Fate::NotSupplied, "not supplied, so not migrated".to_owned()) };
    let target = own.about.version.as_deref();
    let onward = target.map_or_else(|| "goes to the new version".to_owned(), |target| format!("goes to {target}"));
    let Some(version) = version else {
        return match own.about.from_version.as_deref() {
            Some(start) if own.knows_version(start) => (Fate::Unstamped, format!("taken as {start}")),
            Some(start) => (Fate::Unstamped, format!("taken as {start}, which the bundle does not name")),
            None => (Fate::Unstamped, "no starting version is given".to_owned()),
        };
    };
    match target.map(|target| versions::compare(version, target)) {
        Some(order) if order.is_eq() => (Fate::Current, "up to date".to_owned()),
        Some(order) if order.is_gt() => (Fate::Newer, "newer than the bundle".to_owned()),
        _ => (Fate::Migrated, onward),
    }
}

impl Engine {
    /// Reads the documents and runs no script, so the inventory does not say what scripts convert.
    pub fn inventory(&self, bundle: &OpenBundle, inputs: &Inputs, cancel: &Cancel) -> Result<Inventory, Error> {
        let documents = inputs.documents(bundle.dialect).map(|document| Document { is_passed_over: true, ..document });
        let (options, mut inventory) =
            (RunOptions { takes_inventory: true, ..RunOptions::new(Detail::Outcome) }, Inventory::default());
        self.run(bundle, documents, &options, cancel, |outcome| {
            inventory.add(bundle, &outcome.report);
            Ok(())
        })?;
        Ok(inventory)
    }
}

impl InventoryRow {
    /// "pick_and_place 1.0".
    pub fn title(&self) -> String {
        match (&self.bundle, &self.version) {
            (Some(bundle), Some(version)) => format!("{bundle} {version}"),
            (Some(bundle), None) => format!("{bundle} with no version"),
            (None, _) => "an unknown bundle".to_owned(),
        }
    }
}

impl Inventory {
    pub fn add(&mut self, bundle: &OpenBundle, report: &DocumentReport) {
        let mut count = |holdings: &[Holding], add: fn(&mut Counts, usize)| {
            for held in holdings {
                let key = (held.bundle.clone(), held.version.clone());
                let is_kept = self.counts.len() < MOST_ROWS || self.counts.contains_key(&key);
                is_kept.then(|| add(self.counts.entry(key).or_default(), held.count as usize));
            }
        };
        count(&report.holdings, |counts, parts| {
            (counts.parts, counts.documents) = (counts.parts + parts, counts.documents + 1)
        });
        if report.status == Status::Changed {
            count(&report.stamping.converted, |counts, parts| counts.converted += parts);
            count(&report.stamping.passed_over, |counts, parts| counts.passed_over += parts);
            count(&report.stamping.without_script, |counts, parts| counts.without_script += parts);
        }
        self.incomplete += usize::from(Self::is_incomplete(bundle, report));
    }

    /// Whether a document that does not fail has parts that no bundle of the run looks after.
    pub fn is_incomplete(bundle: &OpenBundle, report: &DocumentReport) -> bool {
        matches!(report.status, Status::Changed | Status::Unchanged)
            && report.holdings.iter().any(|held| supplied(bundle, &held.bundle).is_none())
    }

    /// The bundles of the run come first, each with its versions in rising order.
    pub fn rows(&self, bundle: &OpenBundle) -> Vec<InventoryRow> {
        let nouns = bundle.dialect.nouns();
        let row = |((name, version), counts): (&(Option<String>, Option<String>), &Counts)| {
            let (fate, remark) = fate_of(supplied(bundle, name), version.as_deref());
            let documents = counted(counts.documents, nouns.document, nouns.documents);
            InventoryRow {
                bundle: name.clone(),
                version: version.clone(),
                count: counts.parts,
                documents: counts.documents,
                fate,
                unconverted: counts.passed_over + counts.without_script,
                amount: match bundle.dialect.has_several_bundles() {
                    true => format!("{} in {documents}", counted(counts.parts, nouns.step, nouns.steps)),
                    false => documents,
                },
                remark: if name.is_some() {
                    remark
                } else {
                    "no supplied bundle knows them, so not migrated".to_owned()
                },
            }
        };
        let mut rows: Vec<_> = self.counts.iter().map(row).collect();
        let place = |row: &InventoryRow| {
            (row.fate == Fate::NotSupplied, row.bundle.is_none(), row.bundle.clone(), row.version.is_none())
        };
        let version = |row: &'_ InventoryRow| row.version.clone().unwrap_or_default();
        rows.sort_by(|left, right| {
            place(left).cmp(&place(right)).then_with(|| versions::compare(&version(left), &version(right)))
        });
        rows
    }

    /// Says which parts stay as they are, for want of their bundles.
    pub fn left_old(&self, bundle: &OpenBundle) -> Option<Caveat> {
        let (rows, nouns) = (self.rows(bundle), bundle.dialect.nouns());
        let left: Vec<_> = rows.iter().filter(|row| row.fate == Fate::NotSupplied && self.incomplete > 0).collect();
        let mut names: Vec<_> = left.iter().map(|row| row.bundle.as_deref().unwrap_or("an unknown bundle")).collect();
        names.dedup();
        let message = format!(
            "{} {} of {}, which {} not supplied. Those stay as they are, and may be old.",
            counted(self.incomplete, &format!("{} has", nouns.document), &format!("{} have", nouns.documents)),
            nouns.steps,
            listed(&names),
            if names.len() == 1 { "was" } else { "were" }
        );
        (!left.is_empty()).then(|| Caveat { message, remedies: vec![Remedy::AddBundle] })
    }

    /// Says which parts are stamped as current although no script changed them.
    pub fn unconverted(&self, bundle: &OpenBundle) -> Option<Caveat> {
        let (rows, nouns) = (self.rows(bundle), bundle.dialect.nouns());
        let amount =
            |row: &InventoryRow| format!("{} of {}", counted(row.unconverted, nouns.step, nouns.steps), row.title());
        let amounts: Vec<_> = rows.iter().filter(|row| row.unconverted > 0).map(amount).collect();
        let message = format!("Marked as up to date with nothing converted: {}.", first_few(&amounts, MOST_NAMED));
        (!amounts.is_empty()).then(|| Caveat { message, remedies: Vec::new() })
    }

    pub fn caveats(&self, bundle: &OpenBundle) -> Vec<Caveat> {
        self.left_old(bundle).into_iter().chain(self.unconverted(bundle)).collect()
    }

    /// Why scripts converted nothing. A run with no effect at all has one cause, and the dialect knows more about it.
    pub fn idle_findings(&self, bundle: &OpenBundle, effect: &Effect) -> Vec<Finding> {
        effect.finding().map_or_else(|| self.findings(bundle), |finding| vec![finding.clone()])
    }

    /// A warning for each version that its bundle does not name, and whose parts the scripts all passed over.
    pub(super) fn findings(&self, bundle: &OpenBundle) -> Vec<Finding> {
        let finding = |((name, stated), counts): (&(Option<String>, Option<String>), &Counts)| {
            let own = supplied(bundle, name).filter(|_| counts.passed_over > 0 && counts.converted == 0)?;
            let is_silenced = own.config.silence.iter().any(|code| code == codes::NO_EFFECT.name);
            // One version is the host's own for what has no stamp, so only a second shows that the bundle tests for any.
            let tests_versions = own.about.starting_versions.len() > 1;
            let version = stated.as_ref().or(own.about.from_version.as_ref());
            let version = version.filter(|version| !own.knows_version(version) && tests_versions && !is_silenced)?;
            let (nouns, about) = (bundle.dialect.nouns(), &own.about);
            let finding = codes::NO_EFFECT.finding(format!(
                "Nothing was converted in the {} of {} {version}, which {} marked as {} all the same. The bundle names only {}.",
                counted(counts.passed_over + counts.without_script, nouns.step, nouns.steps),
                about.name,
                if counts.passed_over + counts.without_script == 1 { "is" } else { "are" },
                about.version.as_deref().unwrap_or("up to date"),
                first_few(&about.starting_versions, MOST_NAMED)
            ));
            let is_first = about.name == bundle.about.name;
            Some(
                finding.with_remedies((stated.is_none() && is_first).then_some(Remedy::NameStartingVersion).as_slice()),
            )
        };
        self.counts.iter().filter_map(finding).collect()
    }
}
