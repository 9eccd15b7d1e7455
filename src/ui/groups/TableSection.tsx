import { X } from "lucide-react";
import { type FormEvent, useRef, useState } from "react";
import { count } from "../../model/text.ts";
import { formatNumber } from "../../model/units.ts";
import type { PlateMap } from "../../view/plate-map/plate-map.ts";
import { filterByTable, isTableInLink } from "../../view/plate-map/plate-map-source.ts";
import type { TableFilter } from "../../view/view.ts";
import { useDerived, useFields, useSession } from "../context.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { Select } from "../controls/Select.tsx";
import { takeTableFile } from "../page/drops.ts";
import { coloringOf } from "./column-colors.ts";
import { Legend } from "./Legend.tsx";

function AddTable({ noun }: { noun: string }) {
  const session = useSession();
  const picker = useRef<HTMLInputElement>(null);
  const [url, setUrl] = useState("");
  const link = (event: FormEvent) => {
    event.preventDefault();
    session.setView({ table: { url: url.trim() } });
  };
  return (
    <>
      <p className="note">Drop a CSV with a row for each {noun}, to colour and filter by its columns.</p>
      <form className="row" onSubmit={link}>
        <input
          className="field"
          aria-label="URL of a table"
          placeholder="URL of a CSV"
          required
          value={url}
          onChange={({ target }) => setUrl(target.value)}
        />
        <button type="submit" className="button">
          Link
        </button>
        <button type="button" className="button" onClick={() => picker.current?.click()}>
          File…
        </button>
      </form>
      <input
        ref={picker}
        hidden
        type="file"
        accept=".csv,.tsv,.txt"
        onChange={({ target }) => {
          const [file] = target.files ?? [];
          if (file) void takeTableFile(session, file);
          target.value = "";
        }}
      />
    </>
  );
}

function describeFilter({ column, values, min, max }: TableFilter): string {
  return `${column}: ${values?.join(", ") ?? [min, max].map((limit) => (limit === undefined ? "any" : formatNumber(limit))).join(" to ")}`;
}

function LoadedTable({ plateMap, noun }: { plateMap: PlateMap; noun: string }) {
  const session = useSession();
  const { table, inLink } = useDerived(({ view }) => ({ table: view.table, inLink: isTableInLink(view) }));
  const { filters = [], colorBy } = table ?? {};
  const column = coloringOf(plateMap, colorBy);
  const setFilter = (name: string, filter?: TableFilter) =>
    filterByTable(session, [...filters.filter((other) => other.column !== name), ...(filter ? [filter] : [])]);
  const remove = () => {
    filterByTable(session, []);
    session.setView({ table: null });
  };
  const list = (keys: string[]) => `${keys.slice(0, 40).join(", ")}${keys.length > 40 ? ", …" : ""}`;
  return (
    <>
      <div className="setting">
        <span className="clipped">
          {table?.name ?? table?.url?.replace(/\?.*/, "").split("/").at(-1)}{" "}
          <span className="note">· {count(plateMap.matched, noun)}</span>
        </span>
        <IconButton label="Remove the table" className="small" onClick={remove}>
          <X />
        </IconButton>
      </div>
      {!inLink && (
        <p className="caution">
          This table is too large to travel in the link; a filter still does. To share the table, put it online and link
          it.
        </p>
      )}
      {plateMap.unmatched.length > 0 && (
        <p className="caution">
          Rows that match no {noun}: {list(plateMap.unmatched)}
        </p>
      )}
      {plateMap.repeated.length > 0 && (
        <p className="caution">Listed more than once, so the first row is used: {list(plateMap.repeated)}</p>
      )}
      <Select
        label="Colour by"
        value={column?.name ?? ""}
        options={[["", "Nothing"], ...plateMap.columns.map(({ name }) => [name, name] as const)]}
        onChange={(name) => session.setView({ table: { ...table, colorBy: name } })}
      />
      {column && (
        <Legend
          column={column}
          filter={filters.find((filter) => filter.column === column.name)}
          onFilter={(filter) => setFilter(column.name, filter)}
        />
      )}
      {filters.length > 0 && <h3 className="caption">Showing {count(plateMap.matching(filters).length, noun)}</h3>}
      {filters.map((filter) => (
        <div key={filter.column} className="setting filter">
          <span className="clipped">{describeFilter(filter)}</span>
          <IconButton
            label={`Remove the filter on ${filter.column}`}
            className="small"
            onClick={() => setFilter(filter.column)}
          >
            <X />
          </IconButton>
        </div>
      ))}
    </>
  );
}

export function TableSection({ isPlate }: { isPlate: boolean }) {
  const session = useSession();
  const { plateMap } = useFields("plateMap");
  const only = useDerived(({ view }) => view.layout?.only);
  const noun = isPlate ? "well" : "member";
  return (
    <div className="section ruled tight">
      <h2 className="caption">{isPlate ? "Plate map" : "Table"}</h2>
      {plateMap ? <LoadedTable plateMap={plateMap} noun={noun} /> : <AddTable noun={noun} />}
      {!plateMap && only && (
        <button type="button" className="button" onClick={() => filterByTable(session, [])}>
          Show all, not only the {count(only.length, noun)} of the link
        </button>
      )}
    </div>
  );
}
