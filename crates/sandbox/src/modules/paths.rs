//! A bundle's paths, and the absolute ones under which scripts see them.

pub(crate) use crate::folder_of;
use crate::split_mount;

/// Bundles appear to lie here, each in a folder of its name.
const BUNDLES: &str = "/bundles/";
/// The folder of the bundle that runs.
const SELF: &str = "self";
pub(super) const MANIFEST: &str = "package.json";

/// Applies `relative` to a folder. `None` when that leaves the folder's bundle.
pub(super) fn join(folder: &str, relative: &str) -> Option<String> {
    let mut segments: Vec<_> = folder.split('/').filter(|segment| !segment.is_empty()).collect();
    let root = if split_mount(folder).is_some() { 2 } else { 0 };
    for segment in relative.split('/') {
        match segment {
            "" | "." => {}
            ".." if segments.len() <= root => return None,
            ".." => drop(segments.pop()),
            _ => segments.push(segment),
        }
    }
    Some(segments.join("/"))
}

/// The folders around a path, nearest first, up to its bundle's root.
pub(super) fn folders_around(path: &str) -> impl Iterator<Item = &str> {
    let root = root_of(path);
    std::iter::successors(Some(folder_of(path)), move |folder| (folder.len() > root.len()).then(|| folder_of(folder)))
}

/// `""`, or `../NAME` for a path in a dependency.
pub(super) fn root_of(path: &str) -> &str {
    split_mount(path).map_or("", |(_, rest)| path[..path.len() - rest.len()].trim_end_matches('/'))
}

/// A path as a script sees it in `__filename`.
pub(crate) fn absolute(path: &str) -> String {
    path.strip_prefix("../").map_or_else(|| format!("{BUNDLES}{SELF}/{path}"), |path| [BUNDLES, path].concat())
}

/// A path as a script sees it in `import.meta.url`.
pub(crate) fn url(path: &str) -> String {
    let mut url = url::Url::parse("file:///").expect("a constant URL");
    url.set_path(&absolute(path).replace('%', "%25"));
    url.into()
}

/// The reverse of [`absolute`]. `None` for what is in no bundle.
pub(crate) fn from_absolute(absolute: &str) -> Option<String> {
    let inside = absolute.strip_prefix(BUNDLES)?;
    match inside.split_once('/').unwrap_or((inside, "")) {
        ("" | "." | "..", _) => None,
        (SELF, rest) => join("", rest),
        (name, rest) => join(&format!("../{name}"), rest),
    }
}

/// The reverse of [`url`].
pub(super) fn from_url(url: &str) -> Option<String> {
    let url = url::Url::parse(url).ok().filter(|url| url.scheme() == "file" && url.host().is_none())?;
    from_absolute(&percent_encoding::percent_decode_str(url.path()).decode_utf8().ok()?)
}

pub(crate) fn is_package(path: &str) -> bool {
    path.split('/').any(|segment| segment == "node_modules")
}

pub(crate) fn extension(path: &str) -> String {
    path.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase()).unwrap_or_default()
}

pub(crate) fn is_typescript(path: &str) -> bool {
    matches!(extension(path).as_str(), "ts" | "mts" | "cts")
}
