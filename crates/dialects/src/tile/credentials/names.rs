//! What a property's name says about its value, where no blueprint does.

/// A word that ends in one of these counts too: `dbpassword`.
const SECRET_ENDINGS: &[&str] = &["password", "passwd", "passphrase", "secret", "token", "key"];
const ORDINARY_WORDS: &[&str] =
    &["monkey", "donkey", "turkey", "hockey", "jockey", "whiskey", "turnkey", "hotkey", "pubkey", "publickey"];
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
    let is_secret = |at: &usize| {
        let word = words[*at].strip_suffix('s').unwrap_or(&words[*at]);
        let is_public = word == "key" && words[..*at].iter().any(|earlier| earlier == "public");
        SECRET_ENDINGS.iter().any(|ending| word.ends_with(ending)) && !ORDINARY_WORDS.contains(&word) && !is_public
    };
    match (0..words.len()).rfind(is_secret).map(|at| (words[at].as_str(), &words[at + 1..])) {
        None => Secrecy::None,
        Some((_, [])) => Secrecy::All,
        // Such as a webhook's, which is itself the secret.
        Some(("secret", [last])) if last == "url" => Secrecy::Strings,
        Some((_, [.., last])) if is_setting(last) => Secrecy::None,
        Some(_) => Secrecy::Strings,
    }
}

pub fn is_setting(word: &str) -> bool {
    SETTINGS.contains(&word)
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
        ];
        for (expected, names) in cases {
            names.split(' ').for_each(|name| assert_eq!(secrecy(name), expected, "{name}"));
        }
    }
}
