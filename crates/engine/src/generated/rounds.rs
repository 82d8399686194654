//! A few documents that, between them, give every field each of its settings.

use mstudio_dialects::schemas::{Field, Role, Setting};

use super::trial::{Choice, Made, Trial};
use crate::Error;

/// A field with more values than this is tried with the others only if something touches it.
const MOST_OF_A_ROLE: usize = 12;
/// Fields that exclude each other need a document each. One round makes at most this many.
const MOST_PER_ROUND: usize = 64;

pub fn with_role(field: &Field, role: Role) -> impl Iterator<Item = &Setting> {
    field.settings.iter().filter(move |setting| setting.role == role)
}

/// Its first value, or that it is there.
pub fn usual(field: &Field) -> Option<&Setting> {
    with_role(field, Role::Value).chain(with_role(field, Role::Presence)).next()
}

fn each(fields: &[Field], setting: impl Fn(&Field) -> Option<&Setting>) -> Vec<Choice> {
    fields.iter().enumerate().filter_map(|(index, field)| Some((index, setting(field)?.clone()))).collect()
}

/// The first documents have each field's usual setting, and the last has none.
pub fn documents(trial: &Trial<'_>) -> Result<Vec<Made>, Error> {
    let fields = &trial.outline.old;
    let mut rounds = vec![each(fields, usual)];
    for role in [Role::Shape, Role::Value, Role::Unset, Role::Zero, Role::Reference, Role::Edge] {
        let turns = usize::from(role == Role::Value)..MOST_OF_A_ROLE;
        let of_role = turns.map(|nth| each(fields, |field| with_role(field, role).nth(nth)));
        rounds.extend(of_role.take_while(|round| !round.is_empty()));
    }
    let mut documents = covering(trial, rounds)?;
    documents.extend(trial.make(vec![Vec::new()])?.remove(0));
    Ok(documents)
}

/// Documents that give each field its first [`Role::Part`].
pub fn with_other_parts(trial: &Trial<'_>) -> Result<Vec<Made>, Error> {
    covering(trial, vec![each(&trial.outline.old, |field| with_role(field, Role::Part).next())])
}

/// For each round, documents that have its choices between them. The other fields have their usual settings.
fn covering(trial: &Trial<'_>, rounds: Vec<Vec<Choice>>) -> Result<Vec<Made>, Error> {
    let fields = &trial.outline.old;
    let usuals = each(fields, usual);
    let mut documents = Vec::new();
    for mut waiting in rounds {
        for _ in 0..MOST_PER_ROUND {
            let mut is_waiting = vec![false; fields.len()];
            waiting.iter().for_each(|(field, _)| is_waiting[*field] = true);
            let others = usuals.iter().filter(|(field, _)| !is_waiting[*field]);
            let Some(made) = trial.make(vec![waiting.iter().chain(others).cloned().collect()])?.remove(0) else {
                break;
            };
            let count = waiting.len();
            made.choices.iter().for_each(|(field, _)| is_waiting[*field] = false);
            waiting.retain(|(field, _)| is_waiting[*field]);
            documents.extend((waiting.len() < count).then_some(made));
            if waiting.is_empty() || waiting.len() == count {
                break;
            }
        }
    }
    Ok(documents)
}
