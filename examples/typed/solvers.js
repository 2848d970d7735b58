// The whole solvers: local search for kmedian, a greedy tree for steiner, and the paper's algorithm for commtree.

const { bug, fitted, narrowed, range, sum, least, amounts, triples, readGraph, paths, distances } = require("./common");
const { build, merged } = require("./embedding");

// Each client's nearest centre, and what it pays there and at the second nearest.
function assignment(price, centers, count) {
  const [first, second] = [new Float64Array(count).fill(Infinity), new Float64Array(count).fill(Infinity)];
  const home = new (bug("uint8-center") ? Uint8Array : Int32Array)(count);
  centers.forEach((site, i) => {
    for (let u = 0; u < count; u++) {
      const paid = price[site][u];
      second[u] = Math.min(second[u], Math.max(first[u], paid));
      if (paid < first[u]) [first[u], home[u]] = [paid, i];
    }
  });
  return { home, first, second, cost: sum(first) };
}

// The cost if each client pays the less of two prices.
function cheaper(these, those) {
  let total = 0;
  for (let u = 0; u < these.length; u++) total += these[u] < those[u] ? these[u] : those[u];
  return total;
}

// A greedy start, and then swaps until none helps. That is within 5 times the optimum.
function kmedian(input) {
  const graph = readGraph(input);
  const [d, demand] = [distances(graph), amounts(input.vertices, input.demands)];
  const clients = range(graph.n).filter((u) => demand[u]);
  const sites = fitted("candidates-256", 256, input.candidates).map((label) => graph.index.get(label));
  const product = (w, length) => (bug("int32-product") ? Math.imul(w, length) : w * length);
  const price = sites.map((v) => Float64Array.from(clients, (u) => product(demand[u], d[v][u])));
  const startsAnywhere = bug("ratio-3") || bug("uint8-center");
  const centers = range(startsAnywhere ? input.k : 0);
  for (let paid = new Float64Array(clients.length).fill(Infinity); centers.length < input.k; ) {
    const free = range(sites.length).filter((site) => !centers.includes(site));
    centers.push(least(free, (site) => cheaper(price[site], paid)));
    paid = paid.map((p, u) => Math.min(p, price[centers.at(-1)][u]));
  }
  const enough = bug("stop-at-0.1%") ? 1e-3 : bug("stop-at-1e-6") ? 1e-6 : 1e-12;
  const passes = bug("greedy-only") ? 0 : bug("passes-100") ? 100 : Infinity;
  let [now, swaps, moved] = [assignment(price, centers, clients.length), 0, true];
  for (let pass = 0; moved && pass < passes; pass++) {
    moved = false;
    price.forEach((offer, site) => {
      const loss = new Float64Array(centers.length);
      const kept = cheaper(offer, now.first);
      for (let u = 0; u < offer.length; u++) {
        loss[now.home[u]] += Math.min(offer[u], now.second[u]) - Math.min(offer[u], now.first[u]);
      }
      const out = least(range(centers.length), (i) => loss[i]);
      if (kept + loss[out] >= now.cost * (1 - enough) || (bug("swaps-256") && swaps === 256)) return;
      const tried = assignment(price, centers.map((old, i) => (i === out ? site : old)), clients.length);
      if (tried.cost < now.cost) [centers[out], now, swaps, moved] = [site, tried, swaps + 1, true];
    });
  }
  return {
    centers: centers.map((site) => input.vertices[sites[site]]),
    cost: narrowed("float32-cost", Float32Array, now.cost),
    lower_bound: now.cost / (bug("optimistic-bound") ? 1.5 : 5),
    promise: bug("greedy-only") ? { ratio: 5 } : { ratio: bug("ratio-3") ? 3 : 5, swap_optimal: true },
  };
}

