import { Command, InvalidArgumentError, Option } from 'commander';
import { LIMITS } from '../shared/limits.js';
import { VERSION } from '../shared/version.js';
import { tell } from './terminal.js';

const MOST_JOBS = 1024;

function wholeNumber(least: number, most: number) {
  return (text: string) => {
    const value = Number(text);
    if (/^-?\d+$/.test(text) && value >= least && value <= most) return value;
    const range = most < Number.MAX_SAFE_INTEGER ? ` from ${least} to ${most}` : '';
    throw new InvalidArgumentError(`It must be a whole number${range}.`);
  };
}

/** An unset shell variable gives an empty argument, which must not pass for the current folder. */
function notEmpty(text: string): string {
  if (text === '') throw new InvalidArgumentError('It must not be empty.');
  return text;
}

const path = (flags: string, description: string) => new Option(flags, description).argParser(notEmpty);
const out = (description: string) => path('--out <dir>', `${description} (default: "<file's name>-results")`);
const bucket = () => path('--bucket <name>', "the stack's BucketName").makeOptionMandatory();

/** The commands. Each is loaded only when it is run, so that `--help` answers at once. */
export function program(exit: (status: number) => void): Command {
  const root = new Command('tauscreen')
    .description('Loewe interaction-index (tau) analysis of drug-combination screens')
    .version(VERSION)
    .configureOutput({ outputError: (text) => tell(text.trimEnd()) })
    .exitOverride();
  const withData = (name: string, description: string) =>
    root
      .command(name)
      .description(description)
      .argument(
        '<files...>',
        'the data: tables or grids, a folder or zip of them, or saved work',
        (text, earlier: string[] = []) => [...earlier, notEmpty(text)],
      )
      .addOption(path('--config <json>', 'a configuration file (default: tauscreen.json beside the data)'))
      .addOption(path('--monotherapy <file>', 'a second file, of single-drug wells'))
      .addOption(path('--map <file>', "what is in each well; the data is then a plate reader's export, folder or zip"))
      .addOption(path('--plates <file>', "a list of the plates: each one's layout, cell line and other keys"))
      .addOption(path('--lines <file>', 'a table of what is known of each cell line'));

  withData('run', 'analyse data on this machine')
    .addOption(out('the folder for the results'))
    .option('--bootstrap <n>', 'bootstrap replicates; 0 for none (default: 1000)', wholeNumber(0, LIMITS.replicates))
    .option(
      '--seed <n>',
      "the bootstrap's seed (default: 1)",
      wholeNumber(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
    )
    .option('--jobs <n>', 'threads (default: one for each core)', wholeNumber(1, MOST_JOBS))
    .option('--quiet', 'print only warnings and errors')
    .action(async (file, options) => exit(await (await import('./commands/run.js')).run(file, options)));

  withData('check', 'say how the data are read and what a run will cost, without fitting').action(
    async (file, options) => exit(await (await import('./commands/check.js')).check(file, options)),
  );

  root
    .command('plates')
    .description("print every grid in a plate reader's export as plate,read,well,value")
    .argument('<readings>', 'a file, a folder or a zip', notEmpty)
    .addOption(path('--config <json>', 'a configuration file, for input.decimal'))
    .action(async (readings, options) => exit(await (await import('./commands/plates.js')).plates(readings, options)));

  root
    .command('report')
    .description('make an HTML page for any blocks of a finished run')
    .argument('<dir>', "the run's folder", notEmpty)
    .option('--block <id...>', 'the blocks to show in full; without it, report.html is made again')
    .action(async (folder, options) => exit(await (await import('./commands/report.js')).report(folder, options)));

  root
    .command('design')
    .description('lay out the next experiment, and find its power')
    .argument('[plan]', 'a plan.json: two drugs with their EC50s, and the plates to spend', notEmpty)
    .addOption(path('--from <dir>', 'in place of a plan, a finished run: repeat its best clean hits'))
    .option('--block <id...>', 'with --from, the blocks to repeat')
    .addOption(path('--out <dir>', 'the folder for the design (default: "design")'))
    .option('--plate <wells>', 'wells on a plate: 48, 96, 384 or 1536 (default: 96)', wholeNumber(48, 1536))
    .option('--plates <n>', 'the plates to spend (default: about 100 wells a pair)', wholeNumber(1, 100))
    .option('--tau <number>', 'the weakest interaction worth finding (default: 0.5)', Number)
    .option('--quiet', 'print only warnings and errors')
    .action(async (plan, options) => exit(await (await import('./commands/design.js')).design(plan, options)));

  withData('submit', 'upload data to a deployed stack, which analyses them')
    .addOption(bucket())
    .addOption(path('--prefix <path>', 'the folder under incoming/ (default: named after the file)'))
    .option('--wait', 'show progress, then download the results')
    .addOption(out('with --wait, the folder for the results'))
    .action(async (file, options) => exit(await (await import('./commands/submit.js')).submit(file, options)));

  const withRun = (name: string, description: string) =>
    root
      .command(name)
      .description(description)
      .argument('<path>', 'the <path>/<file> that submit printed', notEmpty)
      .addOption(bucket())
      .addOption(path('--run <id>', "an earlier run of that path, by its folder's name (default: the newest)"));

  withRun('status', 'show the state of the newest run of an upload').action(async (upload, options) =>
    exit(await (await import('./commands/status.js')).status(upload, options)),
  );

  withRun('download', 'copy a finished run from the bucket')
    .addOption(out('the folder for the results'))
    .action(async (upload, options) => exit(await (await import('./commands/download.js')).download(upload, options)));

  withRun('retry', 'run the batches that a run lost, and make its reports again')
    .option('--wait', 'show progress, then download the results')
    .addOption(out('with --wait, the folder for the results'))
    .action(async (upload, options) => exit(await (await import('./commands/retry.js')).retry(upload, options)));

  withRun('cancel', 'stop a run').action(async (upload, options) =>
    exit(await (await import('./commands/cancel.js')).cancel(upload, options)),
  );

  return root;
}
