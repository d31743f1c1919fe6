//! Text to tokens. Unicode and LaTeX become their plain counterparts here, and comments go.

use super::functions;
use super::token::{Bracket, Gap, Symbol, Token};
use crate::error::{Error, Result};
use Bracket::{Ceiling, Curly, Floor, Round, Square};
use Symbol::*;

/// Operators of several characters, the longer first.
const OPERATORS: [(&str, Symbol); 10] = [
    (". . .", Ellipsis),
    ("···", Ellipsis),
    ("⋅⋅⋅", Ellipsis),
    ("· · ·", Ellipsis),
    ("**", Caret),
    ("==", Equals),
    (":=", Equals),
    ("<=", AtMost),
    (">=", AtLeast),
    ("&&", Comma),
];

/// Commands of LaTeX that only change the look.
const LAYOUT: &str = "left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr limits \
                      nolimits displaystyle textstyle scriptstyle quad qquad nonumber notag rm";
/// Commands of LaTeX that set their argument in another font.
const FONTS: &str = "mathrm operatorname text textrm mathit mathbf mathbb mathcal mathsf mbox";

const SUPERSCRIPTS: (&str, &str) = ("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱʲᵏᵐˣᵗᶻ", "0123456789+-=()nijkmxtz");
const SUBSCRIPTS: (&str, &str) = ("₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₙᵢⱼₖₘ", "0123456789+-=()nijkm");
const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/// The tokens of a text, with brackets not yet paired.
pub(super) fn tokens(text: &str) -> Result<Vec<Token<'_>>> {
    let mut lexer = Lexer { text, at: 0, gap: Gap::Line, tokens: Vec::new(), braces: Vec::new(), latex: None };
    while let Some(next) = lexer.rest().chars().next() {
        lexer.step(next)?;
    }
    Ok(lexer.tokens)
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    gap: Gap,
    tokens: Vec<Token<'a>>,
    /// For each open brace, whether it belongs to a font command and so makes no token.
    braces: Vec<bool>,
    /// Whether the text is LaTeX, once that has mattered.
    latex: Option<bool>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn push(&mut self, symbol: Symbol<'a>, length: usize) {
        let (start, end) = (self.at as u32, (self.at + length) as u32);
        self.tokens.push(Token { symbol, start, end, gap: self.gap, reach: 0 });
        self.at += length;
        self.gap = Gap::None;
    }

    fn skip(&mut self, length: usize, gap: Gap) {
        self.at += length;
        self.gap = self.gap.max(gap);
    }

    fn skip_line(&mut self) {
        self.skip(run(self.rest(), |c| c != '\n' && c != '\r'), Gap::Space);
    }

    fn previous(&self) -> Option<Symbol<'a>> {
        self.tokens.last().map(|token| token.symbol)
    }

    fn step(&mut self, next: char) -> Result<()> {
        let (rest, length) = (self.rest(), next.len_utf8());
        match next {
            '0'..='9' => self.number(),
            'a'..='z' | 'A'..='Z' => self.word(),
            '\n' | '\r' | '\u{2028}' => self.skip(length, Gap::Line),
            '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{2061}' | '\u{ad}' => self.skip(length, Gap::None),
            '$' | '~' | '\u{2062}' => self.skip(length, Gap::Space),
            _ if next.is_whitespace() => self.skip(length, Gap::Space),
            '#' => self.skip_line(),
            '(' if rest.starts_with("(*") => return self.block_comment("*)"),
            '/' if rest.starts_with("/*") => return self.block_comment("*/"),
            '/' if rest.starts_with("//") && self.starts_comment(2) => self.skip_line(),
            '/' if rest.starts_with("//") => self.push(FloorSlash, 2),
            '%' => self.percent(),
            '\\' => return self.command(),
            '{' => {
                self.braces.push(false);
                self.push(Open(Curly), 1);
            }
            '}' if self.braces.pop() == Some(true) => self.skip(1, Gap::None),
            // Mathematica's pattern in `a[n_]`.
            '_' if rest[1..].starts_with([']', ',']) && self.gap == Gap::None => self.skip(1, Gap::None),
            '.' if !rest.starts_with(". . .") => self.dots(),
            '″' | '‴' => {
                (0..if next == '″' { 1 } else { 2 }).for_each(|_| self.push(Prime, 0));
                self.push(Prime, length);
            }
            '½' | '⅓' | '¼' | '⅔' | '¾' if !matches!(self.previous(), Some(Number(_))) => {
                self.vulgar_fraction(next)
            }
            _ if next.is_ascii() => self.operator(next),
            _ if SUPERSCRIPTS.0.contains(next) => self.script(Caret, SUPERSCRIPTS),
            _ if SUBSCRIPTS.0.contains(next) => self.script(Underscore, SUBSCRIPTS),
            _ => self.operator(next),
        }
        Ok(())
    }

    fn operator(&mut self, next: char) {
        let rest = self.rest();
        match OPERATORS.iter().find(|(spelling, _)| rest.starts_with(spelling)) {
            Some(&(spelling, symbol)) => self.push(symbol, spelling.len()),
            None if next == '&' => self.skip(1, Gap::Space),
            None => self.push(character(next, &rest[..next.len_utf8()]), next.len_utf8()),
        }
    }

    /// Whether a mark that is also an operator begins a comment: it starts a line, or prose follows it.
    fn starts_comment(&self, length: usize) -> bool {
        let after = &self.rest()[length..];
        let prose = after.strip_prefix(' ').is_some_and(|words| {
            let word = run(words, |c| c.is_ascii_alphabetic());
            word > 1 && !words[word..].starts_with(['(', '[', '^', '*'])
        });
        self.gap == Gap::Line || (self.gap == Gap::Space && prose)
    }

    fn block_comment(&mut self, close: &str) -> Result<()> {
        let Some(length) = self.rest()[2..].find(close) else {
            let error = Error::syntax("this comment is never closed").at(self.at..self.at + 2);
            return Err(error.with_hint(format!("end it with `{close}`")));
        };
        self.skip(length + 4, Gap::Space);
        Ok(())
    }

    /// A constant of Maxima, the tag of a line in the OEIS's internal format, a comment or a remainder.
    fn percent(&mut self) {
        let rest = self.rest();
        let word = &rest[..1 + run(&rest[1..], |c| c.is_ascii_alphabetic())];
        let after_operand = self.gap != Gap::Line && self.previous().is_some_and(Symbol::ends_operand);
        let tagged = matches!(word, "%F" | "%N") && rest[2..].starts_with(" A");
        if matches!(word, "%e" | "%i" | "%pi") && !after_operand {
            self.push(Word(word), word.len());
        } else if tagged && self.gap == Gap::Line {
            self.skip(4 + run(&rest[4..], |c| c.is_ascii_digit()), Gap::Line);
        } else if self.starts_comment(1) {
            self.skip_line();
        } else {
            self.push(Percent, 1);
        }
    }

    fn dots(&mut self) {
        let rest = self.rest();
        let glued = self.gap == Gap::None && self.previous().is_some_and(Symbol::ends_operand);
        match run(rest, |c| c == '.') {
            1 if !glued && rest[1..].starts_with(|c: char| c.is_ascii_digit()) => self.number(),
            1 => self.push(Stop, 1),
            2 if !matches!(self.previous(), Some(Plus | Minus | Star)) => self.push(Through, 2),
            length => self.push(Ellipsis, length),
        }
    }

    fn number(&mut self) {
        let rest = self.rest();
        let digits = |from: usize| from + run(&rest[from..], |c| c.is_ascii_digit());
        let digit_at = |at: usize| rest.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
        let mut end = digits(0);
        // `2F1(`
        if rest[end..].starts_with('F') && digit_at(end + 1) && rest[digits(end + 1)..].starts_with(['(', '[']) {
            return self.push(Word(&rest[..digits(end + 1)]), digits(end + 1));
        }
        while rest[end..].starts_with('_') && digits(end + 1) == end + 4 {
            end += 4;
        }
        if rest[end..].starts_with('.') && digit_at(end + 1) {
            end = digits(end + 1);
        }
        let exponent = end + 1 + usize::from(rest.get(end + 1..).is_some_and(|after| after.starts_with(['+', '-'])));
        if rest[end..].starts_with(['e', 'E']) && digit_at(exponent) {
            end = digits(exponent);
        }
        self.push(Number(&rest[..end]), end);
    }

    fn word(&mut self) {
        let rest = self.rest();
        let mut end = run(rest, |c| c.is_ascii_alphanumeric());
        if end > 1 && rest[end..].starts_with('_') {
            let joined = end + 1 + run(&rest[end + 1..], |c| c.is_ascii_alphabetic());
            if joined > end + 1 && functions::is_known(&rest[..joined]) {
                end = joined;
            }
        }
        let is_operator = self.previous().is_some_and(Symbol::ends_operand);
        self.push(if &rest[..end] == "mod" && !is_operator { Word("mod") } else { keyword(&rest[..end]) }, end);
    }

    /// A run of raised or lowered characters becomes `^{...}` or `_{...}`.
    fn script(&mut self, mark: Symbol<'a>, (shifted, plain): (&str, &'static str)) {
        self.push(mark, 0);
        self.push(Open(Curly), 0);
        while let Some((next, place)) =
            self.rest().chars().next().and_then(|next| Some((next, shifted.chars().position(|c| c == next)?)))
        {
            let digits = &self.rest()[..run(self.rest(), |c| shifted.chars().take(10).any(|digit| digit == c))];
            let spelling = &plain[place..=place];
            if digits.len() > next.len_utf8() {
                self.push(Number(digits), digits.len());
            } else if place < 10 {
                self.push(Number(spelling), next.len_utf8());
            } else {
                self.push(character(char::from(spelling.as_bytes()[0]), spelling), next.len_utf8());
            }
        }
        self.push(Close(Curly), 0);
    }

    fn vulgar_fraction(&mut self, fraction: char) {
        let (above, below) = match fraction {
            '½' => ("1", "2"),
            '⅓' => ("1", "3"),
            '⅔' => ("2", "3"),
            '¼' => ("1", "4"),
            _ => ("3", "4"),
        };
        for symbol in [Open(Round), Number(above), Slash, Number(below)] {
            self.push(symbol, 0);
        }
        self.push(Close(Round), fraction.len_utf8());
    }

    fn is_latex(&mut self) -> bool {
        let text = self.text;
        let has_command = |three: &[u8]| three[0] != b'\\' && three[1] == b'\\' && three[2].is_ascii_alphabetic();
        let starts = text.starts_with('\\') && !text.starts_with("\\\\");
        *self.latex.get_or_insert_with(|| starts || text.contains('&') || text.as_bytes().windows(3).any(has_command))
    }

    /// What follows a backslash.
    fn command(&mut self) -> Result<()> {
        let rest = &self.rest()[1..];
        let name = &rest[..run(rest, |c| c.is_ascii_alphabetic())];
        let length = name.len() + 1;
        let after = &rest[name.len()..];
        match (name, rest.chars().next()) {
            ("", Some('\\')) if self.is_latex() => self.skip(2, Gap::Line),
            ("", Some('\\')) => self.skip_line(),
            ("", Some('{')) => self.push(Open(Curly), 2),
            ("", Some('}')) => self.push(Close(Curly), 2),
            ("", Some('\n' | '\r')) => self.skip(1 + run(rest, char::is_whitespace), Gap::Space),
            ("", Some('(' | ' ')) if self.previous().is_some_and(Symbol::ends_operand) && !self.is_latex() => {
                self.push(Other, 1);
            }
            ("", Some(',' | ';' | ':' | '!' | ' ' | '[' | ']' | '(' | ')')) => self.skip(2, Gap::Space),
            ("", _) => self.push(FloorSlash, 1),
            ("begin" | "end" | "label" | "tag", _) if after.starts_with('{') => {
                self.skip(length + run(after, |c| c != '}'), Gap::Space);
                self.skip(usize::from(self.rest().starts_with('}')), Gap::Space);
            }
            _ if LAYOUT.split(' ').any(|layout| layout == name) => self.skip(length, Gap::None),
            _ if FONTS.split(' ').any(|font| font == name) && after.starts_with('{') => {
                self.braces.push(true);
                self.skip(length + 1, Gap::None);
            }
            ("frac" | "dfrac" | "tfrac" | "cfrac", _) => {
                self.push(Fraction, length);
                // `\frac12`, `\frac1x`
                if after.starts_with(|c: char| c.is_ascii_digit()) {
                    self.push(Number(&after[..1]), 1);
                }
            }
            _ => self.push(latex_symbol(name), length),
        }
        Ok(())
    }
}

