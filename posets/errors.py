"""Every error that `posets` and `umbral` raise on purpose."""


class UmbralError(Exception):
    """The base of the errors that umbral raises on purpose.

    It is raised itself if a cluster fails, and the command then exits with 4.

    Examples
    --------
    >>> from umbral import Poset, UmbralError
    >>> try:
    ...     Poset([(1, 2), (2, 1)])
    ... except UmbralError as error:
    ...     print(type(error).__name__)
    InputError
    """


class InputError(UmbralError, ValueError):
    """The input is wrong or in doubt. The command exits with 2.

    It is also a `ValueError`.

    Examples
    --------
    >>> from umbral import InputError, Poset
    >>> try:
    ...     Poset([(1, 2), (2, 1)])
    ... except InputError as error:
    ...     print(error)
    the relations hold a cycle: 1 < 2 < 1
    """


class TooLargeError(UmbralError):
    """The job passes a stated limit or the memory budget. The command exits with 3.

    Where the size can be foreseen, it is raised before the work starts.

    Examples
    --------
    >>> from umbral import TooLargeError, named
    >>> try:
    ...     named("boolean:100")
    ... except TooLargeError:
    ...     print("refused")
    refused
    """

    # Raised itself, it means a stated limit. The other causes have classes in `umbral`:
    # `OutOfMemory`, `OutOfTime` and `NoRoute`.

    def __init__(self, *args: object, advice: str = "") -> None:
        """The advice is kept apart, since a caller may have better."""
        self.reason, self.advice = str(Exception(*args)), advice
        super().__init__(*([f"{self.reason}; {advice}"] if advice else args))


class CheckError(UmbralError):
    """With ``check=True``, an independent route gave another answer. The command exits with 1.

    It points to a fault in umbral, in the machine or in saved work, and not in the input.

    Examples
    --------
    >>> from umbral import CheckError, count_extensions
    >>> try:
    ...     print(count_extensions("3x3", check=True))
    ... except CheckError as error:
    ...     print("do not trust this result:", error)
    42
    """


def with_advice(refusal: TooLargeError, advice: str) -> TooLargeError:
    """The same refusal, with this advice in place of its own."""
    return type(refusal)(refusal.reason, advice=advice)


class NoBlocksError(Exception):
    """Why no blocks were found for a pattern, which may itself be sound. No caller sees it."""
