//! Splits a pasted command into words, as bash or Windows' cmd would. Nothing here runs it.

use ferrite_text::pattern;

/// One command. A `{{variable}}` stays whole, and the shell's `$NAME` becomes `{{$env.NAME}}`.
#[derive(Debug, Default)]
pub struct Command {
    /// Bytes, because `$'\xff'` is not text.
    pub words: Vec<Vec<u8>>,
    pub input: Option<Input>,
    /// How many bytes of the text it takes.
    pub length: usize,
    /// Why it must not be sent.
    pub problem: Option<&'static str>,
}

#[derive(Debug)]
pub enum Input {
    File(Vec<u8>),
    Text(Vec<u8>),
}

const UNCLOSED: &str = "a quote in the curl command is not closed";
const NEEDS_A_SHELL: &str = "the curl command uses the output of another command, which only a shell can run";
pub const SEVERAL: &str = "there are several curl commands here; put each on a line of its own, and the caret in one";

pub fn starts_with_curl(text: &str) -> bool {
    let text = text.trim_start_matches([' ', '\t', '\u{feff}']);
    let Some(rest) = text.strip_prefix("$ ").unwrap_or(text).strip_prefix("curl") else { return false };
    rest.strip_prefix(".exe").unwrap_or(rest).chars().next().is_none_or(char::is_whitespace)
}

impl Command {
    /// The one at the start of a text.
    pub fn read(text: &str) -> Self {
        let first_line = text.lines().next().unwrap_or_default().trim_end();
        let mut command = if first_line.ends_with(" ^") || first_line.contains(" ^\"") {
            read_for_cmd(text)
        } else {
            Posix { rest: text, command: Self::default(), here_document: None }.read(text.len())
        };
        if command.words.first().is_some_and(|word| word == b"$") {
            command.words.remove(0);
        }
        command
    }
}

struct Posix<'a> {
    rest: &'a str,
    command: Command,
    here_document: Option<HereDocument>,
}

struct HereDocument {
    end: Vec<u8>,
    expands: bool,
}

impl<'a> Posix<'a> {
    fn read(mut self, text_length: usize) -> Command {
        // What a pipe leads to is not curl's.
        let mut is_own = true;
        loop {
            self.skip_blanks();
            if self.rest.is_empty() {
                break;
            } else if self.eat("\n") {
                if let Some(document) = self.here_document.take() {
                    self.read_here_document(document);
                    break;
                } else if !is_own || !self.goes_on() {
                    break;
                }
            } else if self.rest.starts_with('#') {
                self.take(self.rest.find('\n').unwrap_or(self.rest.len()));
            } else if ["&&", "||", "|", ";", "&"].iter().any(|it| !self.rest.starts_with("&>") && self.eat(it)) {
                is_own = false;
                if starts_with_curl(self.rest) {
                    self.command.problem = Some(SEVERAL);
                }
            } else if !is_own {
                let problem = self.command.problem;
                self.word();
                self.command.problem = problem;
            } else if !self.redirection() {
                let word = self.word();
                self.command.words.push(word);
            }
        }
        Command { length: text_length - self.rest.len(), ..self.command }
    }

    /// People lose the backslashes, so a line that can only be more arguments counts as such.
    fn goes_on(&self) -> bool {
        let next = self.rest.trim_start_matches([' ', '\t']);
        ["-", "'", "\"", "http://", "https://", "{{"].iter().any(|start| next.starts_with(start))
    }

    fn skip_blanks(&mut self) {
        while self.eat(" ") || self.eat("\t") || self.eat("\r") || self.eat("\u{feff}") || self.continuation() {}
    }

    /// PowerShell's too. Blanks after the mark are a slip of the hand.
    fn continuation(&mut self) -> bool {
        let after = self.rest.strip_prefix(['\\', '`']).map(|it| it.trim_start_matches([' ', '\t', '\r']));
        let after = after.and_then(|it| if it.is_empty() { Some(it) } else { it.strip_prefix('\n') });
        after.map(|after| self.rest = after).is_some()
    }

