/** Stands in place of any value. Indices start at 1. */
export interface AccessPath {
  access: (string | number)[]
}

interface Stored {
  readonly id: string
  name: string
  /** 'unknown' and '0.0' in a Task from before system version 5.7.0. */
  readonly bundle: { readonly name: string; readonly version: string }
  parameter: any
}

export interface App extends Stored {
  link: string
}

export interface Group extends Stored {
  libraryItemId: string
  /** A Group may change a child's parameter only where that holds an access path to the Group. */
  readonly containers: readonly { readonly elements: readonly (App | Group | TimelineLink)[] }[]
}

export interface TimelineLink {
  readonly id: string
  readonly name: string
  readonly timelineLink: string
}

/** By state machine name. `parents` are already migrated, nearest first. A call may take one second. */
export type Migrations = Record<string, (element: App | Group, parents: readonly Readonly<Group>[]) => Promise<void>>
