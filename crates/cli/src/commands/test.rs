use std::num::NonZero;

use mstudio_engine::{Cancel, Engine, Error, OpenBundle};

use crate::{
    Exit,
    arguments::{BundleArgs, is_kept},
    output::{self, tests::TestFormat},
};

/// Compare each sample's result with its accepted one
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mstudio test my_bundle --accept                  record the present results
  mstudio test my_bundle --format junit > out.xml  for CI
  mstudio test my_bundle --explore --keep 1        make a failing case a sample")]
pub struct Test {
    #[command(flatten)]
    bundle: BundleArgs,
    /// Record the results as accepted, in the bundle's `accepted` folder
    #[arg(long)]
    accept: bool,
    /// Run valid variants of the samples, or of the old schema, and show the smallest that fail
    #[arg(long, conflicts_with_all = ["accept", "strict"])]
    explore: bool,
    /// Save the case with this number as a sample, or all cases
    #[arg(long, value_name = "N", num_args = 0..=1, requires = "explore")]
    keep: Option<Option<NonZero<usize>>>,
    /// Text is for reading, JSON for programs, and JUnit XML for CI
    #[arg(long, value_enum, default_value = "text")]
    format: TestFormat,
    /// A warning fails its document
    #[arg(long)]
    strict: bool,
}

impl Test {
    pub fn run(self) -> Result<Exit, Error> {
        let (engine, bundle) = self.bundle.open_repeatable()?;
        if self.explore {
            return self.explore(&engine, &bundle);
        } else if bundle.samples()?.list.is_empty() {
            return Err(no_samples(&bundle));
        }
        let run = engine.test(&bundle, self.strict, &Cancel::default())?;
        let is_sound = run.faults.is_empty();
        let accepted = (self.accept && is_sound).then(|| run.accept(&bundle, None)).transpose()?;
        output::tests::run(&bundle, &run, accepted.as_deref(), self.format)?;
        if self.accept && !is_sound {
            output::notice("Nothing was accepted. Mend the bundle's own findings first.");
        }
        Ok(Exit::success_if(is_sound && (self.accept || run.has_passed())))
    }

    fn explore(&self, engine: &Engine, bundle: &OpenBundle) -> Result<Exit, Error> {
        let samples = bundle.samples()?.documents(bundle.dialect).collect();
        let explored = engine.explore(bundle, samples, &Cancel::default())?;
        if explored.samples == 0 && explored.variants == 0 {
            return Err(no_samples(bundle));
        } else if let Some(number) = self.keep.flatten().filter(|number| number.get() > explored.cases.len()) {
            return Err(Error::Refused(format!("There is no case {number}: {} were found.", explored.cases.len())));
        }
        let cases = explored.cases.iter().enumerate();
        let kept = cases.map(|(index, case)| is_kept(self.keep, index).then(|| case.keep(bundle)).transpose());
        output::cases::print(bundle, &explored, &kept.collect::<Result<Vec<_>, _>>()?, self.format)?;
        let has_error = bundle.findings.iter().any(|finding| finding.is_error());
        Ok(Exit::success_if(!explored.cases.iter().any(|case| case.is_fault()) && !explored.is_blocked() && !has_error))
    }
}

fn no_samples(bundle: &OpenBundle) -> Error {
    let documents = bundle.dialect.nouns().documents;
    Error::Refused(format!("The bundle has no samples. Put some {documents} in its samples folder."))
}
