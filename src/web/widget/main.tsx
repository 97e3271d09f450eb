import { render } from "preact";
import { send } from "../lib/http.ts";
import { Widget } from "./widget.tsx";

/** styles/widget.css, put here by the build. */
declare const WIDGET_STYLES: string;

const script = document.currentScript;
if (script instanceof HTMLScriptElement) void mount(script);

async function mount({ src, dataset }: HTMLScriptElement): Promise<void> {
  const { collection = "default", title = "Ask this site", theme } = dataset;
  const endpoint = new URL(`/api/public/${encodeURIComponent(collection)}`, src).href;
  try {
    await send("GET", endpoint);
  } catch {
    console.warn(`Carrel shows no widget: it is away, or “${collection}” isn't public for ${location.origin}.`);
    return;
  }
  if (document.readyState === "loading") await new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));

  // A shadow root keeps the page's styles and the widget's apart, and a built sheet passes a strict `style-src`.
  const root = document.body.appendChild(document.createElement("carrel-widget")).attachShadow({ mode: "open" });
  const styles = new CSSStyleSheet();
  styles.replaceSync(WIDGET_STYLES);
  root.adoptedStyleSheets = [styles];
  render(<Widget endpoint={endpoint} title={title} theme={theme} />, root);
}
