import { spawn } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { FUNCTION_NAMES } from '../../infra/function-table.js';
import manifest from '../../package.json' with { type: 'json' };
import { ending } from '../cli/tauscreen.js';
import { filesIn, writeFiles } from '../pipeline/folders.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'tauscreen-package-'));
const clone = join(scratch, 'clone');
const EXAMPLE = 'node_modules/tauscreen/examples/campaign.csv';

/** Without what `npm run` adds, which would point the inner npm and its commands back at this project. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
  ),
  PATH: process.env.PATH?.replace(/[^:]*node_modules\/\.bin:/g, ''),
};

async function succeed(cwd: string, command: string, ...args: string[]): Promise<string> {
  const { status, stdout, stderr } = await ending(spawn(command, args, { cwd, env }));
  expect(status, `${command} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

const install = (cwd: string, ...packages: string[]) =>
  succeed(cwd, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...packages);

/** Checks the package's declarations too, and then runs the program. */
async function compileAndRun(cwd: string, name: string, source: string): Promise<string> {
  writeFiles(cwd, { [`${name}.ts`]: source });
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  await succeed(cwd, process.execPath, tsc, '--strict', '--module', 'nodenext', '--target', 'es2022', `${name}.ts`);
  return succeed(cwd, process.execPath, `${name}.js`);
}

const LIBRARY_USER = `
import { analyseFile, InputError } from 'tauscreen';
import * as core from 'tauscreen/core';

const summary = await analyseFile('${EXAMPLE}', { out: 'library', config: { bootstrap: { replicates: 20 } } });
// @ts-expect-error A count is a number, not \`any\`.
const blocks: string = summary.counts.blocks;
const refused = await analyseFile('absent.csv').catch((error) => error instanceof InputError && error instanceof core.InputError);
// @ts-expect-error There is no such code.
const code: core.ErrorCode = 'nonsense';
const options: core.MarginalsOptions = { fixed: { b: 1 }, bounds: { h1: [1, 2] } };
console.log(JSON.stringify({ blocks, refused }));
`;

const CDK_USER = `
import { App, Stack } from 'aws-cdk-lib';
import { TauscreenPipeline } from 'tauscreen/cdk';

const app = new App({ outdir: 'cdk.out' });
new TauscreenPipeline(new Stack(app, 'Lab'), 'Screens');
app.synth();
`;

// The working tree as a repository of its own, so that packing builds there and uncommitted work is tested.
beforeAll(async () => {
  const listed = await succeed(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of listed.split('\0').filter((name) => name && existsSync(join(root, name)))) {
    cpSync(join(root, file), join(clone, file));
  }
  await succeed(clone, 'git', 'init', '--quiet');
  await succeed(clone, 'git', 'add', '--all');
  await succeed(clone, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', 'commit', '-qm', 'Test');
  symlinkSync(join(root, 'node_modules'), join(clone, 'node_modules'));
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

async function packed(): Promise<string> {
  await succeed(clone, 'npm', 'pack', '--pack-destination', scratch);
  return join(scratch, `${manifest.name}-${manifest.version}.tgz`);
}

// The two installs run side by side, and the steps of each in order.
const IN_ORDER = { concurrent: false };

describe.concurrent.each([
  ['npm pack', packed],
  ['a git URL', async () => `git+${pathToFileURL(clone)}`],
])('installed in an empty folder from %s', (name, source) => {
  const cwd = join(scratch, name);

  beforeAll(async () => {
    mkdirSync(cwd);
    writeFiles(cwd, { 'package.json': '{"private": true, "type": "module"}' });
    await install(cwd, await source());
  });

  it('the command runs the example, without the CDK', IN_ORDER, async () => {
    expect(readdirSync(join(cwd, 'node_modules')).filter((name) => /cdk|^constructs$/.test(name))).toEqual([]);
    const table = await succeed(cwd, 'node_modules/.bin/tauscreen', 'run', EXAMPLE, '--bootstrap', '20');
    expect(table).toMatch(/24 blocks[^]*synergy/);
    expect(await succeed(cwd, 'node_modules/.bin/tauscreen', 'check', EXAMPLE)).toContain('Cloud cost');
  });

  it('the library imports with its types, and gives what the command gave', IN_ORDER, async () => {
    expect(JSON.parse(await compileAndRun(cwd, 'library', LIBRARY_USER))).toEqual({ blocks: 24, refused: true });
    expect(filesIn(join(cwd, 'library'))).toEqual(filesIn(join(cwd, 'campaign-results')));
  });

  it("the declarations carry the options' descriptions", IN_ORDER, () => {
    const types = readFileSync(join(cwd, 'node_modules/tauscreen/dist/types/shared/public-types.d.ts'), 'utf8');
    expect(types).toMatch(/false discovery rate over the campaign\s+\* @default 0.05 \*\/\s+fdr\?: number/);
  });

  it('has the web page', IN_ORDER, () => {
    expect(readFileSync(join(cwd, 'node_modules/tauscreen/dist/tauscreen.html'), 'utf8')).toMatch(/^<!doctype html>/);
  });

  it('the schemas can be imported', IN_ORDER, async () => {
    const title = await succeed(cwd, process.execPath, '-p', "require('tauscreen/schemas/config.schema.json').title");
    expect(title.trim()).toBe('tauscreen config');
  });

  it("a user's own CDK app synthesizes the construct, with the functions' code", IN_ORDER, async () => {
    const wanted = { ...manifest.peerDependencies, '@types/node': manifest.devDependencies['@types/node'] };
    await install(cwd, ...Object.entries(wanted).map((entry) => entry.join('@')));
    await compileAndRun(cwd, 'app', CDK_USER);
    const template = readFileSync(join(cwd, 'cdk.out/Lab.template.json'), 'utf8');
    expect(template).toContain('AWS::StepFunctions::StateMachine');
    const [asset] = readdirSync(join(cwd, 'cdk.out')).filter((name) => name.startsWith('asset.'));
    for (const name of FUNCTION_NAMES) expect(existsSync(join(cwd, 'cdk.out', asset, name, 'index.mjs'))).toBe(true);
  });
});
