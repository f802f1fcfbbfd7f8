//! Speaks HTTP. One thread takes all connections and hands each request's work to another, so the server goes on
//! answering while a goal runs. When the page closes a connection, the work for it is cancelled.

use std::convert::Infallible;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderValue};
use hyper::server::conn::http1;
use hyper::{Method, Request, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use serde_json::json;
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};

use super::guard::Verdict;
use super::routes::{self, Job, Refusal};
use super::{USUAL_TIME, Workbench, page};
use crate::Exceeded;

/// The most bytes in a request's body.
pub const LARGEST_REQUEST: usize = 32 << 20;
const LARGEST_HEAD: usize = 64 << 10;
/// How long a request may take to arrive.
const ARRIVAL: Duration = Duration::from_secs(20);
/// How long past its limit a job may take to give its own account of it.
const GRACE: Duration = Duration::from_secs(2);
/// Each job has the limit on memory to itself, so only so many run at once.
static JOBS: Semaphore = Semaphore::const_new(4);

/// The page may load and ask nothing but this server, and nothing may frame it.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
                      connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

type Response = hyper::Response<Full<Bytes>>;

pub fn serve(listener: std::net::TcpListener, workbench: Arc<Workbench>) -> io::Result<()> {
    listener.set_nonblocking(true)?;
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_all().thread_stack_size(8 << 20).build()?;
    runtime.block_on(async {
        let listener = tokio::net::TcpListener::from_std(listener)?;
        let mut http = http1::Builder::new();
        http.timer(TokioTimer::new()).header_read_timeout(ARRIVAL).max_buf_size(LARGEST_HEAD);
        loop {
            let Ok((stream, _)) = listener.accept().await else {
                // Out of descriptors: some come free as idle connections end.
                sleep(Duration::from_millis(100)).await;
                continue;
            };
            let _ = stream.set_nodelay(true);
            let workbench = workbench.clone();
            let service = hyper::service::service_fn(move |request| respond(workbench.clone(), request));
            tokio::spawn(http.serve_connection(TokioIo::new(stream), service));
        }
    })
}

async fn respond(workbench: Arc<Workbench>, request: Request<Incoming>) -> Result<Response, Infallible> {
    let (head, body) = request.into_parts();
    let plain = |status, text: &'static str| response(status, "text/plain; charset=utf-8", text);
    Ok(match workbench.guard.judge(head.uri.path(), &head.headers) {
        Verdict::Refused(reason) => plain(StatusCode::FORBIDDEN, reason),
        Verdict::SentHome => {
            let mut response = plain(StatusCode::SEE_OTHER, "");
            let home = HeaderValue::from_str(&workbench.guard.home()).ok();
            response.headers_mut().extend(home.map(|home| (header::LOCATION, home)));
            response
        }
        Verdict::Admitted(path) => match (head.method, path.strip_prefix("api/"), page::file(path)) {
            (Method::POST, Some(route), _) => match answer(workbench, route.to_owned(), body).await {
                Ok(json) => response(StatusCode::OK, "application/json", json),
                Err(Refusal { status, message }) => {
                    response(status, "application/json", json!({ "error": message }).to_string())
                }
            },
            (Method::GET | Method::HEAD, _, Some((kind, text))) => response(StatusCode::OK, kind, text),
            _ => plain(StatusCode::NOT_FOUND, "There is no such page."),
        },
    })
}

/// Cancels a job if it is dropped before the job has ended. That happens when the page gives the request up or
/// is closed, and when the time runs out.
#[derive(Default)]
struct CancelOnDrop {
    cancel: Arc<AtomicBool>,
    has_ended: bool,
}

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.cancel.store(!self.has_ended, Ordering::Relaxed);
    }
}

async fn answer(workbench: Arc<Workbench>, route: String, body: Incoming) -> Result<String, Refusal> {
    let body = receive(body).await?;
    let (mut guard, time) = (CancelOnDrop::default(), workbench.limits.time.unwrap_or(USUAL_TIME));
    let job = Job::new(workbench, guard.cancel.clone());
    let work = async {
        let turn = if routes::is_light(&route) { None } else { JOBS.acquire().await.ok() };
        let work = move || {
            let _turn = turn;
            routes::run(&job, &route, &body).map(|reply| reply.to_string())
        };
        tokio::task::spawn_blocking(work).await
    };
    // A short limit is meant for sentences and goals, which keep it themselves, and not for loading.
    let outcome = timeout(time.max(USUAL_TIME) + GRACE, work).await;
    guard.has_ended = outcome.is_ok();
    match outcome {
        Ok(Ok(reply)) => reply,
        Ok(Err(_)) => {
            Err(Refusal::with(StatusCode::INTERNAL_SERVER_ERROR, "a fault in cil ended the request"))
        }
        Err(_) => Err(Exceeded::Time(time).into()),
    }
}

async fn receive(body: Incoming) -> Result<Bytes, Refusal> {
    let too_large = || {
        let message = format!("a request may have at most {} MB", LARGEST_REQUEST >> 20);
        Refusal::with(StatusCode::PAYLOAD_TOO_LARGE, message)
    };
    if body.size_hint().lower() > LARGEST_REQUEST as u64 {
        return Err(too_large());
    }
    match timeout(ARRIVAL, Limited::new(body, LARGEST_REQUEST).collect()).await {
        Ok(Ok(body)) => Ok(body.to_bytes()),
        Ok(Err(error)) if error.is::<LengthLimitError>() => Err(too_large()),
        _ => Err(Refusal::with(StatusCode::REQUEST_TIMEOUT, "the request did not arrive whole")),
    }
}

fn response(status: StatusCode, kind: &'static str, body: impl Into<Bytes>) -> Response {
    let mut response = Response::new(Full::new(body.into()));
    *response.status_mut() = status;
    for (name, value) in [
        ("content-type", kind),
        ("content-security-policy", POLICY),
        ("cross-origin-opener-policy", "same-origin"),
        ("cross-origin-resource-policy", "same-origin"),
        ("x-content-type-options", "nosniff"),
        ("referrer-policy", "same-origin"),
        ("cache-control", "no-store"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
