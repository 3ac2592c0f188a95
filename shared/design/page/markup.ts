import { escapeHtml } from '../../text.js';

export type Attributes = Record<string, string | number>;

/** A page as data, so that a file and a live page show the same, and text can never become a tag. */
export interface Tag {
  name: string;
  attributes: Attributes;
  children: Markup[];
}

export type Markup = Tag | string;

export const tag = (name: string, attributes: Attributes, ...children: (Markup | false | null)[]): Tag => ({
  name,
  attributes,
  children: children.filter((child) => child !== false && child !== null),
});

const EMPTY_TAGS = ['meta', 'link'];

export function toHtml(markup: Markup): string {
  if (typeof markup === 'string') return escapeHtml(markup);
  const { name, attributes, children } = markup;
  const opening = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeHtml(String(value))}"`);
  return `<${name}${opening.join('')}>${EMPTY_TAGS.includes(name) ? '' : `${children.map(toHtml).join('')}</${name}>`}`;
}

export const list = (items: string[], name = 'ul') => tag(name, {}, ...items.map((item) => tag('li', {}, item)));

export function table(caption: string, header: string[], rows: (string | number)[][]): Tag {
  return tag(
    'table',
    {},
    tag('caption', {}, caption),
    tag('thead', {}, tag('tr', {}, ...header.map((name) => tag('th', { scope: 'col' }, name)))),
    tag('tbody', {}, ...rows.map((row) => tag('tr', {}, ...row.map((cell) => tag('td', {}, String(cell)))))),
  );
}

/** What may be wider than a telephone scrolls, by keyboard too. */
export const scrolling = (label: string, content: Tag) =>
  tag('div', { class: 'scrolls', tabindex: 0, role: 'group', 'aria-label': label }, content);
