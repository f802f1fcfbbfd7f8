// What the server sends. See src/serve/.

/** Text, a tag's number, a place where a line may break, the start or end of a highlight, or a record. */
type Part = string | number | null | boolean | Matrix;
type Field = [label: string, value: Part[]];
interface Matrix {
  sort: string | null;
  fields: Field[];
}

type Span = [start: number, end: number];
type Format = "svg" | "latex";
type Role = "grammar" | "lexicon" | "part" | "program" | "suite";

/** A line, counted from one, and perhaps columns of it, from zero. */
interface Place {
  file: string;
  line: number;
  from?: number;
  to?: number;
  text?: string;
}

interface Problem {
  severity: "error" | "warning" | "note";
  message: string;
  help: string[];
  places: Place[];
}

interface Reading {
  start: string;
  tokenize: boolean;
  ignoreCase: boolean;
}

interface Project {
  title: string;
  summary: string;
  notation: string;
  /** Whether it is a typed grammar. */
  hasTypes: boolean;
  sentences: string[];
  queries: string[];
  reading: Reading;
  files: { name: string; role: Role; text: string | null }[];
}

interface Loaded {
  workspace: number;
  grammar: { start: string; rules: number; entries: number; hasFeatures: boolean } | null;
  errors: number;
  warnings: number;
  problems: Problem[];
  /** What the views offer to start from, in the notation of the files. */
  examples: { records: [string, string][]; sorts: { advice: string; statements: string } };
}

interface Constituent {
  label: string;
  span: Span;
  rule: Place | null;
  matrix: Part[] | null;
}

interface TreeNode extends Constituent {
  isWord: boolean;
  children: number[];
}

/** A way to write a parse other than as a tree. */
interface Form {
  name: string;
  title: string;
}

interface Tree {
  svg: string;
  probability: number | null;
  nodes: TreeNode[];
  form: (Form & { text: string | null; svg: string | null }) | null;
}

interface Witness {
  value: string;
  source: string;
  place: Place | null;
  span: Span;
}

interface Miss {
  rule: string;
  place: Place | null;
  span: Span;
  path: string[];
  /** The path as the notation writes it. */
  pathText: string;
  values: [Witness, Witness];
}

interface UnknownWord {
  position: number;
  nearest: string[];
  needsIgnoreCase: boolean;
  needsTokenize: boolean;
}

type Repair =
  | { remove: number }
  | { swap: number }
  | { order: number[] }
  | { supply: string; span: Span; rule: string; place: Place }
  | { respell: number; spelling: string; analysis: string };

interface Explanation {
  repairs: Repair[];
  start: string;
  unknown: UnknownWord[];
  misses: Miss[];
  pieces: Span[];
}

interface Parsed {
  words: string[];
  count: string;
  /** If only the best parses were found, the most that there can be. */
  atMost: string | null;
  /** How many of the parses can be shown. */
  reachable: string;
  forms: Form[];
  why: Explanation | { error: string } | null;
}

/** A parsed sentence, with the workspace that can say more about it. */
interface Analysis extends Parsed {
  sentence: string;
  workspace: import("./session.js").Workspace;
}

interface SuiteResult {
  line: number;
  sentence: string;
  expected: string;
  passes: boolean;
  count: string | null;
  error: string | null;
}

interface Clash {
  path: string[];
  /** The path as the notation writes it. */
  pathText: string;
  left: string;
  right: string;
}

interface Unification {
  left: Part[];
  right: Part[];
  result: Part[] | null;
  clashes: Clash[];
  /** A condition of the records that does not hold. */
  condition: string | null;
  /** The conditions that cannot be decided yet. */
  waiting: string[];
}

/** A variable's value, or without a name a goal that waits. */
type Answer = { name: string | null; value: Part[] }[];

interface Sort {
  name: string;
  isAdded: boolean;
  parents: number[];
  hidden: number;
}

interface Lattice {
  svg: string;
  sorts: Sort[];
  /** How many sorts the program names. */
  total: number;
  isWhole: boolean;
  /** The sort whose neighbourhood this is, unless it is the whole. */
  centre: string | null;
  /** Those of the chosen sorts that the program has. */
  known: string[];
}

/** The answer to each request. */
/** Sentences that have a meaning. The notes say what was left out, or why there is none. */
interface Realised {
  sentences: string[];
  hasMore: boolean;
  notes: Problem[];
}

interface Replies {
  projects: Project[];
  versions: Record<string, string>;
  read: { text: string; version: string; canSave: boolean; note: string | null; identity: string };
  difference: { lines: { isAdded: boolean; line: number; text: string }[]; total: number };
  save: { version: string };
  paint: { paint: string };
  load: Loaded;
  parse: Parsed;
  tree: Tree;
  features: { text: string };
  chart: { svg: string; bars: { label: string; span: Span }[]; leftOut: number };
  constituents: { constituents: (Constituent & { text: string | null })[]; total: number };
  suite: { total: number; results: SuiteResult[] };
  complete: { stem: string; words: string[]; more: number; canEnd: boolean; doubt: string | null };
  sentences: { total: number; first: string[] };
  meanings: { meanings: string[]; isAll: boolean; parses: boolean };
  realise: Realised;
  printed: { output: string };
  unify: Unification | { problem: Problem; side: number };
  query: { output: string; answer: Answer | null; error: string | null; hasMore: boolean };
  lattice: Lattice;
  search: { names: string[] };
  bounds: { lower: string | null; upper: string };
  definition: { written: { place: Place; text: string }[]; matrix: Part[] };
  matrix: { text: string };
}

/** Why a view is asked to catch up: it has been chosen, or the files have been loaded while it is on the screen. */
type Occasion = "show" | "load";

/** One of the tabs beside the editor. */
interface View {
  element: HTMLElement;
  /** Brings it up to date with the files, if it is not. */
  refresh(occasion: Occasion): void;
  focus(): void;
  /** Takes a key that was pressed outside any box of text, and tells whether it had a use for it. */
  press?(key: string): boolean;
}

/** A project that sentences can be translated into. */
interface OtherProject {
  title: string;
  open(): import("./session.js").Session;
}

/** What a view can ask of the rest of the page. */
interface Workbench {
  session: import("./session.js").Session;
  others: OtherProject[];
  /** Shows a place in the editor. */
  reveal(place: Place): void;
  parse(sentence: string): void;
  /** Takes a constituent as one side of a unification. */
  pick(caption: string, text: string): void;
}
