import type { VNode } from "preact";
import type { Collection } from "../../api/collections.ts";
import { CopyButton } from "../ui/copy-button.tsx";
import { Checkbox, Field } from "../ui/field.tsx";

export function WidgetSettings({ name, settings }: Pick<Collection, "name" | "settings">): VNode {
  const attribute = name.replace(/[&"<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  const tag = `<script src="${location.origin}/widget.js" data-collection="${attribute}" defer></script>`;
  return (
    <>
      <Checkbox
        name="public"
        label="Let the public ask this collection"
        hint="Anyone can then draw any of its passages out, by asking. They can't add, list or download."
        defaultChecked={settings.public}
      />
      <Field label="Sites that may show the widget" hint="One a line.">
        <textarea
          name="origins"
          rows={2}
          placeholder="https://blog.example.com"
          defaultValue={settings.origins.join("\n")}
        />
      </Field>
      <div class="code-block">
        <div class="code-head">
          <span>Put this in your page</span>
          <CopyButton text={tag} label="Copy the script tag" />
        </div>
        <pre class="verbatim">{tag}</pre>
      </div>
    </>
  );
}

/** People paste a page's address, or a bare host name. What is neither is left for the server to refuse. */
export function readOrigins(text: string): string[] {
  const origins = (text.match(/[^\s,]+/g) ?? []).map((site) => {
    const url = site.includes("://") ? site : `https://${site}`;
    return URL.canParse(url) ? new URL(url).origin : site;
  });
  return [...new Set(origins)];
}
