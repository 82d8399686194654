//! Reads the directives that a component's `html` declares. Like a browser, it makes the best of broken markup.

#[derive(Clone, Copy, Debug, PartialEq)]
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
}

const ATTRIBUTES: [(&str, DirectiveKind); 9] = [
    ("doc-editable", DirectiveKind::Editable),
    ("doc-image", DirectiveKind::Image),
    ("doc-video", DirectiveKind::Video),
    ("doc-container", DirectiveKind::Container),
    ("doc-html", DirectiveKind::Html),
    ("doc-link", DirectiveKind::Link),
    ("doc-include", DirectiveKind::Include),
    ("doc-style", DirectiveKind::Style),
    ("doc-toggle", DirectiveKind::Toggle),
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

#[derive(Clone, Debug, PartialEq)]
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
    pub fn read(mut html: &str) -> Self {
        let mut template = Self::default();
        while let Some((text, rest)) = html.split_once('<') {
            template.markup.extend(text.split_whitespace().map(str::to_owned));
            html = match rest.strip_prefix("!--") {
                Some(comment) => comment.split_once("-->").map_or("", |(_, rest)| rest),
                None if rest.starts_with(|first: char| first.is_ascii_alphabetic() || first == '/') => {
                    template.tag(rest)
                }
                None => rest,
            };
        }
        template.markup.extend(html.split_whitespace().map(str::to_owned));
        template
    }

    /// Reads from after `<`, and gives what follows the tag.
    fn tag<'h>(&mut self, html: &'h str) -> &'h str {
        let (tag, mut rest) = until(html, |own| own.is_whitespace() || own == '>');
        let tag = tag.trim_end_matches('/').to_ascii_lowercase();
        let (first, mut is_optional) = (self.directives.len(), false);
        self.markup.push(format!("<{tag}"));
        loop {
            rest = rest.trim_start_matches(|own: char| own.is_whitespace() || own == '/');
            if rest.is_empty() || rest.starts_with('>') {
                break;
            }
            let (name, value);
            (name, rest) = until(rest, |own| own.is_whitespace() || matches!(own, '=' | '>' | '/'));
            (value, rest) = attribute_value(rest.trim_start());
            let name = name.to_ascii_lowercase();
            match ATTRIBUTES.iter().find(|(own, _)| *own == name) {
                Some((_, kind)) if self.directives.iter().all(|own| own.name != value) => {
                    self.directives.push(Directive {
                        name: value.to_owned(),
                        kind: *kind,
                        tag: tag.clone(),
                        is_optional: false,
                    });
                }
                None if name == OPTIONAL => is_optional = true,
                _ => self.markup.push(format!("{name}={value}")),
            }
        }
        self.directives[first..].iter_mut().for_each(|own| own.is_optional = is_optional);
        rest.strip_prefix('>').unwrap_or(rest)
    }
}

fn until(text: &str, is_end: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(is_end).unwrap_or(text.len()))
}

fn attribute_value(html: &str) -> (&str, &str) {
    let Some(html) = html.strip_prefix('=').map(str::trim_start) else { return ("", html) };
    match html.chars().next() {
        Some(quote @ ('"' | '\'')) => html[1..].split_once(quote).unwrap_or((&html[1..], "")),
        _ => until(html, |own| own.is_whitespace() || own == '>'),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn declared(html: &str) -> Vec<(String, DirectiveKind)> {
        Template::read(html).directives.into_iter().map(|own| (own.name, own.kind)).collect()
    }

    #[test]
    fn only_attributes_declare_directives() {
        let html = r#"<!-- <p doc-editable="old"> --><a title='doc-image="no" >' doc-link=target DOC-EDITABLE = 'label'
            doc-optional>1 < 2 doc-html="no"</a><img doc-image="photo"</div>"#;
        let expected = [("target", DirectiveKind::Link), ("label", DirectiveKind::Editable), ("photo", DirectiveKind::Image)];
        assert_eq!(declared(html), expected.map(|(name, kind)| (name.to_owned(), kind)));
        let optional: Vec<_> = Template::read(html).directives.iter().map(|own| own.is_optional).collect();
        assert_eq!(optional, [true, true, false]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(4), ..Default::default() })]

        #[test]
        fn broken_markup_keeps_the_directives_before_it(noise in "([<>/=\"' aé\n-]|<!--|doc-html){0,40}", at in 0..9usize, quote in "[\"']?") {
            let (attribute, kind) = ATTRIBUTES[at];
            prop_assert_eq!(kind.attribute(), attribute);
            let found = declared(&format!("<div class=\"a > b\" {attribute}={quote}lead{quote}>{noise}"));
            prop_assert_eq!(found.first(), Some(&("lead".to_owned(), kind)));
        }
    }
}
