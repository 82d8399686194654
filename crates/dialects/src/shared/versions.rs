//! The order of versions that need not be semver, as bundles and tags have them.

use std::cmp::Ordering;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum VersionPiece<'a> {
    Number(u128),
    Word(&'a str),
}

/// The leading numbers count first, with missing ones as zero. A suffix marks a version before its release.
pub fn compare(left: &str, right: &str) -> Ordering {
    key(left).cmp(&key(right))
}

fn key(version: &str) -> (Vec<VersionPiece<'_>>, bool, Vec<VersionPiece<'_>>) {
    let version = version.trim().trim_start_matches(['v', 'V']);
    let end = version.find(|character: char| !character.is_ascii_digit() && character != '.');
    let (numbers, suffix) = version.split_at(end.unwrap_or(version.len()));
    let mut numbers = pieces(numbers);
    while numbers.last() == Some(&VersionPiece::Number(0)) {
        numbers.pop();
    }
    (numbers, suffix.is_empty(), pieces(suffix))
}

fn pieces(text: &str) -> Vec<VersionPiece<'_>> {
    let words = text.split(|character: char| !character.is_ascii_alphanumeric());
    let runs =
        words.flat_map(|word| word.as_bytes().chunk_by(|left, right| left.is_ascii_digit() == right.is_ascii_digit()));
    runs.filter_map(|run| str::from_utf8(run).ok())
        .map(|run| run.parse().map_or(VersionPiece::Word(run), VersionPiece::Number))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::compare;

    #[test]
    fn versions_are_ordered_by_number() {
        let rising = ["0.0", "0.9.1", "1.0-rc2", "1.0-rc10", "1.0", "1.0.1", "1.9", "1.10", "5.2.0"];
        for pair in rising.windows(2) {
            assert!(compare(pair[0], pair[1]).is_lt(), "{pair:?}");
        }
        assert!(compare("1.0", "1.0.0").is_eq());
    }
}
