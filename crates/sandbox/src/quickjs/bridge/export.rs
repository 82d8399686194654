//! Reads a JavaScript value back as `JSON.stringify` would write it.
//!
//! The walk goes beside the value that went in. What is still equal is shared with that value, so it
//! costs no allocation and keeps its spelling.

use std::{cell::RefCell, collections::VecDeque, rc::Rc, sync::Arc};

use mstudio_document::{MAX_DEPTH, Object, Text, Value, parse};
use rquickjs::{Ctx, Error, Function, Result, function::This};

use super::{
    Bridge,
    lazy::{Lazy, LazyMember},
    text,
};
use crate::{
    Exported,
    quickjs::errors::throw_error,
    raw::{Atom, Context, HeldValue, Raw, ValueKind},
    values::{DigitsToWrite, EarlierDocuments, Losses, NO_MARK, NotJson, Unstorable, is_long},
};

/// The most that one export may allocate. A small graph with shared parts can unfold without end.
const MOST_BYTES: usize = 512 << 20;

impl Bridge {
    pub(crate) fn export<'js>(
        &self,
        ctx: &Ctx<'js>,
        value: &rquickjs::Value<'js>,
        like: Option<&Value>,
        earlier_documents: EarlierDocuments,
    ) -> Result<Exported> {
        let context = Context::of(ctx);
        let has_to_json = |blank: &HeldValue| blank.get(context).get(self.to_json).map(|method| method.kind());
        let is_hooked =
            !matches!(self.blanks.each_ref().map(has_to_json), [Ok(ValueKind::Undefined), Ok(ValueKind::Undefined)]);
        let (losses, open) = (Losses::default(), Vec::with_capacity(16));
        let mut export = Exporter { bridge: self, ctx, context, is_hooked, earlier_documents, losses, bytes: 0, open };
        let value = export.value(context.share(value), &"", like)?.resolve(like);
        Ok(Exported { value, losses: export.losses.0 })
    }
}

/// The long numbers of a JSON text in their order, each with its mark.
type MarkQueue = VecDeque<(f64, u32)>;

enum Read {
    Same,
    New(Value),
    Nothing,
}

impl Read {
    fn unless(same: bool, new: impl FnOnce() -> Value) -> Self {
        if same { Self::Same } else { Self::New(new()) }
    }

    fn resolve(self, like: Option<&Value>) -> Option<Value> {
        match self {
            Self::Same => like.cloned(),
            Self::New(value) => Some(value),
            Self::Nothing => None,
        }
    }
}

struct Exporter<'a, 'js> {
    bridge: &'a Bridge,
    ctx: &'a Ctx<'js>,
    context: Context<'a>,
    /// A script gave all objects or all arrays a `toJSON`, so even what it never read must be walked.
    is_hooked: bool,
    earlier_documents: EarlierDocuments,
    losses: Losses,
    bytes: usize,
    /// The addresses of the containers that the walk is inside.
    open: Vec<usize>,
}

impl<'a, 'js> Exporter<'a, 'js> {
    fn check_digits(&mut self, text: &Text) {
        self.losses.check_digits(text, &mut self.bridge.long_numbers.borrow_mut());
    }

    fn spend(&mut self, bytes: usize) -> Result<()> {
        self.bytes += bytes;
        if self.bytes > MOST_BYTES { Err(self.refuse(Unstorable::TooLarge)) } else { Ok(()) }
    }

    #[cold]
    fn refuse(&self, cause: Unstorable) -> Error {
        throw_error(self.ctx, cause.into())
    }

    #[cold]
    fn too_deep(&mut self) -> Error {
        self.open.sort_unstable();
        let is_circular = self.open.windows(2).any(|pair| pair[0] == pair[1]);
        self.refuse(if is_circular { Unstorable::Circular } else { Unstorable::TooDeep })
    }

    fn value(&mut self, value: Raw<'a>, key: &dyn std::fmt::Display, like: Option<&Value>) -> Result<Read> {
        if let ValueKind::Object(_) = value.kind() {
            let to_json = value.get(self.bridge.to_json)?;
            if let ValueKind::Object(_) = to_json.kind()
                && let Some(to_json) = to_json.into_value(self.ctx).into_function()
            {
                let arguments = (This(value.into_value(self.ctx)), key.to_string());
                let stand_in: rquickjs::Value = Function::call(&to_json, arguments)?;
                return self.plain(self.context.share(&stand_in), like);
            }
        }
        self.plain(value, like)
    }

    fn member(&mut self, value: Raw<'a>, key: &Text, like: Option<&Value>) -> Result<Read> {
        let first_loss = self.losses.0.len();
        if like.is_none() {
            self.check_digits(key);
        }
        let read = self.value(value, key, like)?;
        self.losses.place(first_loss, key);
        Ok(read)
    }

