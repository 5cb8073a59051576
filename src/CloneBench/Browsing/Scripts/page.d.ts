// What the page scripts share. PageScript.cs joins them into one function, so each sees the others' top-level names.

/** Passed to that function by BrowserSession.cs. */
declare const settings: {
  /** The page's Date.now() when the session began. */
  epoch: number;
  /** CaptureVersion in BrowserEnvironment.cs. */
  capture_version: number;
  /** Whether a recorder is listening. */
  recording: boolean;
  /** Set where a person browses: the CSS of the recorder's toolbar. */
  toolbar_style?: string;
};

/** Where the session stands when a document opens. */
interface Moment {
  elapsed: number;
  seed: number;
}

interface Window {
  __clonebenchMoment?: Moment;
  __clonebenchReport?: (json: string) => Promise<void>;
}

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

interface Point {
  x: number;
  y: number;
}

interface Target {
  role?: string;
  name?: string;
  text?: string;
  label?: string;
  placeholder?: string;
  selector?: string;
  keywords?: string;
  near?: string;
  place?: string;
  nth?: number;
  bounds?: Box;
}

/** RegionContent in Region.cs. */
interface RegionContent {
  kind: 'text' | 'box';
  bounds: Box;
}

/** StepAction.cs. */
interface StepAction {
  do: string;
  url?: string;
  target?: Target;
  to?: Target;
  value?: string;
  key?: string;
  x?: number;
  y?: number;
}

/** PageReport.cs. */
interface PageReport {
  kind: 'password' | 'password_shown' | 'actions' | 'assert' | 'assert_full_page' | 'finish' | 'leaving' | 'arrived' | 'note';
  text?: string;
  actions?: StepAction[];
  subject?: string;
  pointer?: Point;
}
