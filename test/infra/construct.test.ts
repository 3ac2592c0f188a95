import { App, Validations } from 'aws-cdk-lib';
import { Annotations, Match, Template } from 'aws-cdk-lib/assertions';
import { Vpc } from 'aws-cdk-lib/aws-ec2';
import { AccountRootPrincipal, Role } from 'aws-cdk-lib/aws-iam';
import { Key } from 'aws-cdk-lib/aws-kms';
import { Bucket, EventType } from 'aws-cdk-lib/aws-s3';
import { SqsDestination } from 'aws-cdk-lib/aws-s3-notifications';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import { AwsSolutionsChecks } from 'cdk-nag';
import { describe, expect, it } from 'vitest';
import { FUNCTION_NAMES } from '../../infra/function-table.js';
import { pascalCase } from '../../infra/functions.js';
import { TauscreenPipeline } from '../../infra/index.js';
import { TauscreenStack } from '../../infra/stack.js';
import { definitionOf, EVERY_OPTION, permits, pipelineStack, resolved, statementsOf } from './template.js';

const EVENT_BRIDGE = { EventBridgeConfiguration: { EventBridgeEnabled: true } };

describe('the default stack', () => {
  const template = Template.fromStack(new TauscreenStack(new App(), 'Test'));

  it('has a private, encrypted, versioned, TLS-only, retained bucket, in which only work/ expires', () => {
    const [bucket] = Object.values(template.findResources('AWS::S3::Bucket'));
    expect(bucket).toMatchObject({
      DeletionPolicy: 'Retain',
      Properties: {
        BucketEncryption: expect.anything(),
        VersioningConfiguration: { Status: 'Enabled' },
        NotificationConfiguration: EVENT_BRIDGE,
      },
    });
    expect(Object.values(bucket.Properties.PublicAccessBlockConfiguration)).toEqual([true, true, true, true]);
    const rules: Record<string, unknown>[] = bucket.Properties.LifecycleConfiguration.Rules;
    expect(rules.filter((rule) => rule.ExpirationInDays || rule.NoncurrentVersionExpiration)).toMatchObject([
      { Prefix: 'work/', ExpirationInDays: 7, NoncurrentVersionExpiration: { NoncurrentDays: 1 } },
    ]);
    // CloudFormation has refused a rule with this action alone, and the expiry above removes such markers anyway.
    expect(rules.filter((rule) => rule.ExpiredObjectDeleteMarker)).toEqual([]);
    template.hasResource('AWS::S3::BucketPolicy', { DeletionPolicy: 'Retain' });
    const deny = Match.objectLike({ Effect: 'Deny', Condition: { Bool: { 'aws:SecureTransport': 'false' } } });
    template.hasResourceProperties('AWS::S3::BucketPolicy', { PolicyDocument: { Statement: Match.arrayWith([deny]) } });
  });

  it('has only our functions, on Node 24 and arm64, with logs that expire', () => {
    template.resourceCountIs('AWS::Lambda::Function', FUNCTION_NAMES.length);
    template.allResourcesProperties('AWS::Lambda::Function', {
      Runtime: 'nodejs24.x',
      Architectures: ['arm64'],
      LoggingConfig: { LogGroup: Match.anyValue() },
    });
    template.allResourcesProperties('AWS::Logs::LogGroup', { RetentionInDays: 30 });
  });

  it("logs the workflow under the prefix that takes no room in the account's resource policy", () => {
    const [machine] = Object.values(template.findResources('AWS::StepFunctions::StateMachine'));
    const [group] =
      machine.Properties.LoggingConfiguration.Destinations[0].CloudWatchLogsLogGroup.LogGroupArn['Fn::GetAtt'];
    expect(resolved(template.toJSON().Resources[group].Properties.LogGroupName)).toMatch(
      /^\/aws\/vendedlogs\/states\//,
    );
  });

  it('starts runs from incoming/ alone, and keeps the events that it cannot handle', () => {
    template.hasResourceProperties('AWS::Events::Rule', {
      EventPattern: { 'detail-type': ['Object Created'], detail: { object: { key: [{ prefix: 'incoming/' }] } } },
    });
    const kept = { DeadLetterConfig: Match.anyValue() };
    template.allResourcesProperties('AWS::Events::Rule', { Targets: [Match.objectLike(kept)] });
    const onFailure = { DestinationConfig: { OnFailure: Match.anyValue() } };
    template.resourcePropertiesCountIs('AWS::Lambda::EventInvokeConfig', onFailure, 3);
  });

  it('has its outputs', () => {
    expect(Object.keys(template.findOutputs('*'))).toEqual(expect.arrayContaining(['BucketName', 'StateMachineArn']));
  });
});

