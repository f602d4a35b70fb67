"""Files as people save them, and parsers under fuzzing."""

import io
import json
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import umbral
from umbral import Family, InputError, Poset, UmbralError, parse

N = Poset(["ac", "bc", "bd"], elements="e")
TEXT = "a < c\nb < c\nb < d\ne\n"
CSV = "lower,upper\na,c\nb,c\nb,d\ne,\n"
MATRIX = "0 0 1 0\n0 0 1 1\n0 0 0 0\n0 0 0 0\n"
NUMBERED = Poset([(0, 2), (1, 2), (1, 3)])


def load(data, **options):
    return umbral.load(io.BytesIO(data), **options)


@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        "My little poset\n\n" + TEXT,
        "a<c>b<d;e",
        "a ≤ c ≥ b\t\nb<=d  # a remark\n e ;",
        "a -> c, b → c, b->d\ne",
        '"a" < c\nb\u00a0<\u00a0c\nb < d\nb < d\ne',
        CSV,
        CSV.replace(",", ";"),
        CSV.replace(",", "\t"),
        "sep=;\n" + CSV.replace(",", ";"),
        "Exported edges,\n,\n" + CSV.upper().replace("LOWER", "From").lower() + ",\n",
        "Target,note,Source\nc,x,a\nc,y,b\nd,z,b\ne,,\n",
        "a,c\nb,c\nb,d\ne\n",
        "a c\nb  c\nb d\ne\n",
        '{"elements": ["e"], "relations": [["a", "c"], ["b", "c"], ["b", "d"]]}',
        '{"nodes": [{"id": "e"}],\n'
        '"edges": [{"source": "a", "target": "c"}, ["b", "c"], ["b", "d"]]}',
        ",a,b,c,d,e\na,0,0,1,0,0\nb,0,0,1,1,0\nc,0,0,0,0,0\nd,0,0,0,0,0\ne,0,0,0,0,0\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_many_ways_to_write_one_poset(text, encoding, newline):
    assert load(text.replace("\n", newline).encode(encoding)) == N


@pytest.mark.parametrize(
    "text",
    [
        MATRIX,
        "A matrix\n" + MATRIX,
        MATRIX.replace(" ", ","),
        MATRIX.replace("1", "1.0"),
        "[[0,0,1,0],[0,0,1,1],[0,0,0,0],[0,0,0,0]]",
    ],
)
def test_matrices(text):
    assert parse(text) == NUMBERED


def test_slips_of_the_hand_are_not_silent(caplog):
    assert parse("```csv\n1,3.0\n2,3E+00\n```") == Poset(["13", "23"])
    assert len(parse("a < A")) == 2
    assert not caplog.text
    parse("alpha < beta; Beta < gamma")
    assert "`beta` and `Beta` are taken as different" in caplog.text


def test_code_pages(caplog):
    assert load("é < ü".encode("cp1252")) == Poset(["éü"])
    assert "--encoding" in caplog.text
    assert load("ж < я".encode("cp1251"), encoding="cp1251") == Poset(["жя"])
    with pytest.raises(InputError, match="--encoding cp936"):
        load("a≤b".encode("gbk"))


def test_the_papers_form_with_a_graft():
    family = parse("[{}, {1}, {1}, {1,2,3}]", graft=1)
    assert umbral.generating_function(family, 3) == umbral.generating_function("diamonds", 3)
    assert parse("Diamond\nP := [∅,\n {1}];") == Poset([(1, 2)])


def test_keywords_sections_weights_and_labels():
    text = (
        "[START]\nx\nOUT: x\n[Repeat]\na << b\nIn: a\nOut: b\nWEIGHT: b = q*t\n[end]\nz > y\nin: y"
    )
    member = parse(text).member(1)
    assert member.strict_relations() == [(("x", 0), ("b", 1))]
    assert [member.weight(x) for x in member] == [1, "q*t", 1]
    assert parse("a < b < c; label: a=2 b=1 c=3") == Poset(["bc"], strict=["ab"])
    assert parse("lower,upper,strict\na,b,yes\nb,c,0") == Poset(["bc"], strict=["ab"])
    assert parse("(1, 2) < {x,y}; a' < a-b").elements == ("(1, 2)", "{x,y}", "a'", "a-b")