    fn redirection(&mut self) -> bool {
        let Some(mark) = pattern!(r"\A(?:<<<|<<-?|<|[12&]?>>?&?)").find(self.rest).map(|it| it.as_str()) else {
            return false;
        };
        self.take(mark.len());
        self.skip_blanks();
        let is_quoted = self.rest.starts_with(['\'', '"', '\\']);
        let word = self.word();
        match mark {
            "<" => self.command.input = Some(Input::File(word)),
            "<<<" => self.command.input = Some(Input::Text([&word[..], b"\n"].concat())),
            "<<" | "<<-" => self.here_document = Some(HereDocument { end: word, expands: !is_quoted }),
            _ => {}
        }
        true
    }

    fn read_here_document(&mut self, HereDocument { end, expands }: HereDocument) {
        let lines = self.rest.split_inclusive('\n');
        let length = lines.take_while(|line| line.trim().as_bytes() != end).map(str::len).sum();
        let text = self.take(length);
        let after = self.rest.split_once('\n').map_or("", |(_, after)| after);
        let mut bytes = Vec::new();
        if expands {
            self.rest = text;
            self.expand(&mut bytes, None);
        } else {
            bytes.extend(text.as_bytes());
        }
        self.rest = after;
        self.command.input = Some(Input::Text(bytes));
    }

    /// An `&` or a `;` inside a word is a URL's or a field's, whose quotes were left off.
    fn word(&mut self) -> Vec<u8> {
        let mut word = Vec::new();
        loop {
            let ends = self.rest.strip_prefix(';').unwrap_or(self.rest).chars().next();
            if ends.is_none_or(|c| " \t\r\n|".contains(c)) || self.rest.starts_with("&&") {
                return word;
            } else if self.continuation() || self.variable(&mut word) {
            } else if self.eat("$'") {
                self.ansi_quoted(&mut word);
            } else if self.eat("'") {
                word.extend(self.take(self.rest.find('\'').unwrap_or(self.rest.len())).as_bytes());
                self.close("'");
            } else if self.eat("\"") || self.eat("$\"") {
                self.expand(&mut word, Some('"'));
                self.close("\"");
            } else if !self.substitution(&mut word) {
                self.eat("\\");
                self.copy_character(&mut word);
            }
        }
    }

    /// As between double quotes.
    fn expand(&mut self, out: &mut Vec<u8>, end: Option<char>) {
        while let Some(c) = self.rest.chars().next().filter(|&c| Some(c) != end) {
            if self.eat("\\\n") || self.variable(out) || self.substitution(out) {
                continue;
            }
            if c == '\\' && self.rest[1..].starts_with(|next| "\\$`".contains(next) || Some(next) == end) {
                self.take(1);
            }
            self.copy_character(out);
        }
    }

    fn variable(&mut self, out: &mut Vec<u8>) -> bool {
        let found = self.rest.starts_with("{{").then(|| pattern!(r"\A\{\{ *[\w$%][^{}\n]*\}\}").find(self.rest));
        found.flatten().map(|it| out.extend(self.take(it.end()).as_bytes())).is_some()
    }

    fn substitution(&mut self, out: &mut Vec<u8>) -> bool {
        if !self.rest.starts_with(['$', '`']) {
            return false;
        }
        let named = pattern!(r"(?-u)\A\$(?:([A-Za-z_]\w*)|\{([A-Za-z_]\w*)\})").captures(self.rest);
        if let Some((whole, [name])) = named.map(|it| it.extract()) {
            out.extend(format!("{{{{$env.{name}}}}}").as_bytes());
            self.take(whole.len());
            return true;
        }
        if ["$(", "${", "`"].iter().any(|it| self.rest.starts_with(it)) && !self.rest.starts_with("${{") {
            self.command.problem = Some(NEEDS_A_SHELL);
        }
        false
    }

