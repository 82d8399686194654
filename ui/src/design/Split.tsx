import type { ReactNode } from 'react';
import { Group } from 'react-resizable-panels';
import { prefer, usePreferences } from '../state/preferences';
import './panes.css';

export { Panel, Separator } from 'react-resizable-panels';

/** Resizable panels whose sizes are remembered under `name`, which must differ for each set of panels. */
export function Split({
  name,
  vertical,
  children,
}: {
  name: string;
  vertical?: boolean;
  children: ReactNode;
}) {
  const { splits } = usePreferences.getState();
  return (
    <Group
      orientation={vertical ? 'vertical' : 'horizontal'}
      defaultLayout={splits[name]}
      onLayoutChanged={(sizes, { isUserInteraction }) => {
        if (isUserInteraction) prefer({ splits: { ...usePreferences.getState().splits, [name]: sizes } });
      }}
    >
      {children}
    </Group>
  );
}
