// A chart as a picture that stands alone: title, warnings, legend, chart and credit in one SVG.
// It is built from DOM nodes and then serialised, so users' names are always escaped.
import type { Content } from './content.js';

export interface Caption {
  title: string;
  subtitle?: string;
  severe: string[];
  cautions: string[];
  credit: string;
}

interface Font {
  size: number;
  color: string;
  weight?: number;
  family?: string;
}

const SVG = 'http://www.w3.org/2000/svg';
const WIDTH = 900;
const MARGIN = 24;
const INNER_WIDTH = WIDTH - 2 * MARGIN;
const LINE_HEIGHT = 1.35;
const PNG_SCALE = 3;
const SANS = 'Helvetica, Arial, sans-serif';
const TITLE: Font = { size: 24, color: 'var(--ink)', weight: 700, family: 'Georgia, serif' };
const SUBTITLE: Font = { size: 14, color: 'var(--muted)' };
const BODY: Font = { size: 13, color: 'var(--ink)' };
const SMALL: Font = { size: 12, color: 'var(--muted)' };
const SEVERE_BOX = { font: { ...BODY, weight: 700 }, fill: 'var(--error)', stroke: 'var(--error-line)' };
const CAUTION_BOX = { font: { ...BODY, size: 12 }, fill: 'var(--warning)', stroke: 'var(--warning-line)' };
/** XML cannot hold most control characters, even escaped. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function setAttributes<Node extends Element>(node: Node, attributes: Record<string, string | number>): Node {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  return node;
}

const element = (name: string, attributes: Record<string, string | number> = {}, text?: string) =>
  Object.assign(setAttributes(document.createElementNS(SVG, name), attributes), { textContent: text });

const ruler = document.createElement('canvas').getContext('2d')!;

function widthOf(text: string, { size, weight = 400, family = SANS }: Font): number {
  ruler.font = `${weight} ${size}px ${family}`;
  return ruler.measureText(text).width;
}

/** Breaks at spaces, and inside a word of over 40 characters. */
function wrap(text: string, font: Font, width: number): string[] {
  const lines = [''];
  for (const word of text.replace(/\s+/g, ' ').match(/ ?\S{1,40}/gu) ?? []) {
    if (lines.at(-1) && widthOf(lines.at(-1) + word, font) > width) lines.push(word.trimStart());
    else lines[lines.length - 1] += word;
  }
  return lines;
}

/** Stacks the parts of a picture from the top down. */
class Column {
  readonly svg = element('svg', { 'font-family': SANS, color: 'var(--muted)' });
  y = MARGIN;

  private write(text: string, x: number, { size, color, weight = 400, family = SANS }: Font) {
    const font = { 'font-size': size, 'font-weight': weight, 'font-family': family };
    this.svg.append(element('text', { x, y: this.y + size, fill: color, ...font }, text));
  }

  addText(text: string, font: Font, inset = 0) {
    for (const line of wrap(text, font, INNER_WIDTH - 2 * inset)) {
      this.write(line, MARGIN + inset, font);
      this.y += font.size * LINE_HEIGHT;
    }
    this.y += 4;
  }

  addBox(messages: string[], { font, ...colors }: typeof CAUTION_BOX) {
    if (messages.length === 0) return;
    const top = this.y + 6;
    const box = this.svg.appendChild(
      element('rect', { x: MARGIN, y: top, width: INNER_WIDTH, rx: 3, ...colors }),
    );
    this.y = top + 7;
    for (const message of messages) this.addText(message, font, 10);
    box.setAttribute('height', String(this.y + 3 - top));
    this.y += 11;
  }

  addKeys(keys: Element[]) {
    if (keys.length === 0) return;
    let x = MARGIN;
    for (const key of keys) {
      const width = 28 + widthOf(key.textContent, BODY);
      if (x > MARGIN && x + width > WIDTH - MARGIN) [x, this.y] = [MARGIN, this.y + 20];
      this.svg.append(
        setAttributes(key.querySelector('svg')!.cloneNode(true) as Element, { x, y: this.y + 3 }),
      );
      this.write(key.textContent, x + 28, BODY);
      x += width + 16;
    }
    this.y += 26;
  }

  addDrawing(drawing: Element) {
    const place = { x: MARGIN, y: this.y, overflow: 'visible', 'font-size': 12, 'font-family': SANS };
    this.svg.append(setAttributes(drawing, place));
    this.y += Number(drawing.getAttribute('height')) + 6;
  }
}

/** A file has no style sheet, and drawing programs know no CSS variables. */
function resolveColors(svg: Element) {
  const page = getComputedStyle(document.documentElement);
  for (const node of [svg, ...svg.querySelectorAll('*')]) {
    for (const name of ['fill', 'stroke', 'color']) {
      const color = node.getAttribute(name)?.replace('currentColor', 'var(--muted)');
      const variable = color?.match(/^var\((.+)\)$/)?.[1];
      if (variable) node.setAttribute(name, page.getPropertyValue(variable).trim());
    }
  }
}

/** The legends are copied from `figure`, which is the chart's frame on the page. */
export function composeSvg(figure: Element, draw: NonNullable<Content['draw']>, caption: Caption): string {
  const column = new Column();
  const { svg } = column;
  const chart = draw(INNER_WIDTH);
  svg.append(
    element('title', {}, caption.title),
    element('rect', { width: '100%', height: '100%', fill: 'var(--card)' }),
  );
  column.addText(caption.title, TITLE);
  if (caption.subtitle) column.addText(caption.subtitle, SUBTITLE);
  column.addBox(caption.severe, SEVERE_BOX);
  column.y += 8;
  for (const ramp of figure.querySelectorAll('svg.ramp')) column.addDrawing(ramp.cloneNode(true) as Element);
  column.addKeys([
    ...figure.querySelectorAll(
      chart.querySelector('.end-labels') ? '.legend li:not(.named-at-end)' : '.legend li',
    ),
  ]);
  column.addDrawing(chart);
  column.addBox(caption.cautions, CAUTION_BOX);
  column.addText(caption.credit, SMALL);
  const height = Math.ceil(column.y + MARGIN / 2);
  setAttributes(svg, { width: WIDTH, height, viewBox: `0 0 ${WIDTH} ${height}`, role: 'img' });
  resolveColors(svg);
  return new XMLSerializer().serializeToString(svg).replace(NOT_XML, '\ufffd');
}

export async function toPng(svg: string): Promise<Blob> {
  // The page's security policy allows data: images, but not blob: ones.
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = new OffscreenCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE);
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: 'image/png' });
}
