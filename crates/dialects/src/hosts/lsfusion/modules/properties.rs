//! Reads the declaration of a property or an action, and the classes of its parameters.

use super::{
    cursor::Cursor,
    declarations::{Declaration, Declared, Property, Storage},
    tokens::TokenKind,
};

/// Each parameter's class, or `?`, and its name.
type Parameters = Vec<(String, String)>;

fn classes(parameters: Parameters) -> Vec<String> {
    parameters.into_iter().map(|(class, _)| class).collect()
}

pub fn read(mut cursor: Cursor) -> Option<Vec<Declaration>> {
    cursor.eat("ACTION");
    let name = cursor.word()?;
    let is_keyword = matches!(cursor.peek(), "ABSTRACT" | "INTERNAL");
    let caption = cursor.literal().or_else(|| (!is_keyword).then(|| cursor.word())?);
    let listed = match cursor.group("(") {
        Some(list) => Some(list.list(parameter)?),
        None => None,
    };
    let declares = match &*cursor.advance()?.text {
        "=" if cursor.peek() == "DATA" && cursor.ahead(1) == "LOCAL" => return None,
        "=" if cursor.peek() == "AGGR" => return Some(aggregation(name, caption, listed, cursor)),
        "=" => Declared::Property(property(listed.map(classes), cursor).into()),
        "{" => Declared::Action { parameters: listed.map(classes) },
        "ABSTRACT" | "INTERNAL" => {
            cursor.until(|cursor| cursor.peek() == "(");
            Declared::Action { parameters: class_list(&mut cursor, listed.map(classes)) }
        }
        _ => return None,
    };
    Some(vec![Declaration::new(name, caption, declares)])
}

fn parameter(cursor: &mut Cursor) -> Option<(String, String)> {
    let first = cursor.class()?;
    let parameter = match cursor.word() {
        Some(name) => (first, name.to_owned()),
        None => ("?".to_owned(), first),
    };
    cursor.is_done().then_some(parameter)
}

/// The classes in brackets, or else those of the parameters before the `=`.
fn class_list(cursor: &mut Cursor, listed: Option<Vec<String>>) -> Option<Vec<String>> {
    cursor.group("(").map_or_else(|| Some(listed.unwrap_or_default()), |list| list.list(Cursor::class))
}

fn property(listed: Option<Vec<String>>, mut cursor: Cursor) -> Property {
    let (definition, is_data) = (cursor, cursor.peek() == "DATA");
    let (value, parameters) = if cursor.eat_any(&["DATA", "ABSTRACT", "NATIVE"]) {
        while cursor.eat_any(&["CASE", "MULTI", "VALUE", "OVERRIDE", "EXCLUSIVE", "FIRST", "LAST", "FULL"]) {}
        (cursor.class(), class_list(&mut cursor, listed))
    } else {
        (None, inferred(listed, definition))
    };
    let materialized = definition.after("MATERIALIZED");
    Property {
        storage: match materialized {
            _ if is_data => Storage::Data,
            Some(_) => Storage::Materialized,
            None => Storage::Computed,
        },
        parameters,
        value,
        table: definition.after("TABLE").and_then(|mut rest| rest.compound()),
        column: materialized.and_then(|mut rest| rest.literal()).map(Into::into),
    }
}

/// The classes of an expression's parameters, where the text spells them out.
fn inferred(listed: Option<Vec<String>>, expression: Cursor) -> Option<Vec<String>> {
    // `GROUP … BY` and `FORMULA` have parameters of their own, whose classes the platform works out.
    let is_grouped = expression.peek() == "GROUP" && expression.after("BY").is_some();
    match listed {
        Some(listed) if listed.iter().all(|class| class != "?") => Some(listed),
        _ if is_grouped || expression.peek() == "FORMULA" => None,
        Some(listed) => Some(listed),
        // A group keeps to itself the parameters that it brings in.
        None if expression.peek() == "GROUP" => Some(Vec::new()),
        None => Some(introduced(expression)).filter(|(_, is_all)| *is_all).map(|(found, _)| classes(found)),
    }
}

