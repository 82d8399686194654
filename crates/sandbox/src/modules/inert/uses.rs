//! Follows each top-level value through a module's functions, which may read its data but may not change it or
//! let it escape. In `{ ...DEFAULTS }`, every list in `DEFAULTS` escapes into the copy.

use std::cell::Cell;

use oxc::{
    ast::{AstKind, ast::*},
    semantic::{Semantic, SymbolId},
};

use super::{
    globals,
    loading::TopLevel,
    shape::ValueShape,
    tree::{ExpressionPlace, global_path},
};

/// Variables that are set from each other could be followed for ever.
const MOST_STEPS: usize = 1 << 20;
const MOST_ALIASES: usize = 16;

pub(super) fn are_reads(semantic: &Semantic<'_>, loaded: &TopLevel) -> bool {
    let reader = UseChecker { semantic, steps: Cell::new(0), aliases: Cell::new(0) };
    let is_read = |place: ExpressionPlace<'_, '_>, shape: &ValueShape| {
        !place.is_in_function() || !place.is_written_through() && reader.is_read(place, &[shape])
    };
    let mut of_exports = globals::references(semantic).filter(|(name, _)| *name == "exports");
    loaded.variables.iter().all(|(symbol, shape)| reader.places(*symbol).all(|place| is_read(place, shape)))
        && of_exports.all(|(_, place)| is_read(place, &loaded.exports))
}

fn members<'s>(shapes: &[&'s ValueShape], name: Option<&str>) -> Vec<&'s ValueShape> {
    shapes.iter().flat_map(|shape| shape.members(name)).collect()
}

fn are_flat(shapes: &[&ValueShape]) -> bool {
    shapes.iter().all(|shape| shape.is_flat())
}

struct UseChecker<'t, 'a> {
    semantic: &'t Semantic<'a>,
    steps: Cell<usize>,
    /// How many variables the present value has come through.
    aliases: Cell<usize>,
}

impl<'t, 'a> UseChecker<'t, 'a> {
    fn places(&self, symbol: SymbolId) -> impl Iterator<Item = ExpressionPlace<'t, 'a>> {
        let semantic = self.semantic;
        semantic.symbol_references(symbol).map(|reference| ExpressionPlace::new(semantic.nodes(), reference.node_id()))
    }

    /// Whether the value at `place`, which has one of these shapes, is only read.
    fn is_read(&self, place: ExpressionPlace<'_, '_>, shapes: &[&ValueShape]) -> bool {
        if shapes.iter().all(|shape| shape.is_free()) {
            return true;
        }
        self.steps.set(self.steps.get() + shapes.len());
        if self.steps.get() > MOST_STEPS {
            return false;
        }
        if let Some((member, name)) = place.member() {
            return match member.call() {
                Some(call) => shapes.iter().all(|shape| self.is_reading_call(shape, name, call, member.parent())),
                None => !member.is_written_through() && self.is_read(member, &members(shapes, name)),
            };
        }
        match place.parent_kind() {
            AstKind::UnaryExpression(_)
            | AstKind::BinaryExpression(_)
            | AstKind::IfStatement(_)
            | AstKind::ForInStatement(_)
            | AstKind::TemplateLiteral(_) => true,
            AstKind::ConditionalExpression(choice) if place.is(&choice.test) => true,
            AstKind::ConditionalExpression(_) | AstKind::LogicalExpression(_) => self.is_read(place.parent(), shapes),
            AstKind::VariableDeclarator(variable) => self.is_bound(&variable.id, shapes),
            AstKind::SpreadElement(_) => are_flat(shapes),
            AstKind::ForOfStatement(repeat) => match &repeat.left {
                ForStatementLeft::VariableDeclaration(left) => {
                    left.declarations.iter().all(|variable| self.is_bound(&variable.id, &members(shapes, None)))
                }
                _ => are_flat(shapes),
            },
            AstKind::CallExpression(call) => self.is_read_argument(place, call, shapes),
            _ => false,
        }
    }

