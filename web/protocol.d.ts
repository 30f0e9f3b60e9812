// What the page and its worker say to each other. `src/` writes the answers.

export interface Settings {
  checks: string[];
  strict: boolean;
  schema: string | null;
  encoding: string | null;
}

/** Each call of the worker: what it takes, and what it gives. */
export interface Calls {
  start: [{ module: WebAssembly.Module; settings: Partial<Settings> }, undefined];
  /** Gives the title. */
  addIds: [{ file: File }, string | undefined];
  /** Gives the reason why the file is no model, if it is none. */
  addModel: [{ file: File }, string | undefined];
  /** Gives the markup, after the findings have come as events. */
  embed: [object, string];
  write: [{ name: string }, Blob];
  ask: [Question, unknown];
}

export type Call = {
  [Name in keyof Calls]: { id: number; name: Name; input: Calls[Name][0] };
}[keyof Calls];

export type Progress =
  { kind: "reading"; bytes: number } | { kind: "checking" } | { kind: "findings"; lines: string[] };

export type Message =
  | Progress
  | { kind: "done"; id: number; output: unknown }
  | { kind: "refused"; id: number; reason: string }
  | { kind: "crashed"; cause: "memory" | "depth" | "fault"; detail: string };

export interface Question {
  about: keyof Answers;
  model: number;
  number?: string | undefined;
  text?: string | undefined;
  path?: number[];
  start?: number;
}

export interface Answers {
  find: Link;
  instance: Details;
  members: Page<Shown>;
  referrers: Page<Link>;
  properties: Page<PropertyRow>;
  branch: Page<TreeNode>;
}

export interface Page<Item> {
  items: Item[];
  total: number;
}

export interface Link {
  number: string;
  entity: string;
  name: string | null;
}

export type Shown =
  | { kind: "unset" }
  | { kind: "derived" }
  | { kind: "text" | "words" | "literal" | "broken"; text: string }
  | { kind: "link"; link: Link }
  | { kind: "typed"; name: string; value: Shown }
  | { kind: "list"; members: Page<Shown> };

export interface Details {
  link: Link;
  line: number | null;
  page: string | null;
  parents: Link[];
  related: { name: string; links: Link[]; total: number }[];
  attributes: { name: string; value: Shown }[];
  surplus: number;
}

export interface PropertyRow {
  set: string;
  setNumber: string;
  isInherited: boolean;
  name: string;
  depth: number;
  value: Shown[];
}

export type TreeNode =
  | { kind: "object"; link: Link; longName: string | null; isSpatial: boolean; count: number }
  | { kind: "group"; name: string; count: number };
