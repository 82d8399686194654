//! A result does not fit the tool's schema, which Q's editor and renderer rely on.

use super::{MigratedItem, QHook};
use crate::{Run, shared::json_schema::mismatch};

pub(super) const HOOKS: &[QHook] = &[QHook::Item(check)];

fn check(&MigratedItem { stored, result, outcomes, schema, .. }: &MigratedItem, run: &mut Run) {
    if let Some(schema) = schema.filter(|schema| !schema.fits(result)) {
        let outcomes: Vec<_> = outcomes.iter().map(|outcome| (outcome.item.as_ref(), &outcome.location)).collect();
        mismatch::report(schema, stored, result, &outcomes, run);
    }
}

#[cfg(test)]
mod tests {
    use crate::{checks::Q_ITEM, codes, shared::trial::Trial};

    fn trial() -> Trial {
        Trial::of(codes::check_of(codes::SCHEMA_MISMATCH.name).unwrap()).with_q_body("item.width ??= 600")
    }

    #[test]
    fn the_script_that_broke_the_item_is_named() {
        let script =
            "exports.migrate =\n»function (item) { return { item: { ...item, width: '600' }, isChanged: true } }";
        trial().with("migration-scripts/to-v3.0.0.js", script).finds();
    }

    #[test]
    fn an_item_that_never_fitted_blames_no_script() {
        let found = trial().with(Q_ITEM, r#"{ "width": "wide" }"#).finds();
        assert_eq!((found[0].pointer.as_deref(), found[0].step), (Some("/width"), None));
    }

    #[test]
    fn a_misfit_that_a_later_script_mends_is_none() {
        let script = "exports.migrate = (item) => ({ item: { ...item, width: 600 }, isChanged: true })";
        trial().with_q_body("item.width = '600'").with("migration-scripts/to-v3.0.0.js", script).finds_none();
    }
}
