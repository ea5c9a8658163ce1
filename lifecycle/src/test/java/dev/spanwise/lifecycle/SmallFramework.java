package dev.spanwise.lifecycle;

import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;

/** A framework with interceptors whose hooks take arguments, adapted to the model. */
record SmallFramework(Lifecycle lifecycle, List<Interceptor> interceptors) {
  record Interceptor(String name, boolean takesArguments, boolean replies, boolean hasClosingHook) {
    static final Interceptor AUDIT = new Interceptor("Audit", false, false, true);
  }

  static Handler handler(String route, Class<?> controller, String method) {
    return Handler.of(route, controller, methodOf(controller, method));
  }

  private static Method methodOf(Class<?> controller, String name) {
    return Arrays.stream(controller.getDeclaredMethods())
        .filter(method -> method.getName().equals(name) && !method.isBridge())
        .findFirst()
        .orElseThrow();
  }

  void get(String path, Handler handler, boolean takesArguments, Callable<?> work) {
    Event event = lifecycle.startRequest("GET", "", path, Context.root());
    event.end(run(event, handler, takesArguments, work) ? 200 : 500);
  }

  void command(Handler handler, boolean takesArguments, Callable<?> work) {
    Event event = lifecycle.startEvent("CLI", Context.current());
    run(event, handler, takesArguments, work);
    event.end();
  }

  private boolean run(Event event, Handler handler, boolean takesArguments, Callable<?> work) {
    event.resolve(handler);
    Deque<Interceptor> reached = new ArrayDeque<>();
    try (Scope ignored = event.makeCurrent()) {
      try {
        if (!before(event, reached)) {
          return true;
        }
        if (takesArguments) {
          event.startArguments().end();
        }
        return !(event.startHandler(handler).inPhase(span -> work.call()) instanceof Throwable);
      } catch (Exception thrown) {
        event.fail(thrown);
        return false;
      } finally {
        reached.removeIf(interceptor -> !interceptor.hasClosingHook());
        if (!reached.isEmpty()) {
          try (Phase after = event.startInterceptorsAfter()) {
            reached.forEach(interceptor -> runHook(after, interceptor));
          }
        }
      }
    }
  }

  private boolean before(Event event, Deque<Interceptor> reached) {
    if (interceptors.isEmpty()) {
      return true;
    }
    try (Phase before = event.startInterceptorsBefore()) {
      for (Interceptor interceptor : interceptors) {
        reached.push(interceptor);
        runHook(before, interceptor);
        if (interceptor.replies()) {
          return false;
        }
      }
      return true;
    }
  }

  private static void runHook(Phase group, Interceptor interceptor) {
    try (Phase hook = group.startInterceptor(interceptor.name())) {
      if (interceptor.takesArguments()) {
        hook.startArguments().end();
      }
    }
  }
}
