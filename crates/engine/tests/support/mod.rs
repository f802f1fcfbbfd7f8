//! What the tests of the engine share.

/// Runs a test on a small stack, which shows up recursion over terms, and calls that should have been jumps.
pub fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    let bytes = if cfg!(debug_assertions) { 1 << 20 } else { 256 << 10 };
    let thread = std::thread::Builder::new().stack_size(bytes).spawn(test).unwrap();
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}
