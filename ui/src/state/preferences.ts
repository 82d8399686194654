// How the user likes the window, whatever bundle is open. The back end only stores it.

import { create } from 'zustand';
import { act, type Preferences } from '../backend';
import { showFailure } from '../design/toasts';

// Filled at start-up, before anything is drawn.
export const usePreferences = create<Preferences>(() => ({}) as Preferences);

export function prefer(change: Partial<Preferences>) {
  usePreferences.setState(change);
  act({ kind: 'prefer', preferences: usePreferences.getState() }).catch(showFailure);
}
