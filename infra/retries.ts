import { Duration } from 'aws-cdk-lib';
import * as sfn from 'aws-cdk-lib/aws-stepfunctions';

const backoff = { interval: Duration.seconds(2), backoffRate: 2, jitterStrategy: sfn.JitterType.FULL };

/** Another attempt would end the same way. */
const LASTING = ['InputError', 'CodeChanged', 'Sandbox.Timedout', 'Runtime.OutOfMemory', 'Runtime.ExitError'];

/** Lambda, its network, S3, KMS or EventBridge is busy or not ready, and waiting mends it. */
const BUSY = [
  'Lambda.TooManyRequestsException',
  'Lambda.EC2ThrottledException',
  'Lambda.ResourceNotReadyException',
  // A function in a VPC loses its network interface after 14 idle days, and takes minutes to get another.
  'Lambda.ResourceConflictException',
  'Lambda.ENINotReadyException',
  'SlowDown',
  'ThrottlingException',
  'KMS.ThrottlingException',
  'NotYetReadable',
];

/**
 * An attempt adds three events to its execution's history, which holds 25,000. A batch has up to 200 or so pieces
 * (models and shards), so a piece gets few attempts, far apart, and a step that runs once gets many.
 * Either lasts about 12 hours. `npm run bench:throttling` simulates them.
 */
const PATIENCE = {
  step: { maxAttempts: 150, maxDelay: Duration.minutes(10) },
  piece: { maxAttempts: 30, maxDelay: Duration.minutes(75) },
};

export type TaskKind = keyof typeof PATIENCE;

export const busyRetry = (kind: TaskKind): sfn.RetryProps => ({ errors: BUSY, ...backoff, ...PATIENCE[kind] });

/** The first row that names an error decides. */
export const retriesOf = (kind: TaskKind): sfn.RetryProps[] => [
  { errors: LASTING, maxAttempts: 0 },
  busyRetry(kind),
  { errors: [sfn.Errors.ALL], maxAttempts: 3, ...backoff },
];
