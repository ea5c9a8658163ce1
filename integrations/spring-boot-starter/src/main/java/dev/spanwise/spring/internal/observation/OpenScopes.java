package dev.spanwise.spring.internal.observation;

import io.opentelemetry.context.Scope;
import java.util.ArrayList;
import java.util.List;

/**
 * The scopes that are open on one observation. They are kept with it and not with the thread, so
 * one that is never closed, or closed elsewhere, leaves nothing of ours on a pooled thread.
 */
final class OpenScopes {
  private final List<Open> scopes = new ArrayList<>(1); // guarded by this

  synchronized void add(Scope scope) {
    scopes.add(new Open(Thread.currentThread(), scope));
  }

  synchronized boolean hasOneOnThisThread() {
    return newestOnThisThread() >= 0;
  }

  synchronized Scope removeNewestOnThisThread() {
    int index = newestOnThisThread();
    return index < 0 ? Scope.noop() : scopes.remove(index).scope();
  }

  private int newestOnThisThread() {
    int index = scopes.size() - 1;
    while (index >= 0 && scopes.get(index).thread() != Thread.currentThread()) {
      index--;
    }
    return index;
  }

  private record Open(Thread thread, Scope scope) {}
}
