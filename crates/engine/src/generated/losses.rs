//! Whether what a user set in one field is still there.
//!
//! A script may rename, move and convert a value, so no search can find it in a result. But if two documents differ in
//! that value alone and give the same result, it is lost. Where their results differ is where it went.

use mstudio_dialects::{
    first_few,
    schemas::{Declared, Role, Setting},
};
use mstudio_document::{Cause, Value, pointer};

use super::{
    trial::{Made, Trial, Tried},
    views,
};
use crate::Location;

const AS_TEXT: &str = " as text";

#[derive(Clone, Copy, PartialEq)]
pub enum FlawKind {
    Lost,
    /// It `is_coerced` where the script seems to take it for 0, false or a text, and not to fill it in on purpose.
    UnsetBecameValue {
        is_coerced: bool,
    },
    /// Its unit has changed, and its number has not.
    Unconverted,
}

pub struct Flaw {
    pub kind: FlawKind,
    pub field: usize,
    /// Where only some of the field's values are meant, it follows the field's name: ` = "pie"`.
    pub case: String,
    /// Follows the field's name.
    pub message: String,
    pub shown_by: Made,
    /// The pointer of the wrong value in that document's result, where there is one.
    pub at: Option<String>,
}

impl Flaw {
    pub fn is_whole_loss(&self) -> bool {
        self.kind == FlawKind::Lost && self.case.is_empty()
    }

    /// Whether a field's usual values are lost in any company.
    pub fn loses_usual_values(&self) -> bool {
        self.is_whole_loss() || self.case == AS_TEXT
    }

    /// The line that wrote the wrong value, from a traced run of [`Self::shown_by`].
    pub fn line_in(&self, traced: &Tried) -> Option<Location> {
        let changes = traced.report.steps.iter().flat_map(|step| &step.changes);
        let at = self.at.as_ref()?;
        changes.rev().filter(|change| pointer::below(at, &change.pointer).is_some()).find_map(|change| {
            match &change.cause {
                Some(Cause::Line { file, line }) => Some(Location { file: file.clone(), line: *line, column: 1 }),
                _ => None,
            }
        })
    }
}

/// One field's documents. Each has one of its settings first, and after it only what the scripts cannot do without.
pub struct Probes<'t> {
    pub field: usize,
    pub all: Vec<&'t Tried>,
    /// The document with no choice at all.
    pub bare: Option<&'t Tried>,
}

fn setting_of(tried: &Tried) -> Option<&Setting> {
    tried.made.choices.first().map(|(_, setting)| setting)
}

impl<'t> Probes<'t> {
    /// The documents of each field must stand together.
    pub fn by_field(probes: &'t [Tried], bare: Option<&'t Tried>) -> Vec<Self> {
        let groups = probes.chunk_by(|left, right| left.made.choices[0].0 == right.made.choices[0].0);
        groups.map(|all| Self { field: all[0].made.choices[0].0, all: all.iter().collect(), bare }).collect()
    }

    /// Those of a role that gave a result, each with it.
    fn results(&self, role: Role) -> Vec<(&'t Tried, &'t Value)> {
        let of_role = self.all.iter().filter(|tried| setting_of(tried).is_some_and(|setting| setting.role == role));
        of_role.filter_map(|tried| Some((*tried, tried.kept.as_ref()?))).collect()
    }

    /// Two documents that differ in this field alone. Their results differ too, where any two do.
    pub fn pair(&self) -> Option<[&'t Tried; 2]> {
        let without = self.bare.filter(|bare| bare.kept.is_some());
        if let Some((there, _)) = self.results(Role::Presence).first() {
            return Some([there, without?]);
        }
        let values = self.results(Role::Value);
        let (first, result) = *values.first()?;
        // An empty value may differ from the others though they are all lost, so only numbers at the edge count.
        let is_telling = |(tried, _): &(&Tried, &Value)| {
            setting_of(tried)
                .and_then(Setting::value)
                .is_some_and(|value| !views::is_empty(&value) && value.as_str() != Some(""))
        };
        let edges = self.results(Role::Edge).into_iter().filter(is_telling);
        let differing = values[1..].iter().copied().chain(edges).find(|(_, other)| *other != result);
        // Only the value that came through shows where it went.
        if let Some((edge, other)) = differing.filter(|(_, other)| views::only_in(result, other).is_empty())
            && !views::only_in(other, result).is_empty()
        {
            return Some([edge, first]);
        }
        let only_other = || self.results(Role::Unset).first().copied();
        Some([first, differing.or(values.get(1).copied()).or_else(only_other)?.0])
    }

    pub fn is_kept(&self) -> bool {
        self.pair().is_some_and(|[first, second]| first.kept != second.kept)
    }

