"""Matplotlib figures as images that live inside the page."""

import base64
import io
import warnings
from collections.abc import Callable

import matplotlib
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure

INK = "#1b2033"
GREY = "#8b93a7"
# Told apart with any colour blindness, and in grey print by their lightness.
COLORS = ("#0f766e", "#e08a1e", "#3b5bdb", "#c2418c", "#56b4e9", "#7a5c2e", "#6b7280")

FULL_WIDTH = (8.6, 2.9)
HALF_WIDTH = (4.2, 2.7)


def chart(
    draw: Callable[[Axes], object], description: str, size: tuple[float, float] = FULL_WIDTH
) -> Markup:
    """An <img> of what `draw` plots. `description` is its text for those who cannot see it."""
    svg = io.BytesIO()
    with matplotlib.rc_context(), warnings.catch_warnings():
        _use_style()
        # Text stays text in the SVG, so the browser finds the glyphs that Matplotlib lacks.
        warnings.filterwarnings("ignore", message="Glyph .* missing|Matplotlib currently does not")
        figure = Figure(figsize=size, layout="constrained")
        draw(figure.add_subplot())
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return Markup('<img class="chart" alt="{}" src="data:image/svg+xml;base64,{}">').format(
        description, base64.b64encode(svg.getvalue()).decode()
    )


def _use_style() -> None:
    matplotlib.rcdefaults()  # a user's matplotlibrc could ask for LaTeX, or white on black
    matplotlib.rc("svg", fonttype="none", hashsalt="myoplay")
    matplotlib.rc("text", parse_math=False, color=INK)  # a $ in a name is just a $
    matplotlib.rc("font", size=9.5, **{"sans-serif": ["Helvetica", "Arial", "DejaVu Sans"]})
    matplotlib.rc("axes", edgecolor=GREY, labelcolor=INK, axisbelow=True, grid=True)
    matplotlib.rc("axes", titlelocation="left", titlesize=10.5, titleweight="bold")
    matplotlib.rc("axes", prop_cycle=f"cycler(color={list(COLORS)})")
    matplotlib.rc("axes.grid", axis="y")
    matplotlib.rc("axes.spines", top=False, right=False)
    matplotlib.rc("grid", color="#e4e7ee")
    matplotlib.rc("xtick", color=GREY, labelcolor=INK)
    matplotlib.rc("ytick", color=GREY, labelcolor=INK)
    matplotlib.rc("legend", frameon=False)
    matplotlib.rc("date", converter="concise")
