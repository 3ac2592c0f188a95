import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Duration, Size, Stack, Validations } from 'aws-cdk-lib';
import type * as ec2 from 'aws-cdk-lib/aws-ec2';
import * as iam from 'aws-cdk-lib/aws-iam';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import * as lambda from 'aws-cdk-lib/aws-lambda';
import { SqsDestination } from 'aws-cdk-lib/aws-lambda-destinations';
import type { ILogGroup } from 'aws-cdk-lib/aws-logs';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { Construct } from 'constructs';
import { COMBINED_NAMES } from '../shared/campaign/schema.js';
import { BACKFILL_KEY, CATALOG, INCOMING, REPORTS } from '../shared/pipeline/cloud/keys.js';
import { RUN_FINISHED } from '../shared/pipeline/cloud/schemas.js';
import { combinedFiles, FILES } from '../shared/report/file-names.js';
import { FUNCTIONS, type FunctionName, type FunctionSpec } from './function-table.js';
import { grantWriteLogs } from './log-groups.js';

export interface FunctionContext {
  bucket: IBucket;
  logGroup: ILogGroup;
  catalog: boolean;
  encryptionKey?: IKey;
  network?: { vpc: ec2.IVpc; vpcSubnets?: ec2.SubnetSelection; securityGroups: ec2.ISecurityGroup[] };
}

/** What Lambda needs to put a function in a VPC. */
const NETWORK_ACTIONS = [
  'ec2:CreateNetworkInterface',
  'ec2:DescribeNetworkInterfaces',
  'ec2:DescribeSubnets',
  'ec2:DeleteNetworkInterface',
  'ec2:AssignPrivateIpAddresses',
  'ec2:UnassignPrivateIpAddresses',
];

/** The package finds itself by name, in a clone and in `node_modules` alike. */
function bundleFolder(): string {
  return join(dirname(createRequire(import.meta.url).resolve('tauscreen/package.json')), 'dist', 'functions');
}

export function pascalCase(name: FunctionName): string {
  return name.replace(/(?:^|-)(.)/g, (_, letter: string) => letter.toUpperCase());
}

function grantAccess(role: iam.Role, context: FunctionContext, spec: FunctionSpec): void {
  const { bucket, catalog, encryptionKey, network } = context;
  const allow = (actions: string[], resources: string[], conditions?: Record<string, unknown>) =>
    role.addToPrincipalPolicy(new iam.PolicyStatement({ actions, resources, conditions }));
  const objects = (patterns: string[]) => patterns.map((pattern) => bucket.arnForObjects(pattern));

  allow(['s3:GetObject', 's3:GetObjectVersion'], objects(spec.reads));
  // Without this S3 reports a missing key as "access denied". It gives the names of keys, never their content.
  allow(['s3:ListBucket'], [bucket.bucketArn]);
  allow(['s3:PutObject', 's3:AbortMultipartUpload'], objects(spec.writes));
  if (spec.listsVersions) {
    allow(['s3:ListBucketVersions'], [bucket.bucketArn], { StringLike: { 's3:prefix': `${INCOMING}*` } });
  }
  if (spec.announces) {
    const bus = Stack.of(role).formatArn({ service: 'events', resource: 'event-bus', resourceName: 'default' });
    allow(['events:PutEvents'], [bus], { StringEquals: { 'events:source': RUN_FINISHED.source } });
  }
  if (spec.announces && catalog) {
    const tables = [FILES.resultsJson, ...COMBINED_NAMES.map((name) => combinedFiles(name).json)];
    allow(['s3:GetObject'], objects([...tables.map((name) => `${REPORTS}*/${name}`), BACKFILL_KEY]));
    allow(['s3:PutObject', 's3:AbortMultipartUpload'], objects([`${CATALOG}*`]));
  }
  if (network) allow(NETWORK_ACTIONS, ['*']);
  for (const key of new Set([bucket.encryptionKey, encryptionKey]))
    key?.grant(role, 'kms:Decrypt', 'kms:GenerateDataKey');
}

export function createFunction(
  scope: Construct,
  name: FunctionName,
  context: FunctionContext,
  deadLetterQueue?: IQueue,
): lambda.Function {
  const { bucket, logGroup, catalog, network } = context;
  const spec: FunctionSpec = FUNCTIONS[name];
  const id = pascalCase(name);

  const role = new iam.Role(scope, `${id}Role`, { assumedBy: new iam.ServicePrincipal('lambda.amazonaws.com') });
  grantWriteLogs(role, logGroup, context.encryptionKey);
  grantAccess(role, context, spec);
  Validations.of(role).acknowledge({
    id: 'AwsSolutions-IAM5',
    reason: 'Keys and network interfaces are named at run time. Each key is under a prefix that this step needs.',
  });

  const handler = new lambda.Function(scope, id, {
    description: `tauscreen: ${id}`,
    runtime: lambda.Runtime.NODEJS_24_X,
    architecture: lambda.Architecture.ARM_64,
    code: lambda.Code.fromAsset(bundleFolder()),
    handler: `${name}/index.handler`,
    memorySize: spec.memoryMb,
    timeout: Duration.seconds(spec.timeoutSeconds),
    ephemeralStorageSize: spec.diskMb === undefined ? undefined : Size.mebibytes(spec.diskMb),
    environment: { BUCKET_NAME: bucket.bucketName, ...(spec.announces && catalog && { CATALOG: 'true' }) },
    ...network,
    role,
    logGroup,
    onFailure: deadLetterQueue && new SqsDestination(deadLetterQueue),
  });
  Validations.of(handler).acknowledge({
    id: 'AwsSolutions-L1',
    reason:
      'The runtime is a supported long-term release, pinned because another may change the last digits of results.',
  });
  return handler;
}
