//! What holds for any JSON, file, journal and URL. See [`mstudio_dialects::probes`].

pub use mstudio_dialects::probes::*;
use mstudio_document::{CodePage, Value, decode, diff, parse, patch, pointer, rewrite};

use crate::{
    journal::{
        format::{HEADER, LOG},
        ledger::Ledger,
        run::RunFolder,
    },
    store::{
        self,
        database::{DatabaseAddress, content_of},
    },
};

/// Reads as serde_json does, and writes the second text's value over the first text.
pub fn json(bytes: &[u8]) {
    let [text, other] = parts(bytes);
    let theirs = serde_json::from_str::<serde::de::IgnoredAny>(&text);
    let old = match parse(&text) {
        Ok(old) => old,
        Err(error) => {
            let is_ours_alone =
                error.message.contains("twice") || error.fault == mstudio_document::ReadFault::PastLimit;
            assert!(theirs.is_err() || is_ours_alone, "{error}");
            return assert_within(&text, error.position);
        }
    };
    theirs.expect("only JSON is read");
    // serde_json refuses lone surrogates, deep nesting and numbers past a double.
    if let Ok(theirs) = serde_json::from_str::<serde_json::Value>(&text) {
        assert_eq!(serde_json::from_str(&old.to_json()).ok(), Some(theirs));
    }
    assert_eq!(parse(&old.to_json()).as_ref(), Ok(&old));
    assert_eq!(rewrite(&text, &old, &old), text, "what is unchanged keeps its bytes");
    assert_eq!(content_of(&text), content_of(&old.to_json()));
    let Ok(new) = parse(&other) else { return };
    assert_eq!(parse(&rewrite(&text, &old, &new)).as_ref(), Ok(&new));
    let edits = diff(&old, &new);
    assert_eq!((edits.is_empty(), patch(&edits).is_empty()), (old == new, old == new));
    edits.iter().for_each(|edit| drop(pointer::readable(&edit.pointer)));
}

pub fn decoding(bytes: &[u8]) {
    match decode(bytes) {
        Ok((text, encoding)) => assert_eq!(encoding.encode(&text), bytes),
        Err(error) => assert!(error.position.line as usize <= bytes.len() + 1),
    }
}

/// A file's pieces make up its bytes, and a list's documents are its entries.
pub fn splitter(bytes: &[u8]) {
    for name in ["a.json", "a.jsonl"] {
        let (documents, joined) = store::split_and_join(name, bytes, &["items"]);
        let is_refused_whole = matches!(&documents[..], [only] if only.part.is_none() && only.text.is_err());
        assert!(is_refused_whole || joined.as_deref() == Some(bytes), "{name}");
        if let Ok((text, _)) = decode(bytes)
            && let Ok(whole) = parse(&text)
            && let Some(entries) = whole.as_array()
        {
            let read = |document: &store::Document| parse(document.text.as_ref().ok()?).ok();
            assert_eq!(documents.iter().map(read).collect::<Option<Vec<Value>>>().as_deref(), Some(entries), "{name}");
        }
    }
}

/// In any code page, a file's pieces make up its bytes, and what is read is written back as it was.
pub fn code_pages(bytes: &[u8]) {
    for page in ["windows-1252", "shift_jis", "gb18030", "big5"].map(CodePage::named) {
        let (documents, joined) = store::split_and_join_in(page, "a.json", bytes, &[]);
        let is_refused_whole = matches!(&documents[..], [only] if only.part.is_none() && only.text.is_err());
        assert!(is_refused_whole || joined.as_deref() == Some(bytes), "{page:?}");
    }
}

/// An archive is refused whole, or each of its files is given once under a name that stays inside.
pub fn archive(bytes: &[u8]) {
    let file = tempfile::NamedTempFile::new().expect("a file");
    std::fs::write(file.path(), bytes).expect("a file");
    let Ok(inputs) = store::discover(&[file.path().to_owned()], mstudio_dialects::DIALECTS[0]) else { return };
    let Some(archive) = inputs.list[0].archive() else { return };
    let files: Vec<_> = inputs.list[0].files().collect::<Result<_, _>>().expect("what was checked can be read");
    assert_eq!(files.len(), archive.files());
    let is_name = |part| matches!(part, std::path::Component::Normal(_));
    assert!(files.iter().all(|file| file.relative.components().all(is_name)));
    inputs.documents(mstudio_dialects::DIALECTS[0]).for_each(drop);
}

/// A header and a log. Any log can be indexed, and one that is cut short says no more than the whole. Nothing here follows the paths in it.
pub fn journal(bytes: &[u8]) {
    let ([header, log], journals) = (parts(bytes), tempfile::tempdir().expect("a folder"));
    let folder = journals.path().join("0000");
    let write = |name, bytes: &[u8]| std::fs::write(folder.join(name), bytes).expect("a file");
    std::fs::create_dir(&folder).expect("a folder");
    write(HEADER, header.as_bytes());
    let Ok(runs) = RunFolder::all(journals.path()) else { return };
    write(LOG, log.as_bytes());
    let whole = runs[0].log();
    whole.standing.values().for_each(|standing| drop(standing.record.target.name()));
    assert_eq!(Ledger::of(&runs).is_ok(), runs[0].check_format().is_ok());
    assert!(
        whole.standing.keys().all(|number| *number < whole.next_number || *number == u64::MAX),
        "a number is used once"
    );
    write(LOG, &log.as_bytes()[..header.len() % (log.len() + 1)]);
    let cut = runs[0].log();
    assert!(cut.reading.length <= whole.reading.length && cut.next_number <= whole.next_number);
}

/// A URL, and a password to give it. However that is spelled, nothing that is shown or kept holds it.
pub fn database_url(bytes: &[u8]) {
    const SECRET: &str = "s3cr3t";
    let [url, password] = parts(bytes);
    if url.to_lowercase().contains("s3") || password.to_lowercase().contains("s3") {
        return;
    }
    let (scheme, rest) = url.split_once("://").filter(|_| store::is_url(&url)).unwrap_or(("http", &url));
    for spelled in
        [format!("{scheme}://ops:{password}{SECRET}@{rest}"), format!("{scheme}://ops:{SECRET}{password}@{rest}")]
    {
        let shown = DatabaseAddress::parse(&spelled).map_or_else(|error| error.to_string(), |address| address.named());
        assert!(!shown.contains(SECRET) && !store::without_password(&spelled).contains(SECRET), "{shown}");
    }
    if let Ok(address) = DatabaseAddress::parse(&store::with_password(&url, "ops", &password)) {
        assert_eq!(address.password.as_deref(), Some(&*password));
        let again = DatabaseAddress::parse(&address.named()).map(|again| (again.url, again.user, again.ids)).ok();
        assert_eq!(again, Some((address.url, address.user, address.ids)));
    }
}
