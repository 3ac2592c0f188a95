// The documented queries, on DuckDB, over what the handlers wrote, with the tables that the template defines.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { Template } from 'aws-cdk-lib/assertions';
import { expect, it } from 'vitest';
import { campaignCsv } from '../../bench/cloud-campaign.js';
import { execute, invoke, nextAttempt, start, useFakeAws } from '../functions/handlers.js';
import { filesIn, folderWith } from '../pipeline/folders.js';
import { RELEASE } from '../release/stored-run.js';
import { pipelineStack, resolved } from './template.js';

const aws = useFakeAws();
const template = Template.fromStack(pipelineStack(() => ({ catalog: true })).stack);
const tables = Object.values(template.findResources('AWS::Glue::Table')).map(({ Properties }) => Properties.TableInput);

const page = readFileSync(new URL('../../docs/dashboards.md', import.meta.url), 'utf8');
const statements = [...page.matchAll(/```sql\n(.*?)```/gs)].map(([, sql]) => sql);
const queries = statements.filter((sql) => sql.startsWith('SELECT'));

const ODD_PATH = 'lab é/50% "a".csv';
const OLD_RUN = 'a'.repeat(32);

/** Simulated blocks of one pair in four lines. The first line has two, which alone are synergistic. */
const named = (blocks: number) =>
  campaignCsv(blocks)
    .replace('block_id,', 'drug1,drug2,cell_line,experiment,')
    .replace(/^(\d+),/gm, (_, block) => `A,B,Line ${(block - 1) % 4},${block},`);

function duckType(glue: string): string {
  const inner = glue.replace(/array<([^<>]*)>/g, '$1[]').replace(/(map|struct)<([^<>]*)>/g, '$1($2)');
  return inner === glue ? glue.replace(/(\w+):/g, '"$1" ') : duckType(inner);
}

/** A view with Glue's columns and types, over the files in Glue's location. */
function viewOf({ Name, StorageDescriptor: { Columns, Location } }): string {
  const folder = resolved(Location).replace(/^s3:\/\/PipelineBucket\w+\//, '');
  const fields = aws.keys(folder).flatMap((key) => Object.keys(JSON.parse(aws.text(key)!.split('\n')[0] || '{}')));
  const spelling = new Map(fields.map((field) => [field.toLowerCase(), field]));
  expect(Columns.map((column) => column.Name).sort()).toEqual([...spelling.keys()].sort());
  const columns = Columns.map((column) => `'${spelling.get(column.Name)}': '${duckType(column.Type)}'`);
  return `CREATE VIEW ${Name} AS FROM read_ndjson('${folder}*', columns = {${columns}});`;
}

async function answers(setUp: string): Promise<Record<string, unknown>[][]> {
  const file_search_path = folderWith(Object.fromEntries(aws.keys('catalog/').map((key) => [key, aws.text(key)!])));
  const database = await DuckDBInstance.create(':memory:', { threads: '1', autoinstall_known_extensions: 'false' });
  const connection = await database.connect();
  await connection.run(`SET file_search_path = '${file_search_path}'; ${setUp}`);
  const all = [];
  for (const query of queries) all.push((await connection.runAndReadAll(query)).getRowObjectsJson());
  connection.closeSync();
  database.closeSync();
  return all;
}

it('answers the documented queries for old, repeated, retried and failed runs', async () => {
  for (const [name, text] of Object.entries(filesIn(join(RELEASE, 'run')))) {
    aws.put(`reports/old/screen.csv/${OLD_RUN}/${name}`, text);
  }
  aws.put(
    'reports/old/screen.csv/latest.json',
    JSON.stringify({ schemaVersion: 1, runId: OLD_RUN, status: 'succeeded' }),
  );
  aws.put(`reports/old/damaged.csv/${'b'.repeat(32)}/summary.json`, 'not JSON');
  aws.put('reports/old/summary.json', '{"someone": "else"}');
  process.env.CATALOG = 'true';
  aws.put(
    'incoming/tauscreen.json',
    '{"input":{"lines":"lines.csv"},"models":["uniform"],"bootstrap":{"replicates":0}}',
  );
  aws.put('incoming/lines.csv', 'line,normal\nLine 0,no\nLine 1,no\nLine 2,yes\nLine 3,yes\n');
  const begin = async (path: string, csv: string) => (await start(aws, aws.upload(`incoming/${path}`, csv)))!;

  const [older, newer] = [await begin(ODD_PATH, named(1)), await begin(ODD_PATH, named(5))];
  await execute(aws, newer, { fine: true, lose: [4] });
  await execute(aws, older);
  await execute(aws, nextAttempt(aws, newer));
  await execute(aws, await begin('bad.csv', 'no,such\n1,2\n'));
  await invoke('sweep', {});

  const onGlue = await answers(tables.map(viewOf).join('\n'));
  const [hits, pairs, troubled, history] = onGlue;
  const oldHits = JSON.parse(aws.text(`reports/old/screen.csv/${OLD_RUN}/summary.json`)!).hits;
  const expected = [...aws.json(`${newer.run.out}summary.json`).hits, ...oldHits].sort((a, b) => b.excess - a.excess);
  expect(expected).toHaveLength(2 + oldHits.length);
  expect(hits).toMatchObject(expected.map(({ drug1, drug2, tau, q, excess }) => ({ drug1, drug2, tau, q, excess })));
  expect(new Set(hits.map(({ path }) => path))).toEqual(new Set([ODD_PATH, 'old/screen.csv']));
  expect(pairs[0]).toMatchObject({ path: ODD_PATH, drug1: 'A', drug2: 'B', responding: 1, lines: 4 });
  expect(troubled).toMatchObject([{ path: 'bad.csv', runStatus: 'failed', errorCode: 'missing-column' }]);
  expect(history.map((row) => Object.values(row).at(-1)).sort()).toEqual(['1', '2', '5']);

  const documented = await answers(statements.find((sql) => sql.startsWith('CREATE VIEW'))!);
  // Without Glue's types, DuckDB takes a count for a large integer, which it gives as text.
  const asText = (results) => JSON.stringify(results, (_, value) => (typeof value === 'number' ? `${value}` : value));
  expect(asText(documented)).toBe(asText(onGlue));
});

it('is made only when asked for, and then every function that ends a run fills it', () => {
  expect(tables.map(({ Name }) => Name).sort()).toEqual([
    'contrasts',
    'latest',
    'panel',
    'repeats',
    'results',
    'runs',
    'selectivity',
  ]);
  template.resourcePropertiesCountIs('AWS::Lambda::Function', { Environment: { Variables: { CATALOG: 'true' } } }, 4);
  const { stack, pipeline } = pipelineStack();
  expect(stack.node.findAll().filter(({ node }) => node.id === 'Catalog')).toEqual([]);
  expect(pipeline.catalogDatabaseName).toBeUndefined();
});
