use mstudio_document::{Position, decode};

#[test]
fn each_marked_encoding_gives_the_text_and_the_same_bytes_back() {
    let forms: [&[u8]; 6] = [
        b"[\"\xC3\xA9\"]",
        b"\xEF\xBB\xBF[\"\xC3\xA9\"]",
        b"\xFF\xFE[\0\"\0\xE9\0\"\0]\0",
        b"\xFE\xFF\0[\0\"\0\xE9\0\"\0]",
        b"[\0\"\0\xE9\0\"\0]\0",
        b"\0[\0\"\0\xE9\0\"\0]",
    ];
    for bytes in forms {
        let (text, encoding) = decode(bytes).unwrap();
        assert_eq!(text, "[\"é\"]");
        assert_eq!(encoding.encode(&text), bytes);
    }
}

#[test]
fn a_legacy_code_page_is_refused_at_its_place() {
    let error = decode(b"{\n \"name\": \"Gr\xF6\xDFe\"}").unwrap_err();
    assert_eq!(error.position, Position { line: 2, column: 13 });
    assert!(error.message.contains("0xF6") && error.message.contains("code page"));
}

#[test]
fn cut_utf16_is_refused() {
    assert!(decode(b"\xFF\xFE[\0]").unwrap_err().message.contains("cut short"));
}
