"""The package's own exceptions. `job` turns the core's status codes into exceptions."""


class LimitError(ValueError):
    """The work asked for is past a limit on level, mass or memory."""

    __module__ = "gasketry"


class EndlessError(ValueError):
    """It has been proved that the chips never come to rest.

    A model that only gives up raises `LimitError`.
    """

    __module__ = "gasketry"


class EscapedError(Exception):
    """A chip had to leave the finite piece of an infinite space."""


class MissingFieldError(ValueError, AttributeError):
    """This result does not have the field that was asked for."""
