"""Runs in the user's Python: writes a library or a variable file as libdoc XML.

describe.py OUTPUT library|variables NAME [ARGUMENT...]
"""

import os
import sys
from xml.sax.saxutils import quoteattr


def describe_library(output: str, name: str, arguments: "list[str]") -> None:
    from robot.libdocpkg import LibraryDocumentation

    LibraryDocumentation("::".join([name, *arguments])).save(output, "XML")


def describe_variables(output: str, name: str, arguments: "list[str]") -> None:
    from robot.variables import Variables

    variables = Variables()
    variables.set_from_file(name, arguments)
    with open(output, "w", encoding="utf-8") as file:
        file.write(f'<keywordspec name="" source={quoteattr(name)}>')
        for key, value in variables.as_dict().items():
            # Only paths are of use, and other values may be secrets, which do not belong in a cache.
            is_path = isinstance(value, str) and value.isprintable() and os.path.exists(value)
            file.write(f"<variable name={quoteattr(key)}{' value=' + quoteattr(value) if is_path else ''}/>")
        file.write("</keywordspec>")


(describe_library if sys.argv[2] == "library" else describe_variables)(sys.argv[1], sys.argv[3], sys.argv[4:])
# A thread that the library has started must not keep this process.
os._exit(0)
