//! A finding as annotated source.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use mstudio_engine::{
    DocumentReport, Finding, Frame, Location, OpenBundle, Severity, ShownPath, Thrown,
    document::pointer,
    report::{message_with_flags, wording::cut},
};

use super::style::{QUIET, lines, paint, plain, steers};

/// In characters.
const LONGEST_VALUE: usize = 100;

/// With the line of the bundle that it names.
pub fn annotated(bundle: &OpenBundle, finding: &Finding, report: Option<&DocumentReport>) -> String {
    let source = finding.location.as_ref().filter(|_| !finding.in_input).and_then(|at| bundle.text(&at.file).ok());
    render(bundle, finding, report, source.as_deref())
}

/// With its place alone.
pub fn brief(bundle: &OpenBundle, finding: &Finding, report: Option<&DocumentReport>) -> String {
    render(bundle, finding, report, None)
}

fn render(bundle: &OpenBundle, finding: &Finding, report: Option<&DocumentReport>, source: Option<&str>) -> String {
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let message = message_with_flags(finding);
    let mut group = Group::with_title(level.primary_title(lines(&message)).id(&*finding.code));
    if let Some(at) = &finding.location {
        let path = path_of(bundle, at, finding.in_input);
        group = match source.and_then(|source| source.lines().nth(at.line.saturating_sub(1) as usize)) {
            Some(line) => group.element(snippet(line, at).path(path)),
            None => group.element(Origin::path(path).line(at.line as usize).char_column(at.column as usize)),
        };
    }
    let place = place_in_document(finding, report).map(|place| format!("= {place}"));
    let thrown = finding.thrown.iter().flat_map(|thrown| stack_and_locals(bundle, thrown));
    let remarks = place.into_iter().chain(thrown).map(|remark| format!("\n  {}", paint(QUIET, &remark)));
    Renderer::styled().render(&[group]) + &remarks.collect::<String>()
}

/// A path that the terminal can open.
pub fn path_of(bundle: &OpenBundle, at: &Location, in_input: bool) -> String {
    let of_other = at.file.strip_prefix("../").and_then(|path| path.split_once('/')).and_then(|(name, file)| {
        bundle.bundles()[1..].iter().find(|other| other.about.name == name).map(|other| (other.path(), file))
    });
    let (folder, file) = of_other.map_or((bundle.folder(), &*at.file), |(place, file)| (Some(place), file));
    let folder = folder.filter(|folder| !in_input && folder.as_os_str() != ".");
    let path = folder.map_or_else(|| at.file.clone(), |folder| folder.join(file).shown().into_owned());
    plain(&path).into_owned()
}

fn stack_and_locals(bundle: &OpenBundle, Thrown { stack, locals, .. }: &Thrown) -> Vec<String> {
    let frame = |Frame { location: at, function }: &Frame| {
        format!("    at {function} ({}:{}:{})", path_of(bundle, at, false), at.line, at.column)
    };
    let mut lines = vec!["= stack:".to_owned()];
    // A function that calls itself without end has one frame many times over.
    for same in stack.chunk_by(|frame, next| frame == next) {
        lines.push(frame(&same[0]) + &if same.len() > 1 { format!(", {} times", same.len()) } else { String::new() });
    }
    lines.extend((!locals.is_empty()).then(|| "= variables:".to_owned()));
    lines.extend(locals.iter().map(|local| format!("    {} = {}", local.name, cut(&local.text, LONGEST_VALUE))));
    lines
}

/// Underlines the word at the place.
fn snippet(line: &str, at: &Location) -> Snippet<'static, annotate_snippets::Annotation<'static>> {
    let line = line.replace(|character| character != '\t' && steers(character), "\u{FFFD}");
    let start = line.char_indices().nth(at.column.saturating_sub(1) as usize).map_or(line.len(), |(offset, _)| offset);
    let word =
        line[start..].find(|character: char| !character.is_alphanumeric() && !matches!(character, '_' | '$' | '.'));
    let end = line.ceil_char_boundary(start + word.unwrap_or(line.len()).max(1));
    Snippet::source(line).line_start(at.line as usize).annotation(AnnotationKind::Primary.span(start..end))
}

fn place_in_document(finding: &Finding, report: Option<&DocumentReport>) -> Option<String> {
    let full = finding.pointer.as_deref().unwrap_or_default();
    let step = finding.step.and_then(|index| report?.steps.get(index as usize));
    let path = pointer::readable(step.and_then(|step| pointer::below(full, &step.pointer)).unwrap_or(full));
    match (step, path.is_empty()) {
        (Some(step), true) => Some(format!("in {}", step.name)),
        (Some(step), false) => Some(format!("in {}, at {path}", step.name)),
        (None, is_root) => (!is_root).then(|| format!("at {path}")),
    }
}
