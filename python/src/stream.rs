//! A program writes to Python's `sys.stdout` and `sys.stderr`, which is what a notebook shows.

use std::io::{self, Write};
use std::sync::Arc;

use pyo3::prelude::*;

use crate::watch::Watch;

pub struct Stream {
    /// The attribute of `sys`. It is looked up each time, since it may be redirected.
    name: &'static str,
    watch: Arc<Watch>,
}

impl Stream {
    pub fn new(name: &'static str, watch: &Arc<Watch>) -> Self {
        Self { name, watch: Arc::clone(watch) }
    }
}

impl Write for Stream {
    /// The engine writes whole characters. An exception of the stream, which may be Ctrl-C, stops the program.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let outcome = Python::try_attach(|py| {
            let stream = py.import("sys")?.getattr(self.name)?;
            if stream.is_none() {
                return Ok(());
            }
            stream.call_method1("write", (String::from_utf8_lossy(bytes),)).map(drop)
        });
        if let Some(Err(error)) = outcome {
            self.watch.stop(error);
        }
        Ok(bytes.len())
    }

    /// Python's stream decides when to pass text on, as it does for `print`.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
