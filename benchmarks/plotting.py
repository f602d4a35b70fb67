"""The plot of docs/performance.md."""

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter


def draw_growth(curves: dict[str, dict[int, float]], path: str) -> None:
    """For each job, the seconds by n. On these axes a power of n is a straight line."""
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for (job, seconds), marker in zip(curves.items(), "os^D", strict=False):
        axes.loglog(list(seconds), list(seconds.values()), marker=marker, label=job)
    for axis, ticks in (
        (axes.xaxis, [10, 20, 50, 100, 200, 500]),
        (axes.yaxis, [0.3, 1, 3, 10, 30]),
    ):
        axis.set_ticks(ticks, map(str, ticks))
        axis.set_minor_formatter(NullFormatter())
    axes.set(xlabel="n", ylabel="seconds, whole process")
    axes.grid(alpha=0.3)
    axes.legend(loc="upper left")
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "umbral"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
