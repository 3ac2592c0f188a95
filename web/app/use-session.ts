import { useLayoutEffect, useState } from 'preact/hooks';
import type { Session, State } from './session.js';

/** The session's state. The component is drawn again whenever it changes. */
export function useSession(session: Session): State {
  const [, redraw] = useState(session.state);
  useLayoutEffect(() => session.watch(redraw), [session]);
  return session.state;
}
