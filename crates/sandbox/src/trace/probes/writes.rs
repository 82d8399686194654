//! Probes on what gives a place its value: assignments, `delete`, and literals.

use oxc::{
    ast::{
        AstKind,
        ast::{
            Expression, MemberExpression, ObjectExpression, ObjectPropertyKind, PropertyKind, SimpleAssignmentTarget,
            UnaryExpression, UnaryOperator,
        },
    },
    span::{GetSpan, Span},
};

use super::{Owner, PROBES, Probes, SiteRole};
use crate::SiteKind;

const ASSIGNMENT: SiteRole = SiteRole::Counted(SiteKind::Assignment);

impl<'a> Probes<'a> {
    pub(super) fn writes(&mut self, node: AstKind<'a>) {
        match node {
            // A loop's counter gets no probe, since its values explain no change.
            AstKind::ForStatement(for_loop) => {
                self.unprobed.extend(for_loop.init.as_ref().map(GetSpan::span));
                self.unprobed.extend(for_loop.update.as_ref().map(GetSpan::span));
            }
            AstKind::AssignmentExpression(assignment) => {
                if self.parameters.is_told(&assignment.right) {
                    self.told.insert(assignment.left.span());
                }
                if let Some(target) = assignment.left.as_simple_assignment_target() {
                    self.variable(assignment.span, target);
                }
            }
            AstKind::UpdateExpression(update) => self.variable(update.span, &update.argument),
            AstKind::ObjectExpression(object) if !self.unprobed.contains(&object.span) => self.object(object),
            AstKind::ArrayExpression(array) if !self.unprobed.contains(&array.span) => {
                let id = self.site(SiteRole::Literal, array.span, false);
                self.wrap(array.span, format!("{PROBES}.made({id},"), ")");
            }
            _ => {}
        }
    }

    fn variable(&mut self, assignment: Span, target: &SimpleAssignmentTarget<'a>) {
        if let SimpleAssignmentTarget::AssignmentTargetIdentifier(variable) = target
            && !self.unprobed.contains(&assignment)
        {
            // A sloppy script may assign a name that nothing declares.
            let value = format!("typeof {0}=='undefined'?void 0:{0}", variable.span.source_text(self.text));
            let id = self.site(ASSIGNMENT, assignment, false);
            self.wrap(assignment, format!("{PROBES}.variable({id},{value},"), format!(",{value})"));
        }
    }

    /// Probes the target of a write, be it of `=`, `+=`, `++`, a pattern or a loop.
    pub(super) fn target(&mut self, target: &SimpleAssignmentTarget<'a>) {
        let member = target.as_member_expression().or_else(|| target.get_expression()?.get_member_expr());
        if let Some(member) = member.filter(|member| !is_export(member)) {
            self.watch(target.span(), member);
        }
    }

    pub(super) fn deletion(&mut self, unary: &UnaryExpression<'a>) {
        match unary.argument.get_inner_expression() {
            _ if unary.operator != UnaryOperator::Delete => {}
            // The probe goes before the last `?.`, so that the same part is skipped.
            Expression::ChainExpression(chain) => {
                let Some(target) = chain.expression.member_expression() else { return };
                let links = std::iter::successors(Some(target), |link| match link.object() {
                    Expression::TSNonNullExpression(non_null) => non_null.expression.as_member_expression(),
                    object => object.as_member_expression(),
                });
                if let Some((depth, link)) = links.enumerate().find(|(_, link)| link.optional()) {
                    self.watch_below(unary.span, link.object(), target, depth);
                }
            }
            other => other.as_member_expression().into_iter().for_each(|member| self.watch(unary.span, member)),
        }
    }

    fn watch(&mut self, site: Span, target: &MemberExpression<'a>) {
        if !matches!(target, MemberExpression::PrivateFieldExpression(_)) {
            self.watch_below(site, target.object(), target, 0);
        }
    }

    /// The write goes to the object that is `depth` reads below `holder`.
    fn watch_below(&mut self, site: Span, holder: &Expression<'a>, target: &MemberExpression<'a>, depth: usize) {
        let id = match self.owner {
            _ if holder.is_super() => return,
            Owner::Package => -1,
            Owner::Dependency => self.site(ASSIGNMENT, site, true) as i64,
            Owner::Bundle => {
                let defers = self.parameters.write_defers(target, self.told.contains(&site));
                self.site(ASSIGNMENT, site, defers) as i64
            }
        };
        self.wrap(holder.span(), format!("{PROBES}.on({id},"), format!(",{depth})"));
    }

    /// Lists each named property with its site, and whether a later spread may have replaced it.
    fn object(&mut self, object: &ObjectExpression<'a>) {
        let last_spread = object.properties.iter().rposition(ObjectPropertyKind::is_spread);
        let (mut listed, mut defers) = (String::new(), false);
        for (index, property) in object.properties.iter().enumerate() {
            let ObjectPropertyKind::ObjectProperty(property) = property else { continue };
            match property.key.static_name() {
                _ if property.kind != PropertyKind::Init || property.method => {}
                Some(name) => {
                    let id = self.site(SiteRole::Literal, property.span, false);
                    let name = serde_json::Value::from(&*name);
                    listed.push_str(&format!(",{name},{id},{}", Some(index) < last_spread));
                }
                None => defers |= property.key.as_expression().is_some_and(|key| self.parameters.is_told(key)),
            }
        }
        let id = self.site(SiteRole::Literal, object.span, defers);
        self.wrap(object.span, format!("{PROBES}.made({id},"), listed + ")");
    }
}

/// `exports.migrate = …` is how a module is put together, and no change to anything.
fn is_export(target: &MemberExpression<'_>) -> bool {
    let root = std::iter::successors(Some(target), |member| member.object().get_member_expr()).last().unwrap_or(target);
    root.object().is_specific_id("exports") || root.is_specific_member_access("module", "exports")
}
