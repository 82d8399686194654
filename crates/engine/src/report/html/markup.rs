//! The pieces of the HTML report. All text that is not ours passes through [`Text`].

use std::fmt::{self, Display, Write};

use mstudio_dialects::{Nouns, Severity};
use mstudio_document::ChangeKind;

use crate::{
    DocumentReport,
    report::{
        Advice, Recurring, Role, Sentence, Story,
        wording::{counted, grouped},
    },
};

/// For one document. Past these, the rest is counted.
const MOST_SENTENCES: usize = 300;
const MOST_ADVICE: usize = 50;

/// Shows as the text that it is, in an element or an attribute.
pub struct Text<'a>(pub &'a str);

impl Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '"' => out.write_str("&quot;"),
            '\'' => out.write_str("&#39;"),
            '\n' | '\t' => out.write_char(character),
            // These would reverse the words that follow, or steer a terminal that the report is printed to.
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => out.write_char('\u{fffd}'),
            _ => out.write_char(if character.is_control() { '\u{fffd}' } else { character }),
        })
    }
}

fn wrapped(tag: &str, class: &str, text: Option<&str>) -> String {
    let text = text.filter(|text| !text.is_empty());
    text.map(|text| format!("<{tag} class={class}>{}</{tag}>", Text(text))).unwrap_or_default()
}

fn sentence(sentence: &Sentence, aside: &str) -> String {
    let (class, sign) = match sentence.kind {
        ChangeKind::Added => ("added", "+"),
        ChangeKind::Removed => ("removed", "−"),
        ChangeKind::Changed => ("changed", "~"),
        ChangeKind::Renamed => ("moved", "→"),
        ChangeKind::Moved => ("moved", "↕"),
    };
    let mut html = format!("<li><span class='sign {class}' aria-hidden=true>{sign}</span><p>");
    html += &wrapped("span", "subject", sentence.subject.as_ref().map(|name| format!("{name}: ")).as_deref());
    for phrase in &sentence.phrases {
        html += &match phrase.role {
            Role::Words => Text(&phrase.text).to_string(),
            Role::Name => wrapped("b", "name", Some(&phrase.text)),
            Role::Old => wrapped("span", "old", Some(&phrase.text)),
            Role::New => wrapped("span", "new", Some(&phrase.text)),
        };
    }
    let times = (sentence.times > 1).then(|| format!("{} times", grouped(sentence.times)));
    let within = (!sentence.within.is_empty()).then(|| format!("in {}", sentence.within));
    let facts: Vec<_> = [times, within].into_iter().flatten().collect();
    html += &wrapped("span", "within", Some(&facts.join(" ")));
    html += &wrapped("span", "varies", sentence.varies.then_some("differs in each run"));
    format!("{html}</p>{aside}</li>\n")
}

pub fn recurring(kind: &Recurring, nouns: Nouns) -> String {
    let example = if kind.is_example { "an example, of " } else { "" };
    let documents = counted(kind.documents, nouns.document, nouns.documents);
    sentence(&kind.sentence, &wrapped("span", "count", Some(&format!("{example}{documents}"))))
}

pub fn advice(advice: &Advice) -> String {
    let (class, label) = match advice.severity {
        Severity::Error => ("danger", "Error"),
        Severity::Warning => ("warning", "Warning"),
        Severity::Note => ("quiet", "Note"),
    };
    let for_author = advice
        .for_author
        .as_ref()
        .map(|text| format!("<p class=tell>Tell the bundle’s author:</p><blockquote>{}</blockquote>", Text(text)));
    format!(
        "<div class='advice {class}'><p><span class=label>{label}</span> <b>{}</b>{}</p>{}{}{}</div>\n",
        Text(&advice.headline),
        wrapped("span", "within", Some(&advice.within)),
        wrapped("p", "detail", advice.detail.as_deref()),
        wrapped("p", "detail", advice.next_step.as_deref()),
        for_author.unwrap_or_default()
    )
}

pub fn document(report: &DocumentReport, story: &Story, all_advice: &[Advice], is_open: bool) -> String {
    let more = |all: usize, most: usize| {
        wrapped("p", "more", (all > most).then(|| format!("And {} more.", grouped(all - most))).as_deref())
    };
    let mut body: String = all_advice.iter().take(MOST_ADVICE).map(advice).collect();
    body += &more(all_advice.len(), MOST_ADVICE);
    if !story.sentences.is_empty() {
        let sentences: String = story.sentences.iter().take(MOST_SENTENCES).map(|own| sentence(own, "")).collect();
        body += &format!("<ul class=sentences>{sentences}</ul>{}", more(story.sentences.len(), MOST_SENTENCES));
    }
    body.extend(story.remarks().map(|remark| wrapped("p", "more", Some(&remark))));
    let changes = story.changes();
    let head = format!(
        "<b>{}</b><span class=source>{}</span>{}",
        Text(&report.name()),
        Text(&report.place()),
        wrapped("span", "count", (changes > 0).then(|| counted(changes, "change", "changes")).as_deref())
    );
    match (body.is_empty(), if is_open { " open" } else { "" }) {
        (true, _) => format!("<div class=document><div class=head>{head}</div></div>\n"),
        (false, open) => format!(
            "<details class=document{open}><summary class=head>{head}</summary><div class=body>{body}</div></details>\n"
        ),
    }
}
