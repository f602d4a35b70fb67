"""Product formulas, splitting a poset into pieces, and Sagan's bijections."""
