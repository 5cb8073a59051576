interface PageReport {
  /** The files of an upload action, with their bytes in Base64. */
  uploads?: { name: string; bytes: string }[];
}
