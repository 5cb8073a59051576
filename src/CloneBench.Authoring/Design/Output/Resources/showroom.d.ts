// The data that PreviewPage.cs puts in the page.

interface Showroom {
  title: string;
  theme: string;
  source: string;
  notes: string[];
  /** The text of tokens.css. */
  css: string;
  tokens: Token[];
  /** The first is the main view, which has no query and no values of its own. */
  views: View[];
  components: Component[];
}

interface Token {
  group: string;
  name: string;
  variable: string;
  value: string;
  role: string;
  seen_on: string;
  coverage: number;
  /** What it does, if it does one thing only. */
  facet?: string;
  /** What a colour was seen against. */
  backdrop?: string;
  sample?: string;
  transform?: string;
}

interface View {
  label: string;
  query: string;
  values: Record<string, string | undefined>;
}

/** Pairs of property and value. */
type Style = string[][];

interface Component {
  kind: string;
  name: string;
  label: string;
  backdrop: string;
  style: Style;
  states: { name: string; style: Style }[];
}
