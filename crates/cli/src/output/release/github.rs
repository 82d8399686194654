//! The release report as workflow commands, which GitHub shows as annotations on the lines of a pull request.

use mstudio_engine::{
    Location, OpenBundle, ShownPath,
    release::{Handling, ReleaseReport},
};

use super::title;
use crate::output::{style::lines, unchecked};

fn data(text: &str) -> String {
    lines(text).replace('%', "%25").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}

pub fn of(bundle: &OpenBundle, report: &ReleaseReport) -> String {
    // GitHub counts a path from the repository's root, wherever the step runs.
    let folder = bundle.path_in_repository().or_else(|| Some(bundle.folder()?.shown().into_owned()));
    let command = |level: &str, title: &str, at: Option<&Location>, message: &str| {
        let place = at.zip(folder.as_ref()).map(|(at, folder)| {
            let path =
                if ["", "."].contains(&folder.as_str()) { at.file.clone() } else { format!("{folder}/{}", at.file) };
            format!("file={},line={},col={},", property(&path), at.line, at.column)
        });
        format!("::{level} {}title={}::{}\n", place.unwrap_or_default(), property(title), data(message))
    };
    let mut text = String::new();
    for problem in &report.problems {
        let title = report
            .origin(&problem.versions)
            .map_or(problem.kind.title().to_owned(), |from| format!("{}, {from}", problem.kind.title()));
        let shown = problem.witness.iter().map(|witness| format!("\nShown by {}.", witness.description));
        let meant = problem
            .declaration
            .iter()
            .map(|meant| format!("\nIf that is meant, add to [{}] in studio.toml: {}", meant.table, meant.line()));
        text += &command(
            "error",
            &title,
            problem.location.as_ref(),
            &(problem.message.clone() + &shown.chain(meant).collect::<String>()),
        );
    }
    for difference in report.differences.iter().filter(|difference| difference.status == Handling::Untested) {
        let reason = difference.reason.as_deref().unwrap_or_default();
        text += &command(
            "warning",
            "A difference is untested",
            None,
            &format!("{} {}. {reason}", difference.name, difference.change),
        );
    }
    text.extend(
        report.unchecked.iter().map(|thing| command("warning", "Not checked", None, &unchecked::sentence(thing))),
    );
    text.extend(report.notes.iter().map(|note| command("notice", "Note", None, note)));
    text + &command("notice", &title(bundle), None, &report.headline())
}
