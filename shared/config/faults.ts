import { closest, distance } from 'fastest-levenshtein';
import { z } from 'zod';
import type { Path } from './text.js';

type Issue = z.core.$ZodIssue;
type Shape = z.core.JSONSchema.JSONSchema;

export interface ConfigFault {
  code: 'unknown-key' | 'invalid-config';
  path: Path;
  message: string;
}

const MOST_FAULTS = 10;

/** Puts the schema's complaints in the user's terms: the key, what it takes, and what was probably meant. */
export function explainIssues(issues: readonly Issue[], config: unknown, schema: z.ZodType): ConfigFault[] {
  const root = z.toJSONSchema(schema, { io: 'input' });
  const faults = issues
    .flatMap((issue) => innermost(issue, []))
    .flatMap((issue) => {
      if (issue.code === 'invalid_key') return unknownKey(root, issue.path.slice(0, -1), String(issue.path.at(-1)));
      if (issue.code !== 'unrecognized_keys') return wrongValue(root, issue.path, config);
      return issue.keys.slice(0, MOST_FAULTS).map((key) => unknownKey(root, issue.path, key));
    });
  return [...new Map(faults.map((fault) => [fault.message, fault])).values()].slice(0, MOST_FAULTS);
}

/** Of a union's branches, only one that accepts the value's type has anything useful to say. */
function innermost(issue: Issue, parent: Path): Issue[] {
  const path = [...parent, ...issue.path];
  const mismatched = ({ code, path }: Issue) => path.length === 0 && ['invalid_type', 'invalid_value'].includes(code);
  const branch = issue.code === 'invalid_union' && issue.errors.find((issues) => !issues.some(mismatched));
  return branch ? branch.flatMap((inner) => innermost(inner, path)) : [{ ...issue, path }];
}

const branches = (shape: unknown): Shape[] =>
  typeof shape === 'object' && shape !== null ? ((shape as Shape).anyOf?.flatMap(branches) ?? [shape as Shape]) : [];

function shapesAt(root: Shape, path: Path): Shape[] {
  const child = (shape: Shape, step: PropertyKey) => {
    if (typeof step === 'number') return shape.prefixItems?.[step] ?? shape.items;
    return Object.hasOwn(shape.properties ?? {}, step) ? shape.properties?.[String(step)] : shape.additionalProperties;
  };
  return path.reduce((shapes, step) => shapes.flatMap((shape) => branches(child(shape, step))), [root]);
}

const keysOf = (shape: Shape) =>
  (branches(shape.propertyNames)[0]?.enum?.map(String) ?? Object.keys(shape.properties ?? {})).filter(
    (key) => key !== '$schema',
  );

const nameOf = (path: Path) =>
  path.map((step, i) => (typeof step === 'number' ? `[${step}]` : `${i > 0 ? '.' : ''}${String(step)}`)).join('');

function nearest(word: string, known: readonly string[]): string {
  const folded = known.map((key) => key.toLowerCase());
  return known[folded.indexOf(closest(word.toLowerCase(), folded))];
}

function unknownKey(root: Shape, path: Path, key: string): ConfigFault {
  const known = shapesAt(root, path).flatMap(keysOf);
  const home = keysOf(root).find((section) => shapesAt(root, [section]).flatMap(keysOf).includes(key));
  const guess = nearest(key, known);
  const meant = home && distance(key, guess) > 1 ? `${home}.${key}` : guess;
  const where = path.length > 0 ? ` in ${nameOf(path)}` : '';
  const message = `unknown key ${quote(key)}${where}. Did you mean "${meant}"? The keys here are ${known.join(', ')}.`;
  return { code: 'unknown-key', path: [...path, key], message };
}

function wrongValue(root: Shape, path: Path, config: unknown): ConfigFault {
  const shapes = shapesAt(root, path);
  const value = path.reduce((parent, step) => (parent as Record<PropertyKey, unknown> | undefined)?.[step], config);
  const words = shapes.flatMap((shape) => shape.enum ?? []).filter((choice) => typeof choice === 'string');
  const guess = typeof value === 'string' && words.length > 0 ? nearest(value, words) : null;
  const hint = guess && distance(String(value).toLowerCase(), guess) <= 2 ? ` Did you mean "${guess}"?` : '';
  const expected = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(shapes.flatMap(describe));
  const found = value === undefined ? 'but is missing' : `not ${quote(value)}`;
  return { code: 'invalid-config', path, message: `${nameOf(path) || 'it'} must be ${expected}, ${found}.${hint}` };
}

function quote(value: unknown): string {
  const text = ['string', 'object'].includes(typeof value) ? JSON.stringify(value) : String(value);
  return text.length > 60 ? `${text.slice(0, 60)}...` : text;
}

const TYPES: Record<string, string> = {
  string: 'text',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
  object: 'an object',
  array: 'a list',
};

const LIMIT_WORDS = {
  minimum: 'at least #',
  exclusiveMinimum: 'above #',
  maximum: 'at most #',
  exclusiveMaximum: 'below #',
  minLength: 'at least # character',
  maxLength: 'at most # characters',
  minItems: 'at least # long',
  maxItems: 'at most # long',
} as const;

function describe(shape: Shape): string[] {
  if (shape.enum) return shape.enum.map(quote);
  if (shape.const !== undefined) return [quote(shape.const)];
  if (shape.prefixItems) return [`a list of ${shape.prefixItems.length}`];
  const limits = Object.entries(LIMIT_WORDS).flatMap(([keyword, words]) => {
    const limit = shape[keyword];
    return typeof limit === 'number' && Math.abs(limit) < Number.MAX_SAFE_INTEGER ? words.replace('#', `${limit}`) : [];
  });
  return [shape.type ?? []].flat().map((type) => TYPES[type] + (limits.length > 0 ? ` (${limits.join(' and ')})` : ''));
}
