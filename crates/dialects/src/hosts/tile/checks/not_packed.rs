//! A migration runs in the studio, and the tile's build would leave it out.

use mstudio_document::Position;
use mstudio_sandbox::{Location, file_name};

use super::{
    TileBundle, TileHook,
    example_files::{RENAME_PORT, SCRIPT, SITE, TILE},
};
use crate::{Check, Code, Example, Finding, Guidance, Severity, hosts::tile::generator};

pub const CODE: Code = Code {
    name: "not-packed",
    severity: Severity::Warning,
    summary: "A migration would not reach the built tile: its name does not end in `.js`, or it lies beside a `tile.yml`.",
    advice: "Kiln packs only `.js` files, and tile-generator only the body under `migration:`. The studio runs the script all the same, so its result may not be the host's. Where your own build adds the script, open the built tile or silence this.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A migration would be left out of the built tile",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[TILE, SITE],
        wrong: &[("migrations/v1/202401010000_upgrade.ts", RENAME_PORT)],
        right: &[(SCRIPT, RENAME_PORT)],
    },
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::Bundle(check)];

fn check(tile: &TileBundle) -> Vec<Finding> {
    let layout = &tile.new.layout;
    let finding = |path: &str, message: String| CODE.finding(message).at(Location::new(path, Position::START));
    if let Some(first) =
        layout.scripts.first().filter(|_| layout.metadata.as_deref().is_some_and(generator::is_manifest))
    {
        let message = format!(
            "tile-generator packs only the `migration:` of tile.yml. The scripts in {} run here, and reach Operations Manager only if your own build adds them.",
            layout.folder
        );
        return vec![finding(first, message)];
    }
    let found = layout.scripts.iter().filter(|path| !path.ends_with(".js")).map(|path| {
        let name = file_name(path);
        finding(path, format!("{name} does not end in .js, so Kiln does not pack it, and Operations Manager never runs it. Build it to a .js file."))
    });
    found.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn tile_generator_packs_no_folder_of_scripts() {
        let script = "»exports.migrate = (input) => input;";
        Trial::new(&CODE).with("tile.yml", "name: larder").with(SCRIPT, script).finds();
        Trial::of(&CHECK).with(SCRIPT, script).finds_none();
    }
}
