//! A database's URL, taken apart so that its password goes nowhere but into the request.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use url::Url;

use super::without_password;
use crate::Error;

const USER_VARIABLE: &str = "MSTUDIO_COUCHDB_USER";
pub(crate) const PASSWORD_VARIABLE: &str = "MSTUDIO_COUCHDB_PASSWORD";

/// Dots are encoded too, so that an id is never `..` and never seems to have a file's ending.
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_');

pub(crate) fn encoded(part: &str) -> String {
    utf8_percent_encode(part, RESERVED).to_string()
}

fn decoded(part: &str) -> String {
    percent_decode_str(part).decode_utf8_lossy().into_owned()
}

/// Whether an argument names a database, and not a file.
pub fn is_url(argument: &str) -> bool {
    let scheme = argument.trim_start().split_once("://").map(|(scheme, _)| scheme);
    scheme.is_some_and(|scheme| scheme.len() > 1 && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric()))
}

/// The scheme with its slashes, the user and password if any, and the rest. People do not escape passwords, so
/// all before the last `@` counts as secret.
fn parts(text: &str) -> (&str, Option<&str>, &str) {
    let (scheme, rest) = text.split_at(text.find("://").filter(|_| is_url(text)).map_or(0, |at| at + "://".len()));
    rest.rsplit_once('@').map_or((scheme, None, rest), |(login, rest)| (scheme, Some(login), rest))
}

/// For a password that was typed apart from its URL. An empty `user` keeps the URL's own.
pub fn with_password(url: &str, user: &str, password: &str) -> String {
    let (scheme, login, rest) = parts(url);
    let url_user = login.unwrap_or_default().split(':').next().unwrap_or_default();
    let user = if user.is_empty() { url_user.to_owned() } else { encoded(user) };
    format!("{scheme}{user}:{}@{rest}", encoded(password))
}

/// This type has no `Debug`, which would print the password.
#[derive(Clone)]
pub(crate) struct DatabaseAddress {
    /// With no user, no query and no last slash.
    pub url: String,
    pub user: String,
    pub password: Option<String>,
    /// From `?id=`. With none, all of the bundle's documents are meant.
    pub ids: Vec<String>,
    pub is_local: bool,
}

impl DatabaseAddress {
    pub fn parse(text: &str) -> Result<Self, Error> {
        let refuse = |why: &str| Error::Refused(format!("{} {why}.", without_password(text)));
        let (scheme, login, rest) = parts(text.trim());
        if login.is_some_and(|login| login.contains(['/', '?', '#'])) {
            return Err(refuse("is ambiguous. In a password, write / ? # as %2F %3F %23; in an id, write @ as %40"));
        }
        let example = "A database's URL looks like http://user:password@host:5984/name";
        let mut url =
            Url::parse(&format!("{scheme}{rest}")).map_err(|why| refuse(&format!("is no URL ({why}). {example}")))?;
        let path = url.path().trim_end_matches('/').to_owned();
        if !matches!(url.scheme(), "http" | "https") || path.is_empty() || url.fragment().is_some() {
            return Err(refuse(&format!("names no database. {example}")));
        }
        let id = |(key, id): (std::borrow::Cow<'_, str>, std::borrow::Cow<'_, str>)| match &*key {
            "id" => Ok(id.into_owned()),
            _ => Err(refuse("has a query that means nothing here. Only ?id=ID&id=ID is understood")),
        };
        let ids = url.query_pairs().map(id).collect::<Result<_, _>>()?;
        url.set_query(None);
        url.set_path(&path);
        let login = login.unwrap_or_default();
        let (user, password) = login.split_once(':').map_or((login, None), |(user, password)| (user, Some(password)));
        let is_local = match url.host() {
            Some(url::Host::Ipv4(address)) => address.is_loopback(),
            Some(url::Host::Ipv6(address)) => address.is_loopback(),
            _ => url.host_str() == Some("localhost"),
        };
        Ok(Self { url: url.into(), user: decoded(user), password: password.map(decoded), ids, is_local })
    }

    /// A user with no password is refused here, since the server would count it as a failed login.
    pub fn completed(mut self) -> Result<Self, Error> {
        let variable = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        if self.user.is_empty() {
            self.user = variable(USER_VARIABLE).unwrap_or_default();
        }
        if !self.user.is_empty() && self.password.is_none() {
            self.password = Some(variable(PASSWORD_VARIABLE).ok_or_else(|| Error::NeedsPassword(self.with_user()))?);
        }
        Ok(self)
    }

    /// The URL with the user and no password, as the journal keeps it.
    pub fn with_user(&self) -> String {
        match self.user.as_str() {
            "" => self.url.clone(),
            user => self.url.replacen("://", &format!("://{}@", encoded(user)), 1),
        }
    }

    /// The URL with the user and the ids, as the history shows it.
    pub fn named(&self) -> String {
        let query: Vec<_> = self.ids.iter().map(|id| format!("id={}", encoded(id))).collect();
        format!("{}?{}", self.with_user(), query.join("&")).trim_end_matches('?').to_owned()
    }

    /// The URL with the password, to pass to an undo. Never show it.
    pub fn with_secret(&self) -> String {
        self.password
            .as_ref()
            .map_or_else(|| self.with_user(), |password| with_password(&self.url, &self.user, password))
    }

    /// The server's URL, and the database's name as it stands in a URL.
    pub fn split(&self) -> (&str, &str) {
        self.url.rsplit_once('/').unwrap_or_default()
    }
}
