// What DevToolsScript.cs cannot tell from a selector.

expose({
  /** The `type` of a found field or list. @param {number} index */
  controlType: (index) =>
    foundElements[index].matches('input, select') ? String(Reflect.get(foundElements[index], 'type')) : null,
});
