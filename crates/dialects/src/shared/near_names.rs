//! Guesses about names: the one that was meant, and which were renamed between two versions.

use std::cell::OnceCell;

/// How alike two names are, from 0 to 1.
pub fn likeness(left: &str, right: &str) -> f64 {
    likeness_above(left, right, 0.0)
}

/// As [`likeness`], where a value below `least` need not be exact.
fn likeness_above(left: &str, right: &str, least: f64) -> f64 {
    let (left, right) = (left.to_lowercase(), right.to_lowercase());
    let by_pairs = strsim::sorensen_dice(&left, &right);
    // The edit distance is by far the slower measure, and is at least the count of letters that only one name has.
    match Tally::of(&left).most_by_letters(&Tally::of(&right)) < by_pairs.max(least) {
        true => by_pairs,
        false => by_pairs.max(strsim::normalized_damerau_levenshtein(&left, &right)),
    }
}

/// Below this, one name is no misspelling of another.
const LEAST_LIKENESS: f64 = 0.7;
const BUCKETS: usize = 64;

/// How often a name has each letter and each pair of letters, roughly. Two of these bound [`likeness`] from above,
/// at a hundredth of its cost.
struct Tally {
    letters: [u8; BUCKETS],
    pairs: [u8; 2 * BUCKETS],
    length: usize,
    /// Counts that do not fit, and names that the measures treat apart, get no bound.
    is_exact: bool,
}

impl Tally {
    fn of(name: &str) -> Self {
        let is_exact = (2..=u8::MAX.into()).contains(&name.len()) && name.bytes().all(|byte| byte.is_ascii_graphic());
        let mut tally = Self { letters: [0; BUCKETS], pairs: [0; 2 * BUCKETS], length: name.len(), is_exact };
        let mut last = None;
        for letter in name.bytes().filter(|_| is_exact).map(|byte| usize::from(byte.to_ascii_uppercase())) {
            tally.letters[letter % BUCKETS] += 1;
            if let Some(last) = last.replace(letter) {
                tally.pairs[(last * 37 + letter) % (2 * BUCKETS)] += 1;
            }
        }
        tally
    }

    /// `counted` is how many letters or pairs the two could share at most.
    fn share(&self, other: &Self, [ours, theirs]: [&[u8]; 2], counted: f64) -> f64 {
        let shared = ours.iter().zip(theirs).map(|(ours, theirs)| *ours.min(theirs)).fold(0, u8::wrapping_add);
        if self.is_exact && other.is_exact { f64::from(shared) / counted + f64::EPSILON } else { 1.0 }
    }

    fn most_by_letters(&self, other: &Self) -> f64 {
        self.share(other, [&self.letters, &other.letters], self.length.max(other.length) as f64)
    }

    fn most_likeness(&self, other: &Self) -> f64 {
        let pairs = (self.length + other.length) as f64 / 2.0 - 1.0;
        self.most_by_letters(other).max(self.share(other, [&self.pairs, &other.pairs], pairs))
    }
}

/// Candidates for many lookups.
pub struct Names<'a> {
    names: Vec<&'a str>,
    tallies: OnceCell<Vec<Tally>>,
}

impl<'a> Names<'a> {
    pub fn new(names: impl IntoIterator<Item = &'a str>) -> Self {
        Self { names: Vec::from_iter(names), tallies: OnceCell::new() }
    }

    /// The index of the name that `name` is probably a misspelling of, among those that are `allowed`. Of equally
    /// likely ones, the last.
    pub fn meant(&self, name: &str, allowed: impl Fn(usize) -> bool) -> Option<usize> {
        let (own, tallies) =
            (Tally::of(name), self.tallies.get_or_init(|| self.names.iter().map(|name| Tally::of(name)).collect()));
        let bounds = tallies.iter().map(|tally| own.most_likeness(tally)).zip(0..);
        let mut hopeful: Vec<_> = bounds.filter(|(bound, at)| *bound >= LEAST_LIKENESS && allowed(*at)).collect();
        hopeful.sort_by(|left, right| right.0.total_cmp(&left.0));
        let mut best = (LEAST_LIKENESS, None);
        for (bound, at) in hopeful {
            if bound < best.0 {
                break;
            }
            let scored = (likeness_above(name, self.names[at], best.0), Some(at));
            best = if scored > best { scored } else { best };
        }
        best.1
    }
}

