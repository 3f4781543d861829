// A run, and its state after one of its steps. Only changes are stored, and seek applies or undoes them.

class Run {
  constructor(data) {
    Object.assign(this, data);
    this.last = this.frames.length - 1;
    this.objects = new Map();
    this.lanes = new Map();
    this.groups = [];
    this.frames.forEach((frame, i) => this.index(frame, i));
    this.columns = this.groups.flatMap(group => group.columns);
    this.columns.forEach((column, i) => column.index = i);
    this.at = -1;
    this.living = new Set();
    this.agendas = new Map(); // by lane
  }

  index(frame, i) {
    for (const field of ['born', 'died', 'changes', 'ready', 'ended']) frame[field] ??= [];
    if (frame.lane) this.noteStep(this.lanes.get(frame.lane), frame, i);
    if (frame.answers) this.lanes.get(frame.answers).calls.at(-1)?.push(i);
    for (const id of frame.ended) this.lanes.get(id).to = i;
    for (const id of frame.died) this.objects.get(id).to = i;
    for (const born of frame.born) this.addObject(born, i);
    for (const ready of frame.ready) {
      if (!this.lanes.has(ready.lane)) this.addLane(ready, i);
      const lane = this.lanes.get(ready.lane);
      if (ready.sent && lane.calls.at(-1)?.length !== 1) lane.calls.push([i]);
      if (!ready.sent && lane.calls.at(-1)?.length === 1) lane.calls.at(-1).push(i);
      ready.was = lane.ready;
      lane.ready = ready;
      lane.since = i;
    }
    if (frame.starts) this.lanes.get(frame.starts).number = frame.step.starts;
  }

  noteStep(lane, frame, i) {
    lane.number = frame.step.branch;
    lane.since = i;
  }

  // An object takes over the columns of a dead one of its type, so that a long run stays narrow.
  addObject(born, from) {
    const kind = born.type.split('(')[0];
    let group = this.groups.find(g => g.kind === kind && g.objects.at(-1).to < from);
    if (!group) this.groups.push(group = {kind, objects: [], columns: [{lanes: []}]});
    const object = {...born, group, from, to: Infinity, assertions: new Map()};
    group.objects.push(object);
    this.objects.set(born.id, object);
  }

  // A lane takes its object's first free column. Its calls are pairs of the steps that send and answer them.
  addLane(ready, from) {
    const object = this.objects.get(ready.object), columns = object.group.columns;
    let column = columns.find(c => !c.lanes.length || c.lanes.at(-1).to <= from);
    if (!column) columns.push(column = {lanes: []});
    const lane = {id: ready.lane, name: ready.action, object, column, from, to: Infinity, calls: []};
    column.lanes.push(lane);
    this.lanes.set(lane.id, lane);
  }

  seek(step) {
    while (this.at < step) this.apply(this.frames[++this.at]);
    while (this.at > step) this.undo(this.frames[this.at--]);
  }

  apply(frame) {
    for (const born of frame.born) this.living.add(born.id);
    for (const id of frame.died) this.living.delete(id);
    for (const change of frame.changes) this.change(change, change.by);
    for (const id of frame.ended) this.agendas.delete(id);
    for (const ready of frame.ready) this.agendas.set(ready.lane, ready);
  }

  undo(frame) {
    for (const born of frame.born) this.living.delete(born.id);
    for (const id of frame.died) this.living.add(id);
    for (const change of frame.changes) this.change(change, -change.by);
    for (const id of frame.ended) this.agendas.set(id, this.lanes.get(id).ready);
    for (const ready of frame.ready) {
      if (ready.was) this.agendas.set(ready.lane, ready.was);
      else this.agendas.delete(ready.lane);
    }
  }

  change({object, text}, by) {
    const assertions = this.objects.get(object).assertions, copies = (assertions.get(text) ?? 0) + by;
    if (copies) assertions.set(text, copies);
    else assertions.delete(text);
  }

  // Names an action with its object, where there are several.
  describe(lane) {
    const action = (this.agendas.get(lane.id) ?? lane.ready).action;
    return this.objects.size > 1 ? `${action} in ${lane.object.name}` : action;
  }
}

// Returns the index of the last item that has begun by the step, or 0. The items are in order.
function latest(items, step, start = item => item.from) {
  let low = 0, high = items.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (start(items[middle]) <= step) low = middle;
    else high = middle - 1;
  }
  return low;
}

// Returns what a step did, as pairs of a text and its kind.
function effects(step) {
  return [
    ...(step.deleted ?? []).map(text => ['−' + text, 'gone']),
    ...(step.created ?? []).map(text => ['+' + text, 'made']),
    step.output && ['prints ' + JSON.stringify(step.output.replace(/\n$/, '')), 'faint'],
    step.fault && ['fault: ' + step.fault, 'gone'],
  ].filter(Boolean);
}
