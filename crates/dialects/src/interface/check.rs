//! All that the studio says about one kind of finding. Each check's file declares one [`Check`].

use serde::Serialize;
use ts_rs::TS;

use crate::{Code, Remedy, TextFile};

#[derive(Debug)]
#[non_exhaustive]
pub struct Check {
    pub code: &'static Code,
    /// For support staff, in place of the code's summary. `{document}` stands for the host's word for a document.
    pub headline: &'static str,
    pub guidance: Guidance,
    /// What helps with this kind in general. A finding carries the remedies that help with it.
    pub remedies: &'static [Remedy],
    pub example: Example,
}

/// What support staff read below a headline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guidance {
    /// The message is in a programmer's words. They get it only as a text to pass on to the author.
    AskAuthor,
    /// They can follow the message, but may need the author all the same.
    MessageAndAuthor,
    /// The message is meant for them, and says all.
    Message,
    /// The message is meant for them, and this is their next step.
    MessageAndStep(&'static str),
    /// Nothing is amiss, and these words stand in for the message.
    Reassurance(&'static str),
}

/// Paths within a bundle, each with its text, which may be indented. A path may begin with `../`, for another bundle.
pub type ExampleFiles = &'static [(&'static str, &'static str)];

#[derive(Debug)]
pub enum Example {
    /// `given` with `wrong` is a bundle that raises the code, and `given` with `right` is one that raises nothing.
    /// A test runs both. A later file replaces an earlier one of the same path.
    Bundle { given: ExampleFiles, wrong: ExampleFiles, right: ExampleFiles },
    /// For a finding that comes from the machine or from earlier runs, and that no bundle shows by itself.
    Story { wrong: &'static str, right: &'static str },
}

/// One part of an example, as both programs show it.
#[derive(Clone, Debug, Serialize, TS)]
pub struct ExampleSection {
    pub title: &'static str,
    pub story: Option<&'static str>,
    pub files: Vec<TextFile>,
}

impl Example {
    pub fn sections(&self) -> Vec<ExampleSection> {
        let of_files = |(title, files)| ExampleSection { title, story: None, files: Self::texts(files) };
        let of_story = |(title, story)| ExampleSection { title, story: Some(story), files: Vec::new() };
        let mut sections: Vec<_> = match *self {
            Self::Bundle { given, wrong, right } => {
                [("Given", given), ("Wrong", wrong), ("Right", right)].map(of_files).into()
            }
            Self::Story { wrong, right } => [("Wrong", wrong), ("Right", right)].map(of_story).into(),
        };
        sections.retain(|section| section.story.is_some() || !section.files.is_empty());
        sections
    }

    /// The files without their indentation.
    pub fn texts(files: &[(&str, &str)]) -> Vec<TextFile> {
        let unindented = |text: &str| {
            let lines = text.trim_start_matches('\n').trim_end().lines();
            let margin = |line: &str| line.find(|character| character != ' ');
            let margin = lines.clone().filter_map(margin).min().unwrap_or(0);
            lines.flat_map(|line| [line.get(margin..).unwrap_or_default(), "\n"]).collect::<String>()
        };
        files.iter().map(|(path, text)| TextFile::new(*path, unindented(text))).collect()
    }
}

/// The checks of one host, or those that all share.
#[derive(Debug)]
#[non_exhaustive]
pub struct CheckList {
    pub checks: &'static [&'static Check],
    pub codes: &'static [&'static Code],
}

/// Makes `LIST` and `hooks()` of the modules beside the caller, each of which has a `CODE`, a `CHECK` and `HOOKS`.
/// A hook is a function with the moment at which it is called, and hooks run in the order of the list.
///
/// The modules after `shared:` have only `HOOKS`: they raise a code that all hosts share, by this host's rules.
macro_rules! check_list {
    ($hook:ty: [$($check:ident),* $(,)?] $(, shared: [$($shared:ident),* $(,)?])? $(,)?) => {
        pub(crate) const LIST: $crate::CheckList =
            $crate::CheckList { checks: &[$(&$check::CHECK),*], codes: &[$(&$check::CODE),*] };

        fn hooks() -> impl Iterator<Item = &'static $hook> {
            const ALL: &[&[$hook]] = &[$($check::HOOKS,)* $($($shared::HOOKS,)*)?];
            ALL.iter().copied().flatten()
        }
    };
}
pub(crate) use check_list;

/// `findings_at!(TileHook::Script(tile, script))` calls each hook of that moment, and yields their findings in order.
macro_rules! findings_at {
    ($hook:ident :: $moment:ident $arguments:tt) => {
        hooks().filter_map(move |hook| if let $hook::$moment(check) = hook { Some(check $arguments) } else { None }).flatten()
    };
}
pub(crate) use findings_at;

/// As [`findings_at`], for hooks that report to a step or a run that they are given.
macro_rules! run_hooks {
    ($hook:ident :: $moment:ident $arguments:tt) => {
        for hook in hooks() {
            if let $hook::$moment(check) = hook {
                check $arguments;
            }
        }
    };
}
pub(crate) use run_hooks;