    fn plain(&mut self, value: Raw<'a>, like: Option<&Value>) -> Result<Read> {
        Ok(match value.kind() {
            ValueKind::Null => Read::unless(like.is_some_and(Value::is_null), || Value::Null),
            ValueKind::Bool(flag) => Read::unless(like.and_then(Value::as_bool) == Some(flag), || flag.into()),
            ValueKind::Number(number) => self.number(number, value.mark(), like),
            ValueKind::String => {
                if let Some(Value::String(like)) = like
                    && value.with_bytes(|bytes| bytes == like.as_bytes())?
                    && like.is_plain()
                {
                    return Ok(Read::Same);
                }
                let text = text(&value)?;
                self.spend(text.len())?;
                self.check_digits(&text);
                Read::New(Value::String(text))
            }
            ValueKind::Object(class) if self.bridge.classes.contains(&class) => self.container(&value, class, like)?,
            ValueKind::Object(_) => self.exotic(value)?,
            ValueKind::BigInt => return Err(self.refuse(Unstorable::BigInt)),
            ValueKind::Symbol => {
                self.losses.add(NotJson::Symbol);
                Read::Nothing
            }
            ValueKind::Undefined => {
                if like.is_some() {
                    self.losses.add(NotJson::Dropped);
                }
                Read::Nothing
            }
        })
    }

    fn number(&mut self, number: f64, mark: u32, like: Option<&Value>) -> Read {
        let digits = if mark != NO_MARK || is_long(number) {
            self.bridge.long_numbers.borrow_mut().digits(number, mark, like, self.earlier_documents)
        } else {
            DigitsToWrite::Computed
        };
        let value = self.losses.number(number, digits);
        Read::unless(like == Some(&value), || value)
    }

    fn container(&mut self, value: &Raw<'a>, class: u32, like: Option<&Value>) -> Result<Read> {
        if self.open.len() >= MAX_DEPTH {
            return Err(self.too_deep());
        }
        // An object is read beside its own original, wherever the script put it.
        let lazy = match self.bridge.lazy_class.data(value) {
            Some((lazy, is_current)) if self.may_share(&lazy.source, like)? => Some((lazy, is_current)),
            _ => None,
        };
        let original = lazy.map(|(lazy, _)| Value::Object(lazy.source.clone()));
        let beside = original.as_ref().or(like);
        self.open.push(value.address());
        let read = match lazy {
            Some((lazy, true)) if !self.is_hooked => self.lazy(lazy),
            _ if class == self.bridge.classes[0] => self.array(value, beside),
            _ => value.with_keys(|keys| self.object(value, keys, beside))?,
        };
        self.open.pop();
        match (read?, original) {
            (Read::Same, Some(original)) => {
                Ok(Read::unless(like.is_some_and(|like| like.eq_in_order(&original)), || original))
            }
            (read, _) => Ok(read),
        }
    }

    /// Whether the unread parts of `source` can go into the result unseen. A moved object must still fit the limits.
    fn may_share(&mut self, source: &Arc<Object>, like: Option<&Value>) -> Result<bool> {
        if matches!(like, Some(Value::Object(like)) if Arc::ptr_eq(like, source)) {
            return Ok(true);
        }
        let extent = Value::Object(source.clone()).extent();
        self.spend(extent.text_bytes + 4 * extent.values)?;
        Ok(self.open.len() + extent.depth <= MAX_DEPTH)
    }

    fn lazy(&mut self, lazy: &Lazy) -> Result<Read> {
        let (old, count) = (lazy.source.members(), lazy.reach());
        let mut members = None;
        for index in 0..count {
            let member = match lazy.member(self.context, index) {
                LazyMember::Kept if members.is_none() => continue,
                LazyMember::Kept => Some(old[index].clone()),
                LazyMember::Deleted => None,
                LazyMember::Live(key, value) => {
                    let like = lazy.source.position_near(&key, index).map(|at| &old[at].1);
                    let read = self.member(value, &key, like)?;
                    if members.is_none() && index < old.len() && matches!(read, Read::Same) {
                        continue;
                    }
                    read.resolve(like).map(|value| (key, value))
                }
            };
            members.get_or_insert_with(|| begun(&old[..index.min(old.len())], count)).extend(member);
        }
        self.finish(members)
    }

    fn finish(&mut self, members: Option<Vec<(Text, Value)>>) -> Result<Read> {
        let Some(members) = members else { return Ok(Read::Same) };
        self.spend(members.len() * size_of::<(Text, Value)>())?;
        Ok(Read::New(Object::from_unique(members).into()))
    }

