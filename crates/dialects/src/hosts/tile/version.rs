//! Orders product versions, which are free-form: `2.1.4-build.2`, `2.2.1.9149087`.

use std::cmp::Ordering;

/// By the leading numbers, then by the suffix. `None` where either does not begin with a number.
fn compare(left: &str, right: &str) -> Option<Ordering> {
    let ((left, left_suffix), (right, right_suffix)) = (split(left)?, split(right)?);
    // `2.1.0-build.5` is a build of 2.1.0, so a suffix counts only against another.
    let has_suffixes = !left_suffix.is_empty() && !right_suffix.is_empty();
    Some(left.cmp(&right).then(if has_suffixes { left_suffix.cmp(&right_suffix) } else { Ordering::Equal }))
}

pub fn is_below(version: &str, minimum: &str) -> bool {
    compare(version, minimum) == Some(Ordering::Less)
}

fn split(version: &str) -> Option<(Vec<u64>, Vec<u64>)> {
    let version = version.trim().trim_start_matches('v');
    let end = version.find(|character: char| !character.is_ascii_digit() && character != '.').unwrap_or(version.len());
    let numbers = |text: &str| -> Vec<u64> {
        text.split(|character: char| !character.is_ascii_digit()).filter_map(|part| part.parse().ok()).collect()
    };
    let mut release = Some(numbers(&version[..end])).filter(|release| !release.is_empty())?;
    while release.pop_if(|last| *last == 0).is_some() {}
    Some((release, numbers(&version[end..])))
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    #[test]
    fn free_form_versions_are_ordered() {
        for (low, high) in
            [("1.9.0", "1.10"), ("2.1.4-build.2", "2.1.4-build.10"), ("2.2.1", "2.2.1.9149087"), ("0", "1.0-build.0")]
        {
            assert!(is_below(low, high) && !is_below(high, low), "{low} {high}");
        }
        for (left, right) in [("2.1", "2.1.0"), ("2.1.0-build.5", "2.1.0"), ("dev", "1.0")] {
            assert!(!is_below(left, right) && !is_below(right, left), "{left} {right}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn the_order_is_antisymmetric(left in "[0-9.vé-]{0,24}", right in "[0-9.b-]{0,8}") {
            prop_assert_eq!(compare(&left, &right), compare(&right, &left).map(Ordering::reverse));
        }
    }
}
