//! Upgrades documents through each release in turn, each with its own scripts, and compares with the direct upgrade.

use std::{cell::RefCell, collections::HashMap, sync::Arc};

use mstudio_document::{Value, parse, pointer};

use super::{
    direct::witness,
    report::{Declaration, Problem, ProblemKind},
};
use crate::{
    Document, Error, Finding,
    generated::{Trial, Tried, views},
    report::wording::counted,
};

/// One forgotten step changes many fields, and the first few say which step it is.
const MOST_PROBLEMS: usize = 5;

/// The upgrade from one release to the next.
pub struct Hop<'a> {
    /// The release that it leads to.
    pub name: String,
    trial: Trial<'a>,
    /// By the input's text. The documents of older rows come through here too, mostly in the same form.
    results: RefCell<HashMap<Arc<str>, Result<Document, Finding>>>,
}

impl<'a> Hop<'a> {
    pub fn new(name: String, trial: Trial<'a>) -> Self {
        Self { name, trial, results: RefCell::default() }
    }

    fn upgrade(&self, documents: &[Document]) -> Result<Vec<Result<Document, Finding>>, Error> {
        let (text, mut results) =
            (|document: &Document| document.text.clone().unwrap_or_default(), self.results.borrow_mut());
        let new: Vec<_> = documents.iter().filter(|document| !results.contains_key(&text(document))).cloned().collect();
        results.extend(new.iter().map(text).zip(self.trial.upgrade(new.clone())?));
        Ok(documents.iter().map(|document| results[&text(document)].clone()).collect())
    }
}

