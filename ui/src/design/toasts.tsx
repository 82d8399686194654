// Short notices in the corner. A success fades; a failure stays until it is dismissed or the work has gone on.

import { X } from 'lucide-react';
import { create } from 'zustand';
import { type Remedy, remediesOf } from '../backend';
import type { Tone } from './Badge';
import { Button, IconButton } from './Button';
import { ToneIcon } from './feedback';
import type { MenuItem } from './menu';

interface Toast {
  message: string;
  tone: Tone;
  remedies: Remedy[];
  shownAt: number;
}

const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }));

const dismiss = (toast: Toast) =>
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other !== toast) }));

export function toast(message: string, tone: Tone = 'success', remedies: Remedy[] = []) {
  const added = { message, tone, remedies, shownAt: performance.now() };
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter((other) => other.message !== message).slice(-2), added],
  }));
  if (tone === 'success') setTimeout(dismiss, 2500, added);
}

/** Takes away the failures that were shown before a moment of `performance.now`. */
export function dismissFailures(before = Number.POSITIVE_INFINITY) {
  for (const shown of useToasts.getState().toasts)
    if (shown.tone === 'danger' && shown.shownAt < before) dismiss(shown);
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

export const showFailure = (error: unknown) => toast(messageOf(error), 'danger', remediesOf(error));

function carryOut(shown: Toast, { run }: MenuItem) {
  dismiss(shown);
  Promise.resolve().then(run).catch(showFailure);
}

/** `actionsOf` gives the buttons for a failure's remedies. */
export function Toasts({ actionsOf }: { actionsOf: (remedies: Remedy[]) => MenuItem[] }) {
  const { toasts } = useToasts();
  return (
    <div className="toasts" role="status">
      {toasts.map((shown) => (
        <div className="toast" key={shown.message}>
          <ToneIcon tone={shown.tone} />
          <span className="selectable">{shown.message}</span>
          {actionsOf(shown.remedies).map((action) => (
            <Button key={action.title} onClick={() => carryOut(shown, action)}>
              {action.title}
            </Button>
          ))}
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(shown)} />
        </div>
      ))}
    </div>
  );
}
