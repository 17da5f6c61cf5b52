"""Warnings, notes and reasons that code can tell apart without reading their words."""

from collections.abc import Hashable, Iterable
from typing import Any, Self

import numpy as np


class Message(str):
    """A sentence for people, with the `kind` of thing that it says and the `key` that it is about.

    A sentence that no code needs to recognise stays a plain `str`.
    """

    kind: str
    key: str
    nodes: np.ndarray | None
    """Among many plants, those that it is about; None if it is about them all."""

    def __new__(cls, text: str, kind: str = "", key: str = "", nodes: Any = None) -> Self:
        message = super().__new__(cls, text)
        message.kind, message.key = kind, key
        message.nodes = None if nodes is None else np.asarray(nodes, int)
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


def nodes_of(message: str) -> np.ndarray | None:
    """The plants that a message is about; None if it is about them all."""
    return getattr(message, "nodes", None)


def about(message: str, nodes: Any) -> Message:
    """The same message, about these plants."""
    return Message(message, kind_of(message), key_of(message), nodes)


def renumbered(messages: Iterable[str], places: np.ndarray) -> list[str]:
    """The messages after each node has moved to its entry of `places`, or has gone if that is -1."""
    found = []
    for each in messages:
        if (nodes := nodes_of(each)) is None:
            found.append(each)
        elif len(moved := np.unique(places[nodes][places[nodes] >= 0])):
            found.append(about(each, moved))
    return found


def distinct(messages: Iterable[str]) -> list[str]:
    """The first message on each subject, about the nodes of them all."""
    alike: dict[Hashable, list[str]] = {}
    for each in messages:
        alike.setdefault(subject_of(each), []).append(each)
    found = []
    for first, *others in alike.values():
        if others and nodes_of(first) is not None:
            known = [x for each in (first, *others) if (x := nodes_of(each)) is not None]
            first = about(first, np.unique(np.hstack(known)) if len(known) > len(others) else None)
        found.append(first)
    return found


def as_data(messages: Iterable[str]) -> list[Any]:
    """Messages as JSON can hold them."""
    return [
        [each, each.kind, each.key, None if each.nodes is None else each.nodes.tolist()]
        if isinstance(each, Message)
        else each
        for each in messages
    ]


def from_data(data: Iterable[Any]) -> list[str]:
    """The reverse of `as_data`."""
    return [each if isinstance(each, str) else Message(*each) for each in data]
