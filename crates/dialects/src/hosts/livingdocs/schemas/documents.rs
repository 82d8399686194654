//! Makes a document as the server stores it, with one of each component that was picked.

use mstudio_document::{Value, pointer};

use super::{CONTAINERS, fields};
use crate::{
    hosts::livingdocs::{
        design::Design,
        document::{self, CONTENT, DocumentForm, LIVINGDOC, METADATA, SYSTEM},
        on_read,
    },
    schemas::{Generated, Pick, Role},
};

struct Draft {
    name: String,
    value: Value,
    /// The picks that it has taken, each with its pointer within the component.
    taken: Vec<(usize, String)>,
}

pub fn with(design: &Design, picks: &[Pick]) -> Generated {
    let (mut places, mut drafts) = (vec![None; picks.len()], Vec::<Draft>::new());
    let (mut content_type, mut metadata, mut holder) = (None, Value::object::<&str>([]), None);
    for (index, Pick { key, setting }) in picks.iter().enumerate() {
        let segments: Vec<_> = pointer::segments(key).map(String::from).collect();
        let [section, owner, inner @ ..] = &segments[..] else { continue };
        if section == METADATA {
            if let Some(handle) = inner.first().filter(|_| content_type.get_or_insert(owner.clone()) == owner) {
                setting.value().into_iter().for_each(|value| metadata.set(handle.as_str(), value));
                places[index] = Some(pointer::join("/metadata", handle));
            }
            continue;
        }
        let at = drafts.iter().position(|draft| draft.name == *owner).unwrap_or(drafts.len());
        if at == drafts.len() {
            let id = format!("doc-1h{:05x}", 0x3b54a + 0x9e37 * at);
            let value = Value::object([("identifier", fields::identifier(design, owner)), ("id", id.into())]);
            drafts.push(Draft { name: owner.clone(), value, taken: Vec::new() });
        }
        let directive = inner.first().and_then(|name| design.component(owner)?.directive(name));
        let within = directive.map_or("/identifier".to_owned(), |known| {
            pointer::join(&format!("/{}", known.kind.section()), &known.name)
        });
        setting.value().into_iter().for_each(|value| document::put(&mut drafts[at].value, &within, value));
        if setting.role == Role::Shape && holder.get_or_insert((at, within.clone(), setting.size)).0 != at {
            continue;
        }
        drafts[at].taken.push((index, within));
    }

    let mut laid_out = |drafts: Vec<Draft>, list: &str| -> Value {
        let place = |(position, draft): (usize, Draft)| {
            draft
                .taken
                .iter()
                .for_each(|(index, within)| places[*index] = Some(pointer::join(list, position) + within));
            draft.value
        };
        drafts.into_iter().enumerate().map(place).collect()
    };
    let list = DocumentForm::Stored.pointer(CONTENT);
    if let Some((at, within, levels)) = holder.filter(|(_, within, _)| within.starts_with(&format!("/{CONTAINERS}"))) {
        let mut outer = drafts.remove(at);
        let mut children = laid_out(drafts, &(list.clone() + &format!("/0{within}").repeat(levels)));
        for level in 1..levels {
            let id = format!("doc-1k{level:05x}");
            let mut inner = Value::object([("identifier", outer.value["identifier"].clone()), ("id", id.into())]);
            document::put(&mut inner, &within, children);
            children = vec![inner].into();
        }
        document::put(&mut outer.value, &within, children);
        drafts = vec![outer];
    }
    let content = laid_out(drafts, &list);

    let content_type = content_type.or_else(|| Some(design.content_types.first()?.handle.clone()));
    let mut system = Value::object([
        ("document_id", 1.into()),
        ("content_type", content_type.as_deref().unwrap_or("article").into()),
    ]);
    if on_read::lists_any(design) {
        let listed = content_type.and_then(|handle| on_read::listed(design.content_type(&handle)?).last());
        system.set(on_read::SEQUENCE, listed.map_or(0.into(), |entry| entry.sequence.clone()));
    }
    let named = [("name", design.name()), ("version", design.version())];
    let reference = Value::object(named.into_iter().filter_map(|(key, text)| Some((key, text?.into()))));
    let livingdoc = Value::object([("design", reference), (CONTENT, content)]);
    Generated { document: Value::object([(SYSTEM, system), (METADATA, metadata), (LIVINGDOC, livingdoc)]), places }
}
