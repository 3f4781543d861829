// The sequence diagram: a row for each step and a column for each lane. It draws only what is in view.

const ROW = 38, HEAD = 62, GUTTER = 58, FOOT = 70, WIDEST = 280;
const NARROWEST = 66, USUAL = 112; // a column is as narrow as the first only if that makes them all fit

class Diagram {
  constructor(onPick) {
    this.onPick = onPick;
    this.view = byId('diagram');
    this.view.addEventListener('scroll', () => this.draw());
    new ResizeObserver(() => this.reveal()).observe(this.view, {box: 'border-box'});
  }

  // Scrolls to the present step, and draws.
  reveal() {
    const {run, view} = this;
    if (!run || !view.clientWidth) return;
    const share = Math.floor((view.clientWidth - GUTTER - 8) / run.columns.length);
    this.pitch = share < NARROWEST ? USUAL : Math.min(share, WIDEST);
    byId('extent').style.width = Math.max(GUTTER + run.columns.length * this.pitch, view.clientWidth) + 'px';
    byId('extent').style.height = this.top(run.last + 1) + FOOT + 'px';
    const top = this.top(run.at), below = run.at === run.last ? ROW + FOOT : 2 * ROW;
    view.scrollTop = clamp(view.scrollTop, top + below - view.clientHeight, top - HEAD - ROW);
    const lane = run.lanes.get(run.frames[run.at].lane);
    if (lane) {
      const x = GUTTER + (lane.column.index + .5) * this.pitch;
      view.scrollLeft = clamp(view.scrollLeft, x + this.pitch - view.clientWidth, x - this.pitch - GUTTER);
    }
    this.draw();
  }

  // The first state has only a thin row.
  top(row) { return HEAD + (row ? 12 + (row - 1) * ROW : 0); }
  y(row) { return this.top(row) + (row ? ROW / 2 : 0) - this.view.scrollTop; }
  x(column) { return GUTTER + (column.index + .5) * this.pitch - this.view.scrollLeft; }

  draw() {
    const {run, view} = this;
    if (!run || !view.clientWidth) return;
    this.width = view.clientWidth;
    this.height = Math.min(view.clientHeight, this.top(run.last + 1) + FOOT);
    this.first = clamp(Math.floor(view.scrollTop / ROW), 0, run.last);
    this.last = Math.min(this.first + Math.ceil(this.height / ROW) + 1, run.last);
    const left = Math.floor(view.scrollLeft / this.pitch);
    const columns = run.columns.slice(left, left + Math.ceil(this.width / this.pitch) + 1);
    const groups = run.groups.filter(group => columns.some(column => this.owns(group, column)));
    const rows = Array.from({length: this.last - this.first + 1}, (_, i) => this.first + i).filter(Boolean);
    fill(byId('canvas'), {width: this.width, height: this.height}, []);
    put('canvas',
      groups.map(group => this.band(group)), this.cycleBand(), rows.map(row => this.stripe(row)),
      columns.map(column => this.lifelines(column)), rows.map(row => this.step(row)),
      this.last === run.last && this.foot(columns), this.gutter(rows), this.head(groups, columns));
  }

  owns(group, column) { return group.columns[0].index <= column.index && column.index <= group.columns.at(-1).index; }
  left(group) { return this.x(group.columns[0]) - this.pitch / 2; }

  band(group) {
    return this.run.groups.indexOf(group) % 2 === 1 &&
      rectangle(this.left(group), 0, group.columns.length * this.pitch, this.height, 'band');
  }

  // Returns the top and bottom of the cycle, kept near the view.
  cycleBounds() {
    const {last, cycle} = this.run, near = y => clamp(y, -ROW, this.height + ROW);
    return [near(this.y(Math.max(last - cycle + 1, 1)) - ROW / 2), near(this.y(last) + ROW / 2)];
  }

  cycleBand() {
    const [top, bottom] = this.cycleBounds();
    return this.run.cycle > 0 && rectangle(0, top, this.width, bottom - top, 'cycle');
  }

  stripe(row) {
    const stripe = rectangle(0, this.y(row) - ROW / 2, this.width, ROW, row === this.run.at ? 'row current' : 'row');
    return fill(stripe, {click: () => this.onPick(row)}, []);
  }

