// What a page offers a user and what tells it from other pages. PageSurvey.cs reads the result.

/** Numbers change while a page stays the same page. @param {string} text */
function withoutNumbers(text) {
  return text.replace(/\d+([.,:]\d+)*/g, '0');
}

/** @param {Element} element @param {PageReader} reader @returns {Target} */
function surveyedTarget(element, reader) {
  return {
    ...describeTarget(element, reader),
    selector: unshadowed(element.getRootNode()) === document ? selectorWriter()(element) : undefined,
  };
}

/**
 * The heading of the part of the page that holds an element. Nothing for a header or a sidebar, which pages share.
 * @param {Element} element
 * @param {PageReader} reader
 */
function surroundingsOf(element, { textOf }) {
  const part = closestDrawn(element, (ancestor) => ancestor.matches('main, dialog, [role=main], [role$=dialog]'));
  const heading = part && drawnElements(part).find((inner) => roleOf(inner) === 'heading' && isVisible(inner));
  return heading ? withoutNumbers(shorten(textOf(heading), 80)) : '';
}

/**
 * Every word that may tell what pressing an element does, an icon's class and its dialog's question among them.
 * @param {Element} element
 * @param {PageReader} reader
 */
function intentOf(element, reader) {
  const own = [...element.attributes]
    .filter(({ name }) => /^(id|class|name|title|onclick|formaction|hx-.*|data-.*(method|action|testid|confirm))$/.test(name))
    .map(({ name, value }) => `${name} ${value}`);
  const icons = [...element.querySelectorAll('i, svg, use, img')]
    .slice(0, 3)
    .flatMap((icon) => ['class', 'href', 'src', 'data-icon'].map((name) => icon.getAttribute(name)?.slice(0, 200) ?? ''));
  const question = element.closest('dialog, [role$=dialog]') ? surroundingsOf(element, reader) : '';
  return [reader.nameOf(element), shorten(reader.textOf(element), 80), ...own, ...icons, question].join(' | ');
}

{
  const MAX_CONTROLS = 400;
  const NOTICE_ROLES = new Set(['heading', 'alert', 'status', 'dialog', 'alertdialog', 'tooltip']);

  /** @param {Element} element */
  const isCurrent = (element) =>
    element.matches(
      '[aria-current]:not([aria-current=false]), [aria-selected=true], [aria-pressed=true], [aria-checked=true], :checked',
    ) || [element, drawnParent(element)].some((node) => node?.matches('.active, .current, .selected'));

  /** @param {Element} element */
  const stateWordsOf = (element) =>
    [isCurrent(element) && 'current', element.ariaInvalid === 'true' && 'invalid', element.getAttribute('aria-sort')]
      .filter(Boolean)
      .join(' ');

  /** Where a link leads. Nothing for one that only runs a script. @param {Element} element */
  const destinationOf = (element) =>
    element instanceof HTMLAnchorElement && !/^(#!?$|javascript:)/i.test(element.getAttribute('href')?.trim() ?? '#')
      ? element.href
      : undefined;

  /** @param {Element} element */
  const tagAndClassOf = (element) => `${element.localName}.${element.classList[0] ?? ''}`;

  /** @param {Element} element @param {PageReader} reader */
  const describeControl = (element, reader) => {
    const parent = drawnParent(element);
    const href = destinationOf(element);
    const list = parent && drawnParent(parent);
    // The outline does without this: what opens shows there anyway, and pages often start with the attribute wrong.
    const isOpen = element.matches('[aria-expanded=true], details[open] > summary');
    const submits = element instanceof HTMLButtonElement && element.type === 'submit';
    const formAction = submits ? (unshadowed(element.form)?.getAttribute('action') ?? '') : '';
    return {
      target: surveyedTarget(element, reader),
      identity: withoutNumbers(
        [tagAndClassOf(element), element.getAttribute('id'), reader.nameOf(element), stateWordsOf(element), isOpen].join('|'),
      ),
      surroundings: surroundingsOf(element, reader),
      family: [tagAndClassOf(element), parent && tagAndClassOf(parent), list?.localName, list?.getAttribute('class')].join('<'),
      intent: `${intentOf(element, reader)} | ${formAction}`,
      href,
      is_download: element.hasAttribute('download'),
      is_field: isEditable(element),
      option: element instanceof HTMLSelectElement ? (otherOptionOf(element) ?? '') : undefined,
      has_submenu: Boolean(
        href && parent?.matches('li') && [...parent.querySelectorAll('a[href]')].some((link) => !isVisible(link)),
      ),
      // A pointer cursor alone promises nothing, and neither does the tab that is already open.
      must_react:
        (PRESSABLE_ROLES.has(roleOf(element)) || element.hasAttribute('onclick')) &&
        !isCurrent(element) &&
        !element.matches('[type=reset], [type=file]') &&
        (!href || (href.includes('#') && href !== location.href && !isAnchor(href))),
    };
  };

  /** @param {string} href */
  const isAnchor = (href) => new URL(href).hash === '#top' || Boolean(document.getElementById(new URL(href).hash.slice(1)));

  /** @param {Element} element */
  const isOffered = (element) =>
    surfaceOf(element) &&
    isControl(element) &&
    !element.matches('label, option, :disabled, [aria-disabled=true], .disabled, .disabled > *');

  expose({
    survey() {
      // The browser shows a feed, an image or plain text in a document of its own making.
      if (!/html/.test(document.contentType)) return null;
      const reader = pageReader();
      const elements = drawnElements();
      const usable = elements
        .filter(isOffered)
        .slice(0, MAX_CONTROLS)
        .filter((element) => !coverOf(element));
      const notices = elements.filter((element) => NOTICE_ROLES.has(roleOf(element)) && isVisible(element));
      const headings = notices.filter((element) => roleOf(element) === 'heading');
      const titled =
        headings.find((heading) => heading.closest('dialog, [role$=dialog]')) ??
        headings.find((heading) => heading.localName === 'h1');
      const forms = surveyForms(usable, reader);
      const pane = mainScroller(false);
      const outline = [
        ...usable.map((element) => `${roleOf(element)} ${shorten(reader.nameOf(element), 80)} ${stateWordsOf(element)}`),
        ...notices.map((element) => `${roleOf(element)} ${shorten(reader.textOf(element), 80)}`),
      ].map(withoutNumbers);
      const background = document.body ? getComputedStyle(document.body).backgroundColor : '';
      return {
        title: shorten((titled && reader.textOf(titled)) || tidy(document.title), 80),
        outline: [...new Set([...outline, background])].sort(),
        controls: usable.map((element) => ({
          ...describeControl(element, reader),
          in_form: forms.some(({ parts }) => parts.includes(element)),
        })),
        forms: forms.map(({ form }) => form),
        broken_images: elements
          .filter((element) => element instanceof HTMLImageElement)
          .filter((image) => image.currentSrc && image.complete && image.naturalWidth === 0 && image.checkVisibility())
          .map((image) => ({ url: shorten(image.currentSrc, 500), selector: selectorWriter()(image) })),
        stored: storedByPage(),
        scroll_end:
          pane.scrollHeight - pane.clientHeight - pane.scrollTop > innerHeight / 2
            ? pane.scrollHeight - pane.clientHeight
            : undefined,
        text: shownByPage(),
      };
    },
  });
}
