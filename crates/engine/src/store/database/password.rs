//! Finds the password in what a user typed, which may be a URL, a mistyped one, or a path.

use crate::Error;

/// The text as it may be shown and saved. This also takes a password out of a URL that is mistyped, and leaves a path
/// alone.
pub fn without_password(text: &str) -> String {
    if is_git_reference(text) {
        return text.to_owned();
    }
    let (scheme, rest) = text.split_at(scheme_length(text));
    let rest = match rest.rsplit_once('@') {
        // People do not escape passwords, so all before the last `@` counts as secret.
        Some((login, host)) => match login.split_once(':') {
            Some((user, after)) if !scheme.is_empty() || !is_path(user, after) => format!("{user}@{host}"),
            _ => rest.to_owned(),
        },
        None if scheme.is_empty() => return text.to_owned(),
        None => without_false_port(rest),
    };
    match rest.split_once('?').filter(|_| !scheme.is_empty()) {
        Some((address, query)) if query.to_lowercase().split('&').any(|pair| pair.starts_with("pass")) => {
            [scheme, address, "?…"].concat()
        }
        _ => [scheme, &rest].concat(),
    }
}

/// Refuses a password in a value that names no database, since it would reach messages, file names and the journal as
/// it is.
pub fn refuse_password(text: &str) -> Result<(), Error> {
    let shown = without_password(text);
    if shown == text {
        return Ok(());
    }
    let hint = if text.contains("//") { "" } else { " If it is a path, begin it with ./ instead." };
    Err(Error::Refused(format!("{shown} is an address with a password, and no database belongs here.{hint}")))
}

/// Up to the end of the scheme's slashes, with whatever stands before it: a quote, a flag or a folder.
fn scheme_length(text: &str) -> usize {
    let Some(colon) = text.find(':') else { return 0 };
    let head = text[..colon].to_ascii_lowercase();
    let is_web = |scheme: &str| scheme.ends_with("http") || scheme.ends_with("https");
    let slashes = text[colon + 1..].bytes().take_while(|byte| matches!(byte, b'/' | b'\\')).count();
    match head.rsplit_once("//") {
        // A path keeps only one of the two slashes. A drive has one letter.
        _ if slashes > 0 && is_web(&head) || slashes > 1 && head.len() != 1 => colon + 1 + slashes,
        // The colon, or the whole scheme, was forgotten.
        Some((scheme, user)) if (scheme.is_empty() || is_web(scheme)) && !user.contains('/') => scheme.len() + 2,
        _ => 0,
    }
}

/// `git:poll@1.2.0` and `git:HEAD@{1}` name an old version, and have no host after their `@`.
fn is_git_reference(text: &str) -> bool {
    let version = text.strip_prefix("git:").and_then(|rest| rest.rsplit_once('@')).map(|(_, after)| after);
    version.is_some_and(|after| {
        let is_address = after.split([':', '/']).next().is_some_and(|host| host.parse::<std::net::Ipv4Addr>().is_ok());
        !is_address && after.trim_start_matches('v').starts_with(|first: char| first.is_ascii_digit() || first == '{')
    })
}

fn is_path(before_colon: &str, after: &str) -> bool {
    before_colon.contains(['/', '\\']) || before_colon.len() == 1 && after.starts_with(['/', '\\'])
}

/// In `user:password/name` the `@host` was forgotten, or the shell cut the URL at a character of the password.
fn without_false_port(rest: &str) -> String {
    let authority = rest.split(['/', '?', '#']).next().unwrap_or_default();
    match authority.split_once(':').filter(|_| !authority.starts_with('[')) {
        Some((user, port)) if port.parse::<u16>().is_err() => format!("{user}:…"),
        _ => rest.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::without_password;

    #[test]
    fn a_password_goes_however_the_url_is_mistyped() {
        for scheme in
            ["http://", "http:/", "http//", "//", "", "couch+https://", "'http://", "/data/http:/", "-jhttp://"]
        {
            for password in ["hush", "hu@sh", "hu/sh", "hu#sh", "hu?sh", "hu:sh", "hu sh", "hu://sh", "hu\\sh"] {
                let shown = without_password(&format!("{scheme}ops:{password}@host:5984/db"));
                assert_eq!(shown, format!("{scheme}ops@host:5984/db"));
            }
        }
        assert_eq!(without_password("http://ops:hu/sh/db"), "http://ops:…");
        assert_eq!(without_password("http://host/db?user=ops&password=hush"), "http://host/db?…");
    }

    #[test]
    fn a_path_and_a_url_with_no_password_stay() {
        let paths = ["./a:b@c", r"C:\mail\a@b", "C:/mail/a@b", "/data/12:30/a@b", "//server/share/a:b@c", "a@b", "a:b"];
        let urls = ["http://ops@host:5984/db?id=password", "http://[::1]:5984/db", "https://host/db?id=a:b"];
        for text in paths.into_iter().chain(urls) {
            assert_eq!(without_password(text), text);
        }
    }
}
