//! The host's options that choose documents by content type and by id.

use mstudio_document::Value;

use super::document;
use crate::{Finding, Remedy, Setup, codes};

pub const CONTENT_TYPE: &str = "filter-by-content-type";
pub const ID: &str = "filter-by-id";
pub const ID_FROM: &str = "filter-by-id-from";
pub const ID_TO: &str = "filter-by-id-to";

pub struct Filter {
    content_types: Option<Vec<String>>,
    ids: Option<Vec<u64>>,
    from: Option<u64>,
    to: Option<u64>,
}

impl Filter {
    pub fn of(setup: &Setup) -> Result<Self, Finding> {
        let list = |name| setup.option(name).map(|text| text.split(',').map(str::trim).filter(|item| !item.is_empty()));
        let number = |option, text: &str| {
            let message = format!("An id in a filter cannot be '{text}'. A document id is a whole number, such as 17.");
            let refusal = |_| codes::UNREADABLE_BUNDLE.finding(message).with_remedies(&[Remedy::set_option(option)]);
            text.trim().parse::<u64>().map_err(refusal)
        };
        let bound = |name| setup.option(name).map(|text| number(name, text)).transpose();
        let filter = Self {
            content_types: list(CONTENT_TYPE).map(|types| types.map(str::to_owned).collect()),
            ids: list(ID).map(|ids| ids.map(|id| number(ID, id)).collect()).transpose()?,
            from: bound(ID_FROM)?,
            to: bound(ID_TO)?,
        };
        match filter.from.zip(filter.to) {
            Some((from, to)) if from > to => Err(codes::UNREADABLE_BUNDLE.finding(format!(
                "The filter's lowest id, {from}, is above its highest, {to}, so no document can match. Swap them."
            ))),
            _ => Ok(filter),
        }
    }

    /// Names the filter that leaves a document out. A document with no id or content type fails a filter on that.
    pub fn excluding(&self, document: &Value) -> Option<&'static str> {
        let id = || document::id(document)?.parse::<u64>().ok();
        let has_type =
            |types: &Vec<String>| types.iter().any(|handle| Some(handle.as_str()) == document::content_type(document));
        let matches = [
            ("content types", self.content_types.as_ref().is_none_or(has_type)),
            ("ids", self.ids.as_ref().is_none_or(|ids| id().is_some_and(|id| ids.contains(&id)))),
            ("the lowest id", self.from.is_none_or(|from| id().is_some_and(|id| id >= from))),
            ("the highest id", self.to.is_none_or(|to| id().is_some_and(|id| id <= to))),
        ];
        matches.into_iter().find(|(_, matches)| !matches).map(|(subject, _)| subject)
    }
}
