//! Each public item of `mstudio-studio` at b973b51. See the README before you edit a line.

use std::fmt::Debug;
use std::fmt::Display;
use std::path::Path;

use mstudio_engine as engine;
use mstudio_studio as studio;

fn compiles() {
    use studio::Result as _;

    implements!(studio::Action: Send + Sync + Debug + serde::Deserialize<'static>);
    variant!(studio::Action::Open { path: String, inputs: Vec<String> });
    variant!(studio::Action::Create { dialect: String, sample: bool, parent: String, name: String });
    variant!(studio::Action::Forget { path: String });
    variant!(studio::Action::Drop { paths: Vec<String> });
    variant!(studio::Action::Prefer { preferences: _ });
    variant!(studio::Action::MoveTo { opening: u32, place: _ });
    variant!(studio::Action::Choose { choices: _ });
    variant!(studio::Action::SetLive { live: bool });
    variant!(studio::Action::InBundle { opening: u32, action: _ });
    variant!(studio::Action::AddSamples { paths: Vec<String> });
    variant!(studio::Action::Migrate { action: _ });
    let _ = [studio::Action::Close, studio::Action::Run, studio::Action::Stop];

    implements!(studio::Error: Send + Sync + Clone + Debug + serde::Serialize + std::error::Error + Display + From<engine::Error>);
    fields!(studio::Error { message: String });
    fn error_new(message: impl Display) -> studio::Error { studio::Error::new(message) }

    implements!(studio::Answer: Send + Sync + serde::Serialize);
    let _: fn(Box<_>) -> _ = studio::Answer::Workspace;
    let _: fn(Box<_>) -> _ = studio::Answer::Run;
    let _: fn(_) -> _ = studio::Answer::Files;
    let _: fn(_) -> _ = studio::Answer::File;
    let _: fn(_) -> _ = studio::Answer::Marks;
    let _: fn(Vec<_>) -> _ = studio::Answer::Completions;
    let _: fn(_) -> _ = studio::Answer::Tree;
    let _: fn(Option<_>) -> _ = studio::Answer::Subject;
    let _: fn(_) -> _ = studio::Answer::Changes;
    let _: fn(_) -> _ = studio::Answer::Sides;
    let _: fn(_) -> _ = studio::Answer::Overview;
    let _: fn(Option<_>) -> _ = studio::Answer::Neighbour;
    let _: fn(String) -> _ = studio::Answer::Text;
    let _: fn(_) -> _ = studio::Answer::Problems;
    let _: fn(_) -> _ = studio::Answer::Console;
    let _: fn(_) -> _ = studio::Answer::Timing;
    let _: fn(String) -> _ = studio::Answer::Command;
    let _: fn(engine::TextFile) -> _ = studio::Answer::Draft;
    let _: fn(_) -> _ = studio::Answer::Tests;
    let _: fn(_) -> _ = studio::Answer::Cases;
    let _: fn(_) -> _ = studio::Answer::Explain;
    let _: fn(Box<_>) -> _ = studio::Answer::Migration;
    let _: fn(_) -> _ = studio::Answer::Sources;
    let _: fn(_) -> _ = studio::Answer::Entries;
    let _: fn(_) -> _ = studio::Answer::Heading;
    let _: fn(_) -> _ = studio::Answer::Account;
    let _: fn(String) -> _ = studio::Answer::ForAuthor;
    let _: fn(String) -> _ = studio::Answer::ReportPath;
    let _: fn(_) -> _ = studio::Answer::History;

    implements!(studio::Query: Send + Sync + Debug + serde::Deserialize<'static>);
    variant!(studio::Query::Files { view: _ });
    variant!(studio::Query::File { path: String });
    variant!(studio::Query::Marks { path: String, selection: Option<_> });
    variant!(studio::Query::Completions { owner: Option<String> });
    variant!(studio::Query::Tree { selection: Option<_>, filter: _, view: _ });
    variant!(studio::Query::Subject { selection: _ });
    variant!(studio::Query::Changes { selection: _, hidden: Vec<String>, view: _ });
    variant!(studio::Query::Sides { selection: _, hidden: Vec<String>, unfolded: Vec<usize>, view: _ });
    variant!(studio::Query::Overview { hidden: Vec<String>, line: Option<_>, turned: Vec<String>, view: _ });
    variant!(studio::Query::Neighbour { selection: _, hidden: Vec<String>, forward: bool, changed: bool });
    variant!(studio::Query::Text { selection: _, part: _ });
    variant!(studio::Query::Problems { selection: Option<_>, view: _ });
    variant!(studio::Query::Console { selection: Option<_>, view: _ });
    variant!(studio::Query::Timing { selection: Option<_>, view: _ });
    variant!(studio::Query::Command { name: String, selection: Option<_> });
    variant!(studio::Query::Tests { selection: Option<_>, view: _ });
    variant!(studio::Query::Cases { view: _ });
    variant!(studio::Query::Explain { code: String });
    variant!(studio::Query::Sources { view: _ });
    variant!(studio::Query::Entries { filter: _, chosen: Option<usize>, view: _ });
    variant!(studio::Query::Heading { entry: Option<usize> });
    variant!(studio::Query::Account { entry: Option<usize>, view: _ });
    variant!(studio::Query::ForAuthor { entry: Option<usize> });
    variant!(studio::Query::History { view: _ });
    let _ = [studio::Query::Workspace, studio::Query::Run, studio::Query::Draft, studio::Query::Migration, studio::Query::ReportPath];

    implements!(studio::Event: Send + Sync + Clone + serde::Serialize);
    let _: fn(Box<_>) -> _ = studio::Event::Workspace;
    let _: fn(Box<_>) -> _ = studio::Event::Run;
    let _: fn(Box<_>) -> _ = studio::Event::Migration;
    let _: fn(String) -> _ = studio::Event::Failure;

    implements!(studio::Studio: Send + Sync + Clone);
    let _: fn(&studio::Studio, studio::Action) -> studio::Result<()> = studio::Studio::act;
    let _: fn(&studio::Studio, &[String]) = studio::Studio::start;
    let _: fn(&studio::Studio, studio::Query) -> studio::Result<studio::Answer> = studio::Studio::query;
    fn studio_new(engine: engine::Engine, home: &Path, emit: impl Fn(studio::Event) + Send + Sync + 'static) -> studio::Studio { studio::Studio::new(engine, home, emit) }
    let _: fn(&studio::Studio) = studio::Studio::stop;
}