#[rustfmt::skip]
const OPERATORS: [&str; 30] = [
    "IF", "THEN", "ELSE", "AND", "OR", "XOR", "NOT", "LIKE", "MATCH", "OVERRIDE", "EXCLUSIVE", "MAX", "MIN", "CASE",
    "WHEN", "MULTI", "PARTITION", "SUM", "PREV", "LAST", "ORDER", "DESC", "BY", "CONCAT", "JOIN", "TRUE", "FALSE",
    "NULL", "TTRUE", "TFALSE",
];

/// Those of a property's options that can be the first.
#[rustfmt::skip]
pub const OPTIONS: [&str; 32] = [
    ";", "IN", "MATERIALIZED", "INDEXED", "TABLE", "CHARWIDTH", "COMPLEX", "NOCOMPLEX", "PREREAD", "HINT", "NOHINT",
    "NONULL", "PANEL", "GRID", "TOOLBAR", "POPUP", "IMAGE", "NOIMAGE", "EXTID", "STICKY", "NOSTICKY", "PATTERN",
    "REGEXP", "ECHO", "AUTOSET", "DEFAULTCOMPARE", "CUSTOM", "LAZY", "ON", "NEW", "DELETE", "@@",
];

/// The parameters that an expression brings in, in their order. They may not be all if it has a word that could be
/// one with no class.
fn introduced(mut expression: Cursor) -> (Parameters, bool) {
    let mut cursor = expression.until(|cursor| OPTIONS.contains(&cursor.peek()));
    let (mut found, mut is_all) = (Parameters::new(), true);
    while let Some(token) = cursor.rest.first() {
        let word = &*token.text;
        if matches!(word, "GROUP" | "[") {
            is_all = false;
            cursor.until(|cursor| cursor.peek() == ")" || (word == "[" && cursor.peek() == "("));
        } else if cursor.eat_any(&["IS", "AS"]) {
            cursor.class();
        } else if token.kind != TokenKind::Word
            || OPERATORS.contains(&word)
            || word.starts_with(char::is_numeric)
            || (found.iter().any(|(_, name)| name == word) && !matches!(cursor.ahead(1), "(" | "["))
        {
            cursor.advance();
        } else {
            let class = cursor.class().unwrap_or_default();
            let is_name = !OPERATORS.contains(&cursor.peek()) && !matches!(cursor.peek(), "IS" | "AS");
            match is_name.then(|| cursor.word()).flatten() {
                Some(name) if found.iter().all(|(_, known)| known != name) => found.push((class, name.to_owned())),
                // A call, or a static object.
                _ if cursor.peek() == "(" || class.contains('.') => _ = cursor.eat(".").then(|| cursor.word()),
                _ => is_all = false,
            }
        }
    }
    (found, is_all)
}

/// `name = AGGR Class WHERE …` also stores each of its parameters, as a property of the class.
fn aggregation(name: &str, caption: Option<&str>, listed: Option<Parameters>, mut cursor: Cursor) -> Vec<Declaration> {
    let head = cursor.until(|cursor| cursor.peek() == "WHERE");
    let is_qualified = head.rest.len() > 2 && head.ahead(head.rest.len() - 2) == ".";
    let class = Cursor::new(&head.rest[head.rest.len().saturating_sub(if is_qualified { 3 } else { 1 })..]).text();
    cursor.advance();
    // Each of them must have a class.
    let parameters = listed.or_else(|| Some(introduced(cursor).0).filter(|found| !found.is_empty()));
    let stored = |name: &str, value: Option<&String>, parameters| {
        let property =
            Property { storage: Storage::Data, parameters, value: value.cloned(), table: None, column: None };
        Declaration::new(name, None, Declared::Property(property.into()))
    };
    let mut declarations = match &parameters {
        Some(all) => all.iter().map(|(value, name)| stored(name, Some(value), Some(vec![class.clone()]))).collect(),
        None => vec![stored(name, None, None)],
    };
    let own = Property { parameters: parameters.map(classes), ..property(None, cursor) };
    declarations.push(Declaration::new(name, caption, Declared::Property(own.into())));
    declarations
}
