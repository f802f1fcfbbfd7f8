//! The cache of compiled typed grammars. `Scratch` keeps it in the folder `cache`.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;

use crate::Scratch;

const PARSE: &str = "cil parse big.tdl --count 'they hoot' 'they purr'";
const ONLY_HOOT: &str = "1: they hoot\n0: they purr\nunknown word \"purr\"\n[1]\n";
const BOTH: &str = "1: they hoot\n1: they purr\n";

/// A grammar that a long comment makes large enough to be cached. Its last entry is in the file `more`.
fn large_grammar() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("long.tdl", format!(";{}\n", "-".repeat(99)).repeat(11_000));
    let more = ":begin :instance :status lex-entry. :include \"more\". :end :instance.";
    scratch.write("big.tdl", format!(":include \"owls\". :include \"long\". {more}"));
    scratch.write("more", verb("coos"));
    scratch
}

fn verb(word: &str) -> String {
    format!("{word} := intransitive-lexeme & [ ORTH < \"{word}\" >, MEANS \"_{word}_v\" ].\n")
}

fn images(scratch: &Scratch, folder: &str) -> Vec<PathBuf> {
    fs::read_dir(scratch.0.path().join(folder)).into_iter().flatten().map(|it| it.unwrap().path()).collect()
}

/// The one image in the cache, with what tells it from any that replaces it.
#[track_caller]
fn image(scratch: &Scratch) -> (PathBuf, (i64, i64)) {
    let [path] = images(scratch, "cache").try_into().expect("one image");
    let file = fs::metadata(&path).unwrap();
    (path, (file.mtime(), file.mtime_nsec()))
}

#[test]
fn a_grammar_is_compiled_again_only_when_a_file_differs() {
    let scratch = large_grammar();
    assert_eq!(scratch.run(PARSE), ONLY_HOOT);
    let first = image(&scratch);
    assert_eq!(scratch.run(&format!("touch more owls.tdl; {PARSE}")), ONLY_HOOT);
    assert!(scratch.run("echo they hoot | cil ace -g big.tdl").contains("SENT: they hoot"));
    assert_eq!(image(&scratch), first);

    // The size and the time of the file stay as they were.
    scratch.write("new", verb("purr"));
    assert_eq!(scratch.run(&format!("touch -r more new; cp -p new more; {PARSE}")), BOTH);
    assert_ne!(image(&scratch), first);

    // This name is tried before `more`.
    scratch.write("more.tdl", verb("coos"));
    assert_eq!(scratch.run(PARSE), ONLY_HOOT);
    assert_eq!(scratch.run(&format!("rm more.tdl; {PARSE}")), BOTH);
    assert!(scratch.run(&format!("rm more; {PARSE}")).starts_with("error: cannot read more.tdl"));
}

#[test]
fn a_change_to_a_file_that_had_long_been_at_rest_is_noticed() {
    let scratch = large_grammar();
    scratch.write("new", verb("purr"));
    assert_eq!(scratch.run(&format!("touch -r more new; sleep 2.1; {PARSE}")), ONLY_HOOT);
    assert_eq!(scratch.run(&format!("cp -p new more; {PARSE}")), BOTH);
}

#[test]
fn a_further_lexicon_is_not_taken_for_the_grammars_own() {
    let scratch = large_grammar();
    scratch.write("cats.tdl", verb("purr"));
    for _ in 0..2 {
        assert_eq!(scratch.run(&format!("{PARSE} --lexicon cats.tdl")), BOTH);
        assert_eq!(scratch.run(PARSE), ONLY_HOOT);
    }
}

#[test]
fn warnings_and_quoted_lines_come_from_the_cache_too() {
    let scratch = large_grammar();
    scratch.write("more", [verb("coos"), verb("coos"), verb("two words").replacen(' ', "", 1)].concat());
    let check = "cil check big.tdl; cil sorts big.tdl --show intransitive-lexeme";
    let compiled = scratch.run(check);
    assert!(compiled.contains("0 errors, 2 warnings"), "{compiled}");
    let (path, written) = image(&scratch);
    assert_eq!(scratch.run(check), compiled);
    assert_eq!(image(&scratch).1, written);

    let whole = fs::read(&path).unwrap();
    let changed = |at: usize| [&whole[..at], &[!whole[at]], &whole[at + 1..]].concat();
    for damaged in
        [Vec::new(), whole[..whole.len() / 2].to_vec(), changed(16), changed(200), changed(1 << 19)]
    {
        fs::write(&path, &damaged).unwrap();
        assert_eq!(scratch.run("cil check big.tdl"), compiled[..compiled.find("; owls.tdl").unwrap()]);
        assert_ne!(fs::read(&path).unwrap(), damaged);
    }
}

#[test]
fn processes_that_start_together_leave_one_whole_image() {
    let scratch = large_grammar();
    let output =
        scratch.run("for n in 1 2 3; do cil parse big.tdl --count 'they hoot' >$n & done; wait; cat 1 2 3");
    assert_eq!(output, "1: they hoot\n".repeat(3));
    let first = image(&scratch);
    assert_eq!(scratch.run(PARSE), ONLY_HOOT);
    assert_eq!(image(&scratch), first);
}

#[test]
fn the_folder_can_be_chosen_or_done_without() {
    let scratch = large_grammar();
    let clean = "unset CIL_CACHE XDG_CACHE_HOME LOCALAPPDATA; export HOME=$PWD/home";
    for setting in ["CIL_CACHE=", "CIL_CACHE=owls.tdl/cache", "HOME="] {
        assert_eq!(scratch.run(&format!("{clean}; {setting} {PARSE}")), ONLY_HOOT);
    }
    assert_eq!(
        scratch.run("cil parse owls.tdl; cil ace -g big.tdl -G big.dat; find . -name '*.cil-image'"),
        ""
    );
    scratch.run(&format!("{clean}; {PARSE}; XDG_CACHE_HOME=$PWD/xdg {PARSE}"));
    assert_eq!(scratch.run("find home -name '*.cil-image' | grep -c /cil/"), "1\n");
    assert_eq!(images(&scratch, "xdg/cil").len(), 1);
}

#[test]
fn the_oldest_images_make_room_and_other_files_stay() {
    let scratch = large_grammar();
    fs::create_dir(scratch.0.path().join("cache")).unwrap();
    for (name, year) in [("mine.dat", 2001), ("a.cil-image", 2003), ("b.cil-image", 2002)] {
        fs::File::create(scratch.0.path().join("cache").join(name)).unwrap().set_len(300 << 20).unwrap();
        scratch.run(&format!("touch -t {year}01010000 cache/{name}"));
    }
    scratch.write("cache/.cil-saving-1-0", "what a process was writing when it was killed");
    assert_eq!(scratch.run(PARSE), ONLY_HOOT);
    assert_eq!(scratch.run("ls -A cache | grep -v '^[0-9a-f]\\{16\\}'"), "a.cil-image\nmine.dat\n");
}
