"""The errors a user can cause. Their messages are plain text, written to be shown as they are."""


class InputError(ValueError):
    """A file, setting or link that cannot be used; the message gives the place and the cause."""


class IllegalStep(InputError):
    """An improvement that breaks a rule; the message names the rule and the sets."""
