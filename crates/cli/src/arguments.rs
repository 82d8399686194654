//! The flags that several commands share.

use std::{
    collections::BTreeMap,
    num::NonZero,
    path::{Path, PathBuf},
    time::Duration,
};

use clap::{
    Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueEnum,
    builder::PossibleValuesParser,
    error::{ContextKind, ContextValue, ErrorKind},
};
use mstudio_engine::{
    BundleRequest, Cancel, Config, DIALECTS, Detail, Engine, Error, OpenBundle, OptionSpec, RunOptions, Runtime,
    document::{CodePage, Encoding},
    migrate::{Destination, Plan, WayOut},
    store::{Inputs, is_url, refuse_password, without_password},
};

/// A complaint about the arguments may quote one, so it is made about the same arguments without their passwords.
pub fn matches(definition: Command) -> ArgMatches {
    definition.clone().try_get_matches().unwrap_or_else(|error| {
        if let Some(ContextValue::String(flag)) = error.get(ContextKind::InvalidArg)
            && ["--dry-run", "--dryrun", "--dry", "--no-act", "--simulate", "-n"].contains(&flag.as_str())
        {
            let message = format!(
                "There is no {flag}. `mstudio preview BUNDLE [INPUT...]` shows what a migration would do, and writes nothing.\n"
            );
            clap::Error::raw(ErrorKind::UnknownArgument, message).exit()
        }
        let is_flag = |(flag, _): &(&str, &str)| flag.starts_with('-') && !flag.contains(':');
        let harmless = |argument: &str| match argument.split_once('=').filter(is_flag) {
            Some((flag, value)) => format!("{flag}={}", without_password(value)),
            None => without_password(argument),
        };
        let arguments = std::env::args_os().map(|argument| {
            let text = argument.to_string_lossy();
            Some(harmless(&text)).filter(|shown| *shown != text).map_or(argument.clone(), Into::into)
        });
        definition.try_get_matches_from(arguments).err().unwrap_or(error).exit()
    })
}

/// Refuses a URL with a password in any argument that takes no database, before it can be echoed or stored.
pub fn refuse_stray_passwords(matches: &ArgMatches) -> Result<(), Error> {
    let Some((command, arguments)) = matches.subcommand() else { return Ok(()) };
    for id in arguments.ids().map(clap::Id::as_str).filter(|id| !["input", "database", "url", "token"].contains(id)) {
        let is_option = option_specs().any(|(_, spec)| spec.name == id);
        for value in arguments.get_raw(id).into_iter().flatten() {
            let text = value.to_string_lossy();
            // `migrate` has a refusal of its own for a database as its destination.
            let is_destination = (command, id) == ("migrate", "out") && value.to_str().is_some_and(is_url);
            // A document's id or a filter may look like a login, such as `user:ann@example.com`.
            let is_name = id == "only" && !text.contains("//") || is_option && !text.contains('/');
            if !is_destination && !is_name && !Path::new(value).exists() {
                refuse_password(&text)?;
            }
        }
    }
    Ok(())
}

pub fn dialect_names() -> PossibleValuesParser {
    PossibleValuesParser::new(DIALECTS.iter().map(|dialect| dialect.name()))
}

#[derive(Clone, Copy, ValueEnum)]
enum RuntimeName {
    /// Built in, with the line behind each change
    Quickjs,
    /// Your own Node, 20 or later, from the PATH or MSTUDIO_NODE
    Node,
    /// Each document in each; a difference fails it
    Both,
}

