"""The inequality of each ball, chop and level. End-to-end bounds are too loose to fail on small inputs."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from itertools import combinations

from treeround.embedding import Ball, Embedding, Partition, build_hst
from treeround.exact.logs import expression, ln
from treeround.graph import Weights
from treeround_properties.cases import EmbeddingCase
from treeround_properties.claims.models import recompute as re
from treeround_properties.claims.models import trees
from treeround_properties.evidence import Evidence


def built_levels(case: EmbeddingCase, ev: Evidence) -> tuple[Embedding, re.Distances, list[Partition]]:
    """Build the tree and check it, and that the trace is this tree's; return the levels with Δ > 0."""
    graph, s = case.graph, case.separation
    embedding = build_hst(graph, case.x, builder=case.builder, separation=s)
    trees.check_hst(ev, graph, case.x, s, case.builder, embedding.tree)
    d, clusters = re.distances(graph), [tuple(cluster) for cluster in re.below(embedding.tree)]
    parents = [node.parent for node in embedding.tree.nodes]
    splits = [
        (c, tuple(k for k, p in zip(clusters, parents, strict=True) if p == i))
        for i, c in enumerate(clusters)
    ]
    traced = [(level.vertices, level.parts) for level in embedding.partitions]
    ev.require(traced == [split for split in splits if split[1]], "the trace is not that of the tree")
    for level in embedding.partitions:
        ev.equal(level.diameter, re.diameter(d, level.vertices), "the traced diameter")
        trees.check_parts(ev, graph, d, level.vertices, level.parts, s)
    return embedding, d, [level for level in embedding.partitions if level.diameter]


def measure(
    d: re.Distances, x: Weights, left: Collection[int], center: int, radius: Fraction
) -> tuple[set[int], Fraction, Fraction]:
    """Return the members, the cut and the volume of an open ball among the points that are left."""
    members = {v for v in left if d[center][v] < radius}
    cut = volume = re.ZERO
    for (u, v), amount in re.within(x, left).items():
        if u in members and v in members:
            volume += amount * d[u][v]
        elif u in members or v in members:
            cut += amount
            volume += amount * (radius - min(d[center][u], d[center][v]))
    return members, cut, volume


def _remeasure(
    ev: Evidence, d: re.Distances, x: Weights, left: set[int], ball: Ball, limit: Fraction
) -> tuple[Fraction, Fraction]:
    members, cut, volume = measure(d, x, left, ball.center, ball.radius)
    ev.require(
        ball.center in members and members == set(ball.members), "the members are not those of the ball"
    )
    ev.at_most(ball.radius, limit, "the radius")
    ev.equal(ball.cut, cut, "the traced cut")
    ev.saw("a ball with a cut", cut)
    ev.saw("a ball of several points with a cut", cut and len(members) > 1)
    return cut, volume


def check_regions(
    ev: Evidence,
    d: re.Distances,
    x: Weights,
    points: Sequence[int],
    balls: Sequence[Ball],
    limit: Fraction,
    n: int,
) -> None:
    """Theorem 2.1 for each ball in turn, among n distinct points, and the sum of the volumes."""
    left, whole = set(points), re.volume(d, re.within(x, points))
    for ball in balls:
        cut, volume = _remeasure(ev, d, x, left, ball, limit)
        ev.equal(ball.volume, volume + whole / n, "the traced volume")
        ev.bounded(cut, ln(n + 1) * expression((volume + whole / n) / limit), "a ball's cut")
        left -= set(ball.members)
    ev.require(not left, "the balls leave points over")
    ev.at_most(re.add(ball.volume for ball in balls), 2 * whole, "the sum of the balls' volumes")


def contracted(d: re.Distances, level: Partition, s: Fraction) -> re.Distances:
    """Return the distances inside a cluster once its short pairs have length 0."""
    short = level.diameter / (2 * s * len(level.vertices))
    return re.shortest(
        len(d), {(u, v): d[u][v] * (d[u][v] > short) for u, v in combinations(level.vertices, 2)}
    )