    /// The pointers in the first of [`Self::pair`]'s results that the field's value decides.
    pub fn landing(&self) -> Vec<String> {
        let results = self.pair().and_then(|[first, second]| first.kept.as_ref().zip(second.kept.as_ref()));
        results.map(|(first, second)| views::only_in(first, second)).unwrap_or_default()
    }

    /// The first of those, for the whole of a value that has parts.
    pub fn landing_of_whole(&self) -> Option<String> {
        let at = self.landing().into_iter().next()?;
        let [first, second] = self.pair()?.map(|tried| setting_of(tried).and_then(Setting::value).unwrap_or_default());
        let within = views::only_in(&first, &second).into_iter().next().unwrap_or_default();
        Some(at.strip_suffix(&within).unwrap_or(&at).to_owned())
    }

    fn flaw(&self, kind: FlawKind, case: &str, message: String, tried: &Tried) -> Flaw {
        Flaw { kind, field: self.field, case: case.to_owned(), message, shown_by: tried.made.clone(), at: None }
    }

    /// `new_name` is that of the field where the value lands.
    pub fn flaws(&self, trial: &Trial<'_>, new_name: Option<&str>) -> Vec<Flaw> {
        let Some([first, second]) = self.pair() else { return Vec::new() };
        if first.kept == second.kept {
            return vec![self.flaw(FlawKind::Lost, "", loss(&first.made, &second.made, self.field, ""), first)];
        }
        let mut flaws = self.merged_choices(trial);
        if let [(path, result), (_, other), ..] = self.results(Role::Reference)[..]
            && result == other
        {
            let message = "is lost where it is an access path: the result is the same wherever the path leads.";
            flaws.push(self.flaw(FlawKind::Lost, " as an access path", message.to_owned(), path));
        }
        let (landing, now) = (self.landing(), trial.outline.new.iter().find(|new| Some(new.name.as_str()) == new_name));
        flaws.extend(self.lost_as_text());
        flaws.extend(self.lost_parts(now));
        flaws.extend(self.lost_zero(&landing));
        let target = new_name.filter(|name| *name != trial.name(self.field));
        flaws.extend(self.invented(&landing, target).into_iter().take(1));
        flaws.extend(self.unconverted(trial, now));
        flaws
    }

    /// Where a text became a number, and only a text that is one comes through.
    fn lost_as_text(&self) -> Option<Flaw> {
        let [(first, result), (_, other)] = self.results(Role::Value)[..] else { return None };
        let is_text = setting_of(first)?.value()?.as_str().is_some();
        let message = || {
            format!(
                "is lost where it is no number, as where it {}.",
                setting_of(first).map_or("", |setting| &setting.label)
            )
        };
        (is_text && result == other).then(|| self.flaw(FlawKind::Lost, AS_TEXT, message(), first))
    }

    fn lost_parts(&self, now: Option<&Declared>) -> Option<Flaw> {
        const MOST_NAMED: usize = 4;
        let (first, result) = *self.results(Role::Value).first()?;
        // A number that must be whole now cannot keep its fraction.
        let is_rounded =
            setting_of(first)?.value()?.as_f64().is_some() && now.is_some_and(|now| now.words.starts_with("int"));
        let lost: Vec<_> =
            self.results(Role::Part).into_iter().filter(|(_, same)| *same == result && !is_rounded).collect();
        let mut parts: Vec<_> =
            lost.iter().filter_map(|(tried, _)| Some(setting_of(tried)?.other_part()?.to_owned())).collect();
        parts.dedup();
        let message =
            format!("is lost in part: the result is the same whatever its {}.", first_few(&parts, MOST_NAMED));
        Some(self.flaw(FlawKind::Lost, &format!(" ({})", parts.join(", ")), message, lost.first()?.0))
    }

    /// A guard such as `if (value)` or `value || 10` takes 0 for no value.
    fn lost_zero(&self, landing: &[String]) -> Option<Flaw> {
        let (zero, result) = *self.results(Role::Zero).first()?;
        if landing.iter().any(|at| result.at(at).and_then(Value::as_f64) == Some(0.0)) {
            return None;
        }
        let outcome = match self.results(Role::Unset).iter().any(|(_, same)| *same == result) {
            true => "the result is as if it had no value".to_owned(),
            false => {
                // Where other values are only multiplied, 0 stays 0.
                let factor = |(tried, result): &(&Tried, &Value)| {
                    Some(result.at(landing.first()?)?.as_f64()? / setting_of(tried)?.value()?.as_f64()?)
                };
                let [first, second] = self.results(Role::Value).iter().filter_map(factor).collect::<Vec<_>>()[..]
                else {
                    return None;
                };
                let found = result.at(landing.first()?).filter(|_| (first / second - 1.0).abs() < 1e-9);
                format!("it becomes {}", found?.to_brief())
            }
        };
        Some(self.flaw(FlawKind::Lost, " = 0", format!("is lost where it is 0: {outcome}."), zero))
    }

