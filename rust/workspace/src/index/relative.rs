use std::collections::BTreeMap;
use std::ops::Bound;
use std::sync::Arc;

/// The relative path of an entry.
pub fn join(folder: &str, name: &str) -> String {
    if folder.is_empty() { name.to_owned() } else { [folder, "/", name].concat() }
}

/// The keys that are a folder or lie inside it.
pub fn at_or_below<T>(map: &BTreeMap<Arc<str>, T>, folder: &str) -> Vec<Arc<str>> {
    let prefix = join(folder, "");
    let after = map.range::<str, _>((Bound::Excluded(&*prefix), Bound::Unbounded)).map(|(key, _)| key);
    let own = map.get_key_value(folder).map(|(key, _)| key);
    after.take_while(|key| key.starts_with(&prefix)).chain(own).cloned().collect()
}
