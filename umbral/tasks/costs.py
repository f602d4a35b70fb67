"""Every fitted constant of the planner, measured on the machine of docs/performance.md.

They only rank methods and size them against the budget, so a factor of two does no harm. Times
are in seconds and sizes in bytes. A name ending in _SHARE or _COPIES is a plain ratio.
benchmarks/fit.py fits the times of single operations again.
"""

import math

# Choosing and checking.
QUICK = 0.08  # once a method is this quick, costing another would take as long as running it
HOPELESS = 100 * 365 * 86400.0  # a longer job is refused, whatever its memory
PLANNED_ELEMENT = 60e-6  # costing every method, for each element of a long poset
# A method whose estimate is only an upper bound is tried before a job this long, for this share of
# its time; and before a refusal, for this long.
LONG_JOB, TRIAL_SHARE, LAST_TRIAL = 10.0, 0.1, 3.0
CHECK_SECONDS, CHECK_FACTOR = 10.0, 3.0  # what a check by another method may take
STARTUP, STARTUP_BYTES = 0.6, 130 * 2**20  # importing Numba, and loading the kernels
# Compiling the kernels of each module, and importing the compiler for that.
COMPILING = {
    "circuits.circuit": 0.3,
    "circuits.kernel.machine": 1.0,
    "circuits.kernel.residues": 1.2,
    "infinite.knuth_compiled": 3.0,
    "lattice.connected.connected_compiled": 1.6,
    "lattice.circuit.filters_compiled": 0.9,
    "lattice.descents.walk_compiled": 3.0,
    "lattice.narrow_compiled": 1.2,
    "lattice.paths.stored_compiled": 1.0,
    "lattice.layers_compiled": 1.1,
    "lattice.paths.paths_compiled": 0.4,
    "lattice.ranks.precedence_compiled": 0.6,
    "lattice.sweep.counts_compiled": 3.2,
    "lattice.sweep.functions_compiled": 1.4,
    "products.skew.determinants_compiled": 0.7,
    "transfer.circuit.unrolling_compiled": 1.2,
}
COMPILER = 0.6
KERNEL_CALL, NUMPY_STARTUP = 0.003, 0.1  # threads and tables, once the kernels are loaded
FORMULA, FORMULA_BYTE = 1e-4, 1e-8  # a product formula, and each byte that it multiplies out
MEMBER_ELEMENT, MEMBER_BYTES = 90e-6, 400  # building and planning a member, for each element
MEMBER_GROWTH = 3  # the work on a member grows at least like this power of its size

# FLINT: a call, and then each coefficient. One of WORD_BITS bits or more is a GMP integer.
FLINT_CALL, SMALL_COEFFICIENT, LARGE_COEFFICIENT = 0.7e-6, 5e-9, 40e-9
WORD_BITS, BITS_THAT_DOUBLE = 62, 2000  # an addition of so many bits takes twice as long
DIVISION_SHARE = 1 / 6  # of a circuit's words; each takes a doubling for each bit of the length
FILLED_SHARE = 1 / 3  # of its final length, for a polynomial on the way there
FRACTION_BITS, FRACTION_BYTES = 300, 150  # a fraction of so many bits takes twice as long
RESULT_COPIES = 5  # a result is held densely, then by its terms, and then printed
LARGEST_EXPANSION = 10**8  # a pure product is not multiplied out into a W of more bytes
ANSWER_COPIES = 2  # the least, for any method: on FLINT, and as Python's integers
COEFFICIENT_OBJECT_BYTES = 200  # a coefficient that is a function, without its terms
PRODUCT_COPIES = 8  # multiplying out a product of binomials holds both sides and their halves
SERIES_PRODUCT_COPIES = 8  # of a product of two series, held by FLINT's transform
SERIES_PASSES = 5  # over a series, to divide it by one binomial

# Sparse polynomials in several variables.
SPARSE_TERM, SPARSE_LARGE_TERM, SPARSE_TERM_BYTES = 15e-9, 120e-9, 300
SPARSE_WORD, SPARSE_MOVE = 20 * FLINT_CALL, 100 * FLINT_CALL  # keeping the denominators in step
SPARSE_FILLED_SHARE = 1 / 20  # of the result's terms, for a value on the way there
FACTORS_THAT_DOUBLE = 16  # with so many beyond one an element, a sum takes twice as long
TRUNCATED_WORD, TRUNCATED_TERM_BYTES = 3 * FLINT_CALL, 20  # on a series in several variables
TRUNCATED_SHARE = 1 / 4  # of the possible exponents of each further variable, that occur
SPARSE_WORKING_SHARE = 1 / 10  # of the largest working polynomial, held beside the result
PRODUCT_TERM_BYTES, PRODUCT_BYTE = 100, 1e-7  # multiplying out the pieces of a split
LARGE_STEPS, STATE_BYTES = 10, 2000  # only the last steps of a poset meet large polynomials
TERMS_PER_FACTOR = 2.0  # the growth of a numerator with each factor beyond one an element
BITS_PER_FACTOR = 1 / 3  # and of its coefficients
MISSING_FACTOR_SHARE = 1 / 8  # of the factors, that an umbral step's term must be multiplied by

