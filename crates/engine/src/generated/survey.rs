//! All that the generated documents show about one upgrade.

use std::collections::{BTreeMap, HashMap};

use mstudio_dialects::schemas::Role;
use mstudio_document::{Value, parse};

use super::{
    losses::{Flaw, FlawKind, Probes},
    rounds,
    trial::{Trial, Tried},
    views,
};
use crate::{Error, Tracing};

/// With at most this many kinds of element, each is also tried alone, which names the one at fault best.
const MOST_TRIED_ALONE: usize = 200;

pub struct Survey {
    /// The documents that set many fields at once.
    pub rounds: Vec<Tried>,
    /// The documents that set one field each.
    pub probes: Vec<Tried>,
    pub flaws: Vec<Flaw>,
    /// By field: the name of the new field that its value goes to.
    pub new_names: BTreeMap<usize, String>,
    /// By field: whether a result showed what becomes of it.
    pub is_tested: Vec<bool>,
}

impl Survey {
    pub fn of(trial: &Trial<'_>) -> Result<Self, Error> {
        let fields = &trial.outline.old;
        let rounds = trial.run(rounds::documents(trial)?, Tracing::Off)?;
        let mut is_tested = untouched(trial, &rounds);
        let is_element = |field: usize| rounds::with_role(&fields[field], Role::Presence).next().is_some();
        let has_few_elements = (0..fields.len()).filter(|field| is_element(*field)).count() <= MOST_TRIED_ALONE;
        let suspects: Vec<_> =
            (0..fields.len()).filter(|field| !is_tested[*field] || has_few_elements && is_element(*field)).collect();
        let alone = suspects
            .iter()
            .flat_map(|field| fields[*field].settings.iter().map(|setting| vec![(*field, setting.clone())]));
        let probes: Vec<_> = trial.try_choices(alone.collect(), Tracing::Off)?.into_iter().flatten().collect();

        let by_field = probes_by_field(&rounds, &probes);
        let landed: Vec<_> = by_field
            .iter()
            .filter_map(|probes| Some((probes.field, probes.pair()?[0].result.clone()?, probes.landing_of_whole()?)))
            .collect();
        let readings = trial.read(landed.iter().map(|(_, result, at)| (result.clone(), vec![at.clone()])).collect())?;
        let new_names: BTreeMap<_, _> = landed
            .iter()
            .zip(readings)
            .filter_map(|((field, ..), mut read)| Some((*field, read.names.pop()??)))
            .collect();
        let mut flaws: Vec<_> = by_field
            .iter()
            .flat_map(|probes| probes.flaws(trial, new_names.get(&probes.field).map(String::as_str)))
            .collect();

        let is_lost = |field: &usize| {
            flaws.iter().any(|flaw| flaw.field == *field && flaw.kind == FlawKind::Lost && flaw.case.is_empty())
        };
        let is_touched = |field: &&usize| !is_tested[**field] && rounds::usual(&fields[**field]).is_some();
        let kept: Vec<_> = suspects.iter().filter(is_touched).copied().filter(|field| !is_lost(field)).collect();
        let is_usual = |tried: &&Tried| {
            let is_usual = |(field, setting): &(usize, _)| {
                Some(setting) == rounds::usual(&fields[*field]) || setting.role == Role::Shape
            };
            tried.kept.is_some() && tried.made.choices.iter().all(is_usual)
        };
        // Elements that hold no value do not bear on each other.
        let has_values = fields.iter().any(|field| rounds::with_role(field, Role::Value).next().is_some());
        let companies: Vec<_> = rounds.iter().filter(is_usual).filter(|_| has_values).collect();
        flaws.extend(trial.losses_in_company(&kept, &companies)?);

        for probes in &by_field {
            let holds_values = rounds::usual(&fields[probes.field]).is_some();
            is_tested[probes.field] |=
                probes.pair().is_some() || !holds_values && probes.all.iter().any(|tried| tried.kept.is_some());
        }
        for field in kept {
            is_tested[field] |=
                companies.iter().any(|tried| tried.made.choices.iter().any(|(chosen, _)| *chosen == field));
        }
        Ok(Self { rounds, probes, flaws, new_names, is_tested })
    }

    pub fn documents(&self) -> impl Iterator<Item = &Tried> {
        self.rounds.iter().chain(&self.probes)
    }

    /// Two documents that differ in this field alone.
    pub fn pair(&self, field: usize) -> Option<[&Tried; 2]> {
        probes_by_field(&self.rounds, &self.probes).into_iter().find(|probes| probes.field == field)?.pair()
    }
}

fn probes_by_field<'t>(rounds: &'t [Tried], probes: &'t [Tried]) -> Vec<Probes<'t>> {
    let bare = rounds.last().filter(|tried| tried.made.choices.is_empty());
    let groups = probes.chunk_by(|left, right| left.made.choices[0].0 == right.made.choices[0].0);
    groups.map(|all| Probes { field: all[0].made.choices[0].0, all: all.iter().collect(), bare }).collect()
}

/// By field: whether both schemas declare it alike, and each value that it had is in the result as it was.
fn untouched(trial: &Trial<'_>, rounds: &[Tried]) -> Vec<bool> {
    let new: HashMap<_, _> =
        trial.outline.new.iter().rev().map(|new| (new.name.as_str(), new.words.as_str())).collect();
    let fields = &trial.outline.old;
    let (mut is_placed, mut is_touched) = (vec![false; fields.len()], vec![false; fields.len()]);
    for Tried { made, kept, .. } in rounds {
        let input = made.document.text.as_ref().ok().and_then(|text| parse(text).ok()).unwrap_or_default();
        for ((field, setting), at) in made.choices.iter().zip(&made.places) {
            let is_same = |kept: &Value| {
                let [before, after] = [&input, kept].map(|value| value.at(at).map(views::pruned).unwrap_or_default());
                before == after || setting.role == Role::Shape && setting.json.is_none()
            };
            is_placed[*field] = true;
            is_touched[*field] |= !kept.as_ref().is_some_and(is_same);
        }
    }
    let is_alike = |field: usize| new.get(trial.name(field)) == Some(&fields[field].declared.words.as_str());
    (0..fields.len()).map(|field| is_placed[field] && !is_touched[field] && is_alike(field)).collect()
}