def test_json_families():
    block = '{"relations": [["a", "b"]], "strict": [["a", "b"]], "weights": {"b": 2},'
    block += '"in": ["a"], "out": ["b"]}'
    expected = parse("a << b; weight: b=2; in: a; out: b")
    assert isinstance(expected, Family)
    assert parse(block) == parse(f'{{"version": 1, "repeat": [{block}]}}') == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a < b\nb <= c", r"(?s)line 2: .*`<<`.*b <= c"),
        ("a < b\n\nb < \n", r"(?s)line 3: `<` needs a name.*b <"),
        ("a < b\nb = c", "line 2: `=` is not a relation"),
        ("a < b\nb <- c", "line 2: `<-` is not a relation"),
        ("a < b\nb c", "line 2: expected a relation"),
        ("a, b < c", "comma"),
        ("C# < D", "comment"),
        ("a < b\nin: a", "both `in:` and `out:`"),
        ("a < b\nin: a\nout: bb", "line 3: `bb` is in no relation"),
        ("a < b\nwieght: a=2", "did you mean `weight:`"),
        ("a < b\nweight: a=-1", "line 2: a weight is"),
        ("a < b\nweight: a=1 a=2", "another weight"),
        ("a < b\n[repeat]\na\nin: a\nout: a", "belongs under"),
        ("[middle]\na", "the sections are"),
        ("x,y\na,b\nb,c", "--header or --no-header"),
        ("0 1\n0 0", "--input matrix or --input edges"),
        ("[[0, 1], [0, 0]]", "--input matrix or --input edges"),
        ("0 1 0\n0 0 1\n", "square"),
        ("0 1 0\n0 0 2\n0 0 0", "only 0s and 1s"),
        ("a,b\nb,c,d", "line 2: an edge is two names"),
        ('a,b\n"b,c\nc,d', "never closed"),
        ("[{}, {1}, oops]", "list of sets"),
        ('{"relations": [["a", "b"]],\n oops}', "line 2: this is not JSON"),
        ('{"relatons": []}', 'did you mean "relations"'),
        ('{"version": 2, "relations": []}', "version 1"),
        ("\n# nothing\n", "empty"),
    ],
)
def test_doubts_and_errors(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


def test_flags_settle_doubts():
    assert parse("x,y\na,b", header=True) == Poset(["ab"])
    assert parse("x,y\na,b", header=False) == Poset(["xy", "ab"])
    assert parse("0 1\n0 0", format="matrix") == Poset([(0, 1)])
    assert parse("0 1\n0 1", format="edges") == Poset(["01"])


def soup(*pieces):
    return st.lists(st.sampled_from(pieces), max_size=14).map("".join) | st.text(max_size=20)


POSET_SOUP = soup(
    *'ab01 \n\n,;\t<>="#[]{}:≤²\x00',
    *("<<", "in:", "out:", "weight:", "label:", "[repeat]", "[start]", "[end]", "q*t", "1.5"),
    *("lower", "upper", "strict", '"relations":', '"in":', '"weights":', "[[", "]]", "null"),
)
FORMULA_SOUP = soup(
    *"qxnja12+-*/^(),;0 <=", "qp(", "prod(", "q^n", ",q,n)", ",j,0,n)", "999", "²", "٣"
)
JSON_VALUES = st.recursive(
    st.none() | st.integers(-1, 3) | st.floats() | st.booleans() | st.sampled_from(["a", "b", ""]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(
            st.sampled_from(
                ["relations", "elements", "strict", "weights", "in", "out", "repeat", "id", "a"]
            ),
            inner,
            max_size=3,
        )
    ),
    max_leaves=10,
)


@settings(max_examples=1500)
@given(
    data=POSET_SOUP.map(lambda text: text.encode())
    | st.binary(max_size=12)
    | JSON_VALUES.map(lambda v: json.dumps(v).encode()),
    format=st.sampled_from([None, None, None, "text", "edges", "matrix", "sets", "json"]),
    header=st.sampled_from([None, None, True, False]),
)
def test_the_poset_reader_raises_only_our_errors(data, format, header):
    with suppress(UmbralError):
        assert isinstance(load(data, format=format, header=header), Poset | Family)


@settings(max_examples=500)
@given(text=soup(*"0123x:,n", "inf", "fence", "shape", "shifted", "diamonds", "elongated", "chain"))
def test_the_catalogue_raises_only_our_errors(text):
    with suppress(UmbralError):
        assert isinstance(umbral.named(text), Poset | Family | umbral.InfinitePoset)


EXPRESSIONS = st.recursive(
    st.sampled_from(["q", "x", "n", "j", "0", "1", "2", "q^n"]),
    lambda inner: (
        st.builds("({}){}({})".format, inner, st.sampled_from("+-*/^"), inner)
        | st.builds("qp({},{},{})".format, inner, inner, inner)
        | st.builds("prod({},j,{},{})".format, inner, inner, inner)
    ),
    max_leaves=6,
)


@settings(max_examples=600)
@given(text=FORMULA_SOUP | EXPRESSIONS)
def test_the_formula_readers_raise_only_our_errors(text, monkeypatch):
    monkeypatch.setattr("umbral.closed.proof._MOST_MEMBERS", 3)
    # The first factor is the truth and the second is 1 at n = 1, so the text itself is reached.
    for formula in (text, f"1/qp(x*q,q,n) * (1 + (q^n - q)*({text}))"):
        with suppress(UmbralError):
            assert umbral.prove("chain", formula).status in ("proved", "refuted", "unknown")
    with suppress(UmbralError):
        assert isinstance(umbral.inequalities(f"{text} <= 3"), umbral.GeneratingFunction)
