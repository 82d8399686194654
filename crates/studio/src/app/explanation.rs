//! What the window says about a finding's code.

use mstudio_engine::{Code, ExampleSection, Remedy, Severity, codes};
use serde::Serialize;
use ts_rs::TS;

use crate::{Error, Result};

#[derive(Debug, Serialize, TS)]
pub struct Explanation {
    summary: &'static str,
    advice: &'static str,
    remedies: &'static [Remedy],
    example: Vec<ExampleSection>,
}

impl Explanation {
    pub(super) fn of(code: &str) -> Result<Self> {
        let check = codes::check_of(code).ok_or_else(|| Error::new(format!("There is no finding called '{code}'.")))?;
        let Code { summary, advice, .. } = *check.code;
        Ok(Self { summary, advice, remedies: check.remedies, example: check.example.sections() })
    }
}

#[derive(Debug, Serialize, TS)]
pub struct CodeSummary {
    name: &'static str,
    severity: Severity,
    summary: &'static str,
}

impl CodeSummary {
    pub(super) fn all() -> Vec<Self> {
        codes::all().map(|&Code { name, severity, summary, .. }| Self { name, severity, summary }).collect()
    }
}
