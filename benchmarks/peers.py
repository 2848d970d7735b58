"""The paper's LPs as printed, for the peers, and the single steps that `speed.py` times as processes.

peers.py write FILE OUT.mps [ROOT]    the printed LP of a k-median or wrp file
peers.py highs OUT.mps                HiGHS in floats, with its default settings
peers.py ours FILE                    our exact k-median LP stage
peers.py sympy FILE                   sympy's linprog on the printed k-median LP
"""

import sys
from pathlib import Path


def printed_kmedian(instance):
    """Return the costs by variable, and the rows as (sense, coefficients, right side)."""
    vertices, d = range(instance.graph.n), instance.graph.metric.matrix.tolist()
    costs = {f"x{u}_{v}": d[u][v] for u in vertices for v in vertices} | {f"y{v}": 0 for v in vertices}
    rows = [("E", {f"y{v}": 1 for v in vertices}, instance.k)]
    rows += [("E", {f"x{u}_{v}": 1 for v in vertices}, 1) for u in vertices]
    return costs, rows + [("L", {f"x{u}_{v}": 1, f"y{v}": -1}, 0) for u in vertices for v in vertices]


def printed_steiner(instance):
    """The flow LP on the input's own edges, which spares the peer the paper's complete graph."""
    graph = instance.graph
    costs, rows = {f"x{u}_{v}": cost for (u, v), cost in graph.costs.items()}, []
    for t in instance.open_groups:
        group = instance.groups[t]
        arcs = {
            (u, v): f"f{t}_{u}_{v}" for a, b in graph.costs for u, v in ((a, b), (b, a)) if u not in group
        }
        costs |= dict.fromkeys(arcs.values(), 0)
        rows.append(("E", {name: 1 for (_, v), name in arcs.items() if v in group}, 1))
        for v in set(range(graph.n)) - {instance.root, *group}:
            inwards = {arcs[u, v]: 1 for u in graph.neighbours[v] if (u, v) in arcs}
            rows.append(("E", inwards | {arcs[v, w]: -1 for w in graph.neighbours[v]}, 0))
        rows += [
            ("L", {arcs[a]: 1 for a in ((u, v), (v, u)) if a in arcs} | {f"x{u}_{v}": -1}, 0)
            for u, v in graph.costs
        ]
    return costs, rows


def write(file, target, root=None):
    from treeround.formats import ReadOptions, read

    dataset = read(file, ReadOptions(dummy_terminals=root is not None))
    costs, rows = (
        printed_kmedian(dataset.kmedian()) if root is None else printed_steiner(dataset.steiner(root))
    )
    columns = {name: [f" {name} cost {cost}"] for name, cost in costs.items()}
    for i, (_, coefficients, _) in enumerate(rows):
        for name, value in coefficients.items():
            columns[name].append(f" {name} r{i} {value}")
    lines = ["NAME printed", "ROWS", " N cost", *(f" {sense} r{i}" for i, (sense, _, _) in enumerate(rows))]
    lines += ["COLUMNS", *(line for column in columns.values() for line in column)]
    lines += ["RHS", *(f" rhs r{i} {right}" for i, (_, _, right) in enumerate(rows) if right), "ENDATA", ""]
    Path(target).write_text("\n".join(lines))


def highs(file):
    import highspy

    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.readModel(file)
    model.run()
    print(model.getInfo().objective_function_value)


def ours(file):
    import time

    import highspy  # noqa: F401  (loaded before the clock starts)

    from treeround.formats import read
    from treeround.kmedian import solve_kmedian_lp

    instance = read(file).kmedian()
    _ = instance.graph.metric
    start = time.perf_counter()
    print(solve_kmedian_lp(instance).value, time.perf_counter() - start)


def sympy(file):
    from sympy.solvers.simplex import linprog

    from treeround.formats import read

    costs, rows = printed_kmedian(read(file).kmedian())
    sides = [[[row.get(name, 0) for name in costs], right] for _, row, right in rows]
    equal = sum(sense == "E" for sense, _, _ in rows)
    print(
        linprog(
            list(costs.values()),
            *map(list, zip(*sides[equal:], strict=True)),
            *map(list, zip(*sides[:equal], strict=True)),
        )[0]
    )


if __name__ == "__main__":
    {"write": write, "highs": highs, "ours": ours, "sympy": sympy}[sys.argv[1]](*sys.argv[2:])
