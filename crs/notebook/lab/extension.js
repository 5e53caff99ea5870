// Colours %%crs cells and .crs files in JupyterLab 4 and Notebook 7.
//
// JupyterLab asks an installed extension for `init` and `get`, and lends it its own modules. A
// bundler usually writes those two. They are written out here, so that nothing needs building.
// setup.cfg installs this file with tokens.js and token-patterns.js of the playground beside it.

(() => {
  const NAME = "crs-morphology";
  const FILES = ["extension.js", "tokens.js", "token-patterns.js"];
  const MIME = "text/x-crs";
  const MAGIC = /^(?:\s*%%(?:time|timeit|capture|prun)\b.*\n)*\s*%%crs(?!\S)/;
  // The tags to which JupyterLab's themes give a colour.
  const TAGS = {
    comment: "comment", keyword: "keyword", name: "variableName.function.definition", meaning: "number",
    variable: "propertyName", operator: "operator", string: "string",
  };
  const here = document.currentScript.src;
  let lent;

  async function borrowed(name) {
    const versions = Object.values(lent[name]);
    const factory = await (versions.find((each) => each.loaded) ?? versions[0]).get();
    return factory();
  }

  /** With no token at the cursor, Tab would offer every token of the cell. */
  function inWords([kind, text]) {
    return kind ? [[kind, text]] : text.match(/\s+|\S+/g).map((word) => ["", word]);
  }

  function parser({ contextOf, tokensOf }) {
    return {
      name: "crs",
      languageData: { commentTokens: { line: "#" } },
      startState: () => ({ above: "", tokens: [] }),
      token(stream, state) {
        if (stream.sol()) {
          const { context, above } = contextOf(stream.string, state.above);
          Object.assign(state, { above, tokens: tokensOf(stream.string, context).flatMap(inWords) });
        }
        const [kind, text] = state.tokens.shift();
        stream.pos += text.length;
        return TAGS[kind] ?? (text.trim() ? "content" : null);
      },
    };
  }

  /** While a cell starts with the magic, crs goes before the notebook's own language. */
  function whileMagic({ Compartment, EditorState, Prec }, language, source) {
    const slot = new Compartment();
    const none = [], crs = Prec.highest(language);
    const wanted = (text) => (MAGIC.test(text) ? crs : none);
    const follow = EditorState.transactionExtender.of(({ docChanged, newDoc, startState }) => {
      const next = docChanged && wanted(newDoc.sliceString(0, 500));
      return next && next !== slot.get(startState) ? { effects: slot.reconfigure(next) } : null;
    });
    return [slot.of(wanted(source)), follow];
  }

  async function plugin() {
    // JupyterLab lets a browser keep these files for ever, which would outlast an upgrade of crs.
    await Promise.allSettled(FILES.map((name) => fetch(new URL(name, here), { cache: "no-cache" }).then((x) => x.blob())));
    const [lab, languages, state, tokens] = await Promise.all([
      ...["@jupyterlab/codemirror", "@codemirror/language", "@codemirror/state"].map(borrowed),
      import(new URL("tokens.js", here)),
    ]);
    const language = languages.StreamLanguage.define(parser(tokens));
    return {
      id: `${NAME}:colours`,
      description: "Colours %%crs cells and .crs files.",
      autoStart: true,
      requires: [lab.IEditorExtensionRegistry, lab.IEditorLanguageRegistry],
      activate(app, extensions, registry) {
        const support = new languages.LanguageSupport(language);
        registry.addLanguage({ name: "crs", mime: MIME, extensions: ["crs"], support });
        extensions.addExtension({
          name: `${NAME}:magic`,
          factory: ({ model }) => lab.EditorExtensionRegistry.createImmutableExtension(
            whileMagic(state, language, model.sharedModel.getSource()),
          ),
        });
      },
    };
  }

  (window._JUPYTERLAB ??= {})[NAME] = {
    init(modules) {
      lent = modules;
    },
    async get() {
      const module = { __esModule: true, default: await plugin() };
      return () => module;
    },
  };
})();