    /// Bash's `$'…'`, which browsers use.
    fn ansi_quoted(&mut self, out: &mut Vec<u8>) {
        while !self.rest.is_empty() && !self.rest.starts_with('\'') {
            if !self.eat("\\") {
                self.copy_character(out);
            } else if let Some(code) = self.number("", 8, 3).or_else(|| self.number("x", 16, 2)) {
                out.push(code as u8);
            } else if let Some(code) = self.number("u", 16, 4).or_else(|| self.number("U", 16, 8)) {
                out.extend(self.character(code).encode_utf8(&mut [0; 4]).as_bytes());
            } else if let Some(at) = self.rest.chars().next().and_then(|c| "abefnrtv\\'\"?".find(c)) {
                out.push(b"\x07\x08\x1b\x0c\n\r\t\x0b\\'\"?"[at]);
                self.take(1);
            } else {
                out.push(b'\\');
            }
        }
        self.close("'");
    }

    /// Browsers write a character beyond 16 bits as JavaScript has it, in two halves.
    fn character(&mut self, code: u32) -> char {
        let low = (0xd800..0xdc00).contains(&code).then(|| self.number("\\u", 16, 4)).flatten();
        let joined = low.map_or(code, |low| 0x10000 + ((code - 0xd800) << 10) + (low & 0x3ff));
        char::from_u32(joined).unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    fn number(&mut self, lead: &str, radix: u32, most_digits: usize) -> Option<u32> {
        let digits = self.rest.strip_prefix(lead)?;
        let count = digits.chars().take(most_digits).take_while(|c| c.is_digit(radix)).count();
        u32::from_str_radix(&digits[..count], radix).ok().inspect(|_| self.rest = &digits[count..])
    }

    fn close(&mut self, quote: &str) {
        if !self.eat(quote) {
            self.command.problem = Some(UNCLOSED);
        }
    }

    fn copy_character(&mut self, out: &mut Vec<u8>) {
        out.extend(self.take(self.rest.chars().next().map_or(0, char::len_utf8)).as_bytes());
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }
}

/// cmd takes off the carets, and then the program splits what is left by the rules of Microsoft's C library.
fn read_for_cmd(text: &str) -> Command {
    let mut line = String::new();
    let mut is_quoted = false;
    let mut is_own = true;
    let mut problem = None;
    let mut characters = text.chars();
    while let Some(c) = characters.next().filter(|&c| c != '\n') {
        let plain = match c {
            '^' if !is_quoted => {
                characters.next().and_then(|next| if next == '\n' { characters.next() } else { Some(next) })
            }
            '|' | '&' | '>' if !is_quoted => {
                is_own = false;
                problem = problem.or(starts_with_curl(characters.as_str()).then_some(SEVERAL));
                None
            }
            _ => Some(c),
        };
        is_quoted ^= c == '"';
        line.extend(plain.filter(|_| is_own));
    }
    let length = text.len() - characters.as_str().len();
    let words = windows_words(&line);
    Command {
        problem: problem.or(words.is_none().then_some(UNCLOSED)),
        words: words.unwrap_or_default(),
        input: None,
        length,
    }
}

fn windows_words(line: &str) -> Option<Vec<Vec<u8>>> {
    let mut words = Vec::new();
    let mut word: Option<Vec<u8>> = None;
    let mut is_quoted = false;
    let mut backslashes = 0;
    let mut bytes = line.bytes().peekable();
    while let Some(byte) = bytes.next() {
        if byte.is_ascii_whitespace() && !is_quoted {
            words.extend(word.take());
        } else if byte == b'"' {
            let word = word.get_or_insert_default();
            word.truncate(word.len() - usize::div_ceil(backslashes, 2));
            if backslashes % 2 == 1 || (is_quoted && bytes.next_if_eq(&b'"').is_some()) {
                word.push(byte);
            } else {
                is_quoted = !is_quoted;
            }
        } else {
            word.get_or_insert_default().push(byte);
        }
        backslashes = if byte == b'\\' { backslashes + 1 } else { 0 };
    }
    words.extend(word);
    (!is_quoted).then_some(words)
}
