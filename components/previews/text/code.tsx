import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { syntaxHighlighting } from "@codemirror/language";
import { closeSearchPanel, openSearchPanel, search, searchKeymap } from "@codemirror/search";
import { Compartment, EditorState, type Extension, Text } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { type Ref, useEffect, useEffectEvent, useImperativeHandle, useRef, useState } from "react";
import { languageOfPath } from "./languages.ts";
import { withLineFeeds } from "./line-ends.ts";
import { isLog, logMarks } from "./log-marks.ts";

export interface CodeHandle {
  toggleFind(): void;
}

interface CodeProps {
  ref: Ref<CodeHandle>;
  path: string;
  text: string;
  wrap: boolean;
  /** Off for the end of a long file, where nobody knows the numbers. */
  numbered: boolean;
  /** Keeps the last line in sight. */
  atEnd?: boolean;
  /** Makes it an editor. */
  onChange?: (text: string) => void;
}

/** A character that would not show, by its code: few fonts have the pictures that Unicode offers for them. */
function spellOut(code: number): HTMLElement {
  const textContent = code.toString(16).padStart(2, "0");
  return Object.assign(document.createElement("span"), { className: "cm-specialChar", textContent });
}

const FIND_LABELS = EditorState.phrases.of({
  next: "Next",
  previous: "Previous",
  "match case": "Match case",
  regexp: "Regular expression",
  "by word": "Whole words",
  replace: "Replace",
  "replace all": "Replace all",
  close: "Close find",
});

function baseExtensions(path: string, editable: boolean): Extension {
  return [
    highlightSpecialChars({ render: spellOut }),
    syntaxHighlighting(classHighlighter),
    search({ top: true }),
    FIND_LABELS,
    isLog(path) ? logMarks : [],
    editable
      ? [history(), keymap.of(historyKeymap)]
      : [EditorState.readOnly.of(true), placeholder("This file is empty.")],
    keymap.of([...searchKeymap, ...defaultKeymap.filter(({ key }) => editable || key === "Mod-a")]),
    EditorView.editable.of(editable),
    EditorView.contentAttributes.of({ "aria-label": editable ? "Edit the file" : "File contents", tabindex: "0" }),
  ];
}

/** Changes only what differs at the end, so that the reader's place survives a file that grows. */
function replaceText(view: EditorView, text: string): void {
  const old = view.state.doc.toString();
  if (old === text) return;
  let from = 0;
  while (from < old.length && old[from] === text[from]) from++;
  const { scrollTop } = view.scrollDOM;
  view.dispatch({ changes: { from, to: old.length, insert: Text.of(text.slice(from).split("\n")) } });
  view.scrollDOM.scrollTop = scrollTop;
}

/** Highlighted text with line numbers and find. Key it anew to change between reading and editing. */
export function Code({ ref, path, text, wrap, numbered, atEnd, onChange }: CodeProps) {
  const parent = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<EditorView>();
  const [parts] = useState(() => ({ options: new Compartment(), language: new Compartment() }));
  const changed = useEffectEvent((next: string) => onChange?.(next));
  const create = useEffectEvent((element: HTMLElement) => {
    const listener = EditorView.updateListener.of(
      (update) => update.docChanged && changed(update.state.doc.toString()),
    );
    const extensions = [baseExtensions(path, Boolean(onChange)), listener, parts.options.of([]), parts.language.of([])];
    const created = new EditorView({ parent: element, doc: text, extensions });
    if (onChange) created.focus();
    void languageOfPath(path).then((language) => {
      if (language && created.dom.isConnected) created.dispatch({ effects: parts.language.reconfigure(language) });
    });
    return created;
  });

  useEffect(() => {
    const created = parent.current ? create(parent.current) : undefined;
    setView(created);
    return () => created?.destroy();
  }, []);

  useEffect(() => {
    view?.dispatch({
      effects: parts.options.reconfigure([numbered ? lineNumbers() : [], wrap ? EditorView.lineWrapping : []]),
    });
  }, [view, parts, numbered, wrap]);

  useEffect(() => {
    if (!view?.state.readOnly) return;
    replaceText(view, withLineFeeds(text));
    if (atEnd)
      view.dispatch({
        effects: EditorView.scrollIntoView(view.state.doc.lineAt(view.state.doc.length).from, { y: "end" }),
      });
  }, [view, text, atEnd]);

  useImperativeHandle(ref, () => ({ toggleFind: () => view && (closeSearchPanel(view) || openSearchPanel(view)) }), [
    view,
  ]);
  return <div ref={parent} className="code-view min-h-0 flex-1" />;
}
