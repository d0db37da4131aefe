"""The errors that a user's input or set-up can cause."""


class DepconstError(ValueError):
    """A mistake that the user can mend. The message says how."""


class NonConstituentException(DepconstError):
    """The span is no constituent of its sentence's tree."""


class StaleTreeError(DepconstError):
    """The tokens or sentences of a Doc have changed since its trees were made."""


def check_format(what: str, found: object, newest: int) -> None:
    """Refuse stored data unless its version is one from 1 to the newest."""
    if found not in range(1, newest + 1):
        raise DepconstError(
            f"{what} was saved in format {found}, and this spacy_depconst reads formats up to "
            f"{newest}. Upgrade spacy_depconst."
        )
