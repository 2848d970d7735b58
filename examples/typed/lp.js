// The two LPs, by the dual simplex method with rows added as they are violated. Every coefficient is 0 or ±1.

const { bug, fitted, range, sum, least, amounts, readGraph, distances } = require("./common");

const EPSILON = 1e-10;

// Minimises cost·x for x ≥ 0. Each row holds a basic variable in terms of the others, and last its value.
class Tableau {
  constructor(costs, spare) {
    this.width = costs.length + spare;
    this.costs = new Float64Array(this.width);
    this.costs.set(costs);
    this.columns = range(this.width);
    [this.rows, this.basic, this.pivots] = [[], [], 0];
  }

  // Requires that sign × the sum of some variables is at least `bound`.
  add(variables, sign, bound) {
    const [row, wanted] = [new Float64Array(this.width + 1), new Set(variables)];
    row[this.width] = -bound;
    this.columns.forEach((variable, j) => (row[j] = wanted.has(variable) ? sign : 0));
    this.rows.forEach((other, i) => wanted.has(this.basic[i]) && other.forEach((a, j) => (row[j] += sign * a)));
    this.basic.push(this.width + this.rows.length);
    this.rows.push(row);
  }

  pivot(i, j) {
    const [row, a] = [this.rows[i], this.rows[i][j]];
    row.forEach((entry, l) => (row[l] = l === j ? 1 / a : -entry / a));
    const used = range(this.width + 1).filter((l) => Math.abs(row[l]) > 1e-14);
    for (const other of [...this.rows, this.costs]) {
      const factor = other[j];
      if (other === row || !factor) continue;
      other[j] = 0;
      for (const l of used) if (l < other.length) other[l] += factor * row[l];
    }
    [this.basic[i], this.columns[j]] = [this.columns[j], this.basic[i]];
  }

  // Returns x. Of the violated rows, the first by Bland's rule leaves, so no basis comes twice.
  solve() {
    for (; !(bug("pivots-256") && this.pivots >= 256); this.pivots++) {
      const violated = range(this.rows.length).filter((i) => this.rows[i][this.width] < -EPSILON);
      if (!violated.length) break;
      const i = least(violated, (each) => this.basic[each]);
      const entering = range(this.width).filter((j) => this.rows[i][j] > 1e-7);
      const ratio = (j) => Math.max(0, this.costs[j]) / this.rows[i][j];
      const best = ratio(least(entering, ratio)) * (bug("ratio-epsilon") ? 1 + 1e-4 : 1);
      this.pivot(i, least(entering.filter((j) => ratio(j) <= best), (j) => this.columns[j]));
    }
    const x = new Float64Array(this.width);
    this.basic.forEach((variable, i) => (x[variable] = Math.max(0, this.rows[i][this.width])));
    return x.map((amount) => (amount > 1e-13 ? amount : 0));
  }
}

// For each distance from a client to a site, a variable pays for the next step out while y nearer by is below 1.
function kmedianLp(input) {
  const graph = readGraph(input);
  const [d, demand] = [distances(graph), amounts(input.vertices, input.demands)];
  const sites = fitted("candidates-256", 256, input.candidates).map((label) => graph.index.get(label));
  const clients = range(graph.n).filter((u) => demand[u]);
  const steps = clients.map((u) => [...new Set(sites.map((v) => d[u][v]))].sort((a, b) => a - b));
  const most = Math.min(1000, clients.length * sites.length);
  const lp = new Tableau(sites.map(() => 0), most);
  lp.add(range(sites.length), -1, -input.k);
  for (let [x, added] = [lp.solve(), 0]; ; x = lp.solve()) {
    const before = added;
    for (const [c, u] of clients.entries()) {
      const near = range(sites.length).filter((s) => d[u][sites[s]] <= steps[c][0]);
      if (steps[c].length < 2 || sum(near.map((s) => x[s])) > 1 - EPSILON) continue;
      if (added === most) return { skip: `the LP needs more than ${most} rows` };
      lp.costs[sites.length + added] = demand[u] * (steps[c][1] - steps[c].shift());
      lp.add([...near, sites.length + added++], 1, 1);
    }
    if (added > before) continue;
    x[0] += Math.max(0, input.k - sum(x.subarray(0, sites.length)));
    return { y: Object.fromEntries(sites.map((v, s) => [input.vertices[v], x[s]])) };
  }
}

// The vertices that a group still reaches once it has sent the root all it can; `null` if that is a unit.
// A little `extra` room on every edge leads to cuts of few edges.
function groupSide(graph, x, root, group, extra) {
  const room = range(graph.n).map(() => new Map());
  graph.edges.forEach(([u, v], e) => x[e] + extra && room[u].set(v, x[e] + extra) && room[v].set(u, x[e] + extra));
  for (let sent = 0; sent < 1 - (bug("cut-epsilon") ? 0.51 : 10 * EPSILON); ) {
    const before = new Map(group.map((member) => [member, member]));
    for (const [u] of before) for (const [v, left] of room[u]) if (left > 1e-13 && !before.has(v)) before.set(v, u);
    if (!before.has(root)) return before;
    const path = [];
    for (let v = root; v !== before.get(v); v = before.get(v)) path.push([before.get(v), v]);
    const amount = Math.min(1, ...path.map(([a, b]) => room[a].get(b)));
    for (const [a, b] of path) room[a].set(b, room[a].get(b) - amount) && room[b].set(a, room[b].get(a) + amount);
    sent += amount;
  }
  return null;
}

function steinerLp(input) {
  const graph = readGraph(input);
  const members = (group) => fitted("members-256", 256, group).map((label) => graph.index.get(label));
  const [root, groups] = [graph.index.get(input.root), fitted("groups-256", 256, input.groups).map(members)];
  const lp = new Tableau(graph.edges.map(([, , cost]) => cost), 0);
  for (let x = lp.solve(); ; x = lp.solve()) {
    const violated = (extra) => groups.map((group) => groupSide(graph, x, root, group, extra)).filter(Boolean);
    const narrow = graph.edges.length < 4 * graph.n ? violated(1e-6) : [];
    const sides = narrow.length ? narrow : violated(0);
    const crossing = (side) => range(x.length).filter((e) => side.has(graph.edges[e][0]) !== side.has(graph.edges[e][1]));
    const cuts = new Map(sides.map(crossing).map((cut) => [cut.join(), cut]));
    if (lp.pivots > 1000) return { skip: "the LP needs more than 1000 pivots" };
    if (!cuts.size || (bug("pivots-256") && lp.pivots >= 256)) {
      const used = graph.edges.flatMap(([u, v], e) => (x[e] ? [[input.vertices[u], input.vertices[v], x[e]]] : []));
      return { x: used, value: sum(graph.edges.map(([, , cost], e) => cost * x[e])) };
    }
    for (const cut of cuts.values()) lp.add(cut, 1, 1);
  }
}

module.exports = { kmedianLp, steinerLp };
