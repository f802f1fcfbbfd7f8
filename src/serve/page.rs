//! The files of `web/page/`, built into the binary.

macro_rules! files {
    ($($name:literal,)+) => {
        &[$(($name, include_str!(concat!("../../web/page/", $name)))),+]
    };
}

const FILES: &[(&str, &str)] = files![
    "api.js",
    "base.css",
    "bench.js",
    "diagram.js",
    "dom.js",
    "editor.css",
    "editor.js",
    "export.js",
    "file.js",
    "frame.css",
    "gallery.js",
    "icon.svg",
    "index.html",
    "main.js",
    "matrix.js",
    "paths.js",
    "pictures.css",
    "prompt.js",
    "session.js",
    "sources.js",
    "views.css",
    "views/card.js",
    "views/chart.js",
    "views/comparison.js",
    "views/parse.js",
    "views/query.js",
    "views/sorts.js",
    "views/suite.js",
    "views/trees.js",
    "views/unify.js",
    "views/why.js",
];

/// The media type and the text of the file at `path`.
pub fn file(path: &str) -> Option<(&'static str, &'static str)> {
    let path = if path.is_empty() { "index.html" } else { path };
    let kind = match path.rsplit('.').next()? {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "svg" => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    FILES.iter().find(|file| file.0 == path).map(|file| (kind, file.1))
}
