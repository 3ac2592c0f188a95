import { App, Stack } from 'aws-cdk-lib';
import { Template } from 'aws-cdk-lib/assertions';
import { TauscreenPipeline, type TauscreenPipelineProps } from '../../infra/index.js';
import type { Call } from '../functions/fake-aws.js';

// The CDK's check of a template against CloudFormation's schemas takes seconds, so only the update test asks for it.
process.env.CDK_VALIDATION = 'false';

export interface State {
  Type: string;
  Retry?: {
    ErrorEquals: string[];
    MaxAttempts: number;
    IntervalSeconds: number;
    BackoffRate: number;
    MaxDelaySeconds: number;
    JitterStrategy?: string;
  }[];
  Catch?: { ErrorEquals: string[]; Next: string }[];
  ItemProcessor?: Definition;
  [field: string]: unknown;
}

export interface Definition {
  StartAt: string;
  States: Record<string, State>;
}

export interface Statement {
  Action: string | string[];
  Resource: unknown;
  Condition?: Record<string, Record<string, string>>;
}

/** Every `-c` option of `cdk deploy` that leaves the stack its own bucket. */
export const EVERY_OPTION = {
  catalog: 'true',
  encryptionKey: 'arn:aws:kms:us-east-1:000000000000:key/1234abcd-12ab-34cd-56ef-1234567890ab',
  alarmTopic: 'arn:aws:sns:us-east-1:000000000000:alarms',
  vpc: 'vpc-12345678',
  subnets: 'subnet-12345678,subnet-87654321',
};

export function pipelineStack(props: (stack: Stack) => TauscreenPipelineProps = () => ({})) {
  const stack = new Stack(new App(), 'Test');
  return { stack, pipeline: new TauscreenPipeline(stack, 'Pipeline', props(stack)) };
}

export const defaultTemplate = () => Template.fromStack(pipelineStack().stack);

/** A value with CloudFormation's functions resolved to likely text. The bucket's ARN becomes `bucket`. */
export function resolved(value: unknown): string {
  if (typeof value === 'string') return value;
  const { Ref, 'Fn::Join': join, 'Fn::GetAtt': attribute } = value as Record<string, [string, unknown[]]>;
  if (!Ref && !join && !attribute) return JSON.stringify(value);
  if (join) return join[1].map(resolved).join(join[0]);
  if (attribute?.[0].includes('Bucket')) return 'bucket';
  if (attribute) return `arn:aws:lambda:us-east-1:000000000000:function:${attribute[0]}`;
  return String(Ref) === 'AWS::Partition' ? 'aws' : String(Ref);
}

export function definitionOf(template: Template): Definition {
  const [machine] = Object.values(template.findResources('AWS::StepFunctions::StateMachine'));
  return JSON.parse(resolved(machine.Properties.DefinitionString));
}

/** Every statement of the roles whose logical id begins so. */
export function statementsOf(template: Template, role: string): Statement[] {
  return Object.values(template.findResources('AWS::IAM::Policy'))
    .filter(({ Properties }) => Properties.Roles.some(({ Ref }: { Ref: string }) => Ref.startsWith(role)))
    .flatMap(({ Properties }) => Properties.PolicyDocument.Statement);
}

function matches(pattern: string, text: string | undefined): boolean {
  const parts = pattern.split('*').map((part) => part.replace(/[^\w]/g, '\\$&'));
  return text !== undefined && new RegExp(`^${parts.join('.*')}$`, 's').test(text);
}

/** IAM's decision on a call. A condition on a key that the request lacks is not met. */
export function permits(statements: Statement[], { action, key, context = {} }: Call): boolean {
  const targets: Record<string, string> = {
    s3: key === undefined ? 'bucket' : `bucket/${key}`,
    events: 'arn:aws:events:AWS::Region:AWS::AccountId:event-bus/default',
  };
  const target = targets[action.split(':')[0]];
  const isExecution = /^states:(Describe|Stop)Execution/.test(action);
  const isTarget = (resource: string) =>
    target
      ? matches(resource, target)
      : (isExecution ? /:execution:.*PipelineStateMachine/ : /^PipelineStateMachine/).test(resource);
  return statements.some(
    ({ Action, Resource, Condition = {} }) =>
      [Action].flat().some((pattern) => matches(pattern, action)) &&
      [Resource].flat().map(resolved).some(isTarget) &&
      Object.values(Condition).every((test) =>
        Object.entries(test).every(([name, like]) => matches(like, context[name])),
      ),
  );
}
