// Turns a person's clicks, drags and hovers into actions.

/** @typedef {{ target?: Target, x?: number, y?: number }} Aim */
/** @typedef {{ element: Element, aim: Aim, before?: Reveal, reported?: boolean }} Reveal */

const hand = {
  /** @type {Point | undefined} */
  pointer: undefined,
  /** Where the pointer was at the last action that placed it. @type {Point | undefined} */
  placed: undefined,
  movedAt: -Infinity,
  actedAt: -Infinity,
  /** @type {{ element: Element, aim: Aim, point: Point, hovers: StepAction[] } | undefined} */
  press: undefined,
  /** @type {Set<Element>} */
  shownControls: new Set(),
  /** The hover that made a control appear. @type {WeakMap<Element, Reveal>} */
  reveals: new WeakMap(),
};

const LIKELY_CONTROLS = 'a, button, input, select, textarea, [role], [onclick], [tabindex]';

/** @param {StepAction[]} actions @param {string} [subject] A later report with the same subject replaces this one. */
function reportActions(actions, subject) {
  hand.actedAt = native.now();
  report({ kind: 'actions', actions, subject, pointer: hand.placed });
}

/** Words are safer than a selector, which points elsewhere once a list has changed. @param {Element} element @returns {Target} */
function targetOf(element) {
  const target = describeAmongTwins(element, pageReader());
  return (target.name ?? target.text ?? target.placeholder) ? target : { ...target, selector: selectorWriter()(element) };
}

/**
 * What the pointer means at a point: a control, some text, a place in a drawing, or just the place.
 * @param {Point} point
 * @returns {Aim}
 */
function aimOf(point) {
  const hit = closestDrawn(elementAt(point), (element) => !(element instanceof SVGElement && element.ownerSVGElement));
  const control = closestDrawn(hit, isControl);
  if (!hit) return point;
  if (control && (boxOf(control).height <= 64 || isEditable(control))) return { target: targetOf(control) };
  const { x, y } = boxOf(hit);
  if (hit.matches('canvas, svg')) return { target: targetOf(hit), x: Math.round(point.x - x), y: Math.round(point.y - y) };
  if (hit.matches('img') || ownTextOf(hit)) return { target: targetOf(hit) };
  return control && roleOf(control) ? { target: targetOf(control) } : point;
}

/** Notes which controls have appeared under the pointer alone, such as the items of a menu that opens on hover. */
function watchReveals() {
  const isFollowingPointer = hand.movedAt > hand.actedAt && native.now() - hand.movedAt < 1500;
  if (!isFollowingPointer && native.now() - hand.actedAt > 1500 && hand.shownControls.size) return;
  const shown = new Set(inAllRoots(LIKELY_CONTROLS).filter((element) => element.checkVisibility({ visibilityProperty: true })));
  const fresh = hand.shownControls.size ? [...shown.difference(hand.shownControls)] : [];
  hand.shownControls = shown;
  for (const control of fresh) hand.reveals.delete(control);
  const element = isFollowingPointer && fresh.length && hand.pointer && elementAt(hand.pointer);
  if (!element || !hand.pointer || element === toolbarHost || closestDrawn(element, (ancestor) => fresh.includes(ancestor)))
    return;
  const reveal = { element, aim: aimOf(hand.pointer), before: revealOf(element) };
  for (const control of fresh) hand.reveals.set(control, reveal);
}

/** @param {Element} element */
function revealOf(element) {
  const control = closestDrawn(element, (ancestor) => hand.reveals.has(ancestor));
  return control ? hand.reveals.get(control) : undefined;
}

/** The hovers without which the element would not be there. @param {Element} element @returns {StepAction[]} */
function hoversLeadingTo(element) {
  const hovers = [];
  for (let reveal = revealOf(element); reveal && !reveal.reported && isVisible(reveal.element); reveal = reveal.before) {
    reveal.reported = true;
    hovers.unshift({ do: 'hover', ...reveal.aim });
  }
  return hovers;
}

/** Where the pointer has gone since its last action, if it is in this frame. @returns {PageReport | null} */
function pendingHover() {
  const point = hand.pointer;
  const element = point && elementAt(point);
  if (!point || !element?.matches(':hover') || element === toolbarHost || inAllRoots('iframe:hover, frame:hover').length)
    return null;
  if (hand.placed && Math.hypot(point.x - hand.placed.x, point.y - hand.placed.y) < 4) return null;
  hand.placed = point;
  return { kind: 'actions', actions: [...hoversLeadingTo(element), { do: 'hover', ...aimOf(point) }], pointer: point };
}

/** Controls whose change is recorded in place of the click on them. @param {Element} element */
function reportsItself(element) {
  const control = closestDrawn(element, (ancestor) => ancestor.matches('label, select, input, a, button'));
  const field = control instanceof HTMLLabelElement ? control.control : control;
  return (
    field instanceof HTMLSelectElement ||
    (field instanceof HTMLInputElement && (PICKED_INPUTS.has(field.type) || /checkbox|radio|file/.test(field.type)))
  );
}

/** @param {PointerEvent} event */
function beginPress(event) {
  const point = { x: event.clientX, y: event.clientY };
  const element = elementAt(point);
  const isOnScrollbar =
    element &&
    element.clientWidth > 0 &&
    canScroll(element, false) &&
    point.x - boxOf(element).x > element.clientLeft + element.clientWidth;
  expectScrolling(!element || Boolean(isOnScrollbar));
  hand.press = undefined;
  if (!element || isOnScrollbar || event.button === 1 || event.button > 2) return;
  hand.placed = point;
  // Described now, because the page may change as the button goes down.
  const hovers = hoversLeadingTo(element);
  if (!reportsItself(element)) hand.press = { element, aim: aimOf(point), point, hovers };
  else if (hovers.length) reportActions(hovers);
  // A context menu swallows the release.
  if (event.button === 2) endPress(event);
}

/** @param {MouseEvent} event */
function endPress(event) {
  if (!hand.press) return;
  const { element, aim, point, hovers } = hand.press;
  const end = { x: event.clientX, y: event.clientY };
  hand.press = undefined;
  const selectsText = event.type !== 'drop' && (isEditable(element) || String(getSelection()));
  if (Math.hypot(end.x - point.x, end.y - point.y) > 10 && !selectsText) {
    hand.placed = end;
    const to = event.type === 'drop' ? aimOf(end).target : undefined;
    return reportActions([...hovers, { do: 'drag', target: aim.target ?? targetOf(element), ...(to ? { to } : end) }]);
  }
  const key = modifiersOf(event).join('+');
  const click = { do: event.button === 2 ? 'right_click' : 'click', ...aim };
  reportActions([...hovers, ...(key ? [{ do: 'key_down', key }, click, { do: 'key_up', key }] : [click])]);
}

function watchPointer() {
  onUser('pointermove', (event) =>
    Object.assign(hand, { pointer: { x: event.clientX, y: event.clientY }, movedAt: native.now() }),
  );
  onUser('pointerout', ({ relatedTarget }) => {
    if (!relatedTarget || relatedTarget instanceof HTMLIFrameElement) hand.pointer = undefined;
  });
  onUser('pointerdown', beginPress);
  onUser('pointerup', endPress);
  onUser('drop', endPress);
  onUser('dblclick', () => reportActions([{ do: 'double_click' }]));
}