describe('cdk-nag', () => {
  function violations(addFault: boolean, context = {}): string[] {
    const app = new App({ context });
    const stack = new TauscreenStack(app, 'Test');
    if (addFault) new Queue(stack, 'Careless');
    const checks = new AwsSolutionsChecks(app);
    Validations.of(app).addPlugins(checks);
    return checks.validateScope(stack).violations.map(({ ruleName }) => ruleName);
  }

  it('finds nothing', () => expect(violations(false)).toEqual([]));
  it('finds nothing with every option', () => expect(violations(false, EVERY_OPTION)).toEqual([]));
  it('is not silenced for the rest of the stack', () => expect(violations(true)).toContain('AwsSolutions-SQS3'));
});

describe('an existing bucket', () => {
  it('is used with its key when imported, and its owner is told what is left to do', () => {
    const { stack } = pipelineStack((scope) => {
      const encryptionKey = Key.fromKeyArn(scope, 'Key', 'arn:aws:kms:us-east-1:000000000000:key/k');
      return { bucket: Bucket.fromBucketAttributes(scope, 'Mine', { bucketName: 'mine', encryptionKey }) };
    });
    const template = Template.fromStack(stack);
    template.resourceCountIs('AWS::S3::Bucket', 0);
    template.hasResourceProperties('Custom::S3BucketNotifications', {
      NotificationConfiguration: { EventBridgeConfiguration: {} },
      Managed: false,
    });
    const actions = (role: string) => statementsOf(template, role).flatMap(({ Action }) => Action);
    expect(actions('PipelineBootstrapRole')).toEqual(expect.arrayContaining(['kms:Decrypt', 'kms:GenerateDataKey']));
    expect(actions('PipelineStateMachineRole')).toContain('kms:Decrypt');
    Annotations.fromStack(stack).hasWarning('*', Match.stringLikeRegexp('Turn versioning on'));
  });

  it('gets notifications, and no expiry rule, when it is made in the same app', () => {
    const { stack } = pipelineStack((scope) => ({ bucket: new Bucket(scope, 'Mine') }));
    Template.fromStack(stack).hasResourceProperties('AWS::S3::Bucket', {
      NotificationConfiguration: EVENT_BRIDGE,
      LifecycleConfiguration: Match.absent(),
    });
  });
});

describe("a platform team's key, VPC and topic", () => {
  const { stack, pipeline } = pipelineStack((scope) => ({
    encryptionKey: new Key(scope, 'Key'),
    vpc: new Vpc(scope, 'Vpc'),
    alarmTopic: new Topic(scope, 'Topic', { enforceSSL: true, masterKey: new Key(scope, 'TopicKey') }),
    catalog: true,
  }));
  pipeline.grantReadCatalog(new Role(stack, 'Dashboard', { assumedBy: new AccountRootPrincipal() }));
  const template = Template.fromStack(stack);
  const actions = (role: string) => statementsOf(template, role).flatMap(({ Action }) => Action);
  const roles = FUNCTION_NAMES.map((name) => `Pipeline${pascalCase(name)}Role`);

  it('encrypts the bucket, the logs and the queue, and lets each of their users use the key', () => {
    const key = { 'Fn::GetAtt': [Match.stringLikeRegexp('^Key'), 'Arn'] };
    const byDefault = { SSEAlgorithm: 'aws:kms', KMSMasterKeyID: key };
    template.hasResourceProperties('AWS::S3::Bucket', {
      BucketEncryption: {
        ServerSideEncryptionConfiguration: [{ BucketKeyEnabled: true, ServerSideEncryptionByDefault: byDefault }],
      },
    });
    template.allResourcesProperties('AWS::Logs::LogGroup', { KmsKeyId: key });
    template.allResourcesProperties('AWS::SQS::Queue', { KmsMasterKeyId: key });
    for (const role of roles)
      expect(actions(role)).toEqual(expect.arrayContaining(['kms:Decrypt', 'kms:GenerateDataKey']));
    for (const role of ['PipelineStateMachineRole', 'Dashboard']) expect(actions(role)).toContain('kms:Decrypt');
    const policy = JSON.stringify(template.findResources('AWS::KMS::Key'));
    for (const service of ['"logs.', '"events.amazonaws.com"']) expect(policy).toContain(service);
  });

  it('puts every function in the VPC, with leave to join it', () => {
    template.allResourcesProperties('AWS::Lambda::Function', { VpcConfig: { SubnetIds: Match.anyValue() } });
    template.resourceCountIs('AWS::EC2::SecurityGroup', 1);
    for (const role of roles) expect(actions(role)).toContain('ec2:CreateNetworkInterface');
    expect(() => pipelineStack(() => ({ vpcSubnets: {} }))).toThrow('need the prop vpc');
  });

  it('has every alarm notify the topic', () => {
    template.allResourcesProperties('AWS::CloudWatch::Alarm', {
      AlarmActions: [{ Ref: Match.stringLikeRegexp('^Topic') }],
    });
  });

  it("lets this account's alarms publish to a topic that has a policy and a key of its own", () => {
    const allows = (Action: unknown) => ({
      Statement: Match.arrayWith([
        Match.objectLike({
          Effect: 'Allow',
          Action,
          Principal: { Service: 'cloudwatch.amazonaws.com' },
          Condition: { StringEquals: { 'aws:SourceAccount': { Ref: 'AWS::AccountId' } } },
        }),
      ]),
    });
    template.hasResourceProperties('AWS::SNS::TopicPolicy', { PolicyDocument: allows('sns:Publish') });
    template.hasResourceProperties('AWS::KMS::Key', { KeyPolicy: allows(['kms:Decrypt', 'kms:GenerateDataKey*']) });
  });

  it('lets each function use the key through CloudWatch Logs, as the writer of an encrypted log must', () => {
    for (const role of roles) {
      const viaLogs = statementsOf(template, role).filter(({ Action }) => Action.includes('kms:DescribeKey'));
      expect(viaLogs).toMatchObject([{ Action: expect.arrayContaining(['kms:Encrypt', 'kms:ReEncrypt*']) }]);
      expect(resolved(viaLogs[0].Condition.StringEquals['kms:ViaService'])).toBe('logs.AWS::Region.amazonaws.com');
    }
  });

  it('grants a dashboard the catalog, and nothing else in the bucket', () => {
    const reads = (key: string) => permits(statementsOf(template, 'Dashboard'), { action: 's3:GetObject', key });
    expect(['catalog/runs/a', 'reports/a', 'incoming/a'].map(reads)).toEqual([true, false, false]);
    expect(actions('Dashboard')).toContain('glue:GetTable');
  });

  it.each([
    [{ catalog: 'yes' }, 'true or false'],
    [{ vpc: 'vpc-1' }, 'together'],
  ])('refuses the options %j', (context, message) => {
    expect(() => new TauscreenStack(new App({ context }), 'Test')).toThrow(message);
  });
});

