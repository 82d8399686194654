//! Moves values to Node and back as JSON text, with notes on what that text cannot say.
//!
//! V8 has no room in a number for a mark. So a long number is pinned to its place by a getter, and has its stored digits
//! for as long as no script writes to that place. Any copy of it counts as computed.

use std::{iter::Peekable, sync::Arc, vec};

use mstudio_document::{Object, Text, Value, parse};
use serde::Deserialize;

use crate::{
    Exported,
    process::watchdog,
    values::{
        CopySources, DigitsToWrite, EarlierDocuments, LongNumbers, Losses, NO_MARK, NotJson, Unstorable, is_long,
        may_be_index, needs_mark,
    },
};

/// The values of a JSON text are counted in the order in which they begin. A note follows those before its count.
pub(super) type Notes = Vec<(usize, Note)>;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Note {
    /// The next value is a pinned number, with these digits.
    Digits(String),
    /// The next value is the stored object of this number.
    Source(usize),
    /// The next value stands in for this.
    StandIn(NotJson),
    /// A member that is not in the text, of the object with this count. `None` is `undefined`.
    LeftOut { of: Option<usize>, key: String, value: Option<NotJson> },
}

/// What a realm remembers from one import or export to the next.
#[derive(Default)]
pub(super) struct Crossing {
    document: u64,
    long_numbers: LongNumbers,
    sources: CopySources,
    source_count: usize,
}

fn has_special(value: &Value) -> bool {
    match value {
        Value::Number(number) => needs_mark(number),
        Value::Array(items) => items.iter().any(has_special),
        Value::Object(members) => members.iter().any(|(key, member)| may_be_index(key) || has_special(member)),
        _ => false,
    }
}

impl Crossing {
    /// A JSON list: the value, and then `[path, digits]` for each long number, or `[path, number]` for each source.
    pub fn import(&mut self, value: &Value) -> String {
        if std::mem::replace(&mut self.document, watchdog::document()) != self.document {
            self.long_numbers.forget();
            self.sources = CopySources::default();
        }
        self.long_numbers.note_input(value);
        let mut list = vec![value.clone()];
        if has_special(value) {
            self.find_special(value, &mut Vec::new(), &mut list);
        }
        Value::from(list).to_json()
    }

    fn find_special(&mut self, value: &Value, path: &mut Vec<Value>, found: &mut Vec<Value>) {
        let mut add = |what: Value| found.push(vec![path.clone().into(), what].into());
        match value {
            Value::Number(number) if needs_mark(number) => {
                self.long_numbers.mark(number);
                add(number.to_string().as_str().into());
            }
            Value::Object(members) if members.keys().any(may_be_index) => {
                self.source_count += 1;
                self.sources.add(self.source_count, members);
                add((self.source_count as f64).into());
            }
            _ => {}
        }
        let items = value.items().iter().enumerate().map(|(index, item)| (Value::from(index as f64), item));
        for (key, inner) in
            items.chain(value.members().iter().map(|(key, member)| (Value::String(key.clone()), member)))
        {
            path.push(key);
            self.find_special(inner, path, found);
            path.pop();
        }
    }

    /// `text` is empty where JSON has nothing to write.
    pub fn export(
        &mut self,
        text: &str,
        notes: Notes,
        like: Option<&Value>,
        earlier: EarlierDocuments,
    ) -> Result<Exported, Unstorable> {
        let value = (!text.is_empty()).then(|| parse(text)).transpose().map_err(Unstorable::Unreadable)?;
        let notes = notes.into_iter().peekable();
        let mut walk = ResultWalk { crossing: self, notes, earlier, count: 0, losses: Losses::default() };
        walk.left_out(None, |_| like.is_some());
        let value = value.map(|value| walk.value(&value, like).or(like.cloned()).unwrap_or(value));
        Ok(Exported { value, losses: walk.losses.0 })
    }
}

/// Goes through a result beside the value that went in.
struct ResultWalk<'a> {
    crossing: &'a mut Crossing,
    notes: Peekable<vec::IntoIter<(usize, Note)>>,
    earlier: EarlierDocuments,
    count: usize,
    losses: Losses,
}

