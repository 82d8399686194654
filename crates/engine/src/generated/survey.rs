//! All that the generated documents show about one upgrade.

use std::collections::{BTreeMap, HashMap};

use mstudio_dialects::{first_few, schemas::Role};

use super::{
    company::{Company, Supported},
    losses::{Flaw, FlawKind, Probes},
    rounds,
    trial::{Choice, Trial, Tried},
};
use crate::{Error, Tracing, report::wording::counted};

/// With at most this many kinds of element, each is also tried alone, which names the one at fault best.
const MOST_TRIED_ALONE: usize = 200;
const MOST_NAMED: usize = 3;

pub struct Survey {
    /// The documents that set many fields at once.
    pub rounds: Vec<Tried>,
    /// The documents that set one field each.
    probes: Vec<Tried>,
    /// Those of them that showed nothing of their field, and were replaced.
    replaced: Vec<Tried>,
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
        let parts = trial.run(rounds::with_other_parts(trial)?, Tracing::Off)?;
        let is_tested = untouched(trial, rounds.iter().chain(parts.iter().filter(|tried| tried.kept.is_some())));
        let touched: Vec<_> = (0..fields.len()).filter(|field| !is_tested[*field]).collect();
        let is_element = |field: &usize| rounds::with_role(&fields[*field], Role::Presence).next().is_some();
        let has_few_elements = (0..fields.len()).filter(is_element).count() <= MOST_TRIED_ALONE;
        let suspects = (0..fields.len()).filter(|field| !is_tested[*field] || has_few_elements && is_element(field));
        let alone =
            suspects.flat_map(|field| fields[field].settings.iter().map(move |setting| vec![(field, setting.clone())]));
        let probes = trial.try_choices(alone.collect(), Tracing::Off)?.into_iter().flatten().collect();
        let (replaced, flaws, new_names) = Default::default();
        let mut survey = Self { rounds, probes, replaced, flaws, new_names, is_tested };

