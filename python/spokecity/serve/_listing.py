"""Searching and paging, for every list in the REST interface."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Depends, Query

from ._shelf import Row, Shelf

Search = Annotated[str, Query(max_length=100, description="Words that must all occur")]


def matching(search: str, *columns: str) -> tuple[str, list[str]]:
    """A condition, and its values."""
    words = list(dict.fromkeys(search.casefold().split()))[:8]
    text = " || ' ' || ".join(columns)
    return " AND ".join(["1", *[f"instr(fold({text}), ?)"] * len(words)]), words


@dataclass(frozen=True)
class Pager:
    page: int
    limit: int

    def of(
        self, shelf: Shelf, query: str, order: str, *values: Any, shown: Callable[[Row], Row] = dict
    ) -> Row:
        window = self.limit, (self.page - 1) * self.limit
        rows = shelf.all(f"{query} ORDER BY {order} LIMIT ? OFFSET ?", *values, *window)
        return {
            "items": list(map(shown, rows)),
            "total": shelf.value(f"SELECT count(*) FROM ({query})", *values),
            "page": self.page,
            "limit": self.limit,
        }


async def _pager(
    page: Annotated[int, Query(ge=1, le=10**9)] = 1, limit: Annotated[int, Query(ge=1, le=100)] = 24
) -> Pager:
    return Pager(page, limit)


Paged = Annotated[Pager, Depends(_pager)]
