//! The files that several examples and tests have in common.

pub use crate::hosts::livingdocs::layout::DESIGN;
use crate::markers::CONFIG;

pub const SCRIPT: &str = "data-migrations/01-quotes.js";

pub const FROM_OLD: (&str, &str) = (CONFIG, r#"from = "../old""#);

pub const OLD_DESIGN: (&str, &str) = (
    "../old/design.json",
    r#"{ "version": "1.0.0", "components": [{ "name": "quote", "html": "<q doc-editable='text'></q>" }] }"#,
);

/// [`OLD_DESIGN`] with its directive renamed.
pub const BREAKING_DESIGN: (&str, &str) = (
    DESIGN,
    r#"{ "version": "2.0.0", "components": [{ "name": "quote", "html": "<q doc-editable='quoteText'></q>" }] }"#,
);

/// A document of [`OLD_DESIGN`].
pub const ARTICLE: (&str, &str) = (
    "samples/article.json",
    r#"
    { "systemdata": { "contentType": "article" }, "serializedLivingdoc": { "content": [
      { "id": "doc-1", "identifier": "news.quote", "component": "quote", "content": { "text": "Hello." } }
    ] } }"#,
);

#[cfg(test)]
impl crate::shared::trial::Trial {
    /// A data migration with this body, in which `content` is the list of components.
    pub fn with_livingdocs_body(self, body: &str) -> Self {
        let start =
            "exports.migrateAsync = ({ serializedLivingdoc, metadata }) => { const { content } = serializedLivingdoc;";
        self.with(SCRIPT, &format!("{start}\n{body}\nreturn {{ serializedLivingdoc }}; }};"))
    }

    /// A design of version 2.0.0 whose quote has this markup.
    pub fn with_quote_html(self, html: &str) -> Self {
        let quote = format!("{{ \"name\": \"quote\",\n  \"html\": \"{html}\" }}");
        self.with(DESIGN, &format!("{{ \"version\": \"2.0.0\", \"components\": [{quote}] }}"))
    }
}
