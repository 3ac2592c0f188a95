// A stack deployed from an earlier release must update in place.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { App } from 'aws-cdk-lib';
import { Template } from 'aws-cdk-lib/assertions';
import { expect, it } from 'vitest';
import { TauscreenStack } from '../../infra/stack.js';
import { jsonOf, RELEASE } from '../release/stored-run.js';
import { EVERY_OPTION } from './template.js';

/** For each type that holds data, history or an address, the properties whose change makes CloudFormation replace it. */
const REPLACED_BY: Record<string, string[]> = {
  'AWS::S3::Bucket': ['BucketName'],
  'AWS::S3::BucketPolicy': ['Bucket'],
  'AWS::SQS::Queue': ['QueueName', 'FifoQueue'],
  'AWS::Logs::LogGroup': ['LogGroupName', 'LogGroupClass'],
  'AWS::StepFunctions::StateMachine': ['StateMachineName', 'StateMachineType'],
  'AWS::CloudWatch::Alarm': ['AlarmName'],
};

process.env.CDK_VALIDATION = 'true';

const RELEASES = ['release-1.0', 'release-1.1'].map((name) => jsonOf(RELEASE, '..', name, 'template.json'));
const { context } = JSON.parse(readFileSync(join(import.meta.dirname, '../../cdk.json'), 'utf8'));

it.each([{}, EVERY_OPTION])(
  'is a valid template that replaces and removes nothing that holds state (%#)',
  (options) => {
    const app = new App({ context: { ...context, ...options, '@aws-cdk/core:validateAgainstDefaultRules': true } });
    const now = Template.fromStack(new TauscreenStack(app, 'Tauscreen')).toJSON();
    const statefulIn = ({ Resources }) => Object.keys(Resources).filter((id) => Resources[id].Type in REPLACED_BY);
    expect(RELEASES.map((released) => statefulIn(released).length)).toEqual([9, 12]);

    for (const released of RELEASES) {
      for (const id of statefulIn(released)) {
        const [before, after] = [released.Resources[id], now.Resources[id]];
        expect(after?.Type, id).toBe(before.Type);
        for (const name of REPLACED_BY[before.Type])
          expect(after.Properties[name], id).toEqual(before.Properties[name]);
        if (before.DeletionPolicy === 'Retain') expect(after.DeletionPolicy).toBe('Retain');
      }
      expect(Object.keys(now.Resources)).toEqual(expect.arrayContaining(Object.keys(released.Resources)));
      expect(now.Outputs).toMatchObject(released.Outputs);
    }
  },
);
