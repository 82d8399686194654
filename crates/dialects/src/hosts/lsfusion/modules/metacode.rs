//! Expands the calls of metacode into the declarations that they make.

use std::borrow::Cow;

use super::{
    cursor::Cursor,
    declarations::Declaration,
    module::{Call, Meta, Module, Statement},
    scope::{Names, Scopes},
    tokens::{self, Token, TokenKind},
};

/// Real metacode nests about ten deep, and one call makes some thousands of tokens.
const MOST_NESTED: usize = 48;
const MOST_BYTES_OF_CALL: usize = 4_000_000;
const MOST_BYTES_OF_PROJECT: usize = 400_000_000;

#[derive(Default)]
pub struct Expansion {
    pub declarations: Vec<Declaration>,
    /// The calls that could not be expanded, as they are written, each with the cause.
    pub opaque: Vec<(String, String)>,
}

pub struct Expander<'m, 'a> {
    scopes: &'m Scopes<'m>,
    metas: Names<'m, &'m Meta<'a>>,
    left_for_project: usize,
    left_for_call: usize,
}

/// The metacode calls itself, or grows without bounds.
struct Runaway;

impl<'m, 'a> Expander<'m, 'a> {
    pub fn new(modules: &'m [Module<'a>], scopes: &'m Scopes<'m>) -> Self {
        let mut metas = Names::default();
        for (at, module) in modules.iter().enumerate() {
            module.metas.iter().for_each(|meta| metas.add(&module.namespace, &meta.name, at, meta));
        }
        Self { scopes, metas, left_for_project: MOST_BYTES_OF_PROJECT, left_for_call: 0 }
    }

    /// `module` is the caller's index. All names in metacode are looked up from there.
    pub fn expand(&mut self, module: usize, call: &Call<'a>) -> Expansion {
        let allowed = MOST_BYTES_OF_CALL.min(self.left_for_project);
        let mut expansion = Expansion::default();
        self.left_for_call = allowed;
        if self.add(module, call, 0, &mut expansion).is_err() {
            let opaque = vec![(call.written(), "it calls itself, or expands to too much text".to_owned())];
            expansion = Expansion { opaque, ..Expansion::default() };
        }
        self.left_for_project -= allowed - self.left_for_call;
        expansion
    }

    fn add(&mut self, module: usize, call: &Call<'a>, depth: usize, expansion: &mut Expansion) -> Result<(), Runaway> {
        // Empty brackets hold no argument or one empty argument, as the metacode needs.
        let is_empty = matches!(&call.arguments[..], [only] if only.is_empty());
        let fits =
            |meta: &&Meta| meta.parameters.len() == call.arguments.len() || (is_empty && meta.parameters.is_empty());
        let meta = match self.metas.find(self.scopes, module, &call.name, fits) {
            Ok(meta) => meta,
            Err(miss) => {
                expansion.opaque.push((call.written(), miss.cause("metacode", &call.name)));
                return Ok(());
            }
        };
        if depth > MOST_NESTED {
            return Err(Runaway);
        }
        for statement in &meta.statements {
            let mut tokens = Vec::with_capacity(statement.len());
            for token in statement {
                let start = tokens.len();
                substitute(token, &meta.parameters, &call.arguments, &mut tokens);
                let size = 1 + tokens[start..].iter().map(|token| token.text.len()).sum::<usize>();
                self.left_for_call = self.left_for_call.checked_sub(size).ok_or(Runaway)?;
            }
            for statement in Statement::read(&tokens) {
                match statement {
                    Statement::Declares(declaration) => expansion.declarations.push(declaration),
                    Statement::Calls(call) => self.add(module, &call, depth + 1, expansion)?,
                }
            }
        }
        Ok(())
    }
}

fn substitute<'a>(token: &Token<'a>, parameters: &[String], arguments: &[Vec<Token<'a>>], out: &mut Vec<Token<'a>>) {
    let argument = |name: &str| parameters.iter().position(|parameter| parameter == name).map(|at| &arguments[at]);
    if token.kind != TokenKind::Mark && token.text.contains("##") {
        let text =
            join(&token.text, |piece| argument(piece).map_or(piece.into(), |tokens| Cursor::new(tokens).text().into()));
        // An argument such as `Shop.Order` leaves several tokens.
        let owned =
            |piece: Token| Token { kind: piece.kind, text: piece.text.into_owned().into(), offset: token.offset };
        out.extend(tokens::scan(&text).0.into_iter().map(owned));
    } else {
        out.extend_from_slice(argument(&token.text).map_or(std::slice::from_ref(token), Vec::as_slice));
    }
}

/// `##` joins two pieces, and `###` also gives the second a capital, unless all before it came out empty.
fn join<'t>(token: &'t str, substituted: impl Fn(&'t str) -> Cow<'t, str>) -> String {
    let (mut text, mut rest, mut is_literal) = (String::new(), token, false);
    while !rest.is_empty() && text.len() <= MOST_BYTES_OF_CALL {
        let is_capital = rest.starts_with("###") && (!text.is_empty() || token.starts_with("###"));
        rest = rest.trim_start_matches('#');
        // What is no plain piece, such as a raw literal, stays as it is.
        let length =
            tokens::piece_length(rest).filter(|length| rest[*length..].starts_with("##")).unwrap_or(rest.len());
        let piece = substituted(&rest[..length]);
        let unquoted = piece.strip_prefix('\'').and_then(|piece| piece.strip_suffix('\''));
        is_literal |= unquoted.is_some();
        let mut characters = unquoted.unwrap_or(&piece).chars();
        if is_capital {
            text.extend(characters.next().into_iter().flat_map(char::to_uppercase));
        }
        text.extend(characters);
        rest = &rest[length..];
    }
    if is_literal { format!("'{text}'") } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_hashes_give_a_capital_except_after_nothing() {
        let join = |token| join(token, |piece| if piece == "empty" { "".into() } else { piece.into() });
        assert_eq!(join("data###name##2"), "dataName2");
        assert_eq!(join("###order##Line"), "OrderLine");
        assert_eq!(join("empty###name"), "name");
        assert_eq!(join("###empty###name"), "Name");
        assert_eq!(join("'a## '###'цена'"), "'a## Цена'");
    }
}
