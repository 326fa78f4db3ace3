"""Refusals that are not about one field's value."""


class ConflictError(Exception):
    """The request is well formed, but the present state forbids it. Pages show the message; the API answers 409."""


class EditedMeanwhileError(ConflictError):
    """Someone else saved the record after this user opened it."""
