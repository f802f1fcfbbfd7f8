//! The same requests, put to the operating system and to a sandbox.

use std::io::{self, Write};
use std::path::Path;

use cil_host::{Access, Host, Sandbox, System, is_refusal};

fn read(host: &dyn Host, path: impl AsRef<Path>) -> io::Result<String> {
    io::read_to_string(host.open(path.as_ref(), Access::Read)?)
}

#[test]
fn the_system_writes_appends_moves_and_removes() -> io::Result<()> {
    let folder = tempfile::tempdir()?;
    let (first, second) = (folder.path().join("b"), folder.path().join("a"));
    System.open(&first, Access::Write)?.write_all(b"one")?;
    System.open(&first, Access::Append)?.write_all(b" two")?;
    System.rename(&first, &second)?;
    System.create_folder(&first)?;
    assert_eq!(read(&System, &second)?, "one two");
    assert_eq!(System.metadata(&second)?.len, 7);
    assert_eq!(System.list_folder(folder.path())?, ["a", "b"]);
    assert_eq!(read(&System, &first).unwrap_err().kind(), io::ErrorKind::IsADirectory);
    System.remove_file(&second)?;
    assert!(!is_refusal(&read(&System, &second).unwrap_err()));
    Ok(())
}

#[test]
fn a_sandbox_refuses_what_the_system_allows() -> io::Result<()> {
    let (folder, host) = (tempfile::tempdir()?, Sandbox::default());
    let (folder, file) = (folder.path(), &folder.path().join("file"));
    System.open(file, Access::Write)?;
    let errors = [
        host.open(file, Access::Read).err(),
        host.open(file, Access::Write).err(),
        host.metadata(file).err(),
        host.canonical(file).err(),
        host.absolute(file).err(),
        host.list_folder(folder).err(),
        host.rename(file, &folder.join("other")).err(),
        host.remove_file(file).err(),
        host.create_folder(&folder.join("new")).err(),
        host.remove_folder(folder).err(),
        host.working_folder().err(),
        host.set_working_folder(folder).err(),
        host.temporary_folder().err(),
        host.variable("PATH".as_ref()).err(),
        host.shell("exit 0".as_ref(), &mut || true).err(),
    ];
    assert!(errors.iter().all(|error| error.as_ref().is_some_and(is_refusal)), "{errors:?}");
    assert_eq!(System.list_folder(folder)?, ["file"]);
    Ok(())
}

#[test]
fn a_sandboxs_texts_can_be_read_by_any_spelling_and_not_changed() -> io::Result<()> {
    let host = Sandbox::with_texts([("lexicon/nouns.pl", "noun(dog).")]);
    let detour = Path::new("./rules/../lexicon/nouns.pl");
    assert_eq!(read(&host, detour)?, "noun(dog).");
    assert_eq!(host.stand_in(detour), Some(("lexicon/nouns.pl", "noun(dog).")));
    assert_eq!(host.canonical(detour)?, Path::new("lexicon/nouns.pl"));
    assert!(is_refusal(&read(&host, "../lexicon/nouns.pl").unwrap_err()));
    assert!(host.open(detour, Access::Append).is_err_and(|error| is_refusal(&error)));
    Ok(())
}
