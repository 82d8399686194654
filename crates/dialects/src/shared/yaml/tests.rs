use mstudio_document::{ReadFault, Value, parse};
use proptest::{prelude::*, test_runner::RngSeed};

use super::*;

fn value(text: &str) -> Value {
    read(text, Duplicates::Refuse).unwrap().value
}

#[track_caller]
fn check(text: &str, new: &str, expected: &str) {
    for newline in ["\n", "\r\n"] {
        let text = text.replace('\n', newline);
        let written = rewrite(&text, &read(&text, Duplicates::Refuse).unwrap(), &parse(new).unwrap());
        assert_eq!(written, Some(expected.replace('\n', newline)));
    }
}

#[test]
fn scalars_follow_yaml_1_1() {
    let read =
        value("[yes, Off, ~, 0755, 0x1F, 1_000, 1.10, 12345678901234567890, 1.2.3, '7', !!str 7, .5, ((a.b)), .a]");
    assert_eq!(
        read.to_json(),
        r#"[true,false,null,493,31,1000,1.10,12345678901234567890,"1.2.3","7","7",0.5,"((a.b))",".a"]"#
    );
}

#[test]
fn aliases_and_merge_keys_are_resolved() {
    let read = value("a: &a {x: 1, z: 2}\nb:\n  z: 3\n  <<: *a\nc: *a\n");
    assert_eq!(read.to_json(), r#"{"a":{"x":1,"z":2},"b":{"z":3,"x":1},"c":{"x":1,"z":2}}"#);
}

#[test]
fn faults_are_placed() {
    for (text, line, cause) in [
        ("a: 1\nb: 2\na: 3\n", 3, "appears twice"),
        ("a: 1\n---\nb: 2\n", 3, "second YAML document"),
        ("a:\n  b: 1\n c: 2\n", 3, "not valid YAML"),
        ("a: &a\n  b: *a\n", 2, "its own anchor"),
        ("# nothing\n", 1, "empty"),
    ] {
        let error = read(text, Duplicates::Refuse).err().unwrap();
        assert!(error.position.line == line && error.message.contains(cause), "{text}: {error}");
    }
}

#[test]
fn expansion_and_depth_have_limits() {
    let level = |level: usize| format!("a{level}: &a{level} [{}]\n", format!("*a{},", level - 1).repeat(9));
    let laughs = format!("a0: &a0 {}\n{}", "ha".repeat(5000), (1..12).map(level).collect::<String>());
    for text in [laughs, "[".repeat(150) + &"]".repeat(150)] {
        assert_eq!(read(&text, Duplicates::Refuse).err().unwrap().fault, ReadFault::PastLimit);
    }
}

#[test]
fn a_changed_scalar_keeps_its_quotes_spacing_and_comment() {
    check(
        "---\n# top\na:   'é'  # why\n\nb: \"x\"\nc: 0x10\nd:\ne: on",
        r#"{"a":"it's","b":"y","c":16,"d":"no","e":true}"#,
        "---\n# top\na:   'it''s'  # why\n\nb: \"y\"\nc: 0x10\nd: \"no\"\ne: on",
    );
}

#[test]
fn a_renamed_key_keeps_its_place_and_a_removed_one_leaves_the_comments_above() {
    check(
        "p:\n  # first\n  a:\n    value: 010 # octal\n  # section\n  b: 1 # of b\n  c: 2\n# end\n",
        r#"{"p":{"c":2,"z":{"value":8}}}"#,
        "p:\n  # first\n  z:\n    value: 010 # octal\n  # section\n  c: 2\n# end\n",
    );
}

#[test]
fn new_entries_follow_the_indentation_and_the_sorting() {
    check(
        "a:\n    l:\n      - 1\nc: 1\nd: []\n",
        r#"{"a":{"l":[1,{"x":1,"z":[2]}]},"c":1,"d":["q"],"b":{"k":"one\ntwo\n"}}"#,
        "a:\n    l:\n      - 1\n      - x: 1\n        z:\n          - 2\nb:\n    k: |\n        one\n        two\nc: 1\nd:\n  - q\n",
    );
}

#[test]
fn items_move_with_their_comments() {
    check(
        "l:\n- a: 1\n  b: 2\n# second\n- a: '3' # three\n- a: 4\n",
        r#"{"l":[{"b":2},{"a":4},{"a":"3"}]}"#,
        "l:\n- b: 2\n- a: 4\n# second\n- a: '3' # three\n",
    );
}

#[test]
fn brackets_stay_brackets() {
    check(
        "a: { value: [ x, 'y' ] } # c\n",
        r#"{"a":{"value":["x","y","a,b"]}}"#,
        "a: { value: [ x, 'y', \"a,b\" ] } # c\n",
    );
}

#[test]
fn a_block_of_text_stays_and_can_be_replaced() {
    let text = "a: |\n  one\n  # two\n\nb: >-\n  x\n  y\nc: 1 # note\n";
    check(text, r#"{"a":"one\n# two\n","b":"z","c":"p\nq"}"#, "a: |\n  one\n  # two\n\nb: z\nc: |- # note\n  p\n  q\n");
}

#[test]
fn an_alias_is_written_out_only_when_its_anchor_changes() {
    let text = "a: &a\n  x: 1\nb: *a\nc:\n  <<: *a\n";
    check(text, r#"{"a":{"x":1},"b":{"x":1},"c":{"x":2}}"#, "a: &a\n  x: 1\nb: *a\nc:\n  <<: *a\n  x: 2\n");
    check(text, r#"{"a":{"x":2},"b":{"x":1},"c":{"x":1}}"#, "a: &a\n  x: 2\nb:\n  x: 1\nc:\n  x: 1\n");
}

fn values() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        (-3i64..3).prop_map(Value::from),
        "[ab01 \n\t:#'\"\\[\\]{},&*!|>.é\u{85}-]{0,6}".prop_map(Value::from),
    ];
    leaf.prop_recursive(3, 24, 4, |inner| {
        prop_oneof![prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from), objects(inner)]
    })
}

fn objects(inner: impl Strategy<Value = Value>) -> impl Strategy<Value = Value> {
    prop::collection::vec(("[a-e]|[ :#1-]{1,2}", inner), 1..5).prop_map(Value::object)
}

const ORNATE: &str = "# top\n---\na: &one   # anchor\n  - x\n  -   b: 'q'\n      c:\n  # between\n  - - 1\n    -\nb: *one\nc: &two {a: [1, &n 2, *n], # inside\n  b: ~, c: }\nd:\n  <<: *two\n  e: |+\n    kept\n\n  \"d\": !!str 4\ne: >\n  folded\n  text";

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_value_can_be_written_over_any_other(old in objects(values()), new in objects(values())) {
        let style = emit::YamlStyle { newline: "\n", mapping_indent: 2, sequence_indent: 0, literals: true };
        for text in [style.block(&old, 0) + "\n", emit::flow(&old, node::Quoting::Plain)] {
            let root = read(&text, Duplicates::Refuse).unwrap();
            prop_assert_eq!(&root.value, &old);
            prop_assert_eq!(rewrite(&text, &root, &old), Some(text.clone()));
            prop_assert_eq!(rewrite(&text, &root, &new).map(|written| value(&written)), Some(new.clone()), "{}", text);
        }
    }

    #[test]
    fn any_part_of_an_ornate_file_can_change(path in "/(a(/[012])?|a/1/[bc]|a/2/[01]|b|c(/[abc])?|c/a/[012]|d(/[a-e])?|e)", part in values()) {
        let root = read(ORNATE, Duplicates::Refuse).unwrap();
        let mut new = root.value.clone();
        *new.at_mut(&path).unwrap() = part;
        prop_assert_eq!(rewrite(ORNATE, &root, &new).map(|written| value(&written)), Some(new));
    }

    #[test]
    fn no_text_panics_or_is_written_wrongly(text in "(a|b|é|: |:|- |\n|\n  |\r|#| |&a |\\*a|\\? |\\[|\\]|\\{|\\}|,|'|\\||<<|!t |---){0,14}", new in objects(values())) {
        if let Ok(root) = read(&text, Duplicates::Refuse) && let Some(written) = rewrite(&text, &root, &new) {
            prop_assert_eq!(value(&written), new);
        }
    }
}
