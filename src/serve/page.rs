//! The files of `web/page/`, which are built into the binary so that the workbench needs no installation.

macro_rules! files {
    ($($name:literal,)+) => {
        &[$(($name, include_str!(concat!("../../web/page/", $name)))),+]
    };
}

const FILES: &[(&str, &str)] = files![
    "api.js",
    "base.css",
    "diagram.js",
    "dom.js",
    "editor.css",
    "editor/colours.js",
    "editor/editor.js",
    "editor/find.js",
    "editor/text.js",
    "editor/viewport.js",
    "export.js",
    "file.js",
    "focus.js",
    "frame.css",
    "gallery.js",
    "icon.svg",
    "index.html",
    "main.js",
    "matrix.js",
    "notices.js",
    "paths.js",
    "pictures.css",
    "project.js",
    "prompt.js",
    "session.js",
    "sources.js",
    "storage.js",
    "task.js",
    "views.css",
    "views/card.js",
    "views/chart.js",
    "views/comparison.js",
    "views/definition.js",
    "views/form.js",
    "views/generate.js",
    "views/next.js",
    "views/options.js",
    "views/pane.js",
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
