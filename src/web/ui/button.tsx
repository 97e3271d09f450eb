import type { ButtonHTMLAttributes, VNode } from "preact";
import { Icon, type IconName } from "./icon.tsx";

interface ButtonProps extends Omit<ButtonHTMLAttributes<HTMLButtonElement>, "icon"> {
  icon?: IconName;
  look?: "plain" | "primary" | "danger" | "quiet";
}

export function Button({ icon, look = "plain", children, ...attributes }: ButtonProps): VNode {
  return (
    <button type="button" class={`button ${look}`} {...attributes}>
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

export function IconButton({
  label,
  look = "quiet",
  ...props
}: ButtonProps & { icon: IconName; label: string }): VNode {
  return <Button class={`button square ${look}`} aria-label={label} title={label} {...props} />;
}

export function DownloadLink({ href, label }: { href: string; label: string }): VNode {
  return (
    <a class="button square quiet" href={href} download aria-label={label} title={label}>
      <Icon name="download" />
    </a>
  );
}
