//! The commands that dialects declare.

use std::path::PathBuf;

use clap::{ArgMatches, Args, Command, FromArgMatches};
use mstudio_engine::{Cancel, DIALECTS, Error};

use crate::{
    Exit,
    arguments::{BundleArgs, inputs_or_samples},
    output,
};

#[derive(Args)]
pub struct DialectCommand {
    #[arg(skip)]
    name: &'static str,
    #[command(flatten)]
    bundle: BundleArgs,
    /// Files or folders [default: the bundle's samples]
    input: Vec<PathBuf>,
}

pub fn definitions() -> impl Iterator<Item = Command> {
    DIALECTS.iter().flat_map(|dialect| dialect.commands().iter().map(move |spec| (dialect, spec))).map(
        |(dialect, spec)| {
            DialectCommand::augment_args(Command::new(spec.name))
                .mut_arg("input", |input| input.hide(!dialect.takes_documents(spec.name)))
                .about(spec.help)
                .after_help(format!("Example:\n  {}", spec.example))
        },
    )
}

pub fn chosen(matches: &ArgMatches) -> Option<DialectCommand> {
    let (name, arguments) = matches.subcommand()?;
    let spec = DIALECTS.iter().flat_map(|dialect| dialect.commands()).find(|spec| spec.name == name)?;
    Some(DialectCommand { name: spec.name, ..DialectCommand::from_arg_matches(arguments).ok()? })
}

impl DialectCommand {
    pub fn run(self) -> Result<Exit, Error> {
        let (engine, bundle) = self.bundle.open_repeatable()?;
        if bundle.dialect.commands().iter().all(|spec| spec.name != self.name) {
            let (name, host) = (self.name, bundle.dialect.title());
            return Err(Error::Refused(format!("'{name}' does not apply to {host} bundles.")));
        }
        let documents = match bundle.dialect.takes_documents(self.name) {
            true => inputs_or_samples(&bundle, &self.input)?.documents(bundle.dialect).collect(),
            false if self.input.is_empty() => Vec::new(),
            false => return Err(Error::Refused(format!("'{}' takes only a bundle.", self.name))),
        };
        let text = engine.command(&bundle, self.name, documents, &Cancel::default())?;
        let mut findings: Vec<_> = bundle.findings.iter().collect();
        match &text {
            Ok(text) => _ = output::print(text)?,
            Err(finding) if findings.contains(&finding) => {}
            Err(finding) => findings.push(finding),
        }
        output::findings_aside(&bundle, &findings);
        Ok(Exit::success_if(text.is_ok() && !findings.iter().any(|finding| finding.is_error())))
    }
}