  lifelines(column) {
    const x = this.x(column), parts = [];
    const line = (from, to, kind) => from < to && to >= this.first && from <= this.last && parts.push(svg('line', {
      x1: x, x2: x, y1: Math.max(this.y(from), 0), y2: Math.min(this.y(Math.min(to, this.run.last + 1)), this.height), class: 'lifeline ' + kind,
    }));
    for (let i = latest(column.lanes, this.first - 1); column.lanes[i]?.from <= this.last; i++) {
      const lane = column.lanes[i];
      let from = lane.from;
      for (let j = latest(lane.calls, this.first - 1, call => call[0]); lane.calls[j]?.[0] <= this.last; j++) {
        const [sent, answered = lane.to] = lane.calls[j];
        line(from, sent, '');
        line(sent, from = answered, 'sent');
      }
      line(from, lane.to, '');
      if (this.isStuck(lane)) line(lane.since, lane.to, 'stuck');
      for (let row = this.first; lane.id === this.run.victim && row <= this.last; row++) {
        if (this.run.frames[row].chance) parts.push(svg('circle', {cx: x, cy: this.y(row) + ROW / 2, r: 5, class: 'chance'}));
      }
    }
    return parts;
  }

  waiter(lane) { return this.run.waits.nodes.find(node => node.lane === lane.id); }

  isStuck(lane) {
    const waiter = this.waiter(lane);
    return lane.id === this.run.victim || this.run.kind === 'deadlock' && waiter && !waiter.idle;
  }

  step(row) {
    const {run} = this, frame = run.frames[row], {step} = frame, y = this.y(row);
    const column = run.lanes.get(frame.lane)?.column ?? run.objects.get(frame.target).group.columns[0];
    const x = this.x(column), links = this.links(frame, row).filter(link => link.x !== x), notes = effects(step);
    const action = step.result ?? step.action, whole = step.then ? `${action} → ${step.then}` : action;
    const inView = GUTTER <= x && x <= this.width;
    return svg('g', {class: 'step', click: () => this.onPick(row)},
      svg('title', {}, [whole, ...notes.map(([text]) => text)].join('\n')),
      links.map(link => arrow(`M${x} ${y}H${link.x}`, link.x, y, link.x > x ? 0 : Math.PI, link.kind)),
      inView ? this.box(row, x, links, whole, notes) : this.pointer(x, y, whole));
  }

  // A box may spread over other lanes, but leaves room for the tips of its arrows.
  box(row, x, links, whole, notes) {
    const y = this.y(row), frame = this.run.frames[row], ends = links.filter(link => link.kind !== 'fork').map(link => link.x);
    const left = Math.max(GUTTER + 2, ...ends.filter(end => end < x).map(end => end + 22));
    const right = Math.min(this.width - 4, ...ends.filter(end => end > x).map(end => end - 22));
    const room = Math.min(right - left, Math.max(2 * this.pitch, 300)) - 12;
    const title = clip(whole, room), details = this.fitted(notes, room / SMALL);
    const width = 12 + CHARACTER * Math.max([...title].length, SMALL * details.reduce((n, [text]) => n + [...text].length, 0));
    const middle = clamp(x, left + width / 2, right - width / 2), height = notes.length ? 33 : 21;
    const kind = frame.step.fault || !frame.lane ? 'box stuck' : row === this.run.at ? 'box current' : 'box';
    return [
      rectangle(middle - width / 2, y - height / 2, width, height, kind, 5),
      // Where the box covers several lanes, this marks its own.
      svg('circle', {cx: x, cy: y - height / 2, r: 3, class: 'pin'}),
      label(middle, notes.length ? y - 6.5 : y + .5, '', title),
      label(middle, y + 8, 'small', details.map(([text, tint]) => svg('tspan', {class: tint}, text))),
    ];
  }

  // Stands for a step whose lane is out of view.
  pointer(x, y, whole) {
    const text = clip(whole, 220);
    return x < GUTTER ? label(GUTTER + 4, y - 8, 'start small faint halo', '◂ ' + text) : label(this.width - 4, y - 8, 'end small faint halo', text + ' ▸');
  }

  fitted(notes, room) {
    const shown = [];
    for (const [text, kind] of notes) {
      if (room < 2 * CHARACTER) break;
      shown.push([clip((shown.length ? ' ' : '') + text, room), kind]);
      room -= CHARACTER * [...shown.at(-1)[0]].length;
    }
    return shown;
  }

  // Returns where the arrows of a step end, and their kinds.
  links(frame, row) {
    const {run} = this, to = (column, kind) => ({x: this.x(column), kind});
    const own = run.lanes.get(frame.lane)?.object, target = run.objects.get(frame.target);
    const forks = frame.ready.map(ready => run.lanes.get(ready.lane))
      .filter(lane => lane.from === row && lane.object === own && lane.id !== frame.starts)
      .filter((lane, i, all) => i === 0 || i === all.length - 1 || Math.abs(this.x(lane.column) - this.width / 2) < this.width);
    return present([
      forks.map(lane => to(lane.column, 'fork')),
      frame.answers && to(run.lanes.get(frame.answers).column, 'reply'),
      frame.starts ? to(run.lanes.get(frame.starts).column, 'call')
        : target && to(target.group.columns[0], target.from === row ? 'create' : target.to === row ? 'kill' : 'call'),
    ]);
  }

