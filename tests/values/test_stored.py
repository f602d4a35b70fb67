"""What release 578d38a wrote must keep opening."""

import logging
import pickle
import pickletools
import shutil

import pytest
from stored.values import values
from support import ROOT

import posets
import umbral

STORED = ROOT / "tests/stored"
VALUES = values()
CHECKPOINTS = {
    "ideal-circuit": "gf 2x2xn -n 11 --method ideals",
    "umbral-circuit": "gf fence -n 50",
    "range": "gf 2x2xn -n 9..11 --method umbral",
    "bounded-parts": "gf 2x2xn -n 10 --max-part 10",
    "eulerian": "eulerian 2x2xn -n 20",
    "paths": "extensions 2x2xn -n 1..30 --method ideals",
    "umbral-count": "extensions fence -n 400",
    "knuth": "series solid --terms 24",
}


@pytest.mark.parametrize("name", VALUES)
def test_a_released_pickle_opens_whole(name):
    loaded = pickle.loads((STORED / "pickles" / f"{name}.pickle").read_bytes())
    assert loaded == VALUES[name] == pickle.loads(pickle.dumps(loaded))
    assert repr(loaded) == repr(VALUES[name])
    pairs = zip(loaded, VALUES[name], strict=True) if isinstance(loaded, list) else ()
    for old, new in pairs:
        assert (old.export("json"), hash(old)) == (new.export("json"), hash(new))


def test_every_public_value_type_has_a_released_pickle():
    classes = [x for x in (getattr(umbral, name) for name in umbral.__all__) if isinstance(x, type)]
    assert {c.__name__ for c in classes if not issubclass(c, Exception)} <= set(VALUES)


@pytest.mark.parametrize("name", VALUES)
def test_a_new_pickle_names_only_public_paths(name):
    operations = pickletools.genops(pickle.dumps(VALUES[name], protocol=3))
    paths = {tuple(text.split()) for code, text, _ in operations if code.name == "GLOBAL"}
    public = {(m.__name__, name) for m in (posets, umbral) for name in m.__all__}
    assert paths & public
    assert paths - public <= {("fractions", "Fraction")}


def batches(folder):
    return {path.name for path in folder.glob("*.piece") if "layer" not in path.name}


@pytest.mark.parametrize("name", CHECKPOINTS)
def test_a_released_checkpoint_is_resumed(name, cli, tmp_path):
    saved = shutil.copytree(STORED / "checkpoints" / name, tmp_path / "saved")
    before, words = batches(saved), CHECKPOINTS[name].split()
    done = cli(*words, "--checkpoint", "saved")
    assert "resuming" in done.err
    assert (done.out, batches(saved)) == (cli(*words).out, before)


def test_a_checkpoint_of_the_library_is_resumed(tmp_path, caplog):
    saved = shutil.copytree(STORED / "checkpoints/library", tmp_path / "saved")
    before = batches(saved)
    with caplog.at_level(logging.INFO):
        found = umbral.generating_function(
            "2x2xn", 11, resources=umbral.Resources(checkpoint=saved)
        )
    assert "resuming" in caplog.text
    assert (found, batches(saved)) == (umbral.generating_function("2x2xn", 11), before)