/// The candidate that `name` is probably a misspelling of.
pub fn meant<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let candidates = Names::new(candidates);
    candidates.meant(name, |_| true).map(|at| candidates.names[at])
}

/// Whether one of the `new` names may be what `old` is now called.
pub fn has_successor<'a>(old: &str, new: impl IntoIterator<Item = &'a str>) -> bool {
    let extends = |long: &str, short: &str| short.len() >= 4 && long.to_lowercase().contains(&short.to_lowercase());
    new.into_iter().any(|new| extends(new, old) || extends(old, new) || likeness(old, new) >= LEAST_LIKENESS)
}

/// Whether two different names are a slip of the hand apart. Numbered names, such as `plan1` and `plan2`, are not.
pub fn is_slip(left: &str, right: &str) -> bool {
    let (shortest, letters) = (left.len().min(right.len()), |name: &str| name.replace(char::is_numeric, ""));
    // The common start of two references says nothing about their likeness.
    let most = if left.rsplit('.').next().is_some_and(|last| last.len() >= 10) { 2 } else { 1 };
    shortest >= 4
        && left.len().abs_diff(right.len()) <= most
        && letters(left) != letters(right)
        && strsim::damerau_levenshtein(&left.to_lowercase(), &right.to_lowercase()) <= most
}

/// Indices into the lists given to [`likely_renames`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rename {
    pub removed: usize,
    pub added: usize,
    /// Whether the names are alike. Otherwise only the type suggests the rename, and the author should be asked.
    pub names_agree: bool,
}

/// Pairs names that went with names that came. Each is given with its type, which a rename keeps.
pub fn likely_renames<T: PartialEq>(removed: &[(&str, T)], added: &[(&str, T)]) -> Vec<Rename> {
    let mut pairs = Vec::new();
    for (from, (old, old_type)) in removed.iter().enumerate() {
        let same_type = added.iter().enumerate().filter(|(_, (_, new_type))| new_type == old_type);
        pairs.extend(same_type.map(|(to, (new, _))| (likeness(old, new), from, to)));
    }
    pairs.sort_by(|left, right| right.0.total_cmp(&left.0));
    let mut renames = Vec::new();
    while let Some(&(score, removed, added)) = pairs.first() {
        let shares_a_name = |pair: &(f64, usize, usize)| pair.1 == removed || pair.2 == added;
        let names_agree = score >= 0.5;
        if names_agree || pairs.iter().filter(|pair| shares_a_name(pair)).count() == 1 {
            renames.push(Rename { removed, added, names_agree });
        }
        pairs.retain(|pair| !shares_a_name(pair));
    }
    renames.sort_by_key(|rename| rename.removed);
    renames
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_misspelling_finds_its_name() {
        assert_eq!(meant("gripper_mvoe", ["gripper_move", "wait"]), Some("gripper_move"));
        assert_eq!(meant("press", ["gripper_move", "wait"]), None);
    }

    #[test]
    fn the_bounds_never_change_the_answer() {
        let parts = ["router", "Route", "ssl", "tls", "_", ".", "cert", "certs", "2", "é", " ", "x", ""];
        let names: Vec<_> = parts
            .iter()
            .flat_map(|a| parts.iter().flat_map(move |b| parts.into_iter().take(4).map(move |c| [*a, b, c].concat())))
            .collect();
        for name in names.iter().step_by(13) {
            let others = || names.iter().map(String::as_str).filter(|other| other != name);
            let exact = |left: String, right: String| {
                strsim::sorensen_dice(&left, &right).max(strsim::normalized_damerau_levenshtein(&left, &right))
            };
            let scored = others()
                .map(|other| (exact(name.to_lowercase(), other.to_lowercase()), other))
                .filter(|(score, _)| *score >= 0.7);
            let expected = scored.max_by(|left, right| left.0.total_cmp(&right.0)).map(|(_, other)| other);
            assert_eq!(meant(name, others()), expected, "{name}");
        }
    }

    #[test]
    fn renames_keep_the_type_and_prefer_like_names() {
        let removed = [("param_1", "string"), ("param_2", "string"), ("width", "float")];
        let added = [("gap", "float"), ("new_param_2", "string"), ("count", "int")];
        let expected =
            [Rename { removed: 1, added: 1, names_agree: true }, Rename { removed: 2, added: 0, names_agree: false }];
        assert_eq!(likely_renames(&removed, &added), expected);
    }
}
