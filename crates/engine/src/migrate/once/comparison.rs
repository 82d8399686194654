//! Compares a document's past with the bundle's scripts: which it has had, which it lacks, and which are in doubt.

use super::{ScriptSet, WayOut};
use crate::journal::{
    Doubt,
    applied::{Application, Applications, AppliedScript, AppliedWork},
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    Missing,
    /// The number is the index of the application that shows this.
    Had(usize),
    Doubtful(Doubt, usize),
}

/// How an earlier application relates to the bundle. Numbers are indexes into [`ScriptSet::list`].
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Relation {
    Foreign,
    Is(usize),
    /// The application is of that script, or has its name, and the document may not have had it.
    Unsure(usize),
    /// The application has that script's name and another checksum.
    EarlierForm(usize),
    /// The application's script was in this bundle, and is no longer.
    Gone,
    /// Another version of a bundle whose documents carry their own record.
    OtherVersion,
    /// The application names no script, so it has been expanded into a doubt for each script.
    Vague,
}

pub(super) struct Comparison {
    pub past: Applications,
    /// The past, in which each application that names no script is expanded.
    pub applied: Vec<Application>,
    pub relations: Vec<Relation>,
    pub states: Vec<State>,
}

impl Comparison {
    pub fn new(scripts: &ScriptSet<'_>, past: &Applications) -> Self {
        let (applied, relations) = spell_out(scripts, past).into_iter().unzip();
        let mut comparison =
            Self { past: past.clone(), applied, relations, states: vec![State::Missing; scripts.list.len()] };
        let is_same =
            |old: &AppliedScript, new: &AppliedScript| old.checksum == new.checksum && scripts.has_same_reads(old);
        // Match by name first, since two scripts of a bundle may have the same text.
        comparison.pair(scripts, |old, new| old.name == new.name && is_same(old, new), Relation::Is);
        comparison.pair(scripts, is_same, Relation::Is);
        comparison.find_unsure(scripts);
        comparison.pair(scripts, |old, new| old.name == new.name, Relation::EarlierForm);
        comparison.find_gone(scripts);
        comparison
    }

    /// The applications that match no script, with their indexes.
    fn unclaimed(&self) -> impl DoubleEndedIterator<Item = (usize, &Application, &AppliedScript)> {
        let open = self.applied.iter().enumerate().filter(|(at, _)| self.relations[*at] == Relation::Foreign);
        open.filter_map(|(at, application)| Some((at, application, application.script()?)))
    }

    fn pair(
        &mut self,
        scripts: &ScriptSet<'_>,
        fits: impl Fn(&AppliedScript, &AppliedScript) -> bool,
        relation: fn(usize) -> Relation,
    ) {
        for (index, new) in scripts.list.iter().enumerate() {
            let is_open = self.states[index] == State::Missing;
            let found = self
                .unclaimed()
                .rfind(|(_, application, old)| is_open && application.doubt.is_none() && fits(old, new));
            if let Some((at, ..)) = found {
                self.relations[at] = relation(index);
                self.states[index] = match relation(index) {
                    Relation::Is(_) => State::Had(at),
                    _ => State::Doubtful(Doubt::ScriptChanged, at),
                };
            }
        }
    }

    fn find_unsure(&mut self, scripts: &ScriptSet<'_>) {
        let unsure = self.unclaimed().filter_map(|(at, application, old)| {
            let place = |fits: &dyn Fn(&AppliedScript) -> bool| scripts.list.iter().position(fits);
            let index = place(&|new| new.name == old.name && new.checksum == old.checksum)
                .or_else(|| place(&|new| new.checksum == old.checksum))
                .or_else(|| place(&|new| new.name == old.name))?;
            Some((at, application.doubt?, index))
        });
        for (at, doubt, index) in unsure.collect::<Vec<_>>() {
            self.relations[at] = Relation::Unsure(index);
            if self.states[index] == State::Missing {
                self.states[index] = State::Doubtful(doubt, at);
            }
        }
    }

