"""From the POSET and SYSTEM arguments to what they name."""

import os
import re
import sys
from argparse import Namespace
from typing import TypeAlias

import umbral
from posets import Block, Family, InfinitePoset, InputError, Poset, named
from posets.names import excerpt
from posets.reading import interpret, read_text

Subject = Poset | Family | InfinitePoset
Loaded: TypeAlias = "Subject | umbral.UmbralRecurrence"


def subject_of(arguments: Namespace) -> Loaded:
    name: str = arguments.poset
    if name != "-" and not _is_file(name):
        if re.search(r"[/\\]|\.[A-Za-z]\w*$", name):
            raise InputError(f"there is no file `{excerpt(name)}`")
        found: Loaded = named(name)
        if arguments.graft is not None:
            if not isinstance(found, Poset):
                raise InputError("--graft makes a family of one finite poset")
            found = Family(Block.from_graft(found, arguments.graft))
    else:
        found = _from_file(name, arguments)
    if not arguments.reversing or isinstance(found, InfinitePoset):
        return found
    if not isinstance(found, Subject):
        raise InputError("a stored recurrence cannot be reversed; export it again with --reversing")
    return found.dual()


def system_of(text: str) -> str:
    if text == "-" or _is_file(text):
        source = read_text(sys.stdin.buffer if text == "-" else text)
        return re.sub("#.*", "", source.lstrip("\ufeff")).replace("\r", "\n")
    return text


def _is_file(name: str) -> bool:
    return os.path.exists(name) and not os.path.isdir(name)


def _from_file(name: str, arguments: Namespace) -> Loaded:
    try:
        text = read_text(sys.stdin.buffer if name == "-" else name, arguments.encoding)
        if re.match(r"\W*\{", text) and '"umbral-recurrence"' in text:
            return umbral.UmbralRecurrence.from_json(text.lstrip("\ufeff"))
        return interpret(text, name, arguments.input, arguments.header, arguments.graft)
    except InputError as error:
        if name == "-" or not str(error).startswith("line "):
            raise
        raise InputError(f"{excerpt(name)}, {error}") from None