impl ResultWalk<'_> {
    /// `None` where the value is `like`, whose spelling it then keeps.
    fn value(&mut self, value: &Value, like: Option<&Value>) -> Option<Value> {
        let (count, mut source) = (self.count, None);
        self.count += 1;
        match self.notes.next_if(|(at, note)| *at == count && !matches!(note, Note::LeftOut { .. })) {
            Some((_, Note::Digits(digits))) => return parse(&digits).ok().filter(|stored| Some(stored) != like),
            Some((_, Note::Source(number))) => source = Some(number),
            Some((_, Note::StandIn(NotJson::Hole))) if like.is_some() => self.losses.add(NotJson::Dropped),
            Some((_, Note::StandIn(lost))) => self.losses.add(lost),
            _ => {}
        }
        let new = match value {
            Value::Array(items) => return self.array(items, like),
            Value::Object(members) => return self.object(members, count, source, like),
            Value::Number(number) => self.number(number.as_f64(), like),
            Value::String(text) if like != Some(value) => {
                self.losses.check_digits(text, &mut self.crossing.long_numbers);
                value.clone()
            }
            _ => value.clone(),
        };
        Some(new).filter(|new| Some(new) != like)
    }

    fn number(&mut self, number: f64, like: Option<&Value>) -> Value {
        let digits = match is_long(number) {
            true => self.crossing.long_numbers.digits(number, NO_MARK, like, self.earlier),
            false => DigitsToWrite::Computed,
        };
        self.losses.number(number, digits)
    }

    /// Gives the member, and whether it is `like`.
    fn member(&mut self, key: impl std::fmt::Display, value: &Value, like: Option<&Value>) -> (Value, bool) {
        let first_loss = self.losses.0.len();
        let new = self.value(value, like);
        self.losses.place(first_loss, key);
        let is_same = new.is_none();
        (new.or_else(|| like.cloned()).unwrap_or_default(), is_same)
    }

    fn array(&mut self, items: &[Value], like: Option<&Value>) -> Option<Value> {
        let old = like.and_then(Value::as_array);
        let mut is_same = old.is_some_and(|old| old.len() == items.len());
        let item = |(index, item): (usize, &Value)| {
            let (item, is_like) = self.member(index, item, old.and_then(|old| old.get(index)));
            is_same &= is_like;
            item
        };
        let items: Vec<_> = items.iter().enumerate().map(item).collect();
        (!is_same).then(|| items.into())
    }

    fn object(
        &mut self,
        new: &Arc<Object>,
        count: usize,
        source: Option<usize>,
        like: Option<&Value>,
    ) -> Option<Value> {
        let old = like.and_then(Value::as_object);
        let had = |key: &str| old.is_some_and(|old| old.contains(key));
        let (mut members, mut is_same) = (Vec::<(Text, Value)>::with_capacity(new.len()), true);
        for (index, (key, member)) in new.iter().enumerate() {
            self.left_out(Some(count), had);
            let like = old.and_then(|old| Some(&old.members()[old.position_near(key, index)?].1));
            if like.is_none() {
                let first_loss = self.losses.0.len();
                self.losses.check_digits(key, &mut self.crossing.long_numbers);
                self.losses.place(first_loss, key);
            }
            let (member, is_like) = self.member(key, member, like);
            is_same &= is_like;
            members.push((key.clone(), member));
        }
        self.left_out(Some(count), had);
        let members = self.crossing.sources.in_stored_order(source, members);
        is_same &= old.is_some_and(|old| old.keys().eq(members.iter().map(|(key, _)| key)));
        (!is_same).then(|| Object::from_unique(members).into())
    }

    /// Takes the notes on what one object has left out at this place. `had` says whether the document had a key.
    fn left_out(&mut self, object: Option<usize>, had: impl Fn(&str) -> bool) {
        let count = self.count;
        let is_here =
            |(at, note): &(usize, Note)| *at == count && matches!(note, Note::LeftOut { of, .. } if *of == object);
        while let Some((_, Note::LeftOut { key, value, .. })) = self.notes.next_if(is_here) {
            let first_loss = self.losses.0.len();
            value.or_else(|| had(&key).then_some(NotJson::Dropped)).into_iter().for_each(|lost| self.losses.add(lost));
            if object.is_some() {
                self.losses.place(first_loss, key);
            }
        }
    }
}
