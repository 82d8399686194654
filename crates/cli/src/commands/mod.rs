//! The commands, one a file.

mod add_view;
mod check;
mod completions;
mod dialect;
mod draft;
mod explain;
mod history;
mod man;
mod migrate;
mod new;
mod preview;
mod release;
mod sample;
mod serve;
mod test;
mod undo;
mod watch;

use clap::{ArgMatches, Command, CommandFactory, FromArgMatches, Parser};
use mstudio_engine::Error;

use crate::Exit;

/// Preview, check and run data migration scripts
#[derive(Parser)]
#[command(
    name = "mstudio",
    version,
    arg_required_else_help = true,
    after_help = "Examples:
  mstudio preview my_bundle                       the diff of the bundle's samples
  mstudio migrate my_bundle exports/ --out new/   migrated copies; the originals stay

Exit codes: 0 nothing failed, 1 a document failed or a finding is an error, 2 could not start."
)]
enum Commands {
    Preview(preview::Preview),
    Migrate(migrate::Migrate),
    Undo(undo::Undo),
    History(history::History),
    Check(check::CheckBundle),
    Test(test::Test),
    Release(release::Release),
    Sample(sample::Sample),
    Draft(draft::Draft),
    New(new::New),
    Explain(explain::Explain),
    Serve(serve::Serve),
    AddView(add_view::AddView),
    Completions(completions::Completions),
    Man(man::Man),
}

pub fn definition() -> Command {
    Commands::command().subcommands(dialect::definitions())
}

/// An error means that the command could not start.
pub fn run(matches: &ArgMatches) -> Result<Exit, Error> {
    crate::arguments::refuse_stray_passwords(matches)?;
    if let Some(command) = dialect::chosen(matches) {
        return command.run();
    }
    match Commands::from_arg_matches(matches).unwrap_or_else(|error| error.exit()) {
        Commands::Preview(command) => command.run(),
        Commands::Migrate(command) => command.run(),
        Commands::Undo(command) => command.run(),
        Commands::History(command) => command.run(),
        Commands::Check(command) => command.run(),
        Commands::Test(command) => command.run(),
        Commands::Release(command) => command.run(),
        Commands::Sample(command) => command.run(),
        Commands::Draft(command) => command.run(),
        Commands::New(command) => command.run(),
        Commands::Explain(command) => command.run(),
        Commands::Serve(command) => command.run(),
        Commands::AddView(command) => command.run(),
        Commands::Completions(command) => command.run(),
        Commands::Man(command) => command.run(),
    }
}
