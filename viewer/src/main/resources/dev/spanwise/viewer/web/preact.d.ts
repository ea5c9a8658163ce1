// The types of what the page uses from htm's Preact bundle, which the server gives as preact.js.
export type View = object | string | false | null | undefined;
export function html(strings: TemplateStringsArray, ...values: unknown[]): View;
export function render(view: View, parent: Element): void;
export function useState<T>(initial: T | (() => T)): [T, (next: T | ((current: T) => T)) => void];
export function useRef<T>(initial: T): { current: T };
export function useMemo<T>(compute: () => T, inputs: unknown[]): T;
export function useEffect(effect: () => unknown, inputs?: unknown[]): void;
export function useLayoutEffect(effect: () => unknown, inputs?: unknown[]): void;
export function useErrorBoundary(): [Error | undefined, () => void];
