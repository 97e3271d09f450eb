import type { VNode } from "preact";
import { number } from "../lib/format.ts";
import { stored } from "../lib/stored.ts";
import { newChat } from "../state/conversations.ts";
import { href, type View, view } from "../state/route.ts";
import { isOwner, person, session } from "../state/session.ts";
import { counts } from "../state/status.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { Icon } from "../ui/icon.tsx";
import { Account } from "./account.tsx";
import { CollectionPicker } from "./collection-picker.tsx";
import { ConversationList } from "./conversation-list.tsx";
import { OllamaButton } from "./ollama-button.tsx";

const LINKS: [View, string][] = [
  ["chat", "Chat"],
  ["search", "Search"],
  ["library", "Library"],
];

/** `onLeave` is called when something in it leads elsewhere. */
export function Sidebar({ onLeave }: { onLeave?(): void }): VNode {
  function startChat(): void {
    newChat();
    onLeave?.();
  }
  return (
    <nav class="sidebar" aria-label="Carrel">
      <div class="row">
        <img src="/icon.svg" alt="" width="26" height="26" />
        <span class="brand spacer">Carrel</span>
        {onLeave && <IconButton icon="close" label="Close" onClick={onLeave} />}
      </div>
      <CollectionPicker />
      <div>
        {LINKS.map(([name, label]) => (
          <a
            key={name}
            class="nav-link"
            href={href({ view: name })}
            aria-current={view.value === name && "page"}
            onClick={onLeave}
          >
            <Icon name={name} />
            <span class="spacer">{label}</span>
            {name === "library" && counts.value && <small>{number(counts.value.documents)}</small>}
          </a>
        ))}
      </div>
      <Button icon="edit" onClick={startChat}>
        New chat
      </Button>
      <div class="conversations">
        {isOwner.value || person.value ? (
          <ConversationList onLeave={onLeave} />
        ) : (
          <p class="hint">You are signed in to read and ask. Your conversations aren't kept.</p>
        )}
      </div>
      <div class="row">
        <OllamaButton />
        <ThemeButton />
      </div>
      {session.value?.required && <Account />}
    </nav>
  );
}

const NEXT_THEME = { system: "light", light: "dark", dark: "system" } as const;
const theme = stored<keyof typeof NEXT_THEME>("theme", "system");
theme.subscribe((name) => {
  document.documentElement.dataset.theme = name;
});

function ThemeButton(): VNode {
  return <IconButton icon="theme" label={`Theme: ${theme}`} onClick={() => (theme.value = NEXT_THEME[theme.value])} />;
}
