// A list of any length that asks the back end for only the rows in view.

import { useVirtualizer } from '@tanstack/react-virtual';
import { CircleX } from 'lucide-react';
import {
  type AriaAttributes,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  type Ref,
  useEffect,
  useEffectEvent,
  useId,
  useImperativeHandle,
  useRef,
  useState,
} from 'react';
import type { AnswerTo, Page, Query, QueryOf, View } from '../backend';
import { attempt } from '../state/commands';
import { useQuery } from '../state/useQuery';
import { Empty } from './feedback';
import { type MenuItem, showMenu } from './menu';
import './panes.css';

type PagedKind = Extract<Query, { view: View }>['kind'];
type RowOf<Kind extends PagedKind> = AnswerTo<Kind> extends Page<infer Row> ? Row : never;

export interface ListHandle {
  /** Goes to the next or previous row that the back end calls a stop. False when there is none. */
  jump(forward: boolean): Promise<boolean>;
}

interface PagedListProps<Kind extends PagedKind, Row = RowOf<Kind>> {
  label: string;
  query: { kind: Kind } & Omit<QueryOf<Kind>, 'view'>;
  role?: 'listbox' | 'tree';
  /** Rows as tall as their content. Otherwise each is as tall as `.row`. */
  wraps?: boolean;
  /** When this changes, the list goes to the row that the back end names as the anchor. */
  anchorKey?: string;
  empty: ReactNode;
  children: (row: Row) => ReactNode;
  /** Without this, the row under the cursor is the selected one. */
  isSelected?: (row: Row) => boolean;
  aria?: (row: Row) => AriaAttributes;
  /** The cursor came to a row. */
  onChoose?: (row: Row) => void;
  /** A click. A row holds no real controls, so `part` is the `data-part` under the pointer. */
  onClick?: (row: Row, part: string | undefined, event: MouseEvent) => void;
  /** Enter, or a double click. */
  onOpen?: (row: Row) => void;
  /** Returns true for a key that it used. */
  onKey?: (row: Row, event: KeyboardEvent) => boolean;
  menu?: (row: Row) => MenuItem[][];
  ref?: Ref<ListHandle>;
}

/** The `data-part` of a row's button that runs the item of this title in the row's menu. */
export const menuPart = (title: string) => `menu item ${title}`;

const ROW_HEIGHT = 26;
/** Rows are asked for in blocks, with a block to spare at each end, so scrolling seldom waits. */
const ROWS_PER_BLOCK = 20;

