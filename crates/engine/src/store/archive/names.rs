//! The names of an archive's entries: their letters, whether they stay inside, and which are litter.

use std::borrow::Cow;

use mstudio_document::CodePage;

/// The upper half of code page 437, which a zip means where it says nothing else.
const DOS_LETTERS: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀\
                           αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct EntryName {
    /// With `/` between its parts, and none at its ends.
    pub path: String,
    /// The bytes of a name that is not UTF-8. They go back into a zip as they came, so no guess can spoil them.
    pub legacy: Option<Vec<u8>>,
    pub is_folder: bool,
}

impl EntryName {
    pub fn of(path: impl Into<String>) -> Self {
        Self { path: path.into(), legacy: None, is_folder: false }
    }

    /// `page` is that of the files' text. The error holds a name that leads out of the archive.
    pub(super) fn read(stored: &[u8], is_in_zip: bool, page: Option<CodePage>) -> Result<Self, String> {
        let unicode = str::from_utf8(stored).ok();
        let text = unicode.map_or_else(|| decoded(stored, is_in_zip, page), Cow::from);
        if !is_inside(&text) {
            return Err(text.into_owned());
        }
        let path = segments(&text).collect::<Vec<_>>().join("/");
        Ok(Self { path, legacy: unicode.is_none().then(|| stored.to_vec()), is_folder: text.ends_with(['/', '\\']) })
    }

    pub fn below(&self, folder: &str) -> Self {
        if folder.is_empty() {
            return self.clone();
        }
        let legacy =
            self.legacy.as_ref().filter(|_| folder.is_ascii()).map(|name| [folder.as_bytes(), b"/", name].concat());
        Self { path: format!("{folder}/{}", self.path), legacy, ..*self }
    }

    pub fn ending_in(&self, ending: &str) -> Self {
        let legacy = self.legacy.as_ref().map(|name| [name, ending.as_bytes()].concat());
        Self { path: [&self.path, ending].concat(), legacy, ..*self }
    }
}

fn decoded(stored: &[u8], is_in_zip: bool, page: Option<CodePage>) -> Cow<'_, str> {
    // Windows names a zip's entries in DOS's code page, which only in East Asia is also that of text files.
    let of_dos = |page: CodePage| match page.name() {
        "windows-1251" | "IBM866" => CodePage::named("IBM866"),
        "windows-874" | "windows-1258" => Some(page),
        _ => Some(page).filter(|page| page.begins_pair(0x90)),
    };
    let letter = |byte: &u8| match byte.checked_sub(0x80) {
        Some(upper) => DOS_LETTERS.chars().nth(upper.into()).unwrap_or(char::REPLACEMENT_CHARACTER),
        None => char::from(*byte),
    };
    match if is_in_zip { page.and_then(of_dos) } else { page.or(CodePage::all().next()) } {
        Some(page) => page.decode_lossily(stored),
        None => stored.iter().map(letter).collect(),
    }
}

pub(crate) fn segments(name: &str) -> impl Iterator<Item = &str> + Clone {
    name.split(['/', '\\']).filter(|segment| !matches!(*segment, "" | "."))
}

/// Whether a path stays below its root by its spelling alone.
pub(crate) fn is_inside(path: &str) -> bool {
    let has_drive = path.as_bytes().get(1) == Some(&b':');
    !path.starts_with(['/', '\\']) && !has_drive && path.split(['/', '\\']).all(|segment| segment != "..")
}

/// What macOS and Windows add beside the files that they pack.
pub(crate) fn is_litter(name: &str) -> bool {
    const LITTER: [&str; 4] = ["__MACOSX", ".DS_Store", "Thumbs.db", "desktop.ini"];
    segments(name).any(|part| part.starts_with("._") || LITTER.iter().any(|litter| litter.eq_ignore_ascii_case(part)))
}
