//! Probes around each block, which count the passes of loops and functions, and read the variables at a throw.
//!
//! A block's statements move into a `try`. Its first statement makes a function that evaluates a name there, and its
//! `catch` hands that function on. So the innermost block around a throw is asked first, while its variables are alive.

use oxc::{
    ast::{
        AstKind,
        ast::{ArrowFunctionBody, FunctionBody, Statement},
    },
    semantic::ScopeId,
    span::{GetSpan, Span},
};

use super::{instrument::Instrumenter, sightings::Repetition};
use crate::trace::splice::PROBES;

/// The variable that holds the number of the innermost pass.
pub(super) const PASS: &str = "__mstudioPass";
const MOST_VARIABLES: usize = 30;

impl<'a> Instrumenter<'_, 'a> {
    pub(super) fn guard_scopes(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::Function(function) => {
                function.body.iter().for_each(|body| self.function(function.span, body, function.scope_id.get()))
            }
            AstKind::ArrowFunctionExpression(arrow) => match &arrow.body {
                ArrowFunctionBody::FunctionBody(body) => self.function(arrow.span, body, arrow.scope_id.get()),
                body => {
                    let pass = self.count_passes(arrow.span, body.span(), false);
                    let [open, close] = self.guard(arrow.scope_id.get());
                    let head = self.head_probes(arrow.params.span, body.span());
                    self.wrap(body.span(), format!("{{{pass}{open}{head}return("), format!("){close}}}"));
                }
            },
            AstKind::BlockStatement(block) if !block.body.is_empty() => {
                let [open, close] = self.guard(block.scope_id.get());
                self.wrap(block.span.shrink(1), open, close);
            }
            AstKind::ForStatement(for_loop) => {
                self.repeat_alone(for_loop.test.iter().chain(&for_loop.update).map(GetSpan::span));
                self.loop_body(node.span(), &for_loop.body, for_loop.scope_id.get());
            }
            AstKind::ForInStatement(for_in) => self.loop_body(node.span(), &for_in.body, for_in.scope_id.get()),
            AstKind::ForOfStatement(for_of) => self.loop_body(node.span(), &for_of.body, for_of.scope_id.get()),
            AstKind::WhileStatement(while_loop) => {
                self.repeat_alone([while_loop.test.span()].into_iter());
                self.loop_body(node.span(), &while_loop.body, None);
            }
            AstKind::DoWhileStatement(do_loop) => {
                self.repeat_alone([do_loop.test.span()].into_iter());
                self.loop_body(node.span(), &do_loop.body, None);
            }
            _ => {}
        }
    }

    /// `'use strict'` must stay first.
    fn function(&mut self, whole: Span, body: &FunctionBody<'_>, scope: Option<ScopeId>) {
        let start = body.directives.last().map_or(body.span.start + 1, |last| last.span.end);
        let statements = Span::new(start, body.span.end - 1);
        if !statements.is_empty() {
            let (pass, [open, close]) = (self.count_passes(whole, body.span, false), self.guard(scope));
            let head = self.head_probes(Span::new(whole.start, body.span.start), body.span);
            self.wrap(statements, format!(";{pass}{open}{head}"), close);
        }
    }

    /// `scope` is that of the loop's head, where it has one.
    fn loop_body(&mut self, whole: Span, body: &Statement<'_>, scope: Option<ScopeId>) {
        let pass = self.count_passes(whole, body.span(), true);
        let [open, close] = if scope.is_some() { self.guard(scope) } else { Default::default() };
        let head = self.head_probes(Span::new(whole.start, body.span().start), body.span());
        self.wrap(body.span(), format!("{{{pass}{open}{head}"), format!("{close}}}"));
    }

    fn add_repetition(&mut self, whole: Span, repeated: Span, is_loop: bool) -> usize {
        let (start, id) = (self.position(whole.start), self.debugger.repetitions.len());
        self.debugger.repetitions.push(Repetition { start, is_loop, count: 0 });
        self.repeated.push((repeated, id));
        id
    }

    /// The statement that begins a pass. Only an inspected file needs it.
    fn count_passes(&mut self, whole: Span, body: Span, is_loop: bool) -> String {
        match self.targets.is_empty() {
            true => String::new(),
            false => format!("const {PASS}={PROBES}.repeat({});", self.add_repetition(whole, body, is_loop)),
        }
    }

    /// A loop's test and update run outside its body, so they have no variable that holds their pass.
    fn repeat_alone(&mut self, parts: impl Iterator<Item = Span>) {
        self.targets.loop_heads.extend(parts);
    }

    /// The repetition that a place is in, and the code that gives its pass there.
    pub(super) fn pass_at(&mut self, span: Span) -> (Option<usize>, String) {
        let around = self.repeated.iter().rfind(|(body, _)| body.contains_inclusive(span)).copied();
        let is_innermost = |head: &&Span| around.is_none_or(|(body, _)| body.contains_inclusive(**head));
        match self.targets.loop_heads.iter().filter(is_innermost).find(|head| head.contains_inclusive(span)) {
            Some(head) => {
                let id = self.add_repetition(*head, Span::default(), true);
                (Some(id), format!("{PROBES}.repeat({id})"))
            }
            None => (around.map(|(_, id)| id), around.map_or("0", |_| PASS).to_owned()),
        }
    }

    /// The texts that go before and after a block's statements.
    fn guard(&mut self, scope: Option<ScopeId>) -> [String; 2] {
        let scoping = &self.scoping;
        let around = scope.into_iter().flat_map(|scope| scoping.scope_ancestors(scope));
        let mut names: Vec<String> = Vec::new();
        for scope in around.filter(|scope| *scope != scoping.root_scope_id()) {
            let mut symbols: Vec<_> = scoping.iter_bindings_in(scope).collect();
            symbols.sort_by_key(|symbol| scoping.symbol_span(*symbol).start);
            let variables = symbols.into_iter().filter(|symbol| scoping.symbol_flags(*symbol).is_variable());
            for name in variables.map(|symbol| scoping.symbol_name(symbol)) {
                if names.len() < MOST_VARIABLES && !names.iter().any(|known| known == name) {
                    names.push(name.to_owned());
                }
            }
        }
        self.debugger.scopes.push(names);
        let id = self.debugger.scopes.len() - 1;
        [
            "let __mstudioRead;try{__mstudioRead=__mstudioName=>eval(__mstudioName);".to_owned(),
            format!("}}catch(__mstudioError){{throw{PROBES}.caught(__mstudioError,{id},__mstudioRead)}}"),
        ]
    }
}
