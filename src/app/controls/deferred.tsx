import { type ComponentType, lazy, Suspense } from "react";

/** A component whose code is fetched when it is first shown, so that it does not hold up the first picture. */
export function deferred<Props extends object>(load: () => Promise<ComponentType<Props>>): ComponentType<Props> {
  const Loaded = lazy(async () => ({ default: await load() }));
  return (props) => (
    <Suspense>
      <Loaded {...props} />
    </Suspense>
  );
}
