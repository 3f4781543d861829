// The wait-for graph: an arrow leads from a waiting action to the one that took what it waits for.

const MOST_LABELLED = 10, NODE_WIDTH = 176;

function showWaits(run, waits, onPick) {
  const nodes = waitNodes(run, waits), ring = findRing(nodes);
  put('waits',
    ring.length > 0 && html('p', {class: 'verdict'}, ringSentence(ring)),
    nodes.some(node => node.edges.length) && drawWaits(run, nodes, ring, onPick),
    listWaits(run, nodes, waits.omitted, onPick));
  return nodes.some(node => node.blocked);
}

// Returns the actions whose waiting matters, and those that they wait for. In the simulator every wait does.
function waitNodes(run, waits) {
  const all = new Map(waits.nodes.map(node => [node.lane, {...node, holds: node.holds ?? [], held: [], edges: []}]));
  const matters = node => page.live ? node.blocked : run.victim ? node.lane === run.victim : node.blocked && !node.idle;
  const shown = new Set([...all.values()].filter(matters));
  for (const node of shown) {
    for (const hold of node.holds.filter(hold => all.has(hold.lane))) {
      const to = all.get(hold.lane);
      node.edges.push({to, hold});
      to.held.push(hold);
      shown.add(to);
    }
  }
  return [...shown];
}

// Returns a longest of the shortest rings through each node. It starts at none that is idle, or waits for one that can step.
function findRing(nodes) {
  let best = [];
  for (const start of nodes.filter(node => !node.idle && node.edges.every(edge => edge.to.blocked))) {
    const before = new Map(), queue = [start];
    for (const node of queue) {
      for (const {to} of node.edges.filter(edge => !before.has(edge.to))) {
        before.set(to, node);
        queue.push(to);
      }
    }
    if (!before.has(start)) continue;
    const ring = [];
    for (let node = before.get(start); node !== start; node = before.get(node)) ring.unshift(node);
    if (ring.length >= best.length) best = [start, ...ring];
  }
  return best;
}

function ringSentence(ring) {
  const made = ring.some(node => node.edges.some(edge => edge.hold.made));
  if (ring.length === 1) return made ? 'An action is kept waiting by what its own branch made.' : 'An action waits for what its own branch took.';
  return `A ring of ${ring.length}: each ${made ? 'is kept waiting by what the next one did' : 'waits for what the next one took'}.`;
}

const deed = hold => `${hold.made ? 'made' : 'took'} ${hold.assertion}`;

function drawWaits(run, all, ring, onPick) {
  const linked = all.filter(node => !ring.includes(node) && (node.edges.length || node.held.length));
  const nodes = ring.length > 1 && ring.length + linked.length > MOST_LABELLED ? ring : [...ring, ...linked];
  const small = nodes.length > MOST_LABELLED, width = 560;
  const height = small ? 320 : nodes.length <= 2 ? 170 : 160 + 38 * nodes.length;
  const [rx, ry] = small ? [145, 145] : [(width - NODE_WIDTH) / 2 - 2, height / 2 - 36];
  nodes.forEach((node, i) => {
    const angle = 2 * Math.PI * i / nodes.length - (nodes.length === 2 ? Math.PI : Math.PI / 2);
    node.lines = nodeLines(run, node);
    node.x = width / 2 + rx * Math.cos(angle);
    node.y = height / 2 + (nodes.length === 1 ? 20 : ry * Math.sin(angle));
    node.w = small ? 7 : 16 + CHARACTER * Math.max(...node.lines.map(([text]) => [...text].length));
    node.h = small ? 7 : 10 + 15 * node.lines.length;
  });
  const inRing = (from, to) => ring.includes(from) && ring[(ring.indexOf(from) + 1) % ring.length] === to;
  const edges = nodes.flatMap(from => from.edges.filter(edge => nodes.includes(edge.to))
    .map(edge => drawEdge(from, edge, inRing(from, edge.to) ? 'ring' : 'plain', small)));
  const levels = [...nodes.flatMap(node => [node.y - node.h / 2 - 6, node.y + node.h / 2 + 6]), ...edges.flatMap(({y}) => [y - 20, y + 18])];
  const top = Math.min(...levels), bottom = Math.max(...levels);
  return svg('svg', {id: 'graph', viewBox: `0 ${top} ${width} ${bottom - top}`, role: 'img', 'aria-label': 'Wait-for graph'},
    edges.map(edge => edge.line), nodes.map(node => drawNode(node, small, onPick)), edges.map(edge => edge.words),
    small && label(width / 2, height / 2, 'faint', `${nodes.length} actions, listed below`));
}

