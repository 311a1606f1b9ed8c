"""The errors a user can cause. Their messages are plain text, written to be shown as they are."""

from typing import Self

from ksp_core.model.notes import Fix, Note


class InputError(ValueError):
    """A file, setting or link that cannot be used; the message gives the place and the cause.

    >>> print(InputError("a name cannot be blank.", place="Line 2").within("clubs.csv"))
    clubs.csv: Line 2: a name cannot be blank.
    """

    def __init__(self, *args: object, place: str = "") -> None:
        super().__init__(*args)
        #: The message without its place.
        self.cause = args[0] if args and isinstance(args[0], Note) else Note("refusal", str(self))
        self.place = place
        if place:
            self.args = (f"{place}: {self.cause}",)

    @property
    def fixes(self) -> tuple[Fix, ...]:
        """The reading options that would help."""
        return self.cause.fixes

    def within(self, file: str) -> Self:
        """The same error, with the name of its file before the place."""
        return type(self)(self.cause, place=": ".join(filter(None, [file, self.place])))


class IllegalStep(InputError):
    """An improvement that breaks a rule; the message names the rule and the sets."""
