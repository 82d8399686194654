use mstudio_document::{diff, diff_in_order, parse, patch, rewrite};
use proptest::{prelude::*, test_runner::RngSeed};
use serde_json::{Value as Json, json};

/// Few distinct keys and scalars, so that two values share enough for renames and moves.
fn any_json() -> impl Strategy<Value = Json> {
    let scalar = prop_oneof![
        Just(Json::Null),
        any::<bool>().prop_map(Json::from),
        (0..6).prop_map(Json::from),
        prop::sample::select(vec![json!(0.5), json!(u64::MAX), json!(u64::MAX - 1), json!("é\n\"\\"), json!("")]),
    ];
    scalar.prop_recursive(4, 60, 8, |inner| {
        let key = prop::sample::select(vec!["id", "a", "b", "0", "~/", "", "-"]).prop_map(String::from);
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..9).prop_map(Json::from),
            prop::collection::vec((key, inner), 0..5).prop_map(Json::from_iter),
        ]
    })
}

fn any_pair() -> impl Strategy<Value = (Json, Json)> {
    let shuffled = prop::collection::vec(any_json(), 0..12).prop_flat_map(|items| {
        (Just(items.clone()), Just(items).prop_shuffle(), any_json(), 0..12usize).prop_map(
            |(old, mut new, extra, at)| {
                new.truncate(9);
                new.insert(at.min(new.len()), extra);
                (json!({ "list": old }), json!({ "list": new }))
            },
        )
    });
    prop_oneof![(any_json(), any_json()), shuffled]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn the_patch_turns_the_input_into_the_output((mut old, new) in any_pair()) {
        let edits = diff(&parse(&old.to_string()).unwrap(), &parse(&new.to_string()).unwrap());
        prop_assert_eq!(edits.is_empty(), old == new);
        let operations: Vec<json_patch::PatchOperation> =
            patch(&edits).iter().map(|operation| serde_json::from_str(&operation.0).unwrap()).collect();
        json_patch::patch(&mut old, &operations).unwrap();
        prop_assert_eq!(old, new);
    }

    #[test]
    fn order_counts_alike_for_equality_the_diff_and_the_text((old, new) in any_pair(), is_only_order: bool) {
        let mut new = if is_only_order { old.clone() } else { new };
        new.sort_all_objects();
        let text = old.to_string();
        let (old, new) = (parse(&text).unwrap(), parse(&new.to_string()).unwrap());
        let written = rewrite(&text, &old, &new);
        prop_assert!(parse(&written).unwrap().eq_in_order(&new));
        prop_assert_eq!(diff_in_order(&old, &new).is_empty(), old.eq_in_order(&new));
        prop_assert_eq!(written == text, old.eq_in_order(&new));
    }

    #[test]
    fn a_rewritten_text_holds_the_new_value((old, new) in any_pair(), pretty: bool) {
        let text = if pretty { format!("{old:#}\n") } else { old.to_string() };
        let written = rewrite(&text, &parse(&text).unwrap(), &parse(&new.to_string()).unwrap());
        prop_assert_eq!(serde_json::from_str::<Json>(&written).unwrap(), new);
    }

    #[test]
    fn the_reader_agrees_with_serde_json_on_damaged_text(
        value in any_json(), at: prop::sample::Index, noise in r#"[\[\]{}",:\\u0-9eE. é-]{0,2}"#, cut in 0..3usize,
    ) {
        let mut characters: Vec<char> = value.to_string().chars().collect();
        let at = at.index(characters.len());
        characters.splice(at..(at + cut).min(characters.len()), noise.chars());
        let text: String = characters.into_iter().collect();
        match (parse(&text), serde_json::from_str::<Json>(&text)) {
            (Ok(ours), Ok(theirs)) => prop_assert_eq!(serde_json::from_str::<Json>(&ours.to_json()).unwrap(), theirs),
            (Ok(_), Err(error)) => prop_assert!(error.to_string().contains("out of range"), "{text}"),
            (Err(error), Ok(_)) => prop_assert!(error.message.contains("twice"), "{text}"),
            (Err(_), Err(_)) => {}
        }
    }
}