/// For each two documents that differ in one field: the names that later releases gave it, for as long as one kept it.
pub fn later_names(pairs: Vec<Option<[&Tried; 2]>>, hops: &[Hop<'_>]) -> Result<Vec<Vec<String>>, Error> {
    let mut names = vec![Vec::new(); pairs.len()];
    let documents =
        |(index, pair): (usize, Option<[&Tried; 2]>)| Some((index, pair?.map(|tried| tried.made.document.clone())));
    let mut followed: Vec<_> = pairs.into_iter().enumerate().filter_map(documents).collect();
    for hop in hops {
        if followed.is_empty() {
            break;
        }
        let results = hop.upgrade(&Vec::from_iter(followed.iter().flat_map(|(_, pair)| pair.clone())))?;
        let upgraded = followed.iter().zip(results.chunks(2));
        followed = upgraded
            .filter_map(|((index, _), two)| Some((*index, [two[0].clone().ok()?, two[1].clone().ok()?])))
            .collect();
        let readings = hop.trial.read(
            followed.iter().flat_map(|(_, pair)| pair.clone()).map(|document| (document, Vec::new())).collect(),
        )?;
        let kept: Vec<_> =
            readings.iter().map(|reading| views::pruned(&parse(&reading.kept).unwrap_or_default())).collect();
        let landed = followed.into_iter().zip(kept.chunks(2));
        let places: Vec<_>;
        (followed, places) =
            landed.filter_map(|(pair, two)| Some((pair, views::only_in(&two[0], &two[1]).into_iter().next()?))).unzip();
        let asked = followed.iter().zip(places).map(|((_, [first, _]), at)| (first.clone(), vec![at]));
        for ((index, _), reading) in followed.iter().zip(hop.trial.read(asked.collect())?) {
            names[*index].extend(reading.names.into_iter().flatten());
        }
    }
    Ok(names)
}

#[derive(Default)]
pub struct Comparison {
    pub problems: Vec<Problem>,
    pub compared: usize,
    /// Why some documents were not compared.
    pub note: Option<String>,
}

/// `hops` lead from the row's version to the bundle.
pub fn compare(row: &str, direct: &Trial<'_>, tried: &[&Tried], hops: &[Hop<'_>]) -> Result<Comparison, Error> {
    let mut comparison = Comparison::default();
    let mut tried: Vec<_> = tried.iter().copied().filter(|tried| tried.kept.is_some()).collect();
    tried.sort_by_cached_key(|tried| tried.made.rank());
    let mut documents: Vec<_> = tried.iter().map(|tried| tried.made.document.clone()).collect();
    let between: Vec<_> = hops[..hops.len() - 1].iter().map(|hop| hop.name.clone()).collect();
    let through = match &between[..] {
        [first, _, .., last] => format!("{first} to {last}"),
        few => few.join(" and "),
    };
    for (index, hop) in hops.iter().enumerate() {
        let results = hop.upgrade(&documents)?;
        let failure = tried.iter().zip(&results).find_map(|(tried, result)| Some((tried, result.as_ref().err()?)));
        match failure {
            Some((tried, finding)) if index + 1 == hops.len() && !finding.is(&crate::codes::ABORTED) => {
                let message = format!("After upgrading through {through}, this release fails: {}", finding.message);
                let problem = Problem { message, ..Problem::of_finding(ProblemKind::Differs, finding) };
                comparison.problems.push(Problem { witness: Some(witness(row, direct, &tried.made)?), ..problem });
            }
            Some((_, finding)) => {
                let note = || {
                    format!(
                        "The scripts of {} fail on some documents, which were not compared step by step: {}",
                        hop.name, finding.message
                    )
                };
                comparison.note.get_or_insert_with(note);
            }
            None => {}
        }
        (tried, documents) =
            tried.into_iter().zip(results).filter_map(|(tried, result)| Some((tried, result.ok()?))).unzip();
    }
    comparison.compared = tried.len();

    let readings = direct.read(documents.iter().map(|document| (document.clone(), Vec::new())).collect())?;
    let mut named = Vec::new();
    for ((tried, document), reading) in tried.into_iter().zip(documents).zip(readings) {
        let stepwise = views::without(parse(&reading.kept).unwrap_or_default(), &tried.report.varying);
        let Some((kept, result)) =
            tried.kept.as_ref().zip(tried.result.as_ref()).filter(|(kept, _)| **kept != stepwise)
        else {
            continue;
        };
        if comparison.problems.len() >= MOST_PROBLEMS {
            break;
        }
        let sides =
            vec![(document, views::only_in(&stepwise, kept)), (result.clone(), views::only_in(kept, &stepwise))];
        let pointers: Vec<_> = sides.iter().flat_map(|(_, pointers)| pointers.clone()).collect();
        let mut fresh = Vec::new();
        for (at, name) in pointers.iter().zip(direct.read(sides)?.into_iter().flat_map(|reading| reading.names)) {
            let name = name.unwrap_or_else(|| pointer::readable(at));
            if !named.contains(&name) && direct.bundle.config.reason_for(&declaration(&name)).is_none() {
                named.push(name.clone());
                fresh.push((at, name));
            }
        }
        let Some(((at, name), others)) = fresh.split_first() else { continue };
        // A credential may stand anywhere in a result, so no value of a sample that has one is quoted.
        let shown = |kept: &Value| match kept.at(at).filter(|value| !value.is_null()) {
            Some(_) if tried.made.is_sample && tried.report.masked => "another value".to_owned(),
            value => value.map_or("nothing".to_owned(), Value::to_brief),
        };
        let mut message = match (shown(kept), shown(&stepwise)) {
            (now, then) if now == then => {
                format!("{name} is not the same after a direct upgrade as after upgrading through {through}.")
            }
            (now, then) => {
                format!("{name} holds {now} after a direct upgrade, and {then} after upgrading through {through}.")
            }
        };
        message.extend(
            (!others.is_empty())
                .then(|| format!(" {} too.", counted(others.len(), "other field differs", "other fields differ"))),
        );
        comparison.problems.push(Problem {
            subject: Some(name.clone()),
            location: super::direct::main_place(&direct.bundle),
            witness: Some(witness(row, direct, &tried.made)?),
            declaration: Some(declaration(name)),
            ..Problem::new(ProblemKind::Differs, message)
        });
    }
    Ok(comparison)
}

fn declaration(name: &str) -> Declaration {
    Declaration::intended(format!("{name} step by step"))
}
