//! Which checks an accepted result knew, so that a warning of a later check does not make it differ.
//!
//! Every file of format 1 knew [`FORMAT_1_CODES`], and lists under [`KEY`] the others that existed when it was written.

use std::collections::BTreeSet;

use mstudio_dialects::{Dialect, Finding, Severity, codes};
use mstudio_document::Value;

pub(super) const KEY: &str = "addedCodes";

/// The codes of release 0.1, whose files have no [`KEY`]. This list is part of the format: never add to it.
const FORMAT_1_CODES: &str = "\
    aborted already-migrated below-minimum bump-not-enough column-left-behind conflict crashed dangling-access-path \
    data-lost data-migration downgrade duplicate-id engine-difference false-change-flag forgotten-rename \
    forgotten-value half-renamed ignored-write import-denied limit migration-list migration-name misnamed-index \
    missing-migration name-taken newer-version no-effect not-async not-idempotent not-json not-renamed older-model \
    open-question order-dependent orphaned-option other-product out-of-memory placeholder-read renamed-twice \
    rerun-resets same-version-chain schema-mismatch script-behind script-error script-order skips-zero timeout \
    unawaited-promise unchosen-folder undefined-property undefined-variable unguarded-read unknown-code \
    unknown-function unknown-record unknown-source unknown-version unmatchable-name unmigrated-type unparameterized \
    unreadable-bundle unreadable-input unrendered-metadata unwritable value-lost varies version-bump version-ignored \
    withheld";

/// Stands in [`KEY`] of a file that was written after the checks below were corrected.
const CORRECTED: &str = "corrections-1";
/// Since then, these find more.
const FINDING_MORE: [&str; 4] = ["false-change-flag", "placeholder-read", "skips-zero", "value-lost"];
/// Since then, these raise fewer false alarms.
const FINDING_LESS: [&str; 3] = ["not-idempotent", "schema-mismatch", "value-lost"];

/// The codes that this release has for a dialect, and that format 1 does not imply.
fn added(dialect: &dyn Dialect) -> BTreeSet<&'static str> {
    let names = codes::SHARED.iter().chain(dialect.codes()).map(|code| code.name).chain([CORRECTED]);
    names.filter(|name| !FORMAT_1_CODES.split(' ').any(|implied| implied == *name)).collect()
}

/// The value of [`KEY`] in a file that is written now. It is one string, so that it takes one line.
pub(super) fn to_record(dialect: &dyn Dialect) -> String {
    Vec::from_iter(added(dialect)).join(" ")
}

/// The codes of the checks that were added after an accepted result was written.
#[derive(Default)]
pub(super) struct LaterCodes(BTreeSet<&'static str>);

impl LaterCodes {
    pub fn of(file: &Value, dialect: &dyn Dialect) -> Self {
        let listed = file[KEY].as_str().unwrap_or_default().split(' ');
        // A file that holds a finding knew its code, whatever it lists.
        let findings = file["documents"].items().iter().flat_map(|entry| entry["findings"].items());
        let mut later = added(dialect);
        for known in listed.chain(findings.filter_map(|finding| finding["code"].as_str())) {
            later.remove(known);
        }
        Self(later)
    }

    /// Whether a correction of its check may be why a finding of this code is new, or with `is_gone` why it is gone.
    pub fn is_corrected(&self, code: &str, is_gone: bool) -> bool {
        self.0.contains(CORRECTED) && if is_gone { FINDING_LESS.contains(&code) } else { FINDING_MORE.contains(&code) }
    }

    /// An error is never excused, since it fails its document.
    pub fn excuses(&self, finding: &Finding) -> bool {
        finding.severity == Severity::Warning && self.0.contains(&*finding.code)
    }
}
