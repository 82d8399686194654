//! One module's text as its header, its metacode and the statements that may declare a name.

use mstudio_document::Position;

use super::{
    cursor::{Cursor, nesting},
    declarations::{self, Declaration},
    properties::OPTIONS,
    tokens::{self, TextFault, Token},
};

pub struct Module<'a> {
    pub path: &'a str,
    pub name: String,
    pub namespace: String,
    pub requires: Vec<String>,
    pub priority: Vec<String>,
    pub position: Position,
    pub metas: Vec<Meta<'a>>,
    pub statements: Vec<(Position, Statement<'a>)>,
    /// The first place where the text cannot be read, with the cause.
    pub fault: Option<(Position, &'static str)>,
}

/// A `META` block.
pub struct Meta<'a> {
    pub name: String,
    pub parameters: Vec<String>,
    pub statements: Vec<Vec<Token<'a>>>,
}

pub enum Statement<'a> {
    Declares(Declaration),
    Calls(Call<'a>),
}

/// `@name(arguments)`.
pub struct Call<'a> {
    pub name: String,
    pub arguments: Vec<Vec<Token<'a>>>,
}

impl Call<'_> {
    pub fn written(&self) -> String {
        let arguments: Vec<_> = self.arguments.iter().map(|argument| Cursor::new(argument).text()).collect();
        format!("@{}({})", self.name, arguments.join(","))
    }
}

impl<'a> Statement<'a> {
    /// What the tokens of one statement declare or call.
    pub fn read(tokens: &[Token<'a>]) -> Vec<Self> {
        let mut cursor = Cursor::new(tokens);
        if !cursor.eat("@") {
            return declarations::read(cursor).into_iter().map(Self::Declares).collect();
        }
        let call = cursor.compound().zip(cursor.group("(")).map(|(name, arguments)| Call {
            name,
            arguments: arguments.parts().iter().map(|part| part.rest.to_vec()).collect(),
        });
        call.map(Self::Calls).into_iter().collect()
    }
}

/// What a statement begins with if it declares no name. Some go on from a block, as `ELSE` does.
#[rustfmt::skip]
const NAMELESS: [&str; 17] = [
    "WHEN", "ON", "CONSTRAINT", "DESIGN", "INDEX", "GROUP", "BEFORE", "AFTER", "WINDOW", "HIDE", "ELSE", "CATCH",
    "FINALLY", "DO", "IN", "@@", ";",
];

impl<'a> Module<'a> {
    /// A text with no header or a broken one gives a module with no name, and a fault.
    pub fn read(path: &'a str, text: &'a str) -> Self {
        let (tokens, mut fault) = tokens::scan(text);
        let mut note = |found: TextFault| _ = fault.get_or_insert(found);
        let (mut cursor, mut places) = (Cursor::new(&tokens), Places { text, offset: 0, position: Position::START });
        let mut module = Self::header(path, &mut cursor, places.of(tokens.first().map_or(0, |first| first.offset)));
        if module.name.is_empty() {
            note(TextFault { offset: places.offset, cause: "its header, from MODULE to NAMESPACE, cannot be read" });
        }
        let mut open: Option<(usize, Meta)> = None;
        while let Some(first) = cursor.rest.first() {
            if let Some(meta) = meta_head(&mut cursor) {
                open.replace((first.offset, meta)).into_iter().for_each(|(offset, _)| note(unended_meta(offset)));
            } else if cursor.eat("END") {
                module.metas.extend(open.take().map(|(_, meta)| meta));
            } else {
                let (statement, cause) = next_statement(&mut cursor);
                cause
                    .or_else(|| swallowed(statement))
                    .into_iter()
                    .for_each(|cause| note(TextFault { offset: first.offset, cause }));
                match &mut open {
                    _ if NAMELESS.contains(&&*first.text) => {}
                    Some((_, meta)) => meta.statements.push(without_body(statement).to_vec()),
                    None => {
                        let position = places.of(first.offset);
                        module.statements.extend(Statement::read(statement).into_iter().map(|read| (position, read)));
                    }
                }
            }
        }
        open.into_iter().for_each(|(offset, _)| note(unended_meta(offset)));
        Self { fault: fault.map(|fault| (Position::of(text, fault.offset), fault.cause)), ..module }
    }

