<?xml version="1.0" encoding="utf-8"?>
<!--
  Settings for `dotnet test tests/CloneBench.Visual`.

  Each parameter has an environment variable, and the variable wins. Set no variables in this file: they would beat
  the ones in your shell. A relative path is looked for in each folder above the test project; one from a variable is
  first looked for in the shell's folder. An empty value means that of clonebench.json, or else the default.
-->
<RunSettings>
  <RunConfiguration>
    <!-- Without this, a filter that matches no test passes. -->
    <TreatNoTestsAsError>true</TreatNoTestsAsError>
  </RunConfiguration>
  <TestRunParameters>
    <!-- CLONEBENCH_URL: the clone's address, or a folder to serve on loopback. It has no default. -->
    <Parameter name="Url" value="samples/chat/clone" />

    <!-- CLONEBENCH_SERVE: a command that starts the clone. It is run only if the URL does not answer yet. Default: none. -->
    <Parameter name="Serve" value="" />

    <!-- CLONEBENCH_SERVE_TIMEOUT: how long that command may take until the URL answers. Default: 2m. -->
    <Parameter name="ServeTimeout" value="" />

    <!-- CLONEBENCH_RECORDINGS: one recording, or a folder of them. Default: the nearest folder named "recordings". -->
    <Parameter name="Recordings" value="recordings/chat" />

    <!-- CLONEBENCH_REPORT_DIR: where report folders are made. Default: "reports", beside the solution. -->
    <Parameter name="ReportDir" value="" />

    <!-- CLONEBENCH_MIN_SCORE: the lowest passing score, from 0 to 1. An assertion's own min_score replaces it. Default: 0.85. -->
    <Parameter name="MinScore" value="" />

    <!-- CLONEBENCH_MIN_SSIM: the lowest passing SSIM. Default: SSIM is reported and decides nothing. -->
    <Parameter name="MinSsim" value="" />

    <!-- CLONEBENCH_STRICT: "true" also fails an assertion on any red pixel or finding. Default: false. -->
    <Parameter name="Strict" value="" />

    <!-- CLONEBENCH_INTEGRITY: "true" fails a clone that pastes the screenshot, serves dom.html or loads the original. Default: false. -->
    <Parameter name="Integrity" value="" />

    <!-- CLONEBENCH_HIDDEN: "true" also plays each recording's hidden tours. Default: false. -->
    <Parameter name="Hidden" value="" />

    <!-- CLONEBENCH_CONFINE: "true" blocks and logs every request that is not to the clone's origin. Default: false. -->
    <Parameter name="Confine" value="" />

    <!-- CLONEBENCH_STORAGE_STATE: a Playwright storage-state file that logs the browser in. Default: none. -->
    <Parameter name="StorageState" value="" />
  </TestRunParameters>
</RunSettings>