/// The length in bytes of the run of such characters at the start.
fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

/// The plain form of a digit, which may be raised or lowered.
pub(super) fn plain_digit(digit: char) -> char {
    let place = |(shifted, _): (&str, &str)| shifted.chars().take(10).position(|c| c == digit);
    let shifted = if digit.is_ascii() { None } else { place(SUPERSCRIPTS).or(place(SUBSCRIPTS)) };
    shifted.map_or(digit, |place| char::from(b'0' + place as u8))
}

fn keyword(word: &str) -> Symbol<'_> {
    match word {
        "oo" | "inf" | "Inf" | "infty" | "infinity" | "Infinity" | "INFINITY" => Infinity,
        "mod" => Mod,
        "choose" => Choose,
        _ => Word(word),
    }
}

fn latex_symbol(name: &str) -> Symbol<'_> {
    match name {
        "cdot" | "times" | "ast" => Star,
        "div" => Slash,
        "cdots" | "ldots" | "dots" | "ddots" | "dotsb" | "dotsm" | "dotsc" => Ellipsis,
        "ge" | "geq" | "geqslant" => AtLeast,
        "le" | "leq" | "leqslant" => AtMost,
        "gt" => Greater,
        "lt" => Less,
        "mid" | "vert" | "lvert" | "rvert" => Bar,
        "lfloor" => Open(Floor),
        "rfloor" => Close(Floor),
        "lceil" => Open(Ceiling),
        "rceil" => Close(Ceiling),
        "binom" | "dbinom" | "tbinom" => Binomial,
        "prime" => Prime,
        "bmod" => Mod,
        "varphi" => Word("phi"),
        "vartheta" => Word("theta"),
        "pm" | "mp" | "ne" | "neq" | "approx" | "sim" | "over" | "to" => Other,
        _ if name.len() == 1 => Other,
        _ => keyword(name),
    }
}

