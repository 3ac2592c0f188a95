import { InputError } from '../../errors.js';

/** A plate has several reads, and `input.plates.read` must name one of the choices. */
export class ChoiceError extends InputError {
  constructor(
    message: string,
    readonly choices: string[],
    line?: number,
  ) {
    super('ambiguous-read', message, { line });
  }
}