describe('the construct', () => {
  it('keeps its events when the app adds notifications of its own', () => {
    const { stack, pipeline } = pipelineStack();
    pipeline.bucket.addEventNotification(EventType.OBJECT_REMOVED, new SqsDestination(new Queue(stack, 'Removed')));
    Template.fromStack(stack).hasResourceProperties('Custom::S3BucketNotifications', {
      NotificationConfiguration: { EventBridgeConfiguration: {} },
    });
  });

  it('grants a dashboard the reports and nothing else', () => {
    const { stack, pipeline } = pipelineStack();
    pipeline.grantReadReports(new Role(stack, 'Dashboard', { assumedBy: new AccountRootPrincipal() }));
    const statements = statementsOf(Template.fromStack(stack), 'Dashboard');
    const access = (prefix: string) => [
      permits(statements, { action: 's3:GetObject', key: `${prefix}a` }),
      permits(statements, { action: 's3:ListBucket', context: { 's3:prefix': prefix } }),
      permits(statements, { action: 's3:PutObject', key: `${prefix}a` }),
    ];
    expect(access('reports/')).toEqual([true, true, false]);
    for (const prefix of ['incoming/', 'work/', '']) expect(access(prefix)).toEqual([false, false, false]);
  });

  it('passes its cap to the run', () => {
    const { States } = definitionOf(Template.fromStack(pipelineStack(() => ({ maxConcurrency: 7 })).stack));
    expect(States.Ingest.Parameters).toMatchObject({ Payload: { maxConcurrency: 7 } });
  });

  it.each([0, 2.5, 10_001, NaN])('refuses a cap of %d', (maxConcurrency) => {
    expect(() => pipelineStack(() => ({ maxConcurrency }))).toThrow(`from 1 to 10000, not ${maxConcurrency}`);
  });

  it('can be used twice in a stack', () => {
    const { stack, pipeline } = pipelineStack(() => ({ catalog: true }));
    const second = new TauscreenPipeline(stack, 'Second', { catalog: true });
    const template = Template.fromStack(stack);
    template.resourceCountIs('AWS::StepFunctions::StateMachine', 2);
    expect(second.catalogDatabaseName).not.toBe(pipeline.catalogDatabaseName);
    const names = Object.values(template.findResources('AWS::Logs::LogGroup')).flatMap(
      ({ Properties }) => Properties.LogGroupName ?? [],
    );
    expect(new Set(names.map(resolved)).size).toBe(2);
  });
});
