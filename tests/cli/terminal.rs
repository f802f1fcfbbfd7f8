//! The top level, typed at through a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use nix::pty::{Winsize, openpty};

use crate::Scratch;

const PROMPT: &str = "?- ";
/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

struct Terminal {
    child: Child,
    keyboard: File,
    screen: Receiver<Vec<u8>>,
    /// What has been shown since the last thing expected.
    unseen: Vec<u8>,
}

impl Terminal {
    /// Runs `cil` with `arguments` on a terminal 60 columns wide.
    fn start(scratch: &Scratch, arguments: &str) -> Self {
        Self::start_with(scratch, "", arguments)
    }

    /// The same, with the environment changed by these arguments of `env`.
    fn start_with(scratch: &Scratch, settings: &str, arguments: &str) -> Self {
        let pty = openpty(&Winsize { ws_row: 50, ws_col: 60, ws_xpixel: 0, ws_ypixel: 0 }, None).unwrap();
        let side = || pty.slave.try_clone().unwrap();
        let mut command = scratch.shell(&format!("exec setsid --ctty env {settings} cil {arguments}"));
        command.envs([("TERM", "xterm"), ("CIL_HISTORY", "history"), ("NO_COLOR", "1")]);
        let child = command.stdin(side()).stdout(side()).stderr(side()).spawn().unwrap();
        let (keyboard, (sender, screen)) = (File::from(pty.master), mpsc::channel());
        let (mut output, mut buffer) = (keyboard.try_clone().unwrap(), [0; 4096]);
        thread::spawn(move || {
            while let Ok(length @ 1..) = output.read(&mut buffer) {
                let _ = sender.send(buffer[..length].iter().copied().filter(|&byte| byte != b'\r').collect());
            }
        });
        Self { child, keyboard, screen, unseen: Vec::new() }
    }

