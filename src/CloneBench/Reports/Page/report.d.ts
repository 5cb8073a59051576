// What ReportPage.cs hands to the page. docs/formats.md describes the fields.

interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

interface Finding {
  kind: string;
  message: string;
  bounds?: Rectangle;
  clone_bounds?: Rectangle;
  expected?: string;
  actual?: string;
  fix?: string;
  impact: number;
}

interface AssertionEntry {
  screenshot_index: number;
  recording_path: string;
  subject_path?: string;
  diff_path?: string;
  passed: boolean;
  reasoning: string;
  ssim_score: number;
  fidelity: number;
  interaction?: number;
  score: number;
  findings?: Finding[];
}

interface StepEntry {
  index: number;
  type: string;
  description: string;
  status: 'completed' | 'skipped' | 'failed';
  started_at: string;
  completed_at: string;
  notes?: string;
  assertion?: AssertionEntry;
  console_errors?: string[];
  failed_requests?: { url: string; reason: string }[];
}

type AssertStep = StepEntry & { assertion: AssertionEntry };

interface ReportData {
  title: string;
  viewport?: { width: number; height: number };
  folder_name: string;
  can_be_approved: boolean;
  device_scale: number;
  steps: StepEntry[];
  summary: {
    status: 'success' | 'failure';
    source_recording: string;
    score: number;
    fidelity: number;
    interaction?: number;
    ssim_score: number;
    started_at: string;
    duration_seconds: number;
    failure_reason?: string;
    failed_steps?: { index: number; reason: string }[];
    guesses?: { index: number; reason: string }[];
    warnings?: string[];
    integrity?: { status: 'clean' | 'flagged'; evidence: { message: string; image_path?: string }[] };
  };
}
