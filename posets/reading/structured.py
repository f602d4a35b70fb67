"""JSON, and Ekhad and Zeilberger's list of sets."""

import difflib
import json
import re
from typing import Any

from posets.block import Block
from posets.convert import from_matrix
from posets.errors import InputError
from posets.family import Family
from posets.names import excerpt
from posets.poset import Poset
from posets.reading.source import Line, log
from posets.reading.table import refuse_two_by_two, role

SETS_OPENING = re.compile(r"\s*(?:\w+\s*:?=\s*)?\[\s*(?:\{\s*[}\d]|∅|set\(\))")
_SET = re.compile(r"\{([0-9\s,;]*)\}|∅|set\(\)")
_KEYS = {
    **{key: key for key in ("strict", "in", "out", "start", "repeat", "end", "version")},
    **dict.fromkeys(("elements", "nodes", "vertices"), "elements"),
    **dict.fromkeys(("relations", "edges", "links", "covers", "cover_relations"), "relations"),
    **dict.fromkeys(("weights", "weight"), "weights"),
    "inputs": "in",
    "outputs": "out",
}
_REMARKS = ("name", "title", "comment", "description", "directed", "multigraph", "graph")


def read_sets(lines: list[Line]) -> Poset:
    while len(lines) > 1 and "[" not in lines[0].text:
        lines[0].skip("a title")
        lines = lines[1:]
    source = "\n".join(line.text.partition("#")[0] for line in lines)
    start, stop = source.find("[") + 1, source.rfind("]")
    # Blanking out what is in order leaves the first stray character in its place.
    inner = _SET.sub(lambda match: re.sub(".", " ", match[0]), source[start:stop])
    stray = re.search(r"[^\s,;]|\d", inner + " " + re.sub("[:.]", " ", source[stop + 1 :]))
    if stray or not 0 < start <= stop or re.search(r"\d{10}", source):
        line = lines[source.count("\n", 0, start + stray.start())] if stray else lines[-1]
        raise line.error("expected a list of sets, such as [{}, {1}, {1}, {1,2,3}]")
    sets = _SET.findall(source[start:stop])
    return Poset.from_sets(map(int, re.findall("[0-9]+", members)) for members in sets)


def read_json(lines: list[Line], kind: str | None) -> Poset | Family:
    try:
        value = json.loads("\n".join(line.text for line in lines), object_pairs_hook=_no_repeats)
    except json.JSONDecodeError as error:
        raise lines[error.lineno - 1].error(f"this is not JSON: {error.msg}") from None
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError("the JSON is nested too deeply, or a number is too long") from None
    if isinstance(value, list):
        return _from_list(value, kind)
    fields = _fields(value)
    if fields.pop("version", 1) not in (1, "1"):
        raise InputError("this version of umbral reads only version 1 of the JSON poset format")
    if not fields.keys() & {"start", "repeat", "end"}:
        if ("in" in fields) != ("out" in fields):
            raise InputError('a family needs both "in" and "out"')
        return Family(_block(fields)) if "in" in fields else _block(fields).poset
    if fields.keys() - {"start", "repeat", "end"} or "repeat" not in fields:
        raise InputError('a family in sections has "repeat", and besides only "start" and "end"')
    cycle = fields["repeat"] if isinstance(fields["repeat"], list) else [fields["repeat"]]
    start, end = (_block(_fields(fields[k])) if k in fields else None for k in ("start", "end"))
    return Family([_block(_fields(block)) for block in cycle], start=start, end=end)


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if fields.setdefault(key, value) != value:
            raise InputError(f'the JSON gives "{excerpt(key)}" two values')
    return fields


def _from_list(rows: list[Any], kind: str | None) -> Poset:
    square = all(isinstance(r, list) and len(r) == len(rows) for r in rows)
    bits = square and all(entry in (0, 1) for row in rows for entry in row)
    if bits and len(rows) == 2 and kind not in ("matrix", "edges"):
        raise refuse_two_by_two()
    if kind == "matrix" or (bits and kind != "edges"):
        return from_matrix(rows)
    if rows[:1] == [[]] and all(isinstance(row, list) for row in rows):
        return Poset.from_sets(rows)
    return _block({"relations": rows}).poset


def _fields(value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"expected a JSON object, not {_shown(value)}")
    fields: dict[str, Any] = {}
    for key, item in value.items():
        word = key.strip().casefold()
        if word in _KEYS:
            if item is not None and fields.setdefault(_KEYS[word], item) != item:
                raise InputError(f'the JSON gives "{_KEYS[word]}" two values')
        elif word == "directed" and not item:
            raise InputError("the graph is undirected, so it does not say which end is below")
        elif word not in _REMARKS:
            nearest = difflib.get_close_matches(word, _KEYS, n=1, cutoff=0.7)
            if nearest or isinstance(item, list | dict):
                hint = f'did you mean "{nearest[0]}"?' if nearest else "see docs/file-format.md"
                raise InputError(f'unknown key "{excerpt(key)}"; {hint}')
            log.warning('the key "%s" is not used', excerpt(key))
    if not fields:
        raise InputError('the JSON object has no "relations" and no "elements"')
    return fields


def _block(fields: dict[str, Any]) -> Block:
    if nested := fields.keys() & {"start", "repeat", "end"}:
        raise InputError(f'"{min(nested)}" cannot stand inside a block')
    lists = {key: fields.get(key, []) for key in ("elements", "relations", "strict", "in", "out")}
    for key, value in lists.items():
        if not isinstance(value, list):
            raise InputError(f'"{key}" must be a list, not {_shown(value)}')
    if not isinstance(fields.get("weights", {}), dict):
        raise InputError('"weights" must map names to weights')
    nodes = [x if isinstance(x, dict) else {"id": x} for x in lists["elements"]]
    weights = {_name(x.get("id", x)): x["weight"] for x in nodes if "weight" in x}
    weights |= {_name(name): weight for name, weight in fields.get("weights", {}).items()}
    marked = [r for r in lists["relations"] if isinstance(r, dict) and r.get("strict") is True]
    poset = Poset(
        list(map(_pair, lists["relations"])),
        elements=[_name(x.get("id", x)) for x in nodes],
        strict=list(map(_pair, lists["strict"] + marked)),
        weights={name: _whole(weight) for name, weight in weights.items()},
    )
    return Block(poset, map(_name, lists["in"]), map(_name, lists["out"]))


def _pair(value: Any) -> tuple[str, str]:
    if isinstance(value, dict):
        ends = {role(key): item for key, item in value.items()}
        if "lower" in ends and "upper" in ends and ends.get("strict") in (None, True, False):
            return _name(ends["lower"]), _name(ends["upper"])
    elif isinstance(value, list) and len(value) == 2:
        return _name(value[0]), _name(value[1])
    raise InputError(f"a relation is a pair [lower, upper], not {_shown(value)}")


def _whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _name(value: Any) -> str:
    """Names are text, so that 1 and "1" are one element; [1, 2] is the name 1.2."""
    parts = [_whole(part) for part in (value if isinstance(value, list) else [value])]
    name = ".".join(str(part).strip() for part in parts)
    if not name or not all(type(part) in (str, int) for part in parts):
        raise InputError(f"a name is a string or an integer, not {_shown(value)}")
    return name


def _shown(value: Any) -> str:
    return excerpt(json.dumps(value, ensure_ascii=False))