    #[track_caller]
    fn expect(&mut self, text: &str) -> &mut Self {
        loop {
            if let Some(start) = self.unseen.windows(text.len()).position(|bytes| bytes == text.as_bytes()) {
                self.unseen.drain(..start + text.len());
                return self;
            }
            let Ok(more) = self.screen.recv_timeout(PATIENCE) else {
                panic!("expected {text:?} in {:?}", String::from_utf8_lossy(&self.unseen));
            };
            self.unseen.extend(more);
        }
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Types at the next prompt, and presses Enter.
    #[track_caller]
    fn ask(&mut self, keys: &str) -> &mut Self {
        self.expect(PROMPT).press(keys).press("\r").expect("\n")
    }

    #[track_caller]
    fn leave(&mut self) {
        self.expect(PROMPT).press("\x04");
        assert_eq!(self.child.wait().unwrap().code(), Some(0));
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn keys_ask_for_more_answers() {
    let scratch = Scratch::new();
    let mut terminal = Terminal::start(&scratch, "");
    terminal
        .ask("between(1, 9, X).")
        .expect("X = 1 ")
        .press(";")
        .expect("X = 2 ")
        .press(" ")
        .expect("X = 3 ");
    terminal.press("z").expect("the next answer").press("\r").expect(".\n");
    terminal.ask("between(1, 3, X).").expect("X = 1 ").press("a").expect("X = 2 ;\nX = 3.\n");
    terminal.ask("fail.").expect("false.\n").leave();
}

#[test]
fn a_query_can_be_edited_and_span_lines() {
    let scratch = Scratch::new();
    let mut terminal = Terminal::start(&scratch, "");
    terminal.ask("is 6 * 9\x7f7.\x01X ").expect("X = 42.");
    terminal.ask("X is 1 +").expect("|  ").press("2.\r").expect("X = 3.");
    terminal.ask("X is 1 +").expect("|  ").press("\x03");
    terminal.ask("X is 2 + 2.\rY is 3 + 3.").expect("X = 4.").expect("Y = 6.").leave();
}

#[test]
fn history_lasts_from_one_run_to_the_next() {
    let scratch = Scratch::new();
    let mut terminal = Terminal::start(&scratch, "");
    terminal.ask("X is 6 *").expect("|  ").press("7.\r").expect("X = 42.").leave();
    Terminal::start(&scratch, "").expect(PROMPT).press("\x1b[A\r").expect("X = 42.").leave();
}

#[test]
fn tab_completes_predicates_labels_sorts_and_files() {
    let scratch = Scratch::new();
    scratch.write("zoo.cil", "marsupial < animal.\nzookeeper({favourite/koala}).\npet(wombat{}).\n");
    scratch.write("visitors.pl", "visitor(kim).\n");
    let mut terminal = Terminal::start(&scratch, "zoo.cil");
    terminal.ask("zook\t({fa\t/X}).").expect("X = koala.");
    terminal.ask("atom_len\t(marsu\t, X).").expect("X = 9.");
    terminal.ask("X = wom\t{}.").expect("X = wombat{}.");
    terminal.ask("consult('visi\t'), visitor(X).").expect("X = kim.").leave();
}

#[test]
fn ctrl_c_stops_a_query_and_keeps_the_program() {
    let scratch = Scratch::new();
    let mut terminal = Terminal::start(&scratch, "");
    terminal.ask("assertz(kept(yes)), assertz((loop :- loop)).").expect("true.");
    for goal in ["loop", "catch(loop, _, loop)", "repeat, fail", "sleep(1000)", "read(_)"] {
        terminal.ask(&format!("X is 6 * 7, print(X), nl, {goal}.")).expect("42\n");
        terminal.press("\x03").expect("Interrupted.");
    }
    terminal.ask("kept(X).").expect("X = yes.").leave();
}

#[test]
fn a_query_reads_from_the_terminal() {
    let scratch = Scratch::new();
    let mut terminal = Terminal::start(&scratch, "");
    terminal
        .ask("write(name), write(?), read(X).")
        .expect("name?")
        .press("kim.\r")
        .expect("X = kim.")
        .leave();
}

#[test]
fn answers_fit_the_terminal() {
    let scratch = Scratch::new();
    let mut terminal = Terminal::start(&scratch, "");
    terminal.ask("X = {a/Y, b/Y}, Y = {c/1}.").expect("X = {a/Y, b/Y},\nY = {c/1}.");
    terminal.ask("X = {subject/{agreement/_Y#{number/singular}}, verb/{agreement/_Y}}.");
    terminal.expect("X = ⎡subject  [agreement  _A#[number  singular]]⎤\n    ⎣verb     [agreement  _A]");
    terminal.ask("freeze(X, print(X)).").expect("freeze(X, print(X)).");
    terminal.ask("numlist(1, 100000, X).").expect("more characters; print/1 shows all).").leave();
}

#[test]
fn make_loads_what_has_been_mended() {
    let scratch = Scratch::new();
    scratch.write("p.pl", "p(one.\n");
    let mut terminal = Terminal::start(&scratch, "p.pl");
    terminal.expect("p.pl:1:").ask("p(X).").expect("p/1 is not defined");
    scratch.write("p.pl", "p(two).\n");
    terminal.ask("make, p(X).").expect("X = two.");
    terminal.ask("halt(3).");
    assert_eq!(terminal.child.wait().unwrap().code(), Some(3));
}

#[test]
fn one_sentence_is_explained_unasked() {
    let scratch = Scratch::new();
    Terminal::start(&scratch, "parse dogs.fcfg 'these dog barks'").expect("NUM is pl");
}

#[test]
fn keys_drive_the_tracer() {
    let scratch = Scratch::new();
    let mut terminal = Terminal::start(&scratch, "family.pl");
    terminal.ask("trace.").expect("true.").expect("[trace] ");
    terminal.ask("grandparent(ann, X).").expect("Call: (1) grandparent(ann, _").expect(" ? ").press(" ");
    terminal.expect("creep\n").expect("Match: (1) family.pl:5\n").expect("Call: (2) parent(ann, _");
    terminal.expect(" ? ").press("s").expect("skip\n      Exit: (2) parent(ann, bob) ? ").press("r");
    terminal
        .expect("retry\n      Call: (2) parent(ann, _")
        .expect(" ? ")
        .press("z")
        .expect("list the commands");
    terminal.expect(" ? ").press("\r").expect("Clash: (2) family.pl:3, argument 1: ann against eve\n");
    terminal.expect(" ? ").press("l").expect("leap\nX = kim.");
    terminal.ask("age(kim, X).").expect(" ? ").press("a").expect("abort\n").expect("Interrupted.");
    terminal.ask("spy(age/2), notrace.").expect("true.").expect("[debug] ");
    terminal.ask("main.").expect("*     Call: (4) age(kim, _").expect(" ? ").press("f");
    terminal.expect("*     Fail: (4)").expect(" ? ").press("n").expect("nodebug\nfalse.").leave();
}

#[test]
fn every_key_of_the_manual_ends_or_continues_the_answers() {
    let scratch = Scratch::new();
    let mut terminal = Terminal::start(&scratch, "");
    terminal.ask("between(1, 9, X).").expect("X = 1 ").press("n").expect("X = 2 ").press("\t");
    terminal.expect("X = 3 ").press("q").expect(".\n");
    terminal.ask("between(1, 9, X).").expect("X = 1 ").press(".").expect(".\n");
    terminal.ask("is 6 * wrong\x17\x01X \x057.").expect("X = 42.");
    terminal.ask("\x126 *").expect("X = 42.").leave();
}

#[test]
fn the_history_is_kept_where_the_environment_says() {
    let scratch = Scratch::new();
    for settings in ["XDG_STATE_HOME=state", "HOME=home", "HOME=none CIL_HISTORY="] {
        let settings = format!("-u CIL_HISTORY -u XDG_STATE_HOME -u LOCALAPPDATA {settings}");
        Terminal::start_with(&scratch, &settings, "").ask("true.").leave();
    }
    assert_eq!(
        scratch.run("find . -name history | sort"),
        "./home/.local/state/cil/history\n./state/cil/history\n"
    );
}

#[test]
fn messages_are_coloured_unless_that_is_refused() {
    let scratch = Scratch::new();
    Terminal::start_with(&scratch, "-u NO_COLOR", "run absent.pl").expect("\x1b[").expect("cannot read");
    Terminal::start(&scratch, "run absent.pl").expect("error: cannot read absent.pl: no such file\n");
}

#[test]
fn the_commands_fit_what_they_print_to_a_terminal() {
    let scratch = Scratch::new();
    let start = |arguments| Terminal::start(&scratch, arguments);
    start("parse pairs.cfg 'a a a a a'").expect("these are the first 10 of 14 parses");
    start("parse dogs.fcfg -n 1 'Kim sees the dog near the park near the park near the park near the park'")
        .expect("S\n├─ NP");
    start("generate pairs.cfg").expect("stopped after 20 sentences");
    start("query 'X = {subject/{agreement/{number/singular}}, verb/{form/finite}}'").expect("X = ⎡subject");
    scratch.write("corpus", "a\n");
    start("parse pairs.cfg --count --file corpus >/dev/null").expect("%, 1 sentence");
}
