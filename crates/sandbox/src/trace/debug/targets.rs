//! Probes on what the user inspects: the name at a place, or each expression that `//?` follows.

use mstudio_document::Position;
use oxc::{
    ast::{
        AstKind,
        ast::{BindingIdentifier, Expression, Program},
    },
    ast_visit::{Visit, walk},
    span::{GetSpan, Span},
};

use super::{
    Inspection, Target,
    instrument::Instrumenter,
    placing::{key_reading, reading},
    sightings::Watched,
};
use crate::trace::splice::PROBES;

const PIN: &str = "//?";

#[derive(Default)]
pub(super) struct Targets {
    /// The offset of the inspected name, until it has its probe.
    name: Option<u32>,
    /// Where that name is declared, if it is inspected there.
    binding: Option<(Span, String)>,
    /// The innermost function around that declaration.
    owner: Option<Span>,
    /// The start of each `//?`, with the expression that it follows. One that has its probe is taken out.
    pins: Vec<(u32, Option<Span>)>,
    is_inspected: bool,
    pub loop_heads: Vec<Span>,
}

impl Targets {
    pub fn of(inspection: Option<&Inspection>, path: &str, program: &Program<'_>) -> Self {
        let text = program.source_text;
        let mut targets = match inspection.map(|inspection| &inspection.target) {
            Some(Target::Name { file, line, column }) if file == path => {
                Self { name: Some(Position { line: *line, column: *column }.offset_in(text) as u32), ..Self::default() }
            }
            Some(Target::Pins { file }) if file == path => {
                let comments =
                    program.comments.iter().filter(|comment| comment.span.source_text(text).starts_with(PIN));
                Self { pins: comments.map(|comment| (comment.span.start, None)).collect(), ..Self::default() }
            }
            _ => return Self::default(),
        };
        targets.is_inspected = true;
        TargetFinder { text, targets: &mut targets, functions: Vec::new() }.visit_program(program);
        targets
    }

    pub fn is_empty(&self) -> bool {
        !self.is_inspected
    }
}

struct TargetFinder<'t> {
    text: &'t str,
    targets: &'t mut Targets,
    /// Those that the walk is in.
    functions: Vec<Span>,
}

impl<'a> Visit<'a> for TargetFinder<'_> {
    fn enter_node(&mut self, node: AstKind<'a>) {
        self.functions.extend(node.is_function_like().then(|| node.span()));
    }

    fn leave_node(&mut self, node: AstKind<'a>) {
        self.functions.pop_if(|_| node.is_function_like());
    }

    /// A pin takes the expression that ends last on its line, and of those the largest.
    fn visit_expression(&mut self, expression: &Expression<'a>) {
        let span = expression.span();
        if let Some((pin, pinned)) = self.targets.pins.iter_mut().find(|(pin, _)| span.end <= *pin)
            && !self.text[span.end as usize..*pin as usize].contains('\n')
            && pinned.is_none_or(|known| known.end < span.end)
        {
            *pinned = Some(span);
        }
        walk::walk_expression(self, expression);
    }

    fn visit_binding_identifier(&mut self, name: &BindingIdentifier<'a>) {
        if self.targets.name.take_if(|offset| (name.span.start..name.span.end).contains(offset)).is_some() {
            self.targets.binding = Some((name.span, name.name.to_string()));
            self.targets.owner = self.functions.last().copied();
        }
    }
}