# Building a circuit, for each word: in plain Python, and compiled.
PLAIN_UNROLL_WORD, PLAIN_FILTER_WORD, PLAIN_WORD_BYTES = 1.2e-6, 2.0e-6, 120
UNROLL_WORD, FILTER_WORD, WORD_BYTES = 40e-9, 40e-9, 15
ORDERED_ELEMENT = 250e-6  # the search for a thin order, for each element
TABLE_MOVE = 15e-6  # working out one move of a step
WORDS_PER_NODE = 6
FLOOR_POWER = 0.8  # no circuit that we have met has fewer words than its model to this power

# The modular kernel.
KERNEL_WORD, INTERPOLATED_POINT, TRANSFORMED_POINT = 3.3e-9, 4e-6, 0.5e-6
CIRCLE_POINT, SMALLEST_CIRCLE = 0.3e-6, 2**11  # with fewer unknowns, a transform is not worth it
TABLE_WORDS, RESTORED_TERM = 12, 0.6e-6  # for each factor; for each term in several variables
CACHED_SLOTS, WORST_SLOWDOWN = 20_000, 6  # past the cache, the kernel waits for memory
SYMMETRIC_SHARE = 0.55  # of the words, that are left if there is an automorphism
SYMMETRY_MATTERS = range(200_000, 10**10)  # ideals; outside this, no search for one is made
HISTORY_SHARE = 1 / 10  # of the words, that keep a value from one bound to the next
LABELLED_SLOT_SHARE = 1 / 4  # of a layer's covers, that are live when it is walked in tiles

# The ideal lattice.
PLAIN_FILTER, PLAIN_FILTER_BYTES = 6e-6, 250
LONG_MASK = 2500  # a set of so many elements takes twice as long as a small one
PATH_COVER, PATH_LIMB, LAYER = 10e-9, 0.5e-9, 150e-6
PATH_LIMB_BYTES, PATH_COVER_BYTES, PATH_IDEAL_BYTES = 14, 20, 50  # in the widest layer
STORED_COVER, STORED_LIMB = 30e-9, 0.12e-9
IDEALS_PER_THREAD = 20_000  # a layer with fewer is not shared out
LAYERS_HELD = 4  # the worth of layers that listing the ideals holds at once
FRONTIER_STATE, FRONTIER_TRIALS = 0.7e-6, 150  # trying an order costs this many states for each
LONGEST_SEARCH = 6.0  # for an order of the elements
STEINER_PAIR = 3e-6  # finding a realiser, for each pair of incomparable elements
IDEAL_BITS_SHARE = 1 / 4  # the bits of a count of ideals, for each element
SPARSE_IDEAL_TERMS = 10**4  # the most that we expect of a polynomial of ideals

# The walk by descents: adding a limb, and what each cover and each layer adds to that.
LIMB_BITS, WALKED_LIMB, WALKED_COVER, WALKED_LAYER = 56, 0.17e-9, 30e-9, 100e-6
WALKED_TERM, WALKED_TERM_LIMB = 1.5e-6, 0.1e-6  # handing a coefficient to FLINT
WALKED_COVER_BYTES = 110
WALK_CACHE_BYTES, WALK_SLOWDOWN = 8e6, 2  # a larger plane waits for memory
TAIL_SPREAD = 30  # the most terms of the result for each term that is walked

# The sweep. The first three are for each chain: of an ideal in a count, of an ideal at a vector
# of points, and of a run.
SWEEP_COUNT, SWEEP_POINTS, SWEEP_RUN = 0.35e-9, 4e-9, 3.5e-9
SWEEP_CELL = 5e-9  # clearing it
SWEEP_NODE, SWEEP_NODE_BYTES = 15e-9, 5  # the tree of a slab, for each run
SWEEP_VECTOR, SWEEP_CODE, SWEEP_FACTOR = 30e-6, 80e-9, 15e-9  # the tables of a vector of points
SWEEP_MARKED_IDEALS = 1000  # with fewer, no sweep in several variables is costed
SWEEP_PAIR = 100e-9  # listing and multiplying a pair of the middle layer
SWEEP_CUBE, SWEEP_MOST_CUBES = 0.5e-3, 30_000  # the work that is handed to a thread at a time
SWEEP_FRONT_SHARE = 1 / 8  # of a cross-section's cubes, that can be swept at once

