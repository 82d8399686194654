import type { LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';
import { buttonFor, type Command } from '../state/commands';
import { IconButton } from './Button';

/** An icon that runs a command, with the shortcut in its tooltip. */
export function CommandButton({
  command,
  ...rest
}: Partial<ComponentProps<typeof IconButton>> & { command: Command & { icon: LucideIcon } }) {
  return <IconButton label={command.title} {...buttonFor(command)} {...rest} />;
}
