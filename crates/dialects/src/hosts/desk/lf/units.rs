//! The unit that a parameter's comment names. The language has no other place for one.

use super::LfParser;

/// Each unit as it is shown, with its other spellings.
const UNITS: [&[&str]; 13] = [
    &["m", "meters", "metres", "meter", "metre"],
    &["cm", "centimeters", "centimetres"],
    &["mm", "millimeters", "millimetres"],
    &["s", "seconds", "sec"],
    &["ms", "milliseconds"],
    &["min", "minutes"],
    &["rad", "radians"],
    &["deg", "degrees", "°"],
    &["N", "newtons", "newton"],
    &["Nm", "newtonmeters", "newtonmetres"],
    &["kg", "kilograms"],
    &["g", "grams"],
    &["%", "percent"],
];

fn known(word: &str) -> Option<String> {
    let known = |part: &str| {
        let is_it = |names: &&&[&str]| names[0] == part || names[1..].contains(&&*part.to_lowercase());
        UNITS.iter().find(is_it).map(|names| names[0])
    };
    word.split('/').map(known).collect::<Option<Vec<_>>>().map(|parts| parts.join("/"))
}

/// What stands in square brackets, or else the last word that is a known unit.
fn unit_in(comment: &str) -> Option<String> {
    if let Some((inside, _)) = comment.rsplit_once('[').and_then(|(_, rest)| rest.split_once(']')) {
        let inside = inside.split_whitespace().collect::<String>();
        return known(&inside).or(Some(inside)).filter(|unit| !unit.is_empty());
    }
    // "min" begins many a remark that names no unit.
    let words = comment.split(|letter: char| letter.is_whitespace() || "(),.;:".contains(letter));
    words.filter(|word| *word != "min").filter_map(known).next_back()
}

impl LfParser<'_> {
    /// For the field from the token `start` to the last one read: from the comment that ends its line, or else from one
    /// that has the line above to itself.
    pub(super) fn unit_of_field(&self, start: usize) -> Option<String> {
        let gap_after = |token: usize| &self.source[self.tokens[token].1..self.tokens[token + 1].1];
        let comment = |line: &str| unit_in(line.split_once("--")?.1);
        let behind = gap_after(self.next - 1).split(['\n', '\r']).next().and_then(comment);
        behind.or_else(|| gap_after(start - 1).split(['\n', '\r']).skip(1).filter_map(comment).last())
    }
}

#[cfg(test)]
mod tests {
    use crate::hosts::desk::lf::parse;

    #[test]
    fn a_unit_comes_from_the_comment_behind_or_above_its_field() {
        let source = "app { parameterType {
            float width; -- [ m ]
            float plain;
            -- The wait, in Seconds.
            float wait;
            { float speed; -- in mm/s
              float other; } motion;
            float share; -- of the maximum, in [0, 1]
            int count; -- min one
        } }";
        let expected = [("motion.speed", "mm/s"), ("share", "0,1"), ("wait", "s"), ("width", "m")];
        for source in [source.to_owned(), source.replace('\n', "\r\n")] {
            let units = parse(&source).unwrap().units;
            assert_eq!(Vec::from_iter(units.iter().map(|(name, unit)| (&**name, &**unit))), expected);
        }
    }
}
