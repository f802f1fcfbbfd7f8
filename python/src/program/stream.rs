//! Sends what a program writes to Python's `sys.stdout` and `sys.stderr`, and not to those of the process, so
//! that a notebook shows it.

use std::io::{self, Write};
use std::sync::Arc;

use pyo3::prelude::*;

use crate::interrupt::Interrupter;

pub struct Stream {
    /// The attribute of `sys`. It is looked up each time, since it may be redirected.
    name: &'static str,
    interrupter: Arc<Interrupter>,
}

impl Stream {
    pub fn new(name: &'static str, interrupter: &Arc<Interrupter>) -> Self {
        Self { name, interrupter: Arc::clone(interrupter) }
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
            self.interrupter.stop(error);
        }
        Ok(bytes.len())
    }

    /// Python's stream decides when to pass text on, as it does for `print`.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
