// Settings of V8 that save time, and change no result.

/**
 * A full garbage collection drops the optimised code of every closure that is not in use, and a fitting thread's small
 * heap would have one every second or two. A thread that starts with this has none until its heap reaches this size.
 */
export const COLLECT_LESS = ['--initial-old-space-size=128'];

/**
 * V8 optimises JavaScript on other threads. That is free on a spare core, but where the fits take every core it costs
 * more than it gains. These cut that work by two thirds.
 */
export const OPTIMISE_LESS = [
  '--no-turbo-inlining',
  // How much a function runs before it is optimised, in bytes of bytecode. Later versions lack this setting.
  ...(process.versions.node.startsWith('20.') ? ['--interrupt-budget=600000'] : []),
];
