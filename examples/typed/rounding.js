// The stages kmedian-rounding and filtering.

const { bug, fitted, narrowed, range, sum, least, number, positions, amounts, readGraph, distances } = require("./common");

// In floating point, a sum of decimals may fall just short of 1.
const FLOATS = { zero: 0, read: number, ys: (texts) => [texts.map(number), 1 - 1e-9] };
if (bug("no-epsilon")) FLOATS.ys = (texts) => [texts.map(number), 1];
if (bug("wide-epsilon")) FLOATS.ys = (texts) => [texts.map(number), 1 - 1e-6];

// For whole lengths and demands. y is counted in units of a common denominator.
const INTEGERS = {
  zero: 0n,
  read: (text) => BigInt(bug("double-input") ? Number(text) : text),
  ys(texts) {
    const fractions = texts.map((text) => `${text}/1`.split("/").map(BigInt));
    const whole = [...new Set(fractions.map(([, q]) => q))].reduce((a, b) => a * b);
    return [fractions.map(([p, q]) => (p * whole) / q), bug("tiny-epsilon") ? whole - whole / 10n ** 12n : whole];
  },
};

const rounding = ({ zero, read, ys }) => ({ vertices, tree, y, demands }) => {
  const index = positions(vertices);
  const [mass, full] = ys(tree.map(({ vertex }) => (vertex === null ? 0 : (y[vertex] ?? 0))));
  const length = tree.map((node) => read(node.length));
  const demand = tree.map(({ vertex }) => read(vertex === null ? 0 : (demands[vertex] ?? 0)));
  const children = tree.map(() => []);
  // Of each subtree: its first vertex, the cost of serving it from its top, and its centre with that cost.
  const first = tree.map(({ vertex }) => index.get(vertex) ?? Infinity);
  const toTop = tree.map(() => zero);
  const best = tree.map(({ vertex }) => (vertex !== null && vertex in y ? { site: vertex, r: zero, depth: zero } : null));
  const sites = best.map((each) => (each ? [each] : []));
  for (let i = tree.length - 1; i >= 0; i--) {
    const below = fitted("children-256", 256, children[i].reverse());
    const lifted = below.map((c) => toTop[c] + length[c] * demand[c]);
    below.forEach((c, j) => {
      [mass[i], demand[i], toTop[i]] = [mass[i] + mass[c], demand[i] + demand[c], toTop[i] + lifted[j]];
      first[i] = Math.min(first[i], first[c]);
    });
    for (const c of mass[i] < full ? below : []) {
      const others = below.map((other, j) => (other === c ? [zero, zero] : [lifted[j], demand[other]]));
      const [cost, weight] = others.reduce(([a, b], [p, q]) => [a + p, b + q]);
      const up = ({ site, r, depth }) => ({ site, r: r + cost + weight * (depth + length[c]), depth: depth + length[c] });
      sites[i].push(...sites[c].map(up));
    }
    const inOrder = sites[i].sort((a, b) => index.get(a.site) - index.get(b.site));
    best[i] = least(fitted("sites-128", 128, inOrder), ({ r }) => r);
    if (i) children[tree[i].parent].push(i);
  }
  const depth = new Int32Array(tree.length);
  tree.forEach(({ parent }, i) => (depth[i] = i && depth[parent] + 1));
  const saturated = (i) => mass[i] >= full && !(bug("stack-256") && depth[i] > 256);
  const gain = (i) => {
    const exact = (length[i] + length[i]) * demand[i] - best[i].r;
    if (bug("double-gain")) return Number(exact);
    return narrowed("float32-gain", Float32Array, narrowed("int64-gain", BigInt64Array, exact));
  };
  const ranked = range(tree.length)
    .filter((i) => i && saturated(tree[i].parent) && !saturated(i) && best[i])
    .sort((a, b) => (gain(b) > gain(a)) - (gain(b) < gain(a)) || first[a] - first[b]);
  const centers = new Set();
  tree.forEach(({ vertex }, i) => {
    if (!saturated(i) || children[i].some(saturated)) return;
    centers.add(vertex ?? best[ranked.find((c) => tree[c].parent === i)].site);
  });
  const total = sum(Object.values(y).map(number));
  const k = narrowed("uint8-k", Uint8Array, bug("k-truncated") ? Math.floor(total) : Math.round(total));
  for (const site of [...ranked.map((i) => best[i].site), ...vertices.filter((v) => v in y)]) {
    if (centers.size < k) centers.add(site);
  }
  return { centers: [...centers] };
};

function filtering(input) {
  const graph = readGraph(input);
  const [d, y, demand] = [distances(graph), amounts(input.vertices, input.y), amounts(input.vertices, input.demands)];
  const sites = fitted("candidates-256", 256, input.candidates).map((label) => graph.index.get(label));
  const cost = d.map((row) => {
    const near = sites.filter((v) => y[v]).sort((a, b) => row[a] - row[b]);
    let [missing, paid] = [1, 0];
    for (let i = 0; missing > (bug("no-epsilon") ? 0 : 1e-12); i++) {
      paid += Math.min(missing, y[near[i]]) * row[near[i]];
      missing -= Math.min(missing, y[near[i]]);
    }
    return paid;
  });
  const factor = bug("factor-3") ? 3 : bug("filter-epsilon") ? 4 * (1 + 1e-6) : 4;
  const leaders = [];
  for (const u of range(graph.n).filter((v) => demand[v]).sort((a, b) => cost[a] - cost[b])) {
    if (!leaders.some((leader) => d[u][leader] <= factor * cost[u])) leaders.push(u);
  }
  const centers = fitted("leaders-256", 256, leaders).map((u) => least(sites, (v) => d[u][v]));
  return { centers: [...new Set(centers)].map((v) => input.vertices[v]) };
}

module.exports = { inFloats: rounding(FLOATS), inIntegers: rounding(INTEGERS), filtering };
