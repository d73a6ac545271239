//! The endings that a path may have left out, and those of files that the editor cannot show.

use std::path::Path;

use ferrite_paths::unique;
use ferrite_text::pattern;

use crate::{Affixes, Settings};

pub(crate) const BINARY: &str = "7z aac apk avi bin bz2 class db deb dll dmg doc docx dylib eot epub exe flac flv gz iso jar key \
    m4a mdb mkv mov mp3 mp4 mpeg mpg msi odp ods odt ogg otf pdf ppt pptx psd rar rpm so sqlite sqlite3 swf tar tgz ttf wav \
    webm wma wmv woff woff2 xls xlsx xz zip";
pub(crate) const IMAGES: &str = "apng avif bmp gif ico jpeg jpg png tif tiff webp";

/// Some paths with each `auto_extension`, and then with the ending of the current file, whose name is given.
pub fn added(settings: &Settings, own_name: &str, paths: &[String]) -> Vec<String> {
    let last = own_name.rfind('.').filter(|&dot| dot > 0).map(|dot| &own_name[dot..]);
    // A template's ending may have two parts, but `.config` in `next.config.js` is part of the name.
    let whole =
        pattern!(r"\.(?:blade|html?|te?xt|json|xml|ya?ml|css|js)\.\w+$").find(own_name).map(|found| found.as_str());
    let own: Vec<_> = last
        .into_iter()
        .chain(whole)
        .map(|ending| Affixes { prefix: String::new(), extension: ending.into() })
        .collect();
    let all = settings.auto_extension.iter().chain(&own);
    unique(all.flat_map(|affixes| paths.iter().filter_map(|path| affixes.around(path.trim_end_matches('/')))))
}

impl Affixes {
    fn around(&self, path: &str) -> Option<String> {
        let Self { prefix, extension } = self;
        let (folder, name) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
        let enters_a_folder = prefix.is_empty() && extension.starts_with('/');
        let extension = if name.ends_with(extension) && !prefix.is_empty() { "" } else { extension };
        (enters_a_folder || !name.trim_matches('.').is_empty()).then(|| [folder, prefix, name, extension].concat())
    }
}

/// Whether the editor cannot show a file.
pub fn is_binary(path: &Path) -> bool {
    ends_with_one_of(&path.to_string_lossy(), BINARY)
}

pub(crate) fn ends_with_one_of(name: &str, endings: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, ending)| endings.split(' ').any(|it| it.eq_ignore_ascii_case(ending)))
}
