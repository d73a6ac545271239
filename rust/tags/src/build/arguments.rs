/// Short options that take a value, attached or as the next word.
const TAKES_VALUE: &str = "fohILD";

/// A `ctags` command line, with what it says about input and output set apart.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Arguments {
    /// In the order written, since an option applies to the inputs after it.
    pub words: Vec<Word>,
    pub output: Option<String>,
    pub recurse: bool,
    pub append: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Word {
    /// One that only shapes the tags, or its value.
    Option(String),
    /// A file, a folder or a wildcard.
    Input(String),
    /// The file that `-L` names.
    List(String),
}

impl Arguments {
    pub fn parse(words: impl IntoIterator<Item = String>) -> Self {
        let (mut parsed, mut words) = (Self::default(), words.into_iter());
        while let Some(word) = words.next() {
            if let Some(long) = word.strip_prefix("--") {
                let (name, value) = long.split_once('=').unwrap_or((long, "yes"));
                match name {
                    "recurse" => parsed.recurse = is_yes(value),
                    "append" => parsed.append = is_yes(value),
                    _ => parsed.words.push(Word::Option(word)),
                }
            } else if let Some(letters) = word.strip_prefix('-') {
                parsed.add_short(letters, &mut words);
            } else {
                parsed.words.push(Word::Input(word));
            }
        }
        parsed
    }

    pub fn options(&self) -> impl Iterator<Item = &str> {
        self.words.iter().filter_map(|word| if let Word::Option(option) = word { Some(&**option) } else { None })
    }

    /// The words from the first input on.
    pub fn tail(&self) -> &[Word] {
        let first = self.words.iter().position(|word| !matches!(word, Word::Option(_)));
        &self.words[first.unwrap_or(self.words.len())..]
    }

    /// The values given to a long option, in order.
    pub fn values<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.options().filter_map(move |word| word.strip_prefix("--")?.strip_prefix(name)?.strip_prefix('='))
    }

    pub fn follows_links(&self) -> bool {
        self.values("links").last().is_none_or(is_yes)
    }

    fn add_short(&mut self, letters: &str, words: &mut impl Iterator<Item = String>) {
        // Not in the letters of `ctags`: the option of some other generator, such as `-silent`.
        let flags = letters.split(|c| TAKES_VALUE.contains(c)).next().unwrap_or_default();
        if !flags.chars().all(|c| "aBeFGnNRuVwx".contains(c)) {
            return self.words.push(Word::Option(format!("-{letters}")));
        }
        for (at, letter) in letters.char_indices() {
            if TAKES_VALUE.contains(letter) {
                let attached = Some(letters[at + 1..].to_owned()).filter(|value| !value.is_empty());
                let value = attached.or_else(|| words.next()).unwrap_or_default();
                return match letter {
                    'f' | 'o' => self.output = Some(value),
                    'L' => self.words.push(Word::List(value)),
                    _ => self.words.extend([Word::Option(format!("-{letter}")), Word::Option(value)]),
                };
            }
            match letter {
                'R' => self.recurse = true,
                'a' => self.append = true,
                _ => self.words.push(Word::Option(format!("-{letter}"))),
            }
        }
    }
}

fn is_yes(value: &str) -> bool {
    !["no", "n", "off", "false", "0"].contains(&value.to_lowercase().as_str())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn input_and_output_are_set_apart() {
        let line = "-Rnf .tags -I EXPORT --append=no -Llist -silent src";
        let parsed = Arguments::parse(line.split(' ').map(str::to_owned));
        assert_eq!(parsed.options().collect::<Vec<_>>(), ["-n", "-I", "EXPORT", "-silent"]);
        assert_eq!(
            parsed.tail(),
            [Word::List("list".into()), Word::Option("-silent".into()), Word::Input("src".into())]
        );
        assert_eq!((parsed.output.as_deref(), parsed.recurse, parsed.append), (Some(".tags"), true, false));
    }

    proptest! {
        #[test]
        fn the_options_alone_name_no_input_or_output(words in prop::collection::vec("-{0,2}[RafoILné=]{0,4}", 0..6)) {
            let options: Vec<_> = Arguments::parse(words).options().map(str::to_owned).collect();
            let words = options.iter().cloned().map(Word::Option).collect();
            prop_assert_eq!(Arguments::parse(options), Arguments { words, ..Arguments::default() });
        }
    }
}
