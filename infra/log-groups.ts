import { ArnFormat, Aws, RemovalPolicy, Stack } from 'aws-cdk-lib';
import { type IRole, PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import { type ILogGroup, LogGroup, type RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { Construct } from 'constructs';

const KEY_ACTIONS = ['kms:Encrypt', 'kms:Decrypt', 'kms:ReEncrypt*', 'kms:GenerateDataKey*', 'kms:DescribeKey'];

const logsService = ({ region }: Stack) => `logs.${region}.amazonaws.com`;

/** CloudWatch Logs uses a key as itself, so only the key's own policy can allow it. An imported key is left alone. */
function allowLogs(stack: Stack, key: IKey): void {
  const groups = {
    service: 'logs',
    resource: 'log-group',
    resourceName: '*',
    arnFormat: ArnFormat.COLON_RESOURCE_NAME,
  };
  key.addToResourcePolicy(
    new PolicyStatement({
      principals: [new ServicePrincipal(logsService(stack))],
      actions: KEY_ACTIONS,
      resources: ['*'],
      conditions: { ArnLike: { 'kms:EncryptionContext:aws:logs:arn': stack.formatArn(groups) } },
    }),
  );
}

/** Whoever writes to an encrypted group must be allowed its key too, through CloudWatch Logs. */
export function grantWriteLogs(role: IRole, group: ILogGroup, key?: IKey): void {
  group.grantWrite(role);
  if (!key) return;
  const conditions = { StringEquals: { 'kms:ViaService': logsService(Stack.of(role)) } };
  role.addToPrincipalPolicy(new PolicyStatement({ actions: KEY_ACTIONS, resources: [key.keyArn], conditions }));
}

export function createLogGroups(scope: Construct, retention: RetentionDays, encryptionKey?: IKey) {
  if (encryptionKey) allowLogs(Stack.of(scope), encryptionKey);
  const options = { retention, encryptionKey, removalPolicy: RemovalPolicy.DESTROY };
  // Release 1.0.0 logged the workflow here. Renaming or removing the group would delete those logs in an update.
  new LogGroup(scope, 'WorkflowLogs', options);
  return {
    functions: new LogGroup(scope, 'FunctionLogs', options),
    // Any other name takes room in a resource policy of 5,120 characters that the whole account shares.
    workflow: new LogGroup(scope, 'VendedWorkflowLogs', {
      ...options,
      logGroupName: `/aws/vendedlogs/states/${Aws.STACK_NAME}-${scope.node.addr.slice(-8)}`,
    }),
  };
}
