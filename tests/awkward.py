"""Families that make an export hard."""

from umbral import Block, Family, Poset, parse

LOW, HIGH = "a*) \\input{x} #", "<b&_'\"$%>"
AWKWARD = Family(Block(Poset([(LOW, HIGH)], weights={HIGH: "q*lambda*f"}), [LOW], [HIGH]))
# The middle element has weight 0 between two that are carried, so the recurrence keeps a variable.
POLE = parse("a < m < b; in: a b; out: a b; weight: m=0")
# No labelling gives these strict relations, so the states record ties.
TIES = parse("a << c; b << d; a < d; b < c; in: a b; out: c d")
# Its members end only at every other point of the cycle, and the end takes two steps.
GAPS = Family(
    [
        Block(parse("a << b; a < c; weight: b=q*t"), ["a"], ["b", "c"]),
        Block(parse("b < d; c < d; weight: d=2"), ["b", "c"], ["d"]),
    ],
    end=Block(parse("y < z; a < z"), ["a"]),
)
