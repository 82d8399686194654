//! Shows a file that is not UTF-8 in each code page, so that the user can choose by reading.

use std::path::PathBuf;

use mstudio_engine::{OpenBundle, document::CodePage, store::LegacyText};
use serde::Serialize;
use ts_rs::TS;

use crate::{Error, Result};

#[derive(Debug, Serialize, TS)]
pub struct EncodingPreview {
    file: String,
    /// Without those that cannot read the file.
    readings: Vec<EncodingReading>,
}

#[derive(Debug, Serialize, TS)]
struct EncodingReading {
    name: &'static str,
    languages: &'static str,
    excerpt: String,
}

impl EncodingPreview {
    pub fn of(bundle: &OpenBundle, paths: &[PathBuf]) -> Result<Self> {
        let inputs = bundle.inputs(paths)?;
        let text =
            LegacyText::first_of(bundle, &inputs).ok_or_else(|| Error::new("None of the files needs an encoding."))?;
        let reading = |page: CodePage| {
            Some(EncodingReading { name: page.name(), languages: page.languages(), excerpt: text.read_as(page)? })
        };
        Ok(Self {
            file: inputs.names.of(&text.source).to_owned(),
            readings: CodePage::all().filter_map(reading).collect(),
        })
    }
}
