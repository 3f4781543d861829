// The plots of how the steps of random runs were shared.

const MOST_SHARES = 200;

function showFairness(fairness) {
  if (!fairness?.branches?.length) return;
  const {branches, objects, suspects} = fairness;
  const suspected = share => suspects.some(s => s.object === share.object && s.branch === share.branch);
  byId('fairness').hidden = false;
  put('fairness',
    html('h2', {}, `Fairness, over ${count(fairness.runs, 'run')} with a fair scheduler`),
    html('p', {}, `Jain's index is ${fairness.jain.toFixed(3)}; 1 means equal shares. A wait is counted in the steps of others.`),
    suspects.slice(0, 10).map(s => html('p', {class: 'verdict'},
      `${s.action} in ${s.object} may starve: it waited for all the later half of ${count(s.runs, 'run')}.`)),
    plotShares('branch', branches, share => objects.length > 1 ? `${share.branch} in ${share.object}` : share.branch, suspected),
    objects.length > 1 && plotShares('object', objects, share => share.object, () => false));
}

function plotShares(noun, all, name, suspected) {
  const shares = all.length > MOST_SHARES ? [...all].sort((a, b) => b.longest - a.longest).slice(0, MOST_SHARES) : all;
  const most = field => Math.max(1, ...shares.map(share => share[field]));
  const mostSteps = most('steps'), longest = most('longest');
  const bar = (kind, part) => {
    const element = html('div', {class: kind});
    element.style.width = 100 * part + '%';
    return element;
  };
  const wait = (share, field) => bar(field, Math.log1p(share[field]) / Math.log1p(longest));
  const meter = (kind, bars, text) => html('div', {class: 'meter ' + kind}, html('div', {class: 'track'}, bars), text);
  return [html('div', {class: 'plot'},
    [noun, 'steps taken', 'wait: median (solid) / 99% / longest, on a logarithmic scale'].map(text => html('div', {class: 'heading'}, text)),
    shares.map(share => {
      const kind = suspected(share) ? 'suspect' : '';
      return [
        code(name(share), kind), meter(kind, bar('steps', share.steps / mostSteps), number(share.steps)),
        meter(kind, ['longest', 'p99', 'median'].map(field => wait(share, field)), [share.median, share.p99, share.longest].map(number).join(' / ')),
      ];
    })), andMore(all.length - shares.length)];
}
