"""Values from elsewhere. published.json gives the source of each."""

import json
from pathlib import Path

TABLES = json.loads(Path(__file__).with_suffix(".json").read_text(encoding="utf-8"))


def values(name):
    return TABLES[name]["values"]


def by_n(name):
    if isinstance(values(name), dict):
        return {int(n): value for n, value in values(name).items()}
    return dict(enumerate(values(name), TABLES[name]["first"]))
