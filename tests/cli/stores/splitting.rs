//! Properties of the reader that cuts a file into documents.

use mstudio_engine::store::split_and_join;
use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};
use serde_json::{Value, json};

use super::saved::SAVINGS;

/// Documents whose strings look like structure, and are long enough to cross the reader's buffers.
fn documents() -> impl Strategy<Value = Vec<Value>> {
    let text = (r#"[\[\]{}",\\é😀\n ਊ]{0,8}"#, 0..300usize).prop_map(|(piece, times)| piece.repeat(times));
    vec((text, any::<i8>()).prop_map(|(text, n)| json!({ "text": text, "more": [n, { "results": [] }] })), 2..6)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_documents_are_those_that_serde_json_wrote(documents in documents(), layout in 0..4, way in 0..SAVINGS.len()) {
        let text = match layout {
            0 => json!(documents).to_string(),
            1 => format!("{:#}\n", json!(documents)),
            2 => format!("{:#}", json!({ "before": ["]"], "results": documents, "after": 1 })),
            _ => documents.iter().map(|document| format!("{document}\n\n")).collect(),
        };
        let bytes = SAVINGS[way].1(&text);
        let (found, joined) = split_and_join("a.json", &bytes, &["results"]);
        let read = |document: &mstudio_engine::Document| serde_json::from_str(document.text.as_ref().unwrap()).unwrap();
        prop_assert_eq!(found.iter().map(read).collect::<Vec<Value>>(), documents);
        prop_assert_eq!(joined, Some(bytes));
    }

    #[test]
    fn any_text_is_refused_whole_or_put_together_exactly(
        texts in vec(r#"(\[|\]|\{|\}|\{\}|,|"|\\|:|"results":|1|é|\n|\r| ){0,14}"#, 20),
        noise in vec(any::<u8>(), 0..2), name in select(vec!["a.json", "a.jsonl"]), way in 0..SAVINGS.len(),
    ) {
        for text in texts {
            let bytes = [SAVINGS[way].1(&text), noise.clone()].concat();
            match split_and_join(name, &bytes, &["results"]) {
                (_, Some(joined)) => prop_assert_eq!(joined, bytes),
                (found, None) => prop_assert!(found.len() == 1 && found[0].text.is_err(), "{text:?}"),
            }
        }
    }
}