    /// A script that was renamed and mended looks like a new one. Only the absence of its old form gives it away.
    fn find_gone(&mut self, scripts: &ScriptSet<'_>) {
        let (new, files) = (&scripts.list[0], scripts.bundle.files());
        let claimed = self.applied.iter().zip(&self.relations).filter(|(_, relation)| **relation != Relation::Foreign);
        let homes: Vec<_> = claimed.filter_map(|(application, _)| application.script()?.home.as_ref()).collect();
        let is_from_here = |old: &AppliedScript| {
            let is_ours = |home| Some(home) == new.home.as_ref() || homes.contains(&home) || old.bundle == new.bundle;
            old.home.as_ref().is_some_and(is_ours)
        };
        let is_gone =
            |old: &AppliedScript| !files.is_file(&old.path) || scripts.list.iter().any(|new| new.path == old.path);
        let relations =
            self.unclaimed().filter_map(|(at, _, old)| match (old.path.is_empty(), scripts.is_whole_bundle) {
                (true, true) => {
                    let mut bundles = scripts.list.iter().zip(&self.states);
                    bundles
                        .any(|(new, state)| old.bundle == new.bundle && *state == State::Missing)
                        .then_some((at, Relation::OtherVersion))
                }
                (false, false) => (is_from_here(old) && is_gone(old)).then_some((at, Relation::Gone)),
                _ => None,
            });
        for (at, relation) in relations.collect::<Vec<_>>() {
            self.relations[at] = relation;
            let doubt = self.applied[at].doubt.unwrap_or(Doubt::ScriptReplaced);
            for state in self.states.iter_mut().filter(|state| relation == Relation::Gone && **state == State::Missing)
            {
                *state = State::Doubtful(doubt, at);
            }
        }
    }

    pub fn is_doubtful(&self, script: u32) -> bool {
        matches!(self.states[script as usize], State::Doubtful(..))
    }

    /// The scripts that are not to run.
    pub fn had(&self, way: Option<WayOut>) -> Vec<u32> {
        let is_had = |state: &State| match state {
            State::Doubtful(..) => way == Some(WayOut::MarkMigrated),
            state => *state != State::Missing,
        };
        (0..).zip(&self.states).filter(|(_, state)| is_had(state)).map(|(index, _)| index).collect()
    }

    /// The application of an earlier form of the bundle, where the document has had one.
    pub fn outdated(&self) -> Option<&Application> {
        self.states.iter().find_map(|state| match state {
            State::Doubtful(Doubt::ScriptChanged | Doubt::ScriptReplaced, at) => Some(&self.applied[*at]),
            _ => None,
        })
    }

    /// The past once the user has said that the document has had the doubtful among `asked`, or has not.
    pub fn settled(&self, scripts: &ScriptSet<'_>, asked: &[u32], has_had: bool) -> Vec<Application> {
        let mut kept: Vec<_> = self.applied.iter().cloned().map(Some).collect();
        let (mut added, mut gone) = (Vec::new(), (0..kept.len()).filter(|at| self.relations[*at] == Relation::Gone));
        for index in asked.iter().map(|index| *index as usize) {
            let State::Doubtful(_, cause) = self.states[index] else { continue };
            for (relation, slot) in self.relations.iter().zip(&mut kept) {
                match relation {
                    Relation::Vague => *slot = None,
                    Relation::Unsure(script) if *script == index => *slot = None,
                    Relation::EarlierForm(script) if *script == index && has_had => *slot = None,
                    Relation::EarlierForm(script) if *script == index => retire(slot),
                    Relation::Gone if !has_had && self.relations[cause] == Relation::Gone => retire(slot),
                    _ => {}
                }
            }
            if has_had {
                if let Some(at) = (self.relations[cause] == Relation::Gone).then(|| gone.next()).flatten() {
                    kept[at] = None;
                }
                let old = &self.applied[cause];
                let reads = old.script().into_iter().flat_map(|old| &old.reads);
                let reads = reads.map(|(path, _)| (path.clone(), scripts.digest_of(path))).collect();
                let work = AppliedWork::Script(AppliedScript { reads, ..scripts.list[index].clone() });
                added.push(Application { work, run: old.run.clone(), doubt: None });
            }
        }
        kept.into_iter().flatten().chain(added).collect()
    }
}

/// A certain application stays in the past, but no later script is taken for its mended form.
fn retire(slot: &mut Option<Application>) {
    slot.take_if(|application| application.doubt.is_some());
    if let Some(Application { work: AppliedWork::Script(script), .. }) = slot {
        script.home = None;
    }
}

fn spell_out(scripts: &ScriptSet<'_>, past: &Applications) -> Vec<(Application, Relation)> {
    let mut spelled = Vec::new();
    for application in past.iter() {
        let (covered, doubt) = match &application.work {
            AppliedWork::Unknown => ((0..scripts.list.len()).collect(), Some(Doubt::Damaged)),
            AppliedWork::Bundle(old) if let Some(covered) = scripts.in_format_1(old) => {
                (covered.scripts, (!covered.is_exact).then_some(Doubt::ScriptChanged))
            }
            _ => {
                spelled.push((application.clone(), Relation::Foreign));
                continue;
            }
        };
        spelled.extend(doubt.map(|_| (application.clone(), Relation::Vague)));
        for index in covered {
            let (work, run) = (AppliedWork::Script(scripts.list[index].clone()), application.run.clone());
            spelled.push((Application { work, run, doubt: application.doubt.or(doubt) }, Relation::Foreign));
        }
    }
    spelled
}
