//! The built-ins that an inert module's functions may name, and how.

use std::collections::BTreeSet;

use oxc::{
    ast::AstKind,
    semantic::{NodeId, Semantic},
};

use super::{loading::TopLevel, tree::ExpressionPlace};

pub(super) const CONSTANTS: [&str; 3] = ["Infinity", "NaN", "undefined"];

/// These functions may also be passed on, as in `list.map(Number)`.
const CONVERSIONS: &str = "BigInt Boolean Number String decodeURI decodeURIComponent encodeURI encodeURIComponent \
    isFinite isNaN parseFloat parseInt structuredClone";
const NAMESPACES: &str = "Array Date Error JSON Map Math Object Promise RangeError RegExp Set Symbol SyntaxError TypeError \
    WeakMap WeakSet";
const OF_OBJECT: &str = "assign create entries freeze fromEntries getOwnPropertyNames groupBy hasOwn is isFrozen keys \
    prototype values";
/// `console.count` and `console.time` are left out, since they keep state.
const OF_CONSOLE: &str = "debug error info log warn";

fn find(names: &'static str, name: &str) -> Option<&'static str> {
    names.split(' ').find(|listed| *listed == name)
}

/// The built-ins that a module can get hold of. `None` where it uses a global in any other way than is listed here.
pub(super) fn named(semantic: &Semantic<'_>, loaded: &TopLevel) -> Option<BTreeSet<&'static str>> {
    let mut named = BTreeSet::new();
    for (name, place) in references(semantic) {
        let listed = find(CONVERSIONS, name).or(find(NAMESPACES, name));
        named.extend(listed);
        let is_exports = name == "exports" && loaded.has_first_exports;
        if place.is_in_function() && !is_exports && !is_plain(name, listed.is_some(), place) {
            return None;
        }
    }
    Some(named)
}

/// Each use of a name that the module does not declare.
pub(super) fn references<'t, 'a>(
    semantic: &'t Semantic<'a>,
) -> impl Iterator<Item = (&'a str, ExpressionPlace<'t, 'a>)> {
    let global = |(id, node): (NodeId, &oxc::semantic::AstNode<'a>)| match node.kind() {
        AstKind::IdentifierReference(name) if !semantic.scoping().has_binding(name.reference_id()) => {
            Some((name.name.as_str(), ExpressionPlace::new(semantic.nodes(), id)))
        }
        _ => None,
    };
    semantic.nodes().iter_enumerated().filter_map(global)
}

fn is_plain(name: &str, is_listed: bool, place: ExpressionPlace<'_, '_>) -> bool {
    if place.is_written_through() {
        return false;
    }
    match (name, place.member()) {
        ("console", Some((method, Some(member)))) => find(OF_CONSOLE, member).is_some() && method.call().is_some(),
        ("Object", Some((_, Some(member)))) => find(OF_OBJECT, member).is_some(),
        // In V8, `RegExp.$1` holds a part of the last match, which is state.
        ("RegExp", Some(_)) | (_, Some((_, None))) => false,
        (_, Some(_)) => is_listed,
        (_, None) if CONSTANTS.contains(&name) || find(CONVERSIONS, name).is_some() => true,
        (_, None) => is_listed && is_only_consulted(place),
    }
}

/// Whether the built-in is called, constructed, extended or compared.
fn is_only_consulted(place: ExpressionPlace<'_, '_>) -> bool {
    match place.parent_kind() {
        AstKind::NewExpression(new) => place.is(&new.callee),
        AstKind::BinaryExpression(_) | AstKind::Class(_) => true,
        _ => place.call().is_some(),
    }
}
