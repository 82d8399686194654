// What Tanzu Operations Manager gives to a tile's migrations.

/** An unset property has the value `null`. */
interface Property<Value = any> {
  value: Value;
}

/** One row of a collection. */
interface Row {
  guid: Property<string>;
  [field: string]: Property;
}

interface MigrationInput {
  /** By reference: `.properties.NAME`, `.JOB.NAME`, or `.properties.SELECTOR.OPTION.NAME`. */
  properties: Record<string, Property>;
  /** Credentials to move to CredHub. */
  variable_migrations: { from: Property; to_variable: string }[];
  syslog_configuration: Record<string, unknown>;
}

/** Stops the upgrade, and rolls back every migration of the chain. It cannot be caught. */
declare function abortMigration(message: string): never;
/** A new GUID for a collection's row. One file may call it 100 times. */
declare function generateGuid(): string;
/** The version that is installed now. */
declare function getCurrentProductVersion(): string;
/** The version that the upgrade goes to. */
declare function getUpgradeProductVersion(): string;

declare const console: { log(...values: unknown[]): void };
