import { autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder, WidgetType } from "@codemirror/view";
import { badge, type Standing } from "./dom";
import { claimsLanguage } from "./language";
import type { Fault, FileRange, TextFile } from "./protocol";

export interface Mark {
  range: FileRange;
  standing: Standing;
}

class Badge extends WidgetType {
  constructor(private readonly standing: Standing) {
    super();
  }
  override eq(other: Badge): boolean {
    return other.standing === this.standing;
  }
  toDOM(): HTMLElement {
    // A browser may copy the badge as it replaces a selection, and its text would join the claims. So CSS writes it.
    const node = badge(this.standing);
    node.dataset.label = `${node.firstChild?.textContent ?? ""} ${this.standing}`;
    node.replaceChildren();
    return node;
  }
  override ignoreEvent(): boolean {
    return false;
  }
}

const setBadges = StateEffect.define<DecorationSet>();

const badges = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (set, change) => change.effects.find((effect) => effect.is(setBadges))?.value ?? set.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

interface Listener {
  edited(text: string): void;
  moved(position: number): void;
}

/** Shows one file at a time. Each keeps its own cursor and history. */
export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;
  private readonly states = new WeakMap<TextFile, EditorState>();
  private file: TextFile | undefined;

  constructor(parent: HTMLElement, listener: Listener) {
    this.view = new EditorView({ parent });
    this.extensions = [
      lineNumbers(),
      highlightSpecialChars(),
      history(),
      bracketMatching(),
      autocompletion({ icons: false }),
      claimsLanguage(LIBRARY.vocabulary),
      badges,
      placeholder("var x\nclaim square: (1 + x)^2 = 1 + 2x + x^2"),
      // Tab is left to move the focus, and the page has its own use for Ctrl+Enter.
      keymap.of([...defaultKeymap.filter((binding) => binding.key !== "Mod-Enter"), ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Claims" }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) listener.edited(update.state.doc.toString());
        else if (update.transactions.some((t) => t.isUserEvent("select"))) listener.moved(update.state.selection.main.head);
      }),
    ];
  }

  show(file: TextFile): void {
    if (this.file) this.states.set(this.file, this.view.state);
    this.file = file;
    this.view.setState(this.states.get(file) ?? EditorState.create({ doc: file.text, extensions: this.extensions }));
  }

  /** Puts each verdict after its claim, and underlines the faults. */
  annotate(marks: Mark[], faults: Fault[]): void {
    const { state } = this.view;
    const within = (position: number) => Math.min(position, state.doc.length);
    const widgets = marks
      .filter((mark) => mark.range.file === this.file?.name)
      .map((mark) => Decoration.widget({ widget: new Badge(mark.standing), side: 1 }).range(state.doc.lineAt(within(mark.range.to)).to));
    const diagnostics = faults.flatMap(({ range, message }) =>
      range && range.file === this.file?.name ? [{ from: within(range.from), to: within(range.to), severity: "error" as const, message }] : [],
    );
    this.view.dispatch(setDiagnostics(state, diagnostics), { effects: setBadges.of(Decoration.set(widgets, true)) });
  }

  goTo(position: number, focus: boolean): void {
    const anchor = Math.min(position, this.view.state.doc.length);
    this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    if (focus) this.view.focus();
  }
}