# Arrays of parts, and Knuth's search.
ARRAY_ENTRY, ARRAY_STEP, ARRAY_ENTRY_BYTES = 60e-9, 30e-6, 40
ARRAY_COPIES, ARRAY_LONG_BYTES = 3, 200  # an integer of so many bytes takes twice as long
SEARCH_IDEAL, SEARCH_PAIR_OF_TERMS, SEARCH_IDEAL_BYTES = 20e-6, 3e-9, 150
ONE_PASS_TERMS = 75  # so many coefficients of `solid` still fit a double

# Connected filters, trees, determinants and ranks.
CONNECTED_ENTRY = 8e-9  # each word of a filter's row, for each bit of the number of filters
CONNECTED_POWER = 4  # past one word, finding components grows like this power of the size
CONNECTED_SAMPLING = 1e-3  # estimating their number, for each element
ROWS_PER_FILTER = 1.7  # so that the table need not grow if the estimate is a quarter too low
DENSITY_STEP, DENSITY_COPIES = 20e-6, 8  # a sum and a product of densities; those held at once
DENSITY_BYTE, DENSITY_LIST_BYTE = 0.15e-9, 1e-9  # of a polynomial, and of a list of integers
DETERMINANT_BITS = 1e-12  # an exact entry of a row operation, for its bits to the power 1.5
DETERMINANT_ENTRY = 1.5e-9  # the same modulo a prime
PLAIN_PAIR, TALLY = 0.1e-6, 1e-9  # for each cover of the lattice, and each element or chain
PAIR_ELEMENT = 30e-6  # building and planning the poset with one more relation
CLOSE_ENVELOPE_MOVE = 250e-6  # the closer bound on an umbral circuit, for each move of its steps
BUILT_SLOTS = 500_000  # with wider layers, building an umbral circuit waits for memory
FRACTION_RESULT_BYTES = 400  # a probability, without its digits

# Multiplying out the steps of a recurrence.
MATRIX_TERM, MATRIX_MONOMIAL = 300e-6, 2e-6  # a term times a step's; each monomial above its line
MATRIX_TERM_BYTES, MATRIX_MONOMIAL_BYTES = 3000, 100
MATRIX_WRITING_SHARE, MATRIX_WRITING_COPIES = 1.0, 1.8  # of the time and the size of the result
STEP_TERM, STEP_TERM_BYTES = 50e-6, 1200  # building and writing a term of a single step
QUICK_MATRIX = 2.0  # a forecast is made only once the work passes this, as it takes about as long
SAMPLED_STEP, SAMPLED_BLOCK = 0.2, 2.0  # what a forecast may spend on a step, and on a block
SUSTAINED_SHARE = 0.6  # of its early growth; a count that keeps this up is taken as exponential
SURE_SHARE = 1 / 3  # of a forecast; a job is refused only if even this much is too much
MANY_STATES = 1000  # with more, one of them is tried before the steps are worked out for all
LONG_MATRIX = 60.0  # a longer job gets a warning


def addition(length: float, bits: float) -> float:
    """One addition or shift of a polynomial on FLINT."""
    large = LARGE_COEFFICIENT * (1 + bits / BITS_THAT_DOUBLE)
    return FLINT_CALL + length * (SMALL_COEFFICIENT if bits < WORD_BITS else large)


def series_word(terms: float, bits: float) -> float:
    """One word of a circuit, on truncated series."""
    return addition(terms, bits) * (1 + math.log2(terms + 1) * DIVISION_SHARE)


def truncated_word(terms: float) -> float:
    """One word of a circuit, on truncated series in several variables."""
    return TRUNCATED_WORD + terms * SPARSE_TERM


def series_bits(size: int, terms: int) -> float:
    """Of a coefficient: fewer than for an antichain, and than for any poset that we have met."""
    return min(math.log2(math.comb(size + terms, terms)), 4 * math.sqrt(terms) + terms / 4)


def slowdown(slots: float) -> float:
    """How much longer a word takes on the kernel when the circuit has so many slots."""
    return 1 + min(math.log2(1 + slots / CACHED_SLOTS), WORST_SLOWDOWN)


def capped(count: float) -> float:
    """A count as a float that can still be multiplied."""
    return float(min(count, 10**150))