export function PagedList<Kind extends PagedKind>(props: PagedListProps<Kind>) {
  const { label, role = 'listbox', wraps, anchorKey, isSelected, onChoose, onOpen, menu } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const [range, setRange] = useState({ offset: 0, limit: 3 * ROWS_PER_BLOCK });
  const [cursor, setCursor] = useState<number | null>(null);
  const question = { ...props.query, view: { ...range, cursor } };
  const { asked, answer, failure } = useQuery(question as unknown as Query);
  const page = answer as Page<RowOf<Kind>> | undefined;
  const total = page?.total ?? 0;
  const rowAt = (index: number | null) => (index === null ? undefined : page?.rows[index - page.offset]);

  const virtualizer = useVirtualizer({
    count: total,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 4,
    paddingEnd: 8,
    useFlushSync: false,
  });
  const items = virtualizer.getVirtualItems();
  const offset = Math.max(0, Math.floor((items[0]?.index ?? 0) / ROWS_PER_BLOCK) - 1) * ROWS_PER_BLOCK;
  const limit = Math.max(
    3 * ROWS_PER_BLOCK,
    (Math.ceil((items.at(-1)?.index ?? 0) / ROWS_PER_BLOCK) + 1) * ROWS_PER_BLOCK - offset,
  );
  if (offset !== range.offset || limit !== range.limit) setRange({ offset, limit });

  // A row that the keyboard reaches before it has arrived is chosen when it does.
  const awaited = useRef<number | null>(null);
  const chooseAwaited = () => {
    if (awaited.current !== null && awaited.current >= total) awaited.current = null;
    const row = rowAt(awaited.current);
    if (!row) return;
    awaited.current = null;
    onChoose?.(row);
  };
  useEffect(chooseAwaited);

  function goTo(wanted: number) {
    const index = Math.max(0, Math.min(total - 1, wanted));
    setCursor(index);
    virtualizer.scrollToIndex(index);
    awaited.current = index;
    chooseAwaited();
  }

  const upToDate =
    JSON.stringify({ ...asked, view: null }) === JSON.stringify({ ...props.query, view: null });
  const anchor = upToDate ? page?.anchor : undefined;
  const anchored = useRef<string>(undefined);
  const followAnchor = useEffectEvent((key: string | undefined, index: number | null | undefined) => {
    if (index === undefined || index === null || key === anchored.current) return;
    anchored.current = key;
    const current = rowAt(cursor);
    // The keyboard may have gone on before this answer came.
    if (awaited.current !== null || (current && isSelected?.(current))) return;
    setCursor(isSelected ? index : null);
    virtualizer.scrollToIndex(index);
  });

  // A jump waits for the stops of this list and of this cursor.
  const [jump, setJump] = useState<{ forward: boolean; done: (hasMoved: boolean) => void }>();
  const [, redraw] = useState(0);
  useEffect(() => {
    if (!jump || JSON.stringify(asked) !== JSON.stringify(question)) return;
    if (anchor !== undefined && anchor !== null && anchorKey !== anchored.current)
      return redraw((count) => count + 1);
    const stop = (jump.forward ? page?.next : page?.previous) ?? null;
    if (stop !== null) goTo(stop);
    jump.done(stop !== null);
    setJump(undefined);
  });
  // A list that goes away has nothing more to jump to.
  useEffect(() => () => jump?.done(true), [jump]);
  useEffect(() => followAnchor(anchorKey, anchor), [anchorKey, anchor]);

  useImperativeHandle(props.ref, () => ({
    jump: (forward) => new Promise((done) => setJump({ forward, done })),
  }));

  function onKeyDown(event: KeyboardEvent) {
    const at = cursor ?? -1;
    const screen = Math.max(1, items.length - 9);
    const moves: Record<string, number> = {
      ArrowDown: at + 1,
      ArrowUp: at - 1,
      PageDown: at + screen,
      PageUp: at - screen,
      Home: 0,
      End: total,
    };
    const move = event.altKey ? undefined : moves[event.key];
    const row = rowAt(cursor);
    const element = document.getElementById(`${id}-${cursor}`);
    const asksMenu = event.key === 'ContextMenu' || (event.key === 'F10' && event.shiftKey);
    if (move !== undefined) goTo(move);
    else if (row && event.key === 'Enter' && !event.ctrlKey && !event.metaKey) onOpen?.(row);
    else if (row && element && menu && asksMenu) void showMenu(element, ...menu(row));
    else if (!(row && props.onKey?.(row, event))) return;
    event.preventDefault();
  }

  function onPointer(event: MouseEvent) {
    const target = event.target as Element;
    const index = Number(target.closest<HTMLElement>('.list-row')?.dataset.index);
    const row = rowAt(index);
    if (!row) return;
    const part = target.closest<HTMLElement>('[data-part]');
    if (event.type === 'dblclick') return part ? undefined : onOpen?.(row);
    awaited.current = null;
    setCursor(index);
    onChoose?.(row);
    const groups = menu?.(row) ?? [];
    const item = groups.flat().find(({ title }) => menuPart(title) === part?.dataset.part);
    if (event.type === 'contextmenu' && groups.length > 0) void showMenu(event, ...groups);
    else if (item) void attempt(item.run);
    else if (part?.dataset.part === 'menu') void showMenu(part, ...groups);
    else if (event.type === 'click') props.onClick?.(row, part?.dataset.part, event);
  }

  if (failure) {
    return (
      <Empty icon={CircleX} title={`${label} cannot be shown`}>
        {failure}
      </Empty>
    );
  }
  if (!page) return null;
  if (total === 0) return props.empty;
  const cursorShown = rowAt(cursor) && items.some((item) => item.index === cursor);
  const listProps = {
    role,
    tabIndex: 0,
    'aria-label': label,
    'aria-activedescendant': cursorShown ? `${id}-${cursor}` : undefined,
    onKeyDown,
    onClick: onPointer,
    onDoubleClick: onPointer,
    onContextMenu: onPointer,
    onFocus: () => setCursor((at) => at ?? items[0]?.index ?? 0),
  };
  return (
    <div ref={scroller} className="list" data-total={total} {...listProps}>
      {/* Rows follow each other in normal flow. Placed one by one, they would jump once they were measured. */}
      <div className="list-rows" style={{ height: virtualizer.getTotalSize(), paddingTop: items[0]?.start }}>
        {items.map(({ index, size }) => {
          const row = rowAt(index);
          if (!row) return <div key={`loading-${index}`} style={{ height: size }} />;
          const rowProps = {
            role: role === 'tree' ? 'treeitem' : 'option',
            'aria-selected': isSelected ? isSelected(row) : index === cursor,
            ...props.aria?.(row),
          };
          return (
            <div
              key={index}
              id={`${id}-${index}`}
              ref={wraps ? virtualizer.measureElement : undefined}
              className="list-row"
              data-index={index}
              data-cursor={index === cursor}
              style={wraps ? undefined : { height: size }}
              {...rowProps}
            >
              {props.children(row)}
            </div>
          );
        })}
      </div>
    </div>
  );
}
