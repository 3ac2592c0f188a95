import { randomBytes } from 'node:crypto';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { emulatorEnvironment, runningEmulator, startEmulator } from './localstack.js';
import { catchInterruptions, root, runProgram } from './processes.js';

/** The emulator starts a Node process for each call in flight. */
export const EMULATED_CONCURRENCY = 4;

export interface Deployment {
  url: string;
  StackName: string;
  BucketName: string;
  StateMachineArn: string;
  DeadLetterQueueUrl: string;
}

const cdk = (...args: string[]) => runProgram(join(root, 'node_modules', '.bin', 'cdk'), [...args, '--no-notices']);

async function deploy(url: string, scratch: string): Promise<Deployment> {
  // A new name each time, because the emulator cannot update a state machine in place.
  const StackName = `Tauscreen${randomBytes(3).toString('hex')}`;
  const [assembly, outputs] = [join(scratch, 'cdk.out'), join(scratch, 'outputs.json')];
  const context = [
    '-c',
    `stackName=${StackName}`,
    '-c',
    `maxConcurrency=${EMULATED_CONCURRENCY}`,
    '-c',
    'catalog=true',
  ];
  await cdk('synth', '--quiet', '--output', assembly, ...context);
  await cdk('bootstrap', 'aws://000000000000/us-east-1', '--app', assembly);
  await cdk('deploy', '--app', assembly, '--require-approval', 'never', '--outputs-file', outputs);
  return { url, StackName, ...JSON.parse(await readFile(outputs, 'utf8'))[StackName] };
}

/**
 * Builds the project, deploys it to LocalStack and calls `use`, with this process pointed at the emulator.
 * `LOCALSTACK_URL` names a running one; otherwise one is started, and stopped whatever happens.
 */
export async function withDeployment(use: (deployment: Deployment, signal: AbortSignal) => Promise<void>) {
  const signal = catchInterruptions();
  const { LOCALSTACK_URL } = process.env;
  const emulator = LOCALSTACK_URL ? runningEmulator(LOCALSTACK_URL) : await startEmulator(signal);
  const scratch = await mkdtemp(join(tmpdir(), 'tauscreen-deploy-'));
  try {
    for (const name of Object.keys(process.env)) if (name.startsWith('AWS_')) Reflect.deleteProperty(process.env, name);
    Object.assign(process.env, emulatorEnvironment(emulator.url));
    if (!process.env.TAUSCREEN_SKIP_BUILD) await runProgram('npm', ['run', 'build']);
    console.error(`Deploying to LocalStack at ${emulator.url}`);
    await use(await deploy(emulator.url, scratch), signal);
  } finally {
    await emulator.stop();
    await rm(scratch, { recursive: true, force: true });
  }
}
