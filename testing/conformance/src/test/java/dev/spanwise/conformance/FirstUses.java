package dev.spanwise.conformance;

import dev.spanwise.Spanwise;
import dev.spanwise.ai.AgentRun;
import dev.spanwise.ai.ErrorInfo;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TypedSpan;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.api.Span;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.Event;
import dev.spanwise.lifecycle.Handler;
import dev.spanwise.lifecycle.Lifecycle;
import io.opentelemetry.api.GlobalOpenTelemetry;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;

/**
 * A program that has made one span, uses each further feature for the first time at the end of the
 * stack, and then lists the classes whose initialiser has failed.
 */
// The exception is made ahead because the end of the stack has no room to make one.
@SuppressWarnings({"StaticAssignmentOfThrowable", "FutureReturnValueIgnored"})
final class FirstUses {
  private static final RuntimeException FAILURE =
      new IllegalStateException("the application's own, password=p", new Error("its cause"));
  private static final Pattern INITIALIZING = Pattern.compile("Initializing '([\\w/$]+)' \\(");

  private FirstUses() {}

  record Question(String text, List<Integer> pages) {}

  private static Object fail() {
    throw FAILURE;
  }

  private static List<Callable<Object>> uses() throws Exception {
    Lifecycle lifecycle = Lifecycle.create();
    ExecutorService pool = Executors.newSingleThreadExecutor();
    pool.submit(() -> CompletableFuture.completedFuture(0).thenApply(zero -> zero)).get();
    Map<String, Object> members = Map.of("list", List.of(1, 2.5), "bytes", new byte[] {1});
    Map<String, String> headers = new HashMap<>();
    headers.put("traceparent", "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01");
    headers.put("tracestate", "a=b");
    headers.put("sentry-trace", "0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-1");
    headers.put("baggage", "tier=gold%20star,sentry-sample_rate=0.5");
    Headers getter = new Headers();
    return List.of(
        () -> Spans.inSpan("s", span -> span.setAttribute("k", "v").addEvent("e")),
        () -> Spans.inSpan("s", span -> fail()),
        () -> Spans.inSpan(SpanOptions.named("s").attribute("k", members), Span::getAttributes),
        () -> Spans.inSpan("s", span -> span.setAttributes(members).recordException(FAILURE)),
        () -> Spans.inSpan("s", span -> span.addLink(span.getSpanContext())),
        () -> Spans.inSpanAsync("s", span -> CompletableFuture.failedFuture(FAILURE)),
        () -> Spans.inSpan("s", span -> Spans.wrap(pool).submit(FirstUses::fail)),
        () -> {
          try (Span span = Spans.startSpan("s")) {
            Spans.setTraceAttribute("k", 1);
            Spans.keepTrace();
            return span;
          }
        },
        () -> {
          var propagator = GlobalOpenTelemetry.getPropagators().getTextMapPropagator();
          Context remote = propagator.extract(Context.root(), headers, getter);
          var span = GlobalOpenTelemetry.getTracer("t").spanBuilder("s").setParent(remote);
          var started = span.startSpan();
          propagator.inject(remote.with(started), new HashMap<String, String>(), Map::put);
          started.end();
          return started;
        },
        () -> {
          try (Event event = lifecycle.startRequest("GET", "", "/a", Context.root())) {
            event.fail(FAILURE);
            return event.startHandler(Handler.of("h")).inPhase(span -> fail());
          }
        },
        () -> lifecycle.inWorkflow("w", flow -> flow.inStep("s", span -> fail())),
        () ->
            TypedSpans.inSpan(
                SpanType.AGENT_RUN.named("s").input(new Question("why", List.of(1))).tags("t"),
                span -> fail()),
        () -> {
          try (TypedSpan<AgentRun> run = TypedSpans.startSpan(SpanType.AGENT_RUN.named("s"))) {
            run.createChildSpan(SpanType.MODEL_GENERATION.named("m").input("question"))
                .end(update -> update.output(members));
            run.createChildSpan(SpanType.TOOL_CALL.named("t")).error(ErrorInfo.of("no"));
            return run.exportSpan();
          }
        });
  }

  public static void main(String[] args) throws Exception {
    Spanwise spanwise = Spanwise.start();
    List<Callable<Object>> uses = new ArrayList<>(uses());
    if (args[0].equals("backwards")) {
      Collections.reverse(uses);
    }
    Spans.startSpan("an ordinary one").end();
    // The JVM makes one when linking a lambda of this program overflows.
    Class.forName(ExceptionInInitializerError.class.getName());
    Thread thread =
        new Thread(null, () -> uses.forEach(FirstUses::sweep), "application", 200 << 10);
    thread.start();
    thread.join();

    Spans.startSpan("afterwards").recordException(FAILURE).close();
    spanwise.close();
    System.out.println("spoiled: " + spoiled(Path.of(args[1])));
    Runtime.getRuntime().halt(0);
  }

  /** Comes up from the end of the stack, until the use has had room for a while. */
  private static void sweep(Callable<Object> use) {
    for (int frames = 0; frames < 1_000; frames += 1 + frames / 100) {
      StackEnd.call(use, frames); // it may overflow, or fail as the application does
    }
  }

  private static List<String> spoiled(Path log) throws Exception {
    List<String> spoiled = new ArrayList<>();
    for (var found : INITIALIZING.matcher(Files.readString(log)).results().toList()) {
      try {
        Class.forName(found.group(1).replace('/', '.'));
      } catch (NoClassDefFoundError failed) {
        spoiled.add(found.group(1));
      } catch (ClassNotFoundException generated) {
        // The JDK's accessors have loaders of their own.
      }
    }
    return spoiled;
  }

  private static final class Headers implements TextMapGetter<Map<String, String>> {
    @Override
    public Iterable<String> keys(Map<String, String> headers) {
      return headers.keySet();
    }

    @Override
    public String get(Map<String, String> headers, String key) {
      return headers.get(key);
    }
  }
}
