// Builds elements. Strings only ever become text nodes, so a program's text cannot become markup.

const byId = id => document.getElementById(id);
const present = children => children.flat(Infinity).filter(Boolean);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  element.append(...present(children));
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS(byId('canvas').namespaceURI, tag), attributes, children);
const put = (id, ...children) => byId(id).replaceChildren(...present(children));
const code = (text, kind = '') => html('code', {class: kind}, text);
const faint = text => html('span', {class: 'faint'}, text);

const clamp = (x, low, high) => Math.max(low, Math.min(x, high));
const number = n => n.toLocaleString('en');
const count = (n, noun) => `${number(n)} ${noun}${n === 1 ? '' : 's'}`;
const andMore = n => n > 0 && html('div', {class: 'faint'}, `and ${number(n)} more`);

// The width of a character in a drawing, in pixels, and the part of that which a small one takes.
const CHARACTER = 7.25, SMALL = .92;

function clip(text, pixels) {
  const letters = [...text], most = Math.max(Math.floor(pixels / CHARACTER), 2);
  return letters.length <= most ? text : letters.slice(0, most - 1).join('') + '…';
}

const label = (x, y, kind, ...text) => svg('text', {x, y, class: kind}, text);
const rectangle = (x, y, width, height, kind, rx = 0) => svg('rect', {x, y, width, height, rx, class: kind});

// Draws a path with a tip at its end (x, y), which it reaches at the angle.
function arrow(path, x, y, angle, kind) {
  const transform = `translate(${x} ${y}) rotate(${angle * 180 / Math.PI})`;
  return svg('g', {class: 'arrow ' + kind},
    svg('path', {class: 'shaft', d: path}), svg('path', {class: 'tip', d: 'M1 0l-9 -4.5v9z', transform}));
}
