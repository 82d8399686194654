// The pass of each loop that hovered and pinned values are taken from.

import { create } from 'zustand';
import type { Repeat } from '../../backend';
import { usePlace } from '../../state/place';

/** Pairs of a loop's line and its pass. They hold for one file and one selection. */
export const usePasses = create<{ passes: [number, number][] }>(() => ({ passes: [] }));

usePlace.subscribe(({ file, selection }, previous) => {
  if (file !== previous.file || selection !== previous.selection) usePasses.setState({ passes: [] });
});

/** Goes round from the last pass to the first. */
export function turnPass({ line, pass, passes: count }: Repeat, step: number) {
  const next = pass > count ? 1 : ((pass - 1 + step + count) % count) + 1;
  usePasses.setState(({ passes }) => ({
    passes: [...passes.filter(([other]) => other !== line), [line, next]],
  }));
}

export const passWord = ({ isLoop }: Repeat) => (isLoop ? 'pass' : 'call');
