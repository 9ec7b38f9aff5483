"""The difference between two pictures, as lines of text for a failing test."""

from .picture import Picture

_MARGIN = 6
_MOST_COLUMNS, _MOST_ROWS = 72, 24


def _span(first: int, others: list[int], length: int, most: int) -> range:
    """It holds `first`, and as many of the others as fit."""
    start = max(0, min(others) - _MARGIN, min(first - most // 2, length - most))
    return range(start, min(length, max(others) + _MARGIN + 1, start + most))


def _mark(actual: int, expected: int) -> str:
    if actual == expected:
        return "#" if actual else "."
    return "+" if actual > expected else "-"


def describe(actual: Picture, expected: Picture) -> list[str]:
    """No lines if they are equal."""
    shapes = [f"{each.width}x{each.height} with levels to {each.max_level}"
              for each in (actual, expected)]
    if shapes[0] != shapes[1]:
        return [f"The picture is {shapes[0]}, and the expected one is {shapes[1]}."]
    wrong = [i for i, pair in enumerate(zip(actual.levels, expected.levels)) if pair[0] != pair[1]]
    if not wrong:
        return []
    xs, ys = [i % actual.width for i in wrong], [i // actual.width for i in wrong]
    columns = _span(xs[0], xs, actual.width, _MOST_COLUMNS)
    rows = _span(ys[0], ys, actual.height, _MOST_ROWS)
    count = "1 pixel differs" if len(wrong) == 1 else f"{len(wrong)} pixels differ"
    return [f"{count}; + is too bright, and - too dark. This is x={columns[0]}..{columns[-1]}, "
            f"y={rows[0]}..{rows[-1]}:",
            *("".join(_mark(actual[x, y], expected[x, y]) for x in columns) for y in rows)]
