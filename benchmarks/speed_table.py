"""The measurements of `speed.py` as Markdown tables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np
from measuring import Values
from numpy.typing import ArrayLike

LEAST_RATIOS = {"tower-history": 3, "tower-fibre": 1.5, "tower-pushover": 2}
PEAKS, DAMAGE = 0.01, 0.03
"""The most by which the two sides may differ."""


def tables(found: dict[str, Values]) -> str:
    pairs = [side_by_side(name, row) for name, row in found.items() if "script" in row]
    others = [line for name, row in found.items() if "script" not in row for line in alone(name, row)]
    heads = ("Row", "Script, s", "Rangka, s", "Ratio", "Stepping ratio", "Script, MB", "Rangka, MB", "Difference")
    parts = ((pairs, (*heads, "Target")), (others, ("Row", "Measure", "Result", "Target")))
    return "\n\n".join(markdown([head, ["---"] * len(head), *rows]) for rows, head in parts if rows)


def markdown(rows: Iterable[Iterable[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def verdict(target: str, is_met: bool) -> str:
    return f"{target}: {'met' if is_met else '**missed**'}"


def side_by_side(name: str, row: Values) -> list[str]:
    ours, theirs = row["rangka"], row["script"]
    ratio, gaps = theirs["cpu"] / ours["cpu"], differences(ours, theirs)
    notes = [f"{what} {100 * gap:.2f} %" for what, gap in gaps.items()]
    if ours.get("status") != theirs.get("status"):
        notes.append(f"Rangka {ours['status']}, the script {theirs['status']}")
    targets = [verdict(f"ratio {LEAST_RATIOS[name]}", ratio >= LEAST_RATIOS[name])] if name in LEAST_RATIOS else []
    if any(gap > (DAMAGE if what == "damage" else PEAKS) for what, gap in gaps.items()):
        targets.append(verdict("agreement", False))
    return [
        f"`{name}`",
        *(f"{side['cpu']:.1f}" for side in (theirs, ours)),
        f"{ratio:.2g}" if ratio < 1 else f"{ratio:.2f}",
        f"{theirs['stepping'] / ours['stepping']:.1f}" if "stepping" in ours else "",
        *(f"{side['megabytes']:.0f}" for side in (theirs, ours)),
        ", ".join(notes),
        "; ".join(targets),
    ]


def differences(ours: Values, theirs: Values) -> dict[str, float]:
    if "shear" not in ours:
        return {key: gap(ours[key], theirs[key]) for key in ("periods", "roof", "drifts", "damage") if key in ours}
    # The curves are compared on their way up, and by where they end.
    rising = np.array(theirs["roof"][1 : int(np.argmax(theirs["shear"])) + 1])
    on_ours = np.interp(rising, ours["roof"], ours["shear"])
    return {
        "peak shear": gap(max(ours["shear"]), max(theirs["shear"])),
        "curve": gap(on_ours, theirs["shear"][1 : len(rising) + 1]),
        "last roof": gap(ours["roof"][-1], theirs["roof"][-1]),
    }


def gap(ours: ArrayLike, theirs: ArrayLike) -> float:
    """The worst of several values, each against its own size."""
    return float(np.max(np.abs(np.subtract(ours, theirs)) / np.maximum(np.abs(theirs), 1e-12)))


def alone(name: str, row: Values) -> Iterator[list[str]]:
    for measure, result, target in {"larger": larger, "longer": longer, "start": start}.get(name, whole)(name, row):
        yield [f"`{name}`", measure, result, target]


def larger(name: str, row: Values) -> Iterator[tuple[str, str, str]]:
    for size, pair in row.items():
        large, small = pair["large"], pair["small"]
        time = (large["stepping"] / large["steps"]) / (small["stepping"] / small["steps"])
        memory = large["megabytes"] / small["megabytes"]
        yield (
            f"{large['members']} members against {small['members']}, {size}",
            f"{time:.1f} times the time per step, {memory:.1f} times the memory",
            verdict("15 and 12", time <= 15 and memory <= 12),
        )


def longer(name: str, row: Values) -> Iterator[tuple[str, str, str]]:
    time, stepping, memory = (row["large"][key] / row["small"][key] for key in ("cpu", "stepping", "megabytes"))
    yield (
        f"{row['large']['steps']} steps of the shophouse against {row['small']['steps']}",
        f"{time:.1f} times the time, {stepping:.1f} times the stepping time, {memory:.2f} times the memory",
        verdict("11", max(time, stepping) <= 11),
    )


def start(name: str, row: Values) -> Iterator[tuple[str, str, str]]:
    for command, cost in row.items():
        yield f"`{command}`", f"{cost['wall']:.2f} s on the clock", verdict("0.5 s", cost["wall"] < 0.5)


def whole(name: str, row: Values) -> Iterator[tuple[str, str, str]]:
    measure, target = {
        "tower-checks": ("All elastic analyses and checks", verdict("10 s", row["cpu"] <= 10)),
        "shophouse-run": ("`rangka run shophouse`", verdict("60 s, 1 GB", row["wall"] < 60 and row["megabytes"] < 1e3)),
        "tower-run": ("`rangka run tower`", verdict("2 GB", row["megabytes"] < 2e3)),
    }[name]
    yield measure, f"{row['cpu']:.1f} s, {row['wall']:.1f} s on the clock, {row['megabytes']:.0f} MB", target
