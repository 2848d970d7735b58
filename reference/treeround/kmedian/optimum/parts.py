"""The tree of a search over the sites, and its certificate. Format: `proofs_notes/kmedian-optimum.md`.

The tree grows by single assignments, so it covers every solution wherever the search is interrupted.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from treeround.exact.integers import IntArray
from treeround.exact.rationals import rational_text
from treeround.kmedian.optimum.core import exact_offers


class Multipliers(NamedTuple):
    """One for each client, in grains, as the certificate has them."""

    numerators: str
    denominator: int

    @classmethod
    def of(cls, numerators: Sequence[int], denominator: int) -> Multipliers:
        """Write nonnegative integers over a denominator."""
        write = str if max(numerators, default=0).bit_length() < 2000 else rational_text
        return cls(" ".join(map(write, numerators)), denominator)


class Proof(NamedTuple):
    """Multipliers, and a bound that they prove for a part. The most that they prove may be more."""

    multipliers: Multipliers
    bound: Fraction | int


class Branch(NamedTuple):
    """The part is split by a site."""

    site: int
    with_it: Part
    without_it: Part


class Elimination(NamedTuple):
    """The multipliers rule out that a site of `close` is open, or one of `force` closed. `rest` is left."""

    multipliers: Multipliers
    close: list[int]
    force: list[int]
    rest: Part


@dataclass(eq=False)
class Part:
    """The choices of centres that have all of `opened` and otherwise only sites of `free`."""

    opened: list[int]
    free: IntArray
    proof: Proof
    split: Branch | Elimination | None = None

    def preorder(self) -> Iterator[Part]:
        """Yield this part and all below it."""
        pending = [self]
        while pending:
            yield (part := pending.pop())
            if isinstance(part.split, Branch):
                pending += [part.split.without_it, part.split.with_it]
            elif part.split:
                pending.append(part.split.rest)


def proved_bound(root: Part, service: IntArray, k: int, cost: int) -> int:
    """Return what the tree proves, rounded up, if eliminations ruled out only answers that cost `cost` or more."""
    for leaf in sorted(
        (part for part in root.preorder() if not part.split), key=lambda leaf: leaf.proof.bound
    ):
        if math.ceil(leaf.proof.bound) >= cost:
            break
        written, denominator = leaf.proof.multipliers
        alpha = [int(Decimal(word)) for word in written.split()]
        offers = exact_offers(service[:, [*leaf.opened, *leaf.free]], alpha, denominator).tolist()
        opened = len(leaf.opened)
        offered = sum(offers[:opened]) + sum(sorted(offers[opened:], reverse=True)[: k - opened])
        cost = min(cost, -((offered - sum(alpha)) // denominator))
    return max(cost, 0)


def certificate(root: Part, names: Sequence[str], grain: Fraction) -> dict[str, Any]:
    """Write the tree as JSON data."""

    def step(part: Part) -> dict[str, Any]:
        if isinstance(part.split, Branch):
            return {"branch": names[part.split.site]}
        numerators, denominator = (part.split or part.proof).multipliers
        written = {"multipliers": numerators, "denominator": rational_text(denominator / grain)}
        lists = {"close": part.split.close, "open": part.split.force} if part.split else {}
        return written | {key: [names[j] for j in sites] for key, sites in lists.items() if sites}

    return {"steps": [step(part) for part in root.preorder()]}
