"""Ekhad and Zeilberger: a graft, a power of a poset, its recurrence, and a closed form."""

from umbral import Block, Family, Poset, UmbralRecurrence, generating_function, graft, solve

p = Poset.from_sets([{}, {1}, {1}, {1, 2, 3}, {1, 2, 3}])
q = Poset.from_sets([{}, {1}, {1}, {1, 2, 3}, {1, 2, 3}, {1, 2, 3, 4, 5}])
print(graft(p, q, k=3).to_sets())

diamonds = Family(Block.from_graft(Poset.from_sets([{}, {1}, {1}, {1, 2, 3}]), k=1))
print(UmbralRecurrence.from_family(diamonds))
print(generating_function(diamonds, 2, catalytic=True))
print(solve(diamonds))
