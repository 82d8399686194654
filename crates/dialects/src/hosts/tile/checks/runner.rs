//! Calls the hooks of each moment.

use mstudio_document::Value;

use super::{FinishedChain, PendingUpgrade, ReturnedCall, TileBundle, TileHook, TileScript, VersionAnswer, hooks};
use crate::{Finding, Scope, hosts::tile::record, interface::check::findings_at};

pub fn of_bundle(tile: &TileBundle, scope: Scope) -> Vec<Finding> {
    let due = &tile.due(&tile.start(&Value::Null));
    let mut findings: Vec<_> = findings_at!(TileHook::Bundle(tile)).collect();
    findings.extend(due.iter().flat_map(|script| findings_at!(TileHook::Script(tile, script))));
    if let (Scope::Everything, Some(old), Some(new)) = (scope, tile.old_metadata(), &tile.new.metadata) {
        findings.extend(findings_at!(TileHook::Blueprints(old, new, due)));
    }
    findings
}

pub fn before_upgrade(upgrade: &PendingUpgrade) -> Vec<Finding> {
    let applied = record::applied(upgrade.document);
    let of_record = applied.iter().flat_map(|applied| findings_at!(TileHook::Record(upgrade.tile, applied)));
    of_record.chain(findings_at!(TileHook::Document(upgrade))).collect()
}

pub fn after_call(script: &TileScript, answers: &[VersionAnswer]) -> Vec<Finding> {
    findings_at!(TileHook::CallEnded(script, answers)).collect()
}

pub fn after_return(call: &ReturnedCall) -> Vec<Finding> {
    findings_at!(TileHook::CallReturned(call)).collect()
}

pub fn after_chain(chain: &FinishedChain) -> Vec<Finding> {
    findings_at!(TileHook::Chain(chain)).collect()
}
