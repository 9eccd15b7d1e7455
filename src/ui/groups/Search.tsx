import { Search as SearchIcon } from "lucide-react";
import { type FormEvent, useEffect, useRef, useState } from "react";
import { wellKey } from "../../formats/tables/wells.ts";
import { matchesSearch } from "../../view/layout/members.ts";
import { goTo } from "../../view/navigation/places.ts";
import type { Entry } from "../../view/scene/entry.ts";
import { useSession } from "../context.ts";
import { isSpokenFor } from "../page/keys.ts";

function find({ group, children }: Entry, text: string): Entry | undefined {
  const exact = children.find(({ name, id }) => [name, id].some((own) => own.toLowerCase() === text.toLowerCase()));
  if (exact) return exact;
  if (group?.kind !== "plate") return children.find((member) => matchesSearch(member, text));
  const key = wellKey(text);
  return key === undefined ? undefined : children.find(({ name }) => wellKey(name) === key);
}

/** Goes to a well or member by name. */
export function Search({ group }: { group: Entry }) {
  const session = useSession();
  const field = useRef<HTMLInputElement>(null);
  const [text, setText] = useState("");
  const [missing, setMissing] = useState(false);
  const noun = group.group?.kind === "plate" ? "well" : "image";

  useEffect(() => {
    const onKey = (event: KeyboardEvent) => {
      if (event.key !== "/" || isSpokenFor(event)) return;
      event.preventDefault();
      field.current?.focus();
    };
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);

  const submit = (event: FormEvent) => {
    event.preventDefault();
    if (text.trim() === "") return;
    const found = find(group, text.trim());
    setMissing(!found);
    if (!found) return;
    goTo(session, found);
    setText("");
    field.current?.blur();
  };
  return (
    <search>
      <form className="search" onSubmit={submit}>
        <SearchIcon />
        <input
          ref={field}
          type="search"
          className="field"
          aria-label={`Go to ${noun}`}
          placeholder={`Go to ${noun}`}
          aria-invalid={missing}
          autoComplete="off"
          value={text}
          onBlur={() => setMissing(false)}
          onChange={({ target }) => {
            setText(target.value);
            setMissing(false);
          }}
        />
        {missing && (
          <p className="tooltip" role="alert">
            There is no {noun} “{text.trim()}” here.
          </p>
        )}
      </form>
    </search>
  );
}
