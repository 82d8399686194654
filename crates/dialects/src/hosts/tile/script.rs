//! One migration, and where its text names each property, so that findings have a line.

use std::cell::OnceCell;

use mstudio_document::Position;
use mstudio_sandbox::{Location, file_name, parse_script};
use oxc::{
    allocator::Allocator,
    ast::{
        AstKind,
        ast::{AssignmentOperator, Expression, Program, UnaryOperator},
    },
    ast_visit::Visit,
    span::GetSpan,
};

use super::{blueprint::last_name, computations::Computation, generator, references::is_reference};

pub struct TileScript {
    pub path: String,
    pub text: String,
    /// Made from a `tile.yml`, and so never recorded as applied.
    pub is_generated: bool,
    mentions: OnceCell<Vec<Mention>>,
    pub computations: OnceCell<Vec<Computation>>,
}

/// What the code does with `properties['.a.b']`.
#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    Delete,
    /// Assigns it, or its value.
    Write,
    /// Assigns a constant.
    Reset,
    ReadValue,
    /// Compares the whole property with a string, a number or a boolean.
    Compare,
    Other,
}

pub struct Mention {
    pub key: String,
    pub usage: Use,
    pub offset: usize,
    /// The start of the statement that it is in.
    pub statement: u32,
}

impl TileScript {
    pub fn new(path: &str, text: String, is_generated: bool) -> Self {
        Self { path: path.to_owned(), text, is_generated, mentions: OnceCell::new(), computations: OnceCell::new() }
    }

    pub fn name(&self) -> &str {
        file_name(&self.path)
    }

    pub fn runs_every_upgrade(&self) -> bool {
        self.is_generated || generator::is_built_migration(self.name())
    }

    /// Every string that looks like a property's reference, in the order of the text.
    pub fn mentions(&self) -> &[Mention] {
        self.mentions.get_or_init(|| self.visit(MentionFinder::find))
    }

    /// Gives `look` the syntax tree. A script that does not parse gives nothing, and is reported when it loads.
    pub fn visit<T: Default>(&self, look: impl FnOnce(&Program<'_>) -> T) -> T {
        let allocator = Allocator::default();
        parse_script(&allocator, &self.path, &self.text).map(|parsed| look(&parsed.program)).unwrap_or_default()
    }

    pub fn mention(&self, key: &str, usages: &[Use]) -> Option<&Mention> {
        self.mentions().iter().find(|mention| mention.key == key && usages.contains(&mention.usage))
    }

    /// Whether the text holds the last part of the property's reference, from which the script could build the whole.
    pub fn may_name(&self, key: &str) -> bool {
        self.text.contains(last_name(key))
    }

    pub fn at(&self, offset: usize) -> Location {
        Location::new(&self.path, Position::of(&self.text, offset))
    }

    /// The first place of some text, or else the start of the function.
    pub fn find(&self, text: &str) -> Location {
        self.at(self.text.find(text).or_else(|| self.text.find("migrate")).unwrap_or(0))
    }

    /// Where the script writes or deletes a property, or else first names it. Of several writes the text does not
    /// tell which ran, so the place is then the function.
    pub fn locate(&self, key: &str) -> Location {
        let is_write = |mention: &&Mention| mention.key == key && matches!(mention.usage, Use::Write | Use::Reset);
        match Vec::from_iter(self.mentions().iter().filter(is_write))[..] {
            [] => self.mention(key, &[Use::Delete]).map_or_else(|| self.find(key), |mention| self.at(mention.offset)),
            [only] => self.at(only.offset),
            _ => self.find("migrate"),
        }
    }
}

#[derive(Default)]
struct MentionFinder<'a> {
    ancestors: Vec<AstKind<'a>>,
    mentions: Vec<Mention>,
}

impl<'a> Visit<'a> for MentionFinder<'a> {
    fn enter_node(&mut self, kind: AstKind<'a>) {
        if let AstKind::StringLiteral(literal) = kind
            && is_reference(&literal.value)
        {
            let mut outward = self.ancestors.iter().rev();
            let statement =
                outward.find(|kind| matches!(kind, AstKind::ExpressionStatement(_) | AstKind::VariableDeclaration(_)));
            self.mentions.push(Mention {
                key: literal.value.to_string(),
                usage: self.usage(),
                offset: literal.span.start as usize,
                statement: statement.map_or(literal.span.start, |statement| statement.span().start),
            });
        }
        self.ancestors.push(kind);
    }

    fn leave_node(&mut self, _: AstKind<'a>) {
        self.ancestors.pop();
    }
}

impl MentionFinder<'_> {
    fn find(program: &Program<'_>) -> Vec<Mention> {
        let mut finder = MentionFinder::default();
        finder.visit_program(program);
        finder.mentions
    }

    fn usage(&self) -> Use {
        let mut outward = self.ancestors.iter().rev().peekable();
        let Some(AstKind::ComputedMemberExpression(property)) = outward.next() else { return Use::Other };
        let is_member = |kind: &&AstKind| {
            use AstKind::{ChainExpression, ComputedMemberExpression, StaticMemberExpression};
            matches!(kind, StaticMemberExpression(_) | ComputedMemberExpression(_) | ChainExpression(_))
        };
        let mut whole = property.span;
        while let Some(member) = outward.next_if(is_member) {
            whole = member.span();
        }
        let is_inside = whole != property.span;
        match outward.next() {
            Some(AstKind::UnaryExpression(unary)) if unary.operator == UnaryOperator::Delete => Use::Delete,
            Some(AstKind::AssignmentExpression(assignment)) if assignment.left.span() == whole => {
                let is_reset = assignment.operator == AssignmentOperator::Assign && is_constant(&assignment.right);
                if is_reset { Use::Reset } else { Use::Write }
            }
            _ if is_inside => Use::ReadValue,
            Some(AstKind::BinaryExpression(binary)) if is_scalar(&binary.left) || is_scalar(&binary.right) => {
                Use::Compare
            }
            _ => Use::Other,
        }
    }
}

fn is_scalar(expression: &Expression) -> bool {
    matches!(expression, Expression::StringLiteral(_) | Expression::NumericLiteral(_) | Expression::BooleanLiteral(_))
}

/// Whether the expression uses no variable, apart from the function `generateGuid`.
pub fn is_constant(expression: &Expression) -> bool {
    struct VariableFinder(bool);
    impl<'a> Visit<'a> for VariableFinder {
        fn enter_node(&mut self, kind: AstKind<'a>) {
            self.0 |= matches!(kind, AstKind::IdentifierReference(name) if name.name != "generateGuid");
        }
    }
    let mut finder = VariableFinder(false);
    finder.visit_expression(expression);
    !finder.0
}
