use mstudio_document::{MAX_DEPTH, ReadFault, parse};

#[test]
fn errors_name_the_place_and_the_cause() {
    let cases = [
        ("", 1, 1, "empty"),
        ("{\n  \"a\": 1,\n}", 2, 9, "trailing comma"),
        ("{\n  // why\n}", 2, 3, "comments"),
        (r#"{"é": 1, "é": 2}"#, 1, 10, "twice"),
        ("{'a': 1}", 1, 2, "double quotes"),
        (r#"{"a": [1, 2"#, 1, 12, "cut short"),
        (r#""C:\temp\x""#, 1, 9, "escape"),
        ("[NaN]", 1, 2, "no NaN"),
        ("{}\r{}", 1, 4, "a second document"),
        ("[01]", 1, 3, "',' or ']'"),
        ("{} 1", 1, 4, "end of the document"),
    ];
    for (text, line, column, cause) in cases {
        let error = parse(text).unwrap_err();
        assert_eq!((error.position.line, error.position.column), (line, column), "{text}");
        assert!(error.message.contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_repeated_key_is_found_in_a_large_object() {
    let members: Vec<_> = (0..100).chain([3]).map(|key| format!("\"k{key}\":0")).collect();
    assert!(parse(&format!("{{{}}}", members.join(","))).unwrap_err().message.contains("\"k3\""));
}

#[test]
fn nesting_is_limited() {
    let nested = |depth: usize| parse(&("[".repeat(depth) + &"]".repeat(depth)));
    assert!(nested(MAX_DEPTH).is_ok());
    assert_eq!(nested(1_000_000).unwrap_err().fault, ReadFault::PastLimit);
}

#[test]
fn lone_surrogates_survive() {
    let text = "[\"cut \\ud83d\",\"\\ude00\\ud83d\",\"\u{FDD0}\u{E000}\"]";
    assert_eq!(parse(text).unwrap().to_json(), text);
    assert_eq!(parse(r#""\ud83d\ude00""#).unwrap().as_str(), Some("😀"));
}

#[test]
fn numbers_compare_by_value_and_long_integers_by_digit() {
    assert_eq!(parse("[1.0, 1e2, -0]").unwrap(), parse("[1, 100, 0]").unwrap());
    assert_ne!(parse("9007199254740993").unwrap(), parse("9007199254740992").unwrap());
}

/// Accepted results hold numbers that were seeded with it.
#[test]
fn a_fingerprint_never_changes_and_ignores_spelling() {
    let fingerprint = |text| parse(text).unwrap().fingerprint();
    assert_eq!(fingerprint(r#"{"a":[1,"é",null],"b":true}"#), fingerprint(r#"{ "b":true, "a":[1.0,"\u00e9",null] }"#));
    assert_ne!(fingerprint("[1,2]"), fingerprint("[2,1]"));
    assert_eq!(fingerprint(r#"{"a":[1,"é",null],"b":true}"#), 0x2ededa4ca7fd456b);
}
