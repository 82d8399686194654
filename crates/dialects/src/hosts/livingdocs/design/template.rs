//! Reads the directives that a component's `html` declares. The tokenizer follows the HTML standard, also
//! for broken markup.

use html5gum::{DefaultEmitter, StartTag, State, Token, Tokenizer};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum DirectiveKind {
    Editable,
    Image,
    Video,
    Container,
    Html,
    Link,
    Include,
    Style,
    Toggle,
    Audio,
}

const ATTRIBUTES: [(&str, DirectiveKind); 10] = [
    ("doc-editable", DirectiveKind::Editable),
    ("doc-image", DirectiveKind::Image),
    ("doc-video", DirectiveKind::Video),
    ("doc-container", DirectiveKind::Container),
    ("doc-html", DirectiveKind::Html),
    ("doc-link", DirectiveKind::Link),
    ("doc-include", DirectiveKind::Include),
    ("doc-style", DirectiveKind::Style),
    ("doc-toggle", DirectiveKind::Toggle),
    ("doc-audio", DirectiveKind::Audio),
];
const OPTIONAL: &str = "doc-optional";

impl DirectiveKind {
    pub fn attribute(self) -> &'static str {
        ATTRIBUTES[self as usize].0
    }

    /// The key of a component under which such directives are stored.
    pub fn section(self) -> &'static str {
        if self == Self::Container { "containers" } else { "content" }
    }
}

pub struct Directive {
    pub name: String,
    pub kind: DirectiveKind,
    pub tag: String,
    pub is_optional: bool,
}

#[derive(Default)]
pub struct Template {
    pub directives: Vec<Directive>,
    /// The tags, attributes and text, without what declares a directive.
    pub markup: Vec<String>,
}

impl Template {
    pub fn read(html: &str) -> Self {
        let (mut template, mut namespaces) = (Self::default(), Namespaces::default());
        let mut tokenizer = Tokenizer::new_with_emitter(html, DefaultEmitter::<usize>::new_with_span());
        while let Some(Ok(token)) = tokenizer.next() {
            match token {
                Token::StartTag(tag) => {
                    if let Some(state) = namespaces.open(&tag) {
                        tokenizer.set_state(state);
                    }
                    template.add_tag(&tag);
                }
                Token::EndTag(tag) => {
                    namespaces.close(&tag.name);
                    template.markup.push(format!("</{}", text(&tag.name)));
                }
                Token::String(run) => template.markup.extend(text(&run).split_ascii_whitespace().map(str::to_owned)),
                _ => {}
            }
        }
        template
    }

    fn add_tag(&mut self, tag: &StartTag<usize>) {
        self.markup.push(format!("<{}", text(&tag.name)));
        let is_optional = tag.attributes.contains_key(OPTIONAL.as_bytes());
        // The tokenizer sorts attributes by name, and directives are listed as they are written.
        let mut attributes = Vec::from_iter(&tag.attributes);
        attributes.sort_by_key(|(_, value)| value.span.start);
        for (attribute, value) in attributes.into_iter().map(|(name, value)| (text(name), text(value))) {
            match ATTRIBUTES.iter().find(|(known, _)| *known == attribute) {
                Some(&(_, kind)) if self.directives.iter().all(|directive| directive.name != value) => {
                    self.directives.push(Directive { name: value, kind, tag: text(&tag.name), is_optional });
                }
                None if attribute == OPTIONAL => {}
                _ => self.markup.push(format!("{attribute}={}", without_spacing(&value))),
            }
        }
    }
}

