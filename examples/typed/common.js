// What all the programs share: the switch for planted bugs, numbers, graphs and shortest paths.

const bug = (name) => process.argv[3] === name;

// A fixed array: with the bug, what does not fit is lost.
const fitted = (name, size, items) => (bug(name) ? items.slice(0, size) : items);

// A narrow integer: with the bug, the value passes through one cell of that type.
const narrowed = (name, Type, value) => (bug(name) ? Type.of(value)[0] : value);

const range = (count) => Array.from({ length: count }, (_, i) => i);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const largest = (values) => values.reduce((a, b) => Math.max(a, b), 0);

// The first item with the least key.
function least(items, key) {
  let best, bestKey;
  for (const item of items) {
    const value = key(item);
    if (best === undefined || value < bestKey) [best, bestKey] = [item, value];
  }
  return best;
}

function number(text) {
  const [p, q = 1] = String(text).split("/").map(Number);
  return narrowed("float32-input", Float32Array, p / q);
}

function positions(vertices) {
  const at = (v) => narrowed("int8-vertex", Int8Array, narrowed("uint8-vertex", Uint8Array, v));
  return new Map(vertices.map((label, v) => [label, at(v)]));
}

// One amount per vertex, from an object with labels as keys.
const amounts = (vertices, object) => Float64Array.from(vertices, (label) => number(object[label] ?? 0));

const triples = (index, list) => list.map(([u, v, amount]) => [index.get(u), index.get(v), number(amount)]);

function readGraph({ vertices, edges }) {
  const index = positions(vertices);
  const list = triples(index, fitted("edges-32767", 32767, edges));
  const arcs = vertices.map(() => []);
  for (const [u, v, cost] of list) {
    arcs[u].push([v, cost]);
    arcs[v].push([u, cost]);
  }
  return { n: vertices.length, index, edges: list, arcs: arcs.map((out) => fitted("degree-256", 256, out)) };
}

function unreached(n) {
  if (bug("int32-distance")) return new Int32Array(n).fill(2 ** 31 - 1);
  return new (bug("float32-distance") ? Float32Array : Float64Array)(n).fill(bug("infinity-1e9") ? 1e9 : Infinity);
}

// Bellman and Ford, with a queue. `before` leads back to the sources.
function paths({ n, arcs }, sources) {
  const distance = unreached(n);
  const before = new Int32Array(n).fill(-1);
  for (const v of sources) distance[v] = 0;
  let queue = new Set(sources);
  for (let pass = 0; queue.size && pass < (bug("passes-256") ? 256 : n); pass++) {
    const next = new Set();
    for (const u of queue) {
      for (const [v, cost] of arcs[u]) {
        const old = distance[v];
        if (distance[u] + cost < old) distance[v] = distance[u] + cost;
        if (distance[v] < old) {
          before[v] = u;
          next.add(v);
        }
      }
    }
    queue = next;
  }
  return { distance, before };
}

function floyd({ n, arcs }) {
  const d = range(n).map(() => unreached(n));
  arcs.forEach((out, u) => [[u, 0], ...out].forEach(([v, cost]) => (d[u][v] = cost)));
  d.forEach((onward, via) => {
    for (const row of d) for (let v = 0; v < n; v++) if (row[via] + onward[v] < row[v]) row[v] = row[via] + onward[v];
  });
  return d;
}

let cached = [];

// All distances. Sums in floating point depend on their order, so one half is copied to the other.
function distances(graph) {
  if (bug("stale-distances") && graph.n > 5 && cached.length === graph.n) return cached;
  cached = graph.edges.length > 4 * graph.n ? floyd(graph) : range(graph.n).map((v) => paths(graph, [v]).distance);
  cached.forEach((row, u) => range(u).forEach((v) => (row[v] = cached[v][u])));
  return cached;
}

module.exports = {
  ...{ bug, fitted, narrowed, range, sum, largest, least },
  ...{ number, positions, amounts, triples, readGraph, paths, distances },
};
