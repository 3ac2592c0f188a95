// Zod tries to compile code, and does without if it cannot. The pages' policy forbids it, and Firefox reports every
// attempt as an error, so each entry imports this first.
import { config } from 'zod';

config({ jitless: true });
