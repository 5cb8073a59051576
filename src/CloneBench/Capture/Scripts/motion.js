// Stops what moves by the browser's own clock: CSS and Web Animations, SVG animation, video and the caret.
// GIFs and animated SVG files are stopped by a browser flag and by StillSvg.cs.

/**
 * Where a video is sought to, in turn. The browser drops a seek to where the video stands, and one that is made while it still
 * plays can leave a later frame on the screen, so the first only brings it to rest.
 */
const VIDEO_SEEKS = [0.002, 0];

/** The videos that were stopped, and the seeks that each has yet to make. @type {WeakMap<HTMLVideoElement, number[]>} */
const stoppedVideos = new WeakMap();

/** Brings animations to where a screenshot shows them, and says how many it touched. */
function stopAnimations() {
  if (isFirstCaptureVersion) return endEveryAnimation();
  // While countdowns are frozen, whatever begins is the page's answer to being scrolled, and is shown complete.
  return endAnimationsUpTo(frozenTimers ? Infinity : SHORT_ANIMATION_MS);
}

/** Ends animations that have an end, however long, and holds the rest at their start. */
function endEveryAnimation() {
  let touched = 0;
  for (const animation of allRoots().flatMap((root) => root.getAnimations())) {
    // One that follows the scroll position is already the same every time.
    if (animation.playState !== 'running' || !(animation.timeline instanceof DocumentTimeline)) continue;
    if (animation.playbackRate !== 0 && Number.isFinite(animation.effect?.getComputedTiming().endTime)) {
      animation.finish();
    } else {
      animation.pause();
      animation.currentTime = 0;
    }
    touched++;
  }
  return touched;
}

function stopSvgAnimations() {
  for (const element of inAllRoots('animate, animateMotion, animateTransform, set')) {
    let svg = element instanceof SVGElement ? element.ownerSVGElement : null;
    while (svg?.ownerSVGElement) svg = svg.ownerSVGElement;
    svg?.pauseAnimations();
    svg?.setCurrentTime(0);
  }
  for (const marquee of inAllRoots('marquee')) Reflect.get(marquee, 'stop')?.call(marquee);
}

/** Takes playing videos back to their first frame, and gives those that are not showing it yet. */
function stopVideos() {
  const videos = inAllRoots('video').filter((video) => video instanceof HTMLVideoElement);
  for (const video of videos) {
    const seeks = stoppedVideos.get(video);
    if (!video.paused || (video.ended && !seeks?.length)) {
      stoppedVideos.set(video, [...VIDEO_SEEKS]);
      video.pause();
    } else if (seeks?.length && !video.seeking) {
      video.currentTime = seeks.shift() ?? 0;
    }
  }
  const showsAFrame = (/** @type {HTMLVideoElement} */ video) =>
    stoppedVideos.has(video) || video.autoplay || (!video.poster && video.preload !== 'none');
  return videos.filter((video) => {
    const hasSource = video.networkState === video.NETWORK_IDLE || video.networkState === video.NETWORK_LOADING;
    const isAtRest = stoppedVideos.has(video) ? !stoppedVideos.get(video)?.length : !video.autoplay;
    const isReady = video.readyState >= video.HAVE_CURRENT_DATA && !video.seeking && isAtRest;
    return hasSource && !video.error && showsAFrame(video) && !isReady;
  });
}

/** @type {CSSStyleSheet | undefined} */
let caretSheet;

function hideCaret() {
  if (!caretSheet) {
    caretSheet = new CSSStyleSheet();
    // Important rules in a layer beat the page's own important rules.
    caretSheet.replaceSync('@layer clonebench { :focus, :focus * { caret-color: transparent !important } }');
  }
  for (const root of allRoots()) {
    if (!root.adoptedStyleSheets.includes(caretSheet)) root.adoptedStyleSheets = [...root.adoptedStyleSheets, caretSheet];
  }
}
