// What CloneBench.Agents/Leaderboards/BoardPage.cs hands to the page.

type Standing = 'ranked' | 'blank_page' | 'flagged' | 'unfinished' | 'setup_error' | 'outage';

/** Seconds, score and SSIM of each snapshot. */
type Curve = number[][];

interface Row {
  name: string;
  standing: Standing;
  rank?: number;
  place: string;
  model: string;
  count: string;
  path?: string;
  marks: string[];
  remarks: string[];
  /** The one that the group is ranked by. */
  score?: number;
  cost_usd?: number;
  interval?: { low: number; high: number };
  tied_with?: string[];
  cells: string[];
  evidence?: { text: string; image_path?: string }[];
  trials: { score: number; cost_usd?: number; curve: Curve }[];
}

interface Frame {
  seconds: number;
  score?: number;
  picture?: string;
  problem?: string;
  flagged?: boolean;
}

interface Reel {
  name: string;
  standing: Standing;
  trial: number;
  frames: Frame[];
  full_size?: string;
}

interface Exhibit {
  recording: string;
  number: number;
  description: string;
  reference?: string;
  full_size?: string;
  timelapse?: string;
  reels: Reel[];
}

interface Group {
  title: string;
  budget_seconds: number;
  blank_page?: { score: number; ssim_score: number };
  warning?: string;
  ranked_by: 'score' | 'hidden_score';
  basis: string;
  provenance: string;
  headline: string;
  columns: { heading: string; hint: string }[];
  ties: string[];
  footnotes: string[];
  /** The headings, then a row for each recording. */
  by_recording: string[][];
  table: Row[];
  trials: Row[];
  exhibits: Exhibit[];
}

interface Board {
  meaning: string;
  apart: string;
  groups: Group[];
  unreadable: { path: string; error: string }[];
}

interface ProgressRow {
  name: string;
  state: string;
  outage?: string;
  is_running: boolean;
  spent: number;
  time_left: string;
  score: string;
  cost: string;
  last_output: string;
}

interface BoardData {
  board: Board;
  /** Only on a page that is served live. */
  progress?: ProgressRow[];
}
