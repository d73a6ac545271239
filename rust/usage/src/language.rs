//! What the names of files and variables tell.

use std::sync::LazyLock;

use foldhash::HashSet;

/// JavaScript and TypeScript.
const SCRIPTS: [&str; 8] = [".js", ".jsx", ".mjs", ".cjs", ".ts", ".tsx", ".mts", ".cts"];
const COMPONENTS: [&str; 2] = [".vue", ".svelte"];

/// Declared by the language, the browser or Node.
const BUILT_IN: &str = "AbortController Array ArrayBuffer Audio BigInt Blob Boolean Buffer Comment CustomEvent DataView \
    Date Document Element Error Event EventTarget File FileReader FormData Function Headers History Image Intl JSON \
    Location Map Math Node Notification Number Object Option Promise Proxy Range RangeError Reflect RegExp Request \
    Response Selection Set Storage String Symbol SyntaxError Text TypeError URL URLSearchParams Uint8Array WeakMap \
    WeakSet WebSocket Worker alert atob btoa caches clearInterval clearTimeout close confirm console crypto \
    decodeURIComponent document encodeURIComponent escape event fetch history indexedDB isFinite isNaN localStorage \
    location navigator open parseFloat parseInt performance print process prompt queueMicrotask requestAnimationFrame \
    screen sessionStorage setImmediate setInterval setTimeout structuredClone undefined";

/// Of JavaScript, CoffeeScript and Python.
const KEYWORDS: &str = "False None True and as async await break case catch class const continue def default delete do \
    elif else enum except export extends false finally for from function if import in instanceof interface is isnt \
    lambda let loop new no not null of or pass raise return self static super switch then this throw true try type \
    typeof undefined unless until var void when while with yes yield";

fn ends_with_any(name: &str, endings: &[&str]) -> bool {
    endings.iter().any(|ending| name.ends_with(ending))
}

/// The endings of the files that can import a file of this name.
pub fn family(name: &str) -> Vec<&str> {
    let own = name.rfind('.').map(|dot| &name[dot..]);
    let is_web = ends_with_any(name, &SCRIPTS) || is_component(name) || own == Some(".coffee");
    if is_web { [&SCRIPTS[..], &COMPONENTS].concat() } else { Vec::from_iter(own) }
}

pub fn is_component(name: &str) -> bool {
    ends_with_any(name, &COMPONENTS)
}

pub fn is_typescript(name: &str) -> bool {
    ends_with_any(name, &SCRIPTS[4..])
}

pub fn is_built_in(name: &str) -> bool {
    static NAMES: LazyLock<HashSet<&str>> = LazyLock::new(|| BUILT_IN.split(' ').collect());
    NAMES.contains(name)
}

pub fn is_global_object(name: &str) -> bool {
    matches!(name, "window" | "globalThis" | "self" | "global")
}

pub fn is_keyword(name: &str) -> bool {
    KEYWORDS.split(' ').any(|it| it == name)
}

pub fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// `myCart` for `my-cart`, or `MyCart` if it `is_capitalised`.
pub fn camel_case(name: &str, is_capitalised: bool) -> String {
    let mut joined = String::with_capacity(name.len());
    for (place, part) in name.split('-').enumerate() {
        let mut letters = part.chars();
        joined.extend(letters.next().map(|it| if is_capitalised || place > 0 { it.to_ascii_uppercase() } else { it }));
        joined.extend(letters);
    }
    joined
}

/// `my-cart` for `MyCart`.
pub fn kebab_case(name: &str) -> String {
    let mut split = String::new();
    for (place, letter) in name.char_indices() {
        split.extend((place > 0 && letter.is_ascii_uppercase()).then_some('-'));
        split.push(letter.to_ascii_lowercase());
    }
    split
}
