"""A model as plain data, which pickles, and the engine that is made from it where it is used."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypedDict

import numpy as np

from . import _native
from ._attachments import Attachment, File, Function
from ._cells import dated, refuse_times
from ._column import header
from ._edges import Edges
from ._executor import Executor, Workers
from ._matrices import MATRIX_KEYS, matrix_file
from ._part import given
from ._sources import COLUMN_KEYS, DATA_KEYS, settled
from ._tree import TABLES_OF_NAMES, plain, restored


class Sampling(TypedDict, total=False):
    """The keywords that say how a model is sampled. `Model.solve` explains them."""

    method: str
    samples: float | None
    precision: float | None
    seed: int
    threads: int | None


@dataclass(frozen=True)
class Description:
    tree: Any
    overrides: dict[str, Any] = field(default_factory=dict)
    attachments: dict[str, Attachment] = field(default_factory=dict)

    @classmethod
    def of(cls, tree: Mapping[str, Any]) -> "Description":
        attachments: dict[str, Attachment] = {}
        return cls(plain(tree, attachments), {}, attachments)

    def set(self, overrides: Mapping[str, Any]) -> "Description":
        # Earlier overrides join the tree, so that these outrank them.
        tree = self.run("tidied")
        attachments = self._named_in(tree)
        added = {key: self.value_for(key, overrides, attachments) for key in overrides}
        return Description(tree, added, attachments)

    def in_memory(self) -> list[str]:
        """The names of the attachments that no model file could name."""
        named = self._named_in(self.run("written_out")).items()
        return [name for name, held in named if not (isinstance(held, File) and held.is_at(name))]

    def _named_in(self, tree: Any) -> dict[str, Attachment]:
        text = json.dumps(tree)
        return {name: held for name, held in self.attachments.items() if json.dumps(name) in text}

    def value_for(
        self, key: str, overrides: Mapping[str, Any], attachments: dict[str, Attachment]
    ) -> Any:
        """One of the `overrides` as a plain tree, to be put at its dotted `key`."""
        *tables, last = key.split(".")
        if tables and tables[-1] in TABLES_OF_NAMES and last != "file":
            return plain(overrides[key], attachments)
        if last not in DATA_KEYS or overrides[key] is None:
            return plain(overrides[key], attachments, last)
        path = ".".join(tables)
        changes = {
            other.removeprefix(f"{path}."): value
            for other, value in overrides.items()
            if other.rpartition(".")[0] == path
        }
        if last == "file" and tables and tables[-1] in MATRIX_KEYS:
            changes["file"] = matrix_file(changes["file"])
        table = overrides[path] if path in overrides else self._table_at(tables)
        return plain(_changed(table, changes, path).get(last), attachments, last)

    def _table_at(self, path: list[str]) -> dict[str, Any]:
        """The table at these keys, which is empty if there is none. A stage goes by its name."""
        found: Any = restored(self.run("tidied"), self.attachments, with_paths=False)
        for key in path:
            if isinstance(found, list):
                found = {item.get("name"): item for item in found if isinstance(item, dict)}
            found = found.get(key) if isinstance(found, dict) else None
        return found if isinstance(found, dict) else {}

    def to_dict(self, *, with_paths: bool = True) -> dict[str, Any]:
        return dict(restored(self.run("written_out"), self.attachments, with_paths=with_paths))

    @cached_property
    def _engine(self) -> _native.Model:
        held = self.attachments.items()
        data = {
            "tree": self.tree,
            "overrides": self.overrides,
            "files": [own.plain(name) for name, own in held if isinstance(own, File)],
            "graphs": [own.plain(name) for name, own in held if isinstance(own, Edges)],
        }
        return _native.Model(data, {name: own for name, own in held if isinstance(own, Function)})

    def run(
        self,
        command: str,
        sampling: Sampling | None = None,
        executor: Executor | None = None,
        /,
        **request: Any,
    ) -> Any:
        """What the engine answers. It has the default of any field that is None."""
        if unknown := [key for key in sampling or () if key not in Sampling.__annotations__]:
            raise TypeError(f"unexpected keyword argument {unknown[0]!r}")
        request = given(**request, **(sampling or {}))
        if "until" in request:
            request["until"] = dated(request["until"])
        for value in request.values():
            refuse_times(value)
        workers = None if executor is None else Workers(executor, self._work)
        try:
            return self._engine.run(command, request, workers)
        except ValueError as error:
            if workers and workers.failure:
                raise workers.failure from workers.failure.__cause__
            cause = None
            for function in self.attachments.values():
                if isinstance(function, Function) and function.failure:
                    cause, function.failure = function.failure, None
            raise error from cause
        finally:
            if workers:
                workers.close()

    def _work(self, job: bytes) -> bytes:
        return bytes(self.run("job", job=job))

    def __reduce__(self) -> tuple[Any, ...]:
        return Description, (self.tree, self.overrides, self.attachments)


def _changed(table: Any, changes: dict[str, Any], path: str) -> dict[str, Any]:
    """A table of a model with these changes, whose data are read beside the keys that stay."""
    before = dict(table) if isinstance(table, Mapping) else {}
    if "file" in changes and path.rpartition(".")[2] not in TABLES_OF_NAMES:
        before.setdefault("kind", "graph" if path == "network" else "discrete")
    after = settled(before | changes)
    if "file" not in changes:
        return after
    kept = [key for key in COLUMN_KEYS if key not in changes]
    if any(_headers(after.get(key)) != _headers(before.get(key)) for key in kept):
        raise ValueError(
            f"the columns of this {path}.file must be named anew; set the whole of {path}"
        )
    return after


def _headers(names: Any) -> list[str]:
    return [header(name) for name in (names if isinstance(names, list) else [names])]


def flag(name: str, value: Any) -> bool:
    """True or False. Any text would count as true, even "no" or the name of a file."""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    raise TypeError(f"{name} must be True or False, got {value!r}")


def read_model(path: str) -> Any:
    """The tree of a model file. It is checked here, where an error can still give its line."""
    engine = _native.Model({"path": path}, {})
    engine.run("check", {}, None)
    return engine.run("tidied", {}, None)


def run(command: str, **request: Any) -> Any:
    """What the engine answers to a command that needs no model."""
    return Description({}).run(command, **request)
