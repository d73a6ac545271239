//! The system's regional format, which need not be in the language of its menus.

use ferrite_workspace::Platform;

use super::Order;
use crate::Locale;

/// What the regional settings of Windows or macOS say.
#[derive(Clone, Debug)]
pub struct Region {
    /// Such as `de-DE` or `en_US@rg=dezzzz`.
    pub name: String,
    /// Such as `dd.MM.yyyy`. The user can change it apart from the region.
    pub short_date: String,
}

impl Locale {
    /// The system's regional format.
    pub fn system() -> Self {
        Self::regional(Platform::HOST, |key| std::env::var(key).ok(), read_region())
    }

    /// The regional format of a system with these environment variables and settings.
    pub fn regional(platform: Platform, variable: impl Fn(&str) -> Option<String>, region: Option<Region>) -> Self {
        // Terminals on macOS and Windows set `LANG` for their own ends, and an editor started there inherits it.
        let overriding: &[&str] = match platform {
            Platform::Linux | Platform::MacOs => &["LC_ALL", "LC_TIME"],
            Platform::Windows => &[],
        };
        let named_by = |key: &&str| variable(key).filter(|name| !name.is_empty()).map(|name| Self::nearest(&name));
        let from_settings = || region.filter(|_| platform != Platform::Linux).map(|region| region.locale());
        overriding.iter().find_map(named_by).or_else(from_settings).or_else(|| named_by(&"LANG")).unwrap_or(Self::C)
    }
}

impl Region {
    fn locale(&self) -> Locale {
        let locale = Locale::nearest(&self.name);
        // Text between quotes is literal, and three or more `d` are the weekday.
        let letters: String = self.short_date.split('\'').step_by(2).collect();
        let letters = letters.replace("dddd", "").replace("ddd", "");
        let order = Order::from_positions(letters.find('y'), letters.find('M'), letters.find('d'));
        order.map_or(locale, |order| locale.ordered(order))
    }
}

#[cfg(windows)]
#[allow(unsafe_code)]
fn read_region() -> Option<Region> {
    use windows_sys::Win32::Globalization::{GetLocaleInfoEx, LOCALE_SNAME, LOCALE_SSHORTDATE};

    let read = |item: u32| {
        let mut buffer = [0_u16; 128];
        // SAFETY: a null name means the user's regional format, and the call writes no more units than it is told to.
        let written = unsafe { GetLocaleInfoEx(std::ptr::null(), item, buffer.as_mut_ptr(), buffer.len() as i32) };
        // The count includes a final zero, and is itself zero after a failure.
        let length = usize::try_from(written).ok()?.checked_sub(1)?;
        String::from_utf16(buffer.get(..length)?).ok()
    };
    Some(Region { name: read(LOCALE_SNAME)?, short_date: read(LOCALE_SSHORTDATE).unwrap_or_default() })
}

#[cfg(target_os = "macos")]
fn read_region() -> Option<Region> {
    use objc2_foundation::{NSDateFormatter, NSDateFormatterStyle, NSLocale};

    // The editor's threads need not have a pool of their own.
    objc2::rc::autoreleasepool(|_| {
        let formatter = NSDateFormatter::new();
        formatter.setDateStyle(NSDateFormatterStyle::ShortStyle);
        let name = NSLocale::currentLocale().localeIdentifier().to_string();
        Some(Region { name, short_date: formatter.dateFormat().to_string() })
    })
}

#[cfg(not(any(windows, target_os = "macos")))]
fn read_region() -> Option<Region> {
    None
}
