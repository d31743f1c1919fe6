#!/usr/bin/env python3
"""Draw docs/speed.svg from the table of docs/benchmarks.md."""

import math
from html import escape
from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent / "docs"

# The label of each bar, by its row's name.
BARS = {
    "bell, 10^6 terms mod 998244353": "10⁶ Bell numbers mod 998244353 (FLINT)",
    "bell, 10^6 terms mod 10^9+7": "the same mod 10⁹+7 (FLINT)",
    "bell, 4000 exact terms": "4000 exact Bell numbers (FLINT)",
    "equation 2A+1-exp(A) = x, 131072 terms mod 998244353": "131072 terms of an equation's solution (FLINT)",
    "far: order 10^5 at 10^18 mod 998244353": "term 10¹⁸ of a recurrence of order 10⁵ (FLINT)",
    "far: Motzkin number 10^6, exact": "the millionth Motzkin number (FLINT)",
    "pari: partitions, 10^5 exact terms": "10⁵ partition numbers (PARI/GP)",
    "huffman, 32768 exact terms": "32768 counts of Huffman codes (FLINT)",
    "knapsack, whole formula of Lar4": "a knapsack's formula, six large coins (LattE)",
}
TICKS = [1, 2, 5, 10, 20, 50, 100]

# In pixels.
LEFT, DECADE, TOP, ROW = 340, 170, 36, 26


def ratios() -> dict[str, float]:
    rows = (line.strip("| ").split(" | ") for line in (DOCS / "benchmarks.md").read_text().splitlines())
    return {row[0]: float(row[3].removesuffix("x")) for row in rows if row[0] in BARS}


def across(ratio: float) -> int:
    return round(LEFT + DECADE * math.log10(ratio))


def main() -> None:
    bottom, found = TOP + ROW * len(BARS), ratios()
    width, height = across(TICKS[-1]) + 40, bottom + 28
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="sans-serif" '
        'font-size="13" fill="#222">',
        f'<rect width="{width}" height="{height}" fill="#fff"/>',
        f'<text x="{LEFT}" y="22" font-weight="bold">Times as fast as the peer (logarithmic scale)</text>',
    ]
    for tick in TICKS:
        parts.append(f'<path d="M{across(tick)} {TOP}V{bottom}" stroke="#ddd"/>')
        parts.append(f'<text x="{across(tick)}" y="{bottom + 18}" text-anchor="middle">{tick}</text>')
    for place, (name, label) in enumerate(BARS.items()):
        top, end = TOP + ROW * place, across(found[name])
        parts.append(f'<text x="{LEFT - 8}" y="{top + 18}" text-anchor="end">{escape(label)}</text>')
        parts.append(f'<rect x="{LEFT}" y="{top + 5}" width="{end - LEFT}" height="{ROW - 9}" fill="#2b6cb0"/>')
        parts.append(f'<text x="{end + 5}" y="{top + 18}">{found[name]:.1f}</text>')
    (DOCS / "speed.svg").write_text("\n".join([*parts, "</svg>\n"]), encoding="utf-8")


if __name__ == "__main__":
    main()
