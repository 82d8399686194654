//! The finding codes that all dialects share.

use crate::{
    Code, DIALECTS,
    Severity::{Error, Note, Warning},
    checks, names,
};

pub const NOT_JSON: Code = checks::not_json::CODE;

pub const SHARED: &[&Code] = &[
    &SCRIPT_ERROR,
    &TIMEOUT,
    &OUT_OF_MEMORY,
    &ABORTED,
    &IMPORT_DENIED,
    &UNREADABLE_INPUT,
    &UNREADABLE_BUNDLE,
    &LIMIT,
    &CRASHED,
    &STATE_LOST,
    &CONFLICT,
    &UNWRITABLE,
    &ALREADY_MIGRATED,
    &REDONE,
    &WITHHELD,
    &IGNORED_WRITE,
    &NOT_JSON,
    &checks::uncertain_integer::CODE,
    &checks::rounded_integer::CODE,
    &checks::no_effect::CODE,
    &checks::not_idempotent::CODE,
    &checks::value_lost::CODE,
    &checks::order_dependent::CODE,
    &checks::open_question::CODE,
    &checks::unknown_code::CODE,
    &SCHEMA_MISMATCH,
    &ENGINE_DIFFERENCE,
    &VARIES,
];

/// The shared codes, then each dialect's.
pub fn all() -> impl Iterator<Item = &'static Code> {
    SHARED.iter().chain(DIALECTS.iter().flat_map(|dialect| dialect.codes())).copied()
}

pub fn named(name: &str) -> Option<&'static Code> {
    all().find(|code| code.name == name)
}

/// The code that `name` is probably a misspelling of.
pub fn meant(name: &str) -> Option<&'static str> {
    names::meant(name, all().map(|code| code.name))
}

pub const SCRIPT_ERROR: Code = Code {
    name: "script-error",
    severity: Error,
    summary: "The script has a syntax error, threw, or broke the host's calling rules.",
    advice: "The host would fail in the same way. Mend the line that is shown; most often it reads a value that this document does not have.",
};

pub const TIMEOUT: Code = Code {
    name: "timeout",
    severity: Error,
    summary: "A step ran past the time limit, or waits for a promise that can never settle.",
    advice: "Look for a loop that never ends. Where the host has no limit of its own, `--time-limit` sets another.",
};

pub const OUT_OF_MEMORY: Code = Code {
    name: "out-of-memory",
    severity: Error,
    summary: "The script used more memory than the sandbox allows.",
    advice: "Look for a list or a string that grows without end.",
};

pub const ABORTED: Code = Code {
    name: "aborted",
    severity: Error,
    summary: "The script stopped the migration on purpose.",
    advice: "The message is the author's own, and usually says what to change before trying again. The document is left as it was.",
};

pub const IMPORT_DENIED: Code = Code {
    name: "import-denied",
    severity: Error,
    summary: "The script reached for a module, a file, the network or a process that its dialect does not allow.",
    advice: "Move what the script needs into the bundle, or declare the bundle that has it as a dependency.",
};

pub const UNREADABLE_INPUT: Code = Code {
    name: "unreadable-input",
    severity: Error,
    summary: "The input is malformed, or is not a document of this dialect.",
    advice: "Mend the file at the place that is shown, or export it again. The other documents still run.",
};

pub const UNREADABLE_BUNDLE: Code = Code {
    name: "unreadable-bundle",
    severity: Error,
    summary: "A manifest, a schema or another file of the bundle is missing or malformed.",
    advice: "Mend the file at the place that is shown. Until then, the rules that depend on it are not applied.",
};

pub const LIMIT: Code = Code {
    name: "limit",
    severity: Error,
    summary: "The input, the script, its result or its output is past a stated limit.",
    advice: "The message names the limit. Split the input, or print less. Cut console output is only a warning.",
};

pub const STATE_LOST: Code = Code {
    name: "state-lost",
    severity: Error,
    summary: "The scripts may carry state between documents, and an earlier failure ended that state.",
    advice: "The document is left as it was, since its result could depend on what is lost. Mend the document or the script that hit a limit. A new run starts with no state, as the host does after a restart.",
};

pub const CRASHED: Code = Code {
    name: "crashed",
    severity: Error,
    summary: "The worker process ended while it ran this document.",
    advice: "The document is left as it was. The machine may have run out of memory; if it happens again, report it with the bundle and the document.",
};

pub const CONFLICT: Code = Code {
    name: "conflict",
    severity: Error,
    summary: "The document is not migrated: it changed between reading and writing, a different file is in the way, or the journal cannot tell which scripts it has had.",
    advice: "Nothing was overwritten, and the message says which it is. After a change, run the same command again: it takes up only what is left. `--overwrite` replaces files in the output folder. A doubt is settled with `--again`, `--as-new`, `--mark-migrated` or `--redo`, and `--only` narrows each to one document.",
};

pub const UNWRITABLE: Code = Code {
    name: "unwritable",
    severity: Error,
    summary: "The result could not be stored.",
    advice: "The stored document is as it was. Remove the cause that the message names, such as a read-only folder, and run the same command again.",
};

pub const ALREADY_MIGRATED: Code = Code {
    name: "already-migrated",
    severity: Note,
    summary: "The journal shows that the document has had these scripts, so they are not applied again.",
    advice: "`--redo` applies a mended bundle to the original in the journal. `--again` applies the bundle on top of its own result.",
};

pub const REDONE: Code = Code {
    name: "redone",
    severity: Note,
    summary: "The bundle was applied to the document's original in the journal, and the result replaces the earlier one.",
    advice: "The changes that are shown count from the original. Undoing the run puts the earlier result back.",
};

pub const WITHHELD: Code = Code {
    name: "withheld",
    severity: Note,
    summary: "The scripts change the document, but it was not written.",
    advice: "Another document failed under `--all-or-nothing`, or the run broke off. Remove that cause and run the same command again.",
};

pub const IGNORED_WRITE: Code = Code {
    name: "ignored-write",
    severity: Warning,
    summary: "The script changed something that the host discards.",
    advice: "The change will not reach the user's data. Make it where the host allows it, or remove the line.",
};

pub const SCHEMA_MISMATCH: Code = Code {
    name: "schema-mismatch",
    severity: Warning,
    summary: "The result does not fit the new version's schema.",
    advice: "The host may refuse the document or misread it. Convert the value in the script, or correct the schema.",
};

pub const VARIES: Code = Code {
    name: mstudio_sandbox::VARIES,
    severity: Note,
    summary: "The script uses the clock or random numbers, which previews and tests fix so that they repeat.",
    advice: "A migration uses the real ones, so the values made from them will not be those shown. Nothing needs mending, unless the result should be the same each time.",
};

pub const ENGINE_DIFFERENCE: Code = Code {
    name: "engine-difference",
    severity: Warning,
    summary: "The script uses something that behaves differently here than in the host's engine.",
    advice: "The value shown may not be the host's. Avoid what depends on a locale, or confirm the result in the host.",
};
