"""Every error that `posets` and `umbral` raise on purpose."""


class UmbralError(Exception):
    """The base of the family."""


class InputError(UmbralError, ValueError):
    """The input is wrong or in doubt. The command exits with 2."""


class TooLargeError(UmbralError):
    """The job passes a stated limit or the memory budget. The command exits with 3."""


class CheckError(UmbralError):
    """An independent route gave another answer. The command exits with 1."""
