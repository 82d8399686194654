//! Runs some of an old version's documents in both runtimes.

use mstudio_dialects::codes;

use super::{
    direct::witness,
    report::{Problem, ProblemKind, Tally},
};
use crate::{
    Error, Tracing,
    generated::{Trial, Tried},
};

/// Node starts a process for each realm, so it gets the first few documents of each kind and not all.
const MOST_OF_A_KIND: usize = 8;

/// `both` is the row's upgrade under [`crate::Runtime::Both`].
pub fn compare(
    row: &str,
    both: &Trial<'_>,
    rounds: &[Tried],
    samples: &[Tried],
    tally: &mut Tally,
) -> Result<Vec<Problem>, Error> {
    let some = [rounds, samples]
        .into_iter()
        .flat_map(|all| all.iter().filter(|tried| tried.result.is_some()).take(MOST_OF_A_KIND));
    let mut tried = both.run(some.map(|tried| tried.made.clone()).collect(), Tracing::Off)?;
    tally.same += tried.iter().filter(|tried| tried.report.same_in_node == Some(true)).count();
    tried.retain(|tried| tried.report.same_in_node == Some(false));
    tally.different += tried.len();
    let faults = both.faults(&tried)?.into_iter().filter(|fault| fault.finding.is(&codes::ENGINE_DIFFERENCE));
    let problem = |fault: crate::generated::Fault| {
        let witness = Some(witness(row, both, &fault.shown_by.made)?);
        Ok(Problem {
            subject: fault.names[1].clone(),
            witness,
            ..Problem::of_finding(ProblemKind::Runtimes, &fault.finding)
        })
    };
    faults.map(problem).collect()
}
