# SPDX-License-Identifier: GPL-2.0-only
"""The exception for input that a command cannot use."""


class InputError(Exception):
    """A problem with the user's file or options. The message is shown to the user.

    identifier names the kind of problem in --json output.
    """

    def __init__(self, message: str, identifier: str = "bad-input"):
        super().__init__(message)
        self.identifier = identifier