        let companies = survey.companies(trial, &touched)?;
        survey.support(trial, &companies)?;
        survey.judge_probes(trial)?;
        let is_lost = |field| survey.flaws.iter().any(|flaw| flaw.field == field && flaw.loses_usual_values());
        let losses = trial.losses_in(
            companies.iter().filter(|company| company.loses() && !is_lost(company.field)).collect(),
            |field| survey.new_names.contains_key(&field),
        )?;
        survey.flaws.extend(losses);
        companies.iter().for_each(|company| survey.is_tested[company.field] |= company.keeps() || company.loses());
        Ok(survey)
    }

    pub fn documents(&self) -> impl Iterator<Item = &Tried> {
        let probes = self.probes.iter().chain(&self.replaced);
        self.rounds.iter().chain(probes.filter(|tried| tried.made.choices[0].1.role != Role::Part))
    }

    /// Two documents that differ in this field alone.
    pub fn pair(&self, field: usize) -> Option<[&Tried; 2]> {
        let all = self.probes.iter().filter(|tried| tried.made.choices[0].0 == field).collect();
        Probes { field, all, bare: self.bare() }.pair()
    }

    fn by_field(&self) -> Vec<Probes<'_>> {
        Probes::by_field(&self.probes, self.bare())
    }

    fn bare(&self) -> Option<&Tried> {
        self.rounds.last().filter(|tried| tried.made.choices.is_empty())
    }

    fn companies(&self, trial: &Trial<'_>, touched: &[usize]) -> Result<Vec<Company>, Error> {
        let fields = &trial.outline.old;
        // Elements that hold no value do not bear on each other.
        if fields.iter().all(|field| rounds::with_role(field, Role::Value).next().is_none()) {
            return Ok(Vec::new());
        }
        let is_usual =
            |(field, setting): &Choice| Some(setting) == rounds::usual(&fields[*field]) || setting.role == Role::Shape;
        let documents =
            self.rounds.iter().filter(|tried| tried.kept.is_some() && tried.made.choices.iter().all(is_usual));
        trial.companies(touched, &documents.collect::<Vec<_>>())
    }

    /// Gives each field that only comes through beside others the documents that have those others.
    fn support(&mut self, trial: &Trial<'_>, companies: &[Company]) -> Result<(), Error> {
        let by_field = self.by_field();
        let alone = |field: usize| by_field.iter().find(|probes| probes.field == field);
        let needs_support = |company: &&Company| company.keeps() && !alone(company.field).is_some_and(Probes::is_kept);
        let supports = trial.supports(companies.iter().filter(needs_support).collect())?;
        let flaw = |Supported { support, fields, .. }: &Supported| {
            let lost: Vec<_> = fields.iter().filter_map(|field| Some((*field, alone(*field)?.pair()?[0]))).collect();
            let (&(field, tried), others) = lost.split_first()?;
            let needed: Vec<_> = support.iter().map(|(other, _)| trial.name(*other).to_owned()).collect();
            let needed = first_few(&needed, MOST_NAMED).replace(", ", " and ");
            let more = match others.len() {
                0 => String::new(),
                count => format!(
                    " So {} {}.",
                    if count == 1 { "is" } else { "are" },
                    counted(count, "other field", "other fields")
                ),
            };
            let (case, message) =
                (format!(" without {needed}"), format!("is lost in a document without {needed}.{more}"));
            Some(Flaw { kind: FlawKind::Lost, field, case, message, shown_by: tried.made.clone(), at: None })
        };
        self.flaws = supports.iter().filter_map(flaw).collect();
        for Supported { fields, probes, .. } in supports {
            self.replaced.extend(self.probes.extract_if(.., |tried| fields.contains(&tried.made.choices[0].0)));
            self.probes.extend(probes);
        }
        Ok(())
    }

    fn judge_probes(&mut self, trial: &Trial<'_>) -> Result<(), Error> {
        let by_field = self.by_field();
        let landed = |probes: &Probes| {
            Some((probes.field, (probes.pair()?[0].result.clone()?, vec![probes.landing_of_whole()?])))
        };
        let (fields, results): (Vec<_>, Vec<_>) = by_field.iter().filter_map(landed).unzip();
        let named = fields.into_iter().zip(trial.read(results)?);
        let new_names: BTreeMap<_, _> =
            named.filter_map(|(field, mut read)| Some((field, read.names.pop()??))).collect();
        let flaws: Vec<_> = by_field
            .iter()
            .flat_map(|probes| probes.flaws(trial, new_names.get(&probes.field).map(String::as_str)))
            .collect();
        let tested: Vec<_> =
            by_field.iter().filter(|probes| probes.pair().is_some()).map(|probes| probes.field).collect();
        tested.into_iter().for_each(|field| self.is_tested[field] = true);
        self.flaws.extend(flaws);
        self.new_names = new_names;
        Ok(())
    }
}

/// By field: whether both schemas declare it alike, and each value that it had is in the result as it was.
fn untouched<'t>(trial: &Trial<'_>, rounds: impl Iterator<Item = &'t Tried>) -> Vec<bool> {
    let new: HashMap<_, _> =
        trial.outline.new.iter().rev().map(|new| (new.name.as_str(), new.words.as_str())).collect();
    let fields = &trial.outline.old;
    let (mut is_placed, mut is_touched) = (vec![false; fields.len()], vec![false; fields.len()]);
    for tried in rounds {
        tried.made.choices.iter().for_each(|(field, _)| is_placed[*field] = true);
        tried.changed_choices().for_each(|(field, _)| is_touched[*field] = true);
    }
    let is_alike = |field: usize| new.get(trial.name(field)) == Some(&fields[field].declared.words.as_str());
    (0..fields.len()).map(|field| is_placed[field] && !is_touched[field] && is_alike(field)).collect()
}
