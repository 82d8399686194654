//! Finds the passwords of the URLs in a text, also those that lack the percent-encoding they should have.

const AUTHORITY_ENDS: [char; 3] = ['/', '?', '#'];

pub fn passwords(text: &str) -> Vec<&str> {
    if !text.contains('@') {
        return Vec::new();
    }
    let before_and_after = text.split("://").zip(text.split("://").skip(1));
    let readings = before_and_after.filter_map(|(scheme, rest)| of_url(scheme, rest));
    readings.flatten().filter(|password| !password.is_empty()).collect()
}

/// The password has two readings where an `@` follows what may be the host.
fn of_url<'t>(scheme: &str, rest: &'t str) -> Option<[&'t str; 2]> {
    let url = rest.split(|letter: char| letter.is_whitespace() || letter == '"').next()?;
    let (user, rest) = url.split_once(':').filter(|(user, _)| !user.contains(['/', '[']))?;
    let first = rest.find('@')?;
    let authority = rest[first..].find(AUTHORITY_ENDS).map_or(rest.len(), |length| first + length);
    let (end, last) = (rest[..authority].rfind('@')?, rest.rfind('@')?);
    if rest[..first].contains(AUTHORITY_ENDS) && is_host_and_port(scheme, user, rest) {
        return None;
    }
    let is_past_the_host = rest[end..authority].contains(['.', ':']) || rest[end..last].contains('=');
    Some([&rest[..end], if is_past_the_host || last == end { "" } else { &rest[..last] }])
}

/// As in `https://registry.example:5000/image@sha256`.
fn is_host_and_port(scheme: &str, host: &str, rest: &str) -> bool {
    let is_port = rest.split(['/', '?', '#', ',']).next().is_some_and(|port| port.parse::<u16>().is_ok());
    let is_web = scheme.ends_with("http") || scheme.ends_with("https");
    is_port && (is_web || host.contains('.') || host == "localhost")
}

#[cfg(test)]
mod tests {
    use super::passwords;

    #[test]
    fn a_password_may_hold_what_ends_a_host() {
        for password in ["a/b", "a#b", "a?b", "/ab", "12/ab", "a@b", "a:b/c@d", "a@b/c"] {
            let url = format!("postgres://adm:{password}@h/db");
            assert_eq!(passwords(&url).last(), Some(&password));
        }
        assert_eq!(passwords("amqp://a:one@h,amqp://a:t/wo@h/v?as=ann@x"), ["one", "t/wo"]);
    }

    #[test]
    fn a_port_and_a_path_are_no_password() {
        for url in
            ["https://h:5000/image@sha256:0", "ldap://h.example:389/?a@b", "http://[::1]:80/@a", "http://h/a:b@c"]
        {
            assert!(passwords(url).is_empty(), "{url}");
        }
    }
}
