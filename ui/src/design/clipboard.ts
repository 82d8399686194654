import { toast } from './toasts';

/** Copies text that may still be on its way: the write must begin while the click is being handled. */
export async function copy(what: string, text: string | Promise<string>) {
  const blob = Promise.resolve(text).then((whole) => new Blob([whole], { type: 'text/plain' }));
  await Promise.all([blob, navigator.clipboard.write([new ClipboardItem({ 'text/plain': blob })])]);
  toast(`Copied ${what}`);
}
