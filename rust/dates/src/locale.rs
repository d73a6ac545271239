use pure_rust_locales::{Locale as Id, locale_match};

use crate::Error;

/// The GNU C library's words and layouts for one language and country. No locale needs to be installed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Locale(Id);

macro_rules! data {
    ($($(#[$doc:meta])* $visibility:vis $name:ident: $type:ty = $item:ident;)*) => {
        impl Locale {$(
            $(#[$doc])*
            $visibility fn $name(self) -> $type {
                locale_match!(self.0 => LC_TIME::$item)
            }
        )*}
    };
}

type Words = &'static [&'static str];

data! {
    /// From Sunday.
    pub short_days: Words = ABDAY;
    /// From Sunday.
    pub days: Words = DAY;
    /// From January.
    pub short_months: Words = ABMON;
    /// From January.
    pub months: Words = MON;
    /// The forms that stand without a day, where they differ.
    pub lone_months: Option<Words> = ALT_MON;
    pub(crate) lone_short_months: Option<Words> = AB_ALT_MON;
    pub(crate) am_pm: Words = AM_PM;
    pub(crate) digits: Option<Words> = ALT_DIGITS;
    pub(crate) eras: Option<Words> = ERA;
    date_and_time: &'static str = D_T_FMT;
    date: &'static str = D_FMT;
    time: &'static str = T_FMT;
    time_12: &'static str = T_FMT_AMPM;
    era_date_and_time: Option<&'static str> = ERA_D_T_FMT;
    era_date: Option<&'static str> = ERA_D_FMT;
    era_time: Option<&'static str> = ERA_T_FMT;
}

impl Locale {
    /// English names, and the C language's layouts.
    pub const C: Self = Self(Id::POSIX);

    /// Takes `de_DE`, `de-DE`, `de_DE.UTF-8` and `de`.
    pub fn named(name: &str) -> Result<Self, Error> {
        let (base, modifier) = name.split_once('@').unwrap_or((name, ""));
        let mut parts = base.split('.').next().unwrap_or_default().split(['_', '-']);
        let language = parts.next().unwrap_or_default().to_lowercase();
        if language == "c" || language == "posix" {
            return Ok(Self::C);
        }
        // A script, as in `zh-Hans-CN`, has four letters.
        let country = parts.find(|part| part.len() != 4).map_or_else(|| main_country(&language), str::to_uppercase);
        let spellings = [format!("{language}_{country}@{modifier}"), format!("{language}_{country}")];
        let found = spellings.iter().find_map(|spelling| Id::try_from(spelling.as_str()).ok());
        found.map(Self).ok_or_else(|| Error::Locale(name.to_owned()))
    }

    /// The system's locale for times.
    pub fn system() -> Self {
        let variable = ["LC_ALL", "LC_TIME", "LANG"]
            .into_iter()
            .find_map(|key| std::env::var(key).ok().filter(|value| !value.is_empty()));
        let name = variable.or_else(sys_locale::get_locale).unwrap_or_default();
        let language = name.split(['_', '-']).next().unwrap_or_default();
        Self::named(&name).or_else(|_| Self::named(language)).unwrap_or(Self::C)
    }

    /// The format that a directive such as `%c` is short for.
    pub(crate) fn layout(self, directive: char, in_era: bool) -> Option<&'static str> {
        let (usual, era) = match directive {
            'c' => (self.date_and_time(), self.era_date_and_time()),
            'x' => (self.date(), self.era_date()),
            'X' => (self.time(), self.era_time()),
            'r' if self.time_12().is_empty() => ("%I:%M:%S %p", None),
            'r' => (self.time_12(), None),
            'D' => ("%m/%d/%y", None),
            'F' => ("%Y-%m-%d", None),
            'R' => ("%H:%M", None),
            'T' => ("%H:%M:%S", None),
            _ => return None,
        };
        Some(era.filter(|era| in_era && !era.is_empty()).unwrap_or(usual))
    }
}

fn main_country(language: &str) -> String {
    let known = [
        ("cs", "CZ"),
        ("da", "DK"),
        ("el", "GR"),
        ("en", "US"),
        ("ja", "JP"),
        ("ko", "KR"),
        ("sv", "SE"),
        ("uk", "UA"),
        ("zh", "CN"),
    ];
    known
        .iter()
        .find(|(known, _)| *known == language)
        .map_or_else(|| language.to_uppercase(), |(_, country)| (*country).to_owned())
}