    /// Each choice that gives the same result as another, and is not itself in that result.
    fn merged_choices(&self, trial: &Trial<'_>) -> Vec<Flaw> {
        let values = self.results(Role::Value);
        let merged = values.iter().filter(|_| trial.outline.old[self.field].is_choice).filter_map(|(tried, result)| {
            let (same, _) = values.iter().find(|(other, same)| same == result && !std::ptr::eq(*other, *tried))?;
            let (_, different) = values.iter().find(|(_, different)| different != result)?;
            let (value, other) = (setting_of(tried)?.value()?, setting_of(same)?);
            let is_there = views::only_in(result, different).iter().any(|at| {
                result.at(at).is_some_and(|found| *found == value || value.items() == std::slice::from_ref(found))
            });
            let message = format!(
                "is lost where it is {}: the result is the same as where it {}.",
                value.to_brief(),
                other.label
            );
            (!is_there).then(|| {
                self.flaw(
                    FlawKind::Lost,
                    &format!(" = {}", value.as_str().map_or(value.to_json(), str::to_owned)),
                    message,
                    tried,
                )
            })
        });
        merged.collect()
    }

    /// Real values where an unset one lands, unless a schema explains them.
    fn invented(&self, landing: &[String], target: Option<&str>) -> Vec<Flaw> {
        let assumed = self.results(Role::Assumed);
        let unset =
            self.results(Role::Unset).into_iter().filter(|(_, result)| assumed.iter().all(|(_, same)| same != result));
        let is_nonsense = |text: &str| ["null", "undefined", "NaN"].iter().any(|word| text.contains(word));
        let is_falsy = |tried: &&&Tried| {
            setting_of(tried).is_some_and(|own| matches!(own.json.as_deref(), Some("0" | "false" | "\"\"")))
        };
        let invented = |(tried, result): (&Tried, &Value)| {
            let is_invented = |at: &&String| {
                let (value, is_given) =
                    (result.at(at), tried.given.iter().any(|given| pointer::below(at, given).is_some()));
                value.is_some_and(|value| {
                    value.as_str().map_or(!is_given && !value.is_null(), |text| {
                        is_nonsense(text) || !is_given && !text.is_empty()
                    })
                })
            };
            let at = landing.iter().find(is_invented)?;
            let value = result.at(at)?.to_brief();
            let message = format!(
                "{}, and {} {value}.",
                setting_of(tried)?.label,
                target.map_or("becomes".to_owned(), |name| format!("{name} becomes"))
            );
            let is_coerced = is_nonsense(&value)
                || self.all.iter().filter(is_falsy).any(|falsy| falsy.kept.as_ref() == Some(result));
            Some(Flaw {
                at: Some(at.clone()),
                ..self.flaw(FlawKind::UnsetBecameValue { is_coerced }, " unset", message, tried)
            })
        };
        unset.filter_map(invented).collect()
    }

    fn unconverted(&self, trial: &Trial<'_>, now: Option<&Declared>) -> Option<Flaw> {
        let then = trial.outline.old[self.field].declared.unit.as_ref()?;
        let now = now?.unit.as_ref()?;
        let [first, _] = self.pair()?;
        let value = setting_of(first)?.value()?;
        let is_untouched = first.kept.as_ref()?.at(&self.landing_of_whole()?) == Some(&value);
        let message = format!("was in [{then}] and is now in [{now}], but {} stays as it is.", value.to_brief());
        (then != now && is_untouched).then(|| self.flaw(FlawKind::Unconverted, " unit", message, first))
    }
}

/// `place` says in which documents, where it is not in all.
pub(super) fn loss(first: &Made, second: &Made, field: usize, place: &str) -> String {
    let setting =
        |made: &Made| made.choices.iter().find(|(chosen, _)| *chosen == field).map(|(_, setting)| setting.clone());
    match [first, second].map(setting) {
        [Some(first), Some(second)] if first.label != second.label && first.label.len() + second.label.len() < 70 => {
            format!(
                "is lost{place}: the result is the same whether it {} or {}.",
                first.label,
                second.label.trim_start_matches("is ")
            )
        }
        [_, Some(_)] => format!("is lost{place}: the result is the same whatever it holds."),
        _ => format!("is lost{place}: the new version reads nothing of it."),
    }
}
