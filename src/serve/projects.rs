//! Sorts the files of the command line into *projects*, of which the page shows one at a time. A project is a
//! grammar with its lexicons and suites, or all the files of a program.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use cil_syntax::Dialect;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::disk::{Disk, Use};
use super::routes::Job;
use super::workspace::ParseOptions;
use crate::{Diagnostic, Formalism, Limits, Source};

/// What a file is for, by its name.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Grammar,
    Lexicon,
    /// A file that a typed grammar names or includes.
    Part,
    Program,
    Suite,
}

impl Role {
    pub fn of(name: impl AsRef<Path>) -> Option<Self> {
        let path = name.as_ref();
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "lex" => Some(Self::Lexicon),
            "suite" | "txt" | "sen" => Some(Self::Suite),
            _ if Dialect::of_path(path).is_some() => Some(Self::Program),
            _ => Formalism::of_path(path).map(|_| Self::Grammar),
        }
    }
}

#[derive(Default, Serialize)]
pub struct Project {
    pub title: String,
    pub files: Vec<File>,
    pub reading: ParseOptions,
    /// Whether it is a typed grammar.
    #[serde(rename = "hasTypes")]
    pub has_types: bool,
    /// The rest is for the gallery.
    pub summary: &'static str,
    pub notation: &'static str,
    pub sentences: &'static [&'static str],
    pub queries: &'static [&'static str],
}

#[derive(Serialize)]
pub struct File {
    pub name: String,
    pub role: Option<Role>,
    /// The text of a file that is not on disk.
    pub text: Option<Cow<'static, str>>,
}

impl Project {
    fn has(&self, role: Role) -> bool {
        self.files.iter().any(|file| file.role == Some(role))
    }
}

/// Each grammar is a project, and all programs together are one. A lexicon or a suite belongs with
/// the file before it, or else with the first.
pub fn open(
    paths: &[PathBuf],
    has_dialect: bool,
    reading: &ParseOptions,
    disk: &mut Disk,
) -> Result<Vec<Project>, Diagnostic> {
    let mut projects: Vec<(&Path, Project)> = Vec::new();
    let (mut current, mut companions) = (0, Vec::new());
    for (_, path) in paths.iter().enumerate().filter(|&(at, path)| !paths[..at].contains(path)) {
        if disk.has_part(path) {
            continue;
        } else if let Some(project) = of_image(path, reading, disk)? {
            current = projects.len();
            projects.push((path, project));
            continue;
        }
        let has_types = Formalism::of_path(path) == Some(Formalism::Tdl);
        let name = disk.add(path, if has_types { Use::Typed } else { Use::Named })?;
        let role = Role::of(path).or(has_dialect.then_some(Role::Program)).ok_or_else(|| {
            Diagnostic::error(format!("cannot tell from its name what {name} is")).with_help(
                "a grammar ends in .cfg, .pcfg, .fcfg, .grm or .tdl, a lexicon in .lex, \
                 a program in .pl, .cil, .cil85 or .ig, and a suite in .suite or .txt",
            )
        })?;
        let file = File { name, role: Some(role), text: None };
        if matches!(role, Role::Lexicon | Role::Suite) {
            companions.push((current, file));
            continue;
        }
        let program = projects.iter().position(|(_, project)| role == Role::Program && project.has(role));
        current = program.unwrap_or(projects.len());
        if program.is_none() {
            // Nearly every typed grammar is called config.tdl.
            let title = if has_types { path.as_os_str() } else { path.file_name().unwrap_or_default() };
            let title = title.to_string_lossy().into_owned();
            projects
                .push((path, Project { title, has_types, reading: reading.clone(), ..Project::default() }));
        }
        projects[current].1.files.push(file);
        for part in if has_types { disk.parts_of(path) } else { Vec::new() } {
            let name = disk.add(&part, Use::Typed)?;
            projects[current].1.files.push(File { name, role: Some(Role::Part), text: None });
        }
    }
    for (owner, file) in companions {
        let lonely = || Diagnostic::error(format!("{} needs a grammar: name one before it", file.name));
        projects.get_mut(owner).ok_or_else(lonely)?.1.files.push(file);
    }
    for (path, project) in &mut projects {
        add_neighbours(path, project, disk)?;
    }
    Ok(projects.into_iter().map(|(_, project)| project).collect())
}

/// The texts in a file, if it is the image of a typed grammar. Like those of an example, they are not on disk.
fn of_image(path: &Path, reading: &ParseOptions, disk: &Disk) -> Result<Option<Project>, Diagnostic> {
    if !cil_hpsg::is_image(disk.host(), path) {
        return Ok(None);
    }
    let loaded = cil_hpsg::Loaded::from_image(disk.host(), path, &[], &Limits::default());
    let Some(loaded) = loaded.map_err(|mut errors| errors.swap_remove(0))? else { return Ok(None) };
    let file = |(at, source): (usize, &Source)| File {
        name: source.name().to_owned(),
        role: Some(if at == 0 { Role::Grammar } else { Role::Part }),
        text: Some(source.text().to_owned().into()),
    };
    let files = loaded.sources.fetched()?.iter().enumerate().map(file).collect();
    let title = path.display().to_string();
    Ok(Some(Project { title, files, has_types: true, reading: reading.clone(), ..Project::default() }))
}

/// Opens, but not for saving, the lexicon and the suite that are named like the file at `path`.
fn add_neighbours(path: &Path, project: &mut Project, disk: &mut Disk) -> Result<(), Diagnostic> {
    let lexicons = ["lex", "LEX", "Lex"].map(|extension| path.with_extension(extension));
    let lexicons = if Formalism::of_path(path) == Some(Formalism::Patr) { &lexicons[..] } else { &[] };
    let suites = [path.with_added_extension("suite"), path.with_extension("suite")];
    for (role, paths) in [(Role::Lexicon, lexicons), (Role::Suite, &suites)] {
        if let Some(path) = paths.iter().find(|path| !project.has(role) && disk.host().is_file(path)) {
            project.files.push(File { name: disk.add(path, Use::Neighbour)?, role: Some(role), text: None });
        }
    }
    Ok(())
}

pub fn list(job: &Job) -> Value {
    json!(job.workbench.projects)
}
