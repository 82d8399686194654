// The views of an open bundle. To add one, add its folder under features/ and list it here.

import { authorView } from '../features/author/AuthorView';
import { migrateView } from '../features/migrate/MigrateView';
import type { View } from '../state/view';

export const views: [View, ...View[]] = [authorView, migrateView];

export const viewNamed = (id: string) => views.find((view) => view.id === id) ?? views[0];
