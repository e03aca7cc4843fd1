import { type ComponentType, useEffect, useState } from "react";

/**
 * A component whose code is fetched when it is first shown, so that it does not hold up the first picture. React's own
 * `lazy` would hold it back for 300 ms more, and never try again after a failure.
 */
export function deferred<Props extends object>(load: () => Promise<ComponentType<Props>>): ComponentType<Props> {
  let Loaded: ComponentType<Props> | undefined;
  return (props) => {
    const [{ failed }, setOutcome] = useState<{ failed?: boolean }>({});
    const waiting = Loaded === undefined;
    useEffect(() => {
      if (!waiting) return;
      load().then(
        (component) => {
          Loaded = component;
          setOutcome({});
        },
        () => setOutcome({ failed: true }),
      );
    }, [waiting]);
    if (Loaded) return <Loaded {...props} />;
    return failed ? (
      <p className="fault" role="alert">
        This part of the page could not be fetched. Check the connection and reload: your problem is kept.
      </p>
    ) : null;
  };
}