    /// Whether the value is only read through the variables of a pattern.
    fn is_bound(&self, pattern: &BindingPattern<'_>, shapes: &[&ValueShape]) -> bool {
        match pattern {
            _ if shapes.is_empty() => true,
            BindingPattern::BindingIdentifier(name) => {
                let aliases = self.aliases.replace(self.aliases.get() + 1);
                let is_read =
                    aliases < MOST_ALIASES && self.places(name.symbol_id()).all(|at| self.is_read(at, shapes));
                self.aliases.set(aliases);
                is_read
            }
            BindingPattern::AssignmentPattern(with_default) => self.is_bound(&with_default.left, shapes),
            BindingPattern::ObjectPattern(object) => {
                let is_bound = |property: &BindingProperty<'_>| {
                    self.is_bound(&property.value, &members(shapes, property.key.static_name().as_deref()))
                };
                (object.rest.is_none() || are_flat(shapes)) && object.properties.iter().all(is_bound)
            }
            BindingPattern::ArrayPattern(list) => {
                (list.rest.is_none() || are_flat(shapes))
                    && list.elements.iter().flatten().all(|item| self.is_bound(item, &members(shapes, None)))
            }
        }
    }

    /// A method of the value is called. `result` is the place of the call.
    fn is_reading_call(
        &self,
        shape: &ValueShape,
        name: Option<&str>,
        call: &CallExpression<'_>,
        result: ExpressionPlace<'_, '_>,
    ) -> bool {
        match (shape, name) {
            _ if shape.is_free() => true,
            // A function of the module has no `this` through which to change its record.
            (ValueShape::Record(fields), Some(name)) => fields.contains_key(name) || name == "hasOwnProperty",
            (ValueShape::Record(_), None) => true,
            (ValueShape::Collection, Some("get" | "has" | "keys" | "values" | "entries")) => true,
            (ValueShape::List(_), Some("includes" | "indexOf" | "lastIndexOf" | "join")) => true,
            (ValueShape::List(_), Some("concat" | "slice" | "toReversed" | "toSorted")) => shape.is_flat(),
            (ValueShape::List(_), Some("at")) => self.is_read(result, &shape.members(None)),
            (ValueShape::List(_), Some("every" | "findIndex" | "flatMap" | "forEach" | "map" | "some")) => {
                self.is_reading_callback(call, shape)
            }
            (ValueShape::List(_), Some("find" | "findLast")) => {
                self.is_reading_callback(call, shape) && self.is_read(result, &shape.members(None))
            }
            (ValueShape::List(_), Some("filter")) => {
                self.is_reading_callback(call, shape) && (shape.is_flat() || self.is_read(result, &[shape]))
            }
            _ => false,
        }
    }

    /// A third parameter would be the list itself.
    fn is_reading_callback(&self, call: &CallExpression<'_>, list: &ValueShape) -> bool {
        let parameters = match &call.arguments[..] {
            [Argument::ArrowFunctionExpression(function)] => &function.params,
            [Argument::FunctionExpression(function)] => &function.params,
            _ => return false,
        };
        parameters.rest.is_none()
            && parameters.items.len() < 3
            && parameters.items.first().is_none_or(|item| self.is_bound(&item.pattern, &list.members(None)))
    }

    fn is_read_argument(
        &self,
        place: ExpressionPlace<'_, '_>,
        call: &CallExpression<'_>,
        shapes: &[&ValueShape],
    ) -> bool {
        let is_first = call.arguments.first().is_some_and(|first| place.is(first));
        let is_alone = call.arguments.len() == 1;
        match global_path(&call.callee, self.semantic.scoping()) {
            Some(("Array", "isArray") | ("Object", "hasOwn" | "keys") | ("console", _) | ("structuredClone", "")) => {
                true
            }
            Some(("JSON", "stringify")) => is_alone,
            Some(("Array", "from") | ("Object", "entries" | "values")) => is_alone && are_flat(shapes),
            // What is spread before it may be empty, which would make it the target.
            Some(("Object", "assign")) => !is_first && !call.arguments[0].is_spread() && are_flat(shapes),
            // These methods of a string start a global search from 0, and leave it there.
            _ => {
                let method = call.callee.as_member_expression().and_then(MemberExpression::static_property_name);
                is_first
                    && matches!(method, Some("match" | "matchAll" | "replace" | "replaceAll" | "search" | "split"))
                    && shapes.iter().all(|shape| matches!(shape, ValueShape::Pattern { is_sticky: false, .. }))
            }
        }
    }
}
