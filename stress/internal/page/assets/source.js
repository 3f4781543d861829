// The program's text, with some lines lit. Of a long file it shows the part around them.

const NEARBY_LINES = 150;

const linesOf = source => source.lines ??= source.text.replace(/\n$/, '').split('\n');
const excerpt = (sources, span) => span && linesOf(sources[span.source]).slice(span.first - 1, span.last).join('\n');

function showSource(sources, span, caption) {
  const source = sources[span?.source ?? 0];
  if (!source) return;
  const {first, last} = span ?? {first: 0, last: 0};
  const start = Math.max(first - 1 - NEARBY_LINES, 0), lines = linesOf(source).slice(start, first + NEARBY_LINES);
  put('listing-title', span ? `${caption}: ${source.name}:${first}` : source.name);
  put('source', lines.map((line, i) => html('div', {class: first <= start + i + 1 && start + i + 1 <= last ? 'lit' : ''},
    html('span', {class: 'number'}, String(start + i + 1)), line.slice(0, 2000))),
    andMore(linesOf(source).length - start - lines.length));
  const panel = byId('source'), lit = panel.querySelector('.lit');
  const spare = lit ? panel.clientHeight - (last - first + 1) * lit.offsetHeight : 0;
  panel.scrollTop = lit ? lit.offsetTop - lit.offsetHeight * Math.max(Math.floor(spare / 2 / lit.offsetHeight), 0) : 0;
}
