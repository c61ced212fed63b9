import os
from dataclasses import dataclass

from ._description import flag, run


@dataclass(frozen=True, repr=False)
class Figure:
    """A plot, which shows itself in a notebook."""

    svg: str

    def png(self) -> bytes:
        """The plot as a PNG image, fine enough to print."""
        return bytes(run("render", svg=self.svg, file="figure.png"))

    def save(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Writes it as SVG, PNG or PDF, as the name says. A failure leaves any old file whole.

        A file that is not one of epigrowth's plots is replaced only with `force`.
        """
        file = os.fspath(path)
        contents = run("render", svg=self.svg, file=file)
        try:
            run("write_plot", file=file, contents=contents, force=flag("force", force))
        except ValueError as error:
            raise OSError(str(error)) from None

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return "<a plot, to show in a notebook or to save>"


def figure(
    kept: bytes, title: str | None, x_label: str | None, y_label: str | None, **request: bool
) -> Figure:
    """The figure that a result has kept, with any of these in place of its own words."""
    return Figure(run("svg", figure=kept, title=title, x_label=x_label, y_label=y_label, **request))
