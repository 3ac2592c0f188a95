import { Stack } from 'aws-cdk-lib';
import * as cloudwatch from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import { ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import * as logs from 'aws-cdk-lib/aws-logs';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { StateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import type { Construct } from 'constructs';
import { RUN_ENDED, type RunOutcome } from '../shared/pipeline/cloud/schemas.js';

interface Watched {
  bucket: IBucket;
  logGroup: logs.ILogGroup;
  deadLetterQueue: IQueue;
  stateMachine: StateMachine;
}

/** Step Functions counts bad input and faults alike, and a partial run as a success. So the log's lines are counted. */
function countOutcomes(scope: Construct, { bucket, logGroup }: Watched): (outcome: RunOutcome) => cloudwatch.Metric {
  const filter = new logs.MetricFilter(scope, 'RunsEnded', {
    logGroup,
    filterPattern: logs.FilterPattern.stringValue('$.message', '=', RUN_ENDED),
    metricNamespace: 'tauscreen',
    metricName: 'RunsEnded',
    dimensions: { Bucket: '$.bucket', Outcome: '$.outcome' },
  });
  return (Outcome) => filter.metric({ statistic: 'Sum', dimensionsMap: { Bucket: bucket.bucketName, Outcome } });
}

/**
 * `SnsAction` grants nothing, and any policy of the topic's own, such as `enforceSSL`'s, replaces the default one on
 * which alarms rely. This covers the topic's key too. An imported topic is left alone.
 */
function allowAlarms(stack: Stack, topic: ITopic): void {
  const conditions = { StringEquals: { 'aws:SourceAccount': stack.account } };
  topic.grantPublish(new ServicePrincipal('cloudwatch.amazonaws.com', { conditions }));
}

/** A later release only adds to the end of this list. */
export function createAlarms(scope: Construct, watched: Watched, topic?: ITopic): cloudwatch.Alarm[] {
  const alarm = (id: string, metric: cloudwatch.Metric, alarmDescription: string) => {
    const made = metric.createAlarm(scope, id, {
      alarmDescription,
      threshold: 1,
      evaluationPeriods: 1,
      treatMissingData: cloudwatch.TreatMissingData.NOT_BREACHING,
    });
    if (topic) made.addAlarmAction(new SnsAction(topic));
    return made;
  };
  if (topic) allowAlarms(Stack.of(scope), topic);
  const runs = countOutcomes(scope, watched);
  return [
    alarm(
      'DeadLetterAlarm',
      watched.deadLetterQueue.metricApproximateNumberOfMessagesVisible(),
      'tauscreen could not start an upload or record a stopped run. The event is in the dead-letter queue.',
    ),
    alarm(
      'FailedRunAlarm',
      runs('fault'),
      'A tauscreen run failed through no fault of its input. See its summary.json.',
    ),
    alarm('TimedOutRunAlarm', watched.stateMachine.metricTimedOut(), 'A tauscreen run reached its time limit.'),
    alarm(
      'PartialRunAlarm',
      runs('partial'),
      'A tauscreen run lost some of its batches. tauscreen retry runs them again.',
    ),
    alarm('BadInputAlarm', runs('bad-input'), 'tauscreen refused an upload. Its summary.json tells its owner why.'),
  ];
}
