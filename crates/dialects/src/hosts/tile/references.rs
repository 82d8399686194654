//! Which property an expression stands for, through the variables that a script puts between.

use std::collections::HashMap;

use oxc::ast::ast::{BindingPattern, Expression, MemberExpression, VariableDeclarator};

/// Whether a text has the form `.properties.port`.
pub fn is_reference(text: &str) -> bool {
    text.strip_prefix('.').is_some_and(|rest| rest.contains('.'))
}

/// A variable and the keys below it. A key that the script computes is `*`.
#[derive(Clone)]
pub struct AccessPath(pub Vec<String>);

impl AccessPath {
    /// The property's reference, and the keys below the property.
    pub fn property(&self) -> Option<(&str, &[String])> {
        let at = self.0.iter().position(|name| is_reference(name))?;
        Some((&self.0[at], &self.0[at + 1..]))
    }

    fn and(mut self, key: String) -> Self {
        self.0.push(key);
        self
    }
}

/// Variables go by name alone, and the latest declaration counts.
#[derive(Default)]
pub struct Variables {
    paths: HashMap<String, AccessPath>,
    texts: HashMap<String, String>,
}

impl Variables {
    pub fn declare(&mut self, variable: &VariableDeclarator<'_>) {
        let path = variable.init.as_ref().and_then(|value| self.path(value));
        self.bind(&variable.id, path);
        if let (Some(name), Some(Expression::StringLiteral(text))) = (variable.id.get_identifier_name(), &variable.init)
        {
            self.texts.insert(name.to_string(), text.value.to_string());
        }
    }

    fn bind(&mut self, pattern: &BindingPattern<'_>, path: Option<AccessPath>) {
        if let BindingPattern::ObjectPattern(object) = pattern {
            for member in &object.properties {
                let key = member.key.static_name().map_or_else(|| "*".to_owned(), String::from);
                self.bind(&member.value, Some(path.clone().unwrap_or(AccessPath(Vec::new())).and(key)));
            }
        } else if let Some(name) = pattern.get_identifier_name() {
            self.texts.remove(name.as_str());
            match path {
                Some(path) => self.paths.insert(name.to_string(), path),
                None => self.paths.remove(name.as_str()),
            };
        }
    }

    pub fn of_name(&self, name: &str) -> AccessPath {
        self.paths.get(name).cloned().unwrap_or_else(|| AccessPath(vec![name.to_owned()]))
    }

    pub fn path(&self, expression: &Expression<'_>) -> Option<AccessPath> {
        match expression.get_inner_expression() {
            Expression::Identifier(name) => Some(self.of_name(&name.name)),
            Expression::ChainExpression(chain) => Some(self.of_member(chain.expression.as_member_expression()?)),
            other => Some(self.of_member(other.as_member_expression()?)),
        }
    }

    pub fn of_member(&self, member: &MemberExpression<'_>) -> AccessPath {
        let key = match member {
            MemberExpression::ComputedMemberExpression(computed) => self.text(&computed.expression),
            _ => member.static_property_name().map(|name| name.to_string()),
        };
        self.below(member.object(), key)
    }

    /// `object` may be any expression, such as a call.
    pub fn below(&self, object: &Expression<'_>, key: Option<String>) -> AccessPath {
        self.path(object).unwrap_or(AccessPath(Vec::new())).and(key.unwrap_or_else(|| "*".to_owned()))
    }

    /// A string literal, or a variable that began as one.
    pub fn text(&self, expression: &Expression<'_>) -> Option<String> {
        match expression.get_inner_expression() {
            Expression::StringLiteral(text) => Some(text.value.to_string()),
            Expression::TemplateLiteral(text) => text.single_quasi().map(|text| text.to_string()),
            Expression::Identifier(name) => self.texts.get(name.name.as_str()).cloned(),
            _ => None,
        }
    }
}
