"""Groups of people, and the layers on which they meet."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias

from numpy.typing import ArrayLike

from ._cells import Values, listed
from ._matrices import is_table
from ._objects import has_columns, is_mapping, is_path, loaded
from ._part import Part, given, part
from ._tables import Conditions, Frame, Table

Matrix: TypeAlias = Any
"""A row and a column for each group: an array, a data frame with labels, a path, or a `matrix`."""


def group(
    name: str,
    size: float | None = None,
    *,
    susceptibility: float | None = None,
    infectivity: float | None = None,
) -> dict[str, Any]:
    """People who are alike. Sizes may be on any scale, and each number is 1 if left out."""
    return given(name=name, size=size, susceptibility=susceptibility, infectivity=infectivity)


def census(
    file: Table,
    *,
    sheet: str | None = None,
    column: str | int | None = None,
    where: Conditions = None,
    bands: Sequence[float | str] | None = None,
) -> dict[str, Any]:
    """The `groups` in a file or a data frame, whose `column` has their sizes.

    `where` picks rows, such as those of one place. Ages are summed into the `bands` that start at
    these ages, such as [0, 18, 65], or else into those of the model's matrices.
    """
    return given(file=file, sheet=sheet, column=column, where=where, bands=bands)


def matrix(
    source: Matrix,
    *,
    participants: Literal["rows", "columns"] | None = None,
    values: Literal["mean", "per-capita", "totals"] | None = None,
    bands: Sequence[float | str] | None = None,
    sheet: str | None = None,
    column: str | int | None = None,
    where: Conditions = None,
) -> dict[str, Any]:
    """A matrix of contacts, with where it has its `participants` and what its `values` are.

    `bands` are the first ages of its rows, if it has no labels. Of a file or a data frame, `where`
    picks rows, and `column` has the entries if there is a row for each pair of groups.
    """
    source = loaded(source)
    keys = given(participants=participants, values=values, bands=bands)
    keys |= given(sheet=sheet, column=column, where=where)
    return {"file" if is_table(source) else "matrix": source, **keys}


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
    weights: Values | None = None,
    compositions: Any = None,
    file: Any = None,
    sheet: str | None = None,
    column: str | int | None = None,
    where: Conditions = None,
    household: str | int | None = None,
    counts: Literal["households", "people"] | None = None,
    contacts: Matrix | None = None,
    size_exponent: float | None = None,
    strength: float | None = None,
    secondary_attack_rate: float | None = None,
) -> Part:
    """A layer on which everyone is in exactly one household.

    `weights` say how many households have each of the `sizes`, which may also be a dict or a series
    of weights by size, or of sizes by household. Or `compositions` is a list such as
    [{"adult": 2, "child": 1, "weight": 12}], or a data frame with those columns. With `contacts`,
    a matrix of those at home, who lives with whom is drawn to match it.

    In their place, `file` is a table or its path, with a row for each size, household or person.
    `where` picks rows, `household` names the column of ids, and `column` that of the weights or of
    each person's age. `counts` says whether the weights are of households or of people. A table
    with a row for each person may also be the `compositions`.
    """
    reading = given(sheet=sheet, column=column, where=where, household=household)
    compositions = loaded(compositions)
    is_frame = has_columns(compositions) and not (
        is_mapping(compositions) and "file" in compositions
    )
    if is_frame and not reading and "weight" in Frame.of(compositions).columns:
        compositions = _rows(compositions)
    elif is_frame or is_path(compositions):
        compositions, reading = {"file": compositions, **reading}, {}
    return part(
        "households",
        name=name,
        sizes=sizes,
        weights=weights,
        compositions=compositions,
        file=file,
        **reading,
        counts=counts,
        contacts=contacts,
        size_exponent=size_exponent,
        strength=strength,
        secondary_attack_rate=secondary_attack_rate,
    )


def cliques(
    name: str,
    *,
    size: int | None = None,
    sizes: ArrayLike | Mapping[int, float] | None = None,
    weights: Values | None = None,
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
        sizes=sizes,
        weights=weights,
        memberships=memberships,
        size_exponent=size_exponent,
        strength=strength,
        secondary_attack_rate=secondary_attack_rate,
    )


def _rows(table: Any) -> list[dict[str, Any]]:
    columns = {str(label): listed(column) for label, column in Frame.of(table).columns.items()}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
