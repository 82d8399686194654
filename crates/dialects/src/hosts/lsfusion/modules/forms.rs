//! Reads the names of a form's properties and of navigator elements. Where the text leaves doubt, it gives no name.

use super::{
    cursor::Cursor,
    declarations::{Declaration, Declared},
    tokens::TokenKind,
};

/// The parts of a form that end a list of properties.
#[rustfmt::skip]
const PARTS: [&str; 17] = [
    ";", "PROPERTIES", "OBJECTS", "TREE", "FILTERS", "EXTEND", "EVENTS", "FILTERGROUP", "USERFILTERS", "ORDERS", "LIST",
    "REPORT", "REPORTS", "REPORTFILES", "FORMS", "CUSTOMS", "FORMEXTID",
];

/// Options with nothing after them, which may stand before a list's first property.
#[rustfmt::skip]
const FLAGS: [&str; 17] = [
    "READONLY", "CHANGEABLE", "DISABLE", "SELECTOR", "NEWSESSION", "NESTEDSESSION", "NEWSQL", "APPLY", "PANEL", "GRID",
    "TOOLBAR", "POPUP", "FIRST", "LAST", "STICKY", "NOSTICKY", "NOSELECT",
];

/// Options with an expression after them.
const CONDITIONS: [&str; 5] = ["SHOWIF", "READONLYIF", "DISABLEIF", "BACKGROUND", "FOREGROUND"];

/// Operators whose commas look like those between properties.
const WITH_COMMAS: [&str; 8] = ["OVERRIDE", "EXCLUSIVE", "CONCAT", "MAX", "MIN", "MULTI", "GROUP", "PARTITION"];

pub fn form(mut cursor: Cursor, extends: bool) -> Option<Vec<Declaration>> {
    cursor.advance();
    let form = cursor.compound()?;
    let mut declarations = Vec::new();
    declarations.extend((!extends).then(|| Declaration::new(&form, None, Declared::Form)));
    while !cursor.is_done() {
        if cursor.eat("PROPERTIES") {
            let declare = |name| Declaration::new(name, None, Declared::FormProperty { form: form.clone() });
            declarations.extend(property_names(cursor.until(ends_list)).into_iter().map(declare));
        } else if !(cursor.eat("EXTEND") && cursor.eat("PROPERTIES")) {
            cursor.skip();
        }
    }
    Some(declarations)
}

fn ends_list(cursor: &Cursor) -> bool {
    match (cursor.peek(), cursor.ahead(1)) {
        ("ON", event) => !matches!(event, "CHANGE" | "CHANGEWYS" | "EDIT" | "GROUPCHANGE" | "CONTEXTMENU" | "KEYPRESS"),
        ("PIVOT", option) => !matches!(option, "SUM" | "MAX" | "MIN" | "LAST" | "FORMULA"),
        ("ORDER", "BY") => true,
        (word, _) => PARTS.contains(&word),
    }
}

/// A property is known by its alias, or else by its name with the form's objects.
fn property_names(mut list: Cursor) -> Vec<String> {
    let shared_objects = list.group("(").map(|objects| objects.text());
    loop {
        if list.eat_any(&CONDITIONS) {
            list.eat("NOT");
            list.compound();
            list.group("(");
        } else if !list.eat_any(&FLAGS) {
            break;
        }
    }
    let (mut names, mut is_in_expression) = (Vec::new(), false);
    for mut item in list.parts() {
        let whole = item;
        match alias(&mut item) {
            Some(alias) => {
                is_in_expression = false;
                names.push(alias.to_owned());
            }
            None if is_in_expression => {}
            None => names.extend(usage(item, shared_objects.as_deref())),
        }
        is_in_expression |= WITH_COMMAS.iter().any(|operator| whole.after(operator).is_some());
    }
    names
}

/// Takes `name 'caption' =`, of which either part may be left out.
fn alias<'t>(cursor: &mut Cursor<'t, '_>) -> Option<&'t str> {
    let mut head = *cursor;
    let name = head.word();
    head.caption();
    head.eat("=").then(|| *cursor = head).and(name)
}

fn usage(mut item: Cursor, shared_objects: Option<&str>) -> Option<String> {
    item.eat("ACTION");
    let name = local(&item.compound()?);
    item.group("[");
    let objects = match shared_objects {
        Some(objects) => objects.to_owned(),
        None => item.group("(")?.list(|part| part.word().filter(|_| part.is_done()))?.join(","),
    };
    let is_expression = item.rest.first().is_some_and(|next| next.kind != TokenKind::Word)
        || matches!(item.peek(), "IF" | "AND" | "OR" | "IS" | "AS");
    // A name in capitals alone is an operator such as `NEW`, which a script cannot spell.
    (!is_expression && name.contains(char::is_lowercase)).then(|| format!("{name}({objects})"))
}

fn local(compound: &str) -> String {
    compound.rsplit('.').next().unwrap_or_default().to_owned()
}

/// An element with no name of its own has that of its form or action.
pub fn navigator(mut cursor: Cursor) -> Vec<Declaration> {
    let mut declarations = Vec::new();
    while let Some(token) = cursor.advance() {
        if matches!(&*token.text, "{" | "}" | ";") && cursor.eat("NEW") {
            cursor.eat_any(&["FOLDER", "FORM", "ACTION"]);
            let name = alias(&mut cursor).map(str::to_owned).or_else(|| cursor.compound().map(|name| local(&name)));
            declarations.extend(name.map(|name| Declaration::new(name, cursor.literal(), Declared::Navigator)));
        }
    }
    declarations
}
