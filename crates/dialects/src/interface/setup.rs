//! All that a dialect is given to load a bundle.

use std::{collections::BTreeMap, rc::Rc, time::Duration};

use mstudio_sandbox::{Files, Mode, Packages, Rules, Scripts, Tracer};

/// A bundle's files, as the user named them.
#[derive(Clone)]
pub struct Root {
    pub files: Files,
    /// The folder's name, or the file's without its ending.
    pub name: String,
    /// Set where the user named one file that is no archive. `files` is then the package or folder around it.
    pub file: Option<String>,
}

/// A further bundle of the run. Its files are named as a dependency's are: `../NAME/path`.
#[derive(Clone)]
pub struct OtherBundle {
    pub root: Root,
    pub from: Option<Root>,
    pub from_version: Option<String>,
}

pub struct Setup {
    pub root: Root,
    /// `--from`: the version that is installed now.
    pub from: Option<Root>,
    pub from_version: Option<String>,
    /// The bundle's settings name an old version that is not at hand.
    pub lacks_old_version: bool,
    /// `--also`, for a dialect that [has several bundles](crate::Dialect::has_several_bundles).
    pub also: Vec<OtherBundle>,
    /// The names of the dependencies that the user gave. Their files are `../NAME/path`.
    pub dependencies: Vec<String>,
    /// Of a chain, run only this script.
    pub only_script: Option<String>,
    /// By [`crate::OptionSpec::name`].
    pub options: BTreeMap<String, String>,
    pub time_limit: Duration,
    /// Fix the clock, random numbers and generated ids, as previews and tests do.
    pub repeatable: bool,
    /// Instruments the scripts. That is slower, so such a run's timings are never shown.
    pub tracer: Option<Rc<Tracer>>,
}

impl Root {
    /// Why its `package.json` cannot be read, where it has one. Node loads no script beside such a file.
    pub(crate) fn package_fault(&self) -> Option<crate::Finding> {
        const PACKAGE: &str = "package.json";
        self.files.is_file(PACKAGE).then(|| self.files.json(PACKAGE).err())?.map(Into::into)
    }
}

impl Setup {
    /// The bundle's modules. `reach` and `packages` are those of [`Rules`].
    pub fn scripts(&self, reach: &[&str], packages: Packages) -> Rc<Scripts> {
        let reach = reach.iter().map(ToString::to_string).collect();
        let mode = Mode { repeatable: self.repeatable, tracer: self.tracer.clone() };
        Scripts::in_mode(self.root.files.clone(), Rules { time_limit: self.time_limit, reach, packages }, mode)
    }

    /// The setup of a further bundle, with this one's limits and clock.
    pub(crate) fn for_other(&self, other: &OtherBundle) -> Self {
        let OtherBundle { root, from, from_version } = other.clone();
        let (options, tracer) = (self.options.clone(), self.tracer.clone());
        Self {
            root,
            from,
            from_version,
            lacks_old_version: false,
            also: Vec::new(),
            dependencies: self.dependencies.clone(),
            only_script: None,
            options,
            tracer,
            ..*self
        }
    }

    pub fn option(&self, name: &str) -> Option<&str> {
        self.options.get(name).map(String::as_str)
    }
}
