// The panels that show the present step, and the assertions and agendas after it.

const MOST_OBJECTS = 60, MOST_ITEMS = 200;
const naturally = new Intl.Collator('en', {numeric: true}).compare;

// Returns at most so many items, those that matter among them.
function some(items, most, matters) {
  if (items.length <= most) return items;
  return [...items.filter(matters), ...items.filter(item => !matters(item))].slice(0, most);
}

function objectHeading(run, object) {
  return run.objects.size > 1 && html('h3', {}, object.name, object.type !== object.name && html('small', {}, ' ' + object.type));
}

function showAssertions(run) {
  const changes = run.at ? run.frames[run.at].changes : [], changed = new Set(changes.map(change => change.object));
  const objects = [...run.living].sort((a, b) => a - b).map(id => run.objects.get(id))
    .filter(object => object.assertions.size || changed.has(object.id));
  const shown = some(objects, MOST_OBJECTS, object => changed.has(object.id));
  put('assertions', shown.length === 0 && faint('none'),
    shown.map(object => [objectHeading(run, object), assertionChips(object, changes.filter(change => change.object === object.id))]),
    andMore(objects.length - shown.length));
}

function assertionChips(object, changes) {
  const made = new Set(changes.filter(change => change.by > 0).map(change => change.text));
  const gone = changes.filter(change => change.by < 0).slice(0, MOST_ITEMS);
  const texts = some([...object.assertions.keys()], MOST_ITEMS, text => made.has(text)).sort(naturally);
  const chip = text => {
    const copies = object.assertions.get(text), shown = copies > 1 ? `${text} ×${copies}` : text;
    return made.has(text) ? code('+' + shown, 'chip made') : code(shown, 'chip');
  };
  const changedFirst = texts.length > 30 ? [...texts.filter(text => made.has(text)), ...texts.filter(text => !made.has(text))] : texts;
  return [gone.map(change => code('−' + change.text, 'chip gone')), changedFirst.map(chip), andMore(object.assertions.size - texts.length)];
}

function showAgendas(run) {
  const changed = new Set(run.at ? run.frames[run.at].ready.map(ready => ready.lane) : []);
  const all = [...run.agendas.values()], column = ready => run.lanes.get(ready.lane).column.index;
  const shown = some(all, MOST_ITEMS, ready => changed.has(ready.lane)).sort((a, b) => column(a) - column(b));
  put('agendas', shown.length === 0 && faint('every agenda is empty'),
    shown.map((ready, i) => [
      ready.object !== shown[i - 1]?.object && objectHeading(run, run.objects.get(ready.object)),
      html('div', {class: changed.has(ready.lane) ? 'entry changed' : 'entry'},
        code(ready.action), ready.then && html('code', {class: 'faint', title: ready.then}, clip(', ' + ready.then, 400)), ready.sent && html('small', {}, ' awaits its reply')),
    ]),
    andMore(all.length - shown.length));
  const panel = byId('agendas'), entry = panel.querySelector('.changed');
  if (entry) panel.scrollTop += entry.getBoundingClientRect().top - panel.getBoundingClientRect().top - panel.clientHeight / 2;
}

const effectChips = step => effects(step).map(([text, kind]) => code(text, 'chip ' + kind));

function showStep(run) {
  const {step} = run.frames[run.at], row = (name, ...value) => [html('dt', {}, name), html('dd', {}, value)];
  put('step-title', step ? `Step ${number(run.at + run.skipped)}` : 'The first state');
  put('step', !step ? faint(run.skipped ? `After ${count(run.skipped, 'step')} that the page leaves out.` : 'No step has been taken.') : html('dl', {},
    row('action', code(step.action), faint(` in ${step.object}` + (step.branch ? `, branch ${step.branch}` : ''))),
    step.result && row('gives', code(step.result)),
    step.then && row('then', code(step.then)),
    effects(step).length > 0 && row('does', effectChips(step)),
    step.input !== undefined && row('reads', code(step.input)),
    step.starts && row('calls', code(step.target), faint(`, where branch ${step.starts} starts`)),
    step.answers && row('answers', `branch ${step.answers}`)));
}
