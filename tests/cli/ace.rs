//! The images of `cil ace`. Its options are in `transcripts/typed.md`.

use xxhash_rust::xxh3::xxh3_64;

use crate::Scratch;

const DAMAGED: &str = "error: the image g.dat is damaged or cut short";

/// The first line that `cil ace` prints with this image.
fn answer(image: &[u8]) -> String {
    let scratch = Scratch::new();
    scratch.write("g.dat", image);
    let output = scratch.run("echo they hoot | cil ace -g g.dat 2>notes || cat notes");
    output.lines().next().unwrap_or_default().to_owned()
}

fn compiled() -> Vec<u8> {
    let scratch = Scratch::new();
    assert_eq!(scratch.run("cil ace -g examples/grammars/owls/config.tdl -G g.dat"), "");
    scratch.read("g.dat")
}

/// An image as the manual describes it, from a release whose tables mean nothing here.
fn foreign(format: u64, files: &[&str]) -> Vec<u8> {
    let sources =
        files.iter().flat_map(|text| [&(text.len() as u64).to_le_bytes(), text.as_bytes()].concat());
    let parts = [b"other tables".to_vec(), b"other structures".to_vec(), sources.collect()];
    let mut image = [b"cil typed image\n", &format.to_le_bytes()[..], b"another release!"].concat();
    image.extend(parts.iter().flat_map(|part| [part.len() as u64, xxh3_64(part)]).flat_map(u64::to_le_bytes));
    [image, parts.concat()].concat()
}

#[test]
fn an_image_of_another_release_is_compiled_again_from_its_sources() {
    let owls = include_str!("../../examples/grammars/owls.tdl");
    let files = ["gone/ace/config.tdl", "grammar-top := \"../top.tdl\".", "gone/top.tdl", owls];
    assert_eq!(answer(&foreign(1, &files)), "SENT: they hoot");
    assert_eq!(answer(&foreign(2, &files)), "error: g.dat is an image of format 2");
    assert_eq!(answer(&foreign(1, &files[..3])), DAMAGED);
    assert_eq!(answer(&foreign(1, &[])), DAMAGED);

    let mut own = compiled();
    own[24..40].fill(b'-');
    assert_eq!(answer(&own), "SENT: they hoot");
}

#[test]
fn a_damaged_image_is_refused() {
    let image = compiled();
    assert_eq!(answer(&image), "SENT: they hoot");
    for length in [16, 40, 88, image.len() / 2, image.len() - 1] {
        assert_eq!(answer(&image[..length]), DAMAGED, "cut at {length}");
    }
    for at in [16, 23, 40, 47, 48, 56, 64, 72, 88, 500] {
        let mut image = image.clone();
        image[at] ^= 1;
        assert_eq!(answer(&image), DAMAGED, "changed at {at}");
    }
    assert_eq!(answer(&[&image[..], b"\n"].concat()), DAMAGED);
}

#[test]
fn a_file_that_is_no_image_is_refused() {
    for bytes in [&b""[..], b"cil typed", b"\x7fELF\0\0\0\0\x01\x02"] {
        assert!(answer(bytes).starts_with("error: "), "{bytes:?} gives {}", answer(bytes));
    }
    let of_ace = answer(b"frozen grammar file: ace |0.9.30|\0\0\0");
    assert_eq!(of_ace, "error: g.dat is an image of ACE's own, which is not read");
}

#[test]
fn every_command_opens_an_image() {
    let scratch = Scratch::new();
    scratch.write("cats.tdl", "purr := intransitive-lexeme & [ ORTH < \"purr\" >, MEANS \"_purr_v\" ].");
    scratch.write("g.suite", "1: they hoot\n");
    let commands = "cil parse $g 'them hoot' --why; cil parse $g 'they purr' --lexicon cats.tdl; cil check $g; \
                    cil sorts $g --show word; cil unify they '[ SYNSEM.HEAD.CASE acc ]' $g; cil test $g g.suite";
    let from_text = scratch.run(&format!("g=owls.tdl; {commands}"));
    assert!(!from_text.contains("error:"), "{from_text}");
    assert_eq!(
        scratch.run(&format!("g=g.dat; cil ace -g owls.tdl -G $g; rm owls.tdl; {commands}")),
        from_text
    );

    let mut image = scratch.read("g.dat");
    *image.last_mut().unwrap() ^= 1;
    scratch.write("g.dat", image);
    assert_eq!(scratch.run("cil parse g.dat --count 'they hoot'"), "1: they hoot\n");
    for command in ["check g.dat", "sorts g.dat --show word", "ace -g g.dat -G copy.dat"] {
        assert!(scratch.run(&format!("cil {command}")).starts_with(DAMAGED), "{command}");
    }
}
