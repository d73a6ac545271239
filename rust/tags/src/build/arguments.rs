/// Short options that take a value, attached or as the next word.
const TAKES_VALUE: &str = "fohILD";

/// A `ctags` command line, with what it says about input and output set apart.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Arguments {
    /// The options that only shape the tags.
    pub options: Vec<String>,
    /// File and folder names, and `-L` lists.
    pub inputs: Vec<String>,
    pub output: Option<String>,
    pub recurse: bool,
    pub append: bool,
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
                    _ => parsed.options.push(word),
                }
            } else if let Some(letters) = word.strip_prefix('-') {
                parsed.add_short(letters, &mut words);
            } else {
                parsed.inputs.push(word);
            }
        }
        parsed
    }

    /// The values given to a long option, in order.
    pub fn values<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.options.iter().filter_map(move |word| word.strip_prefix("--")?.strip_prefix(name)?.strip_prefix('='))
    }

    pub fn follows_links(&self) -> bool {
        self.values("links").last().is_none_or(is_yes)
    }

    fn add_short(&mut self, letters: &str, words: &mut impl Iterator<Item = String>) {
        // Not in the letters of `ctags`: the option of some other generator, such as `-silent`.
        let flags = letters.split(|c| TAKES_VALUE.contains(c)).next().unwrap_or_default();
        if !flags.chars().all(|c| "aBeFGnNRuVwx".contains(c)) {
            return self.options.push(format!("-{letters}"));
        }
        for (at, letter) in letters.char_indices() {
            if TAKES_VALUE.contains(letter) {
                let attached = Some(letters[at + 1..].to_owned()).filter(|value| !value.is_empty());
                let option = [format!("-{letter}"), attached.or_else(|| words.next()).unwrap_or_default()];
                return match (letter, option) {
                    ('f' | 'o', [_, value]) => self.output = Some(value),
                    ('L', option) => self.inputs.extend(option),
                    (_, option) => self.options.extend(option),
                };
            }
            match letter {
                'R' => self.recurse = true,
                'a' => self.append = true,
                _ => self.options.push(format!("-{letter}")),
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
        let line = "-Rnf .tags -I EXPORT --append=no -Llist -silent --fields=+n src";
        let strings = |words: &str| words.split(' ').map(str::to_owned).collect::<Vec<_>>();
        let expected = Arguments {
            options: strings("-n -I EXPORT -silent --fields=+n"),
            inputs: strings("-L list src"),
            output: Some(".tags".into()),
            recurse: true,
            append: false,
        };
        assert_eq!(Arguments::parse(strings(line)), expected);
    }

    proptest! {
        #[test]
        fn the_options_alone_name_no_input_or_output(words in prop::collection::vec("-{0,2}[RafoILné=]{0,4}", 0..6)) {
            let options = Arguments::parse(words).options;
            prop_assert_eq!(Arguments::parse(options.clone()), Arguments { options, ..Arguments::default() });
        }
    }
}
