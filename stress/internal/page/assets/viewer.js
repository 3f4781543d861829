// Ties the panels together: the tabs, the present step, and the keyboard.

const page = JSON.parse(byId('data').textContent);

const viewer = {
  run: null, // null while the summary is shown
  diagram: new Diagram(step => viewer.go(step)),
  onStep: null, // the simulator's

  headline(badge, kind, message) {
    fill(byId('badge'), {class: kind}, []).textContent = badge;
    put('message', message);
    document.title = `${badge}: ${page.sources[0]?.name ?? 'las'}`;
  },

  showSummary(report, badge = page.verdict, message = report.split('\n')[0].replace(/^\w+: /, '')) {
    this.run = null;
    this.headline(badge, page.verdict === 'violated' ? 'bad' : page.verdict, message);
    put('report', report);
    byId('run').hidden = true;
    byId('summary').hidden = false;
  },

  showRun(data, step) {
    const why = present([excerpt(page.sources, data.property), data.explanation]).join('\n\n');
    if (!data.frames) {
      return this.showSummary(why + '\n\n' + page.summary, data.title, data.message);
    }
    const run = this.run = new Run(data);
    this.headline(run.title, run.kind ? 'bad' : '', run.message);
    byId('summary').hidden = true;
    byId('run').hidden = false;
    byId('run').classList.toggle('wide', run.columns.length > 7 && run.kind !== 'deadlock' && !page.live);
    byId('why').hidden = !run.kind || run.kind === 'deadlock' || !why;
    put('explanation', why);
    put('legend', legend(run));
    byId('slider').max = run.last;
    this.diagram.run = run;
    this.go(step ?? (run.kind ? run.last : 0));
  },

  go(step) {
    const {run} = this;
    run.seek(clamp(step, 0, run.last));
    byId('slider').value = run.at;
    put('position', `step ${number(run.at + run.skipped)} of ${number(run.last + run.skipped)}`);
    byId('first').disabled = byId('back').disabled = run.at === 0;
    byId('last').disabled = byId('forward').disabled = run.at === run.last;
    this.diagram.reveal();
    showStep(run);
    showAssertions(run);
    showAgendas(run);
    const frame = run.frames[run.at];
    showSource(page.sources, frame.span, `The ${frame.step?.rule ? 'rule' : 'action'} of step ${number(run.at + run.skipped)}`);
    if (this.onStep) this.onStep();
    else if (run.at === run.last || !run.kind) this.showWaits(run.at === run.last && run.waits, 'Who waits for whom, at the end');
  },

  showWaits(waits, title) {
    put('waiting-title', title);
    byId('waiting').hidden = !waits || !showWaits(this.run, waits, node => showSource(page.sources, node.span, 'Where it waits'));
  },

  showTabs() {
    const tabs = page.runs.map(run => html('button', {click: () => this.showRun(run)}, run.title));
    const summary = html('button', {click: () => this.showSummary(page.summary)}, page.fairness ? 'summary and fairness' : 'summary');
    put('tabs', tabs, summary);
    byId('tabs').addEventListener('click', ({target}) => {
      if (target.matches('button')) for (const tab of byId('tabs').children) tab.setAttribute('aria-current', tab === target);
    });
    (page.runs.length && !page.runs[0].sample ? tabs[0] : summary).click();
  },
};

const strides = {ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1, PageUp: -20, PageDown: 20, Home: -Infinity, End: Infinity};

document.addEventListener('keydown', event => {
  const stride = strides[event.key], typing = event.target.matches('input:not([type=range])');
  if (!viewer.run || !stride || typing || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  viewer.go(viewer.run.at + stride);
});
for (const [id, stride] of Object.entries({first: -Infinity, back: -1, forward: 1, last: Infinity})) {
  byId(id).addEventListener('click', () => viewer.run && viewer.go(viewer.run.at + stride));
}
byId('slider').addEventListener('input', event => viewer.run && viewer.go(Number(event.target.value)));

put('program', page.sources[0]?.name);
showFairness(page.fairness);
if (!page.live) viewer.showTabs();
