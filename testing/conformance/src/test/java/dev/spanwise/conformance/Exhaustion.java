package dev.spanwise.conformance;

import dev.spanwise.Spanwise;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TypedSpanOptions;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.Event;
import dev.spanwise.lifecycle.Handler;
import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.picocli.TracedCommandLine;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine;

/** A program that calls each way of running work with the stack, or the heap, all but full. */
// An exception is made ahead because a full heap has no room for one.
@SuppressWarnings({"StaticAssignmentOfThrowable", "FutureReturnValueIgnored"})
final class Exhaustion {
  private static final Error FAILURE = new AssertionError("the application's own");
  private static final CompletableFuture<String> RESULT = CompletableFuture.completedFuture("ok");

  private static boolean fails;
  private static boolean fillsHeap;
  private static boolean finished;
  private static Object outcome;
  private static Object[] ballast;

  private Exhaustion() {}

  private static CompletableFuture<String> work() {
    if (fillsHeap) {
      fillHeap();
    }
    finished = true;
    if (fails) {
      throw FAILURE;
    }
    return RESULT;
  }

  /** Each gives {@link #RESULT} if the work returned, and makes no object of its own. */
  private static Map<String, Callable<Object>> calls() {
    SpanOptions options = SpanOptions.named("s").attribute("k", 1);
    TypedSpanOptions<?> typed = SpanType.AGENT_RUN.named("s").input("question");
    Lifecycle lifecycle = Lifecycle.create();
    Event event = lifecycle.startEvent("JOB", Context.root());
    Handler handler = Handler.of("h");
    Callable<Object> task = Spans.inSpan("submitter", span -> Spans.<Object>wrap(Exhaustion::work));
    CommandLine tool = new CommandLine(CommandLine.Model.CommandSpec.create());
    tool.setExecutionStrategy(parsed -> work() == RESULT ? 300 : 0);
    String[] args = {};

    Map<String, Callable<Object>> calls = new LinkedHashMap<>();
    calls.put("inSpan", () -> Spans.inSpan(options, span -> work()));
    calls.put(
        "runInSpan",
        () -> {
          Spans.runInSpan("s", span -> outcome = work());
          return outcome;
        });
    calls.put("inSpanAsync", () -> Spans.inSpanAsync("s", span -> work()));
    calls.put("task", task);
    calls.put("typed", () -> TypedSpans.inSpan(typed, span -> work()));
    calls.put("phase", () -> event.startHandler(handler).inPhase(span -> work()));
    calls.put(
        "workflow", () -> lifecycle.inWorkflow("w", flow -> flow.inStep("s", span -> work())));
    calls.put(
        "picocli", () -> TracedCommandLine.execute(lifecycle, tool, args) == 300 ? RESULT : null);
    return calls;
  }

  public static void main(String[] args) throws Exception {
    Spanwise.builder().addSpanExporter(SpanExporter.composite()).start();
    Runnable sweep =
        () -> {
          calls()
              .forEach(args[0].equals("stack") ? Exhaustion::onFullStack : Exhaustion::onFullHeap);
          System.out.println("done");
        };
    Thread thread = new Thread(null, sweep, "application", 200 << 10);
    thread.start();
    thread.join();
    Runtime.getRuntime().halt(0);
  }

  private static void onFullStack(String name, Callable<Object> call) {
    for (boolean failing : new boolean[] {false, true}) {
      warmUp(name, call, failing);
      int ran = 0;
      int overflowed = 0;
      for (int frames = 0; ran < 120; frames++) {
        outcome = StackEnd.call(call, frames);
        ran += finished ? 1 : 0;
        overflowed += finished ? 0 : 1;
        check(name, finished);
      }
      if (overflowed == 0) {
        throw new AssertionError(name + " never met the end of the stack");
      }
    }
  }

  private static void onFullHeap(String name, Callable<Object> call) {
    for (boolean failing : new boolean[] {false, true}) {
      for (boolean beforehand : new boolean[] {false, true}) {
        warmUp(name, call, failing);
        fillsHeap = !beforehand;
        if (beforehand) {
          fillHeap();
        }
        attempt(call);
        ballast = null;
        fillsHeap = false;
        // picocli itself needs some heap to get as far as the command.
        check(name, finished || !name.equals("picocli"));
      }
    }
  }

  private static void fillHeap() {
    for (int slots = 1 << 16; slots > 0; slots >>= 8) {
      try {
        while (true) {
          Object[] more = new Object[slots];
          more[0] = ballast;
          ballast = more;
        }
      } catch (OutOfMemoryError full) {
        // Smaller pieces may still fit.
      }
    }
  }

  private static void warmUp(String name, Callable<Object> call, boolean failing) {
    fails = failing;
    attempt(call);
    check(name, true);
  }

  private static void attempt(Callable<Object> call) {
    try {
      outcome = call.call();
    } catch (Throwable thrown) {
      outcome = thrown;
    }
  }

  private static void check(String name, boolean mustHaveRun) {
    if (mustHaveRun && !(finished && outcome == (fails ? FAILURE : RESULT))) {
      throw new AssertionError(name + " gave " + outcome, outcome instanceof Error e ? e : null);
    }
    if (Span.current().getSpanContext().isValid() || Spans.current().getSpanContext().isValid()) {
      throw new AssertionError(name + " left a span active", outcome instanceof Error e ? e : null);
    }
    finished = false;
  }
}
