"""A real tree's imports, each with the file that its language's own tool says it means. Nothing here uses Ferrite."""

from . import c, others, python, rust

LANGUAGES = {
    "C and C++": c.imports,
    "Python": python.imports,
    "Rust": rust.imports,
    "JavaScript": others.javascript,
    "Sass": others.sass,
    "Java": others.java,
    "PHP": others.php,
    "Blade": others.blade,
    "Ruby": others.ruby,
    "Rails": others.rails,
    "Perl": others.perl,
    "HTML": others.html,
}
