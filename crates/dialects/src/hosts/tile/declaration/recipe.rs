//! Where Kiln takes a tile's parts from: its defaults, or one of the `bake_configurations` in the Kilnfile.

use mstudio_document::Value;
use mstudio_sandbox::Files;

use crate::shared::yaml::{self, Duplicates};
use crate::{Finding, Remedy, codes, hosts::tile::TILE_NAME};

const KILNFILE: &str = "Kilnfile";

#[derive(Default)]
pub struct BakeRecipe {
    pub has_kilnfile: bool,
    pub tile_name: Option<String>,
    configuration: Value,
}

fn tidy(path: &str) -> String {
    path.trim_start_matches("./").trim_end_matches('/').to_owned()
}

impl BakeRecipe {
    /// `chosen` is the option `tile-name`, which a Kilnfile with several configurations needs.
    pub fn read(files: &Files, chosen: Option<&str>) -> Result<Self, Finding> {
        let has_kilnfile = files.is_file(KILNFILE);
        let text = has_kilnfile.then(|| files.text(KILNFILE).ok()).flatten();
        let kilnfile = text.and_then(|text| yaml::read(&text, Duplicates::LastWins).ok()).map(|root| root.value);
        let all = kilnfile.as_ref().map_or(&[][..], |kilnfile| kilnfile["bake_configurations"].items());
        let configuration = match (all, chosen) {
            ([], _) => Some(&Value::Null),
            ([only], _) => Some(only),
            (_, chosen) => all.iter().find(|known| chosen.is_some() && known["tile_name"].as_str() == chosen),
        };
        let Some(configuration) = configuration.cloned() else {
            let values: Vec<_> =
                all.iter().filter_map(|known| known["tile_name"].as_str()).map(str::to_owned).collect();
            let message = format!("The Kilnfile builds several tiles: {}.", values.join(", "));
            let remedy = Remedy::ChooseOption { name: TILE_NAME.to_owned(), values };
            return Err(codes::UNREADABLE_BUNDLE.finding(message).with_remedies(&[remedy]));
        };
        let tile_name = configuration["tile_name"].as_str().or(chosen).map(str::to_owned);
        Ok(Self { has_kilnfile, tile_name, configuration })
    }

    pub fn metadata(&self) -> Option<String> {
        self.configuration["metadata_filepath"].as_str().map(tidy)
    }

    /// The paths that the configuration lists under a key.
    pub fn listed(&self, key: &str) -> Vec<String> {
        self.configuration[key].items().iter().filter_map(Value::as_str).map(tidy).collect()
    }

    /// The folders for one kind of part, whose usual folder has the kind's name.
    pub fn folders(&self, kind: &str) -> Vec<String> {
        Some(self.listed(&format!("{kind}_directories")))
            .filter(|listed| !listed.is_empty())
            .unwrap_or_else(|| vec![kind.to_owned()])
    }
}