#[derive(Args)]
pub struct BundleArgs {
    /// A folder, an archive or a single script
    pub bundle: PathBuf,
    /// The bundle version that is installed now: a path, or git:REF
    #[arg(long, value_name = "OLD", action = ArgAction::Set, help_heading = "Bundle")]
    pub from: Vec<PathBuf>,
    /// The same, by number alone
    #[arg(long, value_name = "V", help_heading = "Bundle")]
    from_version: Option<String>,
    /// A dependency; those beside the bundle are found without it
    #[arg(long, value_name = "BUNDLE", help_heading = "Bundle")]
    with: Vec<PathBuf>,
    /// A further bundle to migrate with, or a folder of them; can be given more than once
    #[arg(long, value_name = "BUNDLE", help_heading = "Bundle")]
    also: Vec<PathBuf>,
    /// The installed version of one of those, for what states none
    #[arg(long, value_name = "NAME=V", value_parser = named_version, requires = "also", help_heading = "Bundle")]
    also_from_version: Vec<(String, String)>,
    /// The code page of the documents that are not UTF-8, such as windows-1252
    #[arg(long, value_name = "NAME", value_parser = encoding_named)]
    encoding: Option<Encoding>,
    /// Where detection is ambiguous
    #[arg(long, value_name = "NAME", value_parser = dialect_names(), help_heading = "Bundle")]
    dialect: Option<String>,
    /// Milliseconds for one step, in place of the dialect's own limit
    #[arg(long, value_name = "MS", value_parser = clap::value_parser!(u64).range(Config::TIME_LIMITS), help_heading = "Bundle")]
    time_limit: Option<u64>,
    /// The JavaScript engine [default: quickjs]
    #[arg(long, value_name = "NAME", value_enum, help_heading = "Bundle")]
    runtime: Option<RuntimeName>,
    /// Use Node also on a system that cannot confine it fully
    #[arg(long, help_heading = "Bundle")]
    allow_weak_confinement: bool,
    /// Show credentials instead of masking them
    #[arg(long)]
    reveal: bool,
    /// How many worker processes to use, up to 256 [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    options: DialectOptions,
    /// See [`BundleRequest::may_be_incomplete`]. An author's commands need all that `studio.toml` names.
    #[arg(skip)]
    pub may_be_incomplete: bool,
}

fn named_version(text: &str) -> Result<(String, String), &'static str> {
    let (name, version) = text.rsplit_once('=').ok_or("give the bundle's name and its version, as in my_bundle=1.0")?;
    Ok((name.to_owned(), version.to_owned()))
}

fn encoding_named(name: &str) -> Result<Encoding, String> {
    if ["utf-8", "utf8"].contains(&name.to_ascii_lowercase().as_str()) {
        return Ok(Encoding::Utf8);
    }
    let known = || CodePage::all().map(CodePage::name).collect::<Vec<_>>().join(", ");
    CodePage::named(name)
        .map(Encoding::Legacy)
        .ok_or_else(|| format!("the code pages are {}. UTF-16 needs no flag", known()))
}

impl BundleArgs {
    pub fn engine(&self) -> Engine {
        Engine::new(self.jobs)
    }

    pub fn request(&self) -> BundleRequest {
        let mut request = BundleRequest::new(&self.bundle);
        request.from = self.from.first().cloned();
        request.from_version.clone_from(&self.from_version);
        request.with.clone_from(&self.with);
        request.also.clone_from(&self.also);
        request.also_from_versions = self.also_from_version.iter().cloned().collect();
        request.code_page = if let Some(Encoding::Legacy(page)) = self.encoding { Some(page) } else { None };
        request.may_be_incomplete = self.may_be_incomplete;
        request.dialect.clone_from(&self.dialect);
        request.options.clone_from(&self.options.0);
        request.time_limit = self.time_limit.map(Duration::from_millis);
        request.reveal = self.reveal;
        request.runtime = self.runtime.map(|name| match name {
            RuntimeName::Quickjs => Runtime::QuickJs,
            RuntimeName::Node => Runtime::Node,
            RuntimeName::Both => Runtime::Both,
        });
        request.allows_weak_confinement = self.allow_weak_confinement;
        request
    }

    /// For a command that writes no document, so that its result repeats.
    pub fn open_repeatable(&self) -> Result<(Engine, OpenBundle), Error> {
        let (engine, mut request) = (self.engine(), self.request());
        request.repeatable = true;
        let bundle = engine.open(&request, &Cancel::default())?;
        Ok((engine, bundle))
    }
}

