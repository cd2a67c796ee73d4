"""Just enough SVG for the manual's pictures. A point is a complex number, x + yj."""

from html import escape
from pathlib import Path

# Mid-tones, which show on both a white and a near-black page.
GREY = "#737d8a"
GREEN = "#2c9a52"
BLUE = "#3b82e0"
ORANGE = "#d9680f"


def coordinates(point: complex) -> str:
    return f"{point.real:.1f} {point.imag:.1f}"


class Picture:
    def __init__(self, width: int, height: int, title: str) -> None:
        self.lines = [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"',
            f' viewBox="0 0 {width} {height}" role="img" stroke-linecap="round"',
            ' font-family="Helvetica, Arial, sans-serif">',
            f"<title>{escape(title)}</title>",
        ]

    def path(self, steps: str, colour: str, width: float) -> None:
        self.lines.append(
            f'<path d="{steps}" fill="none" stroke="{colour}" stroke-width="{width:.1f}"/>'
        )

    def line(self, start: complex, end: complex, colour: str, width: float) -> None:
        self.path(f"M{coordinates(start)}L{coordinates(end)}", colour, width)

    def arrowhead(self, tip: complex, heading: complex, colour: str) -> None:
        unit = heading / abs(heading)
        corners = " ".join(coordinates(tip - unit * offset) for offset in (0, 10 + 4.5j, 10 - 4.5j))
        self.lines.append(f'<polygon points="{corners}" fill="{colour}"/>')

    def disc(self, centre: complex, radius: float, colour: str) -> None:
        self.lines.append(
            f'<circle cx="{centre.real:.1f}" cy="{centre.imag:.1f}" r="{radius}" fill="{colour}"/>'
        )

    def text(
        self, at: complex, words: str, colour: str = GREY, size: int = 16, bold: bool = False
    ) -> None:
        """Centres the words on a point."""
        weight = ' font-weight="bold"' if bold else ""
        self.lines.append(
            f'<text x="{at.real:.1f}" y="{at.imag + 0.35 * size:.1f}" text-anchor="middle"'
            f' font-size="{size}" fill="{colour}"{weight}>{escape(words)}</text>'
        )

    def save(self, path: Path) -> None:
        path.write_text("\n".join([*self.lines, "</svg>", ""]), encoding="utf-8")
