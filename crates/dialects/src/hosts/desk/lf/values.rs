//! The values of a `where`: constants, arrays, structs, and arithmetic on numbers.

use mstudio_document::{Object, Value};

use super::{LfParser, LfResult, LfToken};

impl LfParser<'_> {
    pub(super) fn value(&mut self) -> LfResult<Value> {
        let simple = match self.peek().clone() {
            LfToken::Sign("{") => return self.nested(Self::structure),
            LfToken::Sign("[") => return self.nested(Self::array),
            LfToken::Word("nil") => Value::Null,
            LfToken::Word("true") => true.into(),
            LfToken::Word("false") => false.into(),
            LfToken::Word(word) => word.into(),
            LfToken::Text(text) => text.into(),
            _ => return self.sum().map(Value::from),
        };
        self.advance();
        Ok(simple)
    }

    fn structure(&mut self) -> LfResult<Value> {
        let mut fields = Object::default();
        self.list("}", |parser| {
            let name = parser.word("a field's name")?;
            parser.expect(":")?;
            fields.insert(name, parser.value()?);
            Ok(())
        })?;
        Ok(fields.into())
    }

    fn array(&mut self) -> LfResult<Value> {
        let mut items = Vec::new();
        self.list("]", |parser| parser.value().map(|item| items.push(item)))?;
        Ok(items.into())
    }

    fn list(&mut self, close: &str, mut entry: impl FnMut(&mut Self) -> LfResult<()>) -> LfResult<()> {
        self.advance();
        while !self.sign(close) {
            entry(self)?;
            if !self.sign(";") && !self.sign(",") && *self.peek() != LfToken::Sign(close) {
                return self.expected(if close == "}" { "';' or '}'" } else { "',' or ']'" });
            }
        }
        Ok(())
    }

    fn sum(&mut self) -> LfResult<f64> {
        let mut sum = self.product()?;
        while let LfToken::Sign(sign @ ("+" | "-")) = *self.peek() {
            self.advance();
            sum += if sign == "+" { self.product()? } else { -self.product()? };
        }
        Ok(sum)
    }

    fn product(&mut self) -> LfResult<f64> {
        let mut product = self.factor()?;
        while let LfToken::Sign(sign @ ("*" | "/")) = *self.peek() {
            self.advance();
            product = if sign == "*" { product * self.factor()? } else { product / self.factor()? };
        }
        Ok(product)
    }

    fn factor(&mut self) -> LfResult<f64> {
        if self.sign("-") {
            return Ok(-self.nested(Self::factor)?);
        }
        if self.sign("(") {
            let inner = self.nested(Self::sum)?;
            return self.expect(")").map(|()| inner);
        }
        let LfToken::Number(number) = *self.peek() else { return self.expected("a value") };
        self.advance();
        Ok(number)
    }
}
