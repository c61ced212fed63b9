"""Groups of people, and the layers on which they meet."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from ._cells import listed
from ._objects import has_columns, is_mapping, is_series
from ._part import Part, given, part
from ._tables import Frame

Matrix: TypeAlias = Any
"""A row and a column for each group: an array, a data frame with labels, or the path of a file."""


def group(
    name: str,
    size: float | None = None,
    *,
    susceptibility: float | None = None,
    infectivity: float | None = None,
) -> dict[str, Any]:
    """People who are alike. Sizes may be on any scale, and each number is 1 if left out."""
    return given(name=name, size=size, susceptibility=susceptibility, infectivity=infectivity)


def edges(
    name: str,
    *,
    contacts: float | Matrix | None = None,
    degrees: Mapping[str, Any] | None = None,
    mixing: Matrix | None = None,
    turnover: float | None = None,
    strength: float | None = None,
    secondary_attack_rate: float | None = None,
) -> Part:
    """A layer of contacts that last, so that only the first along each infects.

    `contacts` is a mean, or the mean for a person of each row's group with each column's. In its
    place, `degrees` is a network or a dict of them by group, and `mixing` has shares in each row.
    `turnover` is the rate at which an edge ends, and each of its ends takes a new partner.
    """
    return part(
        "edges",
        name=name,
        contacts=contacts,
        degrees=degrees,
        mixing=mixing,
        turnover=turnover,
        strength=strength,
        secondary_attack_rate=secondary_attack_rate,
    )


def casual(
    name: str,
    *,
    contacts: float | Matrix | None = None,
    degrees: Mapping[str, Any] | None = None,
    mixing: Matrix | None = None,
    strength: float | None = None,
) -> Part:
    """A layer on which each contact is with a new person. The keys are as for `edges`."""
    return part(
        "casual", name=name, contacts=contacts, degrees=degrees, mixing=mixing, strength=strength
    )


def households(
    name: str,
    *,
    sizes: ArrayLike | Mapping[int, float] | None = None,
    weights: ArrayLike | None = None,
    compositions: Any = None,
    file: Any = None,
    sheet: str | None = None,
    column: str | None = None,
    size_exponent: float | None = None,
    strength: float | None = None,
    secondary_attack_rate: float | None = None,
) -> Part:
    """A layer on which everyone is in exactly one household.

    `weights` say how many households have each of the `sizes`, which may also be a dict or a series
    of weights by size. In their place, `file` is a table of the two, or its path. Or `compositions`
    is a list such as [{"adult": 2, "child": 1, "weight": 12}], or a data frame with those columns.
    """
    return part(
        "households",
        name=name,
        **_sizes(sizes, weights),
        compositions=_rows(compositions) if has_columns(compositions) else compositions,
        file=file,
        sheet=sheet,
        column=column,
        size_exponent=size_exponent,
        strength=strength,
        secondary_attack_rate=secondary_attack_rate,
    )


def cliques(
    name: str,
    *,
    size: int | None = None,
    sizes: ArrayLike | Mapping[int, float] | None = None,
    weights: ArrayLike | None = None,
    memberships: Mapping[str, Any] | None = None,
    size_exponent: float | None = None,
    strength: float | None = None,
    secondary_attack_rate: float | None = None,
) -> Part:
    """A layer of classes, teams or triangles, with one `size`, or with `sizes` as for `households`.

    `memberships` is the distribution of how many a person is in, such as `poisson(2)`, or else 1.
    """
    return part(
        "cliques",
        name=name,
        size=size,
        **_sizes(sizes, weights),
        memberships=memberships,
        size_exponent=size_exponent,
        strength=strength,
        secondary_attack_rate=secondary_attack_rate,
    )


def _sizes(sizes: Any, weights: Any) -> dict[str, Any]:
    if weights is None and (is_mapping(sizes) or is_series(sizes)):
        pairs = list(sizes.items())
        return {"sizes": [size for size, _ in pairs], "weights": [weight for _, weight in pairs]}
    if is_series(weights) and not is_series(sizes) and sizes is not None:
        # Counts of values come in the order of their frequency, with the sizes as their labels.
        by_size = dict(weights.items())
        if by_size.keys() == set(sizes):
            weights = [by_size[size] for size in sizes]
    return {"sizes": sizes, "weights": weights}


def _rows(table: Any) -> list[dict[str, Any]]:
    columns = {str(label): listed(column) for label, column in Frame.of(table).columns.items()}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
