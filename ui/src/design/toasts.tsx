// Short notices in the corner. A success fades; a failure stays until it is dismissed.

import { X } from 'lucide-react';
import { create } from 'zustand';
import type { Tone } from './Badge';
import { IconButton } from './Button';
import { ToneIcon } from './feedback';

interface Toast {
  message: string;
  tone: Tone;
}

const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }));

const dismiss = (toast: Toast) =>
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other !== toast) }));

export function toast(message: string, tone: Tone = 'success') {
  const added = { message, tone };
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter((other) => other.message !== message).slice(-2), added],
  }));
  if (tone === 'success') setTimeout(dismiss, 2500, added);
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

export const showFailure = (error: unknown) => toast(messageOf(error), 'danger');

export function Toasts() {
  const { toasts } = useToasts();
  return (
    <div className="toasts" role="status">
      {toasts.map((shown) => (
        <div className="toast" key={shown.message}>
          <ToneIcon tone={shown.tone} />
          <span className="selectable">{shown.message}</span>
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(shown)} />
        </div>
      ))}
    </div>
  );
}
