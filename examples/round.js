// ROUND in floating point, for the stage `round`. Check it with:
//   treeround crosscheck round --tolerance 1e-9 -- node examples/round.js

const number = (text) => String(text).split("/").map(Number).reduce((p, q) => p / q);
const sum = (values) => values.reduce((a, b) => a + b, 0);

function round({ vertices, tree, flows }) {
  // flow[e][t] is the flow of group t on the edge above node e; weight[e] is Σ x·c from there down.
  const flow = tree.map((node) => flows.map((group) => number(group[node.vertex] ?? 0)));
  const weight = tree.map(() => 0);
  const children = tree.map(() => []);
  const capacity = (e) => Math.max(...flow[e]);
  for (let e = tree.length - 1; e > 0; e--) {
    if (capacity(e) === 0) continue;
    const { parent, length } = tree[e];
    weight[e] += capacity(e) * number(length);
    weight[parent] += weight[e];
    flow[e].forEach((amount, t) => (flow[parent][t] += amount));
    children[parent].push(e);
  }

  function estimate({ chosen, trees }) {
    const hanging = trees.map(({ edges, scale }) => scale * sum(edges.map((e) => weight[e])));
    const profits = flows.map((group, t) => {
      if (chosen.some((e) => tree[e].vertex in group)) return 1;
      let miss = 1;
      for (const { edges, scale } of trees) {
        const f = sum(edges.map((e) => flow[e][t]));
        if (f > 0) miss *= 1 - (scale * f) / Math.log2(2 * vertices.length * f);
      }
      return 1 - miss;
    });
    return { cost: sum(chosen.map((e) => number(tree[e].length))) + sum(hanging), profit: sum(profits) };
  }

  const steps = [];
  const rank = (e) => vertices.indexOf(tree[e].vertex);
  let state = { chosen: [], trees: [{ edges: children[0], scale: 1 }] };
  for (;;) {
    const [e] = state.trees.flatMap(({ edges }) => edges).sort((a, b) => rank(a) - rank(b));
    if (e === undefined) return { steps };
    const rest = state.trees.map(({ edges, scale }) => ({ edges: edges.filter((other) => other !== e), scale }));
    const excluded = { chosen: state.chosen, trees: rest };
    const included = { chosen: [...state.chosen, e], trees: [...rest, { edges: children[e], scale: 1 / capacity(e) }] };
    const [I, X] = [estimate(included), estimate(excluded)];
    const include = I.cost * X.profit <= X.cost * I.profit;
    state = include ? included : excluded;
    steps.push({ edge: tree[e].vertex, include, ...(include ? I : X) });
  }
}

require("readline")
  .createInterface({ input: process.stdin })
  .on("line", (line) => console.log(JSON.stringify(round(JSON.parse(line)))));
