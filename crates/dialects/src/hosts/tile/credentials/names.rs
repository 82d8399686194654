//! What a property's name says about its value, where no blueprint does.

/// These count inside a longer word too: `dbpassword`, `keyfile`.
const SECRET_WORDS: &[&str] = &["password", "passwd", "passphrase", "secret", "token", "key"];
/// Words that contain a secret word, and name no secret.
const ORDINARY_WORDS: &str = "donkey hockey hotkey jockey keyboard keycloak keycode keyframe keyless keymap keynote \
    keypad keypress keyspace keystone keystroke keyword monkey passwordless pubkey publickey secretar secretion \
    tokenis tokeniz turkey turnkey whiskey";
/// Only these may stand between `public` and `key`. In `public_repo_deploy_key`, it is the repository that is public.
const KINDS_OF_KEY: &[&str] =
    &["dsa", "ec", "ecdsa", "ed", "encryption", "gpg", "host", "jwt", "pgp", "rsa", "signing", "ssh", "ssl", "tls"];
/// At the end of a name, these make it a setting about a secret: `token_lifetime`.
const SETTINGS: &[&str] = &[
    "algorithm",
    "count",
    "enabled",
    "endpoint",
    "expiry",
    "format",
    "interval",
    "label",
    "length",
    "lifetime",
    "mode",
    "name",
    "path",
    "policy",
    "provider",
    "size",
    "timeout",
    "ttl",
    "type",
    "url",
    "validity",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Secrecy {
    None,
    /// A number is a setting here, as in `password_max_retry`.
    Strings,
    All,
}

/// Of a reference, only the last part counts: `.properties.key_store.host` is a host.
pub fn secrecy(reference: &str) -> Secrecy {
    let words = words(reference.rsplit('.').next().unwrap_or_default());
    let words: Vec<_> = words.iter().flat_map(|word| parts(word)).filter(|part| !["", "s"].contains(part)).collect();
    let is_secret = |at: &usize| {
        let owner = || words[..*at].iter().rfind(|earlier| !KINDS_OF_KEY.contains(earlier));
        SECRET_WORDS.contains(&words[*at]) && !(words[*at] == "key" && owner() == Some(&"public"))
    };
    match (0..words.len()).rfind(is_secret).map(|at| (words[at], &words[at + 1..])) {
        None => Secrecy::None,
        Some((_, [] | ["value"])) => Secrecy::All,
        // Such as a webhook's, which is itself the secret.
        Some(("secret", ["url"])) => Secrecy::Strings,
        Some((_, [.., last])) if is_setting(last) => Secrecy::None,
        Some(_) => Secrecy::Strings,
    }
}

pub fn is_setting(word: &str) -> bool {
    SETTINGS.contains(&word)
}

/// Whether a name is that of several secrets: `secrets`, `api_keys`.
pub fn is_plural(name: &str) -> bool {
    name.ends_with(['s', 'S']) && secrecy(name) == Secrecy::All
}

/// Splits a word around the secret words in it, and before a setting that follows them: `api`, `token`, `url`.
fn parts(word: &str) -> Vec<&str> {
    if !SECRET_WORDS.iter().any(|secret| word.contains(secret)) {
        return vec![word];
    }
    let (mut parts, mut start, mut at) = (Vec::new(), 0, 0);
    while at < word.len() {
        let is_here = |known: &&str| word.as_bytes()[at..].starts_with(known.as_bytes());
        if let Some(ordinary) = ORDINARY_WORDS.split(' ').find(is_here) {
            at += ordinary.len();
        } else if let Some(secret) = SECRET_WORDS.iter().copied().find(is_here) {
            parts.extend([&word[start..at], secret]);
            at += secret.len();
            start = at;
        } else {
            at += 1;
        }
    }
    let rest = &word[start..];
    let setting = SETTINGS.iter().find(|setting| start > 0 && rest.ends_with(**setting));
    let (middle, last) = rest.split_at(rest.len() - setting.map_or(0, |setting| setting.len()));
    parts.extend([middle, last]);
    parts
}

/// In lower case, from `smtp_password2` as from `smtpPassword`.
fn words(name: &str) -> Vec<String> {
    let (mut words, mut previous) = (Vec::<String>::new(), ' ');
    for letter in name.chars() {
        let begins_a_word = !previous.is_alphabetic() || previous.is_lowercase() && letter.is_uppercase();
        match words.last_mut() {
            _ if !letter.is_alphabetic() => {}
            Some(word) if !begins_a_word => word.push(letter.to_ascii_lowercase()),
            _ => words.push(letter.to_ascii_lowercase().into()),
        }
        previous = letter;
    }
    words
}

#[cfg(test)]
mod tests {
    use super::{Secrecy, secrecy};

    #[test]
    fn a_name_is_read_word_by_word() {
        let cases = [
            (Secrecy::All, ".properties.smtp_password smtpPassword DB_PASSWORD2 api-token apikey APIKey ssh_keys key"),
            (Secrecy::Strings, "private_key_pem secret_sauce password_max_retry secret_url access_key_id"),
            (Secrecy::None, "monkey keyboard keystone tokenizer ssh_public_key token_url password_min_length"),
            (Secrecy::None, ".properties.key_store.host key_name secretary port"),
            (Secrecy::All, "public_repo_private_key public_api_key secretvalue APITOKENVALUE monkeypassword"),
            (Secrecy::Strings, "keyfile passwordhash SECRETDATA sshkeypair"),
            (Secrecy::None, "public_ssh_key sshpublickey tokenurl keysize passwordminlength keywords passwordless"),
        ];
        for (expected, names) in cases {
            names.split(' ').for_each(|name| assert_eq!(secrecy(name), expected, "{name}"));
        }
    }
}
