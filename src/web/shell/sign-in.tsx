import type { VNode } from "preact";
import { api } from "../api.ts";
import { useAction } from "../lib/hooks.ts";
import { session } from "../state/session.ts";
import { Button } from "../ui/button.tsx";
import { Field } from "../ui/field.tsx";
import { Notice } from "../ui/notice.tsx";

export function SignIn(): VNode {
  const { busy, error, run } = useAction();
  return (
    <main class="sign-in">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          const token = String(new FormData(event.currentTarget).get("token")).trim();
          void run(() => signIn(token));
        }}
      >
        <img src="/icon.svg" alt="" width="44" height="44" />
        <h1>Sign in to Carrel</h1>
        <Field
          label="Access token"
          hint="The API_TOKEN that this Carrel was started with, or a READ_TOKEN from its owner."
        >
          <input
            name="token"
            type="password"
            required
            autocomplete="current-password"
            ref={(input) => input?.focus()}
          />
        </Field>
        {error && <Notice tone="error" text={error} />}
        <Button type="submit" look="primary" aria-busy={busy}>
          Sign in
        </Button>
      </form>
    </main>
  );
}

async function signIn(token: string): Promise<void> {
  await api.signIn(token);
  session.value = await api.session();
  if (!session.value.role) throw new Error("The browser didn't keep the sign-in. Allow cookies for this site.");
}