/// What the user named, or else the bundle's samples.
pub fn inputs_or_samples(bundle: &OpenBundle, paths: &[PathBuf]) -> Result<Inputs, Error> {
    if paths.is_empty() { bundle.samples() } else { bundle.inputs(paths) }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Html,
}

#[derive(Args)]
pub struct ReportArgs {
    /// Text is for reading, JSON for programs, and HTML for a ticket
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
    /// A warning fails its document
    #[arg(long)]
    pub strict: bool,
    /// In text, list each finding, also where many have one cause
    #[arg(long)]
    pub unfold: bool,
}

impl ReportArgs {
    /// `text_detail` is what the text form shows. Every other form holds the changes.
    pub fn run_options(&self, text_detail: Detail) -> RunOptions {
        let mut options = RunOptions::new(if self.format == Format::Text { text_detail } else { Detail::Changes });
        (options.strict, options.skips_patch) = (self.strict, self.format != Format::Json);
        options.finds_conversions = self.format == Format::Html;
        options
    }
}

/// Which documents a run has, and what is to become of those that were migrated before.
#[derive(Args)]
#[command(next_help_heading = "Documents that may have been migrated before")]
pub struct PastArgs {
    /// Only the document with this id, or the Nth of a file as FILE#N; can be given more than once
    #[arg(long, value_name = "ID")]
    only: Vec<String>,
    /// Apply every script, also to documents that have had it
    #[arg(long, group = "way_out")]
    again: bool,
    /// Where it is in doubt whether a document has had a script, apply it
    #[arg(long, group = "way_out")]
    as_new: bool,
    /// Where it is in doubt whether a document has had a script, record that it has
    #[arg(long, group = "way_out")]
    mark_migrated: bool,
    /// Apply a mended bundle to the originals in the journal; a document that was edited since is refused
    #[arg(long, group = "way_out")]
    redo: bool,
}

impl PastArgs {
    pub fn plan(&self, destination: Destination) -> Plan {
        let mut plan = Plan::new(destination);
        let ways =
            [(self.as_new, WayOut::AsNew), (self.mark_migrated, WayOut::MarkMigrated), (self.redo, WayOut::Redo)];
        plan.way_out = ways.into_iter().find_map(|(is_set, way)| is_set.then_some(way));
        (plan.only, plan.again) = (self.only.clone(), self.again);
        plan
    }
}

/// The flags that dialects declare.
struct DialectOptions(BTreeMap<String, String>);

fn option_specs() -> impl Iterator<Item = (&'static str, &'static OptionSpec)> {
    DIALECTS.iter().flat_map(|dialect| dialect.options().iter().map(|spec| (dialect.title(), spec)))
}

impl Args for DialectOptions {
    fn augment_args(command: Command) -> Command {
        command.args(option_specs().map(|(host, spec)| {
            let flag = Arg::new(spec.name).long(spec.name).help(spec.help).help_heading(host);
            match (spec.value_name, spec.choices) {
                (None, _) => flag.action(ArgAction::Set).num_args(0).default_missing_value("true"),
                (Some(value), []) => flag.value_name(value),
                (Some(value), choices) => flag.value_name(value).value_parser(choices.to_vec()).ignore_case(true),
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for DialectOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = option_specs().filter_map(|(_, spec)| {
            let value = matches.get_one::<String>(spec.name)?.as_str();
            let choice = spec.choices.iter().find(|choice| choice.eq_ignore_ascii_case(value));
            Some((spec.name.to_owned(), choice.copied().unwrap_or(value).to_owned()))
        });
        Ok(Self(given.collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|given| self.0.extend(given.0))
    }
}

/// Whether `--keep`, alone or with a number that counts from 1, asks for the entry at `index`.
pub fn is_kept(keep: Option<Option<NonZero<usize>>>, index: usize) -> bool {
    keep.is_some_and(|only| only.is_none_or(|number| number.get() == index + 1))
}
