import { EditorView } from '@codemirror/view';
import { FileX } from 'lucide-react';
import { useEffect, useState } from 'react';
import { Banner, Empty } from '../../design/feedback';
import { messageOf } from '../../design/toasts';
import { useWantedLine } from '../../state/place';
import { useQuery } from '../../state/useQuery';
import { useWorkspace } from '../../state/workspace';
import { type Buffer, loadBuffer } from './buffers';
import { offsetOf, showMarks } from './marks';

/** The one editor, which shows each tab's buffer in turn. */
export const editor = new EditorView();

let shown: Buffer | undefined;

function show(buffer: Buffer) {
  if (editor.state === buffer.state) return;
  if (shown) shown.scroll = editor.scrollSnapshot();
  shown = buffer;
  editor.setState(buffer.state);
  if (buffer.scroll) editor.dispatch({ effects: buffer.scroll });
}

const attach = (parent: HTMLElement | null) => parent?.append(editor.dom);

export function Editor({ path }: { path: string }) {
  const version = useWorkspace(
    ({ project }) => project?.buffers.find((buffer) => buffer.path === path)?.version,
  );
  const [loaded, setLoaded] = useState<{ path: string; buffer?: Buffer; failure?: string }>();
  const ready = loaded?.path === path && loaded.buffer !== undefined;

  useEffect(() => {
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
  }, [path, version]);

  const { asked, answer: marks } = useQuery({ kind: 'marks', path });
  useEffect(() => {
    if (ready && marks && asked?.path === path) showMarks(editor, marks);
  }, [ready, marks, asked, path]);

  const { wanted } = useWantedLine();
  useEffect(() => {
    if (!ready || wanted?.file !== path) return;
    const anchor = offsetOf(editor.state.doc, wanted.line, wanted.column);
    editor.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { yMargin: 80 }) });
    if (wanted.focus) editor.focus();
    useWantedLine.setState({ wanted: undefined });
  }, [ready, wanted, path]);

  if (loaded?.failure) {
    return (
      <Empty icon={FileX} title="This file cannot be shown">
        {loaded.failure}
      </Empty>
    );
  }
  return (
    <>
      {loaded?.buffer?.readOnly && <Banner tone="neutral">{loaded.buffer.readOnly}</Banner>}
      {loaded && <div className="editor" ref={attach} />}
    </>
  );
}
