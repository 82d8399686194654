import type { LucideIcon } from 'lucide-react';
import type { ComponentType } from 'react';
import { usePreferences } from './preferences';
import { currentProject } from './workspace';

/** One way to work with the open bundle, which fills the window below the header. */
export interface View {
  id: string;
  title: string;
  icon: LucideIcon;
  Body: ComponentType;
  /** The view's part of the header, on the right. */
  Tools?: ComponentType;
  /** The hint shown while files are dragged over the view. `onDrop` gets their paths. */
  dropHint: string;
  onDrop: (paths: string[]) => unknown;
}

/** For a command's `when`. */
export const inView = (id: string) => () =>
  currentProject() !== null && usePreferences.getState().view === id;

export const authoring = inView('author');
