//! An integer past 2^53 keeps its digits where it is certain which one it is. Elsewhere its document fails.

use super::*;

/// JavaScript reads both as 1234567890123456800.
const BOB: &str = "1234567890123456789";
const ANN: &str = "1234567890123456790";
const ROWS: &str = r#"{"rows":[{"id":BOB,"n":"bob"},{"id":ANN,"n":"ann"}]}"#;
const CODE: &str = "uncertain-integer";

fn spelled(text: &str) -> String {
    text.replace("BOB", BOB).replace("ANN", ANN)
}

#[track_caller]
fn check(document: &str, body: &str, expected: &str) {
    assert_eq!(migrated(&tool(body), "a.json", &spelled(document)), spelled(expected), "{body}");
}

#[test]
fn ids_stay_with_their_rows() {
    check(
        ROWS,
        "item.rows = item.rows.filter((row) => row.n != 'bob').map((row) => ({ ...row, v: 2 }))",
        r#"{"rows":[{"id":ANN,"n":"ann","v":2}]}"#,
    );
    check(
        ROWS,
        "item.rows = item.rows.map(({ id, n }) => ({ id, name: n })).sort((a, b) => (a.name < b.name ? -1 : 1))",
        r#"{"rows":[{"id":ANN,"name":"ann"},{"id":BOB,"name":"bob"}]}"#,
    );
    check(ROWS, "item.rows = [...new Map(item.rows.map((row) => [row.n, row.id])).values()]", r#"{"rows":[BOB,ANN]}"#);
}

#[test]
fn a_change_that_javascript_cannot_see_is_written() {
    check(r#"{"ids":[BOB,ANN]}"#, "item.ids.reverse()", r#"{"ids":[ANN,BOB]}"#);
    check(r#"{"a":BOB,"b":ANN}"#, "item.a = item.b", r#"{"a":ANN,"b":ANN}"#);
    check(r#"{"1":BOB,"2":ANN}"#, "[item[1], item[2]] = [item[2], item[1]]", r#"{"1":ANN,"2":BOB}"#);
    // One of these two is a double, and still is not the other.
    check(r#"{"ids":[9007199254740993,9007199254740992]}"#, "item.ids.shift()", r#"{"ids":[9007199254740992]}"#);
}

#[test]
fn a_copy_through_json_or_a_proxy_keeps_each_ones_digits() {
    let reversed = r#"{"rows":[{"id":ANN,"n":"ann"},{"id":BOB,"n":"bob"}]}"#;
    for copy in [
        "JSON.parse(JSON.stringify(item))",
        "JSON.parse(JSON.stringify(item, null, 2))",
        "JSON.parse(JSON.stringify({ ...item, x: 1 }, (key, value) => (key == 'x' ? undefined : value)))",
        "JSON.parse(JSON.stringify({ ...item, x: 1 }), (key, value) => (key == 'x' ? undefined : value))",
        "JSON.parse(JSON.stringify({ toJSON: ((kept) => () => kept)(item) }))",
        "{ rows: item.rows.map((row) => JSON.stringify(row)).map((text) => JSON.parse(text)) }",
        "{ rows: new Proxy(item.rows, {}) }",
        "structuredClone(item)",
    ] {
        check(ROWS, &format!("item = {copy}; item.rows.reverse()"), reversed);
    }
    let equal_texts = "item.ids = item.ids.map((id) => JSON.stringify(id)).reverse().map((text) => JSON.parse(text))";
    check(r#"{"ids":[BOB,ANN]}"#, equal_texts, r#"{"ids":[ANN,BOB]}"#);
}

#[test]
fn a_key_that_is_like_no_other_keeps_its_digits() {
    check(r#"{"ids":[BOB,7,BOB]}"#, "item.ids = [...new Set(new Set(item.ids))]", r#"{"ids":[BOB,7]}"#);
    check(r#"{"ids":[BOB,BOB]}"#, "item.ids = [...Map.groupBy(item.ids, (id) => id).keys()]", r#"{"ids":[BOB]}"#);
}

#[test]
fn one_integer_in_two_spellings_is_certain() {
    for copy in ["JSON.parse(JSON.stringify(item))", "JSON.parse(` ${JSON.stringify(item)}`)"] {
        let expected = r#"{"a":1e21,"b":1000000000000000000000,"n":1}"#;
        check(r#"{"a":1e21,"b":1000000000000000000000}"#, &format!("item = {copy}; item.n = 1"), expected);
    }
}

#[test]
fn a_number_with_a_point_or_an_exponent_keeps_its_own_digits_too() {
    for (bob, ann) in [
        ("1234567890123456789.0", "1234567890123456790.0"),
        ("1234567890123456768.0", "1234567890123456790.0"),
        ("1.234567890123456789e18", "1.234567890123456790E+18"),
        ("1.000000000000000001", "1.000000000000000002"),
        ("-0.300000000000000000001", "-0.3"),
    ] {
        let with_ids = |text: &str| text.replace("BOB", bob).replace("ANN", ann);
        let reversed = r#"{"rows":[{"id":ANN,"n":"ann"},{"id":BOB,"n":"bob"}]}"#;
        for (document, body, expected) in [
            (ROWS, "item.rows = item.rows.map(({ id, n }) => ({ id, n })).reverse()", reversed),
            (ROWS, "item = JSON.parse(JSON.stringify(item)); item.rows.reverse()", reversed),
            (r#"{"ids":[BOB,ANN]}"#, "item.ids.shift()", r#"{"ids":[ANN]}"#),
            (r#"{"a":BOB}"#, "item.b = item.a", r#"{"a":BOB,"b":BOB}"#),
        ] {
            check(&with_ids(document), body, &with_ids(expected));
        }
    }
    refused(&tool("item.id++"), "a.json", r#"{"id":1234567890123456789.0}"#, CODE);
}

#[test]
fn a_computed_decimal_is_written_as_the_host_writes_it() {
    check(r#"{"a":1.000000000000000001}"#, "item.a = Math.round(item.a)", r#"{"a":1}"#);
    check(r#"{"a":[1.000000000000000001,1]}"#, "item.a = [...new Set(item.a)]", r#"{"a":[1]}"#);
    // This is how C writes 0.1, so nothing has changed.
    check(r#"{"a":0.10000000000000001}"#, "item.a = 0.1; item.n = 1", r#"{"a":0.10000000000000001,"n":1}"#);
}

#[test]
fn a_computed_one_never_gets_the_digits_of_one_that_it_equals() {
    let rows = r#"{"rows":[{"id":BOB},{"id":"ANN"}]}"#;
    for (document, body, pointer) in [
        (rows, "item.rows.forEach((row) => (row.id = Number(row.id)))", "/rows/1/id"),
        (rows, "item.rows[0].id = Number(item.rows[1].id)", "/rows/0/id"),
        (rows, "item.ids = [...new Set(item.rows.map((row) => Number(row.id)))]", "/ids/0"),
        (r#"{"id":BOB,"raw":"[ANN]"}"#, "JSON.stringify([item.id]); item.raw = JSON.parse(item.raw)", "/raw/0"),
        (r#"{"id":BOB}"#, "item.next = item.id + 1", "/next"),
        (r#"{"id":BOB}"#, "item.id++", "/id"),
        (r#"{"id":BOB}"#, "let { id } = item; id += 1; item.next = id", "/next"),
        (r#"{"id":BOB}"#, "item = JSON.parse(JSON.stringify({ ...item, next: item.id + 1 }))", "/next"),
        (r#"{"id":9007199254740992}"#, "item.next = item.id + 1", "/next"),
        (r#"{"a":-9223372036854775808,"b":9223372036854775807}"#, "item.c = Math.abs(item.a)", "/c"),
    ] {
        assert_eq!(refused(&tool(body), "a.json", &spelled(document), CODE)["pointer"], pointer, "{body}");
    }
}

#[test]
fn what_a_script_computes_is_written_as_javascript_writes_it() {
    check(r#"{"a":BOB}"#, "item.a *= 2", r#"{"a":2469135780246913500}"#);
    check(r#"{"a":BOB}"#, "item.a = String(item.a)", r#"{"a":"1234567890123456800"}"#);
    check(r#"{"a":1e999}"#, "item.b = item.a; item.c = 1 / 0", r#"{"a":1e999,"b":1e999,"c":null}"#);
}

#[test]
fn one_that_was_rounded_into_text_is_warned_of() {
    for (body, pointer) in [
        ("item.text = String(item.rows[0].id)", Some("/text")),
        ("item.text = JSON.stringify(item.rows)", Some("/text")),
        ("item[item.rows[0].id] = 1", Some("/1234567890123456800")),
        ("item.by = Object.fromEntries(item.rows.map((row) => [row.id, row.n]))", Some("/by/1234567890123456800")),
        ("item.text = 'BOB 2234567890123456800'", None),
    ] {
        let report = migrate(&tool(&spelled(body)), "a.json", &spelled(ROWS)).0.exits(0).json();
        let found = report["documents"][0]["findings"].as_array().unwrap();
        let warning = found.iter().find(|finding| finding["code"] == "rounded-integer");
        assert_eq!(warning.map(|finding| finding["pointer"].as_str().unwrap()), pointer, "{body}");
    }
}

#[test]
fn an_uncertain_one_fails_its_document_and_is_placed() {
    for (body, pointer) in [
        ("item = JSON.parse(JSON.stringify(item).replace('bob', 'Bob'))", "/rows/0/id"),
        ("item.next = Math.max(...item.rows.map((row) => row.id)) + 1", "/next"),
        ("item.rows = [...new Map(item.rows.map((row) => [row.id, row.n]))]", "/rows/0/0"),
        ("const map = new Map(); for (const row of item.rows) map.set(row.id, row.n); item.map = [...map]", "/map/0/0"),
        ("item.ids = [...new Set(item.rows.map((row) => row.id))]", "/ids/0"),
        ("item.ids = [...Map.groupBy(item.rows, (row) => row.id).keys()]", "/ids/0"),
        ("item.lost = Array(30).fill(NaN); item.id = Number(`${item.rows[0].id}`) + item.rows[1].id * 0", "/id"),
    ] {
        assert_eq!(refused(&tool(body), "a.json", &spelled(ROWS), CODE)["pointer"], pointer, "{body}");
    }
}

#[test]
fn an_uncertain_one_that_a_later_script_removes_fails_nothing() {
    let scratch = tool("item.copy = item.rows.map((row) => row.id + 1)");
    let second = "exports.migrate = (item) => { item.copy = item.copy.length; return { isChanged: true, item } }";
    scratch.write("t/migration-scripts/to-v3.0.0.js", second).write("a.json", spelled(ROWS));
    scratch.run("preview t a.json").exits(0);
    assert_eq!(migrated(&scratch, "a.json", &spelled(ROWS)), spelled(ROWS).replace("]}", r#"],"copy":2}"#));
}

#[test]
fn one_that_was_kept_from_another_document_does_not_get_this_ones_digits() {
    let scratch = tool("item.first = globalThis.first ??= item.id; item.same = item.id");
    let (ran, written) = migrate(&scratch, "a.jsonl", &spelled("{\"id\":BOB}\n{\"id\":ANN}\n"));
    ran.exits(1).says(CODE);
    assert_eq!(written, spelled("{\"id\":BOB,\"first\":BOB,\"same\":BOB}\n{\"id\":ANN}\n"));
}

#[test]
fn one_that_was_kept_in_any_way_fails_each_later_document() {
    for first in [
        "[...(globalThis.seen ??= new Set()).add(item.id)][0]",
        "JSON.parse((globalThis.text ??= JSON.stringify(item.id)))",
    ] {
        let lines = spelled("{\"id\":BOB}\n{\"id\":ANN}\n{\"id\":7}\n");
        let (ran, written) = migrate(&tool(&format!("item.first = {first}")), "a.jsonl", &lines);
        ran.exits(1).says(CODE);
        assert_eq!(written, lines.replacen('}', &spelled(",\"first\":BOB}"), 1), "{first}");
    }
    let scratch = tool("if (globalThis.last) item.last = Number(last); globalThis.last = `${item.id}`");
    let lines = spelled("{\"id\":BOB}\n{\"id\":7}\n");
    let (ran, written) = migrate(&scratch, "a.jsonl", &lines);
    ran.exits(1).says(CODE);
    assert_eq!(written, lines);
}

#[test]
fn earlier_documents_do_not_count_for_a_script_that_keeps_nothing() {
    let lines = spelled("{\"id\":BOB}\n{\"id\":\"ANN\"}\n");
    let written = migrated(&tool("item.id = Number(item.id)"), "a.jsonl", &lines);
    assert_eq!(written, spelled("{\"id\":BOB}\n{\"id\":1234567890123456800}\n"));
}

#[test]
fn in_a_tiles_yaml() {
    let before = spelled(&yaml("- BOB\n- ANN\n- +18446744073709551615\n- 18_446_744_073_709_551_614"));
    let after = spelled(&yaml("- 18_446_744_073_709_551_614\n- +18446744073709551615\n- ANN\n- BOB"));
    assert!(migrated(&tile("value.reverse()"), "a.yml", &before).ends_with(&after));
    let finding = refused(&tile("value = value.map((id) => id + 1)"), "a.yml", &before, CODE);
    assert_eq!(finding["pointer"], "/product-properties/.a.b/value/0");
}

#[test]
fn in_livingdocs() {
    let before = spelled(&article(r#"{"a":BOB,"b":ANN}"#));
    let after = migrated(&livingdocs("{ a: metadata.b, b: metadata.a }"), "a.json", &before);
    assert_eq!(after, spelled(&article(r#"{"a":ANN,"b":BOB}"#)));
    let finding = refused(&livingdocs("{ a: metadata.a + 1 }"), "a.json", &before, CODE);
    assert_eq!(finding["pointer"], "/metadata/a");
}