/// With each run of white space as one space, and none between two tags.
pub fn without_spacing(text: &str) -> String {
    Vec::from_iter(text.split_ascii_whitespace()).join(" ").replace("> <", "><")
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// The open elements that lead into SVG or MathML, or from there back into HTML. A tokenizer does not track them, and
/// only in HTML is the content of `<title>` or `<style>` plain text.
#[derive(Default)]
struct Namespaces(Vec<Vec<u8>>);

impl Namespaces {
    /// Gives the tokenizer's state for the element's content, where that is not markup. `<noscript>` holds markup, as
    /// it does with scripting off, so that a directive in it is not overlooked.
    fn open(&mut self, tag: &StartTag<usize>) -> Option<State> {
        let is_foreign_root = |name: &[u8]| matches!(name, b"svg" | b"math");
        let (name, is_foreign) = (tag.name.as_slice(), self.0.last().is_some_and(|name| is_foreign_root(name)));
        let holds_html = is_foreign && matches!(name, b"foreignobject" | b"desc" | b"title");
        if (is_foreign_root(name) || holds_html) && !tag.self_closing {
            self.0.push(name.to_vec());
        }
        match name {
            _ if is_foreign => None,
            b"textarea" | b"title" => Some(State::RcData),
            b"style" | b"iframe" | b"xmp" | b"noembed" | b"noframes" => Some(State::RawText),
            b"script" => Some(State::ScriptData),
            b"plaintext" => Some(State::PlainText),
            _ => None,
        }
    }

    fn close(&mut self, name: &[u8]) {
        self.0.pop_if(|open| open == name);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn declared(html: &str) -> Vec<(String, DirectiveKind)> {
        Template::read(html).directives.into_iter().map(|directive| (directive.name, directive.kind)).collect()
    }

    #[test]
    fn only_attributes_declare_directives() {
        let html = r#"<!-- <p doc-editable="old"> --><a title='doc-image="no" >' doc-link=target DOC-EDITABLE = 'label'
            doc-optional>1 < 2 doc-html="no"</a><img doc-image="photo"</div>"#;
        let expected =
            [("target", DirectiveKind::Link), ("label", DirectiveKind::Editable), ("photo", DirectiveKind::Image)];
        assert_eq!(declared(html), expected.map(|(name, kind)| (name.to_owned(), kind)));
        let optional: Vec<_> = Template::read(html).directives.iter().map(|directive| directive.is_optional).collect();
        assert_eq!(optional, [true, true, false]);
    }

    #[test]
    fn markup_is_read_as_the_standard_says() {
        let cases: &[(&str, &[&str])] = &[
            // Comments, also those that end early, and bogus ones.
            ("<!--><p doc-html=a><!---><p doc-html=b>", &["a", "b"]),
            ("<!-- <p doc-html=no> --!><p doc-html=a><!-- <p doc-html=no>", &["a"]),
            ("<?php <p doc-html=no> <!x <p doc-html=no>", &[]),
            // Elements that hold text.
            ("<script doc-html=a>'<p doc-html=no></p>'</script><p doc-html=b>", &["a", "b"]),
            ("<script><!--<script></script><p doc-html=no></script><p doc-html=a>", &["a"]),
            ("<style>/* <p doc-html=no> */</STYLE ><p doc-html=a>", &["a"]),
            ("<textarea><!-- <p doc-html=no></textarea><p doc-html=a>", &["a"]),
            ("<noscript><img doc-image=a></noscript>", &["a"]),
            // Quotes and references.
            (r#"<a title="1 > 0" doc-link='a>b'>"#, &["a>b"]),
            ("<p doc-html='a&amp;b' doc-link=&#x63;&eacute; doc-style='d&copy=1'>", &["a&b", "cé", "d&copy=1"]),
            ("&lt;p doc-html=no&gt;", &[]),
            // Names ignore case, and values keep it.
            ("<P DOC-HTML=Lead><p doc-html=lead>", &["Lead", "lead"]),
            // Of a repeated attribute the first counts, and an end tag has none.
            ("<p doc-html=a DOC-HTML=no></p doc-html=no>", &["a"]),
            // An unquoted value ends only at ASCII white space or `>`.
            ("<img doc-image=a/><p doc-html=b\u{a0}c\tid=d>", &["a/", "b\u{a0}c"]),
            // A slash separates attributes, and closes only an element of SVG or MathML.
            ("<img/doc-image='a'/><script/><p doc-html=no>", &["a"]),
            ("<svg><title/><style/><a doc-link=a></a></svg><title><p doc-html=no>", &["a"]),
            ("<svg><foreignObject><style><p doc-html=no></style></foreignObject><style/><a doc-link=a>", &["a"]),
            // A tag that never ends is dropped.
            ("<p doc-html=a><p doc-html='no'", &["a"]),
        ];
        for (html, expected) in cases {
            assert_eq!(declared(html).iter().map(|(name, _)| name).collect::<Vec<_>>(), *expected, "{html}");
        }
    }

    #[test]
    fn another_spelling_is_the_same_markup() {
        let markup = |html| Template::read(html).markup;
        assert_eq!(markup("<P CLASS='a'>R&amp;D <!-- why -->\r\n<BR/></P>"), markup("<p class=a>R&D <br></p>"));
        assert_ne!(markup("<p class=a>"), markup("<p class=A>"));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(4), ..Default::default() })]

        #[test]
        fn broken_markup_keeps_the_directives_before_it(noise in "([<>/=\"' aé\n-]|<!--|doc-html){0,40}", at in 0..ATTRIBUTES.len(), quote in "[\"']?") {
            let (attribute, kind) = ATTRIBUTES[at];
            prop_assert_eq!(kind.attribute(), attribute);
            let found = declared(&format!("<div class=\"a > b\" {attribute}={quote}lead{quote}>{noise}"));
            prop_assert_eq!(found.first(), Some(&("lead".to_owned(), kind)));
        }
    }
}
