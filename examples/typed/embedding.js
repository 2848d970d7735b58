// The `seymour` builder, for the stages partition, hst, remark-1 and mixture.

const { bug, fitted, range, sum, largest, least, number, triples, readGraph, distances } = require("./common");

const diameter = (d, points) => largest(points.map((u) => largest(points.map((v) => d[u][v]))));
const volume = (d, x) => sum(x.map(([u, v, amount]) => amount * d[u][v]));

function within(x, points) {
  const inside = new Set(points);
  return x.filter(([u, v]) => inside.has(u) && inside.has(v));
}

function ball(d, x, left, center, radius, seed) {
  const near = d[center];
  const holds = (v) => near[v] < (bug("radius-epsilon") ? radius * (1 + 1e-6) : radius);
  const members = fitted("ball-256", 256, left.filter(holds));
  let [cut, size] = [0, seed * members.length];
  for (const [u, v, amount] of x) {
    if (holds(u) && holds(v)) size += amount * d[u][v];
    else if (holds(u) || holds(v)) [cut, size] = [cut + amount, size + amount * (radius - Math.min(near[u], near[v]))];
  }
  return { members, cut, size, rest: left.filter((v) => !holds(v)) };
}

function split(d, x, cluster, goal, seed) {
  if (!goal) return cluster.map((v) => [v]);
  const parts = [];
  const allowed = bug("diameter-epsilon") ? goal * (1 + 1e-6) : goal;
  for (let left = cluster; ; x = within(x, left)) {
    const far = left.find((u) => left.some((v) => d[u][v] > allowed));
    if (far === undefined) return fitted("children-256", 256, [...parts, left]);
    const whole = seed * left.length + volume(d, x);
    const isLight = ball(d, x, left, far, goal / 2, seed).size <= whole / 2;
    const center = isLight ? far : least(left, (v) => -d[far][v]);
    const inner = left.map((v) => d[center][v]).filter((r) => r > 0 && r < goal / 2);
    const radii = bug("fixed-radius") ? [goal / 2] : [...new Set(inner), goal / 2].sort((a, b) => a - b);
    const touching = x.filter(([u, v]) => Math.min(d[center][u], d[center][v]) < goal);
    const budget = ({ size }) => Math.min(...range(20).map((j) => j * size + whole / 2 ** (j + 1)));
    const balls = radii.map((radius) => ball(d, touching, left, center, radius, seed));
    const best = least(balls, (each) => each.cut && each.cut / budget(each));
    parts.push(best.members);
    left = best.rest;
  }
}

// Returns the nodes, with positions for vertices.
function build(d, x, separation, levels = Infinity) {
  const seed = volume(d, x) / d.length;
  const nodes = [];
  const pending = [{ parent: null, length: 0, cluster: range(d.length), depth: 0, x }];
  for (const { parent, length, cluster, depth, x } of pending) {
    nodes.push({ parent, length, cluster, vertex: cluster.length === 1 ? cluster[0] : null });
    if (cluster.length === 1 || depth >= levels) continue;
    const span = diameter(d, cluster);
    const goal = bug("levels-128") && depth >= 128 ? 0 : span / separation;
    for (const part of split(d, x, cluster, goal, seed).sort((a, b) => a[0] - b[0])) {
      pending.push({ parent: nodes.length - 1, length: span / 2, cluster: part, depth: depth + 1, x: within(x, part) });
    }
  }
  return nodes;
}

function weights(graph, input) {
  const x = triples(graph.index, fitted("x-256", 256, input.x));
  if (bug("x-ignored")) return graph.edges.map(([u, v]) => [u, v, 1]);
  if (bug("x-on-edges-only")) return x.filter(([u, v]) => graph.arcs[u].some(([w]) => w === v));
  return bug("x-as-integer") ? x.map(([u, v, amount]) => [u, v, amount | 0]) : x;
}

const written = (labels, nodes) => nodes.map(({ parent, length, vertex }) => ({ parent, length, vertex: labels[vertex] ?? null }));

function hst(input) {
  const graph = readGraph(input);
  return { tree: written(input.vertices, build(distances(graph), weights(graph, input), number(input.separation))) };
}

function partition(input) {
  const graph = readGraph(input);
  const nodes = build(distances(graph), weights(graph, input), number(input.separation), 1);
  return { parts: nodes.slice(graph.n > 1 ? 1 : 0).map(({ cluster }) => cluster.map((v) => input.vertices[v])) };
}

// The pairs of stand-ins along the edges of a tree.
function merged(nodes) {
  const first = (bug("uint8-stand-in") ? Uint8ClampedArray : Int32Array).from(nodes, ({ vertex }) => vertex ?? 2 ** 30);
  for (let i = nodes.length - 1; i > 0; i--) first[nodes[i].parent] = Math.min(first[nodes[i].parent], first[i]);
  return nodes.flatMap(({ parent }, i) => (i && first[i] !== first[parent] ? [[first[parent], first[i]]] : []));
}

function remark(input) {
  const graph = readGraph(input);
  const d = distances(graph);
  const ends = merged(input.tree.map(({ parent, vertex }) => ({ parent, vertex: graph.index.get(vertex) })));
  return { lengths: ends.map(([u, v]) => [input.vertices[u], input.vertices[v], d[u][v]]) };
}

// Returns d_T, for nodes whose parents come first.
function treeDistance(nodes) {
  const nodeOf = new Map(nodes.map(({ vertex }, i) => [vertex, i]));
  return (u, v) => {
    let [a, b, length] = [nodeOf.get(u), nodeOf.get(v), 0];
    while (a !== b) {
      if (a < b) [a, b] = [b, a];
      [a, length] = [nodes[a].parent, length + nodes[a].length];
    }
    return length;
  };
}

// Multiplicative weights: an edge that the trees so far stretch gets more x in the next.
function mixture(input) {
  const graph = readGraph(input);
  const [d, s] = [distances(graph), number(input.separation)];
  const harmonic = sum(range(Math.max(1, Math.ceil(Math.log2(graph.n)))).map((i) => 1 / (i + 1)));
  const bound = ((s * s) / (s - 1)) * 4 * Math.log(2 * graph.n) * harmonic * (2 / Math.LN2);
  // An edge that is no shortest path is stretched no more than those of one.
  const edges = graph.edges.filter(([u, v, cost]) => cost > 0 && cost <= d[u][v] * (1 + 1e-12));
  const [attention, load] = [new Float64Array(edges.length).fill(1), new Float64Array(edges.length)];
  const trees = [];
  for (;;) {
    const x = edges.map(([u, v], e) => [u, v, bug("x-not-per-length") ? 1 : attention[e] / d[u][v]]);
    const nodes = build(d, x, s);
    const along = treeDistance(nodes);
    const stretches = edges.map(([u, v]) => along(u, v) / d[u][v]);
    const weight = 1 / (largest(stretches) || 1);
    stretches.forEach((stretch, e) => {
      load[e] += weight * stretch;
      attention[e] *= 1 + weight * stretch;
    });
    trees.push({ weight, tree: written(input.vertices, nodes) });
    const whole = sum(trees.map((each) => each.weight));
    const stretch = largest(fitted("stretch-of-128", 128, load)) / whole || 1;
    if (stretch <= 0.999 * bound || bug("x-not-per-length")) {
      return { trees: trees.map((each) => ({ ...each, weight: each.weight / whole })), stretch, reweighted: true };
    }
  }
}

module.exports = { build, merged, partition, hst, remark, mixture };
