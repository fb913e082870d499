// What the window may ask of the main process, and what it is told. Both sides are typed by this.
import type { Reply, Tree } from '../engine';
import type { Figure } from '../figures/marks/figure';
import type { FigureInput, FigureSpec } from '../figures/spec';
import type { Inspection } from './drafts';
import type { Annotation, Progress, StoredCase } from './experiments';
import type { Format, Reproduction, SavedFigure } from './figures';
import type {
  MovieFormat,
  MovieRequest,
  OutcomeTable,
  RankRequest,
  Ranking,
  Replay,
  RunName,
  TableFormat,
  TableRequest,
} from './runs';
import type { Claim, PaperFigure, Study } from './studies';

export interface Session {
  database: string;
  workers: number;
  cores: number;
  draft?: Tree;
  examples: Tree[];
  queue: Progress[];
}

/** An experiment file's design, the path of a table, or an exported figure that has been made again. */
export type Opened = { design: Tree } | { table: string } | Reproduction;

/** The path that was written, or null if the user closed the dialog. */
export type Saved = string | null;

export interface Requests {
  session(): Session;
  setWorkers(count: number): void;

  keepDraft(design: Tree): void;
  inspect(design: Tree): Inspection;
  preview(design: Tree, observable: string | null): Figure;
  open(kind: 'any' | 'table'): Opened | null;
  saveDesign(design: Tree): Saved;

  run(design: Tree): number;
  resume(id: number, more: number): void;
  stop(id: number, how: 'paused' | 'cancelled'): void;

  /** `Experiment[]` as JSON, which crosses the bridge many times quicker than objects do. */
  history(): string;
  cases(id: number): StoredCase[];
  design(id: number): Tree;
  annotate(id: number, change: Annotation): void;
  emptyTrash(): number;
  rankRuns(request: RankRequest): Ranking;
  failureOf(run: RunName): { t: number; cause: string } | null;
  outcomeTable(experiment: number, outcome: string): OutcomeTable;
  exportTable(request: TableRequest, format: TableFormat): Saved;

  replay(run: RunName): Replay;
  designFromFrame(run: RunName, t: number): Tree;
  exportMovie(request: MovieRequest, format: MovieFormat): Saved;
  saveFrame(png: Uint8Array, name: string): Saved;

  figure(spec: FigureInput): Figure;
  exportFigure(spec: FigureInput, format: Format, name: string): Saved;
  copyFigure(spec: FigureInput): void;
  savedFigures(): SavedFigure[];
  saveFigure(id: number | null, name: string, spec: FigureSpec): number;
  deleteFigure(id: number): void;

  study(): { parts: Study; figures: PaperFigure[] } | null;
  claims(): Claim[];
  runStudy(setting: Tree): void;
  exportStudy(): Saved;
}

export type ViewName = 'design' | 'history' | 'compare' | 'watch' | 'paper';
export type MenuCommand = ViewName | 'new' | 'open' | 'save' | 'run' | 'find';

export interface Events {
  queue: Progress[];
  /** The stored experiments have changed. */
  history: null;
  command: MenuCommand;
  notice: { text: string; isError: boolean };
}

export interface Bridge {
  ask<K extends keyof Requests>(name: K, ...args: Parameters<Requests[K]>): Promise<Reply<ReturnType<Requests[K]>>>;
  /** Only a file that the user really dropped has a path, so the page cannot name one itself. */
  drop(file: File): Promise<Reply<Opened | null>>;
  on<K extends keyof Events>(name: K, listener: (payload: Events[K]) => void): void;
}
