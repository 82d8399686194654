import { useEffect, useState } from 'react';

export const FLICKER_DELAY_MS = 500;

/** True once `condition` has held for a moment, so that what passes between two keystrokes does not flicker. */
export function useLasting(condition: boolean) {
  const [lasted, setLasted] = useState(false);
  useEffect(() => {
    if (!condition) return setLasted(false);
    const timer = setTimeout(setLasted, FLICKER_DELAY_MS, true);
    return () => clearTimeout(timer);
  }, [condition]);
  return condition && lasted;
}
