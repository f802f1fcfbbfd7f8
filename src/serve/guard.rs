//! Tells the page's requests from those of other web sites and of other users of the machine.
//!
//! Every path must begin with a secret token, and the headers `Host` and `Origin` must name this machine and this
//! page. The browser is first sent to an *invitation*: an address that leads to the secret one, and works only once.

use std::sync::Mutex;

use hyper::HeaderMap;
use hyper::header::{HOST, ORIGIN};

use super::lock;
use crate::Diagnostic;

/// A name that another site controls could be pointed at this machine; these cannot.
const LOOPBACK_NAMES: [&str; 3] = ["127.0.0.1", "localhost", "[::1]"];

pub struct Guard {
    token: String,
    invitation: Mutex<Option<String>>,
}

/// What becomes of a request.
pub enum Verdict<'a> {
    /// With its path after the token.
    Admitted(&'a str),
    /// It is sent on to the page.
    SentHome,
    Refused(&'static str),
}

impl Guard {
    pub fn new() -> Result<Self, Diagnostic> {
        Ok(Self { token: secret()?, invitation: Mutex::default() })
    }

    /// The path of the page.
    pub fn home(&self) -> String {
        format!("/{}/", self.token)
    }

    /// A path that leads to the page once.
    pub fn invite(&self) -> Result<String, Diagnostic> {
        Ok(format!("/{}", lock(&self.invitation).insert(secret()?)))
    }

    pub fn judge<'a>(&self, path: &'a str, headers: &HeaderMap) -> Verdict<'a> {
        let mut hosts = headers.get_all(HOST).iter().map(|host| host.to_str().unwrap_or_default());
        let Some(host) = hosts.next().filter(|host| is_loopback(host) && hosts.next().is_none()) else {
            return Verdict::Refused("The workbench answers only as 127.0.0.1 or localhost.");
        };
        if headers.get_all(ORIGIN).iter().any(|origin| *origin != format!("http://{host}")) {
            return Verdict::Refused("The workbench answers only its own page.");
        }
        let path = path.strip_prefix('/').unwrap_or(path);
        let is_invited = || lock(&self.invitation).take_if(|secret| are_equal(secret, path)).is_some();
        match path.split_once('/') {
            Some((token, rest)) if are_equal(token, &self.token) => Verdict::Admitted(rest),
            None if are_equal(path, &self.token) || is_invited() => Verdict::SentHome,
            _ => Verdict::Refused("Open the whole address that `cil serve` printed."),
        }
    }
}

/// With any port, so that a tunnel may lead here.
fn is_loopback(host: &str) -> bool {
    let is_port = |text: &str| text.strip_prefix(':').is_some_and(|port| port.parse::<u16>().is_ok());
    LOOPBACK_NAMES
        .iter()
        .filter_map(|name| host.strip_prefix(name))
        .any(|rest| rest.is_empty() || is_port(rest))
}

/// Takes as long wherever the two differ.
fn are_equal(a: &str, b: &str) -> bool {
    let differences = a.bytes().zip(b.bytes()).fold(0, |all, (a, b)| std::hint::black_box(all | (a ^ b)));
    a.len() == b.len() && differences == 0
}

fn secret() -> Result<String, Diagnostic> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes)
        .map_err(|error| Diagnostic::error(format!("cannot make a secret token: {error}")))?;
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}
