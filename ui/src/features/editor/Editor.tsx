import { EditorView } from '@codemirror/view';
import { FileX, KeyRound } from 'lucide-react';
import { useEffect, useLayoutEffect, useState } from 'react';
import { Button } from '../../design/Button';
import { Banner, Empty } from '../../design/feedback';
import { messageOf } from '../../design/toasts';
import { buttonFor } from '../../state/commands';
import { useSelection, useWantedLine } from '../../state/place';
import { useQuery } from '../../state/useQuery';
import { useRun, useStale, useWorkspace } from '../../state/workspace';
import { hideCard } from '../debug/hover';
import { lookForPins, Pins, useHasPins } from '../debug/Pins';
import { runCommands } from '../run/commands';
import { type Buffer, dispatchTransactions, loadBuffer } from './buffers';
import { storeCursor } from './cursors';
import { showMarks } from './marks';
import { offsetOf } from './offset';

/** The one editor, which shows each tab's buffer in turn. */
export const editor = new EditorView({ dispatchTransactions });

let shown: Buffer | undefined;

function show(buffer: Buffer) {
  if (editor.state === buffer.state) return;
  storeCursor();
  if (editor.state === shown?.state) hideCard(editor);
  if (shown) shown.scroll = editor.scrollSnapshot();
  shown = buffer;
  editor.setState(buffer.state);
  lookForPins(buffer.state.doc.toString());
}

const attach = (parent: HTMLElement | null) => parent?.append(editor.dom);

export function Editor({ path }: { path: string }) {
  const version = useWorkspace(
    ({ project }) => project?.buffers.find((buffer) => buffer.path === path)?.version,
  );
  const [loaded, setLoaded] = useState<{ path: string; buffer?: Buffer; failure?: string }>();
  const [redraws, setRedraws] = useState(0);
  const selection = useSelection();
  const stale = useStale();
  const hasPins = useHasPins();
  const { asked, answer } = useQuery({ kind: 'marks', path, selection });
  const marks = asked?.path === path ? answer : undefined;
  const isScript = useWorkspace(({ project }) =>
    project?.files.some((file) => file.path === path && file.kind === 'script'),
  );
  // Any other file may be a sample with credentials, so it is not shown until the back end has checked.
  const mayShow = isScript || marks?.masked === false;
  const ready = loaded?.path === path && loaded.buffer !== undefined && mayShow;

  // The back end withholds a sample until it knows what it holds, so each run is a reason to ask again.
  const retryAfter = useRun((run) => loaded?.failure && run.results);

  useEffect(() => {
    if (!mayShow) return;
    let current = true;
    loadBuffer(path, version).then(
      (buffer) => {
        if (!current) return;
        show(buffer);
        setLoaded({ path, buffer });
      },
      (error) => current && setLoaded({ path, failure: messageOf(error) }),
    );
    return () => {
      current = false;
    };
  }, [path, version, mayShow, retryAfter]);

  useEffect(() => {
    if (!ready || !marks) return;
    showMarks(editor, marks);
    // Typing may have taken away a mark that the next run finds again in the same place.
    return useRun.subscribe(({ phase, results }, before) => {
      const hasEnded =
        phase === 'done' ? before.phase !== 'done' : phase === 'blocked' && results !== before.results;
      if (hasEnded) setRedraws((count) => count + 1);
    });
  }, [ready, marks, redraws]);

  // A hidden editor cannot scroll.
  useLayoutEffect(() => {
    if (!ready || !shown?.scroll) return;
    editor.dispatch({ effects: shown.scroll });
    shown.scroll = undefined;
  }, [ready, loaded]);

  const { wanted } = useWantedLine();
  useEffect(() => {
    if (!ready || wanted?.file !== path) return;
    const anchor = offsetOf(editor.state.doc, wanted.line, wanted.column);
    editor.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { yMargin: 80 }) });
    if (wanted.focus) editor.focus();
    useWantedLine.setState({ wanted: undefined });
  }, [ready, wanted, path]);

  if (marks?.masked) {
    const reveal = <Button {...buttonFor(runCommands.reveal)}>Reveal credentials</Button>;
    return (
      <Empty icon={KeyRound} title="This file holds credentials" actions={reveal}>
        Its text would show them as they are.
      </Empty>
    );
  }
  if (loaded?.path === path && loaded.failure) {
    return (
      <Empty icon={FileX} title="This file cannot be shown">
        {loaded.failure}
      </Empty>
    );
  }
  return (
    <>
      {loaded?.buffer?.readOnly && <Banner tone="neutral">{loaded.buffer.readOnly}</Banner>}
      {loaded && <div className="editor" data-stale={stale} hidden={!ready} ref={attach} />}
      {ready && hasPins && selection && <Pins key={path} view={editor} file={path} selection={selection} />}
    </>
  );
}
