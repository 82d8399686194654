//! Tries a field beside others. Scripts may lose a value only in a list's second entry, or keep it only beside a name.

use mstudio_dialects::schemas::Role;

use super::{
    losses::{self, Flaw, FlawKind, Probes},
    rounds, shrink,
    trial::{Choice, Made, Trial, Tried},
};
use crate::{Error, Tracing};

/// Each search for the fewest other choices takes many runs, so only this many are made of each kind.
const MOST_SEARCHES: usize = 8;

/// A field, and the other choices of a document that has it.
pub struct Company {
    pub field: usize,
    others: Vec<Choice>,
    /// The two documents that differ in the field alone, where both gave a result.
    pair: Option<[Tried; 2]>,
}

impl Company {
    pub fn keeps(&self) -> bool {
        self.pair.as_ref().is_some_and(|[first, second]| first.kept != second.kept)
    }

    pub fn loses(&self) -> bool {
        self.pair.is_some() && !self.keeps()
    }
}

/// Fields that come through only beside some other choices, with their documents.
pub struct Supported {
    pub support: Vec<Choice>,
    pub fields: Vec<usize>,
    pub probes: Vec<Tried>,
}

impl Trial<'_> {
    fn try_in(&self, cases: Vec<(usize, Vec<Choice>)>) -> Result<Vec<Company>, Error> {
        let two = |(field, others): &(usize, Vec<Choice>)| {
            let declared = &self.outline.old[*field];
            let settings = [rounds::usual(declared), rounds::with_role(declared, Role::Value).nth(1)];
            settings.map(|setting| {
                setting.map(|setting| (*field, setting.clone())).into_iter().chain(others.iter().cloned()).collect()
            })
        };
        let mut tried = self.try_choices(cases.iter().flat_map(two).collect(), Tracing::Off)?.into_iter();
        let company = |(field, others)| {
            let [first, second] = [(); 2].map(|()| tried.next().flatten().filter(|tried| tried.kept.is_some()));
            let pair = first.zip(second).filter(|(first, second)| first.made.document != second.made.document);
            Company { field, others, pair: pair.map(Into::into) }
        };
        Ok(cases.into_iter().map(company).collect())
    }

    /// Each of these fields, in each of these documents that has it.
    pub fn companies(&self, fields: &[usize], documents: &[&Tried]) -> Result<Vec<Company>, Error> {
        let case = |(field, tried): (usize, &&Tried)| {
            let (name, choices) = (self.name(field), &tried.made.choices);
            choices.iter().find(|(chosen, setting)| *chosen == field && setting.role != Role::Shape)?;
            // What lies within the field would bring it back.
            Some((
                field,
                choices.iter().filter(|(other, _)| !super::is_within(self.name(*other), name)).cloned().collect(),
            ))
        };
        self.try_in(
            fields
                .iter()
                .flat_map(|field| documents.iter().map(move |tried| (*field, tried)))
                .filter_map(case)
                .collect(),
        )
    }

    fn smallest_company(&self, start: &Company, shows: fn(&Company) -> bool) -> Result<Company, Error> {
        let others = shrink::smallest(start.others.clone(), |sets| {
            Ok(self.try_in(sets.iter().map(|set| (start.field, set.clone())).collect())?.iter().map(shows).collect())
        })?;
        Ok(self.try_in(vec![(start.field, others)])?.remove(0))
    }

    /// For fields that fail or are lost when they stand alone: the fewest other choices that let them come through.
    pub fn supports(&self, mut waiting: Vec<&Company>) -> Result<Vec<Supported>, Error> {
        let mut found = Vec::new();
        waiting.dedup_by_key(|company| company.field);
        while !waiting.is_empty() && found.len() < MOST_SEARCHES {
            let (first, support) = (waiting[0].field, self.smallest_company(waiting[0], Company::keeps)?.others);
            let mut sets = Vec::new();
            for field in waiting.iter().map(|company| company.field) {
                let others = support.iter().filter(|(other, _)| *other != field);
                let with =
                    |setting| [(field, Clone::clone(setting))].into_iter().chain(others.clone().cloned()).collect();
                sets.extend(self.outline.old[field].settings.iter().map(with));
            }
            let mut probes: Vec<_> = self.try_choices(sets, Tracing::Off)?.into_iter().flatten().collect();
            let fields: Vec<_> = Probes::by_field(&probes, None)
                .iter()
                .filter(|probes| probes.is_kept())
                .map(|probes| probes.field)
                .collect();
            probes.retain(|tried| fields.contains(&tried.made.choices[0].0));
            waiting.retain(|company| company.field != first && !fields.contains(&company.field));
            found.push(Supported { support, fields, probes });
        }
        Ok(found)
    }

    /// One flaw for each field that one of these companies loses. It names the company where the field `is_kept` elsewhere.
    pub fn losses_in(&self, mut companies: Vec<&Company>, is_kept: impl Fn(usize) -> bool) -> Result<Vec<Flaw>, Error> {
        let mut flaws = Vec::new();
        companies.dedup_by_key(|company| company.field);
        for (index, company) in companies.into_iter().enumerate() {
            let smallest =
                (index < MOST_SEARCHES).then(|| self.smallest_company(company, Company::loses)).transpose()?;
            let Company { field, others, pair: Some([first, second]) } = smallest.as_ref().unwrap_or(company) else {
                continue;
            };
            let beside = self.label(&Made { choices: others.clone(), ..first.made.clone() });
            let beside = if smallest.is_some() { beside } else { "other fields are set too".to_owned() };
            let place = if others.is_empty() || !is_kept(*field) { String::new() } else { format!(" where {beside}") };
            let message = losses::loss(&first.made, &second.made, *field, &place);
            flaws.push(Flaw {
                kind: FlawKind::Lost,
                field: *field,
                case: String::new(),
                message,
                shown_by: first.made.clone(),
                at: None,
            });
        }
        Ok(flaws)
    }
}
