use mstudio_document::{parse, rewrite};

/// `new` is the value as JavaScript would write it.
#[track_caller]
fn check(old: &str, new: &str, expected: &str) {
    assert_eq!(rewrite(old, &parse(old).unwrap(), &parse(new).unwrap()), expected);
}

#[test]
fn what_did_not_change_keeps_its_bytes() {
    check(
        r#" { "b" : 1.0,"2":"caf\u00e9",  "id":18446744073709551615, "x": 1 }
"#,
        r#"{"2":"café","b":1,"id":18446744073709551615,"x":2}"#,
        r#" { "b" : 1.0,"2":"caf\u00e9",  "id":18446744073709551615, "x": 2 }
"#,
    );
}

#[test]
fn a_renamed_value_keeps_its_bytes() {
    check(r#"{"a":[1.0, "\u00e9"],"z":0}"#, r#"{"z":0,"b":[1,"é"]}"#, r#"{"z":0,"b":[1.0, "\u00e9"]}"#);
}

#[test]
fn new_values_take_the_indentation_and_line_ends_around_them() {
    check(
        "{\r\n\t\"a\": {},\r\n\t\"b\": [1, 2]\r\n}",
        r#"{"a":{"x":[1]},"b":[1,2,{"y":3}],"c":true}"#,
        "{\r\n\t\"a\": {\r\n\t\t\"x\": [\r\n\t\t\t1\r\n\t\t]\r\n\t},\r\n\t\"b\": [1, 2, {\"y\": 3}],\r\n\t\"c\": true\r\n}",
    );
}

#[test]
fn items_keep_their_bytes_when_others_come_go_or_move() {
    check("[1.0, 2.0, 3.0]", "[0,1,3]", "[0, 1.0, 3.0]");
    check("[1.0, 2.0, 3.0]", "[3,1,2]", "[3.0, 1.0, 2.0]");
    check("{\n  \"a\": 1,\n  \"b\": 2.50\n}", r#"{"b":2.5}"#, "{\n  \"b\": 2.50\n}");
}
