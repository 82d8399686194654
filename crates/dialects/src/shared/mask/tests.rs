use base64::{
    Engine,
    engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD},
};
use mstudio_document::{Value, parse};
use proptest::prelude::*;

use super::Mask;

fn mask_of(secrets: &[&str]) -> Mask {
    let mut mask = Mask::default();
    secrets.iter().for_each(|secret| mask.add(secret));
    mask
}

fn masked(secrets: &[&str], text: &str) -> String {
    let mut text = text.to_owned();
    mask_of(secrets).text(&mut text);
    text
}

#[test]
fn the_text_around_a_secret_stays() {
    let key = "-----BEGIN KEY-----\nfirstLine\n  secondLine\n-----END KEY-----\n";
    assert_eq!(masked(&[key], &format!("CERT\n{}!", key.trim())), "CERT\n***!");
    assert_eq!(masked(&[key], "a firstLine,secondLine b"), "a ***,*** b");
    assert_eq!(masked(&[key], "firstL\n  ine"), "***");
    assert_eq!(masked(&["a b&c"], "?x=a+b%26c&y=a%20b%26c"), "?x=***&y=***");
    assert_eq!(masked(&["pä😀\"/"], r#"{"a":"p\u00e4\ud83d\ude00\"\/"}"#), r#"{"a":"***"}"#);
    // From Node: Buffer.from('hunter2').toString('base64'), and 'hex'.
    assert_eq!(masked(&["hunter2"], "Basic aHVudGVyMg== or 68756e74657232."), "Basic *** or ***.");
}

#[test]
fn secrets_that_overlap_leave_nothing_behind() {
    assert_eq!(masked(&["abcdef", "defghi", "cde1"], "<abcdefghi>"), "<***>");
}

#[test]
fn a_secret_that_was_cut_short_is_masked() {
    let secret = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ+0123456789";
    assert_eq!(masked(&[secret], &format!("was \"{}…, and", &secret[..50])), "was \"***, and");
    assert_eq!(masked(&[secret], &format!("was {}…", &STANDARD.encode(secret)[..20])), "was ***");
    assert_eq!(masked(&[secret], "something else…"), "something else…");
}

#[test]
fn a_short_secret_is_masked_only_where_it_stands_alone() {
    assert_eq!(masked(&["a"], "a"), "***");
    assert_eq!(masked(&["a"], "a cat has { secret: 'a' }"), "a cat has { secret: '***' }");
    assert_eq!(masked(&["pin"], "spinning pin, cGlu"), "spinning ***, ***");
}

#[test]
fn keys_are_masked_and_stay_apart() {
    let mut mask = mask_of(&["one/secret", "two~secret", "password", "0"]);
    mask.add_name("smtp_password");
    let value = parse(r#"{"one/secret":1,"two~secret":2,"smtp_password":"password"}"#).unwrap();
    assert_eq!(mask.value(&value).to_json(), r#"{"***":1,"*** (2)":2,"smtp_password":"***"}"#);
    let mut path = "/smtp_password/0/one~1secret/two~0secret".to_owned();
    mask.pointer(&mut path);
    assert_eq!(path, "/smtp_password/0/***/***");
}

#[test]
fn a_secret_beyond_ascii_is_masked_in_each_character_set() {
    assert_eq!(masked(&["Zürich2024"], "Z%FCrich2024 Z\\xFCrich2024 ZÃ¼rich2024 Z&#252;rich2024"), "*** *** *** ***");
    assert_eq!(masked(&["ÿ€😀pass"], "<%FF%u20AC%uD83D%uDE00pass>"), "<***>");
    assert_eq!(masked(&["Zür\"ÿch"], &STANDARD.encode(b"Z\xFCr\\\"\xFFch")), "***");
    // Its Latin-1 begins with the last byte of "ü".
    assert_eq!(masked(&["¼abcd"], "aüabcd"), "a***");
}

#[test]
fn a_plain_word_is_not_masked_inside_another() {
    let (mut mask, mut text) = (Mask::default(), format!("steamboat teams team_1 {}", STANDARD.encode("myteam")));
    mask.add_word("team");
    mask.text(&mut text);
    assert_eq!(text, "steamboat teams ***_1 bX***");
    mask.add("team");
    mask.text(&mut text);
    assert_eq!(text, "s***boat ***s ***_1 bX***");
}

#[test]
fn a_long_text_is_masked_alike_each_time() {
    let filler = "6162636465666768 %41 a\\\\b\n".repeat(100);
    let (mask, text) = (mask_of(&["hunter2"]), format!("{filler}aHVu%64GVy\nMg==.{filler}"));
    for mut text in [text.clone(), text] {
        mask.text(&mut text);
        assert_eq!(text, format!("{filler}***.{filler}"));
    }
}

fn encoded(text: &str, encoding: u8) -> String {
    match encoding {
        0 => Value::from(text).to_json(),
        1 => STANDARD.encode(text),
        2 => URL_SAFE_NO_PAD.encode(text),
        _ => text.bytes().map(|byte| format!("%{byte:02X}")).collect(),
    }
}

proptest! {
    /// Only what stands for the layers' few other characters may be left.
    #[test]
    fn any_mix_of_encodings_is_masked(
        secret in "[ -~äß😀\n]{120,200}",
        layers in prop::collection::vec((0..3u8, "[a-z]{0,2}"), 0..4),
        is_in_url: bool,
    ) {
        let inner = if is_in_url { encoded(&secret, 3) } else { secret.clone() };
        let text = layers.iter().fold(inner, |text, (encoding, before)| encoded(&[before, &*text].concat(), *encoding));
        let shown = masked(&[&secret], &text);
        prop_assert!(shown.contains("***") && shown.len() < 30, "{shown}");
    }

    #[test]
    fn any_text_can_be_searched(secret in "[aä😀%4\\\\nu\n…=]{1,40}", text in "[aä😀%4\\\\nu\n…=YW]{0,60}") {
        let shown = masked(&[&secret], &[&*text, &secret, &text].concat());
        prop_assert!(secret.len() < 4 || !shown.contains(&secret), "{shown}");
    }
}
