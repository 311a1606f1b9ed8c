"""The errors a user can cause. Their messages are plain text, written to be shown as they are."""

from ksp_core.model.notes import Fix, Note


class InputError(ValueError):
    """A file, setting or link that cannot be used; the message gives the place and the cause."""

    @property
    def fixes(self) -> tuple[Fix, ...]:
        """The reading options that would help, if the message is a `Note`."""
        return self.args[0].fixes if isinstance(self.args[0], Note) else ()


class IllegalStep(InputError):
    """An improvement that breaks a rule; the message names the rule and the sets."""
