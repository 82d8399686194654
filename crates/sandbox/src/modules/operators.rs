//! Routes the operators that QuickJS may compute otherwise than V8 through `js/engine/operators.js`, since it has no hook
//! for them: `**`, also in text that becomes code, comparisons in a file that uses BigInt, and `...` in an object.

use oxc::{
    ast::{
        AstKind,
        ast::{
            Argument, AssignmentOperator, BinaryOperator, Expression, ObjectExpression, ObjectPropertyKind, Program,
        },
    },
    ast_visit::Visit,
    span::GetSpan,
};

// The space keeps the name apart from a keyword before it.
const POWER: &str = " __mstudioOperators.power(";
const CODE: &str = " __mstudioOperators.code(";
const SPREAD: &str = " __mstudioOperators.spread(";

fn call_for_comparison(operator: BinaryOperator) -> Option<&'static str> {
    Some(match operator {
        BinaryOperator::LessThan => " __mstudioOperators.isLess(",
        BinaryOperator::LessEqualThan => " __mstudioOperators.isAtMost(",
        BinaryOperator::GreaterThan => " __mstudioOperators.isMore(",
        BinaryOperator::GreaterEqualThan => " __mstudioOperators.isAtLeast(",
        _ => return None,
    })
}

/// The code that was rewritten, and the way back to it.
pub(super) struct Rewritten {
    pub original: String,
    /// Each text that was put in, with its offset in `original`, in order.
    insertions: Vec<(usize, &'static str)>,
}

impl Rewritten {
    /// The column in a line of the original, from that in the new code. Both count bytes from 0.
    pub fn original_column(&self, line: u32, mut column: usize) -> usize {
        let start: usize =
            self.original.split_inclusive('\n').take(line.saturating_sub(1) as usize).map(str::len).sum();
        for (offset, text) in self.insertions.iter().filter(|(offset, _)| *offset >= start) {
            column -= text.len().min(column.saturating_sub(offset - start));
        }
        column
    }
}

pub(super) fn has_any(program: &Program<'_>, is_package: bool) -> bool {
    !search(program, is_package).insertions.is_empty()
}

/// Turns `a ** b` into `power(a, b)`, and `a **= b` into `power(a **= b)`.
pub(super) fn rewrite(program: &Program<'_>, is_package: bool) -> (String, Rewritten) {
    let OperatorSearch { text, mut insertions, operators, .. } = search(program, is_package);
    // Where one ends and the next begins, the call comes second.
    insertions.sort_by_key(|(offset, text)| (*offset, *text != ")"));
    let mut with_commas = text.to_owned();
    operators.into_iter().for_each(|(at, length)| with_commas.replace_range(at..at + length, &", "[..length]));
    let (mut code, mut copied) = (String::new(), 0);
    for &(offset, inserted) in &insertions {
        code.extend([&with_commas[std::mem::replace(&mut copied, offset)..offset], inserted]);
    }
    (code + &with_commas[copied..], Rewritten { original: text.to_owned(), insertions })
}

fn search<'a>(program: &Program<'a>, is_package: bool) -> OperatorSearch<'a> {
    let text = program.source_text;
    // Many packages name BigInt only to test for it, and a call for each comparison would slow all their loops.
    let has_literal = || text.as_bytes().windows(2).any(|pair| pair[0].is_ascii_digit() && pair[1] == b'n');
    let has_big_ints = !is_package && (text.contains("BigInt") || has_literal());
    let has_spreads = text.contains("...");
    let mut search = OperatorSearch { text, has_big_ints, insertions: Vec::new(), operators: Vec::new() };
    if has_big_ints || has_spreads || ["**", "eval(", "Function("].iter().any(|sign| text.contains(sign)) {
        search.visit_program(program);
    }
    search
}

struct OperatorSearch<'a> {
    text: &'a str,
    has_big_ints: bool,
    insertions: Vec<(usize, &'static str)>,
    /// The offset and the length of each operator that becomes a comma.
    operators: Vec<(usize, usize)>,
}

impl OperatorSearch<'_> {
    fn check_code(&mut self, callee: &Expression<'_>, code: Option<&Argument<'_>>) {
        let span = match code.filter(|_| callee.is_specific_id("eval") || callee.is_specific_id("Function")) {
            Some(Argument::StringLiteral(text)) if !text.value.contains("**") => return,
            // The debugger's own way to read a variable.
            Some(Argument::Identifier(name)) if name.name.starts_with("__mstudio") => return,
            Some(Argument::SpreadElement(spread)) => spread.argument.span(),
            Some(argument) => argument.span(),
            None => return,
        };
        self.insertions.extend([(span.start as usize, CODE), (span.end as usize, ")")]);
    }

    fn check_spreads(&mut self, object: &ObjectExpression<'_>) {
        for property in &object.properties {
            if let ObjectPropertyKind::SpreadProperty(spread) = property {
                let (start, end) = (spread.span.start as usize + "...".len(), spread.span.end as usize);
                self.insertions.extend([(start, SPREAD), (end, ")")]);
            }
        }
    }

    /// The offset of the operator that follows `from`, past white space and comments.
    fn operator_after(&self, from: usize) -> Option<usize> {
        let mut rest = &self.text[from..];
        loop {
            rest = &rest[rest.find(['*', '<', '>', '/'])?..];
            rest = match rest.as_bytes() {
                [b'/', b'*', ..] => rest[2..].split_once("*/")?.1,
                [b'/', ..] => rest.split_once(['\n', '\r'])?.1,
                _ => return Some(self.text.len() - rest.len()),
            };
        }
    }
}

impl<'a> Visit<'a> for OperatorSearch<'a> {
    fn enter_node(&mut self, node: AstKind<'a>) {
        let call = match node {
            AstKind::BinaryExpression(binary) => {
                let power = (binary.operator == BinaryOperator::Exponential).then_some(POWER);
                let call = power.or(call_for_comparison(binary.operator).filter(|_| self.has_big_ints));
                let Some(call) = call else { return };
                let Some(at) = self.operator_after(binary.left.span().end as usize) else { return };
                self.operators.push((at, binary.operator.as_str().len()));
                call
            }
            AstKind::AssignmentExpression(assignment) if assignment.operator == AssignmentOperator::Exponential => {
                POWER
            }
            AstKind::ObjectExpression(object) => return self.check_spreads(object),
            AstKind::CallExpression(call) => return self.check_code(&call.callee, call.arguments.last()),
            AstKind::NewExpression(new) => return self.check_code(&new.callee, new.arguments.last()),
            _ => return,
        };
        self.insertions.extend([(node.span().start as usize, call), (node.span().end as usize, ")")]);
    }
}