// Join the nearest group that is not met, again and again.
function grow(graph, groups, root) {
  const [inside, edges] = [new Set([root]), []];
  let cost = 0;
  for (;;) {
    let unmet = groups.filter((group) => !group.some((v) => inside.has(v)));
    if (bug("mask-32")) {
      const mask = groups.reduce((bits, group, t) => (unmet.includes(group) ? bits : bits | (1 << t)), 0);
      unmet = groups.filter((_, t) => !(mask & (1 << t)));
    }
    if (!unmet.length) return { edges, cost };
    const { distance, before } = paths(graph, bug("paths-from-root") ? [root] : [...inside]);
    let v = least(unmet.flat(), (member) => distance[member]);
    for (let hops = 0; !inside.has(v) && !(bug("path-256") && hops === 256); v = before[v], hops++) {
      inside.add(v);
      edges.push([before[v], v]);
      cost += graph.arcs[v].find(([u]) => u === before[v])[1];
    }
  }
}

// With plain terminals, that is within twice the optimum. With groups, each path costs at most the optimum.
function steiner(input) {
  const graph = readGraph(input);
  const listed = [...("root" in input ? [[input.root]] : []), ...fitted("groups-256", 256, input.groups)];
  const groups = listed.map((group) => fitted("members-256", 256, group).map((label) => graph.index.get(label)));
  const roots = fitted("roots-32", 32, least(groups, (group) => group.length));
  const { edges, cost } = least(roots.map((root) => grow(graph, groups, root)), (tree) => tree.cost);
  const arePlain = groups.every((group) => group.length === 1);
  const plain = bug("ratio-1.9") ? 1.9 : 2;
  const logarithmic = Math.max(2, 2 * Math.log2(groups.length));
  const ratio = Math.max(1, Math.min(groups.length - 1, arePlain ? plain : bug("ratio-log") ? logarithmic : Infinity));
  return {
    edges: edges.map((ends) => ends.map((v) => input.vertices[v])),
    cost,
    lower_bound: cost / (bug("half-as-bound") ? 2 : ratio),
    promise: { ratio },
  };
}

function spanningTree(d) {
  const [near, edges] = [range(d.length).map(() => 0), []];
  for (let left = range(d.length).slice(1); left.length; ) {
    const v = least(left, (u) => d[u][near[u]]);
    edges.push([near[v], v]);
    left = left.filter((u) => u !== v);
    for (const u of left) if (d[u][v] < d[u][near[u]]) near[u] = v;
  }
  return edges;
}

// For whole numbers. The tree is chosen in floating point, and priced exactly.
function commtree(input) {
  const graph = readGraph(input);
  if (2 * input.edges.length < graph.n * (graph.n - 1)) return { skip: "the graph is not complete" };
  const [d, x] = [distances(graph), triples(graph.index, input.requirements)];
  const stars = () => range(graph.n).map((hub) => range(graph.n).flatMap((v) => (v === hub ? [] : [[hub, v]])));
  const starCost = ([[hub] = [0]]) => sum(x.map(([u, v, amount]) => amount * (d[hub][u] + d[hub][v])));
  const edges = bug("spanning-tree") ? spanningTree(d) : bug("best-star") ? least(stars(), starCost) : merged(build(d, x, 2));
  const whole = (text) => BigInt(bug("double-input") ? Number(text) : text);
  const costs = new Map(input.edges.map(([u, v, cost]) => [[u, v].sort().join(), cost]));
  const named = edges.map((ends) => ends.map((v) => input.vertices[v]));
  const around = new Map(input.vertices.map((label) => [label, []]));
  for (const [u, v] of named) {
    const length = whole(costs.get([u, v].sort().join()));
    around.get(u).push([v, length]);
    around.get(v).push([u, length]);
  }
  const from = (source) => {
    const found = new Map([[source, 0n]]);
    for (const [u, sofar] of found) for (const [v, length] of around.get(u)) if (!found.has(v)) found.set(v, sofar + length);
    return found;
  };
  const along = new Map(input.vertices.map((label) => [label, from(label)]));
  const terms = fitted("pairs-32767", 32767, input.requirements).map(([u, v, w]) => whole(w) * along.get(u).get(v));
  const cost = bug("double-sum") ? BigInt(sum(terms.map(Number))) : terms.reduce((a, b) => a + b, 0n);
  const promise = bug("spanning-tree") || bug("best-star") ? { promise: { ratio: 2 } } : {};
  return { edges: named, cost: String(narrowed("int64-cost", BigInt64Array, cost)), ...promise };
}

module.exports = { kmedian, steiner, commtree };
