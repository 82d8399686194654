//! Takes choices away for as long as what is left still shows something.

use super::trial::{Choice, Trial, Tried};
use crate::{Error, Tracing};

/// Each turn runs up to this many documents. A set that only loses one choice in more stays as it is.
const MOST_PARTS: usize = 64;

impl Trial<'_> {
    /// The document with the fewest of `start`'s choices that still `shows` a thing. `fixed` is never taken away.
    pub fn smallest_showing(
        &self,
        start: &Tried,
        fixed: Option<&Choice>,
        tracing: Tracing,
        shows: impl Fn(&Tried) -> bool,
    ) -> Result<Tried, Error> {
        let mut best = start.clone();
        let others = start.made.choices.iter().filter(|choice| Some(*choice) != fixed).cloned().collect();
        smallest(others, |sets| {
            let sets = sets.iter().map(|others| fixed.into_iter().chain(others).cloned().collect()).collect();
            let all: Vec<_> = self.try_choices(sets, tracing)?.into_iter().map(|tried| tried.filter(&shows)).collect();
            if let Some(first) = all.iter().flatten().next() {
                best = first.clone();
            }
            Ok(all.iter().map(Option::is_some).collect())
        })?;
        Ok(best)
    }
}

/// `shows` is given several sets at once, and says of each whether it shows the thing.
pub fn smallest(
    mut choices: Vec<Choice>,
    mut shows: impl FnMut(&[Vec<Choice>]) -> Result<Vec<bool>, Error>,
) -> Result<Vec<Choice>, Error> {
    let mut parts = 2;
    while !choices.is_empty() {
        let length = choices.len().div_ceil(parts);
        let without = |start: usize| [&choices[..start], &choices[(start + length).min(choices.len())..]].concat();
        let alone = choices.chunks(length).filter(|part| part.len() < choices.len()).map(<[Choice]>::to_vec);
        let mut sets: Vec<_> = alone.chain((0..choices.len()).step_by(length).map(without)).collect();
        match shows(&sets)?.iter().position(|shows| *shows) {
            Some(at) => (choices, parts) = (sets.swap_remove(at), 2),
            None if length == 1 || parts >= MOST_PARTS => break,
            None => parts *= 2,
        }
    }
    Ok(choices)
}

#[cfg(test)]
mod tests {
    use mstudio_dialects::schemas::{Role, Setting};

    use super::*;

    #[test]
    fn only_the_choices_that_matter_are_left() {
        for needed in [vec![], vec![17], vec![3, 96], vec![0, 40, 41]] {
            let all = (0..100).map(|field| (field, Setting::of(Role::Value, true))).collect();
            let has_all = |set: &Vec<Choice>| needed.iter().all(|needed| set.iter().any(|(field, _)| field == needed));
            let left = smallest(all, |sets| Ok(sets.iter().map(has_all).collect())).unwrap();
            assert_eq!(Vec::from_iter(left.into_iter().map(|(field, _)| field)), needed);
        }
    }
}
