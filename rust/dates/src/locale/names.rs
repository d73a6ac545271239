//! From the name of a locale, in any system's spelling, to the data.

use pure_rust_locales::Locale as Id;

use crate::{Error, Locale};

/// Where a language is at home, unless that has the language's own code, as with `de_DE`.
const HOMES: &str = "en_US af_ZA am_ET ar_EG as_IN be_BY bn_BD bs_BA ca_ES cs_CZ cy_GB da_DK dv_MV dz_BT el_GR et_EE \
    eu_ES fa_IR fil_PH ga_IE gd_GB gl_ES gu_IN he_IL hi_IN hy_AM ja_JP ka_GE kk_KZ kl_GL km_KH kn_IN ko_KR ky_KG lb_LU \
    lo_LA ml_IN mr_IN ms_MY my_MM nb_NO ne_NP nn_NO pa_IN ps_AF si_LK sl_SI sq_AL sr_RS sv_SE sw_KE ta_IN te_IN tg_TJ \
    tk_TM uk_UA ur_PK vi_VN zh_CN zu_ZA";

/// The languages whose layouts speak for a region, in order, after the one with the region's own code.
const WIDESPREAD: [&str; 11] = ["en", "de", "nl", "es", "ca", "fr", "pt", "ar", "zh", "el", "sw"];

/// They write dates as the United States do, and have no data of their own.
const AMERICAN: [&str; 7] = ["AS", "GU", "MH", "MP", "PR", "UM", "VI"];

struct Name {
    language: String,
    region: Option<String>,
    /// The GNU C library's word for a script or a variant, or nothing.
    modifier: String,
}

impl Locale {
    /// Takes `de_DE`, `de-DE`, `de_DE.UTF-8` and `de`; and `en_DE`, for English words in Germany's layouts.
    pub fn named(name: &str) -> Result<Self, Error> {
        Name::parse(name).locale().ok_or_else(|| Error::Locale(name.to_owned()))
    }

    /// The one that a setting names. If that is blank, the system's.
    pub fn chosen(name: Option<&str>) -> Result<Self, Error> {
        name.map(str::trim).filter(|name| !name.is_empty()).map_or_else(|| Ok(Self::system()), Self::named)
    }

    /// Makes do with whichever of the language and the region is known.
    pub(super) fn nearest(name: &str) -> Self {
        let name = Name::parse(name);
        name.locale().unwrap_or_else(|| match (name.words(), name.layouts()) {
            // Outside America, English puts the day first.
            (Some(Id::en_US), None) => Self::of(Id::en_GB),
            (Some(id), _) | (None, Some(id)) => Self::of(id),
            (None, None) => Self::C,
        })
    }
}

impl Name {
    fn parse(name: &str) -> Self {
        let name = name.to_lowercase();
        let (base, keywords) = name.split_once('@').unwrap_or((&name, ""));
        let mut parts = base.split('.').next().unwrap_or_default().split(['_', '-']);
        let language = match parts.next().unwrap_or_default() {
            "no" => "nb",
            language => language,
        };
        let mut region = None;
        let mut modifier = keywords;
        for part in parts {
            match part {
                "latn" => modifier = "latin",
                "cyrl" => modifier = "cyrillic",
                // Any other script, as in `zh-Hans-CN`, has four letters too.
                _ if part.len() == 4 => {}
                _ => region = region.or(Some(part)),
            }
        }
        // macOS writes a region that the language does not have as `en_US@rg=dezzzz`.
        let overriding = keywords.split(';').find_map(|keyword| keyword.strip_prefix("rg=")?.get(..2));
        let region = overriding.or(region).or(base.ends_with("hant").then_some("tw"));
        Self { language: language.to_owned(), region: region.map(str::to_uppercase), modifier: modifier.to_owned() }
    }

    fn locale(&self) -> Option<Locale> {
        if self.language == "c" || self.language == "posix" {
            return Some(Locale::C);
        }
        let Some(region) = &self.region else {
            return self.words().map(Locale::of);
        };
        self.at(region).map(Locale::of).or_else(|| Some(Locale::mixed(self.words()?, self.layouts()?)))
    }

    /// The language, as it is in a region.
    fn at(&self, region: &str) -> Option<Id> {
        let plain = format!("{}_{region}", self.language);
        id(&format!("{plain}@{}", self.modifier)).or_else(|| id(&plain))
    }

    /// The language, as it is at home.
    fn words(&self) -> Option<Id> {
        let home = homes().find(|(language, _)| *language == self.language).map(|(_, region)| region);
        self.at(home.unwrap_or(&self.language.to_uppercase())).or_else(|| id(&self.language))
    }

    /// The region, in its main language.
    fn layouts(&self) -> Option<Id> {
        let region = self.region.as_deref()?;
        if AMERICAN.contains(&region) {
            return Some(Id::en_US);
        }
        let own = region.to_lowercase();
        let natives = homes().filter(|(_, home)| *home == region).map(|(language, _)| language);
        let mut languages = [own.as_str()].into_iter().chain(WIDESPREAD).chain(natives);
        languages.find_map(|language| id(&format!("{language}_{region}")))
    }
}

/// Each language with its region.
fn homes() -> impl Iterator<Item = (&'static str, &'static str)> {
    HOMES.split_whitespace().filter_map(|name| name.split_once('_'))
}

fn id(name: &str) -> Option<Id> {
    Id::try_from(name).ok()
}