impl<'a> Instrumenter<'_, 'a> {
    /// Gives the probe's first arguments. `runs_at` is where the probe will stand.
    fn add_watched(&mut self, line_at: u32, expression: String, runs_at: Span) -> String {
        let ((repetition, pass), line) = (self.pass_at(runs_at), self.position(line_at).line);
        self.debugger.watched.push(Watched { line, expression, repetition, seen: None });
        format!("{},{pass}", self.debugger.watched.len() - 1)
    }

    fn watch(&mut self, line_at: u32, named: Span, probed: Span, reading: Option<String>) {
        let arguments = self.add_watched(line_at, self.words_of(named), probed);
        if !self.probe(probed, reading, "see", &arguments) {
            self.debugger.watched.pop();
        }
    }

    pub(super) fn watch_pinned(&mut self, expression: &Expression<'a>) {
        let span = expression.span();
        if let Some(at) = self.targets.pins.iter().position(|(_, pinned)| *pinned == Some(span)) {
            let (pin, _) = self.targets.pins.remove(at);
            self.watch(pin, span, span, reading(expression));
        }
    }

    pub(super) fn report_loose_pins(&mut self) {
        for (pin, _) in std::mem::take(&mut self.targets.pins) {
            self.add_watched(pin, String::new(), Span::default());
        }
    }

    pub(super) fn watch_name(&mut self, node: AstKind<'a>) {
        self.watch_declared(node);
        let quoted = |key: &str| serde_json::Value::from(key).to_string();
        let Some(offset) = self.targets.name else { return };
        let (word, reading) = match node {
            AstKind::IdentifierReference(name) => (name.span, Some(name.name.to_string())),
            AstKind::ThisExpression(this) => (this.span, Some("this".to_owned())),
            AstKind::StaticMemberExpression(member) => {
                (member.property.span, key_reading(&member.object, member.optional, &quoted(&member.property.name)))
            }
            AstKind::ComputedMemberExpression(member) if member.expression.is_literal() => {
                let read = || key_reading(&member.object, member.optional, &reading(&member.expression)?);
                (member.expression.span(), read())
            }
            _ => return,
        };
        if (word.start..word.end).contains(&offset) {
            self.targets.name = None;
            // What is assigned to shows its new value.
            let probed = match self.ancestors.last() {
                Some(AstKind::AssignmentExpression(assignment)) if assignment.left.span() == node.span() => {
                    assignment.span
                }
                _ => node.span(),
            };
            self.watch(offset, node.span(), probed, reading);
        }
    }

    /// A statement that looks at the inspected declaration, if that lies within `declaration`.
    fn look_at_binding(&mut self, declaration: Span, runs_at: Span) -> Option<String> {
        let (span, name) = self.targets.binding.take_if(|(span, _)| declaration.contains_inclusive(*span))?;
        let arguments = self.add_watched(span.start, name.clone(), runs_at);
        Some(format!("{PROBES}.early(()=>{PROBES}.see({arguments},{name}));"))
    }

    /// A parameter, or a loop's variable, is looked at as the body begins.
    pub(super) fn head_probes(&mut self, head: Span, body: Span) -> String {
        let declares = |(span, _): &(Span, String)| !self.is_in_inner_function(head, *span);
        match self.targets.binding.as_ref().is_some_and(declares) {
            true => self.look_at_binding(head, body).unwrap_or_default(),
            false => String::new(),
        }
    }

    /// Whether the name belongs to a function that is written within `outer`, and so is not visible after it.
    fn is_in_inner_function(&self, outer: Span, name: Span) -> bool {
        self.targets.owner.is_some_and(|owner| outer.contains_inclusive(name) && outer.contains_inclusive(owner))
    }

    /// A variable is looked at after its declaration, and an import after its statement.
    fn watch_declared(&mut self, node: AstKind<'a>) {
        let Some((name, _)) = self.targets.binding else { return };
        let (is_statement, span) =
            (matches!(node, AstKind::VariableDeclaration(_) | AstKind::ImportDeclaration(_)), node.span());
        if is_statement
            && !self.is_in_inner_function(span, name)
            && let Some(look) = self.look_at_binding(span, span)
        {
            self.wrap(span, "", format!(";{look}"));
        }
        if let AstKind::CatchClause(clause) = node
            && let Some(look) =
                clause.param.as_ref().and_then(|param| self.look_at_binding(param.span, clause.body.span))
        {
            self.wrap(clause.body.span, format!("{{{look}"), "}");
        }
    }
}
