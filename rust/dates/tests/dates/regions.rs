use ferrite_dates::{DateFormat, Error, Locale, Region};
use ferrite_workspace::Platform::{self, Linux, MacOs, Windows};

use crate::clock;

/// The 1st of March at 15:05.
fn written(locale: Locale, format: &str) -> String {
    let dates = DateFormat::new(format, locale, clock("2024-03-01 14:05:00"));
    dates.write(dates.now())
}

fn system(platform: Platform, variables: &[(&str, &str)], name: &str, short_date: &str) -> Locale {
    let variable = |key: &str| variables.iter().find(|(known, _)| *known == key).map(|(_, value)| (*value).to_owned());
    let region = (!name.is_empty()).then(|| Region { name: name.into(), short_date: short_date.into() });
    Locale::regional(platform, variable, region)
}

#[test]
fn the_region_gives_the_layout_and_the_language_the_words() {
    for (name, expected) in [
        ("de-DE", "01.03.2024 März"),
        ("de-DE_phoneb", "01.03.2024 März"),
        ("en_DE.UTF-8", "01.03.2024 March"),
        ("en_US@rg=dezzzz", "01.03.2024 March"),
        ("en_US@calendar=gregorian;rg=gbzzzz", "01/03/24 March"),
        ("de_US", "03/01/2024 März"),
        ("en-SE", "2024-03-01 March"),
        ("en_BR", "01/03/2024 March"),
        ("en_JP", "2024-03-01 March"),
        ("en-150", "01/03/24 March"),
        ("en-JM", "01/03/24 March"),
        ("en-PR", "03/01/2024 March"),
        ("es-419", "01/03/24 marzo"),
        ("gsw-CH", "01.03.2024 März"),
        ("sr-Latn-RS", "01.03.2024. mart"),
        ("xx", "03/01/24 March"),
    ] {
        for locale in
            [system(Windows, &[], name, ""), system(MacOs, &[], name, ""), system(Linux, &[("LANG", name)], "", "")]
        {
            assert_eq!(written(locale, "%x %B"), expected, "{name}");
        }
    }
}

#[test]
fn each_platform_has_its_own_precedence() {
    let month = |platform, variables: &[_], name| written(system(platform, variables, name, ""), "%B");
    let terminal = [("LANG", "en_US.UTF-8"), ("LC_ALL", "")];
    let chosen = [("LANG", "en_US.UTF-8"), ("LC_TIME", "fr_FR.UTF-8")];
    assert_eq!([Linux, MacOs, Windows].map(|it| month(it, &terminal, "de_DE")), ["March", "März", "März"]);
    assert_eq!([Linux, MacOs, Windows].map(|it| month(it, &chosen, "de_DE")), ["mars", "mars", "März"]);
    assert_eq!(month(Linux, &[("LC_TIME", "fr_FR"), ("LC_ALL", "it_IT")], ""), "marzo");
    assert_eq!(month(Windows, &[("LANG", "fr_FR")], ""), "mars");
    assert_eq!(system(Linux, &[("LANGUAGE", "de")], "", ""), Locale::C);
}

#[test]
fn a_short_date_of_the_users_own_decides_the_order() {
    for (name, short_date, expected) in [
        ("en-US", "M/d/yyyy", "03/01/2024 03:05:00 PM"),
        ("en-US", "dd-MMM-yy", "01/03/24 03:05:00 PM"),
        ("en-US", "ddd yyyy-MM-dd", "2024-03-01 03:05:00 PM"),
        ("de-DE", "'May' dd.MM.y", "01.03.2024 15:05:00"),
    ] {
        assert_eq!(written(system(Windows, &[], name, short_date), "%x %X"), expected, "{short_date}");
    }
}

#[test]
fn a_setting_may_mix_but_not_invent() {
    assert_eq!(written(Locale::named("de_US").unwrap(), "%X"), "03:05:00 PM");
    assert_eq!(Locale::named("en_DE").unwrap().to_string(), "en_US, with dates as in de_DE");
    assert_eq!(Locale::named("de_YY"), Err(Error::Locale("de_YY".into())));
}
