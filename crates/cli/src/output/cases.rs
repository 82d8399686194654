//! The report of `mstudio test --explore`.

use std::path::PathBuf;

use mstudio_engine::{Error, OpenBundle, ShownPath, testing::Explored};
use serde_json::json;

use super::{
    findings, print_styled,
    style::{BAD, GOOD, QUIET, STRONG, counted, paint},
    tests::{TestFormat, as_json, opening},
    unchecked,
};

/// `kept` has an entry for each case: the sample that it has just become.
pub fn print(
    bundle: &OpenBundle,
    explored: &Explored,
    kept: &[Option<PathBuf>],
    format: TestFormat,
) -> Result<(), Error> {
    match format {
        TestFormat::Text => print_styled(&as_text(bundle, explored, kept)).map(drop),
        TestFormat::Junit => super::print(&explored.to_junit(bundle)).map(drop),
        TestFormat::Json => {
            let cases = explored.cases.iter().zip(kept).map(|(case, kept)| {
                let kept = kept.as_ref().map(|path| path.shown());
                json!({ "label": case.label, "sample": case.sample, "code": case.finding.code, "count": case.count, "kept": kept })
            });
            let more = [
                ("cases", cases.collect()),
                ("variants", explored.variants.into()),
                unchecked::json(&explored.unchecked(bundle)),
            ];
            as_json(bundle, explored.cases.iter().map(|case| &case.report), &more)
        }
    }
}

fn as_text(bundle: &OpenBundle, explored: &Explored, kept: &[Option<PathBuf>]) -> String {
    let mut text = opening(bundle);
    for (index, (case, kept)) in explored.cases.iter().zip(kept).enumerate() {
        let others = if case.count > 1 { format!(", the smallest of {} like it", case.count) } else { String::new() };
        let origin =
            if case.is_generated { "made from the schema".to_owned() } else { format!("a variant of {}", case.sample) };
        let origin = paint(QUIET, &format!("{origin}{others}"));
        text += &format!(
            "{} {}  {origin}\n",
            paint(if case.is_fault() { BAD } else { QUIET }, &format!("{}.", index + 1)),
            paint(STRONG, &case.label)
        );
        text += &findings::annotated(bundle, &case.finding, Some(&case.report));
        text.extend(kept.iter().map(|path| format!("\n{}", paint(GOOD, &format!("Kept as {}", path.shown())))));
        text += "\n\n";
    }
    text.extend(explored.effect.finding().map(|finding| findings::annotated(bundle, finding, None) + "\n\n"));
    let unchecked = explored.unchecked(bundle);
    text += &unchecked::text(&unchecked);
    let variants = counted(explored.variants, "variant", "variants");
    let origin =
        if explored.samples == 0 { "the schema".to_owned() } else { counted(explored.samples, "sample", "samples") };
    let mut parts = vec![paint(STRONG, &format!("{variants} of {origin}"))];
    match explored.cases.iter().filter(|case| case.is_fault()).count() {
        0 if explored.variants == 0 => {}
        0 if explored.is_blocked() => parts.push(paint(BAD, "every sample fails already")),
        0 => parts.push(paint(GOOD, "none shows a new fault")),
        count => {
            parts.push(paint(BAD, &counted(count, "case breaks the script", "cases break the script")));
            parts.extend(kept.iter().all(Option::is_none).then(|| paint(QUIET, "--keep N saves one as a sample")));
        }
    }
    parts.extend(unchecked::count(&unchecked));
    format!("{text}{}\n", parts.join(" · "))
}