    fn array(&mut self, array: &Raw<'a>, like: Option<&Value>) -> Result<Read> {
        let ValueKind::Number(length) = array.get(self.bridge.length)?.kind() else { return Ok(Read::Nothing) };
        let length = length as usize;
        let old = like.map(Value::items).unwrap_or_default();
        let resized = like.and_then(Value::as_array).is_none_or(|old| old.len() != length);
        let mut items = resized.then(Vec::new);
        self.spend(if resized { length * size_of::<Value>() } else { 0 })?;
        for index in 0..length {
            let like = old.get(index);
            let first_loss = self.losses.0.len();
            let read = self.value(array.item(index as u32)?, &index, like)?;
            if matches!(read, Read::Nothing) && self.losses.0.len() == first_loss {
                self.losses.add(NotJson::Hole);
            }
            self.losses.place(first_loss, index);
            if items.is_some() || !matches!(read, Read::Same) {
                items.get_or_insert_with(|| old[..index].to_vec()).push(read.resolve(like).unwrap_or_default());
            }
        }
        Ok(items.map_or(Read::Same, |items| Read::New(items.into())))
    }

    fn object(
        &mut self,
        object: &Raw<'a>,
        keys: &mut dyn ExactSizeIterator<Item = Atom>,
        like: Option<&Value>,
    ) -> Result<Read> {
        let (count, old) = (keys.len(), like.and_then(Value::as_object));
        let old_members = old.map(Object::members).unwrap_or_default();
        // Stays `None` for as long as keys and values are the old ones in the old order.
        let mut members: Option<Vec<(Text, Value)>> =
            old.is_none_or(|old| old.len() != count).then(|| Vec::with_capacity(count));
        for (index, atom) in keys.enumerate() {
            let key = self.bridge.with_key(self.context, atom, Text::clone)?.unwrap_or_default();
            let position = old.and_then(|old| old.position_near(&key, index));
            let like = position.map(|at| &old_members[at].1);
            let read = self.member(object.get(atom)?, &key, like)?;
            if members.is_some() || position != Some(index) || !matches!(read, Read::Same) {
                let members = members.get_or_insert_with(|| begun(&old_members[..index], count));
                members.extend(read.resolve(like).map(|value| (key, value)));
            }
        }
        self.finish(
            members.map(|members| self.bridge.sources.borrow_mut().in_stored_order(Some(object.address()), members)),
        )
    }

    /// Functions, proxies, maps and the like are rare, so the interpreter's own writer takes them.
    fn exotic(&mut self, value: Raw<'a>) -> Result<Read> {
        let value = value.into_value(self.ctx);
        let (json, mut marks) = self.stringify(&value)?;
        let Some(json) = json else {
            self.losses.add(NotJson::Function);
            return Ok(Read::Nothing);
        };
        let json = json.to_string()?;
        self.spend(json.len())?;
        let constructor = value.as_object().filter(|_| !value.is_proxy()).map(|object| object.get("constructor"));
        if let Some(Some::<rquickjs::Object>(constructor)) = constructor.transpose()?
            && json == "{}"
        {
            self.losses.add(NotJson::Instance(constructor.get("name")?));
        }
        let mut read = parse(&json).map_err(|error| self.refuse(Unstorable::Unreadable(error)))?;
        self.restore_digits(&mut read, &mut marks);
        Ok(Read::New(read))
    }

    fn stringify(&self, value: &rquickjs::Value<'js>) -> Result<(Option<rquickjs::String<'js>>, MarkQueue)> {
        let marks = Rc::new(RefCell::new(MarkQueue::new()));
        let noted = marks.clone();
        let note = move |ctx: Ctx<'js>, _key: rquickjs::Value<'js>, value: rquickjs::Value<'js>| {
            if let Some(number) = value.as_float().filter(|number| is_long(*number) && number.is_finite()) {
                noted.borrow_mut().push_back((number, Context::of(&ctx).share(&value).mark()));
            }
            value
        };
        let json = self.ctx.json_stringify_replacer(value, Function::new(self.ctx.clone(), note)?)?;
        Ok((json, marks.take()))
    }

    /// Restores the digits of long integers in JSON that the interpreter wrote, where they are rounded.
    fn restore_digits(&mut self, value: &mut Value, marks: &mut MarkQueue) {
        if let Some(number) = value.as_f64() {
            let mark = marks.pop_front_if(|(marked, _)| *marked == number).map_or(NO_MARK, |(_, mark)| mark);
            *value = self.number(number, mark, None).resolve(None).unwrap_or_default();
        }
        let mut restore = |key: &dyn std::fmt::Display, inner: &mut Value| {
            let first_loss = self.losses.0.len();
            self.restore_digits(inner, marks);
            self.losses.place(first_loss, key);
        };
        value.as_array_mut().into_iter().flatten().enumerate().for_each(|(index, item)| restore(&index, item));
        value.as_object_mut().into_iter().flat_map(Object::iter_mut).for_each(|(key, member)| restore(key, member));
    }
}

fn begun(first: &[(Text, Value)], capacity: usize) -> Vec<(Text, Value)> {
    let mut members = Vec::with_capacity(capacity);
    members.extend_from_slice(first);
    members
}
