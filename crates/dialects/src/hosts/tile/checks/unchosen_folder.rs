//! A source tree keeps migrations in subfolders, which its build picks from.

use super::{
    TileBundle, TileHook,
    example_files::{RENAME_PORT, SITE},
};
use crate::{Check, Code, Example, Finding, Guidance, Remedy, Severity, hosts::tile::MIGRATIONS, markers::CONFIG};

pub const CODE: Code = Code {
    name: "unchosen-folder",
    severity: Severity::Warning,
    summary: "The source tree has subfolders of migrations, and none of them ran.",
    advice: "Such folders often exclude each other, and only the tile's build knows which it takes. Choose the folders, with commas between several, or open the built .pivotal.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "Some migrations do not run until their folder is chosen",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[Remedy::set_option(MIGRATIONS)],
    example: Example::Bundle {
        given: &[SITE, ("migrations/small/202401010000_upgrade.js", RENAME_PORT)],
        wrong: &[(CONFIG, r#"dialect = "tile""#)],
        right: &[(
            CONFIG,
            r#"
            dialect = "tile"
            [options]
            migrations = "migrations/small""#,
        )],
    },
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::Bundle(check)];

fn check(tile: &TileBundle) -> Vec<Finding> {
    let unchosen = &tile.new.layout.unchosen;
    let Some(first) = unchosen.first() else { return Vec::new() };
    let message = format!(
        "The migrations in {} do not run, since such folders may exclude each other. Choose the folders to run, with commas between several.",
        unchosen.join(", ")
    );
    let remedy = Remedy::SetOption { name: MIGRATIONS.into(), value: Some(first.clone()) };
    vec![CODE.finding(message).with_remedies(&[remedy])]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{hosts::tile::checks::example_files::TILE, shared::trial::Trial};

    #[test]
    fn the_remedy_proposes_a_folder() {
        let remedy = Remedy::SetOption { name: MIGRATIONS.into(), value: Some("migrations/small".to_owned()) };
        assert_eq!(*Trial::of(&CHECK).finds()[0].remedies, [remedy]);
    }

    #[test]
    fn a_folder_of_tests_is_no_choice() {
        Trial::new(&CODE).with_all(&[TILE, ("migrations/tests/202401010000_upgrade.js", "")]).finds_none();
    }
}
