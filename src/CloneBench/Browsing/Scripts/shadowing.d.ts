/** Where our scripts look up a global before they ask the window. PageScript.cs makes it, and shadowing.js fills it. */
declare const builtIns: Record<string, unknown>;
