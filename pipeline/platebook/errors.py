"""The errors that a user can cause or act on."""


class InputError(ValueError):
    """Bad input. The message names the file, the key, the value and what is allowed."""


class AccuracyError(RuntimeError):
    """A case missed its stated accuracy at the finest resolution."""
