"""Rough numbers, for plans and refusals."""


def show_seconds(seconds: float) -> str:
    for unit, size in (("years", 365 * 86400), ("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * size:
            return f"{show_count(seconds / size)} {unit}"
    return f"{max(seconds, 0.01):.2g} s" if seconds < 10 else f"{seconds:.0f} s"


def show_count(count: float) -> str:
    if count >= 1e9:
        return f"{min(count, 1e300):.0e}".replace("e+0", "e").replace("e+", "e")
    return f"{float(f'{count:.2g}') if count >= 1000 else count:,.0f}"


def show_bytes(size: float) -> str:
    size = min(size, 1e300)
    for unit in ("bytes", "kB", "MB", "GB", "TB"):
        if size < 999.5:
            return f"{size:.3g} {unit}"
        size /= 1000
    return f"{size * 1e15:.0e} bytes".replace("e+", "e")
