import type { LucideIcon } from 'lucide-react';
import type { KeyboardEvent, ReactNode } from 'react';
import './controls.css';

export interface Tab<Id> {
  id: Id;
  title: string;
  icon?: LucideIcon;
  badge?: ReactNode;
}

interface TabsProps<Id> {
  label: string;
  tabs: Tab<Id>[];
  current: Id;
  onChoose: (id: Id) => void;
  look?: 'underlined' | 'segmented';
}

/** Left and right arrows choose the neighbouring tab of a tab list. */
export function moveAmongTabs(event: KeyboardEvent<HTMLElement>) {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!step) return;
  const tabs = [...event.currentTarget.querySelectorAll<HTMLElement>('[role=tab]')];
  const next = tabs.at((tabs.indexOf(event.target as HTMLElement) + step) % tabs.length);
  next?.click();
  next?.focus();
}

export function Tabs<Id extends string>({
  label,
  tabs,
  current,
  onChoose,
  look = 'underlined',
}: TabsProps<Id>) {
  return (
    <div role="tablist" aria-label={label} className={look} onKeyDown={moveAmongTabs}>
      {tabs.map(({ id, title, icon: Icon, badge }) => (
        <button
          key={id}
          type="button"
          role="tab"
          data-tab={id}
          aria-selected={id === current}
          tabIndex={id === current ? 0 : -1}
          onClick={() => onChoose(id)}
        >
          <span className="tab-label">
            {Icon && <Icon />}
            {title}
            {badge}
          </span>
        </button>
      ))}
    </div>
  );
}