function nodeLines(run, node) {
  const lane = run.lanes.get(node.lane), caller = run.lanes.get(node.callers?.[0]), hold = node.held[0];
  const who = caller ?? lane, {action} = run.agendas.get(who.id);
  return [
    [action, 'strong'],
    [run.objects.size > 1 ? `in ${who.object.name}` : lane.name !== action && `began as ${lane.name}`, 'small faint'],
    hold && [`${deed(hold)}, step ${hold.step}`, 'small'],
    !node.blocked && ['can step', 'small made'],
  ].filter(line => line?.[0]).map(([text, kind]) => [clip(text, NODE_WIDTH - 16), kind]);
}

function drawNode(node, small, onPick) {
  const kind = !node.blocked ? 'box' : node.idle ? 'box idle' : 'box stuck';
  return svg('g', {class: 'waiter', click: () => onPick(node)},
    svg('title', {}, [node.lines[0][0], ...node.reasons ?? []].join('\n')),
    rectangle(node.x - node.w / 2, node.y - node.h / 2, node.w, node.h, kind, 6),
    !small && node.lines.map(([text, style], i) => label(node.x, node.y - node.h / 2 + 12.5 + 15 * i, style, text)));
}

function drawEdge(from, {to, hold}, kind, small) {
  const caption = (x, y) => small ? {y: from.y} : {y, words: [
    label(x, y - 7, 'small halo faint', hold.made ? 'blocked by' : 'waits for'),
    label(x, y + 7, kind === 'ring' ? 'strong halo stuck' : 'strong halo', clip(hold.assertion, 140)),
  ]};
  if (from === to) {
    const y = from.y - from.h / 2;
    return {line: arrow(`M${from.x - 30} ${y}c0 -30 60 -30 60 -2`, from.x + 30, y - 2, Math.PI / 2, kind), ...caption(from.x + 90, y - 20)};
  }
  // The curve bows to the left, so that two arrows between the same nodes stay apart.
  const dx = to.x - from.x, dy = to.y - from.y, bow = to.edges.some(edge => edge.to === from) ? .22 : .14;
  const via = {x: (from.x + to.x) / 2 + bow * dy, y: (from.y + to.y) / 2 - bow * dx};
  const [a, b] = [from, to].map(node => rim(node, via));
  const line = small ? svg('g', {class: 'arrow ' + kind}, svg('path', {class: 'shaft', d: `M${from.x} ${from.y}L${to.x} ${to.y}`}))
    : arrow(`M${a.x} ${a.y}Q${via.x} ${via.y} ${b.x} ${b.y}`, b.x, b.y, Math.atan2(b.y - via.y, b.x - via.x), kind);
  // The words stand beside the middle of the curve, on its outer side.
  const length = Math.hypot(dx, dy), x = (a.x + b.x) / 4 + via.x / 2, y = (a.y + b.y) / 4 + via.y / 2;
  return {line, ...caption(clamp(x + 46 * dy / length, 50, 510), y - 24 * dx / length)};
}

// Returns where a line from the node's middle to a point leaves its box.
function rim(node, point) {
  const dx = point.x - node.x, dy = point.y - node.y;
  const part = Math.min((node.w / 2 + 3) / Math.abs(dx), (node.h / 2 + 3) / Math.abs(dy), .95);
  return {x: node.x + part * dx, y: node.y + part * dy};
}

function listWaits(run, nodes, omitted, onPick) {
  const name = id => run.describe(run.lanes.get(id)), reason = text => html('div', {class: 'reason'}, text);
  const entries = nodes.filter(node => node.blocked).map(node => html('div', {class: 'entry', click: () => onPick(node)},
    code(name(node.lane)), node.idle && faint(' is declared idle'), (node.reasons ?? []).map(reason),
    node.holds.map(hold => reason(`step ${hold.step} ${deed(hold)}; that work ${hold.lane ? 'is now at ' + name(hold.lane) : 'has ended'}`)),
    (node.callers ?? []).slice(0, 12).map(id => reason(`for the call ${name(id)}`))));
  const drawn = nodes.some(node => node.edges.length) && nodes.length <= MOST_LABELLED && nodes.every(node => node.edges.length || node.held.length);
  return entries.length > 0 && html('details', drawn ? {} : {open: ''},
    html('summary', {}, `${count(entries.length, 'waiting action')}, in words`), html('div', {class: 'list'}, entries, andMore(omitted)));
}
