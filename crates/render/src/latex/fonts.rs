//! Chooses a font for each script, and writes the preamble that loads them for LuaLaTeX.
//!
//! The Noto fonts cover nearly every script, under regular names such as `Noto Sans Cherokee`. The document takes
//! the first font of a short list that is installed, and the lists end with fonts that come with TeX Live.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt;

use unicode_script::{Script, UnicodeScript};

/// The commands that every document for LuaLaTeX defines.
const COMMANDS: &str = r"\usepackage{fontspec}
\tracinglostchars=3 % A character that its font lacks is an error.
\ExplSyntaxOn
\cs_new_protected:Npn \cilchoose #1 {
  \clist_map_inline:nn {#1} { \def\cilfont{##1} \IfFontExistsTF{##1}{\clist_map_break:}{} } }
\ExplSyntaxOff
\protected\def\cilrtl#1{\mbox{\textdir TRT #1}}
\protected\def\cilltr#1{{\textdir TLT #1}}
";

/// Where signs of logic, arrows and emoji are looked for, if the main font lacks them.
const FALLBACKS: [&str; 6] = [
    "Noto Sans Math",
    "Noto Sans Symbols",
    "Noto Sans Symbols2",
    "Noto Color Emoji",
    "DejaVu Sans",
    "FreeSerif",
];

/// The scripts for which Noto has a font with serifs. For all others it has one without.
const WITH_SERIFS: &str =
    "Armn Bali Beng Deva Ethi Geor Gujr Guru Hebr Khmr Knda Laoo Mlym Mymr Sinh Taml Tang Telu Thai Tibt";

/// The font for a script, by the script's ISO 15924 code. It displays as the command that selects it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Font(&'static str);

impl Font {
    /// Kana and Bopomofo are in the font of the Han characters.
    pub fn of(script: Script) -> Self {
        let is_han = matches!(script, Script::Hiragana | Script::Katakana | Script::Bopomofo);
        Self(if is_han { Script::Han } else { script }.short_name())
    }

    /// Whether a sign belongs to this font's script, and to some others but not to all.
    pub fn shares(self, c: char) -> bool {
        let users = c.script_extension();
        !users.is_common() && users.iter().any(|script| Self::of(script) == self)
    }

    /// The names of the fonts to try. `region` decides the shapes of Han characters.
    fn candidates(self, region: &str) -> String {
        let script = Script::from_short_name(self.0).unwrap_or(Script::Unknown);
        let name = script.full_name().replace('_', " ");
        match script {
            Script::Hangul => "Noto Serif CJK KR, Noto Sans CJK KR, UnBatang".to_owned(),
            Script::Han => {
                let bundled = if region == "SC" { "FandolSong" } else { "HaranoAjiMincho" };
                format!("Noto Serif CJK {region}, Noto Sans CJK {region}, {bundled}")
            }
            Script::Arabic => "Noto Naskh Arabic, Amiri, FreeSerif".to_owned(),
            _ if WITH_SERIFS.contains(self.0) => format!("Noto Serif {name}, Noto Sans {name}, FreeSerif"),
            _ => format!("Noto Sans {name}, Noto Serif {name}, FreeSerif"),
        }
    }
}

impl fmt::Display for Font {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, r"\cil{}", self.0)
    }
}

/// The lines that load the main font, for Latin, Greek and Cyrillic, and then the fonts of other scripts.
pub(super) fn preamble(fonts: &BTreeSet<Font>, figures: &[Cow<str>]) -> String {
    let has = |test: fn(char) -> bool| figures.iter().any(|figure| figure.contains(test));
    let mut out = String::from(COMMANDS);
    let mut options = "Renderer=HarfBuzz, Ligatures=TeXOff".to_owned();
    if has(|c| c >= '\u{2100}' && c.script() == Script::Common) {
        out += "\\def\\cilfallbacks{}\n";
        for font in FALLBACKS {
            out += &format!(
                "\\IfFontExistsTF{{{font}}}{{\\edef\\cilfallbacks{{\\cilfallbacks '{font}:mode=harf;',}}}}{{}}\n"
            );
        }
        out += "\\directlua{luaotfload.add_fallback('cil', {\\cilfallbacks})}\n";
        options += ", RawFeature={fallback=cil}";
    }
    out += &format!(
        "\\cilchoose{{Noto Serif, FreeSerif, Latin Modern Roman}}\\setmainfont{{\\cilfont}}[{options}]"
    );
    let region = if has(|c| matches!(c.script(), Script::Hiragana | Script::Katakana)) {
        "JP"
    } else if fonts.contains(&Font::of(Script::Hangul)) {
        "KR"
    } else {
        "SC"
    };
    for font in fonts {
        out += &format!(
            "\n\\cilchoose{{{}}}\\newfontfamily{font}{{\\cilfont}}[Renderer=HarfBuzz, RawFeature={{script={}}}]",
            font.candidates(region),
            font.0.to_lowercase()
        );
    }
    out
}
