//! Guesses about names: the one that was meant, and which were renamed between two versions.

/// How alike two names are, from 0 to 1.
fn likeness(left: &str, right: &str) -> f64 {
    let (left, right) = (left.to_lowercase(), right.to_lowercase());
    strsim::sorensen_dice(&left, &right).max(strsim::normalized_damerau_levenshtein(&left, &right))
}

/// The candidate that `name` is probably a misspelling of.
pub fn meant<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let scored = candidates.into_iter().map(|candidate| (likeness(name, candidate), candidate));
    scored.filter(|(score, _)| *score >= 0.7).max_by(|left, right| left.0.total_cmp(&right.0)).map(|(_, name)| name)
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
    fn renames_keep_the_type_and_prefer_like_names() {
        let removed = [("param_1", "string"), ("param_2", "string"), ("width", "float")];
        let added = [("gap", "float"), ("new_param_2", "string"), ("count", "int")];
        let expected =
            [Rename { removed: 1, added: 1, names_agree: true }, Rename { removed: 2, added: 0, names_agree: false }];
        assert_eq!(likely_renames(&removed, &added), expected);
    }
}
