mod names;
mod system;

use std::fmt;

use pure_rust_locales::{Locale as Id, locale_match};

use crate::strptime::{Part, Pattern};
pub use system::Region;

/// The GNU C library's words and layouts for a language and a region. No locale needs to be installed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Locale {
    words: Id,
    /// The source of `%x` and `%c`.
    dates: Id,
    /// The source of `%X` and `%r`.
    times: Id,
}

/// Which part of a short date comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(clippy::enum_variant_names)]
pub enum Order {
    DayFirst,
    MonthFirst,
    YearFirst,
}

macro_rules! data {
    ($($(#[$doc:meta])* $visibility:vis $name:ident: $type:ty = $source:ident.$item:ident;)*) => {
        impl Locale {$(
            $(#[$doc])*
            $visibility fn $name(self) -> $type {
                locale_match!(self.$source => LC_TIME::$item)
            }
        )*}
    };
}

type Words = &'static [&'static str];

data! {
    /// From Sunday.
    pub short_days: Words = words.ABDAY;
    /// From Sunday.
    pub days: Words = words.DAY;
    /// From January.
    pub short_months: Words = words.ABMON;
    /// From January.
    pub months: Words = words.MON;
    /// The forms that stand without a day, where they differ.
    pub lone_months: Option<Words> = words.ALT_MON;
    pub(crate) lone_short_months: Option<Words> = words.AB_ALT_MON;
    own_am_pm: Words = words.AM_PM;
    pub(crate) digits: Option<Words> = words.ALT_DIGITS;
    pub(crate) eras: Option<Words> = words.ERA;
    date_and_time: &'static str = dates.D_T_FMT;
    date: &'static str = dates.D_FMT;
    time: &'static str = times.T_FMT;
    time_12: &'static str = times.T_FMT_AMPM;
    era_date_and_time: Option<&'static str> = dates.ERA_D_T_FMT;
    era_date: Option<&'static str> = dates.ERA_D_FMT;
    era_time: Option<&'static str> = times.ERA_T_FMT;
}

impl Locale {
    /// English names, and the C language's layouts.
    pub const C: Self = Self::of(Id::POSIX);

    pub(crate) fn am_pm(self) -> Words {
        // A twelve-hour layout must not lose its halves to a language that has no words for them.
        if self.own_am_pm()[0].is_empty() { Self::of(self.times).own_am_pm() } else { self.own_am_pm() }
    }

    pub(crate) const fn of(id: Id) -> Self {
        Self { words: id, dates: id, times: id }
    }

    /// A language's words in a region's layouts. Layouts that hold the region's own words give way to plain ones.
    pub(crate) fn mixed(words: Id, region: Id) -> Self {
        let theirs = Self::of(region);
        let mut locale = Self { words, ..theirs };
        if language_of(words) == language_of(region) {
            return locale;
        }
        if theirs.has_words("%x %c") {
            locale.dates = theirs.order().plain_layouts();
        }
        if theirs.has_words("%X %r") {
            locale.times = Id::en_GB;
        }
        locale
    }

    /// The same, with dates in this order.
    pub(crate) fn ordered(self, order: Order) -> Self {
        if self.order() == order { self } else { Self { dates: order.plain_layouts(), ..self } }
    }

    /// That of `%x`.
    pub(crate) fn order(self) -> Order {
        let pattern = Pattern::new("%x", self);
        Order::from_positions(pattern.position("Yy"), pattern.position("mbBh"), pattern.position("de"))
            .unwrap_or(Order::DayFirst)
    }

    fn has_words(self, format: &str) -> bool {
        Pattern::new(format, self).parts().iter().any(|part| matches!(part, Part::Literal(c) if c.is_alphabetic()))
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

impl fmt::Display for Locale {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", self.words)?;
        if self.dates != self.words {
            write!(out, ", with dates as in {}", self.dates)?;
        }
        Ok(())
    }
}

impl Order {
    /// From where each part stands in a layout.
    pub fn from_positions(year: Option<usize>, month: Option<usize>, day: Option<usize>) -> Option<Self> {
        let (month, day) = (month?, day?);
        Some(match year {
            _ if day < month => Self::DayFirst,
            Some(year) if year < month => Self::YearFirst,
            _ => Self::MonthFirst,
        })
    }

    fn plain_layouts(self) -> Id {
        match self {
            Self::DayFirst => Id::en_GB,
            Self::MonthFirst => Id::en_US,
            Self::YearFirst => Id::en_CA,
        }
    }
}

fn language_of(id: Id) -> String {
    id.to_string().split('_').next().unwrap_or_default().to_owned()
}
