//! A table that the new version lacks. The server copies out the columns that it still needs, and drops the rest with it.

use super::{
    LsFusionHook, VanishedElement,
    example_files::{DATABASE, model_json},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::lsfusion::{
        MODEL, SCRIPT,
        gap::{DroppedTable, Gap, MissingElement},
        missing_line::MissingLine,
        name::{self, NameKind},
        settings::Droppable,
    },
};

pub const CODE: Code = Code {
    name: "table-dropped",
    severity: Severity::Error,
    summary: "A table is not in the new model, and nothing renames it to a table that is.",
    advice: "A production server does not start while such a table has rows. Where dropping is allowed, it copies out the columns that it still needs and destroys the rest. Add the rename. If the table is deleted on purpose, allow that in the server's settings, and say so with a comment: `// dropped: NAME`.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A table is gone, so the server would not start, or would destroy its data",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[
            (DATABASE, model_json!("1.0", "table" "Shop.order")),
            (MODEL, model_json!("1.1", "table" "Shop.orders")),
        ],
        wrong: &[(SCRIPT, "V1.1 {}")],
        right: &[(SCRIPT, "V1.1 { TABLE Shop.order -> Shop.orders }")],
    },
};

pub(super) const HOOKS: &[LsFusionHook] =
    &[LsFusionHook::Finished(|gap| gap.dropped_tables.iter().filter_map(|table| finding(gap, table)).collect())];

const MOST_NAMED: usize = 3;

fn finding(gap: &Gap, table: &DroppedTable) -> Option<Finding> {
    let (migration, new) = (gap.migration, gap.new?);
    let (script, name) = (migration.script, table.name);
    let (lost, copied): (Vec<usize>, _) = table.columns.iter().partition(|at| gap.absent.contains(at));
    let lost = lost.into_iter().map(|at| &migration.states[at].element);
    let lost: Vec<_> =
        lost.filter(|old| old.holds_data() && !script.is_dropped(&old.name)).map(|old| &*old.name).collect();
    let db_name = table.at.and_then(|at| migration.model.elements[at].details.db_name.clone());
    let may_drop =
        new.provenance.settings.may_drop(Droppable::Tables, &db_name.unwrap_or_else(|| gap.policy.table(name)));
    let is_harmless = may_drop && lost.is_empty();
    let is_automatic = name::is_automatic(name);
    if script.is_dropped(name) || (is_harmless && (is_automatic || copied.is_empty() || table.successor.is_none())) {
        return None;
    }
    let effect = match &lost[..] {
        [] if copied.is_empty() => "drops it".to_owned(),
        [] => "copies its columns to other tables, which is slow, and drops it".to_owned(),
        few if few.len() <= MOST_NAMED => format!("drops it, which destroys the data of {}", few.join(", ")),
        many => format!("drops it, which destroys the data of {} and {} more", many[0], many.len() - 1),
    };
    let fate = match may_drop {
        true => format!("the server, whose settings allow that, {effect}"),
        false => format!(
            "a production server does not start while it has rows. Where dropping is allowed, the server {effect}"
        ),
    };
    if is_automatic {
        let [_, allowed] = Droppable::Tables.settings();
        let fix = if may_drop { String::new() } else { format!(" No line can rename it, so list it in {allowed}.") };
        let message = format!("The automatic table {name} is no longer needed, so {fate}.{fix}");
        return Some(CODE.finding(message).with_severity(Severity::Note));
    }
    let (successor, is_sure) = (table.successor, table.is_sure);
    let finding = match table.at.filter(|_| NameKind::Table.allows(name)) {
        Some(at) => {
            VanishedElement { gap, gone: MissingElement { at, successor, is_sure } }.finding_with(&CODE, &fate)?
        }
        None => {
            let from = &if name.contains('.') { name.to_owned() } else { name.replacen('_', ".", 1) };
            if script.is_dropped(from) {
                return None;
            }
            let (fix, remedies) =
                MissingLine { kind: NameKind::Table, from, newest: None, successor, is_sure }.proposal(gap);
            let message = format!("The table {name} is not in the new model and has no rename, so {fate}. {fix}.");
            CODE.finding(message).at(script.newest_place()).with_remedies(&remedies)
        }
    };
    let lists_tables = new.elements.iter().any(|element| element.kind == NameKind::Table || element.table.is_some());
    let is_certain = lists_tables && !migration.model.is_partial;
    Some(if is_certain && !is_harmless { finding } else { finding.with_severity(Severity::Warning) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_table_may_be_named_only_by_its_columns_and_as_the_database_has_it() {
        let old = r#"{"version": "1.0", "elements": [{"kind": "stored property", "name": "A.b[A.C]", "table": "shop_order"}]}"#;
        let new = old.replace("1.0", "1.1").replace("shop_order", "Shop.orders");
        let trial = || Trial::of(&CHECK).with(DATABASE, old).with(MODEL, &new);
        trial().with(SCRIPT, "»V1.1 {}").finds();
        trial().with(SCRIPT, "V1.1 { TABLE Shop.order -> Shop.orders }").finds_none();
        trial().with(SCRIPT, "// dropped: shop_order\nV1.1 {}").finds_none();
    }
}
