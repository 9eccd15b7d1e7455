import { createContext, useContext } from "react";
import { useStore } from "zustand";
import { useShallow } from "zustand/shallow";
import type { Director } from "../render/director.ts";
import type { Session } from "../view/session.ts";
import type { State } from "../view/state.ts";

export interface Services {
  session: Session;
  director: Director;
}

export const ServicesContext = createContext<Services | undefined>(undefined);

export function useServices(): Services {
  const services = useContext(ServicesContext);
  if (!services) throw new Error("The interface is mounted without its services.");
  return services;
}

export function useSession(): Session {
  return useServices().session;
}

/** Some fields of the state. The scene changes in place, so a new revision renders the component again too. */
export function useFields<K extends keyof State>(...fields: K[]): Pick<State, K | "revision"> {
  const pick = (state: State) =>
    Object.fromEntries(["revision" as const, ...fields].map((field) => [field, state[field]]));
  return useStore(useSession().store, useShallow(pick)) as Pick<State, K | "revision">;
}

/** A value derived from the state. The component renders again only when the value, or one of its fields, changes. */
export function useDerived<T>(derive: (state: State) => T): T {
  return useStore(useSession().store, useShallow(derive));
}
