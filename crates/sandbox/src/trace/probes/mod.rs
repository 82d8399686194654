//! Walks a script, and chooses the sites that get a probe.

mod branches;
mod calls;
mod writes;

use std::{cell::OnceCell, sync::Arc};

use foldhash::HashSet;
use oxc::{
    ast::{
        AstKind,
        ast::{Decorator, Program, SimpleAssignmentTarget, Statement, TSEnumDeclaration},
    },
    ast_visit::{Visit, walk},
    span::Span,
};

use super::{
    SiteKind,
    parameters::Parameters,
    splice::{PROBES, Wrap},
};
use crate::{Location, modules::paths, split_mount};

/// Only the bundle's own scripts are counted. In the others, probes just notice writes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Owner {
    Bundle,
    Dependency,
    Package,
}

impl Owner {
    pub fn of(path: &str) -> Self {
        match split_mount(path) {
            _ if paths::is_package(path) => Self::Package,
            Some(_) => Self::Dependency,
            None => Self::Bundle,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum SiteRole {
    Counted(SiteKind),
    Call,
    /// An object or an array, or one of its properties.
    Literal,
}

pub(super) struct Site {
    pub role: SiteRole,
    pub span: Span,
    /// See [`super::parameters`].
    pub defers: bool,
    /// See [`super::Reach::is_guard`].
    pub is_guard: bool,
    /// Found when the site is first blamed.
    pub location: OnceCell<Arc<Location>>,
}

/// The sites, whose ids count from `first`, and the text to put around them.
pub(super) fn choose(program: &Program<'_>, owner: Owner, first: usize) -> (Vec<Site>, Vec<Wrap>) {
    let (sites, wraps, parameters, unprobed, told) = Default::default();
    let mut probes = Probes { text: program.source_text, owner, first, sites, wraps, parameters, unprobed, told };
    probes.visit_program(program);
    (probes.sites, probes.wraps)
}

struct Probes<'a> {
    text: &'a str,
    owner: Owner,
    first: usize,
    sites: Vec<Site>,
    wraps: Vec<Wrap>,
    parameters: Parameters<'a>,
    /// Expressions that get no probe of their own, for a reason that an outer node knows.
    unprobed: HashSet<Span>,
    /// Targets that are assigned a parameter.
    told: HashSet<Span>,
}

impl Probes<'_> {
    fn site(&mut self, role: SiteRole, span: Span, defers: bool) -> usize {
        self.sites.push(Site { role, span, defers, is_guard: false, location: OnceCell::new() });
        self.first + self.sites.len() - 1
    }

    fn wrap(&mut self, span: Span, open: impl Into<String>, close: impl Into<String>) {
        self.wraps.push(Wrap { span, open: open.into(), close: close.into() });
    }
}

impl<'a> Visit<'a> for Probes<'a> {
    fn enter_node(&mut self, node: AstKind<'a>) {
        if let AstKind::UnaryExpression(unary) = node {
            self.deletion(unary);
        }
        if self.owner != Owner::Bundle {
            return;
        }
        match node {
            AstKind::Function(function) => self.parameters.enter_function(function.span, &function.params),
            AstKind::ArrowFunctionExpression(function) => {
                self.parameters.enter_function(function.span, &function.params)
            }
            AstKind::CallExpression(call) => self.parameters.enter_call(call),
            _ => {}
        }
        self.branches(node);
        self.calls(node);
        self.writes(node);
    }

    fn leave_node(&mut self, node: AstKind<'a>) {
        if let AstKind::Function(_) | AstKind::ArrowFunctionExpression(_) = node {
            self.parameters.leave_function();
        }
    }

    fn visit_simple_assignment_target(&mut self, target: &SimpleAssignmentTarget<'a>) {
        self.target(target);
        walk::walk_simple_assignment_target(self, target);
    }

    fn visit_statement(&mut self, statement: &Statement<'a>) {
        self.wraps.extend(Wrap::semicolon_after(statement, self.text));
        walk::walk_statement(self, statement);
    }

    // The TypeScript compiler reads these nodes by their form, which a probe would change.
    fn visit_decorator(&mut self, _: &Decorator<'a>) {}

    fn visit_ts_enum_declaration(&mut self, _: &TSEnumDeclaration<'a>) {}
}
