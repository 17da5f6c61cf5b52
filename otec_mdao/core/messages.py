"""Warnings, notes and reasons that code can tell apart without reading their words."""

from collections.abc import Hashable, Iterable
from typing import Self


class Message(str):
    """A sentence for people, with the `kind` of thing that it says and the `key` that it is about.

    A sentence that no code needs to recognise stays a plain `str`.
    """

    kind: str
    key: str

    def __new__(cls, text: str, kind: str = "", key: str = "") -> Self:
        message = super().__new__(cls, text)
        message.kind, message.key = kind, key
        return message


def kind_of(message: str) -> str:
    """A message's kind; empty for a plain sentence."""
    return getattr(message, "kind", "")


def key_of(message: str) -> str:
    """The key that a message is about; empty for a plain sentence."""
    return getattr(message, "key", "")


def subject_of(message: str) -> Hashable:
    """What messages that differ only in their figures share."""
    return (kind, key_of(message)) if (kind := kind_of(message)) else str(message)


def distinct(messages: Iterable[str]) -> list[str]:
    """The first message on each subject."""
    found: dict[Hashable, str] = {}
    for each in messages:
        found.setdefault(subject_of(each), each)
    return list(found.values())


def as_data(messages: Iterable[str]) -> list[str | list[str]]:
    """Messages as JSON can hold them."""
    return [[each, each.kind, each.key] if isinstance(each, Message) else each for each in messages]


def from_data(data: Iterable[str | list[str]]) -> list[str]:
    """The reverse of `as_data`."""
    return [each if isinstance(each, str) else Message(*each) for each in data]
