#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError } from '../shared/errors.js';
import { noticeInWords } from './notices.js';
import { program } from './program.js';
import { tell } from './terminal.js';

/** Tells the user what went wrong, and returns the exit status. Only a fault of our own gets a stack trace. */
function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const expected = error instanceof Error && 'code' in error && !/^ERR_/.test(String(error.code));
  const text = error instanceof Error ? (expected ? error.message : error.stack) : String(error);
  tell(`tauscreen: ${error instanceof InputError ? noticeInWords(error.notice) : text}`);
  return error instanceof InputError ? 2 : 1;
}

// A reader that has had enough, such as `head`, is no reason to fail.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exitCode = 1;
  });
}

try {
  await program((status) => (process.exitCode = status)).parseAsync();
} catch (error) {
  process.exitCode = explain(error);
}
