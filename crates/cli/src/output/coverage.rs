//! The branches that no document reached, for people and for programs.

use mstudio_engine::{Coverage, OpenBundle, Reach};
use serde_json::{Value, json};

use super::style::{CHANGED, GOOD, QUIET, STRONG, counted, paint, plain};

const LONGEST_EXCERPT: usize = 60;

fn reached(branches: &[Reach]) -> usize {
    branches.iter().filter(|branch| branch.count > 0).count()
}

fn unloaded<'b>(bundle: &'b OpenBundle, coverage: &Coverage) -> Vec<&'b str> {
    let is_javascript = |path: &&str| ["js", "ts"].iter().any(|ending| path.to_lowercase().ends_with(ending));
    let scripts = bundle.about.scripts.iter().map(String::as_str).filter(is_javascript);
    scripts.filter(|path| coverage.files().all(|loaded| loaded != *path)).collect()
}

pub fn text(bundle: &OpenBundle, coverage: &Coverage) -> String {
    let nouns = bundle.dialect.nouns();
    let mut text = format!("{}\n", paint(STRONG, "Coverage"));
    for file in coverage.files() {
        let (branches, source) = (coverage.branches(file), bundle.text(file).unwrap_or_default());
        let style = if reached(&branches) == branches.len() { GOOD } else { CHANGED };
        let share = format!("{} of {} reached", reached(&branches), counted(branches.len(), "branch", "branches"));
        text.push_str(&format!("  {}  {}\n", plain(file), paint(style, &share)));
        for site in coverage.unreached(file) {
            let place = paint(QUIET, &format!("{:>5}:{:<3}", site.line, site.column));
            let (what, excerpt) = (site.kind.words(), paint(QUIET, &excerpt(&source, &site)));
            text.push_str(&format!("  {place} no {} reaches {what}  {excerpt}\n", nouns.document));
        }
    }
    for file in unloaded(bundle, coverage) {
        text.push_str(&format!("  {}  {}\n", plain(file), paint(CHANGED, "never loaded")));
    }
    if coverage.files().any(|file| !coverage.unreached(file).is_empty()) {
        text.push_str(&format!(
            "  {}\n",
            paint(QUIET, "`mstudio sample BUNDLE --reach FILE:LINE` looks for a sample that reaches one.")
        ));
    }
    if coverage.files().next().is_none() && unloaded(bundle, coverage).is_empty() {
        text.push_str("  No JavaScript ran, so there are no branches to reach.\n");
    } else if coverage.untraced > 0 {
        let documents = counted(coverage.untraced, nouns.document, nouns.documents);
        text.push_str(&format!("  {documents} could not be traced, and may reach more.\n"));
    }
    text + "\n"
}

/// The site's text on one line.
fn excerpt(source: &str, site: &Reach) -> String {
    let offset = |line, column| mstudio_engine::document::Position { line, column }.offset_in(source);
    let code = source.get(offset(site.line, site.column)..offset(site.end_line, site.end_column)).unwrap_or_default();
    mstudio_engine::report::wording::cut(&code.split_whitespace().collect::<Vec<_>>().join(" "), LONGEST_EXCERPT)
}

pub fn json(bundle: &OpenBundle, coverage: &Coverage) -> Value {
    let file = |file| {
        let branches = coverage.branches(file);
        json!({
            "file": file,
            "branches": branches.len(),
            "reached": reached(&branches),
            "unreached": Vec::from_iter(coverage.unreached(file).iter().map(|site| without_false_guard(json!(site)))),
            "assignments": coverage.assignments(file),
        })
    };
    json!({
        "files": coverage.files().map(file).collect::<Value>(),
        "unloaded": unloaded(bundle, coverage),
        "untraced": coverage.untraced,
    })
}

fn without_false_guard(mut site: Value) -> Value {
    site.as_object_mut().into_iter().for_each(|keys| keys.retain(|key, value| key != "isGuard" || *value == true));
    site
}
