// Makes the page a simulator. The server keeps nothing, so each request carries the moves up to the present step.

const simulator = {
  asked: 0, // counts the requests for a view, so that a late answer is dropped
  busy: false,

  moves() {
    return (viewer.run?.frames.slice(1, viewer.run.at + 1) ?? []).map(({step}) => moveOf(step));
  },

  async post(path, body) {
    const response = await fetch('/page/' + path, {method: 'POST', body: body instanceof File ? body : JSON.stringify(body)})
      .catch(() => { throw new Error('The simulator does not answer. Is las explore still running?'); });
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  },

  // Runs something that may fail, and shows why if it does.
  async attempt(work) {
    byId('trouble').hidden = true;
    try {
      await work();
    } catch (error) {
      put('trouble', error.message.trim());
      byId('trouble').hidden = false;
    }
  },

  // Steps from the present state, and forgets the steps that came after it.
  async advance(moves, random = 0) {
    if (this.busy) return;
    this.busy = true;
    await this.attempt(async () => {
      const kept = viewer.run?.frames.slice(0, viewer.run.at + 1) ?? [];
      const view = await this.post('view', {moves: [...this.moves(), ...moves], random, have: kept.length});
      const frames = [...kept, ...view.frames];
      viewer.showRun({frames, waits: view.waits, kind: view.finding, skipped: 0, cycle: 0, victim: 0}, frames.length - 1);
      this.show(view);
    });
    this.busy = false;
  },

  // Asks what is possible in the state that the viewer has gone to, once the keys have come to rest.
  look() {
    const asked = ++this.asked;
    byId('moves').inert = true;
    byId('answers').hidden = byId('waiting').hidden = true;
    setTimeout(() => asked === this.asked && this.attempt(async () => {
      const view = await this.post('view', {moves: this.moves(), have: viewer.run.at + 1});
      if (asked === this.asked) this.show(view);
    }), 60);
  },

  show(view) {
    const {run} = viewer, offers = view.offers ?? [];
    this.asked++;
    if (run.title && run.kind && run.at === run.last) viewer.headline(run.title, 'bad', run.message);
    else viewer.headline(view.finding || 'explore', view.finding ? 'bad' : '', view.message);
    put('moves', offers.length === 0 && faint('none'), offers.map(offer => this.buttons(offer)), andMore(view.omitted));
    byId('moves').inert = false;
    byId('random').disabled = byId('wander').disabled = offers.length === 0;
    viewer.showWaits(view.waits, 'Who waits, and why');
  },

  buttons({steps, ways, reads}) {
    const [first] = steps, button = step => html('button', {class: 'move', click: () => this.advance([moveOf(step)])},
      code(step.result ?? step.action), step.then && code(' → ' + step.then),
      viewer.run.objects.size > 1 && html('small', {}, ' in ' + step.object), ' ', effectChips(step));
    const field = (placeholder, move) => html('input', {
      class: 'move', placeholder, keydown: ({key, target}) => key === 'Enter' && this.advance([{...moveOf(first), ...move(target.value)}]),
    });
    const total = ways > 1000 ? 'more than 1,000' : ways;
    return [
      steps.map(button),
      ways > steps.length && field(`or the number of one of its ${total} solutions, and Enter`, text => ({choice: (parseInt(text) || 0) - 1})),
      reads && field('or a line for it to read, and Enter', input => ({input})),
    ];
  },

  async ask() {
    const lines = await this.post('ask', {moves: this.moves(), goal: byId('goal').value});
    put('answers', lines.join('\n'));
    byId('answers').hidden = false;
  },

  async save() {
    const trace = await this.post('save', {moves: this.moves()});
    const href = URL.createObjectURL(new Blob([JSON.stringify(trace, null, 1) + '\n'], {type: 'application/json'}));
    html('a', {href, download: 'trace.json'}).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  },

  async load() {
    const [file] = byId('file').files;
    if (!file) return;
    const run = await this.post('load', file).finally(() => byId('file').value = '');
    viewer.showRun(run, run.frames.length - 1);
  },
};

const moveOf = step => step.id ? {branch: step.id, choice: step.choice, input: step.input} : {crash: step.target};

viewer.onStep = () => simulator.look();
byId('simulator').hidden = false;
byId('random').addEventListener('click', () => simulator.advance([], 1));
byId('wander').addEventListener('click', () => simulator.advance([], 100));
byId('load').addEventListener('click', () => byId('file').click());
byId('file').addEventListener('change', () => simulator.attempt(() => simulator.load()));
byId('save').addEventListener('click', () => simulator.attempt(() => simulator.save()));
byId('ask').addEventListener('click', () => simulator.attempt(() => simulator.ask()));
byId('goal').addEventListener('keydown', ({key}) => key === 'Enter' && byId('ask').click());
simulator.advance([]);