  // Says, under each lane, where it has got to and, if it is stuck, what for.
  foot(columns) {
    const y = this.y(this.run.last + 1), room = this.pitch - 14;
    return columns.map(column => column.lanes.at(-1)).filter(lane => lane?.to === Infinity).map(lane => {
      const x = this.x(lane.column), [verb, wanted = ''] = this.plight(lane), stuck = this.isStuck(lane), tint = stuck ? 'stuck' : 'faint';
      return svg('g', {}, svg('title', {}, `${lane.ready.action} ${verb} ${wanted}`),
        rectangle(x - room / 2 - 4, y - 8, room + 8, wanted ? 54 : 39, stuck ? 'box stuck' : 'box idle', 5),
        label(x, y + 4, 'strong', clip(lane.ready.action, room)), label(x, y + 19, tint + ' small', verb),
        label(x, y + 34, tint + ' strong', clip(wanted, room)));
    });
  }

  plight(lane) {
    const waiter = this.waiter(lane);
    if (lane.id === this.run.victim) return ['starves'];
    if (lane.ready.sent) return ['is sent'];
    if (!waiter) return [''];
    if (!waiter.blocked) return ['can step'];
    if (waiter.idle) return ['is idle'];
    return waiter.wants ? ['waits for', waiter.wants.join(' or ')] : ['waits'];
  }

  gutter(rows) {
    const {run} = this, [top, bottom] = this.cycleBounds(), middle = (Math.max(top, HEAD) + Math.min(bottom, this.height)) / 2;
    return [
      rectangle(0, 0, GUTTER, this.height, 'paper'),
      rows.map(row => label(GUTTER - 5, this.y(row), row === run.at ? 'end small strong' : 'end small faint', String(row + run.skipped))),
      run.cycle > 0 && [
        arrow(`M26 ${bottom - 2}H10V${top + 2}H26`, 28, top + 2, 0, 'loop'),
        bottom > HEAD && top < this.height &&
          svg('text', {class: 'cycle small strong halo', transform: `translate(10 ${middle}) rotate(-90)`}, bottom - top > 90 ? 'for ever' : '∞'),
      ],
    ];
  }

  // Columns are reused, so the head names what is in them at the present step, or the nearest one in view.
  head(groups, columns) {
    const step = clamp(this.run.at, this.first, this.last);
    return [
      rectangle(0, 0, this.width, HEAD, 'paper'),
      groups.map(group => {
        const object = group.objects[latest(group.objects, step)];
        const left = Math.max(this.left(group), GUTTER) + 2, right = Math.min(this.left(group) + group.columns.length * this.pitch, this.width) - 2;
        return right > left && svg('g', {}, svg('title', {}, `${object.name}, of type ${object.type}`),
          rectangle(left, 4, right - left, 20, 'box head', 4), label((left + right) / 2, 14, 'strong', clip(object.name, right - left - 4)));
      }),
      columns.filter(column => column.lanes.length).map(column => {
        const lane = column.lanes[latest(column.lanes, step)], x = this.x(column);
        return svg('g', {class: lane.from <= step && step <= lane.to ? '' : 'absent'}, svg('title', {}, lane.name),
          label(x, 36, this.isStuck(lane) && this.run.victim ? 'stuck' : '', clip(lane.name, this.pitch - 8)),
          lane.number && label(x, 51, 'small faint', `branch ${lane.number}`));
      }),
      rectangle(0, 0, GUTTER, HEAD, 'paper'),
      svg('line', {x1: 0, x2: this.width, y1: HEAD, y2: HEAD, class: 'border'}),
    ];
  }
}

function legend(run) {
  return present([
    'Time runs down. − deletes an assertion, + makes one.',
    run.frames.some(frame => frame.starts) && 'A solid arrow is a call, and a dashed one its reply.',
    run.cycle > 0 && `The shaded ${run.cycle === 1 ? 'step repeats' : number(run.cycle) + ' steps repeat'} for ever.`,
    run.victim > 0 && run.frames.some(frame => frame.chance) && 'At each ○ the red branch could step.',
    run.skipped > 0 && `The first ${number(run.skipped)} steps are left out.`,
    'Arrow keys step.',
  ]).join(' ');
}