    fn header(path: &'a str, cursor: &mut Cursor, position: Position) -> Self {
        let mut clause = |keyword: &str| {
            let Some(names) = cursor.eat(keyword).then(|| cursor.until(|cursor| cursor.peek() == ";")) else {
                return Some(Vec::new());
            };
            cursor.eat(";");
            names.list(|part| part.word().filter(|_| part.is_done()).map(str::to_owned))
        };
        let [mut name, requires, priority, mut namespace] =
            match ["MODULE", "REQUIRE", "PRIORITY", "NAMESPACE"].map(&mut clause) {
                [Some(name), Some(requires), Some(priority), Some(namespace)] if name.len() == 1 => {
                    [name, requires, priority, namespace]
                }
                _ => Default::default(),
            };
        let name = name.pop().unwrap_or_default();
        let namespace = namespace.pop().unwrap_or_else(|| name.clone());
        let (metas, statements, fault) = Default::default();
        Self { path, name, namespace, requires, priority, position, metas, statements, fault }
    }
}

fn unended_meta(offset: usize) -> TextFault {
    TextFault { offset, cause: "a META block has no END" }
}

fn meta_head<'a>(cursor: &mut Cursor) -> Option<Meta<'a>> {
    let mut head = *cursor;
    let name = head.eat("META").then(|| head.word())??.to_owned();
    let parameters = head.group("(")?.list(|part| part.word().map(str::to_owned))?;
    *cursor = head;
    Some(Meta { name, parameters, statements: Vec::new() })
}

/// Takes at least one token. An action that goes on after its block gives further statements, which declare nothing.
fn next_statement<'t, 'a>(cursor: &mut Cursor<'t, 'a>) -> (&'t [Token<'a>], Option<&'static str>) {
    let is_form = cursor.peek() == "FORM" || (cursor.peek(), cursor.ahead(1)) == ("EXTEND", "FORM");
    let (all, mut depth, mut cause) = (cursor.rest, 0, None);
    loop {
        let Some(token) = cursor.advance() else {
            cause = Some(if depth > 0 { "a bracket is never closed" } else { "a statement has no end" });
            break;
        };
        depth += nesting(token);
        if depth < 0 {
            cause = Some("a bracket is closed that is not open");
            break;
        }
        if depth == 0 && (token.text == ";" || (token.text == "}" && !is_form && !goes_on(cursor))) {
            break;
        }
    }
    (&all[..all.len() - cursor.rest.len()], cause)
}

/// Whether a class's parents or a property's options follow a block.
fn goes_on(cursor: &Cursor) -> bool {
    match cursor.peek() {
        "TABLE" => !cursor.ahead(2).starts_with(['(', '\'']),
        "ON" => matches!(cursor.ahead(1), "CHANGE" | "CHANGEWYS" | "EDIT" | "GROUPCHANGE" | "CONTEXTMENU" | "KEYPRESS"),
        word => word == ":" || OPTIONS.contains(&word),
    }
}

/// Finds a declaration that a missing semicolon hides within another statement.
fn swallowed(statement: &[Token]) -> Option<&'static str> {
    let mut inner = Cursor::new(statement);
    inner.eat("EXTEND");
    let has_classes = matches!(inner.peek(), "FORM" | "WINDOW");
    inner.skip();
    inner.until(|inner| {
        inner.peek() == "@"
            || (inner.peek(), inner.ahead(2)) == ("TABLE", "(")
            || (inner.peek() == "CLASS" && inner.ahead(1) != "(" && !has_classes)
    });
    (!inner.is_done() || has_stray_data(statement)).then_some("a statement has no end before the next begins")
}

/// `DATA` belongs right after a statement's first `=`.
fn has_stray_data(statement: &[Token]) -> bool {
    let mut cursor = Cursor::new(statement);
    let mut head = cursor.until(|cursor| cursor.peek() == "=");
    head.word();
    head.literal().or_else(|| head.word());
    head.group("(");
    let is_definition = head.is_done() && cursor.ahead(1) == "DATA";
    let count = statement.windows(2).filter(|pair| pair[0].text == "=" && pair[1].text == "DATA").count();
    // What a call holds between braces is the editor's copy of its expansion.
    count > usize::from(is_definition) && statement[0].text != "@"
}

/// An action's block is most of a module's text, and holds no name. Metacode need not copy it.
fn without_body<'t, 'a>(statement: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let mut cursor = Cursor::new(statement);
    let head = cursor.until(|cursor| matches!(cursor.peek(), "{" | "=" | "CLASS" | "FORM" | "NAVIGATOR"));
    if cursor.peek() == "{" { &statement[..=head.rest.len()] } else { statement }
}

/// Gives the positions of rising offsets, and reads the text only once for them all.
struct Places<'a> {
    text: &'a str,
    offset: usize,
    position: Position,
}

impl Places<'_> {
    fn of(&mut self, offset: usize) -> Position {
        self.position = Position::of(&self.text[self.offset..], offset - self.offset).after(self.position);
        self.offset = offset;
        self.position
    }
}