fn character(character: char, spelling: &str) -> Symbol<'_> {
    match character {
        '+' | '＋' => Plus,
        '-' | '−' | '‐'..='―' | '﹣' | '－' => Minus,
        '*' | '·' | '⋅' | '×' | '∗' | '∙' | '•' => Star,
        '/' | '÷' | '∕' | '⁄' => Slash,
        '^' | 'ˆ' => Caret,
        '!' => Bang,
        '\'' | '′' | '’' => Prime,
        '_' => Underscore,
        '|' | '∣' => Bar,
        '=' | '＝' | '≔' => Equals,
        '<' => Less,
        '>' => Greater,
        '≤' | '⩽' => AtMost,
        '≥' | '⩾' => AtLeast,
        ',' | '，' => Comma,
        ';' => Semicolon,
        ':' => Colon,
        '…' | '⋯' | '⋱' => Ellipsis,
        '∞' => Infinity,
        '(' | '（' => Open(Round),
        ')' | '）' => Close(Round),
        '[' => Open(Square),
        ']' => Close(Square),
        '}' => Close(Curly),
        '⌊' => Open(Floor),
        '⌋' => Close(Floor),
        '⌈' => Open(Ceiling),
        '⌉' => Close(Ceiling),
        '√' => Word("sqrt"),
        '∛' => Word("cbrt"),
        '∑' | 'Σ' => Word("Sum"),
        '∏' | 'Π' => Word("Product"),
        '∫' => Word("Integral"),
        '∈' => Word("in"),
        'ℤ' => Word("Z"),
        'π' | '𝜋' => Word("Pi"),
        'φ' | 'ϕ' => Word("phi"),
        'σ' => Word("sigma"),
        'μ' | 'µ' => Word("mu"),
        'τ' => Word("tau"),
        'η' => Word("eta"),
        'θ' | 'ϑ' => Word("theta"),
        'Γ' => Word("Gamma"),
        'ω' => Word("omega"),
        'Ω' => Word("Omega"),
        'ℎ' => Word("h"),
        'ⅇ' => Word("e"),
        // The bold and the italic alphabet of mathematics.
        '\u{1d400}'..='\u{1d467}' => Word(&LETTERS[(character as usize - 0x1d400) % 52..][..1]),
        'a'..='z' | 'α'..='ω' | 'Α'..='Ω' => Word(spelling),
        _ => Other,
    }
}
