// The stages tree-flows, estimator and round. An edge goes by the number of its lower node.

const { bug, fitted, narrowed, range, sum, largest, least, number, positions } = require("./common");

function treeFlows({ vertices, flows }) {
  const [n, index] = [vertices.length, positions(vertices)];
  const rounded = fitted("groups-256", 256, flows).map((group) => {
    const members = Object.keys(group).sort((u, v) => index.get(u) - index.get(v));
    let missing = narrowed("uint8-units", Uint8Array, n);
    const entries = fitted("members-256", 256, members).map((v) => {
      const doubled = 2 * n * number(group[v]);
      const units = Math.min(missing, Math.floor(doubled * (1 + (bug("floor-epsilon") ? 1e-6 : 1e-12))));
      missing -= units;
      return [v, units / n];
    });
    return Object.fromEntries(entries);
  });
  return { flows: rounded };
}

// For each edge: n·f_t by group, x, Σ x·length from there down, the groups of its vertex, and its live children.
function branches({ vertices, tree, flows }) {
  const n = vertices.length;
  const Units = bug("int8-flow") ? Int8Array : bug("uint8-flow") ? Uint8Array : Int32Array;
  const groups = fitted("groups-256", 256, flows);
  const edges = tree.map(({ vertex, length, parent }) => ({
    ...{ vertex, parent, length: narrowed("int32-length", Int32Array, number(length)), weight: 0, children: [] },
    units: Units.from(groups, (group) => Math.round(n * number(group[vertex] ?? 0))),
    meets: range(groups.length).filter((t) => vertex in groups[t]),
  }));
  for (let e = edges.length - 1; e > 0; e--) {
    const [edge, above] = [edges[e], edges[edges[e].parent]];
    edge.children = fitted("children-256", 256, edge.children);
    edge.capacity = largest(edge.units) / n;
    if (!edge.capacity) continue;
    edge.weight += edge.capacity * edge.length;
    above.weight += edge.weight;
    edge.units.forEach((units, t) => (above.units[t] += units));
    above.children.push(e);
  }
  return { n, edges, count: groups.length };
}

const HARMONIC = new Float64Array(2 ** 14);
HARMONIC.forEach((_, j) => (HARMONIC[j] = j && HARMONIC[j - 1] + 1 / j));

// A hanging tree: its top edges, its share of the cost, and its chance for each group that has flow in it.
function hang({ n, edges, count }, tops, estimator) {
  if (!tops.length) return [];
  const { parent } = edges[tops[0]];
  const scale = parent ? 1 / edges[parent].capacity : 1;
  const units = new Int32Array(count);
  for (const e of tops) edges[e].units.forEach((amount, t) => (units[t] += amount));
  const divisor = (j) => (estimator === "harmonic" ? HARMONIC[j] : Math.log2(2 * j));
  const groups = range(count).filter((t) => units[t]);
  const chances = groups.map((t) => [t, (scale * units[t]) / n / divisor(units[t])]);
  return [{ tops, chances, cost: scale * sum(tops.map((e) => edges[e].weight)) }];
}

function estimate({ edges, count }, chosen, trees) {
  const miss = new Float64Array(count).fill(1);
  for (const { chances } of fitted("trees-256", 256, trees)) for (const [t, chance] of chances) miss[t] *= 1 - chance;
  const met = chosen.flatMap((e) => edges[e].meets);
  if (bug("mask-32")) {
    const mask = met.reduce((bits, t) => bits | (1 << t), 0);
    miss.forEach((_, t) => (miss[t] *= !(mask & (1 << t))));
  } else if (bug("mask-64")) {
    const mask = BigUint64Array.of(met.reduce((bits, t) => bits | (1n << BigInt(t)), 0n))[0];
    miss.forEach((_, t) => (miss[t] *= !((mask >> BigInt(t)) & 1n)));
  } else for (const t of met) miss[t] = 0;
  const paid = fitted("chosen-256", 256, chosen).map((e) => edges[e].length);
  return { cost: sum(paid) + sum(trees.map(({ cost }) => cost)), profit: sum(miss.map((m) => 1 - m)) };
}

function estimator(input) {
  const flows = branches(input);
  const nodeOf = new Map(input.tree.map(({ vertex }, e) => [vertex, e]));
  const nodes = (labels) => labels.map((label) => nodeOf.get(label));
  return estimate(flows, nodes(input.chosen), input.trees.flatMap((tops) => hang(flows, nodes(tops), input.estimator)));
}

// Only the decisions are reported, which gives the check less to go by.
function round(input) {
  const [flows, index] = [branches(input), positions(input.vertices)];
  const { edges } = flows;
  const steps = [];
  let [chosen, trees] = [[], hang(flows, edges[0].children, input.estimator)];
  while (trees.length && !(bug("steps-256") && steps.length === 256)) {
    const e = least(trees.flatMap(({ tops }) => tops), (top) => index.get(edges[top].vertex));
    const rest = (tree) => hang(flows, tree.tops.filter((top) => top !== e), input.estimator);
    const without = trees.flatMap((tree) => (tree.tops.includes(e) ? rest(tree) : [tree]));
    const withEdge = [...without, ...hang(flows, edges[e].children, input.estimator)];
    const [I, X] = [estimate(flows, [...chosen, e], withEdge), estimate(flows, chosen, without)];
    const [left, right] = [I.cost * X.profit, X.cost * I.profit].map((v) => narrowed("float32-density", Float32Array, v));
    const include = left <= right * (bug("density-epsilon") ? 1 + 1e-7 : 1);
    [chosen, trees] = include ? [[...chosen, e], withEdge] : [chosen, without];
    steps.push({ edge: edges[e].vertex, include });
  }
  return { steps };
}

module.exports = { treeFlows, estimator, round };