def check_contracted_level(ev: Evidence, d: re.Distances, case: EmbeddingCase, level: Partition) -> None:
    """One level of Theorem 2.2: the contraction, its balls, and the level's charge."""
    near, s = contracted(d, level, case.separation), case.separation
    blobs = {tuple(v for v in level.vertices if not near[u][v]) for u in level.vertices}
    ev.require(
        set(level.merged) == {blob for blob in blobs if len(blob) > 1}, "the wrong pairs were contracted"
    )
    ev.saw("a contraction", level.merged)
    check_regions(ev, near, case.x, level.vertices, level.balls, level.diameter / (4 * s), len(blobs))
    ev.require(
        sorted(ball.members for ball in level.balls) == list(level.parts), "the parts are not the balls"
    )
    charge = 8 * s / level.diameter * re.volume(near, re.within(case.x, level.vertices))
    ev.at_most(
        re.add(re.separated(case.x, level.parts).values()),
        ln(len(blobs) + 1) * expression(charge),
        "the level's cut",
    )


def check_seymour_level(ev: Evidence, d: re.Distances, case: EmbeddingCase, level: Partition) -> Fraction:
    """One level of Theorem 2.3. Returns the sum of its balls' allowances."""
    seed, limit = re.volume(d, case.x) / len(d), level.diameter / (2 * case.separation)
    left, spent = set(level.vertices), re.ZERO
    for ball in level.balls:
        whole = re.volume(d, re.within(case.x, left)) + seed * len(left)
        cut, volume = _remeasure(ev, d, case.x, left, ball, limit)
        volume += seed * len(ball.members)
        ev.equal(ball.volume, volume, "the traced volume")
        ev.at_most(volume, whole / 2, "a ball's volume against half of the remainder's")
        allowance = min((j - 1) * volume + whole / 2**j for j in range(1, len(d).bit_length() + 3))
        if volume:
            ev.at_most(
                expression(allowance) * ln(2), expression(volume) * ln(whole / volume), "the allowance"
            )
        ev.bounded(
            cut, ln(2) * expression(trees.seymour_harmonic(len(d)) * allowance / limit), "a ball's cut"
        )
        left -= set(ball.members)
        spent += allowance
    ev.equal(
        re.add(re.separated(case.x, level.parts).values()),
        re.add(b.cut for b in level.balls),
        "the level's cut",
    )
    return spent


def check_frt_level(
    ev: Evidence, d: re.Distances, case: EmbeddingCase, level: Partition, mass: Sequence[Fraction]
) -> dict[int, Fraction]:
    """One level of the FRT builder. Returns, for each vertex, the growth of mass that it is charged for."""
    rho = level.diameter / (8 * case.separation)
    short = {(u, v): amount for (u, v), amount in case.x.items() if d[u][v] <= rho}
    left = set(level.vertices)
    growth: dict[int, Fraction] = {}
    for ball in level.balls:
        density = {u: re.add(mass[v] for v in left if d[u][v] <= rho) for u in left}
        cut, _ = _remeasure(ev, d, short, left, ball, 4 * rho)
        ev.equal(density[ball.center], max(density.values()), "the mass near the centre")
        ev.require(ball.radius > 2 * rho, "the radius is not above 2ρ")
        ev.equal(ball.volume, re.add(mass[v] for v in ball.members), "the traced mass")
        outer = re.add(mass[v] for v in left if d[ball.center][v] < 4 * rho)
        ratio = outer / density[ball.center] if outer else Fraction(1)
        ev.saw("growing mass", ratio > 1)
        ev.bounded(cut, ln(ratio) * expression(ball.volume / (2 * rho)), "a ball's cut")
        growth |= dict.fromkeys(ball.members, ratio)
        left -= set(ball.members)
    ev.require(
        sorted(ball.members for ball in level.balls) == list(level.parts), "the parts are not the balls"
    )
    return growth
